"""Laying the editor's edits over the merged records."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.storage.manifest import Edit, Manifest
from permuterm.catalog.storage.record_identity import RecordIdentity
from permuterm.catalog.storage.schema import digest
from permuterm.catalog.storage.version_merging import placed, with_digests, with_rows
from permuterm.model.title_markup import carried_over


def edits_by_field(manifest: Manifest, identity: RecordIdentity) -> dict[str, dict[str, Edit]]:
    """For each edited record and each edited field of it, the edit that holds."""
    found: dict[str, dict[str, Edit]] = {}
    for edit in manifest.standing:
        if isinstance(edit, Edit):
            found.setdefault(identity.record_of(edit.record), {}).update(dict.fromkeys(edit.values, edit))
    return found


def edited(records: pa.Table, manifest: Manifest, identity: RecordIdentity) -> pa.Table:
    """`records` with their edits and codings.

    Where references were edited, `references_at` is minus the number of that edit.
    """
    edits = edits_by_field(manifest, identity)
    names = pa.array([*edits, *manifest.codings], pa.string())
    rows = np.flatnonzero(pc.is_in(records["id"], names))
    if not len(rows):
        return records
    changed = records.take(rows).to_pylist()
    for record in changed:
        _apply(edits.get(record["id"], {}), record)
        if coding := manifest.codings.get(record["id"]):
            record |= {"periodical": coding.periodical, "code": coding.code}
    return with_rows(records, rows, placed(with_digests(pa.Table.from_pylist(changed, records.schema))))


def _apply(edits: dict[str, Edit], record: dict[str, Any]) -> None:
    month = record["month"]
    record |= {name: edit.values[name] for name, edit in edits.items()}
    if "references" in edits:
        texts = record.pop("references")
        record |= {"references_held": len(texts), "references_digest": digest(texts) if texts else None}
        record["references_at"] = -edits["references"].number
    if record["title_markup"]:  # the title may have been edited apart from it
        record["title_markup"] = carried_over(record["title_markup"], record["title"])
    if not record["month"] or ("day" not in edits and month != record["month"]):
        record["day"] = None
