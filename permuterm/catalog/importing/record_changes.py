"""What an import changed in the records that were already held."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from permuterm.model.diagnostics import counted
from permuterm.model.field_text import value_text
from permuterm.model.record import FIELDS

if TYPE_CHECKING:
    import pyarrow as pa

    from permuterm.catalog.storage.segments import Rows
    from permuterm.catalog.storage.version_merging import MergedRecords

_MOST_RECORDS = 1000


@dataclass(frozen=True, slots=True)
class Change:
    """One field of a record, as text, before and after. A blank is empty, and references are only counted."""

    record: str
    title: str
    field: str
    old: str
    new: str


def changes(held: "pa.Table", rows: "Rows", records: "MergedRecords") -> list[Change]:
    """How some `rows` of `held` differ from the `records` with their ids: the first thousand of them."""
    if not len(rows):
        return []
    olds = held.take(rows[:_MOST_RECORDS])
    news = {row["id"]: row for row in records.among("id", olds["id"]).to_pylist()}
    return [change for old in olds.to_pylist() for change in _differences(old, news[old["id"]])]


def _differences(old: dict[str, Any], new: dict[str, Any]) -> Iterator[Change]:
    for field in (field for field in FIELDS if field != "title_markup"):
        before, after = _text(old, field), _text(new, field)
        if before != after or (
            field == "references" and old["references_digest"] != new["references_digest"]
        ):
            yield Change(new["id"], new["title"], field, before, after)


def _text(row: dict[str, Any], field: str) -> str:
    if field == "references":
        return counted(row["references_held"], "reference") if row["references_held"] else ""
    return value_text(row["title_markup"] or row["title"] if field == "title" else row[field])
