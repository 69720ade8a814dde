"""RIS of every flavour. The formats of EndNote and RefWorks hold the same fields, and are read as these."""

import re
from collections.abc import Iterator

from permuterm.model.identifiers import identifier, labelled_identifier, normal_doi
from permuterm.model.record import Name, Record
from permuterm.names.author_headings import short_form
from permuterm.names.bodies import has_body_word
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import ends_in_initials, parse_name
from permuterm.names.name_splitting import split_names
from permuterm.names.orcids import listed_orcids, with_orcids
from permuterm.names.page_ranges import join_pages, parse_pages
from permuterm.readers.fields.dates import first_date, year_proper
from permuterm.readers.fields.multi_valued import count, split_addresses, split_references, split_terms
from permuterm.readers.fields.pubmed_conventions import heading_proper
from permuterm.readers.fields.related_items import reviewed_works
from permuterm.readers.fields.types_and_languages import item_type, refined_type, title_language
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.tagged.tagged_lines import Fields, Tagging, read_tagged

_STRICT = Tagging(
    r"[ \t]{0,8}([A-Z][A-Z0-9])(?:  [-–—]|(?: -|(?<=ER) *)(?![^\n]))",
    "TY",
    ("TI", "T1"),
    "ER",
    dates=("DA", "PY", "Y1"),
    alternates=("AU", "A1"),
)
# Only for files whose spacing has been lost: it would take a wrapped "US - China trade" for a tag.
_LOOSE = _STRICT._replace(tag=r"[ \t]{0,8}([A-Za-z][A-Za-z0-9])[ \t]{0,8}[-–—](?!\S)")
_DOI_ALONE = re.compile(r"(?:doi:? ?)?10\.", re.IGNORECASE)
_ISSUE = re.compile(r"(?:(?:\d{1,4} )?(?:Suppl|Pt)\.? ?|S)?\d{1,4}[A-Z]?(?:[-–/]\d{1,4})?", re.IGNORECASE)
_FIRST_PAGE = re.compile(r"[A-Za-z]{0,2}\d{1,9}")
_PAGE_COUNT = re.compile(r"(?:[ivxl]+[,+ ]+)?\d+(?: ?(?:pp?\.?|pages))?", re.IGNORECASE)
_FULL_DATE = "Full publication date:"  # JSTOR's
_PUBMED = re.compile("pubmed|medline|^nlm$|^cmedm$|^mdc$", re.IGNORECASE)


def read(source: Source) -> Iterator[Outcome]:
    strict = re.search(r"^[ \t]{0,8}(?:TY|TI|T1)  [-–—]", source.head, re.MULTILINE)
    return read_tagged(source, _STRICT if strict else _LOOSE, record)


def record(fields: Fields, lists: NameLists) -> Record:
    kind = refined_type(fields.text("TY"), fields.text("M3"))
    title = fields.text("TI", "T1", "CT", *(["BT"] if kind in ("book", "report") else []), "ST", "TT") or ""
    noted = [line.removeprefix(_FULL_DATE) for line in fields.lines("C1") if line.startswith(_FULL_DATE)]
    date = first_date(year_proper(fields.text("PY")), fields.text("Y1"), fields.text("DA"), *noted)
    identifiers = _identifiers(fields)
    notes = "\n".join(fields.lines("N1"))
    declared = re.search(r"Cited Reference Count: *(\d+)", notes)
    venue = fields.text(
        "JF", "T2", "JO", "BT", "JA", "J2", "J1", *(["C3"] if kind == "conference paper" else [])
    )
    abbreviation = fields.text("J9", "J2", "JA", "JI", "JO", "J1")
    from_wos = any(found.startswith("wos:") for found in identifiers)
    # Of a book's editors, A3 has its own, and A2 may have those of its series.
    authors = _authors(fields, from_wos, lists) or _names(
        fields.lines("ED", *(["A3", "A2"] if kind == "book" else [])), lists
    )
    section = fields.text("SE")
    return Record(
        title=title,
        authors=with_orcids(authors, listed_orcids("; ".join(fields.each("AI")), lists)),
        venue=venue if venue != title or kind != "book" else None,
        venue_abbreviation=abbreviation if abbreviation != venue else None,
        issn=" ".join(fields.lines("SN")),
        publisher=fields.text("PB", "PU"),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=fields.text("VL", "VO"),
        issue=_issue(fields),
        pages=_pages(fields, kind),
        doi=_doi(fields),
        type=None if from_wos and kind == "article" else kind,  # there, JOUR is any item in a journal
        language="en" if from_wos else title_language(fields.text("LA"), title),
        keywords=_keywords(fields),
        addresses=_addresses(fields),
        identifiers=identifiers,
        references=_references(fields, lists),
        reference_count=count(declared[1]) if declared else None,
        section=section if section and re.search(r"[^\W\d]{3}", section) else None,
        reviewed=reviewed_works(fields.text("RI"), None, lists) if not from_wos else [],
    )


