"""Merging the versions of each record, field by field.

The latest import that gives a field wins, so a blank never overwrites a value. A version that only repeats
what had been read before, or that defers in a field, ranks below all others there. Within one import, a
version that is not outranked wins.
"""

from collections.abc import Sequence

import msgspec
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.storage.schema import CONTESTED, DESCRIPTION, content_digests
from permuterm.catalog.storage.segments import Rows, taken, with_columns
from permuterm.model.arrays import Flags
from permuterm.model.record import Name
from permuterm.names.orcids import with_orcids

_OWN = ("filed", "periodical", "code")  # the catalog gives these, so even a repeat may change them
# A value of one of these counts only in a version that agrees with the record in some other fields.
_DEPENDENT = {"title_markup": ("title",), "day": ("year", "month")}


class Ranking:
    """The versions of each id, in order of id, and the one that supplies each field."""

    def __init__(self, versions: pa.Table) -> None:
        self._versions = versions
        keys = [("id", "ascending"), ("added_by", "descending"), ("digest", "ascending")]
        self.order = pc.sort_indices(versions, keys).to_numpy().astype(np.int64)
        ids = versions["id"].take(self.order)
        self.starts = np.flatnonzero(np.r_[len(ids) > 0, pc.not_equal(ids[1:], ids[:-1]).to_numpy()])
        self.groups = np.repeat(np.arange(len(self.starts)), np.diff(self.starts, append=len(ids)))

    def suppliers(self) -> dict[str, Rows]:
        """For each contested field and each id, the row of its version, or -1 if none gives it."""
        versions, found = self._versions, dict[str, Rows]()
        age = -versions["added_by"].to_numpy().astype(np.int64)
        age -= age.min(initial=0)
        below, repeat = age.max(initial=0) + 1, versions["repeat"].to_numpy()
        for name, column in CONTESTED.items():
            given = _given(versions[column])
            for other in _DEPENDENT.get(name, ()):
                given &= self._agreeing(other, found[other])
            rank = 2 * (age + below * (repeat | self._naming("defers", name))) + self._naming(
                "outranked", name
            )
            found[name] = self._best(rank, given)
        return found | {name: self._best(age, _given(versions[name])) for name in _OWN}

    def _best(self, rank: Rows, given: Flags) -> Rows:
        size, none = len(self.order), np.iinfo(np.int64).max
        keys = np.where(given[self.order], rank[self.order] * size + np.arange(size), none)
        least = np.minimum.reduceat(keys, self.starts)
        return np.where(least == none, -1, self.order[least % size])

    def _naming(self, column: str, name: str) -> Flags:
        lists, flags = self._versions[column], np.zeros(len(self.order), bool)
        flags[pc.list_parent_indices(lists).filter(pc.equal(pc.list_flatten(lists), name)).to_numpy()] = True
        return flags

    def _agreeing(self, name: str, suppliers: Rows) -> Flags:
        chosen = np.empty(len(self.order), np.int64)
        chosen[self.order] = np.maximum(suppliers, 0)[self.groups]
        column = self._versions[name]
        return np.asarray(pc.equal(column, column.take(chosen)).fill_null(False))


class MergedRecords:
    """The records that `versions` make, in order of id. Only what is asked for is copied out of those.

    `references_at` is the `version` whose references are the record's, and `added_by` its first import.
    """

    def __init__(self, versions: pa.Table) -> None:
        ranking = Ranking(versions)
        self._places = ranking.order[ranking.starts]
        self._table = placed(with_columns(versions, references_at=versions["version"]))
        several = np.diff(ranking.starts, append=len(versions)) > 1
        if several.any():
            merged = placed(_merged(versions.take(ranking.order[several[ranking.groups]]).combine_chunks()))
            self._places[several] = len(versions) + np.arange(len(merged))
            merged = merged.select(self._table.column_names).cast(self._table.schema)
            self._table = pa.concat_tables([self._table, merged])

    def __getitem__(self, column: str) -> pa.ChunkedArray:
        return self._table[column].take(self._places)

    def select(self, columns: Sequence[str]) -> pa.Table:
        return self._table.select(columns).take(self._places)

    def among(self, column: str, values: pa.Array | pa.ChunkedArray) -> pa.Table:
        """The records that have one of `values` in a column."""
        places = self._places[pc.is_in(self._table[column], values).to_numpy()[self._places]]
        return taken(self._table, places)

    def whole(self) -> pa.Table:
        return self._table.take(self._places)


def merge_versions(versions: pa.Table) -> pa.Table:
    """One row for each id in `versions`. See `MergedRecords`."""
    return MergedRecords(versions).whole()


