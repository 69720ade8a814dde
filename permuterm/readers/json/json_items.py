"""Converting decoded JSON to records: the table of JSON dialects, and a reader for unknown ones."""

import dataclasses
from collections.abc import Callable, Iterator
from typing import Any

from permuterm.model.record import Name, Record, ReviewedWork
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.names.orcids import without_orcid
from permuterm.readers.fields.headers import header_key, match_header
from permuterm.readers.fields.multi_valued import LISTS
from permuterm.readers.fields.related_items import concern, concern_from, reviewed_work_from
from permuterm.readers.fields.tidy import scalar_text
from permuterm.readers.fields.types_and_languages import language_code
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.json import ads_json, csl, lens, openalex, zotero
from permuterm.readers.json.json_values import Value
from permuterm.readers.tables.cells import Row

Item = dict[str, Any]

# Each dialect, and the keys of which any one gives it away.
_DIALECTS: list[tuple[set[str], Callable[[Value, NameLists], Record]]] = [
    ({"itemType"}, zotero.from_json),
    ({"authorships", "referenced_works", "primary_location", "biblio"}, openalex.from_json),
    ({"lens_id"}, lens.from_json),
    ({"bibcode"}, ads_json.from_json),
    ({"container-title", "issued", "citation-key", "reference-count", "published-print"}, csl.from_json),
]
_TYPED_DATES = (*zotero.DATES, "issued", "issued.raw", "issued.literal")  # those that people may have typed
_DEEPEST_WRAPPER = 4


def outcomes(source: Source, value: object, line: int) -> Iterator[Outcome]:
    """The records in `value`, which may be one, an array of them or a page of an API's answer."""
    for item in _unwrapped(source, value, _DEEPEST_WRAPPER):
        if not isinstance(item, dict):
            yield source.reject("this JSON value is not a record", line)
        elif item.get("itemType") not in zotero.NOT_WORKS:
            yield source.accept(_record(source, item, line), line, scalar_text(item.get("id"))[:80])


def is_record(source: Source, item: Item) -> bool:
    return any(item.keys() & keys for keys, _ in _DIALECTS) or "title" in match_header(
        tuple(item), source.choices.given
    )


def _unwrapped(source: Source, value: object, depth: int) -> Iterator[object]:
    inner: list[Any] = []
    if depth and isinstance(value, list):
        inner = value
    elif depth and isinstance(value, dict) and not is_record(source, value):
        inner = [part for part in value.values() if _holds_records(source, part, depth)]
    if not inner and value != []:
        yield value
    for part in inner:
        yield from _unwrapped(source, part, depth - 1)


def _holds_records(source: Source, value: object, depth: int) -> bool:
    if isinstance(value, dict) and is_record(source, value):
        return True
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
    return depth > 0 and any(_holds_records(source, part, depth - 1) for part in parts)


def _record(source: Source, item: Item, line: int) -> Record:
    if "title" in source.choices.given or not (convert := _dialect(item)):
        return _by_aliases(source, item, line)
    record = convert(Value(item), source.name_lists)
    if not record.month:
        source.warn_if_ambiguous(map(Value(item).text, _TYPED_DATES), line)
    return record


def _dialect(item: Item) -> Callable[[Value, NameLists], Record] | None:
    for keys, convert in _DIALECTS:
        if item.keys() & keys and "authors" not in (item if convert is csl.from_json else ()):
            return convert
    is_csl = isinstance(item.get("author"), list) and "type" in item and "year" not in item
    return csl.from_json if is_csl else None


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
