"""MARC 21 bibliographic records: ISO 2709, in UTF-8 or MARC-8, MARCXML and OAI-PMH's oai_marc."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from permuterm.model.identifiers import identifier
from permuterm.model.record import Name, Record
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.readers import limits
from permuterm.readers.fields.dates import first_date, parse_date
from permuterm.readers.fields.multi_valued import split_terms
from permuterm.readers.fields.related_items import reviewed_works
from permuterm.readers.fields.tidy import full_title
from permuterm.readers.fields.types_and_languages import title_language
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.numbering import Numbering, parse_issue_label, parse_numbering, parse_source
from permuterm.readers.relators import authors_among

_END_OF_RECORD, _END_OF_FIELD, _SUBFIELD = b"\x1d", b"\x1e", b"\x1f"
_LEADER = 24
_DIRECTORY_ENTRY = re.compile(rb"(\w{3})\d{4}(\d{5})")  # tag, length and offset
_SUBJECTS = ("600", "610", "611", "630", "650", "651")
_ENUMERATION = re.compile(r"([^:<]*)(?::([^:<]*))?[^<]*(?:<(.*))?")  # volume, issue and page: 24:2<105
_KEEPS_ITS_STOP = re.compile(r"(?:\b[A-Z]|\b(?:Jr|Sr|Inc|Co|Ltd|etc|Dept)|\.\.)\.$")


class _Field(NamedTuple):
    tag: str
    subfields: list[tuple[str, str]]
    """Codes and values. A control field has one, with no code."""
    second_indicator: str = " "

    def values(self, codes: str) -> list[str]:
        return [value.strip() for code, value in self.subfields if code in codes and value.strip()]

    def text(self, codes: str, between: str = " ") -> str:
        return _bare(between.join(value.strip() for code, value in self.subfields if code in codes))


class _Fields(list[_Field]):
    def every(self, *tags: str) -> list[_Field]:
        return [field for field in self if field.tag in tags]

    def first(self, codes: str, *tags: str) -> str:
        return next((text for tag in tags for field in self.every(tag) if (text := field.text(codes))), "")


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
    fields = _Fields(_field(tag, content, decode) for tag, content in zip(tags, contents, strict=True))
    return source.accept(_record(head[:_LEADER].decode("latin-1"), fields, source.name_lists), number)


def _field(tag: str, content: bytes, decode: Callable[[bytes], str]) -> _Field:
    if tag.startswith("00"):
        return _Field(tag, [("", content.decode("latin-1"))])
    indicators, *parts = content.split(_SUBFIELD)
    subfields = [(chr(part[0]), decode(part[1:])) for part in parts if part]
    return _Field(tag, subfields, indicators[1:2].decode("latin-1"))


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
    """A record of MARCXML or oai_marc. OJS mixes the names of the two, and writes some codes as "$a"."""
    fields = []
    for each in element:
        tag = (each.get("tag") or each.get("id") or "").zfill(3)
        if each.tag in ("controlfield", "fixfield"):
            fields.append(_Field(tag, [("", (each.text or "").strip('"'))]))
        elif each.tag.lower() in ("datafield", "varfield"):
            subfields = [
                ((part.get("code") or part.get("label") or "?")[-1], part.text or "") for part in each
            ]
            fields.append(_Field(tag, subfields, each.get("ind2") or each.get("i2") or " "))
    leader = element.findtext("leader") or f"{'':6}{element.get('type', '')}{element.get('level', '')}"
    return _record(leader, _Fields(fields), lists)


def _record(leader: str, fields: _Fields, lists: NameLists) -> Record:
    every, first = fields.every, fields.first
    # What OJS makes from its Dublin Core has a leader and a language code that are the same for every item.
    from_ojs = first("a", "042") == "dc" and any("/view/" in field.text("u") for field in every("856"))
    fixed = next((value for field in every("008") for _, value in field.subfields), "")
    title = full_title(first("aknp", "245"), first("b", "245"))
    place, imprint = _place(fields, from_ojs), _imprint(fields)
    year = (
        fixed[7:11]
        if parse_date(fixed[7:11]).year
        else str(parse_date(imprint.first("c", "264", "260")).year or "")
    )
    date = first_date(place.date, first("c", "260"), year) if from_ojs else first_date(year, place.date)
    language = first("a", "546") if from_ojs else fixed[35:38].strip("| #") or first("a", "041")[:3]
    authors = _authors(fields)
    return Record(
        title=title,
        authors=[_name(field, lists) for field in authors],
        venue=place.journal or first("a", "490", "440", "830"),
        venue_abbreviation=first("p", "773"),
        issn=first("x", "773", "490") or first("a", "022"),
        publisher=re.split(" [:;] ", imprint.first("b", "264", "260"))[0],
        year=date.year,
        month=date.month,
        day=date.day,
        volume=place.volume or first("v", "490", "440", "830"),
        issue=place.issue,
        pages=place.pages,
        doi=" ".join([*(field.text("a") for field in every("024")), *_doi_links(fields)]),
        type="article" if from_ojs else "thesis" if every("502") else _type(leader, fields),
        language=title_language(language, title),
        keywords=[
            term
            for field in every("653")
            for value in field.values("a")
            for term in split_terms(_bare(value), commas=False)
        ],
        descriptors=[field.text("ab") for field in every(*_SUBJECTS)],
        addresses=[
            _bare(each) for field in authors for each in field.values("u") if not each.startswith("http")
        ],
        identifiers=_oclc_numbers(fields)[:1],
        reviewed=[
            work
            for field in every("787", "700")
            if re.match(r"(?i)review of", field.text("i"))
            for work in reviewed_works(
                field.text("t"), field.text("a"), lists, field.text("d") if field.tag == "787" else None
            )
        ],
    )


def _place(fields: _Fields, from_ojs: bool) -> Numbering:
    """The host item and the place in it, in words ($g) or else in code ($q)."""
    host = next(iter(fields.every("773")), _Field("773", []))
    if from_ojs and not host.subfields:
        return parse_source(fields.first("n", "786"))
    words = (parse_issue_label if from_ojs else parse_numbering)(", ".join(host.values("g")))
    coded = _ENUMERATION.match(host.text("q"))
    volume, issue, page = coded.groups() if coded else (None, None, None)
    journal = fields.first("t", "773")
    return Numbering(journal, words.volume or volume, words.issue or issue, words.pages or page, words.date)


def _imprint(fields: _Fields) -> _Fields:
    """The statements of publication, then of production and copyright. A distributor or printer is none."""
    stated = [
        field
        for field in fields.every("264", "260")
        if field.tag == "260" or field.second_indicator not in ("2", "3")
    ]
    return _Fields(sorted(stated, key=lambda field: field.second_indicator != "1"))


def _authors(fields: _Fields) -> list[_Field]:
    """The main entry, and the added entries of authors. One with $t is another work's, with $5 one copy's."""
    added = [field for field in fields.every("700", "710", "711", "720") if not field.values("t5")]
    main: list[tuple[_Field, list[str]]] = [
        (field, []) for field in fields.every("100", "110", "111") if not field.text("t")
    ]
    return authors_among(
        main
        + [(field, field.values("4") or field.values("j" if field.tag == "711" else "e")) for field in added]
    )


def _doi_links(fields: _Fields) -> list[str]:
    """The links to the item's own DOI. A second indicator of 2 marks a related resource."""
    links = [field.text("u") for field in fields.every("856") if field.second_indicator != "2"]
    return [link for link in links if "doi.org/" in link]


