"""Segments: the immutable Parquet files that hold each import's records, one row to each record read."""

import hashlib
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate, chain, pairwise
from operator import attrgetter
from pathlib import Path
from typing import Any

import msgspec
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from numpy.typing import NDArray

from permuterm.catalog.storage.atomic_files import replacing
from permuterm.catalog.storage.manifest import Import
from permuterm.catalog.storage.schema import (
    FORMAT_1_COLUMNS,
    NAME_PARTS,
    SEGMENT,
    STATED,
    DigestedName,
    content_digests,
    digest,
    empty_column,
)
from permuterm.model.diagnostics import PermutermError
from permuterm.model.record import FIELDS, Record

Rows = NDArray[np.int64]

_CONTENT = b"permuterm.content"
GROUP_ROWS = 4096  # few enough that fetching one record's references is quick


class DamagedSegment(PermutermError):
    """Raised for a segment that is missing or cannot be read."""


def to_batch(records: Sequence[Record]) -> pa.RecordBatch:
    """The records as rows of STATED."""
    columns: dict[str, Any] = _by_field(records, FIELDS)
    columns |= {name: msgspec.to_builtins(columns[name]) for name in ("reviewed", "concerns")}
    columns["references_held"] = list(map(len, columns["references"]))
    columns["references_digest"] = [digest(texts) if texts else None for texts in columns["references"]]
    parts = _by_field(list(chain.from_iterable(columns["authors"])), NAME_PARTS).values()
    offsets, names = [0, *accumulate(map(len, columns["authors"]))], list(map(DigestedName, *parts))
    columns["digest"] = content_digests(columns | {"authors": [names[a:b] for a, b in pairwise(offsets)]})
    columns["authors"] = pa.ListArray.from_arrays(
        offsets, pa.StructArray.from_arrays([pa.array(part, pa.string()) for part in parts], NAME_PARTS)
    )
    return pa.RecordBatch.from_pydict(columns, schema=STATED)


def _by_field(items: Sequence[object], fields: Sequence[str]) -> dict[str, list[Any]]:
    return {name: list(map(attrgetter(name), items)) for name in fields}


def to_records(table: pa.Table) -> list[Record]:
    """Records from as many of their fields as `table` has."""
    rows = table.select([name for name in FIELDS if name in table.column_names]).to_pylist()
    return msgspec.convert(rows, list[Record])


def with_columns(table: pa.Table, **columns: object) -> pa.Table:
    """`table` with `columns` added, or put in place of those of the same names."""
    return pa.table(dict(zip(table.column_names, table.columns, strict=True)) | columns)


def taken(table: pa.Table, rows: Rows) -> pa.Table:
    """`table.take(rows)`, but without Arrow's copying of every column if they are none or all."""
    if not len(rows):
        return table[:0]
    return table if np.array_equal(rows, np.arange(len(table))) else table.take(rows)


def distinct_rows(table: pa.Table) -> tuple[list[tuple[Any, ...]], Rows]:
    """The distinct rows of a table of plain values, and which of them each row is."""
    which = np.zeros(len(table), np.int64)
    first = which[:0]
    for column in table.columns:
        values = column.unique()
        pairs = which * len(values) + pc.index_in(column, values).to_numpy()
        _, first, which = np.unique(pairs, return_index=True, return_inverse=True)
    return list(zip(*table.take(first).to_pydict().values(), strict=True)), which


def rows_marked(table: pa.Table, marks: pa.ChunkedArray) -> Rows:
    """For each mark, the first row of `table` that is the very same record, or -1."""
    owners = np.repeat(np.arange(len(table)), pc.list_value_length(table["sources"]).to_numpy())
    places = pc.index_in(marks, pc.list_flatten(table["sources"])).fill_null(-1).to_numpy()
    return np.asarray(np.append(owners, -1)[places], np.int64)


def write_segment(path: Path, table: pa.Table, references: Callable[[Rows], pa.ChunkedArray]) -> str:
    """Write the rows, and return their `content_key`. `references` finds those by `read_at`."""
    options = {"compression": "zstd", "write_page_checksum": True, "write_statistics": False}
    repetitive = ["venue", "venue_abbreviation", "issn", "publisher", "type", "language", "filed", "file"]
    schema = SEGMENT.with_metadata({_CONTENT: (content := content_key(table))})
    with replacing(path) as file, pq.ParquetWriter(file, schema, use_dictionary=repetitive, **options) as out:
        for start in range(0, len(table) or 1, GROUP_ROWS):
            rows = table[start : start + GROUP_ROWS]
            rows = with_columns(rows, references=references(rows["read_at"].to_numpy()))
            # Parquet's pages end where chunks do, and those depend on how the reading was shared out.
            out.write_table(rows.select(SEGMENT.names).cast(schema).combine_chunks())
    return content


def content_key(table: pa.Table) -> str:
    """A digest of a segment's rows, which both the segment and the manifest hold."""
    hashed = hashlib.sha256(table["digest"].to_numpy().astype("<i8").tobytes())
    hashed.update("\n".join(table["id"].to_pylist()).encode())
    return hashed.hexdigest()[:16]


def read_segment(store: Path, entry: Import, columns: Sequence[str]) -> pa.Table:
    """Some columns of an import's segment. One that was added since it was written reads as empty."""
    with _opened(store, entry) as file:
        lacking = set(columns).difference(file.schema_arrow.names, FORMAT_1_COLUMNS)
        table = file.read([name for name in columns if name not in lacking], use_threads=False)
        table = with_columns(table, **{name: empty_column(name, file.metadata.num_rows) for name in lacking})
        table = table.select(columns).cast(pa.schema([SEGMENT.field(name) for name in columns]))
        table.validate()
        return table


def read_references(store: Path, entry: Import, rows: Rows) -> Iterator[pa.Array]:
    """The lists of references of the ascending `rows`, read only from the row groups that hold them."""
    with _opened(store, entry) as file:
        start = 0
        for group in range(file.num_row_groups):
            end = start + file.metadata.row_group(group).num_rows
            wanted = rows[np.searchsorted(rows, start) : np.searchsorted(rows, end)] - start
            if len(wanted):
                lists = file.read_row_group(group, ["references"])["references"].combine_chunks()
                yield (lists if len(wanted) == len(lists) else lists.take(wanted)).cast(
                    SEGMENT.field("references").type
                )
            start = end


@contextmanager
def _opened(store: Path, entry: Import) -> Iterator[pq.ParquetFile]:
    path = store / entry.segment
    try:
        # Arrow would take the name for UTF-8, whatever the locale.
        with (
            pa.OSFile(os.fsencode(path)) as raw,
            pq.ParquetFile(raw, page_checksum_verification=True) as file,
        ):
            if (file.metadata.metadata or {}).get(_CONTENT, b"").decode() != entry.content:
                raise ValueError("it holds other records than the manifest says")
            yield file
    except MemoryError:
        raise
    except (
        OSError,
        ValueError,
        KeyError,
        pa.ArrowException,
    ) as error:  # a damaged footer may give any of them
        cause = f"cannot be read ({' '.join(str(error).split())})" if path.exists() else "is missing"
        hint = f"restore it from a backup, or undo its import with `permuterm remove --import {entry.number}`"
        raise DamagedSegment(cause, str(path), hint=hint) from error
