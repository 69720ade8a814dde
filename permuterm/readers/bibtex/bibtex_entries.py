"""Converting a BibTeX entry to a record, as BibLaTeX, Web of Science, Scopus and ADS use its fields."""

import re
from collections.abc import Mapping

from permuterm.model.identifiers import identifier, labelled_identifier
from permuterm.model.markup import from_latex
from permuterm.model.record import Name, Record, ReviewedWork
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_literal, parse_name
from permuterm.names.name_splitting import split_names
from permuterm.names.orcids import listed_orcids, with_orcids
from permuterm.readers import limits
from permuterm.readers.bibtex import ads_macros
from permuterm.readers.fields.dates import first_date, parse_date, parse_month, with_month
from permuterm.readers.fields.multi_valued import (
    count,
    noted_identifiers,
    split_addresses,
    split_references,
    split_terms,
)
from permuterm.readers.fields.tidy import full_title
from permuterm.readers.fields.types_and_languages import refined_type, title_language

_AND = re.compile(r"\\.|[{}]|(\s(?:and|AND)\s)")
_BRACED_FAMILY = re.compile(r"([^{},]*)\s\{([^{}\\]+)\}")
# Scopus: "Li, L.Z.a  b  and"
_AFFILIATION_MARKS = re.compile(r"(?<=\.)[a-z]{1,2}(?: +[a-z]{1,2})* +(?=and |$)")
_PREPRINT = re.compile(r"arxiv|[bm]\w{2}rxiv|^corr$|preprint|^ssrn", re.IGNORECASE)


class _Entry:
    def __init__(self, fields: Mapping[str, str]) -> None:
        self.fields = fields

    def raw(self, *names: str) -> str:
        return next((value for name in names if (value := self.fields.get(name, "").strip())), "")

    def text(self, *names: str) -> str:
        raw = self.raw(*names)
        return from_latex(raw) if len(raw) <= limits.FIELD else raw

    def styled_title(self) -> str | None:
        """The title with the marks of its styles, if it can have any."""
        title, subtitle = (self.raw(name)[: limits.TITLE] for name in ("title", "subtitle"))
        if not re.search(r"[\\$<&]", title + subtitle):
            return None
        return full_title(from_latex(title, styled=True), from_latex(subtitle, styled=True))

    def verbatim(self, *names: str) -> str:
        """A field with its escapes undone but "--" and "~" kept, for links, identifiers and references."""
        return re.sub(r"\\url|\\textbackslash|\\([_&%#$])|[{}]", r"\1", self.raw(*names))


def to_record(kind: str, key: str, fields: Mapping[str, str], lists: NameLists) -> Record:
    entry = _Entry(_without_wos_marks(fields) if key.startswith(("WOS:", "ISI:")) else fields)
    title = full_title(
        entry.text("title", *(["booktitle"] if kind in ("book", "proceedings") else [])),
        entry.text("subtitle"),
    )
    venue = _venue(entry)
    if kind == "inbook" and "booktitle" not in fields and re.search("[A-Za-z]{4}", entry.raw("chapter")):
        title, venue = entry.text("chapter"), title
    date, month = first_date(entry.text("year"), entry.text("date")), entry.text("month")
    date = with_month(date, parse_month(month), entry.text("day") or str(parse_date(month).day or ""))
    identifiers = _identifiers(entry, key)
    from_wos = any(found.startswith("wos:") for found in identifiers)
    authors = _names(entry.raw("author", "editor", "organization" if kind == "manual" else "author"), lists)
    link = entry.verbatim("url")
    return Record(
        title=title,
        title_markup=entry.styled_title(),
        authors=with_orcids(authors, listed_orcids(entry.text("orcid-numbers"), lists)),
        venue=venue if venue != title else None,
        venue_abbreviation=entry.text("shortjournal", "abbrev_source_title", "journal-iso"),
        issn=entry.text("issn", "eissn"),
        publisher=entry.text("publisher", "school", "institution", "organization"),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=entry.text("volume"),
        issue=entry.text("number", "issue").replace("–", "-"),
        pages=entry.text("pages", "article-number", "art_number", "articleno", "eid"),
        doi=entry.verbatim("doi") or (link if "doi.org/" in link else None),
        type=_type(entry, kind, venue),
        language="en"
        if from_wos
        else title_language(entry.text("langid", "language").removeprefix("lang"), title),
        keywords=split_terms(entry.text("author_keywords", "keywords", "keyword")),
        descriptors=split_terms(entry.text("keywords" if "author_keywords" in fields else "keywords-plus")),
        addresses=_wos_addresses(entry, authors)
        if from_wos
        else split_addresses(entry.text("affiliation", "affiliations")),
        identifiers=identifiers,
        references=_references(entry, lists),
        reference_count=count(entry.text("number-of-cited-references")),
        section=entry.text("section", "journalsection"),
        reviewed=_reviewed(entry, lists),
    )


def _reviewed(entry: _Entry, lists: NameLists) -> list[ReviewedWork]:
    title, authors = (
        entry.text("reviewed-title", "reviewedtitle"),
        entry.raw("reviewed-author", "reviewedauthor"),
    )
    return [ReviewedWork(title, _names(authors, lists))] if title or authors else []


