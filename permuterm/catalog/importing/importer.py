"""Adding records: from a batch to a new segment and a new manifest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from msgspec.structs import replace

from permuterm.catalog.duplicates.candidate_pairs import within_reach
from permuterm.catalog.duplicates.field_merging import merge
from permuterm.catalog.duplicates.grouping import find_items
from permuterm.catalog.folder import Catalog
from permuterm.catalog.importing.article_codes import article_codes, codes_given
from permuterm.catalog.importing.import_batch import ImportBatch
from permuterm.catalog.importing.import_warnings import (
    merges,
    warn_of_revision,
    warn_of_superseded,
    warn_of_twins,
    warn_of_withdrawn,
)
from permuterm.catalog.importing.issue_filing import filing
from permuterm.catalog.importing.record_ids import new_ids
from permuterm.catalog.importing.replacement import Replacement
from permuterm.catalog.importing.second_database import beside_other_databases
from permuterm.catalog.periodicals import PeriodicalRegister
from permuterm.catalog.storage.manifest import Import, file_name
from permuterm.catalog.storage.record_versions import joined, merge_versions
from permuterm.catalog.storage.schema import STATED
from permuterm.catalog.storage.segments import (
    GROUP_ROWS,
    Rows,
    rows_marked,
    to_batch,
    to_records,
    with_columns,
    write_segment,
)
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.model.import_report import Merge
from permuterm.model.periods import Period
from permuterm.names.name_lists import NameLists


@dataclass(frozen=True, slots=True)
class ImportResult:
    number: int | None
    """None if the batch brought nothing new, and so was not stored."""
    added: int
    corrected: int
    """The records already held that the batch changed."""
    records: pa.Table
    """The records delivered, as the catalog now holds them."""
    merges: list[Merge]
    dropped: dict[str, str]
    """The id and title of each record that only a replaced import had."""


def store_import(
    catalog: Catalog, batch: ImportBatch, issue: Period | None, replaced: Sequence[str], reporter: Reporter
) -> ImportResult:
    """Store a batch as the catalog's next import. Until the last step, the catalog is as it was.

    It takes the place of the imports that `replaced` names, and its records keep their ids.
    """
    table = batch.table()
    with catalog.writing(reporter), reporter.stage("Merging and storing"):
        number = len(catalog.manifest.imports) + 1
        replacement = Replacement(catalog, replaced, batch.named)
        rows, added, joins = _identified(catalog, table, replacement)
        before = joined(catalog.stored.versions, joins, number)
        before = with_columns(before, version=np.arange(len(before)))
        before = before.filter(pc.is_in(before["id"], rows["id"]))
        held = merge_versions(before)
        filed, refiled = filing(rows, held, issue, not (added or replaced), reporter)
        merged = merges(batch, table, rows, held)
        if not replaced:
            warn_of_superseded(rows, before, reporter)
        if not (replaced or issue):
            warn_of_revision(rows, before, added, reporter)
        rows, before = replacement.applied(with_columns(rows, filed=filed), before, held)
        rows = beside_other_databases(rows, before, catalog.stored)
        records = _as_held(rows, before.drop_columns("version"), number)
        warn_of_withdrawn(records, catalog, reporter)
        if not (refiled or replaced) and pc.all(rows["repeat"]).as_py():
            return ImportResult(None, 0, 0, records, [], {})
        warn_of_twins(records, catalog, joins, reporter)
        entry = Import(
            number=number,
            files=sorted(set(map(file_name, batch.named))),
            issue=str(issue) if issue else None,
            read=batch.accepted + batch.rejected,
            added=added,
            duplicates=batch.accepted - added,
            rejected=batch.rejected,
            references=batch.references,
            joins=replacement.joins | joins,
            replaces=replacement.numbers,
        )
        dropped = replacement.dropped([*rows["id"].to_pylist(), *joins]) if replaced else {}
        _store(catalog, entry, rows, records)
    corrected = np.count_nonzero(~np.isin(held["digest"].to_numpy(), records["digest"].to_numpy()))
    return ImportResult(number, added, int(corrected), records, merged, dropped)


def _as_held(rows: pa.Table, before: pa.Table, number: int) -> pa.Table:
    """The records that `rows` make as import `number`, with their earlier versions."""
    rows = with_columns(
        rows,
        added_by=pa.repeat(pa.scalar(number, pa.int32()), len(rows)),
        periodical=pa.nulls(len(rows), pa.int32()),
        code=pa.nulls(len(rows), pa.string()),
    )
    return merge_versions(pa.concat_tables([before, rows.select(before.column_names).cast(before.schema)]))


def _store(catalog: Catalog, entry: Import, rows: pa.Table, records: pa.Table) -> None:
    """Number the periodicals and code the articles, as merged in `records`; write `rows`; commit."""
    manifest, path = catalog.manifest, catalog.store / entry.segment
    register = PeriodicalRegister(manifest.periodicals, catalog.name_lists)
    numbers = register.numbers(records)
    codes = article_codes(records, numbers, codes_given(catalog.store, manifest, catalog.stored.versions))
    places = pc.index_in(rows["id"], records["id"])
    periodical, code = pa.array(numbers, pa.int32()).take(places), pa.array(codes, pa.string()).take(places)
    write_segment(path, with_columns(rows, periodical=periodical, code=code))
    earlier = [replace(e, removed=True) if e.number in entry.replaces else e for e in manifest.imports]
    try:
        catalog.commit(replace(manifest, imports=[*earlier, entry], periodicals=register.entries))
    except PermutermError:
        path.unlink()  # give the room back: the disk is likely full
        raise


def _identified(
    catalog: Catalog, table: pa.Table, replacement: Replacement
) -> tuple[pa.Table, int, dict[str, str]]:
    """The rows to store, each with its record's id; how many records are new; and which held ones join."""
    held, manifest = catalog.stored.table, catalog.manifest
    first = np.zeros(len(table), bool)
    first[np.unique(table["mark"].to_numpy(), return_index=True)[1]] = True
    table = table if first.all() else table.filter(first)
    homes = rows_marked(held, table["mark"])
    repeat = homes >= 0
    joins = _match(held, table, homes, manifest.withdrawn, catalog.name_lists)
    replacement.match(table, homes, joins)
    rows = _one_to_an_item(with_columns(table, home=homes, repeat=repeat))

    homes = rows["home"].to_numpy()
    new = homes >= len(held)
    ids = np.empty(len(rows), object)
    ids[~new] = held["id"].take(homes[~new]).to_numpy()
    taken = {*held["id"].to_pylist(), *(name for entry in manifest.in_force for name in entry.joins)}
    ids[new] = new_ids(
        rows.select(["id", "title", "digest", "identifiers"]).filter(new), taken, manifest.withdrawn
    )
    return with_columns(rows, id=pa.array(ids, pa.string()), stated_id=rows["id"]), int(new.sum()), joins


def _match(
    held: pa.Table, table: pa.Table, homes: Rows, withdrawn: dict[str, str], lists: NameLists
) -> dict[str, str]:
    """Fill each -1 of `homes` with a row of `held`, or a later number for a new item. Give the joins."""
    fresh = np.flatnonzero(homes < 0)
    homes[fresh] = len(held) + fresh
    new = table.drop_columns(["references", "addresses"]).take(fresh)
    near = within_reach(held, new)
    joins = {}
    for item in find_items(held.take(near), new, withdrawn, lists):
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
    """Merge the rows that have one `home`, keeping those read before apart from the new ones."""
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
