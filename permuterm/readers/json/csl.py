"""CSL-JSON, and Crossref's works, which are a dialect of it."""

import re

from permuterm.model.identifiers import identifier, labelled_identifier
from permuterm.model.record import Name, Record, ReviewedWork
from permuterm.names.bodies import has_body_word
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_literal, parse_name
from permuterm.names.name_splitting import split_names
from permuterm.readers.fields.multi_valued import count, noted_identifiers, split_terms
from permuterm.readers.fields.tidy import full_title
from permuterm.readers.fields.title_spacing import respaced
from permuterm.readers.fields.types_and_languages import item_type, refined_type, title_language
from permuterm.readers.json import crossref
from permuterm.readers.json.csl_dates import date_of
from permuterm.readers.json.json_values import Value

_STAND_INS = ("editor", "editor-translator", "compiler", "director", "composer")


def from_json(item: Value, lists: NameLists) -> Record:
    title = full_title(item.text("title", "original-title", "title-short"), item.text("subtitle"))
    title, people, date = respaced(title), _people(item), date_of(item)
    number = item.text("number") if item.text("type") == "article-journal" else None
    identifiers = [identifier("pmid", item.text("PMID")), identifier("pmc", item.text("PMCID"))]
    identifiers += [labelled_identifier(item.text("id")), *noted_identifiers(item.text("note"))]
    return Record(
        title=title,
        authors=split_names(people.raw, lists)
        if isinstance(people.raw, str)
        else [_name(each, lists) for each in people],
        venue=_venue(item),
        venue_abbreviation=item.text("container-title-short", "short-container-title", "journalAbbreviation"),
        issn=item.text("ISSN"),
        publisher=item.text("publisher", "authority"),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=item.text("volume"),
        issue=item.text("issue", "journal-issue.issue"),
        pages=item.text("page", "article-number", "page-first") or number,
        doi=item.text("DOI", "doi"),
        type=_type(item),
        language=title_language(item.text("language"), title),
        keywords=split_terms("; ".join(item["keyword"].texts())),
        descriptors=item["subject"].texts(),
        addresses=[text for each in people for place in each["affiliation"] if (text := place.text("name"))],
        identifiers=list(filter(None, identifiers)),
        references=crossref.references(item, lists),
        reference_count=count(item.text("references-count", "reference-count")) or None,
        section=item.text("section"),
        reviewed=_reviewed(item, lists),
        concerns=crossref.concerns(item),
    )


def _people(item: Value) -> Value:
    """The authors, or those who stand in for them. The editor of a Crossref article only saw it through."""
    roles = ("author",) if item.text("type") == "journal-article" else ("author", *_STAND_INS)
    return next((item[role] for role in roles if item[role]), Value(None))


def _venue(item: Value) -> str | None:
    kind, containers = item.text("type"), item["container-title"].texts()
    if containers and item_type(kind) in ("chapter", "conference paper"):
        return containers[-1]  # Crossref names the series before the book
    server = item.text("institution.name") if kind == "posted-content" else None
    return item.text("container-title", "event-title", "event.name", "event") or server


def _type(item: Value) -> str | None:
    kind = item.text("type")
    if kind == "article" and not item["container-title"]:  # CSL's word for a preprint
        return "preprint"
    if kind == "review":  # and for a review of one work
        return "book review"
    return "correction" if crossref.is_notice(item) else refined_type(kind, item.text("subtype"))


def _name(name: Value, lists: NameLists) -> Name:
    if isinstance(name.raw, str):
        return parse_name(name.raw, lists)
    parts = [name.text(part) for part in ("dropping-particle", "non-dropping-particle", "family")]
    family = re.sub(r"(?<=['’-]) ", "", " ".join(filter(None, parts)))
    if not family and (literal := name.text("literal", "name")):
        after_comma = literal.partition(",")[2]  # "Rivers, Lakes Trust"
        is_body = len(after_comma.split()) > 1 and has_body_word(after_comma, lists)
        return Name(literal) if is_body else parse_literal(literal, lists)
    return Name(family, name.text("given"), name.text("suffix"), name.text("ORCID", "orcid"))


def _reviewed(item: Value, lists: NameLists) -> list[ReviewedWork]:
    title, authors = item.text("reviewed-title"), [_name(each, lists) for each in item["reviewed-author"]]
    return [ReviewedWork(title or "", authors)] if title or authors else []
