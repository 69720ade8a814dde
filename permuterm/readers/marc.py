"""MARC 21 bibliographic records: ISO 2709, in UTF-8 or MARC-8, and MARCXML."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from permuterm.model.identifiers import identifier
from permuterm.model.record import Name, Record
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.readers import limits
from permuterm.readers.fields.dates import parse_date
from permuterm.readers.fields.related_items import reviewed_works
from permuterm.readers.fields.tidy import full_title
from permuterm.readers.fields.types_and_languages import title_language
from permuterm.readers.files.input_source import Outcome, Source

_END_OF_RECORD, _END_OF_FIELD, _SUBFIELD = b"\x1d", b"\x1e", b"\x1f"
_LEADER = 24
_DIRECTORY_ENTRY = re.compile(rb"(\w{3})\d{4}(\d{5})")  # tag, length and offset
_SUBJECTS = ("600", "610", "611", "630", "650", "651")
_KEEPS_ITS_STOP = re.compile(r"(?:\b[A-Z]|\b(?:Jr|Sr|Inc|Co|Ltd|etc|Dept)|\.\.)\.$")


class _Field(NamedTuple):
    tag: str
    subfields: list[tuple[str, str]]
    """Codes and values. A control field has one, with no code."""

    def text(self, codes: str, between: str = " ") -> str:
        return _bare(between.join(value.strip() for code, value in self.subfields if code in codes))


def read(source: Source) -> Iterator[Outcome]:
    """Read ISO 2709, splitting at record terminators so that a wrong length does not lose later records."""
    rest, number = b"", 0
    for block in source.blocks:
        *whole, rest = (rest + block).split(_END_OF_RECORD)
        for data in whole:
            number += 1
            yield _outcome(source, data.lstrip(b"\r\n\t \0\xef\xbb\xbf"), number)
        source.check_size(len(rest), limits.RECORD, "the record", number + 1)
    if rest.strip(b"\r\n\t \0\x1a"):
        source.warn_truncated(number + 1, "it ends in the middle of a record")
        yield source.reject("the record is cut short", number + 1)


def _outcome(source: Source, data: bytes, number: int) -> Outcome:
    """Read one record, splitting at field terminators, since an edit or a new encoding spoils the offsets."""
    head, *contents = data.removesuffix(_END_OF_FIELD).split(_END_OF_FIELD)
    entries = _DIRECTORY_ENTRY.findall(head[_LEADER:])
    if not entries or len(entries) != len(contents) or len(head) != _LEADER + 12 * len(entries):
        return source.reject(
            f"record {number} is not valid MARC: its directory does not fit its fields", number
        )
    decode = _decoder(data)
    tags = [tag.decode() for tag, _ in sorted(entries, key=lambda entry: entry[1])]
    fields = [_field(tag, content, decode) for tag, content in zip(tags, contents, strict=True)]
    return source.accept(_record(head[:_LEADER].decode("latin-1"), fields, source.name_lists), number)


def _field(tag: str, content: bytes, decode: Callable[[bytes], str]) -> _Field:
    if tag.startswith("00"):
        return _Field(tag, [("", content.decode("latin-1"))])
    return _Field(tag, [(chr(part[0]), decode(part[1:])) for part in content.split(_SUBFIELD)[1:] if part])


def _decoder(data: bytes) -> Callable[[bytes], str]:
    """The function that decodes a record's text. Many are in UTF-8 though their leader says MARC-8."""
    if data[9:10] == b"a" or (b"\x1b" not in data and data.decode("utf-8", "ignore").encode() == data):
        return lambda value: value.decode("utf-8", "replace")
    return _from_marc8


def _from_marc8(value: bytes) -> str:
    from pymarc import marc8_to_unicode

    try:
        return str(marc8_to_unicode(value, hide_utf8_warnings=True))
    except UnicodeDecodeError:
        return value.decode("ascii", "replace")


def from_xml(element: Element, lists: NameLists) -> Record:
    fields = [
        _Field(each.get("tag", ""), [("", each.text or "")]) for each in element.iterfind("controlfield")
    ]
    for each in element.iterfind("datafield"):
        fields.append(
            _Field(each.get("tag", ""), [(part.get("code") or "?", part.text or "") for part in each])
        )
    return _record(element.findtext("leader") or "", fields, lists)


def _record(leader: str, fields: list[_Field], lists: NameLists) -> Record:
    def every(*tags: str) -> list[_Field]:
        return [field for field in fields if field.tag in tags]

    def first(codes: str, *tags: str) -> str:
        return next((text for tag in tags for field in every(tag) if (text := field.text(codes))), "")

    fixed = next((value for field in every("008") for _, value in field.subfields), "")
    title = full_title(first("aknp", "245"), first("b", "245"))
    part = first("g", "773")  # "Vol. 4, no. 2 (Mar. 1998), p. 12-19"
    date = parse_date(fixed[7:11] if parse_date(fixed[7:11]).year else first("c", "264", "260") or part)
    issued = parse_date("".join(re.findall(r"\(([^()]*)\)", part)))
    links = [field.text("u") for field in every("856") if "doi.org/" in field.text("u")]
    numbers = [field.text("a") for field in every("035") if field.text("a").startswith("(OCoLC)")]
    if first("", "003") == "OCoLC":
        numbers.insert(0, first("", "001"))
    return Record(
        title=title,
        authors=[
            _name(field, lists)
            for field in every("100", "110", "111") + every("700", "710", "711")
            if not field.text("t")
        ],
        venue=first("t", "773") or first("a", "490", "440", "830"),
        issn=first("x", "773", "490") or first("a", "022"),
        publisher=re.split(" [:;] ", first("b", "264", "260"))[0],
        year=date.year,
        month=issued.month,
        day=issued.day,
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
        reviewed=[
            work
            for field in every("787", "700")
            if re.match(r"(?i)review of", field.text("i"))
            for work in reviewed_works(
                field.text("t"), field.text("a"), lists, field.text("d") if field.tag == "787" else None
            )
        ],
    )


def _name(field: _Field, lists: NameLists) -> Name:
    if not field.tag.endswith("00"):
        return Name(field.text("ab"))
    written = field.text("a")
    name = parse_name(written, lists) if "," in written else Name(written)
    suffix = re.search(r"\b(?:[JS]r\b\.?|III?\b)", field.text("c"))
    orcid = next(
        (value for code, value in field.subfields if code in "01" and "orcid" in value.lower()), None
    )
    return Name(name.family, name.given, name.suffix or (suffix[0] if suffix else None), orcid)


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
