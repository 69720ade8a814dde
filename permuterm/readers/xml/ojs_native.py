"""The native XML of Open Journal Systems, 2.4 to 3.5: exports of issues and of articles.

Since 3.2 an article holds a <publication> for each of its versions. Before that it held their fields itself.
"""

import re
from xml.etree.ElementTree import Element

from permuterm.model.record import Name, Record
from permuterm.names.name_lists import NameLists
from permuterm.readers.fields.dates import Date, first_date
from permuterm.readers.fields.multi_valued import count, split_terms
from permuterm.readers.fields.tidy import full_title
from permuterm.readers.fields.types_and_languages import item_type, title_language
from permuterm.readers.numbering import is_date, parse_issue_label
from permuterm.readers.xml.element_text import content, text
from permuterm.readers.xml.languages import (
    in_language,
    language_of,
    one_in_language,
    text_in_language,
    with_article,
)

SIGNS = ".[@stage] .[@locale] publication title[@locale] authors/author author/lastname date_published galley"
"""The paths that tell an article of OJS from other elements of that name."""

_PUBLISHED, _DECLINED = "3", "4"
_STATUSES = {_DECLINED: "declined", "5": "scheduled"}
_TRANSLATORS = re.compile("transl|tradu|übersetz", re.IGNORECASE)
# "Reviews" and "Letters" mean different things in different journals, so they tell nothing.
_TYPES_BY_SECTION = {
    "editorial": r"editorial(?:s|es)?|editoriais|[ée]ditorial|editoriale",
    "book review": r"book reviews?|reseñas?|resenhas?|rezensionen|recensioni|recensions|comptes? rendus?",
    "letter": r"letters? to the editors?|cartas? a[lo] editor",
    "correction": r"errat(?:um|a)|corrigend(?:um|a)|corrections?|retractions?",
    "biography": r"obituar(?:y|ies)|in memoriam",
}


def from_article(article: Element, ancestors: list[Element], lists: NameLists) -> Record | str:
    """The article's current version, or its status if it is not published."""
    version = _current_version(article)
    issue = next((each for each in reversed(ancestors) if each.tag == "issue"), Element("issue"))
    if status := _unpublished(article, version, issue):
        return status
    primary = version.get("locale") or article.get("locale") or article.get("language")
    heading = one_in_language(version.iterfind("title"), primary)
    locale = language_of(heading) or primary
    title = _title(version, heading)
    numbers = next(
        (found for each in (version, issue) if (found := each.find("issue_identification")) is not None),
        issue,
    )
    issue_title = text_in_language(numbers.iterfind("title"), locale) or ""
    named = parse_issue_label(issue_title)
    volume, number = _number(numbers, "volume"), _number(numbers, "number")
    if not (volume or number):
        volume, number = named.volume, named.issue
    date = _date(_number(numbers, "year") or named.date, issue_title, issue, version)
    authors, section = _authors(version), _section(version, ancestors, issue, locale)
    return Record(
        title=title,
        authors=[_name(author, locale) for author in authors],
        venue=text_in_language(
            version.iterfind("contextName"), text(version, "contextPrimaryLocale"), locale
        ),
        issn=text(version, "printIssn", "onlineIssn"),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=volume,
        issue=number,
        pages=text(version, "pages", "articleNumber"),
        doi=text(version, "id[@type='doi']") or text(article, "id[@type='doi']"),
        type=_type(text_in_language(version.iterfind("type"), locale), section),
        language=title_language(locale, title),
        keywords=_terms(version, "keywords", locale) or _terms(version, "indexing/subject", locale),
        descriptors=_terms(version, "subjects", locale),
        addresses=[address for author in authors for address in _addresses(author, locale)],
        references=_references(version),
        section=section,
    )


def _current_version(article: Element) -> Element:
    """The version that the site shows: the one marked as current, or else the last that is published."""
    versions = sorted(article.iterfind("publication"), key=lambda each: count(each.get("version")) or 0)
    published = [each for each in versions if each.get("status", _PUBLISHED) == _PUBLISHED] or versions
    current = article.get("current_publication_id", "")
    marked = [each for each in published if current in (each.get("id"), text(each, "id[@type='internal']"))]
    return (marked or published or [article])[-1]


