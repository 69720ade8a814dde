"""The rows of the look-up index that say which items cite which works."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from permuterm.indexes.cited_works import CitedWorks
from permuterm.indexes.text_columns import numbers
from permuterm.model.arrays import Ints, firsts


def citation_rows(cited: CitedWorks, rows: Ints) -> dict[str, Iterator[tuple[object, ...]]]:
    """The tables `citing` and `work`. A work that is no item, and is cited once, links nothing."""
    number = np.full(len(cited.scope.items) + 1, -1)  # the extra place is for works that are no item
    number[rows] = np.arange(len(rows))
    held = number[numbers(cited.works["item"])]
    work, item = numbers(cited.citations["work"]), number[numbers(cited.citations["item"])]
    links = ((held >= 0) | (numbers(cited.works["citations"]) > 1))[work] & (item >= 0) & (item != held[work])
    work, item = work[links], item[links]
    works = ((each, int(held[each]) if held[each] >= 0 else None, by) for each, by in _grouped(work, item))
    return {"citing": _grouped(item, work), "work": works}


def _grouped(keys: Ints, values: Ints) -> Iterator[tuple[int, bytes]]:
    order = np.lexsort((values, keys))
    keys, values = keys[order], values[order].astype(np.intc)
    bounds = [*np.flatnonzero(firsts(keys)).tolist(), len(keys)]
    return ((int(keys[start]), values[start:stop].tobytes()) for start, stop in pairwise(bounds))
