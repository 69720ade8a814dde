"""The warnings of an import: what was merged, and what may not have gone as the editor meant."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.duplicates.comparison_keys import bare, page_key, title_key
from permuterm.catalog.importing.import_batch import ImportBatch
from permuterm.catalog.storage.edited_values import edits_by_field
from permuterm.catalog.storage.manifest import Import, Manifest
from permuterm.catalog.storage.record_versions import RecordVersions, is_among
from permuterm.catalog.storage.schema import CONTESTED
from permuterm.catalog.storage.version_merging import MergedRecords
from permuterm.model.diagnostics import Diagnostic, Reporter, counted
from permuterm.model.import_report import Merge

_NAMED_AT_MOST = 3


def merges(batch: ImportBatch, marks: pa.ChunkedArray, rows: pa.Table, held: pa.Table) -> list[Merge]:
    """The duplicates in the batch, less those that an earlier import read too.

    `marks` are the batch's, `rows` its distinct records with their ids, and `held` those that the catalog
    had.
    """
    row = pc.index_in(marks, rows["mark"]).to_numpy()
    item = pc.index_in(rows["id"], rows["id"]).to_numpy()[row]
    earlier = pc.index_in(rows["id"], held["id"]).fill_null(-1).to_numpy()[row]
    _, first, which = np.unique(item, return_index=True, return_inverse=True)
    later = first[which] < np.arange(len(row))
    at = np.flatnonzero(((earlier >= 0) | later) & ~rows["read_before"].to_numpy()[row])
    titles = pa.chunked_array([*held["title"].chunks, *rows["title"].chunks], rows["title"].type)
    others = titles.take(np.where(earlier >= 0, earlier, len(held) + item)[at]).to_pylist()
    stated, names = (rows[name].take(row[at]).to_pylist() for name in ("title", "id"))
    unlike = [None if bare(a) == bare(b) else b for a, b in zip(stated, others, strict=True)]
    return [
        Merge(batch.files[place], batch.lines[place], title, name, other)
        for place, title, name, other in zip(at.tolist(), stated, names, unlike, strict=True)
    ]


def warn_of_twins(
    records: MergedRecords, stored: RecordVersions, joined: Iterable[str], reporter: Reporter
) -> None:
    """Warn of a paper that a database lists twice.

    Its own numbers keep the two apart, so the editor must choose.
    """
    columns, held = ["id", "doi", "title", "authors", "pages"], stored.table
    dois, gone = records["doi"].drop_null(), pa.array([*stored.manifest.withdrawn, *joined], pa.string())
    others = held.select(columns).filter(pc.is_in(held["doi"], dois))
    others = others.filter(pc.invert(pc.is_in(others["id"], records["id"])))
    counts = pc.value_counts(pa.chunked_array([*others["doi"].chunks, *dois.chunks], dois.type))
    doubled = counts.field("values").filter(pc.greater(counts.field("counts"), 1))
    both = pa.concat_tables([others, records.among("doi", doubled).select(columns).cast(others.schema)])
    shared = pc.is_in(both["doi"], doubled)
    groups, apart = defaultdict(list), stored.identity.apart()
    for row in both.filter(pc.and_not(shared, pc.is_in(both["id"], gone))).to_pylist():
        if row["authors"]:  # letters share a DOI, a title and a page
            author, page = bare(row["authors"][0]["family"]), page_key(row["pages"])
            groups[row["doi"], title_key(row["title"]), author, page].append(row["id"])
    if twins := [
        " and ".join(names) for names in groups.values() if len(names) > 1 and set(names) not in apart
    ]:
        named = "; ".join(twins[:_NAMED_AT_MOST]) + ("; and others" if twins[_NAMED_AT_MOST:] else "")
        message = (
            f"{counted(len(twins), 'paper')} held twice, with one DOI, title, author and page, "
            f"but under two numbers of one database: {named}"
        )
        reporter.warn(Diagnostic(message, hint="if they are the same, `permuterm join` them"))


def warn_of_withdrawn(records: MergedRecords, withdrawn: dict[str, str], reporter: Reporter) -> None:
    for name in records.among("id", pa.array(withdrawn, pa.string()))["id"].to_pylist():
        message = f"“{withdrawn[name]}” was withdrawn, and stays so"
        reporter.warn(Diagnostic(message, hint=f"`permuterm remove --restore {name}` brings it back"))


def warn_of_superseded(number: int, reporter: Reporter) -> None:
    """Warn if old versions of records came again, since an editor may have meant to go back to them."""
    if number:
        message = f"{counted(number, 'record')} read before and corrected since: the corrections stand"
        hint = "to go back to the old values, add the file with --replace and the import that corrected them"
        reporter.warn(Diagnostic(message, hint=hint))


def warn_of_edited(
    held: pa.Table, records: MergedRecords, stored: RecordVersions, reporter: Reporter
) -> None:
    """Warn where the import changes a field that the editor has given another value."""
    edits = edits_by_field(stored.manifest, stored.identity)
    before = {row["id"]: row for row in held.filter(is_among(held["id"], edits)).to_pylist()}
    for row in records.among("id", pa.array(before, pa.string())).to_pylist():
        for name, edit in edits[row["id"]].items():
            column = CONTESTED.get(name, name)
            if row[column] not in (before[row["id"]][column], edit.values[name]) and name != "title_markup":
                field = "issue" if name == "filed" else name
                message = f"this import changes the {field} of {row['id']}, but your correction of it stands"
                reporter.warn(
                    Diagnostic(message, hint=f"`permuterm remove --correction {edit.number}` undoes that")
                )


def warn_of_revision(
    rows: pa.Table, before: pa.Table, added: int, manifest: Manifest, reporter: Reporter
) -> None:
    """Warn if a file seems to be a revised spreadsheet, in which a much changed row looks like a new item."""
    repeats = rows["id"].filter(rows["repeat"])
    if added and 2 * len(repeats) > len(rows) and not pc.list_flatten(rows["identifiers"]):
        earlier = pc.max(before["added_by"].filter(pc.is_in(before["id"], repeats))).as_py()
        message = f"most of these records were read before, but {counted(added, 'was', 'were')} taken as new"
        # Its number alone would drop the records of the import's other files.
        old = f"{earlier}:OLD_FILE" if manifest.imports[earlier - 1].files[1:] else earlier
        hint = f"if those are corrections, add the same files again with --replace {old} --replace last"
        reporter.warn(Diagnostic(message, hint=hint))


def warn_of_other_columns(entry: Import, manifest: Manifest, reporter: Reporter) -> None:
    """Warn if a file has come again with another --column, so that its rows were not known again."""
    for earlier in manifest.in_force if entry.added and entry.columns and not entry.replaces else ():
        if (earlier.files, earlier.read) == (entry.files, entry.read) and earlier.columns != entry.columns:
            message = (
                f"import {earlier.number} read a file of this name by other columns, and its records stay"
            )
            hint = f"if that was a mistake, `permuterm remove --import {earlier.number}` takes them out"
            reporter.warn(Diagnostic(message, hint=hint))
