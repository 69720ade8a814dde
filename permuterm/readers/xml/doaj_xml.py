"""DOAJ's article XML: the files that journals upload, and the oai_doaj records that DOAJ serves."""

from dataclasses import replace
from xml.etree.ElementTree import Element

from permuterm.model.record import Record
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.names.page_ranges import join_pages
from permuterm.readers.fields.dates import known_date, parse_date
from permuterm.readers.fields.multi_valued import split_terms
from permuterm.readers.fields.types_and_languages import refined_type, title_language
from permuterm.readers.xml.element_text import content, text, texts
from permuterm.readers.xml.languages import in_language, language_of, one_in_language


def from_xml(article: Element, lists: NameLists) -> Record:
    heading = one_in_language(article.iterfind("title"), text(article, "language"))
    title = "" if heading is None else content(heading)
    language = language_of(heading) or text(article, "language")
    written = text(article, "publicationDate")
    # DOAJ itself keeps only the year and month, and fills in a first month and day when it serves them.
    date = parse_date(known_date(written) if article.tag == "doajArticle" else written)
    authors = article.findall("authors/author")
    places = {each.get("affiliationId"): content(each) for each in article.iterfind("affiliationsList/*")}
    return Record(
        title=title,
        authors=[
            replace(parse_name(text(author, "name") or "", lists), orcid=text(author, "orcid_id"))
            for author in authors
        ],
        venue=text(article, "journalTitle"),
        issn=text(article, "issn", "eissn"),
        publisher=text(article, "publisher"),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=text(article, "volume"),
        issue=text(article, "issue"),
        pages=join_pages(text(article, "startPage"), text(article, "endPage")),
        doi=text(article, "doi"),
        type=refined_type("article", text(article, "documentType")),
        language=title_language(language, title),
        keywords=[
            term
            for group in in_language(article.iterfind("keywords"), language)
            for keyword in texts(group, "keyword")
            for term in split_terms(keyword, commas=False)
        ],
        addresses=[places.get(key, "") for author in authors for key in texts(author, "affiliationId")],
    )
