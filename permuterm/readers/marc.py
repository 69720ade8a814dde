"""MARC 21 bibliographic records: ISO 2709, in UTF-8 or MARC-8, and MARCXML."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from permuterm.model.identifiers import identifier
from permuterm.model.record import Name, Record
from permuterm.readers import limits
from permuterm.readers.dates import parse_date
from permuterm.readers.names import parse_name
from permuterm.readers.source import Outcome, Source
from permuterm.readers.tidy import full_title
from permuterm.readers.vocabularies import title_language

_END_OF_RECORD = b"\x1d"
_SUBJECTS = ("600", "610", "611", "630", "650", "651")
_KEEPS_ITS_STOP = re.compile(r"(?:\b[A-Z]|\b(?:Jr|Sr|Inc|Co|Ltd|etc|Dept)|\.\.)\.$")


class _Field(NamedTuple):
    tag: str
    subfields: list[tuple[str, str]]
    """Codes and values. A control field has one, with no code."""

    def text(self, codes: str, between: str = " ") -> str:
        return _bare(between.join(value.strip() for code, value in self.subfields if code in codes))


def read(source: Source) -> Iterator[Outcome]:
    """Records are parted at their terminators, so that a wrong length in one does not lose the rest."""
    rest, number = b"", 0
    for block in source.blocks:
        *whole, rest = (rest + block).split(_END_OF_RECORD)
        for data in whole:
            number += 1
            yield _outcome(source, data.lstrip(b"\r\n\t \0\xef\xbb\xbf") + _END_OF_RECORD, number)
        source.check_size(len(rest), limits.RECORD, "the record", number + 1)
    if rest.strip(b"\r\n\t \0\x1a"):
        source.warn_truncated(number + 1, "it ends in the middle of a record")
        yield source.reject("the record is cut short", number + 1)


def _outcome(source: Source, data: bytes, number: int) -> Outcome:
    import pymarc

    is_utf8 = (
        b"\x1b" not in data and data.decode("utf-8", "ignore").encode() == data
    )  # whatever the leader says
    try:
        parsed = pymarc.Record(
            b"%05d" % min(len(data), 99_999) + data[5:],
            force_utf8=is_utf8,
            hide_utf8_warnings=True,
            utf8_handling="replace",
        )
    except (pymarc.exceptions.PymarcException, ValueError, IndexError, TypeError) as error:
        return source.reject(f"record {number} is not valid MARC ({error})", number)
    fields = [
        _Field(each.tag, [("", each.data or "")] if each.control_field else list(each.subfields))
        for each in parsed.fields
    ]
    return source.accept(_record(str(parsed.leader), fields), number)


def from_xml(element: Element) -> Record:
    fields = [
        _Field(each.get("tag", ""), [("", each.text or "")]) for each in element.iterfind("controlfield")
    ]
    for each in element.iterfind("datafield"):
        fields.append(
            _Field(each.get("tag", ""), [(part.get("code") or "?", part.text or "") for part in each])
        )
    return _record(element.findtext("leader") or "", fields)


def _record(leader: str, fields: list[_Field]) -> Record:
    def every(*tags: str) -> list[_Field]:
        return [field for field in fields if field.tag in tags]

    def first(codes: str, *tags: str) -> str:
        return next((text for tag in tags for field in every(tag) if (text := field.text(codes))), "")

    fixed = next((value for field in every("008") for _, value in field.subfields), "")
    title = full_title(first("aknp", "245"), first("b", "245"))
    part = first("g", "773")  # "Vol. 4, no. 2 (Mar. 1998), p. 12-19"
    date = parse_date(fixed[7:11] if parse_date(fixed[7:11]).year else first("c", "264", "260") or part)
    links = [field.text("u") for field in every("856") if "doi.org/" in field.text("u")]
    numbers = [field.text("a") for field in every("035") if field.text("a").startswith("(OCoLC)")]
    if first("", "003") == "OCoLC":
        numbers.insert(0, first("", "001"))
    return Record(
        title=title,
        authors=[
            _name(field)
            for field in every("100", "110", "111") + every("700", "710", "711")
            if not field.text("t")
        ],
        venue=first("t", "773") or first("a", "490", "440", "830"),
        issn=first("x", "773", "490") or first("a", "022"),
        publisher=re.split(" [:;] ", first("b", "264", "260"))[0],
        year=date.year,
        month=parse_date("".join(re.findall(r"\(([^()]*)\)", part))).month,
        volume=_after(r"v(?:ol)?\.", part) or first("v", "490", "440", "830"),
        issue=_after(r"n[or]\.", part),
        pages=_after(r"p?p\.", part),
        doi=" ".join([*(field.text("a") for field in every("024")), *links]),
        type="thesis" if every("502") else _type(leader),
        language=title_language(fixed[35:38].strip("| #") or first("a", "041")[:3], title),
        keywords=[_bare(value) for field in every("653") for code, value in field.subfields if code == "a"],
        descriptors=[field.text("ab") for field in every(*_SUBJECTS)],
        addresses=[field.text("u") for field in every("100", "700")],
        identifiers=list(filter(None, (identifier("oclc", number) for number in numbers)))[:1],
    )


def _name(field: _Field) -> Name:
    if not field.tag.endswith("00"):
        return Name(field.text("ab"))
    written = field.text("a")
    name = parse_name(written) if "," in written else Name(written)
    suffix = re.search(r"\b(?:[JS]r\b\.?|III?\b)", field.text("c"))
    return Name(name.family, name.given, name.suffix or (suffix[0] if suffix else None))


def _type(leader: str) -> str:
    material, level = leader[6:7], leader[7:8]
    if material not in "at":
        return "dataset" if material == "m" else "other"
    return {"a": "chapter", "b": "article", "m": "book"}.get(level, "other")


def _after(label: str, part: str) -> str | None:
    found = re.search(rf"\b{label} ?([\w/-]+)", part, re.IGNORECASE)
    return found[1] if found else None


def _bare(text: str) -> str:
    """Without the punctuation that cataloguers put between one subfield and the next."""
    text = text.rstrip(" /:;,=")
    return text if _KEEPS_ITS_STOP.search(text[-6:]) else text.removesuffix(".")
