"""Making an edit of one record from what the editor typed."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import msgspec
import pyarrow.compute as pc

from permuterm.catalog.corrections.provenance import record_details
from permuterm.catalog.storage.edited_values import edits_by_field
from permuterm.catalog.storage.manifest import Edit
from permuterm.catalog.storage.record_versions import RecordVersions
from permuterm.model.diagnostics import UsageError, counted
from permuterm.model.field_text import value_text
from permuterm.model.periods import Period
from permuterm.model.record import Name, Record
from permuterm.model.title_markup import carried_over
from permuterm.names.name_lists import NameLists
from permuterm.names.orcids import with_orcids
from permuterm.readers.fields.dates import is_day
from permuterm.readers.fields.typed_values import LISTS, editable_field, typed_values

_QUARTER = re.compile(r"\d{4} ?-?[Qq]\d")


def new_edit(
    stored: RecordVersions, name: str, changes: Sequence[tuple[str, object]], lists: NameLists
) -> Edit | None:
    """The edit that makes `changes` to a record, or None if earlier edits have made them all."""
    values = _values(record_details(stored, name).record, changes, lists)
    standing = edits_by_field(stored.manifest, stored.identity).get(name, {})
    values = msgspec.to_builtins(values)
    values = {
        key: value
        for key, value in values.items()
        if key not in standing or standing[key].values[key] != value
    }
    number = len(stored.manifest.corrections) + 1
    return (
        Edit(number=number, record=name, title=stated_title(stored, name), values=values) if values else None
    )


def new_record(changes: Sequence[tuple[str, object]], lists: NameLists) -> tuple[Record, str | None]:
    """The record that has only these values, and the quarter or year to file it under."""
    values = _values(Record(""), changes, lists)
    if "title" not in values:
        raise UsageError("a record must have a title")
    filed = values.pop("filed", None)
    return Record(**values), filed


def _values(record: Record, changes: Sequence[tuple[str, object]], lists: NameLists) -> dict[str, Any]:
    """The new value of each field that `changes` touch."""
    values, whole = dict[str, Any](), set[str]()
    slots: dict[str, list[list[Any]]] = {}  # so that the numbers of items stay those that were shown
    for written, given in changes:
        field, _, place = written.partition(".")
        field = "filed" if field.strip().lower() == "filed" else editable_field(field)
        if field == "filed" or (field == "issue" and _QUARTER.fullmatch(str(given).strip())):
            values["filed"] = str(issue_period(str(given))) if given else None
        elif place:
            if field not in LISTS:
                message = f"{field} is not a list, so it has no item {place}"
                raise UsageError(message, hint=f"write {field}=VALUE")
            own = slots.setdefault(field, [[item] for item in values.get(field, getattr(record, field))])
            _put(field, own, place, typed_values(field, given, lists)[field])
            values[field] = [item for slot in own for item in slot]
        else:
            new = _whole_value(record, field, given, lists)
            whole.add(field)
            slots.pop(field, None)
            values |= {
                key: values.get(key, []) + value if key in LISTS else value for key, value in new.items()
            }
    _keep_details(record, values, "authors" in whole)
    _check_day(record, values)
    return values


def _whole_value(record: Record, field: str, given: object, lists: NameLists) -> dict[str, Any]:
    """As `typed_values`. But a list may have an item to a line, and an item that is unchanged stays whole."""
    if field not in LISTS or not isinstance(given, str):
        return typed_values(field, given, lists)
    held = {value_text(msgspec.to_builtins(item)): [item] for item in getattr(record, field)}
    lines = (held.get(line.strip()) or typed_values(field, line, lists)[field] for line in given.split("\n"))
    return {field: [item for items in lines for item in items]}


def stated_title(stored: RecordVersions, name: str) -> str:
    """A record's title before any edit."""
    return str(stored.unedited["title"][pc.index(stored.unedited["id"], name).as_py()].as_py())


def issue_period(text: str) -> Period:
    hint = "write 2015Q1 or 2015"
    try:
        period = Period.parse(text)
    except UsageError as error:
        raise UsageError(error.diagnostic.message, hint=hint) from None
    if period.first != period.last:
        raise UsageError(f"an issue is one quarter or one year, not {period}", hint=hint)
    return period


def _put(field: str, slots: list[list[Any]], place: str, new: list[Any]) -> None:
    """Put `new` in place of one item of a list, counted from 1. The place after the last adds to it."""
    if not (place.isascii() and place.isdigit() and 1 <= int(place) <= len(slots) + 1):
        hint = f"give a number from 1 to {len(slots) + 1}"
        raise UsageError(f"{field} has {counted(len(slots), 'item')}, and no item {place}", hint=hint)
    at = int(place) - 1
    if at == len(slots):
        slots.append([])
    slots[at] = _with_kept_orcids(new, slots[at]) if field == "authors" else new


def _keep_details(record: Record, values: dict[str, Any], all_authors: bool) -> None:
    """Keep the italics or the ORCID of a mended title or name.

    Typed unchanged without them, it loses them.
    """
    if "title" in values and not values.get("title_markup"):
        if record.title_markup:
            mended = values["title"] != record.title
            values["title_markup"] = carried_over(record.title_markup, values["title"]) if mended else None
        else:
            values.pop("title_markup", None)
    if all_authors:
        values["authors"] = _with_kept_orcids(values["authors"], record.authors)


def _with_kept_orcids(new: list[Name], old: list[Name]) -> list[Name]:
    unchanged = [replace(name, orcid=None) for name in new] == [replace(name, orcid=None) for name in old]
    return new if unchanged else with_orcids(new, old)


def _check_day(record: Record, values: dict[str, Any]) -> None:
    year, month = (values.get(name, getattr(record, name)) for name in ("year", "month"))
    if values.get("day") and not is_day(year, month, values["day"]):
        raise UsageError(f"the record's month has no day {values['day']}", hint="check its year and month")
