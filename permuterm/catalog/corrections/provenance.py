"""One record in full: its values, where each came from, and the corrections that bear on it."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.corrections.correction_list import CorrectionStatus, correction_status
from permuterm.catalog.storage.edited_values import edits_by_field
from permuterm.catalog.storage.record_identity import corrected_ids
from permuterm.catalog.storage.record_versions import RecordVersions
from permuterm.catalog.storage.segments import to_records
from permuterm.catalog.storage.version_merging import Ranking
from permuterm.model.record import Record


@dataclass(frozen=True, slots=True)
class RecordSource:
    """One description of the item, as a file gave it."""

    number: int
    """By which `part` and `origins` name it."""
    imports: tuple[int, ...]
    """Those that read it."""
    file: str
    line: int | None
    """None in an import of format 1, which kept only the names of its files."""
    title: str


@dataclass(frozen=True, slots=True)
class Origin:
    """Where a field's value came from: a correction, or else some sources."""

    correction: int | None = None
    sources: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class RecordDetails:
    record: Record
    code: str | None
    filed: str | None
    """The quarter or year that it is filed under, if that is not left to its date."""
    withdrawn: bool
    origins: dict[str, Origin]
    """For each field that has a value or has been blanked, and for "filed"."""
    sources: tuple[RecordSource, ...]
    corrections: tuple[CorrectionStatus, ...]


def record_details(stored: RecordVersions, name: str) -> RecordDetails:
    row = stored.table.filter(pc.equal(stored.table["id"], name))
    (record,) = to_records(row)
    if row["references_held"][0].as_py():
        (record.references,) = stored.references(row["references_at"].to_numpy()).to_pylist()
    versions = versions_of(stored, name)
    numbers, own = source_numbers(versions), set(stored.identity.ids_of(name))
    return RecordDetails(
        record=record,
        code=row["code"][0].as_py(),
        filed=row["filed"][0].as_py(),
        withdrawn=name in stored.manifest.withdrawn,
        origins=_origins(stored, name, versions, numbers),
        sources=tuple(
            _source(stored, number, versions.filter(np.equal(numbers, number)))
            for number in sorted(set(numbers))
        ),
        corrections=tuple(
            correction_status(each) for each in stored.manifest.standing if own & corrected_ids([each])
        ),
    )


def versions_of(stored: RecordVersions, name: str) -> pa.Table:
    return stored.versions.filter(pc.equal(stored.versions["id"], name)).combine_chunks()


def source_numbers(versions: pa.Table) -> list[int]:
    """A number from 1 for each version. Those that are one row of one file, read again, have the same."""
    numbers: dict[tuple[object, ...], int] = {}
    found: list[int] = []
    for marks, file in zip(versions["sources"].to_pylist(), versions["file"].to_pylist(), strict=True):
        # In format 1, a row with no marks holds some fields of the row before it.
        is_own = marks or not found
        found.append(numbers.setdefault((file, *marks), len(numbers) + 1) if is_own else found[-1])
    return found


def _source(stored: RecordVersions, number: int, versions: pa.Table) -> RecordSource:
    first = versions.select(["added_by", "file", "line", "title"]).to_pylist()[0]
    files = stored.manifest.imports[first["added_by"] - 1].files
    file = first["file"] or files[0] + (f" or {len(files) - 1} more" if files[1:] else "")
    return RecordSource(
        number, tuple(versions["added_by"].unique().to_pylist()), file, first["line"], first["title"]
    )


def _origins(stored: RecordVersions, name: str, versions: pa.Table, numbers: list[int]) -> dict[str, Origin]:
    suppliers = Ranking(versions).suppliers()
    origins = {
        field: Origin(sources=(numbers[rows[0]],))
        for field, rows in suppliers.items()
        if rows[0] >= 0 and field not in ("periodical", "code")
    }
    if identifying := {n for n, own in zip(numbers, versions["identifiers"].to_pylist(), strict=True) if own}:
        origins["identifiers"] = Origin(sources=tuple(sorted(identifying)))
    edits = edits_by_field(stored.manifest, stored.identity).get(name, {})
    return origins | {field: Origin(correction=edit.number) for field, edit in edits.items()}