def _merged(versions: pa.Table) -> pa.Table:
    ranking = Ranking(versions)
    order, starts, suppliers = ranking.order, ranking.starts, ranking.suppliers()
    citing = np.where(suppliers["references"] < 0, order[starts], suppliers.pop("references"))
    columns = {name: _taken(versions[name], rows, order[starts]) for name, rows in suppliers.items()}
    columns |= {name: versions[name].take(citing) for name in ("references_held", "references_digest")}
    columns["references_at"] = versions["version"].take(citing)
    columns["identifiers"] = _pooled(versions["identifiers"].take(order), ranking.groups)
    columns["added_by"] = pa.array(np.minimum.reduceat(versions["added_by"].to_numpy()[order], starts))
    columns["authors"] = _with_pooled_orcids(
        columns["authors"], versions["authors"].take(order), ranking.groups
    )
    return with_digests(with_columns(versions.take(order[starts]), **columns))


def with_digests(records: pa.Table) -> pa.Table:
    digests = content_digests(records.select([*DESCRIPTION, "references_digest"]).to_pydict())
    return with_columns(records, digest=pa.array(digests, pa.int64()))


def with_rows(table: pa.Table, rows: Rows, new: pa.Table) -> pa.Table:
    """`table` with those of `new` in place of its `rows`."""
    places = np.arange(len(table))
    places[rows] = len(table) + np.arange(len(rows))
    return pa.concat_tables([table, new.select(table.column_names).cast(table.schema)]).take(places)


def _with_pooled_orcids(chosen: pa.ChunkedArray, lists: pa.ChunkedArray, groups: Rows) -> pa.ChunkedArray:
    names = pc.list_flatten(lists)
    identified = pc.struct_field(names, "orcid").is_valid()
    owners = groups[pc.list_parent_indices(lists).filter(identified).to_numpy()]
    if not len(owners):
        return chosen
    others: dict[int, list[Name]] = {}
    for owner, name in zip(
        owners.tolist(), msgspec.convert(names.filter(identified).to_pylist(), list[Name]), strict=True
    ):
        others.setdefault(owner, []).append(name)
    rows = np.array(list(others))
    authors = msgspec.convert(chosen.take(rows).to_pylist(), list[list[Name]])
    new = pa.array(msgspec.to_builtins(list(map(with_orcids, authors, others.values()))), chosen.type)
    return with_rows(pa.table({"authors": chosen}), rows, pa.table({"authors": new}))["authors"]


def _given(column: pa.ChunkedArray) -> Flags:
    given = (
        pc.greater(pc.list_value_length(column), 0) if pa.types.is_list(column.type) else column.is_valid()
    )
    return np.array(given, bool)


def _taken(column: pa.ChunkedArray, rows: Rows, leading: Rows) -> pa.ChunkedArray:
    """The values at `rows`, and a blank for each -1."""
    if pa.types.is_list(column.type):  # none gives it, so the leading version's list is empty
        return column.take(np.where(rows < 0, leading, rows))
    return column.take(pa.array(rows, mask=rows < 0))


def _pooled(lists: pa.ChunkedArray, groups: Rows) -> pa.Array:
    """For each group of `lists`, the distinct values of them all, sorted."""
    pairs = pa.table(
        {"owner": groups[pc.list_parent_indices(lists).to_numpy()], "value": pc.list_flatten(lists)}
    )
    pairs = pairs.sort_by([("owner", "ascending"), ("value", "ascending")])
    owners, values = pairs["owner"].to_numpy(), pairs["value"].combine_chunks()
    fresh = np.ones(len(owners), bool)
    fresh[1:] = (owners[1:] != owners[:-1]) | pc.not_equal(values[1:], values[:-1]).to_numpy(False)
    offsets = np.searchsorted(owners[fresh], np.arange(groups[-1] + 2)).astype(np.int32)
    return pa.ListArray.from_arrays(offsets, values.filter(fresh))


def placed(table: pa.Table) -> pa.Table:
    """Add the year and quarter that each record is filed under: those of its issue, or else of its date."""
    nothing = pa.scalar(None, pa.int32())
    named = table["filed"]
    year = pc.coalesce(pc.utf8_slice_codeunits(named, 0, 4).cast(pa.int32()), table["year"])
    digit = pc.utf8_slice_codeunits(named, 5, 6)
    named_quarter = pc.if_else(pc.equal(digit, ""), pa.scalar(None, pa.string()), digit).cast(pa.int32())
    dated_quarter = pc.divide(pc.add(table["month"], 2), 3).cast(pa.int32())
    quarter = pc.coalesce(named_quarter, pc.if_else(pc.equal(year, table["year"]), dated_quarter, nothing))
    return with_columns(table, filed_year=year, filed_quarter=quarter)
