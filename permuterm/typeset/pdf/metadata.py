"""What a PDF says about itself, and what PDF/A-2b asks for beyond that."""

import os
from datetime import UTC, datetime
from importlib.util import find_spec
from pathlib import Path
from xml.sax.saxutils import escape

import pydyf

from permuterm.model.diagnostics import UsageError
from permuterm.typeset.pdf.objects import Literal, Stream, add, string

_PRODUCER = "Permuterm"
_XMP = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/"
 xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/"
 xmlns:xmp="http://ns.adobe.com/xap/1.0/">
<pdfaid:part>2</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance>
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{title}</rdf:li></rdf:Alt></dc:title>
<pdf:Producer>{producer}</pdf:Producer>{date}
</rdf:Description></rdf:RDF></x:xmpmeta>
<?xpacket end="r"?>"""


def source_date() -> datetime | None:
    """The date in SOURCE_DATE_EPOCH. Without it files carry no date, so that they never differ by one."""
    seconds = os.environ.get("SOURCE_DATE_EPOCH", "").strip()
    try:
        return datetime.fromtimestamp(int(seconds), UTC) if seconds else None
    except (ValueError, OverflowError, OSError):
        raise UsageError(f"SOURCE_DATE_EPOCH is {seconds!r}, not a number of seconds since 1970") from None


def describe(pdf: pydyf.PDF, title: str, date: datetime | None, archive: bool) -> None:
    title = "".join(filter(str.isprintable, title))
    pdf.info.update(Title=string(title), Producer=string(_PRODUCER))
    if date:
        pdf.info["CreationDate"] = f"(D:{date:%Y%m%d%H%M%S}Z)"
    pdf.catalog["ViewerPreferences"] = b"<</DisplayDocTitle true>>"
    if not archive:
        return
    created = f"<xmp:CreateDate>{date:%Y-%m-%dT%H:%M:%S}Z</xmp:CreateDate>" if date else ""
    xmp = _XMP.format(title=escape(title), producer=_PRODUCER, date=created).encode()
    pdf.catalog["Metadata"] = add(pdf, Stream(xmp, b"/Type/Metadata/Subtype/XML", deflate=False))
    intent = b"<</Type/OutputIntent/S/GTS_PDFA1/OutputConditionIdentifier(sRGB)/DestOutputProfile %b>>"
    pdf.catalog["OutputIntents"] = b"[%b]" % add(pdf, Literal(intent % add(pdf, Stream(_srgb(), b"/N 3"))))


def _srgb() -> bytes:
    """WeasyPrint's copy of the profile, found without importing it."""
    spec = find_spec("weasyprint")
    assert spec and spec.origin, "weasyprint is a dependency"
    return next(Path(spec.origin).parent.rglob("sRGB*.icc")).read_bytes()
