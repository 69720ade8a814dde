"""Crossref's XML: deposits as publishers send them, and the unixref in which Crossref gives them back."""

from xml.etree.ElementTree import Element

from permuterm.model.identifiers import normal_doi
from permuterm.model.record import Concern, Name, Record
from permuterm.names.name_lists import NameLists
from permuterm.names.page_ranges import join_pages
from permuterm.readers.fields.dates import first_date
from permuterm.readers.fields.related_items import concern
from permuterm.readers.fields.tidy import full_title
from permuterm.readers.fields.types_and_languages import title_language
from permuterm.readers.json import csl
from permuterm.readers.json.json_values import Value
from permuterm.readers.xml.element_text import content, styled, text, texts

_TYPES = {
    "journal_article": "article",
    "conference_paper": "conference paper",
    "content_item": "chapter",
    "book": "book",
    "report-paper": "report",
    "standard": "report",
    "dissertation": "thesis",
    "posted_content": "preprint",
    "dataset": "dataset",
    "peer_review": "other",
    "pending_publication": None,
}
_PARTS = ("journal_article", "conference_paper", "content_item")  # of a journal, proceedings or book
SIGNS = {tag: "." if tag in _PARTS else "doi_data doi */doi_data */publication_date" for tag in _TYPES}
"""The elements that are records, and the paths that tell each from other elements of that name."""
WHOLES = ("book", "report-paper", "standard")
"""The elements that are records only if they list no chapters."""

_DATES = ("publication_date", "posted_date", "approval_date", "review_date", "database_date/publication_date")
_VENUES = (
    "*/full_title",
    "*/proceedings_title",
    *(f"{kind}_metadata/titles/title" for kind in ("book", "book_series", "book_set", "report-paper")),
    "*/series_metadata/titles/title",
    "*/conference_name",
)
_SEASONS_AND_QUARTERS = {
    "21": "spring", "22": "summer", "23": "autumn", "24": "winter",
    "31": "Q1", "32": "Q2", "33": "Q3", "34": "Q4",
}  # fmt: skip
# The parts of a citation, by their names in Crossref's JSON.
_CITATION_PARTS = {
    "unstructured": "unstructured_citation",
    "DOI": "doi",
    "author": "author",
    "year": "cYear",
    "journal-title": "journal_title",
    "volume-title": "volume_title",
    "series-title": "series_title",
    "article-title": "article_title",
    "volume": "volume",
    "first-page": "first_page",
}


def from_xml(element: Element, ancestors: list[Element], lists: NameLists) -> Record | str:
    """One work, with what its journal and issue, its proceedings or its book say of it."""
    if not (kind := _TYPES[element.tag]):
        return "pending"
    described = (
        each for each in element if each.tag.startswith(element.tag) and each.tag.endswith("_metadata")
    )
    work = next(described, element)
    host = _host(element, ancestors)
    titles = next((each for each in work.iterfind("titles") if content(each)), work)
    main = ("title", "original_language_title")
    title = full_title(text(titles, *main), text(titles, "subtitle"))
    date, people = first_date(*_dates(work, host)), _contributors(work)
    doi = normal_doi(text(work, "doi_data/doi"))
    concerns = [each for each in _concerns(work) if each.item != doi]
    is_update = any(each.kind in ("correction", "retraction") for each in concerns)
    return Record(
        title=title,
        title_markup=full_title(styled(titles, *main), styled(titles, "subtitle")),
        authors=list(map(_name, people)),
        venue=text(host, *_VENUES),
        venue_abbreviation=text(host, "*/abbrev_title"),
        issn=text(host, ".//issn[@media_type='print']", ".//issn") or text(work, "series_metadata/issn"),
        publisher=text(host, "*/publisher/publisher_name")
        or text(work, "publisher/publisher_name", "institution/institution_name"),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=text(host, "*/journal_volume/volume", "*/volume"),
        issue=text(host, "journal_issue/issue", "journal_issue/special_numbering"),
        pages=_pages(work),
        doi=doi,
        type="correction" if is_update else kind,
        language=title_language(titles.get("language") or work.get("language"), title),
        addresses=[address for person in people for address in _addresses(person)],
        references=_references(work, lists),
        concerns=concerns,
    )


