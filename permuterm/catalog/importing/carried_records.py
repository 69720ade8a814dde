"""Replacing one file of an import: the records of its other files go into the new import unchanged."""

from collections.abc import Iterator, Sequence
from typing import Any

from permuterm.catalog.folder import Catalog
from permuterm.catalog.importing.import_batch import ImportBatch
from permuterm.catalog.importing.replacement import other_files
from permuterm.catalog.storage.manifest import Import
from permuterm.catalog.storage.schema import SEGMENT
from permuterm.catalog.storage.segments import GROUP_ROWS, read_segment, to_records

_Row = dict[str, Any]


def carry_over(catalog: Catalog, batch: ImportBatch, replaced: Sequence[str]) -> None:
    """Add to the batch the files that stay of the `replaced` imports, if their records can be told."""
    for number, files in other_files(catalog.manifest, replaced, batch.named).items():
        entry = catalog.manifest.imports[number - 1]
        if files and (staying := _staying(catalog, entry, files)) is not None:
            _carry(catalog, entry, staying, batch)
            batch.named = [*batch.named, *sorted(files)]
            batch.column_choices = [*entry.columns, *batch.column_choices]


def _staying(catalog: Catalog, entry: Import, files: set[str]) -> set[str] | None:
    """The files of the rows that came from `files`, or None if that is not known.

    A row names the file in an archive or folder, and not that. So all archives must stay, or all must go.
    """
    if entry.harvest or not entry.content:
        return None
    rows = read_segment(catalog.store, entry, ["file", "line", "copies"]).to_pylist()
    read = {place["file"] for row in rows for place in _places(row)}
    archives = set(entry.files) - read
    if read <= set(entry.files) or archives.isdisjoint(files):
        return files
    return read - (set(entry.files) - files) if archives <= files else None


def _carry(catalog: Catalog, entry: Import, files: set[str], batch: ImportBatch) -> None:
    table = read_segment(catalog.store, entry, SEGMENT.names)
    for start in range(0, len(table), GROUP_ROWS):
        rows = table[start : start + GROUP_ROWS]
        stated = rows.select(["file", "line", "copies", "sources", "defers"]).to_pylist()
        for record, row in zip(to_records(rows.drop_columns("id")), stated, strict=True):
            for place in (place for place in _places(row) if place["file"] in files):
                batch.carried[batch.accepted] = row["sources"][0]
                batch.accept(record, place["file"], place["line"], row["defers"])


def _places(row: _Row) -> Iterator[_Row]:
    yield row
    yield from row["copies"]
