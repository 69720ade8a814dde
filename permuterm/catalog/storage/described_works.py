"""The stored descriptions of works that references name only by a DOI or an OpenAlex id."""

from collections.abc import Mapping
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from permuterm.catalog.storage.atomic_files import replacing
from permuterm.catalog.storage.manifest import Import, Manifest
from permuterm.catalog.storage.segments import DamagedSegment

_SCHEMA = pa.schema([("reference", pa.large_string()), ("description", pa.large_string())])


def write_descriptions(store: Path, number: int, descriptions: Mapping[str, str | None]) -> None:
    """Store what an import found for each reference. None says that the service does not know the work."""
    table = pa.table([list(descriptions), list(descriptions.values())], schema=_SCHEMA)
    with replacing(_path(store, number)) as file:
        pq.write_table(table, file, compression="zstd", write_page_checksum=True)


def read_descriptions(store: Path, manifest: Manifest) -> pa.Table:
    """`reference` and `description` from the imports in force, the latest first."""
    entries = [entry for entry in reversed(manifest.in_force) if entry.harvest and entry.harvest.works]
    return pa.concat_tables([_SCHEMA.empty_table(), *(_read(store, entry) for entry in entries)])


def described(references: pa.Array, descriptions: pa.Table) -> pa.Array:
    """The references, with its description in place of each that has one."""
    if not len(descriptions):
        return references
    known = descriptions.filter(descriptions["description"].is_valid())
    found = known["description"].take(pc.index_in(references, known["reference"]))
    return pc.coalesce(found.combine_chunks(), references)


def _path(store: Path, number: int) -> Path:
    return store / f"works-{number:06}.parquet"


def _read(store: Path, entry: Import) -> pa.Table:
    path = _path(store, entry.number)
    try:
        with pq.ParquetFile(pa.BufferReader(path.read_bytes()), page_checksum_verification=True) as file:
            return file.read(use_threads=False).cast(_SCHEMA)
    except (OSError, ValueError, pa.ArrowException) as error:
        hint = f"restore it from a backup, or undo its import with `permuterm remove --import {entry.number}`"
        raise DamagedSegment(
            "cannot be read" if path.exists() else "is missing", str(path), hint=hint
        ) from error
