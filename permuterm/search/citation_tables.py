"""The rows of the look-up index that say which items cite which works."""

from collections.abc import Iterator

import numpy as np
import pyarrow.compute as pc

from permuterm.indexes.cited_works import CitedWorks
from permuterm.indexes.text_columns import numbers
from permuterm.model.arrays import Ints, firsts
from permuterm.names.author_headings import ANONYMOUS
from permuterm.search.stored_numbers import Rows, stored_rows


def citation_rows(cited: CitedWorks, rows: Ints, times_cited: Ints) -> dict[str, Rows]:
    """The tables `cited`, `citing` and `work`. A work that is no item, and is cited once, links nothing."""
    number = np.full(len(cited.scope.items) + 1, -1)  # the extra place is for works that are no item
    number[rows] = np.arange(len(rows))
    held = number[numbers(cited.works["item"])]
    work, item = numbers(cited.citations["work"]), number[numbers(cited.citations["item"])]
    links = ((held >= 0) | (numbers(cited.works["citations"]) > 1))[work] & (item >= 0) & (item != held[work])
    work, item = work[links], item[links]
    works = ((each, int(held[each]) if held[each] >= 0 else None, by) for each, by in _grouped(work, item))
    entries = _entries(cited)
    counts = (
        (int(number[row]), int(times_cited[row]), *entries.get(row, (None, None)))
        for row in sorted({*entries, *np.flatnonzero(times_cited).tolist()})
        if number[row] >= 0
    )
    return {"cited": counts, "citing": _grouped(item, work), "work": works}


def _entries(cited: CitedWorks) -> dict[int, tuple[str, str]]:
    """For each row that is cited, its entry in the Citation Index and the name of its work."""
    entries = {}
    for work in cited.works.filter(pc.is_valid(cited.works["item"])).sort_by("citations").to_pylist():
        parts = work["heading"] or ANONYMOUS, work["year"], work["source"], work["volume"], work["page"]
        entries[work["item"]] = " ".join(str(part) for part in parts if part), work["work"]
    for pair in cited.unified.preprints.to_pylist():
        if pair["published"] in entries:
            entries[pair["item"]] = entries[pair["published"]]
    return entries


def _grouped(keys: Ints, values: Ints) -> Iterator[tuple[int, bytes]]:
    order = np.lexsort((values, keys))
    starts = np.flatnonzero(firsts(keys[order]))
    lists = stored_rows(np.append(starts, len(keys)), values[order])
    return zip(keys[order[starts]].tolist(), lists, strict=True)
