"""What a PDF says about itself, and what PDF/A-2b, PDF/UA-1 and PDF/X-1a ask for beyond that."""

import os
from datetime import UTC, datetime
from importlib.util import find_spec
from pathlib import Path
from xml.sax.saxutils import escape

import pydyf

from permuterm.model.diagnostics import UsageError
from permuterm.model.settings.edition import Profile
from permuterm.typeset.pdf.objects import Literal, Stream, add, string

_PRODUCER = "Permuterm"
_XMP = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/"
 xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/"
 xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/">
{claims}
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{title}</rdf:li></rdf:Alt></dc:title>
<pdf:Producer>{producer}</pdf:Producer>{date}
</rdf:Description>{schemas}</rdf:RDF></x:xmpmeta>
<?xpacket end="r"?>"""
_ARCHIVAL = "<pdfaid:part>2</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance>"
_ACCESSIBLE = "<pdfuaid:part>1</pdfuaid:part>"
# PDF/A admits a property that it does not know only with a description of it.
_ACCESSIBLE_SCHEMA = """
<rdf:Description rdf:about="" xmlns:pdfaExtension="http://www.aiim.org/pdfa/ns/extension/"
 xmlns:pdfaSchema="http://www.aiim.org/pdfa/ns/schema#"
 xmlns:pdfaProperty="http://www.aiim.org/pdfa/ns/property#">
<pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">
<pdfaSchema:schema>PDF/UA identification</pdfaSchema:schema>
<pdfaSchema:namespaceURI>http://www.aiim.org/pdfua/ns/id/</pdfaSchema:namespaceURI>
<pdfaSchema:prefix>pdfuaid</pdfaSchema:prefix>
<pdfaSchema:property><rdf:Seq><rdf:li rdf:parseType="Resource">
<pdfaProperty:name>part</pdfaProperty:name><pdfaProperty:valueType>Integer</pdfaProperty:valueType>
<pdfaProperty:category>internal</pdfaProperty:category>
<pdfaProperty:description>The part of ISO 14289 that the file follows</pdfaProperty:description>
</rdf:li></rdf:Seq></pdfaSchema:property></rdf:li></rdf:Bag></pdfaExtension:schemas>
</rdf:Description>"""
# A printing condition in the ICC's registry needs no embedded profile.
_PRESS_INTENT = (
    b"<</Type/OutputIntent/S/GTS_PDFX/OutputConditionIdentifier(CGATS TR 001)"
    b"/OutputCondition(SWOP)/Info(SWOP, black ink only)/RegistryName(http://www.color.org)>>"
)
_NO_DATE = datetime.fromtimestamp(0, UTC)


def source_date() -> datetime | None:
    """The date in SOURCE_DATE_EPOCH. Without it files carry no date, so that they never differ by one."""
    seconds = os.environ.get("SOURCE_DATE_EPOCH", "").strip()
    try:
        return datetime.fromtimestamp(int(seconds), UTC) if seconds else None
    except (ValueError, OverflowError, OSError):
        raise UsageError(f"SOURCE_DATE_EPOCH is {seconds!r}, not a number of seconds since 1970") from None


def describe(pdf: pydyf.PDF, title: str, date: datetime | None, profile: Profile, tagged: bool) -> None:
    title, archive = "".join(filter(str.isprintable, title)), profile == "archive"
    pdf.info.update(Title=string(title), Producer=string(_PRODUCER))
    if profile == "print":
        _describe_for_press(pdf, date or _NO_DATE)  # PDF/X must have a date
        return
    if date:
        pdf.info["CreationDate"] = _written(date)
    pdf.catalog["ViewerPreferences"] = b"<</DisplayDocTitle true>>"
    if archive or tagged:
        xmp = _XMP.format(
            title=escape(title),
            producer=_PRODUCER,
            date=f"<xmp:CreateDate>{date:%Y-%m-%dT%H:%M:%S}Z</xmp:CreateDate>" if date else "",
            claims=_ARCHIVAL * archive + _ACCESSIBLE * tagged,
            schemas=_ACCESSIBLE_SCHEMA * (archive and tagged),
        )
        pdf.catalog["Metadata"] = add(pdf, Stream(xmp.encode(), b"/Type/Metadata/Subtype/XML", deflate=False))
    if archive:
        intent = b"<</Type/OutputIntent/S/GTS_PDFA1/OutputConditionIdentifier(sRGB)/DestOutputProfile %b>>"
        pdf.catalog["OutputIntents"] = b"[%b]" % add(
            pdf, Literal(intent % add(pdf, Stream(_srgb(), b"/N 3")))
        )


def _describe_for_press(pdf: pydyf.PDF, date: datetime) -> None:
    pdf.info.update(
        GTS_PDFXVersion="(PDF/X-1:2001)",
        GTS_PDFXConformance="(PDF/X-1a:2001)",
        Creator=string(_PRODUCER),
        CreationDate=_written(date),
        ModDate=_written(date),
        Trapped="/False",
    )
    pdf.catalog["OutputIntents"] = b"[%b]" % add(pdf, Literal(_PRESS_INTENT))


def _written(date: datetime) -> str:
    return f"(D:{date:%Y%m%d%H%M%S}Z)"


def _srgb() -> bytes:
    """WeasyPrint's copy of the profile, found without importing it."""
    spec = find_spec("weasyprint")
    assert spec and spec.origin, "weasyprint is a dependency"
    return next(Path(spec.origin).parent.rglob("sRGB*.icc")).read_bytes()
