"""Segments: the immutable Parquet files that hold each import's records, one row to a record."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import msgspec
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from numpy.typing import NDArray

from permuterm.catalog.storage.atomic_files import replacing
from permuterm.model.diagnostics import PermutermError
from permuterm.model.record import Name, Record

Rows = NDArray[np.int64]

GROUP_ROWS = 4096  # few enough that fetching one record's references is quick

_TEXT, _TEXTS = pa.string(), pa.list_(pa.string())
_NAME = pa.struct([("family", _TEXT), ("given", _TEXT), ("suffix", _TEXT)])
_REFERENCES = pa.list_(pa.large_string())
_TYPES = {"authors": pa.list_(_NAME), "references": _REFERENCES}
_TYPES |= dict.fromkeys(["year", "month", "reference_count"], pa.int32())
_TYPES |= dict.fromkeys(["keywords", "descriptors", "addresses", "identifiers"], _TEXTS)

# Stored digests are of these, in this order: to change the list is to change the catalog's format.
FIELDS = [
    "title", "authors", "venue", "venue_abbreviation", "issn", "publisher", "year", "month", "volume",
    "issue", "pages", "doi", "type", "language", "keywords", "descriptors", "addresses", "identifiers",
    "references", "reference_count", "id",
]  # fmt: skip
DESCRIPTION = [name for name in FIELDS if name not in ("id", "references")]

# What a source said of each record, with digests by which to know it again.
STATED = pa.schema(
    [(name, _TYPES.get(name, _TEXT)) for name in FIELDS]
    + [("references_held", pa.int32()), ("references_digest", pa.int64()), ("digest", pa.int64())]
)
# That, and what `add` decided about it.
SEGMENT = pa.schema(
    [
        *STATED,
        ("sources", pa.list_(pa.int64())),  # a mark for each record read that went into this row
        ("repeat", pa.bool_()),  # all of them had been read before, so the row corrects nothing
        ("filed", _TEXT),  # the period that --issue named
        ("periodical", pa.int32()),
        ("code", _TEXT),
    ]
)

_encode = msgspec.json.Encoder().encode


def digest(value: object) -> int:
    return int.from_bytes(hashlib.blake2b(_encode(value), digest_size=8).digest(), signed=True)


def to_batch(records: Sequence[Record]) -> pa.RecordBatch:
    """The records as rows of STATED."""
    columns: dict[str, list[Any]] = {name: [getattr(each, name) for each in records] for name in FIELDS}
    columns["authors"] = msgspec.to_builtins(columns["authors"])
    columns["references_held"] = list(map(len, columns["references"]))
    columns["references_digest"] = [digest(texts) if texts else None for texts in columns["references"]]
    columns["digest"] = content_digests(columns)
    return pa.RecordBatch.from_pydict(columns, schema=STATED)


def content_digests(columns: dict[str, list[Any]]) -> list[int]:
    """For each row, a digest of all that it says but its id."""
    return list(
        map(digest, zip(*(columns[name] for name in [*DESCRIPTION, "references_digest"]), strict=True))
    )


def to_records(table: pa.Table) -> list[Record]:
    """Records from as many of their fields as `table` has."""
    rows = table.select([name for name in FIELDS if name in table.column_names]).to_pylist()
    for row in rows:
        row["authors"] = [Name(**name) for name in row["authors"]]
    return [Record(**row) for row in rows]


def with_columns(table: pa.Table, **columns: object) -> pa.Table:
    """`table` with `columns` added, or put in place of those of the same names."""
    return pa.table(dict(zip(table.column_names, table.columns, strict=True)) | columns)


def rows_marked(table: pa.Table, marks: pa.ChunkedArray) -> Rows:
    """For each mark, the row of `table` that the very same record went into, or -1."""
    owners = np.repeat(np.arange(len(table)), pc.list_value_length(table["sources"]).to_numpy())
    places = pc.index_in(marks, pc.list_flatten(table["sources"])).fill_null(-1).to_numpy()
    return np.asarray(np.append(owners, -1)[places], np.int64)


def write_segment(path: Path, table: pa.Table) -> None:
    options = {"compression": "zstd", "write_page_checksum": True, "write_statistics": False}
    repetitive = ["venue", "venue_abbreviation", "issn", "publisher", "type", "language", "filed"]
    with (
        replacing(path) as file,
        pq.ParquetWriter(file, SEGMENT, use_dictionary=repetitive, **options) as out,
    ):
        out.write_table(table.select(SEGMENT.names).cast(SEGMENT), row_group_size=GROUP_ROWS)


def read_segment(path: Path, columns: Sequence[str]) -> pa.Table:
    with _opened(path) as file:
        return file.read(columns, use_threads=False).cast(
            pa.schema([SEGMENT.field(name) for name in columns])
        )


def read_references(path: Path, rows: Rows) -> Iterator[pa.Array]:
    """The lists of references of the ascending `rows`, read only from the row groups that hold them."""
    with _opened(path) as file:
        start = 0
        for group in range(file.num_row_groups):
            end = start + file.metadata.row_group(group).num_rows
            wanted = rows[np.searchsorted(rows, start) : np.searchsorted(rows, end)] - start
            if len(wanted):
                lists = file.read_row_group(group, ["references"])["references"].combine_chunks()
                yield (lists if len(wanted) == len(lists) else lists.take(wanted)).cast(_REFERENCES)
            start = end


@contextmanager
def _opened(path: Path) -> Iterator[pq.ParquetFile]:
    try:
        # Arrow would take the name for UTF-8, whatever the locale.
        with (
            pa.OSFile(os.fsencode(path)) as raw,
            pq.ParquetFile(raw, page_checksum_verification=True) as file,
        ):
            yield file
    except (OSError, pa.ArrowInvalid) as error:
        cause = f"cannot be read ({' '.join(str(error).split())})" if path.exists() else "is missing"
        hint = "restore it from a backup, or undo its import with `permuterm remove --import`"
        raise PermutermError(cause, str(path), hint=hint) from error
