"""Gathering the records of an import into items, with each other and with those already held."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from rapidfuzz import fuzz

from permuterm.catalog.duplicates.candidate_pairs import candidate_pairs
from permuterm.catalog.duplicates.record_matching import ComparedRecord, Verdict, compare, doubt
from permuterm.catalog.storage.segments import Rows, taken, to_records
from permuterm.names.name_lists import NameLists
from permuterm.workers.runner import Workers

COMPARED = ["id", "title", "authors", "venue", "venue_abbreviation", "issn", "year", "month", "volume"]
COMPARED += ["issue", "pages", "doi", "type", "identifiers", "digest"]
_MOST_COMPARED = 16  # how many of an item's records may object to another joining it
_TASK_PAIRS = 10_000  # about half a second's work
_TASKS_FROM = 50_000  # pairs; fewer are compared about as soon as workers have started


class Match(NamedTuple):
    verdict: Verdict
    a: int
    b: int


class Comparison:
    """Compares `new` records with each other and with `held` ones. Rows count through `held`, then `new`.

    With `twins`, it also compares records that have one DOI but two numbers of one database.
    """

    def __init__(self, held: pa.Table, new: pa.Table, lists: NameLists, twins: bool = False) -> None:
        table = pa.concat_tables([held.select(COMPARED), new.select(COMPARED)])
        self._lists, self._pairs = lists, candidate_pairs(table, len(held), twins)
        self._digests, self._ids = table["digest"].to_numpy(), table["id"]
        self._paired = np.unique(self._pairs)
        self._table = taken(table, self._paired).combine_chunks()
        """Only the rows that are in a pair."""

    def matches(self, workers: Workers | None = None) -> list[Match]:
        """The pairs that are one item, the surest first, whatever the order of the rows."""
        digests = self._digests
        swapped = digests[self._pairs[:, :1]] > digests[self._pairs[:, 1:]]
        pairs = np.where(swapped, self._pairs[:, ::-1], self._pairs)
        if workers and len(pairs) >= _TASKS_FROM:
            shares = np.split(pairs, range(_TASK_PAIRS, len(pairs), _TASK_PAIRS))
            judged = workers.run("Comparing", list(map(self._task, shares)))
        else:
            judged = [self._task(pairs)()]
        verdicts, nearness = (np.concatenate(column) for column in zip(*judged, strict=True))
        same = verdicts >= Verdict.LIKELY
        ids = self._ids.fill_null("").take(pairs[same].ravel()).to_pylist()
        found = zip(verdicts[same].tolist(), nearness[same].tolist(), pairs[same].tolist(), strict=True)
        ranked = [
            (-verdict, -near, digests[a], digests[b], sorted(ids[2 * place : 2 * place + 2]), place, a, b)
            for place, (verdict, near, (a, b)) in enumerate(found)
        ]
        return [Match(Verdict(-verdict), a, b) for verdict, *_, a, b in sorted(ranked)]

    def _task(self, pairs: Rows) -> Callable[[], tuple[np.ndarray, np.ndarray]]:
        rows, places = np.unique(pairs, return_inverse=True)
        return partial(
            _judged, self._table.take(np.searchsorted(self._paired, rows)), places.reshape(-1, 2), self._lists
        )

    def _records(self, rows: Rows) -> dict[int, ComparedRecord]:
        rows = np.unique(rows)
        records = compared_records(self._table, np.searchsorted(self._paired, rows))
        return dict(zip(rows.tolist(), records, strict=True))

    def doubts(self) -> Iterator[tuple[int, int, str]]:
        """The pairs that are too close to call, each with the reason."""
        records = self._records(self._pairs)
        for a, b in self._pairs.tolist():
            if reason := doubt(records[a], records[b], self._lists):
                yield a, b, reason

    def items(
        self, may_join: Callable[[list[int], list[int]], bool], workers: Workers
    ) -> Iterator[list[int]]:
        """Groups of two or more rows that are one item. `may_join` is asked before two groups become one.

        The surest matches are made first, and no record joins an item that has a record known to differ from
        it, so a vague record never bridges two items.
        """
        matches = self.matches(workers)
        pairs = np.array([match[1:] for match in matches], np.int64).reshape(-1, 2)
        items = {row: [row] for row in np.unique(pairs).tolist()}
        # Nothing can object to a match unless one of its records has another.
        records = self._records(pairs[(np.bincount(pairs.ravel())[pairs] > 1).any(axis=1)])
        for verdict, a, b in matches:
            ours, theirs = items[a], items[b]
            if ours is theirs or self._objection(records, ours, theirs, verdict):
                continue
            if may_join(ours, theirs):
                ours += theirs
                items.update(dict.fromkeys(theirs, ours))
        return (sorted(item) for row, item in items.items() if len(item) > 1 and row == item[0])

    def _objection(
        self, records: dict[int, ComparedRecord], ours: list[int], theirs: list[int], verdict: Verdict
    ) -> bool:
        if len(ours) == len(theirs) == 1:
            return False
        for a, b in product(ours[:_MOST_COMPARED], theirs[:_MOST_COMPARED]):
            x, y = records[a], records[b]
            if x.numbered_apart(y) or (
                verdict < Verdict.SAME_IDENTIFIER and compare(x, y, self._lists) == Verdict.DIFFERENT
            ):
                return True
        return False


def _judged(table: pa.Table, pairs: Rows, lists: NameLists) -> tuple[np.ndarray, np.ndarray]:
    """The verdict on each pair of rows, and the closeness of those that match."""
    records = list(map(ComparedRecord.of, to_records(table)))
    verdicts, nearness = np.empty(len(pairs), np.int8), np.zeros(len(pairs))
    for place, (a, b) in enumerate(pairs.tolist()):
        verdicts[place] = verdict = compare(records[a], records[b], lists)
        if verdict >= Verdict.LIKELY:
            nearness[place] = closeness(records[a], records[b])
    return verdicts, nearness


def compared_records(table: pa.Table, rows: Rows | list[int]) -> list[ComparedRecord]:
    return list(map(ComparedRecord.of, to_records(taken(table.select(COMPARED), np.asarray(rows, np.int64)))))


def closeness(a: ComparedRecord, b: ComparedRecord) -> float:
    """A tie-break between matches of one verdict: like titles, and then equal fields."""
    equal = sum(getattr(a.record, name) == getattr(b.record, name) for name in COMPARED[1:-1])
    return fuzz.ratio(a.title.key, b.title.key) + equal / 100
