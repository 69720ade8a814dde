"""Converting a BibTeX entry to a record, as BibLaTeX, Web of Science, Scopus and ADS use its fields."""

import re
from collections.abc import Mapping

from permuterm.model.identifiers import identifier, labelled_identifier
from permuterm.model.markup import from_latex
from permuterm.model.record import Name, Record, ReviewedWork
from permuterm.names.name_lists import NameLists
from permuterm.names.orcids import listed_orcids, with_orcids
from permuterm.readers import limits
from permuterm.readers.bibtex.bibtex_names import bibtex_names
from permuterm.readers.fields.dates import Date, first_date, parse_date, parse_month, with_month
from permuterm.readers.fields.multi_valued import (
    count,
    noted_identifiers,
    split_addresses,
    split_references,
    split_terms,
)
from permuterm.readers.fields.tidy import full_title
from permuterm.readers.fields.types_and_languages import refined_type, title_language

TEXT_FIELDS = frozenset(
    """title subtitle maintitle mainsubtitle booktitle chapter journal journaltitle shortjournal eventtitle
    author editor publisher school institution organization keywords keyword author_keywords affiliation
    affiliations volume number issue pages section journalsection reviewed-title reviewedtitle
    reviewed-author reviewedauthor""".split()  # noqa: SIM905
)
"""The fields that are kept as text, and whose macros therefore matter."""

# BibLaTeX writes a season as a month from 21 to 24, as ISO 8601-2 does.
_SEASON = re.compile(r"(?<=^\d{4})-2([1-4])(?=[/?~%]|$)")
_NAMED_ISSUE = re.compile(r"[^\W\d]+\.?(?:[-–/][^\W\d]+\.?)?(?: \d{4})?")  # unlike a report's TR-2011-01
_SEASONS = ("spring", "summer", "autumn", "winter")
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
    title, venue = _title(entry, kind), _venue(entry)
    if kind == "inbook" and "booktitle" not in fields and re.search("[A-Za-z]{4}", entry.raw("chapter")):
        title, venue = entry.text("chapter"), title
    date, identifiers = _date(entry), _identifiers(entry, key)
    from_wos = any(found.startswith("wos:") for found in identifiers)
    authors = bibtex_names(
        entry.raw("author", "editor", "organization" if kind == "manual" else "author"), lists
    )
    link, keywords = entry.verbatim("url"), entry.text("author_keywords", "keywords", "keyword")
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
        keywords=split_terms(keywords, commas=not keywords.endswith(";")),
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


def _title(entry: _Entry, kind: str) -> str:
    if kind in ("book", "proceedings", "collection") and not entry.raw("title"):
        # One volume of a work may have no title but the whole work's.
        whole = full_title(entry.text("maintitle"), entry.text("mainsubtitle"))
        return full_title(entry.text("booktitle") or whole, entry.text("subtitle"))
    return full_title(entry.text("title"), entry.text("subtitle"))


def _date(entry: _Entry) -> Date:
    written = _SEASON.sub(lambda found: f" {_SEASONS[int(found[1]) - 1]}", entry.text("date"))
    date, month = first_date(entry.text("year"), written), entry.text("month")
    if not month and not date.month:  # an issue may be named "Spring"
        names = (entry.text(name) for name in ("issue", "number"))
        month = next((name for name in names if _NAMED_ISSUE.fullmatch(name)), "")
    return with_month(date, parse_month(month), entry.text("day") or str(parse_date(month).day or ""))


def _reviewed(entry: _Entry, lists: NameLists) -> list[ReviewedWork]:
    title, authors = (
        entry.text("reviewed-title", "reviewedtitle"),
        entry.raw("reviewed-author", "reviewedauthor"),
    )
    return [ReviewedWork(title, bibtex_names(authors, lists))] if title or authors else []


def _without_wos_marks(fields: Mapping[str, str]) -> Mapping[str, str]:
    """Undo what Web of Science does only in BibTeX, so that all its exports of an item agree."""
    plain = {name: re.sub("``|''", '"', value).replace("`", "'") for name, value in fields.items()}
    plain["number"] = re.sub(r"(?:^|(?<=\{)|, )SI\b", "", plain.get("number", ""))  # "special issue"
    return plain


def _venue(entry: _Entry) -> str:
    # As a rule `howpublished` is a link or a remark. Our own export, which gives a type, has the venue there.
    published = entry.text("howpublished")
    is_venue = entry.raw("document_type") or (
        _PREPRINT.search(published) and not re.search(r"[\d/ ]", published)
    )
    return entry.text("journal", "journaltitle", "booktitle", "eventtitle") or (published if is_venue else "")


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
