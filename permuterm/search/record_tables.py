"""The rows of the look-up index that depend on the records alone."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pyarrow as pa

from permuterm.catalog.scope import Scope
from permuterm.model.arrays import Ints, offsets_of
from permuterm.model.record import FIELDS
from permuterm.search.field_tables import field_rows
from permuterm.search.stored_numbers import Rows, stored
from permuterm.search.title_tables import TitleWords, plain_uses
from permuterm.words.lexicon import Lexicon

_BATCH = 16_384


class RecordTables:
    """For some `rows` of the scope, which take the slots from `first` on."""

    def __init__(self, scope: Scope, lexicon: Lexicon, rows: Ints, first: int = 0) -> None:
        self._scope, self._lexicon, self.rows = scope, lexicon, rows
        self.slots = first + np.arange(len(rows))
        self._titles = scope.items["title"].take(rows).combine_chunks()

    @cached_property
    def title_words(self) -> TitleWords:
        return TitleWords(self._titles)

    @cached_property
    def plain_uses(self) -> pa.Table:
        """`key` and `item`, which is a slot, for each use of a word that only some titles stop."""
        return plain_uses(self._titles, self.slots, self._lexicon)

    def fields(self) -> Rows:
        return field_rows(self._scope, self.rows, self.slots)

    def lists(self) -> dict[str, bytes]:
        lines = [f"{line}\n".encode() for line in self.title_words.lines()]
        starts = offsets_of(np.fromiter(map(len, lines), np.int64))
        return {"titles": b"".join(lines), "title_starts": stored(starts)}

    def records(self) -> Iterator[Rows]:
        """The rows of the records, in batches.

        DuckDB writes them, since Python objects cost several times more.
        """
        if not len(self.rows):
            return
        from permuterm.catalog.sql import connect

        scope, fields = self._scope, ", ".join(f'"{name}"' for name in FIELDS)
        query = f"SELECT slot, id, code, json_array({fields})::VARCHAR FROM batch"
        references, memory = scope.reference_lists(self.rows), scope.settings.build.memory_limit
        with TemporaryDirectory() as scratch, connect(memory, Path(scratch), threads=1) as duckdb:
            for start in range(0, len(self.rows), _BATCH):
                share = slice(start, start + _BATCH)
                batch = scope.items.take(self.rows[share]).append_column("slot", [self.slots[share]])
                duckdb.register("batch", batch.append_column("references", references[share]))
                yield iter(duckdb.sql(query).fetchall())
