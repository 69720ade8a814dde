"""Storing a harvest as one import, which holds only the records that are new or have changed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
from msgspec.structs import replace

from permuterm.catalog.folder import Catalog
from permuterm.catalog.importing.held_from_origin import HeldFromOrigin, key_of
from permuterm.catalog.importing.import_batch import ImportBatch, Revision
from permuterm.catalog.importing.importer import merge_import, store_without_records
from permuterm.catalog.storage.described_works import write_descriptions
from permuterm.catalog.storage.harvest_entries import Harvest, Listing
from permuterm.catalog.storage.manifest import Import, Manifest
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.workers.runner import Workers


@dataclass(frozen=True)
class StoredHarvest:
    number: int | None = None
    added: int = 0
    corrected: int = 0
    withdrawn: dict[str, str] = field(default_factory=dict)
    restored: dict[str, str] = field(default_factory=dict)


def store_harvest(
    catalog: Catalog,
    batch: ImportBatch,
    listings: list[Listing],
    works: Mapping[str, str | None],
    works_from: dict[str, str],
    reporter: Reporter,
) -> StoredHarvest:
    """`works` are the descriptions of cited works that were looked up at the services in `works_from`."""
    with catalog.writing(reporter), reporter.stage("Merging and storing"):
        held = {each.origin.label: HeldFromOrigin(catalog.stored, each.origin) for each in listings}
        if any(each.earlier != held[each.origin.label].imports for each in listings):
            raise PermutermError("a harvest was undone while this one ran", hint="run it again")
        harvest = Harvest(listings=listings, works=len(works), works_from=works_from)
        _keep_changes(batch, harvest, held)
        if not (batch.accepted or works or any(each.deleted or not each.earlier for each in listings)):
            catalog.commit(_brought_up_to_date(catalog.manifest, listings))
            return StoredHarvest()
        if works:
            write_descriptions(catalog.store, len(catalog.manifest.imports) + 1, works)
        corrected = 0
        if batch.accepted:
            corrected = merge_import(
                catalog, batch, batch.table(format_1=False), None, (), Workers(reporter)
            ).corrected
        else:
            store_without_records(catalog, batch, reporter)
        entry = catalog.manifest.imports[-1]
        harvest = entry.harvest or harvest
        return StoredHarvest(entry.number, entry.added, corrected, harvest.withdrew, harvest.restored)


def _keep_changes(batch: ImportBatch, harvest: Harvest, held: Mapping[str, HeldFromOrigin]) -> None:
    """Drop the records that are as they were last sent, and tell the batch which the others revise."""
    table = batch.table(format_1=False)
    changed, records = np.ones(len(table), bool), list[str | None]()
    for row, (label, doi, identifiers, digest) in enumerate(_stated(table)):
        origin = held[label]
        key = key_of(origin.origin.scheme, doi, identifiers) or ""
        if key in origin.live and origin.live[key].digest == digest:
            changed[row] = False
        else:
            records.append(origin.latest[key].record if key in origin.latest else None)
    marks = table["mark"].filter(changed).to_pylist()
    batch.keep(changed)
    batch.revision = Revision(
        harvest,
        {mark: record for mark, record in zip(marks, records, strict=True) if record},
        {(version.added_by, version.row) for each in held.values() for version in each.latest.values()},
    )


def _stated(table: pa.Table) -> "zip[tuple[str, str | None, list[str], int]]":
    columns = table.select(["file", "doi", "identifiers", "digest"]).to_pydict()
    return zip(columns["file"], columns["doi"], columns["identifiers"], columns["digest"], strict=True)


def _brought_up_to_date(manifest: Manifest, listings: Sequence[Listing]) -> Manifest:
    """Note in each origin's last import that it still holds, so that the next harvest starts from now."""
    waiting = {each.origin.label: each for each in listings}

    def renewed(old: Listing) -> Listing:
        new = waiting.pop(old.origin.label, None)
        return replace(new, earlier=new.earlier - 1, deleted=old.deleted) if new else old

    imports: list[Import] = []
    for entry in reversed(manifest.imports):
        if entry.harvest and not entry.removed:
            harvest = replace(entry.harvest, listings=list(map(renewed, entry.harvest.listings)))
            entry = replace(entry, harvest=harvest)
        imports.append(entry)
    return replace(manifest, imports=imports[::-1])