def _host(element: Element, ancestors: list[Element]) -> Element:
    """The descriptions of what a work appeared in. Of several issues, the last before the work counts."""
    host = Element("host")
    if element.tag in _PARTS:
        enclosing = next((each for each in reversed(ancestors) if each.tag != "content_item"), host)
        described = (each for each in enclosing if each.tag.endswith(("_metadata", "_issue")))
        host.extend(list({each.tag: each for each in described}.values()))
    return host


def _dates(work: Element, host: Element) -> list[str]:
    """The dates in print, then the issue's online, and last the work's own online."""
    own = [date for path in _DATES for date in work.iterfind(path)]
    enclosing = host.findall("*/publication_date")
    printed = [date for date in own + enclosing if date.get("media_type", "print") == "print"]
    return list(map(_date_text, printed + enclosing + own))


def _date_text(date: Element) -> str:
    year, month, day = (text(date, part) or "" for part in ("year", "month", "day"))
    if month in _SEASONS_AND_QUARTERS:
        return f"{year} {_SEASONS_AND_QUARTERS[month]}"
    return f"{year}-{month}-{day}" if month else year


def _contributors(work: Element) -> list[Element]:
    """The authors, or else the editors, with the one who is marked as first at their head."""
    listed = [
        each
        for each in [*work.iterfind("contributors/*"), *work]
        if each.tag in ("person_name", "organization")
    ]
    for roles in (("author", None), ("editor", "chair"), ("reviewer",)):
        if chosen := [each for each in listed if each.get("contributor_role") in roles]:
            return sorted(chosen, key=lambda each: each.get("sequence") != "first")
    return []


def _name(person: Element) -> Name:
    if person.tag == "organization":
        return Name(content(person))
    return Name(
        text(person, "surname") or "",
        text(person, "given_name"),
        text(person, "suffix"),
        text(person, "ORCID"),
    )


def _addresses(person: Element) -> list[str]:
    parts = ("institution_department", "institution_name", "institution_place")
    return texts(person, "affiliation") + [
        ", ".join(found for part in parts for found in texts(institution, part))
        for institution in person.iterfind("affiliations/institution")
    ]


def _pages(work: Element) -> str | None:
    if pages := join_pages(text(work, "pages/first_page"), text(work, "pages/last_page")):
        return ", ".join([pages, *texts(work, "pages/other_pages")])
    numbers = work.iterfind("publisher_item/item_number")
    return next(
        (content(each) for each in numbers if "article" in each.get("item_number_type", "").lower()), None
    )


def _concerns(work: Element) -> list[Concern]:
    links = [(each.get("type"), each) for each in work.iterfind("crossmark/updates/update")]
    links += [(each.get("relationship-type"), each) for each in work.iterfind(".//related_item/*")]
    return list(filter(None, (concern(kind, content(target)) for kind, target in links)))


def _references(work: Element, lists: NameLists) -> list[str]:
    """The references as the reader of Crossref's JSON writes them, so that both forms of a work agree."""
    cited = list(map(_citation, work.iterfind("citation_list/citation")))
    return csl.from_json(Value({"reference": cited}), lists).references if cited else []


def _citation(citation: Element) -> dict[str, str]:
    parts = {key: found for key, tag in _CITATION_PARTS.items() if (found := text(citation, tag))}
    if "unstructured" in parts and " " not in parts.get("author", ""):
        parts.pop("author", None)  # a bare surname, so the text says more
    if "first-page" not in parts and (number := text(citation, "elocation_id")):
        parts["first-page"] = number
    return parts