def _oclc_numbers(fields: _Fields) -> list[str]:
    numbers = [field.text("a") for field in fields.every("035") if field.text("a").startswith("(OCoLC)")]
    if fields.first("", "003") == "OCoLC":
        numbers.insert(0, fields.first("", "001"))
    return list(filter(None, (identifier("oclc", number) for number in numbers)))


def _name(field: _Field, lists: NameLists) -> Name:
    if field.tag not in ("100", "700", "720"):
        return Name(field.text("ab"))
    written = field.text("a")
    name = parse_name(written, lists) if "," in written else Name(written)
    suffix = re.search(r"\b(?:[JS]r\b\.?|III?\b)", field.text("c"))
    orcid = next(
        (value for code, value in field.subfields if code in "01" and "orcid" in value.lower()), None
    )
    return Name(name.family, name.given, name.suffix or (suffix[0] if suffix else None), orcid)


def _type(leader: str, fields: _Fields) -> str:
    material, level = leader[6:7], leader[7:8]
    if material not in "at":
        return "dataset" if material == "m" else "other"
    # Many catalogues code every part as a book's. The host's own level, or else its ISSN, shows a journal.
    host_level = fields.first("7", "773")[3:4]
    if level == "a" and (
        host_level == "s" if host_level else fields.first("x", "773") and not fields.first("z", "773")
    ):
        return "article"
    return {"a": "chapter", "b": "article", "m": "book"}.get(level, "other")


def _bare(text: str) -> str:
    """Without the punctuation that cataloguers put between one subfield and the next."""
    text = text.rstrip(" /:;,=")
    return text if _KEEPS_ITS_STOP.search(text[-6:]) else text.removesuffix(".")
