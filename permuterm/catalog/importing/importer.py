"""Adding records: from a batch to a new segment and a new manifest."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from msgspec.structs import replace

from permuterm.catalog import cache
from permuterm.catalog.article_codes import CODED, coded
from permuterm.catalog.coverage import Coverage, coverage
from permuterm.catalog.duplicates.field_merging import COLUMNS, outranked
from permuterm.catalog.folder import Catalog
from permuterm.catalog.importing import import_warnings as warnings
from permuterm.catalog.importing.carried_records import carry_over
from permuterm.catalog.importing.exported_rows import exported_edits, is_own_id
from permuterm.catalog.importing.identification import Identification
from permuterm.catalog.importing.import_batch import BY_HAND, ImportBatch, Revision
from permuterm.catalog.importing.issue_filing import filing
from permuterm.catalog.importing.mended_rows import match_mended_rows
from permuterm.catalog.importing.old_values import old_values
from permuterm.catalog.importing.record_changes import Change, changes
from permuterm.catalog.importing.replacement import Replacement
from permuterm.catalog.importing.rereading import match_reread_rows
from permuterm.catalog.importing.second_database import second_database_deferrals
from permuterm.catalog.importing.source_deletions import with_deletions
from permuterm.catalog.manifest_changes import commit_change
from permuterm.catalog.storage.manifest import Import, PeriodicalNames, file_name
from permuterm.catalog.storage.record_versions import RecordVersions, is_among, renamed
from permuterm.catalog.storage.schema import SEGMENT
from permuterm.catalog.storage.segments import (
    GROUP_ROWS,
    rows_marked,
    taken,
    with_columns,
    write_segment,
)
from permuterm.catalog.storage.version_merging import MergedRecords, merge_versions, with_rows
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.model.import_report import Merge
from permuterm.model.periods import Period
from permuterm.names.name_lists import NameLists
from permuterm.readers.bibtex.macro_definitions import MACRO_FILE
from permuterm.workers.runner import Workers

_NAMES = SEGMENT.field("defers").type


@dataclass(frozen=True, slots=True)
class ImportResult:
    number: int | None
    """None if the batch brought nothing new, and so was not stored."""
    added: int
    corrected: int
    """The records already held that the batch changed."""
    coverage: Coverage
    """Of the records delivered, as their versions now make them."""
    merges: list[Merge]
    dropped: dict[str, str]
    """The id and title of each record that only a replaced import had."""
    changes: list[Change]


def store_import(
    catalog: Catalog, batch: ImportBatch, issue: Period | None, replaced: Sequence[str], workers: Workers
) -> ImportResult:
    """Store a batch as the catalog's next import. Until the last step, the catalog is as it was.

    It takes the place of the imports that `replaced` names, and its records keep their ids.
    """
    carry_over(catalog, batch, replaced)
    table = batch.table(format_1=any(not entry.content for entry in catalog.manifest.imports))
    with catalog.writing(workers.reporter), workers.reporter.stage("Merging and storing"):
        return merge_import(catalog, batch, table, issue, replaced, workers)


def merge_import(
    catalog: Catalog,
    batch: ImportBatch,
    table: pa.Table,
    issue: Period | None,
    replaced: Sequence[str],
    workers: Workers,
) -> ImportResult:
    """`store_import` for a caller that holds the lock, and has the batch's `table`."""
    reporter, replacement = workers.reporter, Replacement(catalog.manifest, replaced, batch.named)
    stored = RecordVersions(catalog.store, catalog.manifest, optional=replacement.numbers)
    rows, entry = _identified(
        _distinct(table),
        _entry(catalog, batch, issue, replacement),
        stored,
        replacement,
        batch.revision,
        catalog.name_lists,
        workers,
    )
    entry = with_deletions(entry, rows["id"].to_pylist() if entry.harvest else (), stored, reporter)
    before = with_columns(stored.versions, id=renamed(stored.versions["id"], entry.joins))
    before = before.filter(pc.is_in(before["id"], rows["id"]))
    held, staying = merge_versions(before), replacement.staying(before)
    encoded = rows["id"].combine_chunks().dictionary_encode()
    ids, items = encoded.dictionary, encoded.indices
    added = len(ids) - len(held)
    entry = replace(entry, added=added, duplicates=batch.accepted - added)

    read_now = pc.less(rows["read_at"], batch.accepted - len(batch.carried))
    arriving = held.filter(pc.is_in(held["id"], rows["id"].filter(read_now))) if batch.carried else held
    filed, refiled = filing(ids, arriving, issue, _movable(held, entry, stored), reporter)
    filed = pc.if_else(read_now, filed.take(items), None)
    if replaced:  # a record keeps the issue that the replaced import gave it
        filed = pc.coalesce(filed, held["filed"].take(pc.index_in(rows["id"], held["id"])))
    rows = _as_versions(with_columns(rows, filed=filed), items.to_numpy(), held, entry)
    rows = _deferring(rows, staying, entry, stored, batch.revision, reporter)
    records = MergedRecords(
        pa.concat_tables([staying, rows.select(staying.column_names).cast(staying.schema)])
    )

    warnings.warn_of_withdrawn(records, _withdrawn_after(entry, catalog), reporter)
    if not (replaced or issue):
        warnings.warn_of_revision(rows, before, added, catalog.manifest, reporter)
    warnings.warn_of_other_columns(entry, catalog.manifest, reporter)
    if not (refiled or replaced) and _brings_nothing(rows, stored):
        return ImportResult(None, 0, 0, coverage(records), [], {}, [])
    warnings.warn_of_twins(records, stored, entry.joins, reporter)
    warnings.warn_of_edited(held, records, stored, reporter)
    merged = warnings.merges(batch, table["mark"], rows, held) if entry.duplicates else []
    dropped = replacement.dropped(stored, rows["id"], entry.joins)
    _store(catalog, stored, entry, batch, rows, records)
    old = np.flatnonzero(pc.invert(pc.is_in(held["digest"], records["digest"])))
    changed = changes(held, old, records)
    return ImportResult(entry.number, added, len(old), coverage(records), merged, dropped, changed)


