"""Deciding which record each row of an import belongs to, and giving ids to the new ones.

A row is tried against the store in several ways, the surest first: by its mark; as a duplicate of a record as
that now is; as a duplicate of what a record once was; and as a row of a file that is being read again.
"""

from collections import defaultdict
from functools import cached_property, partial
from itertools import product
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.duplicates.candidate_pairs import within_reach
from permuterm.catalog.duplicates.grouping import COMPARED, Comparison, closeness, compared_records
from permuterm.catalog.duplicates.record_matching import OWN_ID, Verdict, compare
from permuterm.catalog.importing.exported_rows import is_own_id, without_copied_ids
from permuterm.catalog.importing.record_ids import new_ids
from permuterm.catalog.storage.record_versions import RecordVersions, is_among
from permuterm.catalog.storage.segments import Rows, rows_marked, taken, with_columns
from permuterm.catalog.storage.version_merging import merge_versions, with_rows
from permuterm.model.arrays import Flags
from permuterm.names.name_lists import NameLists
from permuterm.workers.runner import Workers


class Identification:
    """The state of that search, for the distinct `rows` of an import."""

    def __init__(self, rows: pa.Table, stored: RecordVersions, lists: NameLists, workers: Workers) -> None:
        self._workers = workers
        self.rows, self.stored, self.lists = without_copied_ids(rows, stored.table), stored, lists
        self.joins: dict[str, str] = {}
        """Held records that the rows show to be one: each id that goes, and the one that is kept."""
        self.ids = np.full(len(rows), None, object)
        """The record of each row, once that is known."""
        self._apart = stored.identity.apart()
        self._item = np.arange(len(rows))  # for a row with no record, the first row of its duplicates
        same, same_in_format_1 = (rows_marked(stored.known, rows[name]) for name in ("mark", "old_mark"))
        # Only a version of format 1 can be the same record with fewer fields.
        is_old = np.append(stored.known["line"].is_null().to_numpy(), False)[same_in_format_1]
        self._same_version = np.where((same < 0) & is_old, same_in_format_1, same)
        self.read_before: Flags = self._same_version >= 0
        self.ids[self.read_before] = stored.known["id"].take(self._same_version[self.read_before]).to_numpy()

    def unplaced(self) -> Rows:
        """The first row of each item that has no record yet."""
        return np.flatnonzero(~self.ids.astype(bool) & (self._item == np.arange(len(self.ids))))

    def place(self, items: dict[int, str]) -> None:
        """Give these rows, with their duplicates, to these records."""
        self._place(np.fromiter(items, np.int64), list(items.values()))

    def _place(self, rows: Rows, names: list[str]) -> None:
        ids = np.full(len(self.ids), None, object)
        ids[self._item[rows]] = names
        chosen = np.isin(self._item, self._item[rows], kind="table")
        self.ids[chosen] = ids[self._item[chosen]]

    def match_records(self) -> None:
        """Find the duplicates among the rows, and those of the records in force."""
        held, fresh, placed = self.stored.table, self.unplaced(), self.ids.astype(bool)
        new = taken(self.rows.select(COMPARED), fresh)
        near = within_reach(held, new)
        names, added_by = held["id"].take(near).to_pylist(), held["added_by"].to_numpy()[near]
        may_join = partial(self._may_join, names, self._exported(fresh, len(near)))
        for item in Comparison(held.select(COMPARED).take(near), new, self.lists).items(
            may_join, self._workers
        ):
            arrivals = fresh[[row - len(near) for row in item if row >= len(near)]]
            self._item[arrivals] = arrivals[0]
            if stored := sorted((row for row in item if row < len(near)), key=added_by.__getitem__):
                self.ids[arrivals] = names[stored[0]]
                self.joins |= {names[row]: names[stored[0]] for row in stored[1:]}
        for row in np.flatnonzero(placed).tolist() if self.joins else ():
            self.ids[row] = self.joins.get(self.ids[row], self.ids[row])

    def match_past_descriptions(self) -> None:
        """Find the rows that describe a record as it was before a correction, or one that is dormant."""
        fresh = np.flatnonzero(np.isin(self._item, self.unplaced(), kind="table"))
        if not len(fresh) or not len(past := _past_descriptions(self.stored)):
            return
        new = taken(self.rows.select(COMPARED), fresh)
        past = past.take(within_reach(past, new))
        files, names, found = self.rows["file"].to_pylist(), past["id"].to_pylist(), dict[int, str]()
        claims = defaultdict(list)
        for row, claim in enumerate(zip(self.ids.tolist(), files, strict=True)):
            claims[claim].append(row)
        for _, *pair in Comparison(past, new, self.lists).matches(self._workers):
            if min(pair) < len(past):
                name, row = self.joins.get(names[min(pair)], names[min(pair)]), fresh[max(pair) - len(past)]
                if self._item[row] not in found and self._may_share(row, claims[name, files[row]], name):
                    found[self._item[row]] = name
                    claims[name, files[row]].append(row)
        self.place(found)

    def _exported(self, rows: Rows, start: int) -> dict[int, tuple[str, str]]:
        """The record and the file of each of `rows` that a catalog exported, by its place from `start`."""
        stated = self.rows.select(["id", "file"]).take(rows)
        places = np.flatnonzero(is_own_id(stated["id"]))
        return {
            start + place: (self.stored.identity.record_of(row["id"]), row["file"])
            for place, row in zip(places.tolist(), stated.take(places).to_pylist(), strict=True)
        }

    def _may_join(
        self, held: list[str], exported: dict[int, tuple[str, str]], ours: list[int], theirs: list[int]
    ) -> bool:
        """Whether two groups of rows may be one item. Rows count through `held`, and then the new ones."""
        withdrawn = self.stored.manifest.withdrawn
        for a, b in product(*([held[row] for row in rows if row < len(held)] for rows in (ours, theirs))):
            if a in withdrawn or b in withdrawn or {a, b} in self._apart:
                return False
        # What an export lists as two records, its catalog held apart.
        stated = {exported[row] for row in [*ours, *theirs] if row in exported}
        here = {name for name, _ in stated if name in self._held_ids}
        names = {held[row] for row in [*ours, *theirs] if row < len(held)}
        return len({file for _, file in stated}) == len(stated) and not (here and len(here | names) > 1)

    @cached_property
    def _held_ids(self) -> set[str]:
        return set(self.stored.table["id"].to_pylist())

    def _may_share(self, row: int, others: list[int], record: str) -> bool:
        """Whether a row may go to a record that `others` of its file have gone to.

        A file that has both the old and the new description of a record is speaking of two items, unless the
        record is known to have been joined from two.
        """
        if not others or len(self.stored.identity.ids_of(record)) > 1:
            return True
        new, *rest = compared_records(self.rows, [row, *others])
        return any(compare(new, other, self.lists) >= Verdict.LIKELY for other in rest)

    def respect_parts(self) -> None:
        """Among records that the editor has parted, give each row to the one that it is most like.

        She parted them in spite of whatever they share, so that tells nothing.
        """
        rivals: defaultdict[str, set[str]] = defaultdict(set)
        for pair in self._apart:
            for name in pair:
                rivals[name] |= pair
        rows = [
            row for row, name in enumerate(self.ids.tolist()) if name in rivals and not self.read_before[row]
        ]
        if not rows:
            return
        described = pa.concat_tables(
            [table.select(COMPARED) for table in (self.stored.known, self.stored.table)]
        )
        descriptions = defaultdict(list)
        for each in compared_records(described, np.flatnonzero(is_among(described["id"], rivals))):
            descriptions[each.record.id].append(each)
        for row, new in zip(rows, compared_records(self.rows, rows), strict=True):
            now = self.ids[row]
            if new.record.id == now and OWN_ID.fullmatch(now):  # it was exported from that record
                continue
            fitting = [
                (closeness(new, each), name == now, name)
                for name in rivals[now]
                for each in descriptions[name]
                if name == now or compare(new, each, self.lists) >= Verdict.LIKELY
            ]
            self.ids[row] = self.joins.get(best := max(fitting)[2], best) if fitting else now

    def name_new_records(self) -> list[str]:
        """Give ids to the items that are left, and return them."""
        leaders = self.unplaced()
        stated = self.rows.select(["id", "title", "digest", "identifiers"])
        names = new_ids(_for_naming(stated, self._item, leaders), self.stored)
        self._place(leaders, names)
        return names

    def own_ids(self) -> pa.Array:
        """The id to store with each row. In a joined record, that of the version which is most like it."""
        own, known = self.ids.copy(), self.stored.known
        joined = {*self.stored.identity.owners.values(), *self.joins.values()}
        rows = np.flatnonzero(is_among(pa.chunked_array([self.ids], pa.string()), joined))
        versions = known.filter(is_among(known["id"], {*joined, *self.joins}))
        candidates = defaultdict(list)
        for version, name in zip(
            compared_records(versions, np.arange(len(versions))), versions["own_id"].to_pylist(), strict=True
        ):
            candidates[self.joins.get(version.record.id or "", version.record.id)].append((version, name))
        for row, new in zip(rows.tolist(), compared_records(self.rows, rows), strict=True):
            if self.read_before[row]:
                own[row] = known["own_id"][self._same_version[row]].as_py()
            elif candidates[own[row]] and own[row] not in self.joins.values():  # a joining row is like both
                likest = max(
                    candidates[own[row]],
                    key=lambda each: (compare(new, each[0], self.lists), closeness(new, each[0])),
                )
                own[row] = likest[1]
        return pa.array(own, pa.string())