def _issue(fields: Fields) -> str | None:
    """EndNote writes a journal's issue under M1, and Reference Manager under CP. Both have other uses."""
    others = fields.each("M1") + fields.each("CP") if _is_in_periodical(fields) else []
    return fields.text("IS") or next(filter(_ISSUE.fullmatch, others), None)


def _pages(fields: Fields, kind: str | None) -> str | None:
    first, last = fields.text("SP"), fields.text("EP")
    if kind in ("book", "thesis") and first and not last and _PAGE_COUNT.fullmatch(first):
        return None  # the number of its pages
    start = fields.text("SE") or ""  # EndNote keeps an article's first page there
    if not first and _is_in_periodical(fields) and _FIRST_PAGE.fullmatch(start):
        first = start
    if not first and last and parse_pages(last).last:  # the whole range, as CNKI has it
        first = last
    return join_pages(first, last) or fields.text("C7")


def _is_in_periodical(fields: Fields) -> bool:
    return item_type(fields.text("TY")) in ("article", "news")


def _authors(fields: Fields, from_wos: bool, lists: NameLists) -> list[Name]:
    """AU and A1 mean the same, and a file may use both, even for one person."""
    if from_wos:  # where A1 is a group, and outside a journal the one behind the whole volume
        people, groups = _names(fields.lines("AU"), lists), list(map(Name, fields.lines("A1")))
        return people + groups if _is_in_periodical(fields) else people or groups
    if "AU" not in fields or "A1" not in fields:
        return _names(fields.lines("AU", "A1"), lists)
    names: list[Name] = []
    tags: dict[str, str] = {}
    for tag, line in fields.in_turn("AU", "A1"):
        found = _names([line], lists)
        names += [name for name in found if tags.setdefault(short_form(name, lists).lower(), tag) == tag]
    return names


def _names(lines: list[str], lists: NameLists) -> list[Name]:
    """Names are one to a line as a rule, though some programs put them all on one."""
    if len(lines) == 1 and (";" in lines[0] or lines[0].count(",") > 2 or re.search(",.* and .*,", lines[0])):
        return split_names(lines[0], lists)
    inverted = any("," in line for line in lines)
    return [Name(line) if inverted and _is_body(line, lists) else parse_name(line, lists) for line in lines]


def _is_body(line: str, lists: NameLists) -> bool:
    """Among names that have commas, even a doubtful word tells a body: "Lindqvist Trust"."""
    return "," not in line and has_body_word(line, lists) and not ends_in_initials(line, lists)


def _doi(fields: Fields) -> str | None:
    links = [link for tag in ("UR", "L2", "LK") for link in fields.lines(tag) if "doi.org/10" in link]
    stray = [line for tag in ("L3", "M3", "N1") for line in fields.lines(tag) if _DOI_ALONE.match(line)]
    return next(filter(None, map(normal_doi, [*fields.lines("DO", "DI"), *stray, *links])), None)


def _addresses(fields: Fields) -> list[str]:
    of_authors = [
        line for line in fields.lines("M1") if line.startswith("(")
    ]  # Embase: "(Yang Z.) School of"
    return split_addresses("\n".join(of_authors or fields.lines("AD")))


def _keywords(fields: Fields) -> list[str]:
    lines = fields.lines("KW")
    terms = split_terms(lines[0]) if len(lines) == 1 and ";" in lines[0] else lines
    has_mesh = any("/*" in term or (term.startswith("*") and "/" in term) for term in terms)
    return [heading_proper(term) if has_mesh else term.lstrip("*") for term in terms]


def _identifiers(fields: Fields) -> list[str]:
    found = [
        labelled_identifier(line) for tag in ("AN", "C2", "C3", "ID", "UR") for line in fields.lines(tag)
    ]
    databases = [line for tag in ("DB", "DP") for line in fields.lines(tag)]
    numbers = [fields.text("PM")]
    if "Scopus" in databases:
        numbers.append(fields.text("C2"))
    elif "Embase" in databases:
        numbers.append(fields.text("C5"))
    elif any(map(_PUBMED.search, databases)):
        numbers.append(fields.text("AN", "ID") if "Ovid" in " ".join(databases) else fields.text("AN"))
    found += [identifier("pmid", number) for number in numbers if number and number.isdigit()]
    by_scheme = {each.partition(":")[0]: each for each in reversed(found) if each}
    return list(by_scheme.values())


def _references(fields: Fields, lists: NameLists) -> list[str]:
    for note in fields.get("N1", []):  # Scopus
        _, label, listed = note.partition("References: ")
        if label and not listed[:5].strip().isdigit():
            return split_references(listed, lists)
    if any("PsycInfo" in database for database in fields.lines("DB")):  # through Ovid
        return [note for note in fields.each("M1") if re.search(r"\((?:\d{4}|n\.d|in press)", note)]
    return fields.lines("CR")
