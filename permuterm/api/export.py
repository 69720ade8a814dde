"""The catalog and its indexes as rows, for other programs."""

import os
from collections.abc import Callable, Iterator
from dataclasses import fields
from typing import TYPE_CHECKING, Any, NamedTuple

from permuterm.catalog.store import Catalog
from permuterm.model.diagnostics import Reporter, UsageError
from permuterm.model.periods import Period
from permuterm.model.record import Record

if TYPE_CHECKING:
    import pyarrow as pa

    from permuterm.catalog.scope import Scope

Rows = Iterator[dict[str, Any]]

_BATCH = 16_384
_RECORD_FIELDS = [field.name for field in fields(Record) if field.name != "id"]


class Table(NamedTuple):
    columns: list[str]
    rows: Callable[["Scope", Reporter], Rows]


def export(
    catalog: str | os.PathLike[str],
    table: str,
    *,
    period: str | None = None,
    reporter: Reporter | None = None,
) -> Rows:
    """The rows of one of TABLES, as a stream of dictionaries."""
    if table not in TABLES:
        raise UsageError(f"there is no table {table!r}", hint=f"use one of {', '.join(TABLES)}")
    span = Period.parse(period) if period is not None else None
    return TABLES[table].rows(Catalog.open(catalog).scope(span), reporter or Reporter())


def _records(scope: "Scope", reporter: Reporter) -> Rows:
    import msgspec

    from permuterm.model.names import ANONYMOUS, heading

    for start in range(0, len(scope.rows), _BATCH):
        rows = scope.rows[start : start + _BATCH]
        for record, code in zip(scope.records(rows), scope.items["code"].take(rows).to_pylist(), strict=True):
            row = {"id": record.id} | msgspec.to_builtins(record)
            yield row | {"heading": heading(record.authors[0]) if record.authors else ANONYMOUS, "code": code}


def _streamed(table: "pa.Table") -> Rows:
    for batch in table.to_batches(_BATCH):
        yield from batch.to_pylist()


TABLES = {
    "records": Table(["id", *_RECORD_FIELDS, "heading", "code"], _records),
}