def store_without_records(catalog: Catalog, batch: ImportBatch, reporter: Reporter) -> None:
    """Store a harvest that brings only deletions or cited works. The caller holds the lock."""
    entry = _entry(catalog, batch, None, Replacement(catalog.manifest, (), ()))
    entry = with_deletions(entry, (), catalog.stored, reporter)
    rows = with_columns(SEGMENT.empty_table(), read_at=np.arange(0))
    _commit(catalog, entry, batch, rows, catalog.manifest.periodicals)


def _entry(catalog: Catalog, batch: ImportBatch, issue: Period | None, replacement: Replacement) -> Import:
    """The import's entry in the manifest, as far as that is known before its records are identified."""
    return Import(
        number=len(catalog.manifest.imports) + 1,
        files=sorted(set(map(file_name, batch.named))) or ["cited works"],
        issue=str(issue) if issue else None,
        read=batch.accepted + batch.rejected,
        added=0,
        duplicates=0,
        rejected=batch.rejected,
        references=batch.references,
        replaces=replacement.numbers,
        readers=_readers_key(catalog),
        columns=batch.column_choices,
        harvest=batch.revision.harvest if batch.revision else None,
    )


def _readers_key(catalog: Catalog) -> str:
    macros = catalog.stoplists / MACRO_FILE
    lists = catalog.name_lists.digest, macros.read_bytes() if macros.is_file() else b""
    return cache.key(cache.code_digest("model", "names", "citations", "readers"), *lists)[:16]


def _movable(held: pa.Table, entry: Import, stored: RecordVersions) -> set[str | None]:
    """The issues that records may leave. Adding a file again is how a mistaken --issue is put right."""
    if entry.added:
        return set()
    replaced = {stored.manifest.imports[number - 1].issue for number in entry.replaces}
    return replaced or set(held["filed"].to_pylist())


