"""Parsed references as an Arrow table, which takes a fraction of the memory of as many objects."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.citations.reference import Reference
from permuterm.model.arrays import Ints
from permuterm.names.cited_authors import Author
from permuterm.workers.runner import Workers

AUTHOR = list(Author._fields)
BETWEEN_IDENTIFIERS = "\0"
_MANY = 500_000  # references; with fewer, releasing memory costs more than it is worth
_TEXT, _FLAG = pa.large_string(), pa.bool_()
_PLAIN = {
    "year": pa.int32(),
    "source": _TEXT,
    "volume": _TEXT,
    "page": _TEXT,
    "last_page": pa.int64(),
    "title": _TEXT,
}
SCHEMA = pa.schema(
    dict.fromkeys(AUTHOR, _TEXT)
    | _PLAIN
    | {"identifiers": _TEXT, "form": _TEXT, "parsed": _FLAG, "exactness": pa.int8()}
)


def to_table(references: Sequence[Reference]) -> pa.Table:
    """A row of SCHEMA for each. As in a Reference, a missing field is "" or 0."""

    def column(name: str) -> list[Any]:
        return list(map(attrgetter(name), references))

    columns = {name: column(f"author.{name}") for name in AUTHOR}
    columns |= {name: column(name) for name in [*_PLAIN, "form", "parsed", "exactness"]}
    columns["identifiers"] = list(map(BETWEEN_IDENTIFIERS.join, column("identifiers")))
    return pa.table(columns, SCHEMA)


def to_references(table: pa.Table) -> list[Reference]:
    joined = values(table["identifiers"])
    identifiers = [tuple(text.split(BETWEEN_IDENTIFIERS)) if text else () for text in joined]
    plain = (values(table[name]) for name in _PLAIN)
    return list(map(Reference, authors(table), *plain, identifiers, values(table["form"])))


def authors(table: pa.Table) -> list[Author]:
    return list(map(Author, *(values(table[name]) for name in AUTHOR)))


def values(column: pa.ChunkedArray) -> list[Any]:
    """As `to_pylist` gives them, but faster."""
    found: list[Any] = column.to_numpy().tolist()
    return found


def totals(table: pa.Table, names: list[str], weights: Ints) -> pa.Table:
    """The distinct rows of some columns, in the order in which they first come, and the `total` of each."""
    weighed = table.select(names).append_column("total", pa.array(weights, pa.int64()))
    weighed = weighed.append_column("row", pa.array(np.arange(len(table))))
    grouped = weighed.group_by(names, use_threads=False).aggregate([("total", "sum"), ("row", "min")])
    return grouped.sort_by("row_min").select([*names, "total_sum"]).rename_columns([*names, "total"])


def tally(table: pa.Table, weights: Ints) -> Counter[Any]:
    """The total weight of each distinct row, with the row as a tuple."""
    *columns, sums = map(values, totals(table, table.column_names, weights).columns)
    return Counter(dict(zip(zip(*columns, strict=True), sums, strict=True)))


@dataclass(frozen=True)
class TaskRows:
    """Some rows of a table, for a task. They are copied only when it runs or is sent to a worker."""

    table: pa.Table
    rows: Ints | None = None

    def taken(self) -> pa.Table:
        return self.table if self.rows is None else self.table.take(self.rows)

    def __reduce__(self) -> tuple[type["TaskRows"], tuple[pa.Table]]:
        return TaskRows, (self.taken(),)


def batches(table: pa.Table, size: int) -> list[TaskRows]:
    """All the rows, `size` at a time."""
    starts = range(0, len(table), size)
    return [TaskRows(table, np.arange(start, min(start + size, len(table)))) for start in starts]


def release_memory_if_large(references: pa.Table, workers: Workers) -> None:
    if len(references) >= _MANY:
        workers.release_memory()


def joined(tables: Sequence[pa.Table]) -> pa.Table:
    """Tables of SCHEMA, end to end."""
    return pa.concat_tables([SCHEMA.empty_table(), *tables]).combine_chunks()


def or_null(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """A column of text with nulls for the missing values."""
    return pc.if_else(pc.equal(column, ""), None, column).cast(pa.string())
