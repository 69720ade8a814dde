"""MODS, the Library of Congress's schema, which repositories, Zotero and bibutils write."""

import re
from dataclasses import replace
from xml.etree.ElementTree import Element

from permuterm.model.identifiers import identifier
from permuterm.model.record import Name, Record, ReviewedWork
from permuterm.model.structured_references import structured_reference
from permuterm.names.author_headings import short_form
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.names.page_ranges import first_page, join_pages
from permuterm.readers.fields.dates import Date, first_date
from permuterm.readers.fields.tidy import full_title
from permuterm.readers.fields.types_and_languages import item_type, title_language
from permuterm.readers.numbering import Numbering, parse_numbering
from permuterm.readers.relators import authors_among
from permuterm.readers.xml.element_text import content, text, texts
from permuterm.readers.xml.languages import language_of, with_article

_SCHEMES = {"pmid": "pmid", "pubmed": "pmid", "pmc": "pmc", "pmcid": "pmc", "arxiv": "arxiv", "isi": "wos"}
_SCHEMES |= {"wos": "wos", "scopus": "eid", "oclc": "oclc"}
_GENRES = {"conference publication": "conference paper", "theses": "thesis"}
_OTHER_CALENDARS = re.compile("hijri|islamic|julian|hebrew|persian", re.IGNORECASE)


def from_xml(mods: Element, lists: NameLists) -> Record:
    host = next(iter(_related(mods, "host")), Element("relatedItem"))
    heading, people = _title_info(mods), _authors(mods)
    title, place = _title(heading), _place(mods, host)
    date = _date(mods, host, place)
    series = [_title(_title_info(each)) for each in _related(mods, "series")]
    subjects = [
        (each, text(each, "topic", "geographic", "name/namePart")) for each in mods.iterfind("subject")
    ]
    return Record(
        title=title,
        authors=[_name(each, lists) for each in people],
        venue=_title(_title_info(host)) or next(iter(series), None),
        venue_abbreviation=text(host, "titleInfo[@type='abbreviated']/title"),
        issn=_identifier(host, "issn", "eissn") or _identifier(mods, "issn"),
        publisher=text(mods, "originInfo/publisher", "originInfo/agent/namePart")
        or text(host, "originInfo/publisher"),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=place.volume,
        issue=place.issue,
        pages=place.pages,
        doi=_doi(mods),
        type=_type(mods, host, place),
        language=title_language(_language(mods, heading), title),
        keywords=[term for each, _ in subjects if not each.get("authority") for term in texts(each, "topic")],
        descriptors=[
            term for each, term in subjects if term and (each.get("authority") or not text(each, "topic"))
        ],
        addresses=[address for each in people for address in texts(each, "affiliation")],
        identifiers=[
            found
            for kind, scheme in _SCHEMES.items()
            if (found := identifier(scheme, _identifier(mods, kind)))
        ],
        references=[_reference(each, lists) for each in _related(mods, "references")],
        reviewed=[
            ReviewedWork(_title(_title_info(work)), [_name(each, lists) for each in _authors(work)])
            for work in _related(mods, "reviewOf")
        ],
    )


def _related(item: Element, kind: str) -> list[Element]:
    return item.findall(f"relatedItem[@type='{kind}']")


def _title_info(item: Element) -> Element:
    """The title proper, rather than a translated, abbreviated or uniform one."""
    given = [each for each in item.iterfind("titleInfo") if text(each, "title")]
    return min(
        given,
        key=lambda each: (each.get("usage") != "primary", "type" in each.attrib),
        default=Element("titleInfo"),
    )


def _title(info: Element) -> str:
    title = with_article(text(info, "nonSort"), text(info, "title") or "").rstrip(" /:")
    parts = [content(each) for each in info if each.tag in ("partNumber", "partName")]
    whole = full_title(title, text(info, "subTitle"))
    return ". ".join([whole.removesuffix("."), ", ".join(parts)]) if any(parts) else whole


def _language(mods: Element, heading: Element) -> str | None:
    marked = language_of(heading) or language_of(heading.find("title"))
    return marked or text(mods, "language/languageTerm[@type='code']", "language/languageTerm", "language")


def _authors(item: Element) -> list[Element]:
    """The names of authors. Forms of one name in several scripts share a group, and count once."""
    names: dict[object, Element] = {}
    for name in item.iterfind("name"):
        if name.get("type") != "conference":
            names.setdefault(name.get("altRepGroup") or name, name)
    return authors_among((name, _roles(name)) for name in names.values())


def _roles(name: Element) -> list[str]:
    return texts(name, "role/roleTerm[@type='code']") or texts(name, "role/*")