def _unpublished(article: Element, version: Element, issue: Element) -> str | None:
    if article.get("status") == _DECLINED:
        return "declined"
    if status := version.get("status") or article.get("status"):
        return None if status == _PUBLISHED else _STATUSES.get(status, "unpublished")
    if issue.get("published") in ("0", "false"):
        return "scheduled"
    # OJS 3.0 and 3.1 give no status. A manuscript has a stage, but neither a date nor an issue.
    placed = len(issue) or version.get("date_published") or version.find("issue_identification") is not None
    return "unpublished" if article.get("stage") and not placed else None


def _title(version: Element, heading: Element | None) -> str:
    """The title with the prefix and subtitle of its own language, and of no other."""
    if heading is None:
        return ""
    own = (None, language_of(heading))
    prefix, subtitle = (
        next((content(each) for each in version.iterfind(tag) if language_of(each) in own), "")
        for tag in ("prefix", "subtitle")
    )
    return full_title(with_article(prefix, content(heading)), subtitle)


def _number(numbers: Element, tag: str) -> str | None:
    """A volume, number or year. OJS stores 0 for one that the journal does not use."""
    found = text(numbers, tag)
    return None if found == "0" else found


def _date(year: str | None, issue_title: str, issue: Element, version: Element) -> Date:
    """The issue's date. Back issues carry the day of their upload, which counts only in their own year."""
    return first_date(
        year,
        issue_title if is_date(issue_title) else None,
        text(issue, "date_published"),
        version.get("date_published") or text(version, "date_published"),
    )


def _authors(version: Element) -> list[Element]:
    listed = version.findall("authors/author") or version.findall("author")
    listed.sort(key=lambda author: count(author.get("seq")) or 0)
    # Editors write editorials under their own group's name, so only translators are set aside.
    return [each for each in listed if not _TRANSLATORS.match(each.get("user_group_ref", ""))] or listed


def _name(author: Element, locale: str | None) -> Name:
    """The name. Only a given name is required, so one name alone, or a body's, stands there."""
    forename = one_in_language(author.iterfind("givenname"), locale)
    family = text_in_language(author.iterfind("familyname"), language_of(forename), locale)
    parts = (
        [text(author, "firstname"), text(author, "middlename")] if forename is None else [content(forename)]
    )
    given = " ".join(filter(None, parts))
    return Name(
        family or text(author, "lastname") or "", given, text(author, "suffix"), text(author, "orcid")
    )


def _addresses(author: Element, locale: str | None) -> list[str]:
    """The affiliations. Since 3.5 there may be several, each with a name in every language."""
    if named := [each for each in author if each.tag.endswith("ffiliation") and len(each)]:
        return [text_in_language(each.iterfind("name"), locale) or "" for each in named]
    return list(map(content, in_language(author.iterfind("affiliation"), locale)))


def _terms(version: Element, path: str, locale: str | None) -> list[str]:
    entries = [
        entry for group in in_language(version.iterfind(path), locale) for entry in [*group] or [group]
    ]
    return [term for each in entries for term in split_terms(text(each, "name", "."), commas=False)]


def _section(version: Element, ancestors: list[Element], issue: Element, locale: str | None) -> str | None:
    """The section's title. An export of articles has only its abbreviation, which is of no use in print."""
    sections = [each for each in ancestors if each.tag == "section"]
    if wanted := version.get("section_ref"):
        sections += [
            each
            for each in issue.iterfind("sections/section")
            if wanted in (each.get("ref"), *map(content, each.iterfind("abbrev")))
        ]
    return text_in_language(sections[0].iterfind("title"), locale) if sections else None


def _type(stated: str | None, section: str | None) -> str:
    if (kind := item_type(stated)) and kind != "other":
        return kind
    name = (section or "").lower()
    return next((kind for kind, names in _TYPES_BY_SECTION.items() if re.fullmatch(names, name)), "article")


def _references(version: Element) -> list[str]:
    """One to an element, or else one to a line."""
    if cited := version.findall("citations/citation"):
        return list(map(content, cited))
    return (version.findtext("citations") or "").split("\n")
