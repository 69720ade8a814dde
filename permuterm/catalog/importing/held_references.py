"""The references of an import, which are most of its bulk and play no part in merging."""

import os
import uuid
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pyarrow as pa

from permuterm.catalog.storage.schema import STATED
from permuterm.catalog.storage.segments import Rows
from permuterm.model.diagnostics import writing_to

_FEW_BYTES = 2**16  # not worth a file


@dataclass
class HeldReferences:
    """A list for each record. Given a `folder`, they wait there until the segment is written."""

    folder: Path | None = None
    _runs: list[tuple[int, pa.Array | Path]] = field(default_factory=list)
    """The number of records in each run, and their lists."""

    def append(self, lists: pa.Array) -> None:
        if self.folder is None or lists.nbytes < _FEW_BYTES:
            self._runs.append((len(lists), lists))
            return
        path, batch = self.folder / f"{uuid.uuid4().hex}.arrow", pa.record_batch({"references": lists})
        with writing_to(path), path.open("wb") as file, pa.ipc.new_stream(file, batch.schema) as writer:
            writer.write_batch(batch)
        self._runs.append((len(lists), path))

    def extend(self, later: "HeldReferences") -> None:
        self._runs += later._runs

    def take(self, rows: Rows) -> pa.ChunkedArray:
        """The lists of the ascending `rows`."""
        return pa.chunked_array(self._taken(rows), STATED.field("references").type)

    def _taken(self, rows: Rows) -> Iterator[pa.Array]:
        starts = np.cumsum([0, *(size for size, _ in self._runs)])
        bounds = np.searchsorted(rows, starts)
        for run in np.flatnonzero(np.diff(bounds)).tolist():
            (size, held), wanted = self._runs[run], rows[bounds[run] : bounds[run + 1]] - starts[run]
            lists = _read(held) if isinstance(held, Path) else held
            yield lists if len(wanted) == size else lists.take(wanted)


def _read(path: Path) -> pa.Array:
    with pa.OSFile(os.fsencode(path)) as file:
        return pa.ipc.open_stream(file).read_next_batch()["references"]