def _distinct(table: pa.Table) -> pa.Table:
    """The first row with each mark, and as its `copies` the places of the others."""
    _, first, which = np.unique(table["mark"].to_numpy(), return_index=True, return_inverse=True)
    later = np.flatnonzero(first[which] != np.arange(len(table)))
    later = later[np.argsort(first[which[later]], kind="stable")]
    offsets = np.searchsorted(first[which[later]], np.append(kept := np.sort(first), len(table)))
    places = table.select(["file", "line"]).take(later).to_pylist()
    copies = pa.ListArray.from_arrays(offsets, pa.array(places, SEGMENT.field("copies").type.value_type))
    return with_columns(taken(table, kept), copies=copies)


def _identified(
    rows: pa.Table,
    entry: Import,
    stored: RecordVersions,
    replacement: Replacement,
    revision: Revision | None,
    lists: NameLists,
    workers: Workers,
) -> tuple[pa.Table, Import]:
    """The rows with `id`, `own_id`, `stated_id` and `read_before`; and the entry with its joins."""
    search = Identification(rows, stored, lists, workers)
    if revision:
        marks = enumerate(rows["mark"].to_pylist())
        search.place({row: revision.records[mark] for row, mark in marks if mark in revision.records})
    search.match_records()
    search.match_past_descriptions()
    match_reread_rows(search, set(entry.files) - {BY_HAND})
    search.respect_parts()
    replacement.match(search)
    match_mended_rows(search, set(entry.files) - {BY_HAND})
    new, past = search.name_new_records(), stored.ever_given["id"]
    rows = with_columns(
        rows,
        id=pa.array(search.ids, pa.string()),
        own_id=search.own_ids(),
        stated_id=search.rows["id"],
        read_before=search.read_before,
    )
    reused = sorted(past.filter(is_among(past, new)).unique().to_pylist()) if len(past) else []
    return rows, replace(entry, joins=dict(sorted(search.joins.items())), reused=reused)


def _as_versions(rows: pa.Table, items: np.ndarray, held: pa.Table, entry: Import) -> pa.Table:
    """The rows with all the columns of versions. Those of one of the `items` are ranked together."""
    size = len(rows)
    # A record that is coming back is no repeat, and what replaces an import must stand in for it.
    repeat = pc.and_(rows["read_before"], pc.is_in(rows["id"], held["id"])).to_numpy()
    repeat = repeat & (not entry.replaces and not entry.harvest)  # a harvest holds only changes
    groups = 2 * items.astype(np.int64) + repeat
    return with_columns(
        rows,
        repeat=repeat,
        outranked=_outranked(rows, groups),
        sources=pa.ListArray.from_arrays(np.arange(size + 1), rows["mark"].combine_chunks()),
        second_database=np.zeros(size, bool),
        added_by=np.full(size, entry.number, np.int32),
        row=np.arange(size),
        version=np.arange(size),
        periodical=pa.nulls(size, pa.int32()),
        code=pa.nulls(size, pa.string()),
    )


def _outranked(rows: pa.Table, groups: np.ndarray) -> pa.Array:
    shared = np.flatnonzero(np.bincount(groups)[groups] > 1)
    shared = shared[np.argsort(groups[shared], kind="stable")]
    starts = np.flatnonzero(np.diff(groups[shared], prepend=-1, append=-1))
    fields: list[Sequence[str]] = [()] * len(rows)
    columns = taken(rows.select(COLUMNS), shared)
    for first in range(0, len(starts) - 1, GROUP_ROWS):
        bounds = starts[first : first + GROUP_ROWS + 1].tolist()
        values = columns[bounds[0] : bounds[-1]].to_pylist()
        for start, stop in pairwise(bounds):
            ranked = outranked(values[start - bounds[0] : stop - bounds[0]])
            for row, names in zip(shared[start:stop].tolist(), ranked, strict=True):
                fields[row] = names
    return pa.array(fields, _NAMES)


