"""The warnings of an import: what was merged, and what may not have gone as the editor meant."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.duplicates.record_matching import bare, page_key, title_key
from permuterm.catalog.folder import Catalog
from permuterm.catalog.importing.import_batch import ImportBatch
from permuterm.catalog.storage.segments import rows_marked
from permuterm.model.diagnostics import Diagnostic, Reporter, counted
from permuterm.model.import_report import Merge

_NAMED_AT_MOST = 3


def merges(batch: ImportBatch, table: pa.Table, rows: pa.Table, held: pa.Table) -> list[Merge]:
    """The duplicates in `table`, the batch, less those that an earlier import read too.

    `rows` are what is stored of it, and `held` the items among them that the catalog had.
    """
    row = rows_marked(rows, table["mark"])
    earlier = pc.index_in(rows["id"], held["id"]).fill_null(-1).to_numpy()[row]
    first = np.unique(row, return_index=True)[1][row]
    merged = ((earlier >= 0) | (first < np.arange(len(row)))) & ~rows["repeat"].to_numpy()[row]
    at = np.flatnonzero(merged)
    titles = pa.chunked_array([*held["title"].chunks, *table["title"].chunks], table["title"].type)
    others = titles.take(np.where(earlier >= 0, earlier, len(held) + first)[at]).to_pylist()
    stated, names = table["title"].take(at).to_pylist(), rows["id"].take(row[at]).to_pylist()
    unlike = [None if bare(a) == bare(b) else b for a, b in zip(stated, others, strict=True)]
    return [
        Merge(batch.files[place], batch.lines[place], title, name, other)
        for place, title, name, other in zip(at.tolist(), stated, names, unlike, strict=True)
    ]


def warn_of_twins(records: pa.Table, catalog: Catalog, joined: Iterable[str], reporter: Reporter) -> None:
    """Warn of a paper that a database lists twice.

    Its own numbers keep the two apart, so the editor must choose.
    """
    columns, held = ["id", "doi", "title", "authors", "pages"], catalog.stored.table
    delivered = records.select(columns).filter(records["doi"].is_valid())
    gone = pa.array([*catalog.manifest.withdrawn, *joined], pa.string())
    others = held.select(columns).filter(pc.is_in(held["doi"], delivered["doi"]))
    others = others.filter(pc.invert(pc.is_in(others["id"], delivered["id"])))
    both = pa.concat_tables([others, delivered.cast(others.schema)])
    counts = pc.value_counts(both["doi"])
    shared = pc.is_in(both["doi"], counts.field("values").filter(pc.greater(counts.field("counts"), 1)))
    groups = defaultdict(list)
    for row in both.filter(pc.and_not(shared, pc.is_in(both["id"], gone))).to_pylist():
        if row["authors"]:  # letters share a DOI, a title and a page
            author, page = bare(row["authors"][0]["family"]), page_key(row["pages"])
            groups[row["doi"], title_key(row["title"]), author, page].append(row["id"])
    if twins := [" and ".join(names) for names in groups.values() if len(names) > 1]:
        named = "; ".join(twins[:_NAMED_AT_MOST]) + ("; and others" if twins[_NAMED_AT_MOST:] else "")
        message = (
            f"{counted(len(twins), 'paper')} held twice, with one DOI, title, author and page, "
            f"but under two numbers of one database: {named}"
        )
        reporter.warn(Diagnostic(message, hint="if they are the same, `permuterm remove` one"))


def warn_of_withdrawn(records: pa.Table, catalog: Catalog, reporter: Reporter) -> None:
    withdrawn = catalog.manifest.withdrawn
    for name in records["id"].filter(pc.is_in(records["id"], pa.array(withdrawn, pa.string()))).to_pylist():
        message = f"“{withdrawn[name]}” was withdrawn, and stays so"
        reporter.warn(Diagnostic(message, hint=f"`permuterm remove --restore {name}` brings it back"))


def warn_of_superseded(rows: pa.Table, before: pa.Table, reporter: Reporter) -> None:
    """Warn if old versions of records came again, since an editor may have meant to go back to them."""
    fresh = before.select(["id", "sources"]).filter(pc.invert(before["repeat"]))
    latest: dict[str, list[int]] = defaultdict(list)
    latest.update(zip(fresh["id"].to_pylist(), fresh["sources"].to_pylist(), strict=True))
    repeats = rows.select(["id", "sources"]).filter(rows["repeat"]).to_pylist()
    if number := sum(set(row["sources"]).isdisjoint(latest[row["id"]] or row["sources"]) for row in repeats):
        message = f"{counted(number, 'record')} read before and corrected since: the corrections stand"
        hint = "to go back to them, add the file with --replace and the import that corrected them"
        reporter.warn(Diagnostic(message, hint=hint))


def warn_of_revision(rows: pa.Table, before: pa.Table, added: int, reporter: Reporter) -> None:
    """Warn if a file seems to be a revised spreadsheet, in which a much changed row looks like a new item."""
    repeats = rows["id"].filter(rows["repeat"])
    if added and 2 * len(repeats) > len(rows) and not pc.list_flatten(rows["identifiers"]):
        earlier = pc.max(before["added_by"].filter(pc.is_in(before["id"], repeats))).as_py()
        message = f"most of these records were read before, but {counted(added, 'was', 'were')} taken as new"
        hint = f"if this is a corrected file, add it again with --replace {earlier} --replace last"
        reporter.warn(Diagnostic(message, hint=hint))
