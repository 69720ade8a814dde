"""Dublin Core, as OJS and repositories serve it through OAI-PMH."""

import re
from collections import Counter
from xml.etree.ElementTree import Element

from permuterm.model.identifiers import labelled_identifier
from permuterm.model.record import Name, Record
from permuterm.names.bodies import has_body_word
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.readers.fields.dates import first_date, parse_date
from permuterm.readers.fields.multi_valued import split_terms
from permuterm.readers.fields.types_and_languages import item_type, title_language
from permuterm.readers.numbering import Numbering, parse_source
from permuterm.readers.xml.element_text import content, text, texts
from permuterm.readers.xml.languages import in_language, language_of, one_in_language, text_in_language
from permuterm.readers.xml.oai_pmh import enclosing_identifiers

TAGS = ("dc", "qualifieddc")

_FROM_OJS = re.compile(r":(?:article|paper)/\d+$|/(?:article|paper)/view/")
_ISSN = re.compile(r"(?:.{0,40}issn\W{1,3})?(\d{4}-\d{3}[\dx])", re.IGNORECASE)
_DOI = re.compile(
    r"(?:doi:? ?|info:\S*doi/|urn:doi:|https?://(?:dx\.)?doi\.org/)?10\.\d{4,9}/", re.IGNORECASE
)
_NO_JOURNAL = re.compile(r"[a-z]+:\S|10\.\d{4,9}/|[\d\W]*$|(?i:e?-?is[sb]n\b)")  # a link, a DOI or a number
_LIFE_DATES = re.compile(r",? \(?\d{4}\??-(?:\d{4}|\.*)\)?\.?$")
_OWN_IDENTIFIER = "info:eu-repo/semantics/altIdentifier/"
_REFERENCE = "/*ref*/"  # some OJS sites list an article's references among its relations
# The names of the OpenAIRE vocabulary that item_type does not know, or takes in another sense.
_TYPES = {
    "conferenceObject": "conference paper",
    "doctoralThesis": "thesis",
    "masterThesis": "thesis",
    "bachelorThesis": "thesis",
    "info:eu-repo/semantics/review": "book review",
}


def from_xml(dc: Element, ancestors: list[Element], lists: NameLists) -> Record:
    stated = texts(dc, "language")
    heading = one_in_language(dc.iterfind("title"), *stated)
    title = "" if heading is None else content(heading)
    language = language_of(heading) or next(iter(stated), None)
    relations = texts(dc, "relation")
    # The DOIs among the sources are the issue's, and those among the relations are of its files.
    own = texts(dc, "identifier") + [each for each in relations if each.startswith(_OWN_IDENTIFIER)]
    from_ojs = any(map(_FROM_OJS.search, own + enclosing_identifiers(ancestors)))
    creators = [_creator(each, from_ojs, lists) for each in _creators(dc, language)]
    place = _place(dc, language)
    date = first_date(place.date, *_dates(dc))
    return Record(
        title=title,
        authors=[name for names, _ in creators for name in names],
        venue=place.journal,
        issn=next(
            (found[1] for each in texts(dc, "source") + own + relations if (found := _ISSN.fullmatch(each))),
            None,
        ),
        publisher=text_in_language(dc.iterfind("publisher"), language),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=place.volume,
        issue=place.issue,
        pages=place.pages,
        doi=next(filter(_DOI.match, own), None),
        type=_type(texts(dc, "type")),
        language=title_language(language, title),
        keywords=[
            term
            for subject in map(content, in_language(dc.iterfind("subject"), language))
            if not subject.startswith(("info:", "http"))
            for term in split_terms(subject, commas=False)
        ],
        addresses=[address for _, address in creators],
        identifiers=list(
            filter(None, (labelled_identifier(each) for each in own if not each.startswith("oai:")))
        ),
        references=[each.removeprefix(_REFERENCE) for each in relations if each.startswith(_REFERENCE)],
    )


def _creators(dc: Element, language: str | None) -> list[str]:
    """The creators, once each. OJS repeats them in every language in which any of them has a name."""
    creators = dc.findall("creator")
    sizes = Counter(filter(None, map(language_of, creators)))
    fullest = [
        each for each in creators if sizes[language_of(each) or ""] in (0, max(sizes.values(), default=0))
    ]
    return list(map(content, in_language(fullest, language)))


def _creator(written: str, from_ojs: bool, lists: NameLists) -> tuple[list[Name], str]:
    """The names and address in one creator. After a semicolon OJS 2 has the address, and others a name."""
    first, _, rest = written.partition(";")
    is_address = from_ojs or has_body_word(rest, lists)
    names = [first] if is_address else written.split(";")
    return [
        parse_name(_LIFE_DATES.sub("", name.strip()), lists) for name in names
    ], rest if is_address else ""


def _place(dc: Element, language: str | None) -> Numbering:
    """The journal and numbers in the title's language, with what only another language's wording yields."""
    sources = [
        each
        for tag in ("source", "bibliographicCitation")
        for each in dc.iterfind(tag)
        if not _NO_JOURNAL.match(content(each))
    ]
    places = [parse_source(content(each)) for each in in_language(sources, language) + sources]
    places.sort(key=lambda place: not (place.volume or place.issue))
    return Numbering(*(next(filter(None, values), None) for values in zip(*places, strict=True)))


def _dates(dc: Element) -> list[str | None]:
    """The date of issue first. Repositories also list when they took the item in, with the time of day."""
    dates = [each for each in texts(dc, "date") if not each.startswith("info:")]
    plain = [each for each in dates if ":" not in each] or dates
    return [text(dc, "issued"), *sorted(plain, key=lambda each: parse_date(each).year or 0)]


def _type(names: list[str]) -> str | None:
    """The most telling type. Words such as "Text" and "publishedVersion" tell nothing."""
    kind = item_type(*(_TYPES.get(name) or _TYPES.get(name.rpartition("/")[2], name) for name in names))
    return None if kind == "other" else kind
