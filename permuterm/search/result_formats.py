"""Look-up results for other programs: JSON, XML, RIS and BibTeX. Permuterm reads each of them back."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Literal, NamedTuple

import msgspec

from permuterm.model.control_characters import cleaned, printable
from permuterm.model.diagnostics import UsageError
from permuterm.model.field_text import record_row
from permuterm.model.filing import fold
from permuterm.model.record import Name, Record
from permuterm.names.name_parsing import INNER_COMMA
from permuterm.names.page_ranges import split_pages
from permuterm.search.lookup_results import Item

Format = Literal["json", "xml", "ris", "bibtex"]


class _Type(NamedTuple):
    ris: str
    bibtex: str
    endnote: str
    endnote_number: int


_ARTICLE = _Type("JOUR", "article", "Journal Article", 17)  # and letters, reviews and all else in a journal
# Zotero does not know UNPB, and takes EndNote's "Conference Paper" for a talk.
_TYPES = {
    "book": _Type("BOOK", "book", "Book", 6),
    "chapter": _Type("CHAP", "incollection", "Book Section", 5),
    "conference paper": _Type("CPAPER", "inproceedings", "Conference Proceedings", 10),
    "dataset": _Type("DATA", "misc", "Dataset", 59),
    "legal": _Type("CASE", "misc", "Case", 7),
    "other": _Type("GEN", "misc", "Generic", 13),
    "patent": _Type("PAT", "misc", "Patent", 25),
    "preprint": _Type("MANSCPT", "misc", "Unpublished Work", 34),
    "report": _Type("RPRT", "techreport", "Report", 27),
    "thesis": _Type("THES", "phdthesis", "Thesis", 32),
}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NOT_IN_XML = dict.fromkeys([0xFFFE, 0xFFFF], " ")
_TEX_SPECIALS = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_"}
    | {"\\": r"{\textbackslash}", "~": r"{\textasciitilde}", "^": r"{\textasciicircum}"}
    | {"{": r"{\textbraceleft}", "}": r"{\textbraceright}"}  # BibTeX counts even \{ and \}
)
_TEX_LIGATURE = re.compile(r"([-`'])(?=\1)")  # the first of two dashes or quotes, which TeX would join
_WORD = re.compile(r"(?<![\\\w])\w+")  # but not the name of a TeX command
_LABELS = {"pmid": "PMID", "pmc": "PMCID", "arxiv": "arXiv"}  # as Zotero writes them in Extra
_INDENT = "\n" + " " * 6  # so that no program takes the line for a field
_VERBATIM = str.maketrans({"{": "%7B", "}": "%7D", "\\": "%5C"})  # for a field that is not read as TeX


def formatted(items: Iterable[Item], format: str) -> Iterator[str]:
    """The text of a file of these items, in pieces."""
    if format not in FORMATS:
        raise UsageError(f"{format!r} is not a format", hint=f"use one of {', '.join(FORMATS)}")
    return FORMATS[format].write(items)


def as_row(item: Item) -> dict[str, Any]:
    """The shape of `export records`, with what the look-up adds."""
    row: dict[str, Any] = msgspec.to_builtins(item)
    del row["record"]
    return record_row(item.record) | row


def _json(items: Iterable[Item]) -> Iterator[str]:
    yield "["
    for number, item in enumerate(items):
        yield ("," if number else "") + "\n " + msgspec.json.encode(cleaned(as_row(item))).decode()
    yield "\n]\n"


def _ris(items: Iterable[Item]) -> Iterator[str]:
    for item in items:
        record = item.record
        first, last = split_pages(record.pages)
        fields = [
            ("TY", _type(record).ris),
            ("TI", record.title),
            *(("AU", _inverted(name)) for name in record.authors),
            ("T2", record.venue),
            ("J2", record.venue_abbreviation),
            ("PB", record.publisher),
            ("PY", record.year),
            ("DA", _date(record)),
            ("VL", record.volume),
            ("IS", record.issue),
            ("SP", first),
            ("EP", last),
            ("SN", record.issn),
            ("DO", record.doi),
            ("LA", record.language),
            ("M3", record.type),
            *(("KW", keyword) for keyword in record.keywords),
            *(("AD", address) for address in record.addresses),
            # Zotero takes AN for a place in an archive. It passes over ID, and puts M2 in Extra.
            *(("ID", identifier) for identifier in record.identifiers),
            *(("M2", label) for label in _labelled(record)),
            ("N1", _note(item)),
        ]
        lines = [f"{tag}  - {_one_line(value)}" for tag, value in fields if value]
        yield "\n".join([*lines, *_reference_note(record.references), "ER  - \n\n"])


def _labelled(record: Record) -> list[str]:
    parts = (identifier.partition(":") for identifier in record.identifiers)
    return [f"{_LABELS[scheme]}: {value}" for scheme, _, value in parts if scheme in _LABELS]


def _reference_note(references: list[str]) -> list[str]:
    """The references as a note, as Scopus gives them, one to a line. Zotero takes CR for the copyright."""
    lines = [f"{_one_line(reference)};" for reference in references]
    if len(lines) == 1:
        lines.append(";")  # a note of one line would be split at the semicolons within it
    return [_INDENT.join(["N1  - References: ", *lines])] if lines else []


def _xml(items: Iterable[Item]) -> Iterator[str]:
    """EndNote XML, which Zotero and Mendeley read too."""
    from xml.etree.ElementTree import Element, SubElement, indent, tostring

    yield '<?xml version="1.0" encoding="UTF-8"?>\n<xml>\n<records>\n'
    for item in items:
        record, kind = Element("record"), _type(item.record)
        SubElement(record, "ref-type", name=kind.endnote).text = str(kind.endnote_number)
        for path, values in _xml_fields(item).items():
            *parents, tag = path.split("/")
            for value in filter(None, values):
                parent = record
                for name in parents:
                    parent = (
                        parent[-1] if len(parent) and parent[-1].tag == name else SubElement(parent, name)
                    )
                SubElement(parent, tag).text = _one_line(value)
        indent(record)
        yield tostring(record, encoding="unicode") + "\n"
    yield "</records>\n</xml>\n"


def _xml_fields(item: Item) -> dict[str, list[Any]]:
    record = item.record
    return {
        "contributors/authors/author": list(map(_inverted, record.authors)),
        "auth-address": record.addresses,
        "titles/title": [record.title],
        "titles/secondary-title": [record.venue],
        "periodical/abbr-1": [record.venue_abbreviation],
        "pages": [record.pages],
        "volume": [record.volume],
        "number": [record.issue],
        "keywords/keyword": record.keywords,
        "dates/year": [record.year],
        "dates/pub-dates/date": [_date(record)],
        "publisher": [record.publisher],
        "isbn": [record.issn],
        "accession-num": record.identifiers,
        "call-num": [item.locator],
        "electronic-resource-num": [record.doi],
        "label": [record.id],
        "notes": [_note(item)],
        "work-type": [record.type],
        "language": [record.language],
    }


def _bibtex(items: Iterable[Item]) -> Iterator[str]:
    used: Counter[str] = Counter()
    for item in items:
        record = item.record
        name = re.sub("[^a-z]", "", fold(record.authors[0].family if record.authors else ""))[:20] or "anon"
        used[key := f"{name}{record.year or ''}"] += 1
        fields = [f"{field} = {{{value}}}" for field, value in _bibtex_fields(item).items() if value]
        fields += [f"month = {_MONTHS[record.month - 1]}"] if record.month else []
        key += f"-{used[key]}" if used[key] > 1 else ""
        yield ",\n  ".join([f"@{_type(record).bibtex}{{{key}", *fields]) + "\n}\n\n"


def _bibtex_fields(item: Item) -> dict[str, str]:
    record, kind = item.record, _type(item.record).bibtex
    identifiers = dict(identifier.split(":", 1) for identifier in record.identifiers)
    eprint = identifiers.pop("arxiv", None) if record.type == "preprint" else None
    keywords = "; ".join(record.keywords)
    texts = {
        {"article": "journal", "misc": "howpublished"}.get(kind, "booktitle"): record.venue,
        "series": record.venue if kind == "book" else None,
        "shortjournal": record.venue_abbreviation,
        {"phdthesis": "school", "techreport": "institution"}.get(kind, "publisher"): record.publisher,
        "year": record.year,
        "day": record.day,
        "volume": record.volume,
        "number": record.issue,
        "issn": record.issn,
        "language": record.language,
        "document_type": record.type,
        "keywords": f"{keywords};" if "," in keywords and len(record.keywords) == 1 else keywords,
        "pmid": identifiers.pop("pmid", None),
        "pmcid": identifiers.pop("pmc", None),
        "eprint": eprint,
        "archiveprefix": eprint and "arXiv",
        "note": eprint and f"arXiv:{eprint}",  # the standard styles do not print `eprint`
        "unique-id": next((f"{scheme}:{value}" for scheme, value in identifiers.items()), None),
        "annote": _note(item),
    }
    return {
        "author": " and ".join(map(_bibtex_name, record.authors)),
        "title": _WORD.sub(_with_case_kept, _tex(record.title)),
        **{field: _tex(value) for field, value in texts.items() if value},
        "pages": "--".join(map(_tex, filter(None, split_pages(record.pages)))),
        "doi": (record.doi or "").translate(_VERBATIM),
    }


def _with_case_kept(word: re.Match[str]) -> str:
    """A word in braces, if it has a capital that a style would lower: DNA, Ely."""
    at_risk = word[0] if word.start() else word[0][1:]
    return f"{{{word[0]}}}" if at_risk != at_risk.lower() else word[0]


def _bibtex_name(name: Name) -> str:
    if not name.given:
        return f"{{{_tex(name.family)}}}"
    parts = map(_tex, filter(None, [name.family, name.suffix, name.given]))
    return ", ".join(f"{{{part}}}" if re.search(",| and ", part, re.IGNORECASE) else part for part in parts)


def _tex(value: object) -> str:
    return _TEX_LIGATURE.sub(r"\1{}", _one_line(value).translate(_TEX_SPECIALS))


def _type(record: Record) -> _Type:
    return _TYPES.get(record.type or "", _ARTICLE)


def _inverted(name: Name) -> str:
    """EndNote's mark for a name that is not to be taken apart is a closing comma."""
    if not name.given:
        return name.family.replace(",", INNER_COMMA) + ","
    return ", ".join(filter(None, [name.family, name.given, name.suffix]))


def _date(record: Record) -> str | None:
    return f"{record.year}/{record.month:02}/{record.day or ''}/" if record.year and record.month else None


def _note(item: Item) -> str:
    return f"Locator: {item.locator}. Times cited in this catalog: {item.citations}"


def _one_line(value: object) -> str:
    return " ".join(printable(str(value)).translate(_NOT_IN_XML).split())


class ResultFormat(NamedTuple):
    media_type: str
    suffix: str
    write: Callable[[Iterable[Item]], Iterator[str]]


FORMATS = {
    "json": ResultFormat("application/json", ".json", _json),
    "xml": ResultFormat("application/xml", ".xml", _xml),
    "ris": ResultFormat("application/x-research-info-systems", ".ris", _ris),
    "bibtex": ResultFormat("application/x-bibtex", ".bib", _bibtex),
}
