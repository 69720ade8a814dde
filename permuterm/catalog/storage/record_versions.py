"""The records of a catalog: each import's version of an item, merged field by field.

The latest import that gives a field wins, so a blank never overwrites a value. A version that only repeats
what had been read before ranks below all others, so adding an old file again undoes no correction.
"""

from functools import cached_property
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.storage.manifest import Import, Manifest
from permuterm.catalog.storage.schema import DESCRIPTION, SEGMENT, content_digests
from permuterm.catalog.storage.segments import Rows, read_references, read_segment, with_columns

_COLUMNS = [name for name in SEGMENT.names if name != "references"]
_GATHERED = ("identifiers", "sources")  # every version adds to these
_CITING = ("references_held", "references_digest")


class RecordVersions:
    """The imports in force under one manifest."""

    def __init__(self, store: Path, manifest: Manifest) -> None:
        self._store = store
        self._imports = manifest.in_force
        segments = [read_segment(store / entry.segment, _COLUMNS) for entry in self._imports]
        self._starts = np.cumsum([0, *map(len, segments)])
        self.versions = _as_versions(segments, self._imports)

    @cached_property
    def table(self) -> pa.Table:
        """A row for each record, by id.

        It has a segment's columns but `references`, with `added_by`, `filed_year` and `filed_quarter`, and
        `references_at`: the version whose references are the record's.
        """
        return merge_versions(self.versions)

    def references(self, versions: Rows) -> pa.Array:
        """The list of references of each of `versions`."""
        wanted, places = np.unique(versions, return_inverse=True)
        parts: list[pa.Array] = []
        for entry, start, end in zip(self._imports, self._starts, self._starts[1:], strict=False):
            rows = wanted[(wanted >= start) & (wanted < end)] - start
            if len(rows):
                parts += read_references(self._store / entry.segment, rows)
        lists = pa.chunked_array(parts, SEGMENT.field("references").type).combine_chunks()
        del parts
        return lists.take(places)


def _as_versions(segments: list[pa.Table], imports: list[Import]) -> pa.Table:
    table = pa.concat_tables([SEGMENT.empty_table().select(_COLUMNS), *segments]).combine_chunks()
    numbers = np.repeat(np.array([entry.number for entry in imports], np.int32), list(map(len, segments)))
    table = table.append_column("added_by", pa.array(numbers))
    for entry in imports:
        table = joined(table, entry.joins, entry.number)
    return table


def joined(versions: pa.Table, joins: dict[str, str], number: int) -> pa.Table:
    """Give the versions before import `number` the ids of the records that it joined them to."""
    if not joins:
        return versions
    kept = pa.array(list(joins.values())).take(pc.index_in(versions["id"], pa.array(list(joins))))
    ids = pc.if_else(pc.less(versions["added_by"], number), pc.coalesce(kept, versions["id"]), versions["id"])
    return with_columns(versions, id=ids)


def merge_versions(versions: pa.Table) -> pa.Table:
    """One row for each id in `versions`, in order of id."""
    ranking = [
        ("id", "ascending"),
        ("repeat", "ascending"),
        ("added_by", "descending"),
        ("digest", "ascending"),
    ]
    order = pc.sort_indices(versions, ranking).to_numpy().astype(np.int64)
    ids = versions["id"].take(order)
    starts = np.flatnonzero(np.r_[len(order) > 0, pc.not_equal(ids[1:], ids[:-1]).to_numpy()])
    if len(starts) == len(order):
        return _placed(with_columns(versions.take(order), references_at=order))

    picks = {name: _first_given(versions[name], order, starts) for name in versions.column_names}
    picks |= dict.fromkeys(_CITING, picks["references_digest"])
    latest = np.lexsort((-versions["added_by"].to_numpy()[order], _groups(starts, len(order))))
    for name in "filed", "periodical", "code":  # these are the catalog's own, so a repeat may change them
        picks[name] = _first_given(versions[name], order[latest], starts)
    columns = {name: versions[name].take(rows) for name, rows in picks.items()}
    columns |= {name: _gathered(versions[name].take(order), starts) for name in _GATHERED}
    columns["added_by"] = pa.array(np.minimum.reduceat(versions["added_by"].to_numpy()[order], starts))
    columns["references_at"] = pa.array(picks["references_digest"])
    mixed = np.any([picks[name] != order[starts] for name in [*DESCRIPTION, *_CITING]], axis=0)
    mixed |= _lengths(columns["identifiers"]) != _lengths(versions["identifiers"])[order[starts]]
    columns["digest"] = _digests_anew(pa.table(columns), np.flatnonzero(mixed))
    return _placed(pa.table(columns))


def _first_given(column: pa.ChunkedArray, order: Rows, starts: Rows) -> Rows:
    """For each run of `order`, its first row in which `column` is not blank, or else its first row."""
    given = _lengths(column) > 0 if pa.types.is_list(column.type) else column.is_valid().to_numpy()
    first = np.minimum.reduceat(np.where(given[order], np.arange(len(order)), len(order)), starts)
    return order[np.where(first < len(order), first, starts)]


def _gathered(lists: pa.ChunkedArray, starts: Rows) -> pa.Array:
    """For each run of `lists`, the distinct values of them all, sorted."""
    owners = np.repeat(_groups(starts, len(lists)), _lengths(lists))
    pairs = pa.table({"owner": owners, "value": pc.list_flatten(lists)})
    pairs = pairs.sort_by([("owner", "ascending"), ("value", "ascending")])
    owners, values = pairs["owner"].to_numpy(), pairs["value"].combine_chunks()
    fresh = np.ones(len(owners), bool)
    fresh[1:] = (owners[1:] != owners[:-1]) | pc.not_equal(values[1:], values[:-1]).to_numpy(False)
    offsets = np.searchsorted(owners[fresh], np.arange(len(starts) + 1)).astype(np.int32)
    return pa.ListArray.from_arrays(offsets, values.filter(fresh))


def _digests_anew(table: pa.Table, rows: Rows) -> pa.Array:
    digests = table["digest"].to_numpy().copy()
    digests[rows] = content_digests(table.select([*DESCRIPTION, "references_digest"]).take(rows).to_pydict())
    return pa.array(digests)


def _groups(starts: Rows, length: int) -> Rows:
    return np.repeat(np.arange(len(starts)), np.diff(starts, append=length))


def _lengths(lists: pa.ChunkedArray) -> Rows:
    return np.asarray(pc.list_value_length(lists), np.int64)


def _placed(table: pa.Table) -> pa.Table:
    """Add the year and quarter that each record is filed under: those of its issue, or else of its date."""
    nothing = pa.scalar(None, pa.int32())
    named = table["filed"]
    year = pc.coalesce(pc.utf8_slice_codeunits(named, 0, 4).cast(pa.int32()), table["year"])
    digit = pc.utf8_slice_codeunits(named, 5, 6)
    named_quarter = pc.if_else(pc.equal(digit, ""), pa.scalar(None, pa.string()), digit).cast(pa.int32())
    dated_quarter = pc.divide(pc.add(table["month"], 2), 3).cast(pa.int32())
    quarter = pc.coalesce(named_quarter, pc.if_else(pc.equal(year, table["year"]), dated_quarter, nothing))
    return with_columns(table, filed_year=year, filed_quarter=quarter)