def _past_descriptions(stored: RecordVersions) -> pa.Table:
    """The versions that differ from their records, each with its blanks filled from its record.

    Left blank, an early version that says only "Editorial, 2020" would fit that of any issue.
    """
    dormant = stored.dormant.filter(pc.invert(pc.is_in(stored.dormant["id"], stored.table["id"])))
    records = pa.concat_tables([stored.table.select(COMPARED), merge_versions(dormant).select(COMPARED)])
    versions = stored.known.select(COMPARED)
    now = pc.index_in(versions["id"], records["id"]).to_numpy()
    past = (versions["digest"].to_numpy() != records["digest"].to_numpy()[now]) | (now >= len(stored.table))
    versions, records = versions.filter(past), records.take(now[past])
    filled = {name: pc.coalesce(versions[name], records[name]) for name in COMPARED}
    anonymous = pc.equal(pc.list_value_length(versions["authors"]), 0)
    filled["authors"] = pc.if_else(anonymous, records["authors"], versions["authors"])
    return with_columns(pa.table(filled), identifiers=records["identifiers"])


def _for_naming(stated: pa.Table, items: Rows, leaders: Rows) -> pa.Table:
    """A row for each new item, with what its id is made from, whatever the order of its duplicates."""
    sizes, naming = np.bincount(items), taken(stated, leaders)
    if not len(members := np.flatnonzero(np.isin(items, leaders[sizes[leaders] > 1]))):
        return naming
    groups = defaultdict(list)
    for item, row in zip(items[members].tolist(), stated.take(members).to_pylist(), strict=True):
        groups[item].append(row)
    pooled = pa.Table.from_pylist([_pooled(groups[item]) for item in sorted(groups)], stated.schema)
    return with_rows(naming, np.flatnonzero(sizes[leaders] > 1), pooled)


def _pooled(rows: list[dict[str, Any]]) -> dict[str, Any]:
    leading = min(rows, key=lambda row: (not row["id"], row["digest"], row["id"] or ""))
    return leading | {"identifiers": sorted({each for row in rows for each in row["identifiers"]})}
