"""Converting decoded JSON to records: the table of JSON dialects, and a reader for unknown ones."""

import dataclasses
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from permuterm.model.diagnostics import counted, shortened
from permuterm.model.record import Name, Record, ReviewedWork
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.names.orcids import without_orcid
from permuterm.readers.fields.headers import header_key, match_header
from permuterm.readers.fields.multi_valued import LISTS
from permuterm.readers.fields.related_items import concern, concern_from, reviewed_work_from
from permuterm.readers.fields.tidy import scalar_text
from permuterm.readers.fields.types_and_languages import language_code
from permuterm.readers.files.input_source import Accepted, Outcome, Source
from permuterm.readers.json import (
    ads_json,
    crossref,
    csl,
    datacite,
    dblp,
    doaj,
    lens,
    openalex,
    replies,
    zotero,
)
from permuterm.readers.json.json_values import Value
from permuterm.readers.tables.cells import Row

Item = dict[str, Any]

# Where Crossref, OpenAlex, ADS, Lens, Better BibTeX and others put the records of an answer.
WRAPPERS = frozenset(["items", "results", "message", "response", "docs", "data", "records", "works"])
DEEPEST_WRAPPER = 4


class _Dialect(NamedTuple):
    keys: set[str]
    """Any one of these gives it away."""
    convert: Callable[[Value, NameLists], Record]
    other_than_work: Callable[[Value], str | None] = lambda item: None
    """What an entry is, if it is no item to index."""
    lacks_authors: Callable[[Value], bool] = lambda item: False
    paths: tuple[str, ...] = ()
    """Where its keys are common words, it has a text at one of these too."""

    def fits(self, item: Item) -> bool:
        return not item.keys().isdisjoint(self.keys) and bool(not self.paths or Value(item).text(*self.paths))


_CSL = _Dialect(
    {"container-title", "issued", "citation-key", "reference-count", "references-count", "published-print"},
    csl.from_json,
    crossref.other_than_work,
)
_DIALECTS = [
    _Dialect({"itemType"}, zotero.from_json),
    _Dialect(
        {"authorships", "referenced_works", "primary_location", "biblio"},
        openalex.from_json,
        openalex.other_than_work,
        openalex.lacks_authors,
    ),
    _Dialect({"lens_id"}, lens.from_json),
    _Dialect({"bibcode"}, ads_json.from_json),
    _Dialect({"bibjson"}, doaj.from_json),
    _Dialect({"creators", "types"}, datacite.from_json, paths=("titles.title", "types.resourceTypeGeneral")),
    _Dialect({"@id", "@score"}, dblp.from_json, paths=("info.title",)),
    _CSL,
]
# Those that people may have typed, or a spreadsheet rewritten.
_TYPED_DATES = (*zotero.DATES, "issued", "issued.raw", "issued.literal", "publication_date")


def outcomes(source: Source, value: object, line: int) -> Iterator[Outcome]:
    """The records in `value`, which may be one, an array of them or a page of an API's answer."""
    for item in _unwrapped(source, value, DEEPEST_WRAPPER):
        if not isinstance(item, dict):
            yield source.reject("this JSON value is not a record", line)
        elif refused := replies.refusal(item):
            if not source.accepted:
                raise source.unknown(*refused)
            yield source.reject(refused[0], line, refused[1])
        elif outcome := _outcome(source, item, line):
            yield outcome


def may_wrap(source: Source, item: Item) -> bool:
    """Whether the keys of `item`, or those that have been read of it, allow that it holds records."""
    return not _is_record(source, item) and not replies.refusal(item)


def end_page(source: Source, reply: Item) -> None:
    """Note the length of the list, if `reply`, whose records have just been read, declares one."""
    if (total := replies.declared_total(reply)) is not None:
        source.end_page(total)


def _is_record(source: Source, item: Item) -> bool:
    known = any(dialect.fits(item) for dialect in _DIALECTS)
    return known or "title" in match_header(tuple(item), source.choices.given)


def _outcome(source: Source, item: Item, line: int) -> Outcome | None:
    value, dialect = Value(item), _dialect(item)
    source.page.add(value.text("DOI", "id", "@id", "doi", "bibcode", "lens_id", "title") or "")
    if item.get("itemType") in zotero.NOT_WORKS:
        return None
    if dialect and (kind := dialect.other_than_work(value)):
        source.leave_out("record", "of something other than a work", kind)
        return None
    outcome = source.accept(_record(source, item, dialect, line), line, scalar_text(item.get("id"))[:80])
    if isinstance(outcome, Accepted) and dialect and dialect.lacks_authors(value):
        listed = counted(len(outcome.record.authors), "author")
        message = (
            f"the authors of {shortened(outcome.record.title, 60)!r} may be truncated: it lists {listed}"
        )
        source.warn(message, line, "the work, fetched by itself, has them all", "truncated lists of authors")
        return outcome._replace(cut=("authors",))
    return outcome


