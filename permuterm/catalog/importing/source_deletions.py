"""Withdrawing the records that their origins have deleted, and restoring those that come back."""

from collections.abc import Collection

from msgspec.structs import replace

from permuterm.catalog.importing.held_from_origin import HeldFromOrigin
from permuterm.catalog.storage.manifest import Import
from permuterm.catalog.storage.record_versions import RecordVersions, is_among
from permuterm.model.diagnostics import Diagnostic, Reporter


def with_deletions(
    entry: Import, delivered: Collection[str], stored: RecordVersions, reporter: Reporter
) -> Import:
    """A harvest's entry, with what it withdraws and restores. `delivered` are the ids of its records."""
    if not entry.harvest:
        return entry
    withdrawn, harvests = stored.manifest.withdrawn, [each.harvest for each in stored.manifest.in_force]
    by_harvests = {name for harvest in harvests if harvest for name in harvest.withdrew}
    restored = {name: withdrawn[name] for name in sorted(by_harvests.intersection(withdrawn, delivered))}
    deleted, still_listed = _deleted_and_listed(entry, stored)
    deleted = deleted.difference(delivered, entry.joins, withdrawn)
    rows = stored.table.select(["id", "title"]).filter(is_among(stored.table["id"], deleted))
    titles = dict(zip(rows["id"].to_pylist(), rows["title"].to_pylist(), strict=True))
    files = [each.number for each in stored.manifest.in_force if not each.harvest]
    versions = stored.versions.select(["id", "added_by"]).filter(is_among(stored.versions["id"], deleted))
    kept = still_listed | {version["id"] for version in versions.to_pylist() if version["added_by"] in files}
    for name in sorted(kept & deleted):
        message = f"“{titles.pop(name)}” was deleted at its source, but stays since another source has it"
        reporter.warn(Diagnostic(message, hint=f"`permuterm remove {name}` withdraws it"))
    return replace(entry, harvest=replace(entry.harvest, withdrew=titles, restored=restored))


def _deleted_and_listed(entry: Import, stored: RecordVersions) -> tuple[set[str], set[str]]:
    """The records of which `entry` deletes a key, and those that have a key that is not deleted."""
    gone = {
        each.origin.label: set(each.deleted) for each in (entry.harvest.listings if entry.harvest else ())
    }
    deleted, listed = set[str](), set[str]()
    if any(gone.values()):
        harvests = [each.harvest for each in stored.manifest.in_force if each.harvest]
        origins = {each.origin.label: each.origin for harvest in harvests for each in harvest.listings}
        for label, origin in origins.items():
            for key, version in HeldFromOrigin(stored, origin).live.items():
                (deleted if key in gone.get(label, ()) else listed).add(version.record)
    return deleted, listed
