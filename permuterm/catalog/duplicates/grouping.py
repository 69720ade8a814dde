"""Gathering the records of an import into items, with each other and with those already held."""

from collections.abc import Collection, Iterator
from itertools import product

import numpy as np
import pyarrow as pa
from rapidfuzz import fuzz

from permuterm.catalog.duplicates.candidate_pairs import candidate_pairs
from permuterm.catalog.duplicates.record_matching import ComparedRecord, Verdict, compare
from permuterm.catalog.storage.segments import Rows, to_records
from permuterm.names.name_lists import NameLists

_COMPARED = ["id", "title", "authors", "venue", "venue_abbreviation", "issn", "year", "month", "volume"]
_COMPARED += ["issue", "pages", "doi", "type", "identifiers", "digest"]
_MOST_COMPARED = 16  # how many of an item's records may object to another joining it


def find_items(
    held: pa.Table, new: pa.Table, withdrawn: Collection[str], lists: NameLists
) -> Iterator[list[int]]:
    """Groups of two or more rows that are one item, counting through `held` and then through `new`.

    The surest matches are made first, and no record joins an item that has a record known to differ from it,
    so a vague record never bridges two items. The order of the rows makes no difference.
    """
    table = pa.concat_tables([held.select(_COMPARED), new.select(_COMPARED)]).combine_chunks()
    pairs = candidate_pairs(table, len(held))
    rows = np.unique(pairs)
    traits = dict(zip(rows.tolist(), map(ComparedRecord.of, to_records(table.take(rows))), strict=True))
    items = {row: [row] for row in traits}
    for verdict, a, b in _matches(pairs, traits, table["digest"].to_numpy(), lists):
        ours, theirs = items[a], items[b]
        if ours is theirs or _objection(ours, theirs, verdict, traits, lists):
            continue
        stored = [traits[row].record.id for row in ours + theirs if row < len(held)]
        if len(stored) > 1 and any(name in withdrawn for name in stored):
            continue  # an editor chose between these two
        ours += theirs
        items.update(dict.fromkeys(theirs, ours))
    return (sorted(item) for row, item in items.items() if len(item) > 1 and row == item[0])


def _matches(
    pairs: Rows, traits: dict[int, ComparedRecord], digests: Rows, lists: NameLists
) -> list[tuple[Verdict, int, int]]:
    found = []
    for a, b in pairs.tolist():
        if digests[a] > digests[b]:
            a, b = b, a
        verdict = compare(traits[a], traits[b], lists)
        if verdict >= Verdict.LIKELY:
            found.append((verdict, a, b))

    def surest_first(match: tuple[Verdict, int, int]) -> tuple[object, ...]:
        verdict, a, b = match
        ids = sorted(traits[row].record.id or "" for row in (a, b))
        return -verdict, -fuzz.ratio(traits[a].title, traits[b].title), digests[a], digests[b], ids

    return sorted(found, key=surest_first)


def _objection(
    ours: list[int], theirs: list[int], verdict: Verdict, traits: dict[int, ComparedRecord], lists: NameLists
) -> bool:
    if len(ours) == len(theirs) == 1:
        return False
    for a, b in product(ours[:_MOST_COMPARED], theirs[:_MOST_COMPARED]):
        x, y = traits[a], traits[b]
        if x.numbered_apart(y) or (
            verdict < Verdict.SAME_IDENTIFIER and compare(x, y, lists) == Verdict.DIFFERENT
        ):
            return True
    return False
