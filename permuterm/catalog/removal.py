"""Undoing imports, and withdrawing and restoring records. Only the manifest changes: nothing is deleted."""

from collections.abc import Sequence

import pyarrow as pa
import pyarrow.compute as pc
from msgspec.structs import replace

from permuterm.catalog.folder import Catalog
from permuterm.catalog.storage.manifest import Manifest, file_name
from permuterm.catalog.storage.record_versions import RecordVersions
from permuterm.catalog.storage.schema import SEGMENT
from permuterm.catalog.storage.segments import DamagedSegment, read_segment
from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter, counted
from permuterm.model.identifiers import normal_doi

_NAMED_AT_MOST = 5


def find_import(manifest: Manifest, name: int | str) -> int:
    """The number of the import in force that `name` stands for: its number, "last" or one of its files."""
    text, imports = str(name), manifest.in_force
    found = [entry for entry in imports if str(entry.number) == text]
    found = found or (imports[-1:] if text == "last" else [e for e in imports if file_name(text) in e.files])
    if len(found) > 1:
        numbers = ", ".join(str(entry.number) for entry in found)
        raise PermutermError(
            f"a file named {file_name(text)} was in imports {numbers}",
            hint="give the number of each that you mean",
        )
    if not found:
        undone = any(str(entry.number) == text for entry in manifest.imports)
        message = f"import {text} has been undone already" if undone else f"there is no import {text!r}"
        raise PermutermError(message, hint="`permuterm status` lists the imports")
    return found[0].number


def without_imports(catalog: Catalog, numbers: Sequence[int], reporter: Reporter) -> Manifest:
    """The manifest with these imports undone, and those that they replaced back in force.

    One whose segment is lost cannot come back, so those that it replaced do.
    """
    manifest, back = catalog.manifest, set[int]()
    waiting = [number for entry in manifest.in_force if entry.number in numbers for number in entry.replaces]
    while waiting:
        entry = manifest.imports[waiting.pop() - 1]
        try:
            read_segment(catalog.store, entry, SEGMENT.names)
            back.add(entry.number)
        except DamagedSegment as error:
            message = f"{error.diagnostic.message}, so import {entry.number} does not come back"
            reporter.warn(Diagnostic(message, error.diagnostic.file, hint="add its files again"))
            waiting += entry.replaces
    imports = [
        replace(entry, removed=entry.number in numbers) if entry.number in {*numbers, *back} else entry
        for entry in manifest.imports
    ]
    withdrawn = manifest.withdrawn
    for entry in reversed(manifest.in_force):
        if entry.harvest and entry.number in numbers:
            withdrawn = entry.harvest.undone(withdrawn)
    return replace(manifest, imports=imports, withdrawn=withdrawn)


def with_withdrawn(manifest: Manifest, titles: dict[str, str], restore: bool) -> Manifest:
    for name, title in titles.items():
        if (name in manifest.withdrawn) != restore:
            raise PermutermError(f"{name} “{title}” is {'not withdrawn' if restore else 'withdrawn already'}")
    withdrawn = (manifest.withdrawn | titles).items()
    return replace(
        manifest, withdrawn={name: title for name, title in withdrawn if not (restore and name in titles)}
    )


def find_records(catalog: Catalog, names: Sequence[str]) -> dict[str, str]:
    """The id and title of the record that each name stands for. A withdrawn one need have no import now."""
    withdrawn = catalog.manifest.withdrawn
    return dict(
        (name, withdrawn[name]) if name in withdrawn else find_record(catalog.stored, name) for name in names
    )


def find_record(stored: RecordVersions, name: str) -> tuple[str, str]:
    """The id and title of the record that has this id, identifier, DOI or code."""
    rows = _called(stored, name.strip())
    titles = dict(zip(rows["id"].to_pylist(), rows["title"].to_pylist(), strict=True))
    if not titles:
        hint = "give the id or DOI that `permuterm lookup` shows, or a code; imports need --import"
        raise PermutermError(f"there is no record {name!r}", hint=hint)
    if len(titles) > 1:
        some = ", ".join(f"{each} “{title}”" for each, title in list(titles.items())[:_NAMED_AT_MOST])
        raise PermutermError(f"{name} fits {counted(len(titles), 'record')}", hint=f"give an id: {some}")
    return titles.popitem()


def _called(stored: RecordVersions, name: str) -> pa.Table:
    table, records = stored.table, stored.table.select(["id", "title"])
    name = name.encode(errors="replace").decode()
    ids = stored.identity.record_of(name), stored.id_coded(name.upper())
    for column, value in ("id", ids[0]), ("id", ids[1]), ("doi", normal_doi(name)):
        if value and len(rows := records.filter(pc.equal(table[column], value))):
            return rows
    lists = table["identifiers"].combine_chunks()
    return records.take(
        pc.list_parent_indices(lists).filter(pc.equal(pc.utf8_lower(lists.flatten()), name.lower()))
    )