def _deferring(
    rows: pa.Table,
    staying: pa.Table,
    entry: Import,
    stored: RecordVersions,
    revision: Revision | None,
    reporter: Reporter,
) -> pa.Table:
    """The rows, each deferring in the fields in which it must not override the `staying` versions."""
    # A row that bears an id of the catalog's making was exported and changed by the editor.
    stated_own = pc.equal(rows["id"], rows["stated_id"]).fill_null(False)
    edited = pc.and_(stated_own, is_own_id(rows["id"]))
    rows = _with_deferrals(rows, stated_own, exported_edits(rows, stored))
    known = pc.and_not(pc.is_in(rows["id"], staying["id"]), pc.and_not(edited, rows["repeat"]))
    if not pc.any(known).as_py():
        return rows
    versions = rows.select(staying.column_names)
    old = old_values(merge_versions(versions.filter(known)), entry, stored, revision)
    if not (entry.replaces or revision):
        warnings.warn_of_superseded(len(old.corrected), reporter)
    fresh = pc.and_not(known, pc.or_(rows["repeat"], stated_own))
    second = second_database_deferrals(merge_versions(versions.filter(fresh)), staying)
    rows = _with_deferrals(_with_deferrals(rows, known, old.fields), known, second)
    return with_columns(rows, second_database=is_among(rows["id"], second))


def _with_deferrals(rows: pa.Table, among: pa.ChunkedArray, fields: Mapping[str, Sequence[str]]) -> pa.Table:
    """Make the rows that `among` marks defer in the `fields` of their records too."""
    if not len(chosen := np.flatnonzero(pc.and_(among, is_among(rows["id"], fields)))):
        return rows
    stated = rows.select(["id", "defers"]).take(chosen).to_pylist()
    defers = pa.array([sorted({*row["defers"], *fields[row["id"]]}) for row in stated], _NAMES)
    changed = with_rows(rows.select(["defers"]), chosen, pa.table({"defers": defers}))
    return with_columns(rows, defers=changed["defers"])


def _brings_nothing(rows: pa.Table, stored: RecordVersions) -> bool:
    """Whether every row repeats a version exactly, and not only in the fields that format 1 had."""
    return bool(pc.all(rows["repeat"]).as_py() and (rows_marked(stored.known, rows["mark"]) >= 0).all())


def _store(
    catalog: Catalog,
    stored: RecordVersions,
    entry: Import,
    batch: ImportBatch,
    rows: pa.Table,
    records: MergedRecords,
) -> None:
    """Number the periodicals and code the articles, as merged in `records`; write `rows`; commit."""
    codes = coded(records.select(CODED), stored, catalog.name_lists, entry.joins)
    places = pc.index_in(rows["id"], records["id"])
    periodical, code = codes.periodicals.take(places), codes.codes.take(places)
    rows = with_columns(rows, id=rows["own_id"], periodical=periodical, code=code)
    _commit(catalog, entry, batch, rows, codes.register)


def _commit(
    catalog: Catalog, entry: Import, batch: ImportBatch, rows: pa.Table, periodicals: list[PeriodicalNames]
) -> None:
    manifest, path = catalog.manifest, catalog.store / entry.segment
    content = write_segment(path, rows, batch.held_references.take)
    earlier = [replace(e, removed=True) if e.number in entry.replaces else e for e in manifest.imports]
    imports = [*earlier, replace(entry, content=content)]
    withdrawn = _withdrawn_after(entry, catalog)
    try:
        commit_change(
            catalog, replace(manifest, imports=imports, periodicals=periodicals, withdrawn=withdrawn)
        )
    except PermutermError:
        path.unlink()  # give the room back: the disk is likely full
        raise


def _withdrawn_after(entry: Import, catalog: Catalog) -> dict[str, str]:
    withdrawn = catalog.manifest.withdrawn
    return entry.harvest.applied(withdrawn) if entry.harvest else withdrawn
