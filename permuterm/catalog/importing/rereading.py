"""Recognizing the rows of a file that is being read again, with a column more or by better readers.

A row that says only "Editorial" is no duplicate on its own evidence. The rest of its file tells.
"""

from collections import Counter, defaultdict

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.duplicates.comparison_keys import title_key
from permuterm.catalog.duplicates.grouping import compared_records
from permuterm.catalog.duplicates.record_matching import ComparedRecord, Verdict, compare
from permuterm.catalog.importing.identification import Identification
from permuterm.catalog.storage.record_versions import is_among
from permuterm.catalog.storage.segments import Rows

LEAST_SHARED = 3  # rows, for a file of another name
_PLACE = ("year", "month", "volume", "issue", "pages", "doi", "venue")
_MOST_TRIED = 200  # versions for one row


def match_reread_rows(search: Identification, files: set[str]) -> None:
    """Place the rows that an earlier import had too, if it shares at least half of its rows or of these."""
    _match_by_title(search, files)
    _match_by_position(search, files)


def _match_by_position(search: Identification, files: set[str]) -> None:
    """Place rows whose titles now read otherwise, as when a TeX macro has been defined.

    The same files must have as many rows as before, and a row its old position, authors and pages.
    """
    known, size = search.stored.known, len(search.rows)
    for entry in reversed(search.stored.manifest.in_force):
        rows = search.unplaced()
        if not len(rows) or set(entry.files) != files:
            continue
        versions = known.filter(pc.equal(known["added_by"], entry.number))
        versions = versions.sort_by("row")
        found = is_among(versions["id"], set(search.ids) - {None}).to_numpy()
        if len(versions) != size or 2 * found.sum() < size:
            continue
        rows = rows[~found[rows]]
        news, olds = (
            table.select([*_PLACE, "authors"]).take(rows).to_pylist() for table in (search.rows, versions)
        )
        same = [
            row
            for row, new, old in zip(rows.tolist(), news, olds, strict=True)
            if new["pages"] and new == old
        ]
        search.place({row: versions["id"][row].as_py() for row in same})


def _match_by_title(search: Identification, files: set[str]) -> None:
    stored, rows = search.stored, search.unplaced()
    if not len(rows) or not len(stored.known):
        return
    versions = stored.known
    # An item with a database's number would have been found by it.
    rows = rows[pc.equal(pc.list_value_length(search.rows["identifiers"].take(rows)), 0).to_numpy()]
    wanted = set(map(title_key, search.rows["title"].take(rows).to_pylist()))
    same_title = [title_key(title) in wanted for title in versions["title"].to_pylist()] if wanted else []
    if not any(same_title):
        return
    versions, sizes = versions.filter(same_title), Counter(stored.known["added_by"].to_pylist())
    placed = stored.known.filter(is_among(stored.known["id"], set(search.ids) - {None}))
    shared = Counter(placed["added_by"].to_pylist())
    for number in sorted(set(versions["added_by"].to_pylist()), reverse=True):
        rows = np.intersect1d(rows, search.unplaced())
        own = versions.filter(
            pc.and_not(
                pc.equal(versions["added_by"], number), is_among(versions["id"], set(search.ids) - {None})
            )
        )
        pairs = _paired(search, rows, own)
        count, same_name = (
            shared[number] + len(pairs),
            not files.isdisjoint(stored.manifest.imports[number - 1].files),
        )
        if 2 * count >= min(sizes[number], len(search.rows)) and (same_name or count >= LEAST_SHARED):
            search.place(pairs)


def _paired(search: Identification, rows: Rows, versions: pa.Table) -> dict[int, str]:
    """For each of `rows`, the record of the first free version that has its title and fits it."""
    free: defaultdict[bytes, list[ComparedRecord]] = defaultdict(list)
    for version in compared_records(versions, np.arange(len(versions))):
        free[version.title.key].append(version)
    pairs: dict[int, str] = {}
    taken: set[str | None] = set()
    for row, new in zip(rows.tolist(), compared_records(search.rows, rows), strict=True):
        for place, old in enumerate(free[new.title.key][:_MOST_TRIED]):
            if old.record.id not in taken and _fits(new, old, search):
                pairs[row] = free[new.title.key].pop(place).record.id or ""
                taken.add(old.record.id)
                break
    return pairs


def _fits(new: ComparedRecord, old: ComparedRecord, search: Identification) -> bool:
    values = ((getattr(new.record, name), getattr(old.record, name)) for name in _PLACE)
    return (
        all(a == b or None in (a, b) for a, b in values)
        and compare(new, old, search.lists) != Verdict.DIFFERENT
    )
