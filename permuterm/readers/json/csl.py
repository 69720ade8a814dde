"""CSL-JSON, and Crossref's works, which are a dialect of it."""

import re

from permuterm.model.identifiers import identifier, labelled_identifier, normal_doi
from permuterm.model.record import Concern, Name, Record, ReviewedWork
from permuterm.model.structured_references import structured_reference
from permuterm.names.author_headings import short_form
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_literal, parse_name
from permuterm.names.name_splitting import split_names
from permuterm.readers.fields.dates import Date, first_date
from permuterm.readers.fields.multi_valued import count, noted_identifiers, split_terms
from permuterm.readers.fields.related_items import concern
from permuterm.readers.fields.tidy import full_title
from permuterm.readers.fields.types_and_languages import item_type, title_language
from permuterm.readers.json.json_values import Value

# The date of the issue comes before that of appearing online, which Crossref gives as "issued".
_DATES = (
    "published-print",
    "journal-issue.published-print",
    "issued",
    "published",
    "published-online",
    "posted",
)
_SEASONS = {"1": "spring", "2": "summer", "3": "autumn", "4": "winter"}
_SEASON_MONTHS = ("21", "22", "23", "24")  # as ISO 8601-2 numbers the seasons


def from_json(item: Value, lists: NameLists) -> Record:
    title = full_title(item.text("title", "original-title", "title-short"), item.text("subtitle"))
    people = item["author"] or item["editor"] or item["director"]
    date = _date(item)
    identifiers = [identifier("pmid", item.text("PMID")), identifier("pmc", item.text("PMCID"))]
    identifiers += [labelled_identifier(item.text("id")), *noted_identifiers(item.text("note"))]
    cited = item["reference"]
    return Record(
        title=title,
        authors=split_names(people.raw, lists)
        if isinstance(people.raw, str)
        else [_name(each, lists) for each in people],
        venue=item.text("container-title", "event-title", "event.name"),
        venue_abbreviation=item.text("container-title-short", "short-container-title", "journalAbbreviation"),
        issn=item.text("ISSN"),
        publisher=item.text("publisher", "authority"),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=item.text("volume"),
        issue=item.text("issue"),
        pages=item.text("page", "article-number", "page-first"),
        doi=item.text("DOI", "doi"),
        type=_type(item),
        language=title_language(item.text("language"), title),
        keywords=split_terms("; ".join(item["keyword"].texts())),
        descriptors=item["subject"].texts(),
        addresses=[text for each in people for place in each["affiliation"] if (text := place.text("name"))],
        identifiers=list(filter(None, identifiers)),
        references=[_reference(each, lists) for each in cited],
        reference_count=count(item.text("references-count", "reference-count")) or None,
        section=item.text("section"),
        reviewed=_reviewed(item, lists),
        concerns=_concerns(item),
    )


def _type(item: Value) -> str | None:
    kind = item.text("type")
    if kind == "article" and not item["container-title"]:  # CSL's word for a preprint
        return "preprint"
    if kind == "review":  # and for a review of one work
        return "book review"
    return "correction" if item_type(item.text("update-to.type")) == "correction" else item_type(kind)


def _name(name: Value, lists: NameLists) -> Name:
    if isinstance(name.raw, str):
        return parse_name(name.raw, lists)
    parts = [name.text(part) for part in ("dropping-particle", "non-dropping-particle", "family")]
    family = re.sub(r"(?<=['’-]) ", "", " ".join(filter(None, parts)))
    if not family and (literal := name.text("literal", "name")):
        return parse_literal(literal, lists)
    return Name(family, name.text("given"), name.text("suffix"), name.text("ORCID", "orcid"))


def _reviewed(item: Value, lists: NameLists) -> list[ReviewedWork]:
    title, authors = item.text("reviewed-title"), [_name(each, lists) for each in item["reviewed-author"]]
    return [ReviewedWork(title or "", authors)] if title or authors else []


def _concerns(item: Value) -> list[Concern]:
    """Crossref has them as updates and as relations. An item may be listed as an update of itself."""
    links = [(each.text("type"), each.text("DOI")) for each in item["update-to"]]
    links += [
        (kind, each.text("id"))
        for kind in ("is-reply-to", "is-comment-on", "is-correction-of")
        for each in item[f"relation.{kind}"]
    ]
    found = (concern(kind, name) for kind, name in links)
    return [each for each in found if each and each.item != normal_doi(item.text("DOI"))]


def _date(item: Value) -> Date:
    texts = []
    for key in _DATES:
        parts = item[key]["date-parts"]
        first = next(iter(parts), parts)
        numbers = (first if isinstance(first.raw, list) else parts).texts()
        season = item[key].text("season") or "".join(
            number[1] for number in numbers[1:2] if number in _SEASON_MONTHS
        )
        texts.append(
            f"{numbers[0]} {_SEASONS.get(season, season)}" if numbers and season else "-".join(numbers)
        )
        texts.append(item[key].text("raw", "literal") or item.text(key) or "")
    return first_date(*texts)


def _reference(cited: Value, lists: NameLists) -> str:
    if isinstance(cited.raw, str):
        return cited.raw
    doi, text = normal_doi(cited.text("DOI")), cited.text("unstructured")
    source = cited.text("journal-title", "volume-title", "series-title")
    if text and not (source and cited["author"] and cited["year"]):
        return f"{text} doi:{doi}" if doi and doi not in text.lower() else text
    author = cited.text("author")
    written = structured_reference(
        author=author and short_form(parse_name(author, lists), lists),
        year=cited.text("year"),
        source=source,
        volume=cited.text("volume"),
        page=cited.text("first-page"),
        doi=doi,
        title=cited.text("article-title"),
    )
    return written or cited.text("key") or ""
