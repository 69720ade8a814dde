"""The records of one `add`, packed into columns as they are read."""

import gc
from array import array
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.importing.held_references import HeldReferences
from permuterm.catalog.storage.harvest_entries import Harvest
from permuterm.catalog.storage.manifest import file_name
from permuterm.catalog.storage.schema import STATED, digests_of, format_1_digests
from permuterm.catalog.storage.segments import GROUP_ROWS, to_batch, with_columns
from permuterm.model.arrays import Flags
from permuterm.model.import_report import ColumnChoice
from permuterm.model.record import Record

BY_HAND = "Entered by hand"
"""What stands for the file of a record that was typed in."""
_PACKED = STATED.remove(STATED.get_field_index("references"))
_WAITING = 512  # records; so few are still in the processor's cache when they are packed


@dataclass(frozen=True)
class Revision:
    """What makes a batch a harvest's. Its records stand over all that their origins said before."""

    harvest: Harvest
    records: dict[int, str]
    """By the mark of a row, the record that has its key."""
    latest: set[tuple[int, int]]
    """The import and the row of the last version of each key."""


class ImportBatch:
    """`folder` is where the references of a large one wait."""

    def __init__(self, named: list[str], folder: Path | None = None) -> None:
        self.named, self.held_references = named, HeldReferences(folder)
        self.accepted = self.rejected = self.references = 0
        self.column_choices: list[ColumnChoice] = []
        self.revision: Revision | None = None
        self.files: list[str] = []
        self.lines = array("q")
        self.carried: dict[int, int] = {}
        """By its place, the mark of each record that was carried over from a replaced import."""
        self._cut: list[Sequence[str]] = []
        self._batches: list[pa.RecordBatch] = []
        self._waiting: list[Record] = []

    def accept(self, record: Record, file: str, line: int, cut: Sequence[str] = ()) -> None:
        """`cut` names the fields of which the file has only a part. They correct nothing."""
        self._cut.append(cut)
        self.accepted += 1
        self.references += len(record.references)
        self.files.append(file)
        self.lines.append(line)
        self._waiting.append(record)
        if len(self._waiting) == _WAITING:
            self.pack()

    def pack(self) -> None:
        """Put the records that are still objects into columns."""
        if self._waiting:
            batch = to_batch(self._waiting)
            self.held_references.append(batch["references"])
            self._append(batch.select(_PACKED.names))
            self._waiting = []
            gc.collect(0)  # imports run with the collector off, and now it has the least to look through

    def extend(self, later: "ImportBatch") -> None:
        """Take the records of a packed batch."""
        self.pack()
        self.accepted += later.accepted
        self.references += later.references
        self.files += later.files
        self.lines += later.lines
        self._cut += later._cut
        self.held_references.extend(later.held_references)
        for batch in later._batches:
            self._append(batch)

    def _append(self, batch: pa.RecordBatch) -> None:
        """Small batches are joined, since they would be mostly overhead."""
        while self._batches and len(self._batches[-1]) <= 2 * len(batch) < GROUP_ROWS:
            batch = pa.concat_batches([self._batches.pop(), batch])
        self._batches.append(batch)

    def keep(self, rows: Flags) -> None:
        """Drop the other records, as if they had not been read."""
        if rows.all():
            return
        self.pack()
        table = pa.Table.from_batches(self._batches, _PACKED).filter(rows)
        self._batches, lists = table.to_batches(), self.held_references.take(np.flatnonzero(rows))
        self.held_references = HeldReferences()
        self.held_references.append(lists.combine_chunks())
        self.files, self.lines = list(compress(self.files, rows)), array("q", compress(self.lines, rows))
        self._cut = list(compress(self._cut, rows))
        self.accepted, self.references = len(table), pc.sum(table["references_held"]).as_py() or 0

    def reference_lists(self) -> pa.ChunkedArray:
        """A list for each record."""
        self.pack()
        return self.held_references.take(np.arange(self.accepted))

    def table(self, format_1: bool) -> pa.Table:
        """The records as rows of STATED, with `file`, `line`, `defers`, `mark` and `old_mark`.

        In place of `references` is `read_at`, the record's place in `held_references`.

        A record has the same mark whenever the same readers read it again. `old_mark` is the one that it had
        in format 1, if the catalog has imports of that format.
        """
        self.pack()
        table = pa.Table.from_batches(self._batches, _PACKED)
        names = {file: file_name(file) for file in set(self.files)}
        marks = self._marks(table["digest"].to_pylist(), table["id"].to_pylist())
        marks[list(self.carried)] = list(self.carried.values())
        return with_columns(
            table,
            mark=marks,
            old_mark=self._marks(format_1_digests(table), table["id"].to_pylist()) if format_1 else marks,
            file=pa.array(map(names.__getitem__, self.files), pa.string()),
            line=np.array(self.lines, np.int64),
            read_at=np.arange(len(table)),
            defers=pa.array(self._cut, pa.list_(pa.string())),
        )

    def _marks(self, digests: list[int], ids: list[str | None]) -> np.ndarray:
        # Two rows of one file that say only "Editorial" are two items, so each is marked with its turn.
        turns, readings, seen = [0] * len(digests), Counter(self.named), defaultdict(list)
        _, group, sizes = np.unique(digests, return_inverse=True, return_counts=True)
        for place in np.flatnonzero(sizes[group] > 1).tolist():
            seen[self.files[place], digests[place], ids[place]].append(place)
        for (file, _, _), places in seen.items():
            for turn, place in enumerate(places):
                turns[place] = turn % max(1, len(places) // max(1, readings[file]))
        return digests_of(zip(digests, ids, turns, strict=True))