def _name(name: Element, lists: NameLists) -> Name:
    whole = [content(part) for part in name.iterfind("namePart") if "type" not in part.attrib]
    if name.get("type") == "corporate":
        return Name(". ".join(part.removesuffix(".") for part in whole) or text(name, "displayForm") or "")
    family, given = (" ".join(texts(name, f"namePart[@type='{kind}']")) for kind in ("family", "given"))
    if family or (given and not whole):
        found = Name(family, given)
    elif given:
        found = Name(whole[0], given)
    else:
        found = parse_name(", ".join(whole) or text(name, "displayForm") or "", lists)
    suffix = re.search(r"\b(?:[JS]r\b\.?|III?\b)", text(name, "namePart[@type='termsOfAddress']") or "")
    links = [*texts(name, "nameIdentifier[@type='orcid']"), *texts(name, "nameIdentifier[@type='ORCID']")]
    links += [link for link in [*texts(name, "nameIdentifier"), name.get("valueURI", "")] if "orcid" in link]
    return replace(found, suffix=suffix[0] if suffix else found.suffix, orcid=next(iter(links), None))


def _place(item: Element, host: Element) -> Numbering:
    """The numbers, which may stand in the item's own <part> or in its host's."""
    parts = Element("parts")
    parts.extend(child for each in (host, item) for child in each.iterfind("part/*"))

    def detail(*kinds: str) -> str | None:
        return text(
            parts, *(f"detail[@type='{kind}']/{tag}" for kind in kinds for tag in ("number", "title"))
        )

    written = parse_numbering(", ".join(texts(parts, "text")))
    extents = [each for each in parts.iterfind("extent") if each.get("unit", "page").lower().startswith("p")]
    ranges = (join_pages(text(each, "start"), text(each, "end")) or text(each, "list") for each in extents)
    return Numbering(
        volume=detail("volume") or written.volume,
        issue=text(parts, "detail[@type='issue']/number") or detail("number") or written.issue,
        pages=next(filter(None, ranges), None) or detail("page", "pages", "articleNumber") or written.pages,
        date=text(parts, "date") or written.date,
    )


def _date(item: Element, host: Element, place: Numbering) -> Date:
    def dates(holder: Element, tag: str) -> list[Element]:
        found = holder.iterfind(f"originInfo/{tag}")
        return [each for each in found if not _OTHER_CALENDARS.search(each.get("calendar", ""))]

    own = sorted(dates(item, "dateIssued"), key=lambda each: each.get("keyDate") != "yes")
    # A span of years is the life of the journal, and no date of this issue.
    of_host = [
        each
        for each in dates(host, "dateIssued")
        if "point" not in each.attrib and not re.search(r"\d{4}-(?:\d{4})?\W*$", content(each))
    ]
    stated = first_date(place.date, *map(content, own + of_host))
    return (
        stated
        if stated.year
        else first_date(*map(content, dates(item, "copyrightDate") + dates(item, "dateCreated")))
    )


def _identifier(item: Element, *kinds: str) -> str | None:
    valid = (each for each in item.iterfind("identifier") if each.get("invalid") != "yes")
    return next((content(each) for each in valid if each.get("type", "").lower() in kinds), None)


def _doi(item: Element) -> str | None:
    links = [_identifier(item, "uri") or "", *texts(item, "location/url")]
    return _identifier(item, "doi") or next((link for link in links if "doi.org/" in link), None)


def _type(mods: Element, host: Element, place: Numbering) -> str | None:
    """The item's own genre, or else what its host makes it."""
    own = item_type(*(_GENRES.get(genre.lower(), genre) for genre in texts(mods, "genre")))
    if own and own != "other":
        return own
    if not len(host):
        return "book" if text(mods, "originInfo/issuance") == "monographic" and not own else own
    kinds = " ".join(texts(host, "genre") + texts(host, "originInfo/issuance")).lower()
    if "conference" in kinds:
        return "conference paper"
    if re.search("journal|periodical|continuing|serial", kinds) or place.issue or _identifier(host, "issn"):
        return "article"
    return "chapter" if re.search("book|monographic|collection", kinds) or _identifier(host, "isbn") else own


def _reference(work: Element, lists: NameLists) -> str:
    host = next(iter(_related(work, "host")), Element("relatedItem"))
    title, source, place = _title(_title_info(work)), _title(_title_info(host)), _place(work, host)
    authors = [short_form(_name(each, lists), lists) for each in _authors(work)[:1]]
    if not (authors or source):  # the whole reference stands as a title or a note
        return title or text(work, "note") or structured_reference(doi=_doi(work))
    return structured_reference(
        author=next(iter(authors), None),
        year=_date(work, host, place).year,
        source=source or title,
        volume=place.volume,
        page=first_page(place.pages),
        doi=_doi(work),
        title=title if source else None,
    )
