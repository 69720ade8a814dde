"""RIS of every flavour. The formats of EndNote and RefWorks hold the same fields, and are read as these."""

import re
from collections.abc import Iterator

from permuterm.model.identifiers import identifier, labelled_identifier, normal_doi
from permuterm.model.record import Name, Record
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.names.name_splitting import split_names
from permuterm.names.orcids import listed_orcids, with_orcids
from permuterm.names.page_ranges import join_pages
from permuterm.readers.fields.dates import first_date
from permuterm.readers.fields.multi_valued import count, split_addresses, split_references, split_terms
from permuterm.readers.fields.pubmed_conventions import heading_proper
from permuterm.readers.fields.related_items import reviewed_works
from permuterm.readers.fields.types_and_languages import refined_type, title_language
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.tagged.tagged_lines import Fields, Tagging, read_tagged

_STRICT = Tagging(
    r"[ \t]{0,8}([A-Z][A-Z0-9])(?:  [-–—]|(?: -|(?<=ER) *)(?![^\n]))",
    "TY",
    ("TI", "T1"),
    "ER",
    dates=("DA", "PY", "Y1"),
)
# Only for files whose spacing has been lost: it would take a wrapped "US - China trade" for a tag.
_LOOSE = _STRICT._replace(tag=r"[ \t]{0,8}([A-Za-z][A-Za-z0-9])[ \t]{0,8}[-–—](?!\S)")
_DOI_ALONE = re.compile(r"(?:doi:? ?)?10\.", re.IGNORECASE)
_PUBMED = re.compile("pubmed|medline|^nlm$|^cmedm$|^mdc$", re.IGNORECASE)


def read(source: Source) -> Iterator[Outcome]:
    strict = re.search(r"^[ \t]{0,8}(?:TY|TI|T1)  [-–—]", source.head, re.MULTILINE)
    return read_tagged(source, _STRICT if strict else _LOOSE, record)


def record(fields: Fields, lists: NameLists) -> Record:
    kind = refined_type(fields.text("TY"), fields.text("M3"))
    title = fields.text("TI", "T1", "CT", *(["BT"] if kind in ("book", "report") else []), "ST", "TT") or ""
    date = first_date(*map(fields.text, ("PY", "Y1", "DA")))
    identifiers = _identifiers(fields)
    notes = "\n".join(fields.lines("N1"))
    declared = re.search(r"Cited Reference Count: *(\d+)", notes)
    venue = fields.text("JF", "T2", "JO", "BT", "JA", "J2", "J1")
    abbreviation = fields.text("J9", "J2", "JA", "JI", "JO", "J1")
    from_wos = any(found.startswith("wos:") for found in identifiers)
    authors = _authors(
        fields.lines("AU", "A1") or fields.lines("ED", *(["A2", "A3"] if kind == "book" else [])), lists
    )
    section = fields.text("SE")  # EndNote keeps an article's first page there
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
        issue=fields.text("IS"),
        pages=join_pages(fields.text("SP"), fields.text("EP")) or fields.text("C7"),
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


def _authors(lines: list[str], lists: NameLists) -> list[Name]:
    """The authors: one to a line as a rule, though some programs put them all on one."""
    if len(lines) == 1 and (";" in lines[0] or lines[0].count(",") > 2 or re.search(",.* and .*,", lines[0])):
        return split_names(lines[0], lists)
    return [parse_name(line, lists) for line in lines]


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
