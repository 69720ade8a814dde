"""JATS and its NLM forerunners: the front matter and reference list of an article."""

from dataclasses import replace
from xml.etree.ElementTree import Element

from permuterm.model.identifiers import identifier, normal_doi
from permuterm.model.record import Concern, Name, Record, ReviewedWork
from permuterm.model.structured_references import structured_reference
from permuterm.names.author_headings import short_form
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.names.orcids import normal_orcid
from permuterm.names.page_ranges import join_pages
from permuterm.readers.fields.dates import Date, first_date, parse_month
from permuterm.readers.fields.related_items import concern
from permuterm.readers.fields.tidy import full_title
from permuterm.readers.fields.types_and_languages import item_type, title_language
from permuterm.readers.xml.element_text import content, styled, text, texts

_META = "front/article-meta"
_CITATIONS = ("element-citation", "nlm-citation", "mixed-citation", "citation")
_DATES = ("ppub", "print", "collection", "epub-ppub", "epub", "electronic", "pub")  # the issue's date first
_PRODUCT_DETAILS = ("edition", "publisher-loc", "publisher-name", "year", "size", "isbn", "price")
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"


def from_article(article: Element, lists: NameLists) -> Record:
    def meta(*paths: str) -> str | None:
        return text(article, *(f"{_META}/{path}" for path in paths))

    title = full_title(meta("title-group/article-title"), meta("title-group/subtitle"))
    authors = [
        each
        for each in article.iterfind(f"{_META}/contrib-group/contrib")
        if each.get("contrib-type", "author") == "author"
    ]
    date = _date(article)
    pmc = meta("article-id[@pub-id-type='pmc']", "article-id[@pub-id-type='pmcid']")
    identifiers = [identifier("pmid", meta("article-id[@pub-id-type='pmid']")), identifier("pmc", pmc)]
    abbreviations = ("journal-id[@journal-id-type='nlm-ta']", "abbrev-journal-title")
    return Record(
        title=title,
        title_markup=full_title(
            *(styled(article, f"{_META}/title-group/{tag}") for tag in ("article-title", "subtitle"))
        ),
        authors=[replace(_name(author, lists), orcid=_orcid(author)) for author in authors],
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
        type=item_type(article.get("article-type")),
        language=title_language(article.get(_LANGUAGE), title),
        keywords=texts(article, f"{_META}/kwd-group/kwd"),
        addresses=_addresses(article, authors),
        identifiers=list(filter(None, identifiers)),
        references=[cited for entry in _reference_list(article) for cited in _references(entry, lists)],
        section=meta("article-categories/subj-group[@subj-group-type='heading']/subject"),
        reviewed=[_reviewed(product, lists) for product in article.iterfind(f"{_META}/product")],
        concerns=list(filter(None, map(_concern, article.iterfind(f"{_META}/related-article")))),
    )


def _name(holder: Element, lists: NameLists) -> Name:
    name = next((each for each in holder.iter() if each.tag in ("name", "string-name", "collab")), None)
    if name is None:
        return Name("")
    if name.tag == "collab":  # its members may be listed inside it
        return Name((name.text or "").strip() or content(name))
    family = text(name, "surname")
    return (
        Name(family, text(name, "given-names"), text(name, "suffix"))
        if family
        else parse_name(content(name), lists)
    )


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
    names = [each for each in product.iter() if each.tag in ("name", "string-name", "collab")]
    title = text(product, "source", "article-title", "italic")
    if not title:  # it is not marked up
        return ReviewedWork(content(product))
    details = (text(product, f".//{tag}") for tag in _PRODUCT_DETAILS)
    return ReviewedWork(title, [_name(each, lists) for each in names], ", ".join(filter(None, details)))


def _concern(related: Element) -> Concern | None:
    link = next((value for name, value in related.attrib.items() if name.endswith("href")), "")
    link = f"pmid:{link}" if related.get("ext-link-type") in ("pubmed", "pmid") else link
    place = ":".join(filter(None, [related.get("vol"), related.get("page")]))
    doi = text(related, "pub-id[@pub-id-type='doi']")
    return concern(related.get("related-article-type"), _spaced(related) or place, link, doi)


def _date(article: Element) -> Date:
    def rank(date: Element) -> int:
        kinds = [date.get(name) for name in ("pub-type", "date-type", "publication-format")]
        return min((_DATES.index(kind) for kind in kinds if kind in _DATES), default=len(_DATES))

    dates = sorted(article.iterfind(f"{_META}/pub-date"), key=rank)
    parts = (
        (text(date, "year"), parse_month(text(date, "month", "season")), text(date, "day")) for date in dates
    )
    return first_date(*(f"{year}-{month}-{day or ''}" if month else year for year, month, day in parts))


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


def _reference_list(article: Element) -> list[Element]:
    return article.findall("back//ref") or article.findall("body//ref")


def _references(entry: Element, lists: NameLists) -> list[str]:
    """The references. One entry may hold several works, or one work in alternative forms."""
    citations = next((found for tag in _CITATIONS if (found := entry.findall(f".//{tag}"))), [entry])
    return [_reference(citation, lists) for citation in citations]


def _reference(citation: Element, lists: NameLists) -> str:
    links = [
        value for link in citation.iter("ext-link") for value in link.attrib.values() if "doi.org/" in value
    ]
    doi = normal_doi(
        text(citation, "pub-id[@pub-id-type='doi']", "ext-link[@ext-link-type='doi']") or " ".join(links)
    )
    source, title = text(citation, "source", "conf-name"), text(citation, "article-title", "chapter-title")
    author = _name(citation, lists)
    if not (source or title) or (
        not author.family and len((citation.text or "").strip()) > 3
    ):  # hardly marked up
        written = _spaced(citation)
        return f"{written} doi:{doi}" if doi and doi not in written.lower() else written
    return structured_reference(
        author=short_form(author, lists),
        year=(text(citation, "year") or "")[:4],
        source=source,
        volume=text(citation, "volume"),
        page=text(citation, "fpage", "elocation-id"),
        doi=doi,
        pmid=text(citation, "pub-id[@pub-id-type='pmid']"),
        title=title,
    )


def _spaced(citation: Element) -> str:
    for part in citation.iter():
        if not part.tail and (part.tag in ("surname", "name") or citation.tag == "element-citation"):
            part.tail = " "
        elif part.tag == "pub-id":
            part.text = f" {part.get('pub-id-type', '').upper()}: {part.text or ''}"
    return content(citation)
