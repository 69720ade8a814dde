"""JATS and its NLM forerunners: the front matter and reference list of an article."""

import re
from dataclasses import replace
from xml.etree.ElementTree import Element

from permuterm.model.identifiers import identifier
from permuterm.model.record import Concern, Record, ReviewedWork
from permuterm.names.name_lists import NameLists
from permuterm.names.orcids import normal_orcid
from permuterm.names.page_ranges import join_pages
from permuterm.readers.fields.dates import Date, first_date, known_date, parse_month
from permuterm.readers.fields.related_items import concern
from permuterm.readers.fields.tidy import full_title
from permuterm.readers.fields.types_and_languages import item_type, title_language
from permuterm.readers.xml.element_text import content, styled, text, texts
from permuterm.readers.xml.jats_names import NAME_TAGS, authors_of, name_in
from permuterm.readers.xml.jats_references import references_of, spaced
from permuterm.readers.xml.languages import language_of

_META = "front/article-meta"
_DATES = ("ppub", "print", "collection", "epub-ppub", "epub", "electronic", "pub")  # the issue's date first
_PRODUCT_DETAILS = ("edition", "publisher-loc", "publisher-name", "year", "size", "isbn", "price")
_EVENT = re.compile("retract|correct|updat|rev-|revis|receiv|accept|submit|releas|preprint|withdraw|archiv")
_TYPES = {"partial-retraction": "correction", "introduction": "editorial", "in-brief": "news"}
_KIND_OF_ARTICLE = re.compile(
    r"(?:article|paper|communication|protocol|reprint|translation)s?$", re.IGNORECASE
)


def from_article(article: Element, lists: NameLists) -> Record:
    def meta(*paths: str) -> str | None:
        return text(article, *(f"{_META}/{path}" for path in paths))

    reviewed = [_reviewed(product, lists) for product in article.iterfind(f"{_META}/product")]
    title, markup, language = _title(article)
    authors = authors_of(article.findall(f"{_META}/contrib-group"))
    date = _date(article)
    pmc = meta("article-id[@pub-id-type='pmc']", "article-id[@pub-id-type='pmcid']")
    identifiers = [identifier("pmid", meta("article-id[@pub-id-type='pmid']")), identifier("pmc", pmc)]
    abbreviations = ("journal-id[@journal-id-type='nlm-ta']", "abbrev-journal-title")
    return Record(
        title=title,
        title_markup=markup,
        authors=[replace(name_in(author, lists), orcid=_orcid(author)) for author in authors],
        venue=text(article, "front/journal-meta//journal-title"),
        venue_abbreviation=text(article, *(f"front/journal-meta//{path}" for path in abbreviations)),
        issn=text(article, "front/journal-meta/issn"),
        publisher=text(article, "front/journal-meta//publisher-name"),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=meta("volume"),
        issue=meta("issue"),
        pages=join_pages(meta("fpage"), meta("lpage")) or meta("elocation-id"),
        doi=meta("article-id[@pub-id-type='doi']"),
        type=_type(article.get("article-type")),
        language=title_language(language or language_of(article), title),
        keywords=texts(article, f"{_META}/kwd-group//kwd"),
        addresses=_addresses(article, authors),
        identifiers=list(filter(None, identifiers)),
        references=references_of(article, lists),
        section=meta("article-categories/subj-group[@subj-group-type='heading']/subject"),
        reviewed=reviewed,
        concerns=list(filter(None, map(_concern, article.iterfind(f"{_META}/related-article")))),
    )


def _title(article: Element) -> tuple[str, str | None, str | None]:
    """The title, its markup and any language of its own. A translation serves if there is no other."""
    for path, main, sub in (
        ("title-group", "article-title", "subtitle"),
        ("title-group/trans-title-group", "trans-title", "trans-subtitle"),
        ("title-group", "trans-title", "trans-subtitle"),
    ):
        for group in article.iterfind(f"{_META}/{path}"):
            if title := full_title(text(group, main), text(group, sub)):
                markup = full_title(styled(group, main), styled(group, sub))
                return title, markup, language_of(group.find(main)) or language_of(group)
    return "", None, None


def _type(stated: str | None) -> str | None:
    kind = _TYPES.get(stated or "") or item_type(stated)
    return "article" if kind == "other" and _KIND_OF_ARTICLE.search(stated or "") else kind


def _orcid(author: Element) -> str | None:
    links = [
        value
        for link in author.iterfind("ext-link")
        for value in link.attrib.values()
        if "orcid.org" in value
    ]
    return normal_orcid(
        " ".join([*texts(author, "contrib-id[@contrib-id-type='orcid']"), *texts(author, "uri"), *links])
    )


def _reviewed(product: Element, lists: NameLists) -> ReviewedWork:
    names = [each for each in product.iter() if each.tag in NAME_TAGS]
    title = text(product, "source", "article-title", "italic")
    if not title:  # it is not marked up
        return ReviewedWork(content(product))
    details = (text(product, f".//{tag}") for tag in _PRODUCT_DETAILS)
    return ReviewedWork(title, [name_in(each, lists) for each in names], ", ".join(filter(None, details)))


def _concern(related: Element) -> Concern | None:
    link = next((value for name, value in related.attrib.items() if name.endswith("href")), "")
    link = f"pmid:{link}" if related.get("ext-link-type") in ("pubmed", "pmid") else link
    place = ":".join(filter(None, [related.get("vol"), related.get("page")]))
    doi = text(related, "pub-id[@pub-id-type='doi']")
    return concern(related.get("related-article-type"), spaced(related) or place, link, doi)


def _date(article: Element) -> Date:
    """The date of publication: the issue's if there is one, and never that of a later event."""

    def kinds(date: Element) -> list[str]:
        return [date.get(name, "") for name in ("pub-type", "date-type", "publication-format")]

    def rank(date: Element) -> int:
        return min((_DATES.index(kind) for kind in kinds(date) if kind in _DATES), default=len(_DATES))

    dates = [
        each for each in article.iterfind(f"{_META}/pub-date") if not _EVENT.search(" ".join(kinds(each)))
    ]
    dates = dates or [
        each
        for path in ("history/date", "pub-history//date", "pub-history//pub-date")
        for each in article.iterfind(f"{_META}/{path}")
        if each.get("date-type") in _DATES
    ]
    return first_date(*(written for date in sorted(dates, key=rank) for written in _date_texts(date)))


def _date_texts(date: Element) -> list[str | None]:
    year, month = text(date, "year"), parse_month(text(date, "month", "season"))
    if year and month:
        return [f"{year}-{month}-{text(date, 'day') or ''}"]
    # Beside a bare year, the attribute is often padded with a first month and day.
    iso = date.get("iso-8601-date")
    return [year, text(date, "string-date"), known_date(iso) if year else iso]


def _addresses(article: Element, authors: list[Element]) -> list[str]:
    """The affiliations that the authors point to, in their order. An editor's is left out."""
    every = article.findall(f"{_META}//aff")
    by_id = {each.get("id"): each for each in every}
    own = []
    for author in authors:
        keys = [key for link in [author, *author.iter("xref")] for key in link.get("rid", "").split()]
        own += [*author.iter("aff"), *(by_id[key] for key in keys if key in by_id)]
    return [_address(each) for each in own or every]


def _address(aff: Element) -> str:
    for part in aff.iter():
        if part.tag == "sup":
            part.text = ""
        elif part.tag in ("institution", "addr-line", "city", "country") and not (part.tail or "").strip():
            part.tail = ", "
    return content(aff).replace(", ,", ",").strip(",;. ")