def _without_wos_marks(fields: Mapping[str, str]) -> Mapping[str, str]:
    """Undo what Web of Science does only in BibTeX, so that all its exports of an item agree."""
    plain = {name: re.sub("``|''", '"', value).replace("`", "'") for name, value in fields.items()}
    plain["number"] = re.sub(r"(?:^|(?<=\{)|, )SI\b", "", plain.get("number", ""))  # "special issue"
    return plain


def _venue(entry: _Entry) -> str:
    macro = entry.raw("journal").strip("{}")
    if macro.startswith("\\") and macro[1:] in ads_macros.JOURNALS:
        return ads_macros.JOURNALS[macro[1:]]
    return entry.text("journal", "journaltitle", "booktitle", "eventtitle")


def _type(entry: _Entry, kind: str, venue: str) -> str | None:
    if _PREPRINT.search(venue) or (
        not venue and entry.raw("eprint") and kind in ("misc", "online", "article")
    ):
        return "preprint"
    return refined_type(kind, entry.text("document_type", "type"))


def _identifiers(entry: _Entry, key: str) -> list[str]:
    archive = entry.text("eprinttype", "archiveprefix").lower() or "arxiv"
    found = [labelled_identifier(entry.verbatim(name)) for name in ("unique-id", "url", "adsurl")]
    found += [identifier("pmid", entry.text("pmid", "pubmed_id")), identifier("pmc", entry.text("pmcid"))]
    if scheme := {"arxiv": "arxiv", "pubmed": "pmid"}.get(archive):
        found.append(identifier(scheme, entry.verbatim("eprint")))
    if key.startswith(("WOS:", "ISI:")):  # any other key is its author's own
        found.append(labelled_identifier(key))
    return [*filter(None, found), *noted_identifiers(entry.verbatim("note"))]


def _references(entry: _Entry, lists: NameLists) -> list[str]:
    if cited := entry.verbatim("cited-references"):  # one a line, each given a full stop
        lines = re.split(r"(?<=\.)[ \t]*\n", cited)
        return [" ".join(line.split()).removesuffix(".") for line in lines]
    return split_references(" ".join(entry.verbatim("references").split()), lists)


def _wos_addresses(entry: _Entry, authors: list[Name]) -> list[str]:
    """The addresses in Web of Science's affiliation field, without the names before them."""
    lines = [from_latex(line).rstrip(".") for line in entry.raw("affiliation")[: limits.FIELD].split("\n")]
    reprint = re.compile(r".{0,2000}\((?:Reprint|Corresponding) Author\), ")
    listed = [line for line in lines if not reprint.match(line)]
    families = {author.family for author in authors}
    addresses = []
    for line in listed or [reprint.sub("", line) for line in lines]:
        last_name = line.rpartition("; ")[2]
        parts = last_name.split(", ", 2)
        is_named = len(parts) == 3 and (parts[0] in families or "; " in line)
        addresses.append(parts[2] if is_named else last_name)
    return addresses


def _names(text: str, lists: NameLists) -> list[Name]:
    if "  and " in text or re.search(r"\.[a-z](?: and |  [a-z]|$)", text):
        text = _AFFILIATION_MARKS.sub(" ", text + " ")
    text = " ".join(text.split())
    names, start, depth = [], 0, 0
    for found in _AND.finditer(text):
        depth += (found[0] == "{") - (found[0] == "}")
        if found[1] and depth <= 0:
            names.append(text[start : found.start()])
            start = found.end()
    names.append(text[start:])
    if len(names) == 1 and _is_group(text) and re.search(r",.* and .*,", text):  # braced twice over
        return _names(text[1:-1].replace("{", "").replace("}", ""), lists)
    return [name for written in names for name in _name(written.strip(), lists)]


def _name(text: str, lists: NameLists) -> list[Name]:
    if len(text) > limits.FIELD:
        return [Name(text)]
    if "family=" in text.replace(" ", ""):  # BibLaTeX's extended form
        parts = {
            key.strip(): from_latex(value)
            for key, _, value in (part.partition("=") for part in text.split(","))
        }
        family = f"{parts.get('prefix', '')} {parts.get('family', '')}"
        return [Name(family, parts.get("given"), parts.get("suffix"))]
    if _is_group(text):
        return [parse_literal(from_latex(text), lists)]
    if found := _BRACED_FAMILY.fullmatch(text):  # "Ana {Garcia Lopez}"
        name = parse_name(from_latex(f"{found[1]} Family"), lists)
        return [Name(name.family.removesuffix("Family") + from_latex(found[2]), name.given)]
    plain = from_latex(text)
    return split_names(plain, lists) if ";" in plain or plain.count(",") > 2 else [parse_name(plain, lists)]


def _is_group(text: str) -> bool:
    """Whether one pair of braces encloses all of `text`."""
    depth = 0
    for found in re.finditer(r"\\.|[{}]", text):
        depth += (found[0] == "{") - (found[0] == "}")
        if depth <= 0:
            return text.startswith("{") and found.end() == len(text)
    return False
