"""Settling the records that come back when a replacement is undone, against imports made in format 1.

Format 1 gave ids without regard to replaced imports. A later import may so have given a returning record's id
to another item, or the same item another id.
"""

import pyarrow as pa
import pyarrow.compute as pc
from msgspec.structs import replace

from permuterm.catalog.corrections.correction_list import correction_status, with_correction
from permuterm.catalog.corrections.regrouping import moving_out, new_join
from permuterm.catalog.duplicates.grouping import Comparison, compared_records
from permuterm.catalog.duplicates.record_matching import Verdict, compare
from permuterm.catalog.folder import Catalog
from permuterm.catalog.manifest_changes import readable
from permuterm.catalog.storage.manifest import Correction, Join, Manifest
from permuterm.catalog.storage.record_versions import RecordVersions, is_among
from permuterm.model.diagnostics import Diagnostic, Reporter


def with_returns_settled(catalog: Catalog, after: Manifest, reporter: Reporter) -> Manifest:
    """`after`, with any corrections that are needed so that no returning record is fused or doubled."""
    back = [entry.number for entry in after.in_force if catalog.manifest.imports[entry.number - 1].removed]
    blind = [
        entry.number for entry in after.in_force if back and entry.number > back[0] and not entry.content
    ]
    if not set(blind).difference(back):
        return after
    before = readable(catalog, catalog.manifest).versions
    kept = before["id"].filter(pc.invert(_from(before, blind))).to_pylist()
    for find in _fused, _doubled:
        while True:
            stored = readable(catalog, after)
            returning = stored.versions.filter(
                pc.and_not(_from(stored.versions, back), is_among(stored.versions["id"], kept))
            )
            later = stored.versions.filter(
                pc.and_not(_from(stored.versions, blind), _from(stored.versions, back))
            )
            if not (correction := find(stored, returning, later, catalog)):
                break
            after = with_correction(after, correction)
            if isinstance(correction, Join) and correction.record in after.withdrawn:
                after = replace(after, withdrawn=after.withdrawn | {correction.other: correction.title})
            message = f"“{correction.title}” met a later import's record: made correction {correction.number}"
            reporter.warn(Diagnostic(f"{message}, {correction_status(correction).text}"))
    return after


def _from(versions: pa.Table, imports: list[int]) -> pa.ChunkedArray:
    return pc.is_in(versions["added_by"], pa.array(imports, pa.int32()))


def _fused(
    stored: RecordVersions, returning: pa.Table, later: pa.Table, catalog: Catalog
) -> Correction | None:
    for name in returning["id"].filter(pc.is_in(returning["own_id"], later["own_id"])).to_pylist():
        ours, theirs = (table.filter(pc.equal(table["id"], name)) for table in (returning, later))
        (a,), (b,) = compared_records(ours, [0]), compared_records(theirs, [0])
        a.record.id = b.record.id = None
        if a.record != b.record and compare(a, b, catalog.name_lists) < Verdict.LIKELY:
            return moving_out(stored, name, ours)
    return None


def _doubled(
    stored: RecordVersions, returning: pa.Table, later: pa.Table, catalog: Catalog
) -> Correction | None:
    returning = returning.filter(pc.invert(pc.is_in(returning["id"], later["id"])))
    ids, apart = [*later["id"].to_pylist(), *returning["id"].to_pylist()], stored.identity.apart()
    for _, *pair in Comparison(later, returning, catalog.name_lists).matches():
        kept, other = ids[min(pair)], ids[max(pair)]
        if min(pair) < len(later) and {kept, other} not in apart and other not in stored.manifest.withdrawn:
            return new_join(stored, kept, other)
    return None
