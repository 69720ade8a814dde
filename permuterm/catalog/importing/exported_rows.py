"""Rows that bear an id of the catalog's making, because they come from `export records`."""

from collections import defaultdict

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.duplicates.grouping import closeness, compared_records
from permuterm.catalog.duplicates.record_matching import OWN_ID
from permuterm.catalog.storage.edited_values import edits_by_field
from permuterm.catalog.storage.record_versions import RecordVersions, is_among
from permuterm.catalog.storage.schema import CONTESTED
from permuterm.catalog.storage.segments import with_columns


def is_own_id(ids: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.match_substring_regex(ids, f"^{OWN_ID.pattern}$").fill_null(False)


def without_copied_ids(rows: pa.Table, held: pa.Table) -> pa.Table:
    """Where rows of one file share an id, leave it only to the one that is most like its record.

    The others were copied in a spreadsheet to start a new record, and stand on their own evidence.
    """
    exported, bearers = np.flatnonzero(is_own_id(rows["id"])), defaultdict(list)
    for row, each in zip(
        exported.tolist(), rows.select(["id", "file"]).take(exported).to_pylist(), strict=True
    ):
        bearers[each["id"], each["file"]].append(row)
    copies = np.zeros(len(rows), bool)
    for (name, _), sharing in bearers.items():
        if len(sharing) > 1:
            place = pc.index(held["id"], name).as_py()
            candidates = compared_records(rows, sharing)
            record = compared_records(held, [place])[0] if place >= 0 else candidates[0]
            likest = np.argmax([closeness(each, record) for each in candidates])
            copies[np.delete(sharing, likest)] = True
    return with_columns(rows, id=pc.if_else(copies, None, rows["id"])) if copies.any() else rows


def exported_edits(rows: pa.Table, stored: RecordVersions) -> dict[str, list[str]]:
    """For each edited record, the fields in which its exported row only repeats the edit.

    The row must not make them its own, or undoing the edit would change nothing.
    """
    edits = edits_by_field(stored.manifest, stored.identity)
    exported = rows.filter(pc.and_(is_among(rows["id"], edits), pc.equal(rows["id"], rows["stated_id"])))
    records = stored.table.filter(pc.is_in(stored.table["id"], exported["id"]))
    now = {record["id"]: record for record in records.to_pylist()}
    return {
        row["id"]: [
            name
            for name, column in CONTESTED.items()
            if name in edits[row["id"]] and row[column] == now[row["id"]][column]
        ]
        for row in exported.to_pylist()
        if row["id"] in now
    }