def _unwrapped(source: Source, value: object, depth: int) -> Iterator[object]:
    if depth and isinstance(value, list):
        for part in value:
            yield from _unwrapped(source, part, depth - 1)
    elif depth and isinstance(value, dict) and may_wrap(source, value):
        is_page = replies.declared_total(value) is not None
        inner = [
            part
            for key, part in value.items()
            if (is_page and key in WRAPPERS and isinstance(part, list)) or _holds_records(source, part, depth)
        ]
        for part in inner:
            yield from _unwrapped(source, part, depth - 1)
        end_page(source, value)
        if not inner and not is_page:
            yield value
    elif value != []:
        yield value


def _holds_records(source: Source, value: object, depth: int) -> bool:
    if isinstance(value, dict) and (_is_record(source, value) or replies.declared_total(value) is not None):
        return True
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
    return depth > 0 and any(_holds_records(source, part, depth - 1) for part in parts)


def _record(source: Source, item: Item, dialect: _Dialect | None, line: int) -> Record:
    if "title" in source.choices.given or not dialect:
        return _by_aliases(source, item, line)
    record = dialect.convert(Value(item), source.name_lists)
    for _ in range(record.references.count("")):
        source.leave_out("reference", "that the source lists without any details")
    if not record.month:
        source.warn_if_ambiguous(map(Value(item).text, _TYPED_DATES), line)
    return record


def _dialect(item: Item) -> _Dialect | None:
    for dialect in _DIALECTS:
        if dialect.fits(item) and not (dialect is _CSL and "authors" in item):
            return dialect
    is_csl = isinstance(item.get("author"), list) and "type" in item and "year" not in item
    return _CSL if is_csl else None


def _by_aliases(source: Source, item: Item, line: int) -> Record:
    """An object is read as a row would be whose headers were its keys, but arrays need no splitting."""
    values = [Value(value) for value in item.values()]
    columns = match_header(tuple(item), source.choices.given)
    # The text of an array of objects would be misread, and they are read whole below.
    whole = {place for field in ("reviewed_title", "concerns") for place in columns.get(field, ())}
    cells = [
        "" if place in whole and isinstance(value.raw, list | dict) else "; ".join(map(_label, value))
        for place, value in enumerate(values)
    ]
    record = Row(source, columns, cells, line).record()
    record.language = language_code(Value(item).text("language")) or record.language
    arrays: dict[str, Any] = {}
    for field, places in columns.items():
        value = next((values[place] for place in places if values[place]), Value(None))
        if field == "authors" and isinstance(value.raw, list | dict):
            arrays[field] = [_name(each, source.name_lists) for each in value]
        elif field == "reviewed_title" and isinstance(value.raw, list | dict):
            arrays["reviewed"] = [_reviewed(each, source.name_lists) for each in value]
        elif field == "concerns" and isinstance(value.raw, list | dict):
            found = (
                concern(each.text("kind"), each.text("item")) or concern_from(each.text() or "")
                for each in value
            )
            arrays[field] = list(filter(None, found))
        elif field in LISTS and isinstance(value.raw, list):
            arrays[field] = [_label(each) for each in value]
    return dataclasses.replace(record, id=Value(item).text("id"), **arrays)


def _label(value: Value) -> str:
    return value.text() or value.text("name", "display_name", "title", "text", "value", "doi", "id") or ""


def _name(value: Value, lists: NameLists) -> Name:
    if not isinstance(value.raw, dict):
        text, orcid = without_orcid(value.text() or "")
        return dataclasses.replace(parse_name(text, lists), orcid=orcid)
    parts = Value({header_key(key): part for key, part in value.raw.items()})
    given = parts.text("given", "givenname", "firstname", "first", "forename", "initials")
    if family := parts.text("family", "familyname", "lastname", "last", "surname", "literal"):
        name = Name(family, given, parts.text("suffix"))
    else:
        name = parse_name(parts.text("name", "fullname", "displayname", "text") or given or "", lists)
    return dataclasses.replace(name, orcid=parts.text("orcid", "orcidid"))


def _reviewed(work: Value, lists: NameLists) -> ReviewedWork:
    if text := work.text():
        return reviewed_work_from(text, lists)
    return ReviewedWork(
        work.text("title") or "", [_name(each, lists) for each in work["authors"]], work.text("details")
    )
