"""Gathering the records of an import into items, with each other and with those already held."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from rapidfuzz import fuzz

from permuterm.catalog.duplicates.candidate_pairs import candidate_pairs
from permuterm.catalog.duplicates.record_matching import ComparedRecord, Verdict, compare, doubt
from permuterm.catalog.storage.segments import Rows, to_records
from permuterm.names.name_lists import NameLists

COMPARED = ["id", "title", "authors", "venue", "venue_abbreviation", "issn", "year", "month", "volume"]
COMPARED += ["issue", "pages", "doi", "type", "identifiers", "digest"]
_MOST_COMPARED = 16  # how many of an item's records may object to another joining it


class Match(NamedTuple):
    verdict: Verdict
    a: int
    b: int


class Comparison:
    """Compares `new` records with each other and with `held` ones. Rows count through `held`, then `new`.

    With `twins`, it also compares records that have one DOI but two numbers of one database.
    """

    def __init__(self, held: pa.Table, new: pa.Table, lists: NameLists, twins: bool = False) -> None:
        self._table = pa.concat_tables([held.select(COMPARED), new.select(COMPARED)]).combine_chunks()
        self._lists = lists
        self._pairs = candidate_pairs(self._table, len(held), twins)
        rows = np.unique(self._pairs)
        self.records = dict(zip(rows.tolist(), compared_records(self._table, rows), strict=True))

    def matches(self, least: Verdict = Verdict.LIKELY) -> list[Match]:
        """The pairs with at least this verdict, the surest first, whatever the order of the rows."""
        records, digests, found = self.records, self._table["digest"].to_numpy(), []
        for a, b in self._pairs.tolist():
            if digests[a] > digests[b]:
                a, b = b, a
            if (verdict := compare(records[a], records[b], self._lists)) >= least:
                found.append(Match(verdict, a, b))

        def surest_first(match: Match) -> tuple[object, ...]:
            x, y = records[match.a], records[match.b]
            ids = sorted([x.record.id or "", y.record.id or ""])
            return -match.verdict, -closeness(x, y), digests[match.a], digests[match.b], ids

        return sorted(found, key=surest_first)

    def doubts(self) -> Iterator[tuple[int, int, str]]:
        """The pairs that are too close to call, each with the reason."""
        for a, b in self._pairs.tolist():
            if reason := doubt(self.records[a], self.records[b], self._lists):
                yield a, b, reason

    def items(self, may_join: Callable[[list[int], list[int]], bool]) -> Iterator[list[int]]:
        """Groups of two or more rows that are one item. `may_join` is asked before two groups become one.

        The surest matches are made first, and no record joins an item that has a record known to differ from
        it, so a vague record never bridges two items.
        """
        items = {row: [row] for row in self.records}
        for verdict, a, b in self.matches():
            ours, theirs = items[a], items[b]
            if ours is theirs or self._objection(ours, theirs, verdict):
                continue
            if may_join(ours, theirs):
                ours += theirs
                items.update(dict.fromkeys(theirs, ours))
        return (sorted(item) for row, item in items.items() if len(item) > 1 and row == item[0])

    def _objection(self, ours: list[int], theirs: list[int], verdict: Verdict) -> bool:
        if len(ours) == len(theirs) == 1:
            return False
        for a, b in product(ours[:_MOST_COMPARED], theirs[:_MOST_COMPARED]):
            x, y = self.records[a], self.records[b]
            if x.numbered_apart(y) or (
                verdict < Verdict.SAME_IDENTIFIER and compare(x, y, self._lists) == Verdict.DIFFERENT
            ):
                return True
        return False


def compared_records(table: pa.Table, rows: Rows | list[int]) -> list[ComparedRecord]:
    return list(map(ComparedRecord.of, to_records(table.select(COMPARED).take(np.asarray(rows, np.int64)))))


def closeness(a: ComparedRecord, b: ComparedRecord) -> float:
    """A tie-break between matches of one verdict: like titles, and then equal fields."""
    equal = sum(getattr(a.record, name) == getattr(b.record, name) for name in COMPARED[1:-1])
    return fuzz.ratio(a.title.key, b.title.key) + equal / 100
