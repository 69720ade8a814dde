"""Adding records: from a delivery to a new segment and a new manifest."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from msgspec.structs import replace

from permuterm.catalog.candidates import within_reach
from permuterm.catalog.codes import article_codes, codes_given
from permuterm.catalog.delivery import Delivery
from permuterm.catalog.duplicates import find_items
from permuterm.catalog.holdings import joined, merge_versions
from permuterm.catalog.manifest import Import, file_name
from permuterm.catalog.merging import merge
from permuterm.catalog.naming import new_ids
from permuterm.catalog.periodicals import Register
from permuterm.catalog.segments import (
    GROUP_ROWS,
    STATED,
    Rows,
    to_batch,
    to_records,
    with_columns,
    write_segment,
)
from permuterm.catalog.store import Catalog
from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter, counted
from permuterm.model.periods import Period


@dataclass(frozen=True, slots=True)
class Receipt:
    number: int | None
    """None if the delivery brought nothing new, and so was not stored."""
    added: int
    corrected: int
    """The records already held that the delivery changed."""
    records: pa.Table
    """The records delivered, as the catalog now holds them."""


def take_in(catalog: Catalog, delivery: Delivery, issue: Period | None, reporter: Reporter) -> Receipt:
    """Store a delivery as the catalog's next import. Until the last step, the catalog is as it was."""
    table = delivery.table()
    with catalog.writing(reporter), reporter.stage("Merging and storing"):
        number = len(catalog.manifest.imports) + 1
        rows, added, joins = _identified(catalog, table)
        before = joined(catalog.holdings.versions, joins, number)
        before = before.filter(pc.is_in(before["id"], rows["id"]))
        held = merge_versions(before)
        filed, refiled = _filing(rows, held, issue, reporter)
        rows = with_columns(rows, filed=filed, added_by=pa.repeat(pa.scalar(number, pa.int32()), len(rows)))
        rows = with_columns(
            rows, periodical=pa.nulls(len(rows), pa.int32()), code=pa.nulls(len(rows), pa.string())
        )
        records = merge_versions(
            pa.concat_tables([before, rows.select(before.column_names).cast(before.schema)])
        )
        _warn_of_withdrawn(records, catalog, reporter)
        _warn_of_superseded(rows, before, reporter)
        if not refiled and pc.all(rows["repeat"]).as_py():
            return Receipt(None, 0, 0, records)
        entry = Import(
            number=number,
            files=sorted(set(map(file_name, delivery.named))),
            issue=str(issue) if issue else None,
            read=delivery.accepted + delivery.rejected,
            added=added,
            duplicates=delivery.accepted - added,
            rejected=delivery.rejected,
            references=delivery.references,
            joins=joins,
        )
        _store(catalog, entry, rows, records)
    corrected = np.count_nonzero(~np.isin(held["digest"].to_numpy(), records["digest"].to_numpy()))
    return Receipt(number, added, int(corrected), records)


def _store(catalog: Catalog, entry: Import, rows: pa.Table, records: pa.Table) -> None:
    """Number the periodicals and code the articles, as merged in `records`; write `rows`; commit."""
    manifest, path = catalog.manifest, catalog.store / entry.segment
    register = Register(manifest.periodicals)
    numbers = register.numbers(records)
    codes = article_codes(records, numbers, codes_given(catalog.store, manifest, catalog.holdings.versions))
    places = pc.index_in(rows["id"], records["id"])
    periodical, code = pa.array(numbers, pa.int32()).take(places), pa.array(codes, pa.string()).take(places)
    write_segment(path, with_columns(rows, periodical=periodical, code=code))
    try:
        catalog.commit(replace(manifest, imports=[*manifest.imports, entry], periodicals=register.entries))
    except PermutermError:
        path.unlink()  # give the room back: the disk is likely full
        raise


def _identified(catalog: Catalog, table: pa.Table) -> tuple[pa.Table, int, dict[str, str]]:
    """The rows to store, each with its record's id; how many records are new; and which held ones join."""
    held, manifest = catalog.holdings.table, catalog.manifest
    first = np.zeros(len(table), bool)
    first[np.unique(table["mark"].to_numpy(), return_index=True)[1]] = True
    table = table if first.all() else table.filter(first)
    homes = _read_before(held, table["mark"])
    repeat = homes >= 0
    joins = _match(held, table, homes, manifest.withdrawn)
    rows = _one_to_an_item(with_columns(table, home=homes, repeat=repeat))

    homes = rows["home"].to_numpy()
    new = homes >= len(held)
    ids = np.empty(len(rows), object)
    ids[~new] = held["id"].take(homes[~new]).to_numpy()
    taken = {*held["id"].to_pylist(), *(name for entry in manifest.in_force for name in entry.joins)}
    ids[new] = new_ids(
        rows.select(["id", "title", "digest", "identifiers"]).filter(new), taken, manifest.withdrawn
    )
    return with_columns(rows, id=pa.array(ids, pa.string())), int(new.sum()), joins


def _read_before(held: pa.Table, marks: pa.ChunkedArray) -> Rows:
    """For each mark, the row of `held` that the very same record went into, or -1."""
    owners = np.repeat(np.arange(len(held)), pc.list_value_length(held["sources"]).to_numpy())
    places = pc.index_in(marks, pc.list_flatten(held["sources"])).fill_null(-1).to_numpy()
    return np.asarray(np.append(owners, -1)[places], np.int64)


