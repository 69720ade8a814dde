"""Adding records: from a stream of them to a new segment and a new manifest."""

from collections import Counter
from dataclasses import dataclass

import msgspec
import pyarrow as pa

from permuterm.catalog.manifest import Import
from permuterm.catalog.segments import GROUP_ROWS, STATED, to_batch, write_segment
from permuterm.catalog.store import Catalog
from permuterm.model.diagnostics import Reporter
from permuterm.model.periods import Period
from permuterm.model.record import Record


class Delivery:
    """The records of one `add`, packed into columns as they are read."""

    def __init__(self) -> None:
        self.files: Counter[str] = Counter()
        self.rejected = 0
        self.references = 0
        self._batches: list[pa.RecordBatch] = []
        self._waiting: list[Record] = []

    def accept(self, record: Record, file: str) -> None:
        self.files[file] += 1
        self.references += len(record.references)
        self._waiting.append(record)
        if len(self._waiting) == GROUP_ROWS:
            self._batches.append(to_batch(self._waiting))
            self._waiting = []

    def table(self) -> pa.Table:
        return pa.Table.from_batches([*self._batches, to_batch(self._waiting)], STATED)


@dataclass(frozen=True, slots=True)
class Receipt:
    number: int | None
    added: int
    records: pa.Table


def take_in(catalog: Catalog, delivery: Delivery, issue: Period | None, reporter: Reporter) -> Receipt:
    table = delivery.table()
    with catalog.writing(reporter):
        held = set(catalog.holdings.table["id"].to_pylist())
        ids, keep = [], []
        for given, mark in zip(table["id"].to_pylist(), table["digest"].to_pylist(), strict=True):
            ids.append(given or f"r{mark % 2**48:012x}")
            keep.append(ids[-1] not in held)
            held.add(ids[-1])
        read = len(table)
        table = table.set_column(table.column_names.index("id"), "id", pa.array(ids, pa.string()))
        table = table.filter(pa.array(keep, pa.bool_()))
        extra = {
            "sources": [],
            "repeat": False,
            "filed": issue and str(issue),
            "periodical": None,
            "code": None,
        }
        for name, value in extra.items():
            table = table.append_column(name, pa.repeat(value, len(table)))
        entry = Import(
            number=len(catalog.manifest.imports) + 1,
            files=sorted(delivery.files),
            issue=str(issue) if issue else None,
            read=read + delivery.rejected,
            added=len(table),
            duplicates=read - len(table),
            rejected=delivery.rejected,
            references=delivery.references,
        )
        write_segment(catalog.store / entry.segment, [table])
        catalog.commit(msgspec.structs.replace(catalog.manifest, imports=[*catalog.manifest.imports, entry]))
    return Receipt(entry.number, len(table), catalog.holdings.table)