def _match(held: pa.Table, table: pa.Table, homes: Rows, withdrawn: dict[str, str]) -> dict[str, str]:
    """Fill each -1 of `homes` with a row of `held`, or a later number for a new item. Give the joins."""
    fresh = np.flatnonzero(homes < 0)
    homes[fresh] = len(held) + fresh
    new = table.drop_columns(["references", "addresses"]).take(fresh)
    near = within_reach(held, new)
    joins = {}
    for item in find_items(held.take(near), new, withdrawn):
        arrivals = fresh[[row - len(near) for row in item if row >= len(near)]]
        stored = sorted(
            (near[row] for row in item if row < len(near)), key=lambda row: held["added_by"][row].as_py()
        )
        homes[arrivals] = stored[0] if stored else homes[arrivals[0]]
        for row in stored[1:]:
            joins[held["id"][row].as_py()] = held["id"][stored[0]].as_py()
            homes[homes == row] = stored[0]
    return dict(sorted(joins.items()))


def _one_to_an_item(table: pa.Table) -> pa.Table:
    """Merge the rows that have one `home`, keeping what is repeated apart from what is news."""
    groups = table["home"].to_numpy() * 2 + table["repeat"].to_numpy()
    shared = np.bincount(groups)[groups] > 1
    singles = table.filter(~shared) if shared.any() else table
    sources = pa.ListArray.from_arrays(np.arange(len(singles) + 1), singles["mark"].combine_chunks())
    singles = with_columns(singles.drop_columns("mark"), sources=sources)
    return pa.concat_tables([singles, *_merged(table.filter(shared).combine_chunks(), groups[shared])])


def _merged(table: pa.Table, groups: Rows) -> Iterator[pa.Table]:
    order = np.argsort(groups, kind="stable")
    starts = np.flatnonzero(np.diff(groups[order], prepend=-1, append=-1))
    for first in range(0, len(starts) - 1, GROUP_ROWS):
        bounds = starts[first : first + GROUP_ROWS + 1]
        part = table.take(order[bounds[0] : bounds[-1]])
        records, marks, bounds = to_records(part), part["mark"].to_pylist(), bounds - bounds[0]
        spans = list(map(slice, bounds[:-1], bounds[1:]))
        merged = pa.Table.from_batches([to_batch([merge(records[span]) for span in spans])], STATED)
        home, repeat = (part[name].take(bounds[:-1]) for name in ("home", "repeat"))
        yield with_columns(
            merged, home=home, repeat=repeat, sources=pa.array([sorted(marks[s]) for s in spans])
        )


def _filing(
    rows: pa.Table, held: pa.Table, issue: Period | None, reporter: Reporter
) -> tuple[pa.Array, bool]:
    """The issue to store with each row, and whether that is news of any record.

    A record stays in the issue that it has, so that overlapping exports leave a printed quarter as it is.
    Only a delivery that adds no record moves any: that is how a mistaken --issue is put right.
    """
    if issue is None:
        return pa.nulls(len(rows), pa.string()), False
    name, places = str(issue), pc.index_in(rows["id"], held["id"])
    present = held["filed"].take(places).to_pylist()
    elsewhere = [other is not None and other not in (name, name[:4]) for other in present]
    moving = places.null_count == 0
    if any(elsewhere):
        others = ", ".join(sorted({other for other, away in zip(present, elsewhere, strict=True) if away}))
        fate = f"moved to {name}" if moving else "left there"
        reporter.warn(Diagnostic(f"{counted(sum(elsewhere), 'record')} filed under {others} already: {fate}"))
    if redated := _redated(held, issue):
        message = f"{counted(redated, 'record')} held under another period, by date: moved to {name}"
        reporter.warn(Diagnostic(message, hint="`permuterm remove --import last` takes that back"))
    filed = [None if away and not moving else name for away in elsewhere]
    return pa.array(filed, pa.string()), any(
        new and new != old for new, old in zip(filed, present, strict=True)
    )


def _redated(held: pa.Table, issue: Period) -> int:
    """How many records that were filed by their dates `issue` takes out of their year or quarter."""
    dated = held.select(["filed_year", "filed_quarter"]).filter(held["filed"].is_null())
    away = pc.not_equal(dated["filed_year"], issue.first)
    if issue.quarter:
        away = pc.or_kleene(away, pc.not_equal(dated["filed_quarter"], issue.quarter))
    return int(pc.sum(away, min_count=0).as_py())


def _warn_of_withdrawn(records: pa.Table, catalog: Catalog, reporter: Reporter) -> None:
    withdrawn = catalog.manifest.withdrawn
    for name in records["id"].filter(pc.is_in(records["id"], pa.array(withdrawn, pa.string()))).to_pylist():
        message = f"“{withdrawn[name]}” was withdrawn, and stays so"
        reporter.warn(Diagnostic(message, hint=f"`permuterm remove --restore {name}` brings it back"))


def _warn_of_superseded(rows: pa.Table, before: pa.Table, reporter: Reporter) -> None:
    """Say so if old versions of records came again, since an editor may have meant to go back to them."""
    news = before.select(["id", "sources"]).filter(pc.invert(before["repeat"]))
    latest: dict[str, list[int]] = defaultdict(list)
    latest.update(zip(news["id"].to_pylist(), news["sources"].to_pylist(), strict=True))
    repeats = rows.select(["id", "sources"]).filter(rows["repeat"]).to_pylist()
    if number := sum(set(row["sources"]).isdisjoint(latest[row["id"]] or row["sources"]) for row in repeats):
        message = f"{counted(number, 'record')} read before and corrected since: the corrections stand"
        reporter.warn(Diagnostic(message, hint="`permuterm remove --import` undoes a correction"))
