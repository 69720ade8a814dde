"""What the catalog has from one origin of harvests."""

from collections.abc import Sequence
from typing import NamedTuple

import pyarrow.compute as pc

from permuterm.catalog.storage.harvest_entries import Listing, Origin
from permuterm.catalog.storage.record_versions import RecordVersions


class HeldVersion(NamedTuple):
    record: str
    digest: int
    added_by: int
    row: int


class HeldFromOrigin:
    def __init__(self, stored: RecordVersions, origin: Origin) -> None:
        self.origin = origin
        listings = {
            entry.number: listing
            for entry in stored.manifest.in_force
            for listing in (entry.harvest.listings if entry.harvest else ())
            if listing.origin.label == origin.label
        }
        self.imports = len(listings)
        self.last: Listing | None = listings[max(listings)] if listings else None
        self.latest: dict[str, HeldVersion] = {}
        """The last version of each key."""
        versions = stored.versions.filter(pc.equal(stored.versions["file"], origin.label))
        columns = versions.select(["doi", "identifiers", "id", "digest", "added_by", "row"]).to_pydict()
        for doi, identifiers, *version in zip(*columns.values(), strict=True):
            if key := key_of(origin.scheme, doi, identifiers):
                self.latest[key] = HeldVersion(*version)
        deleted_in = {key: number for number, listing in listings.items() for key in listing.deleted}
        self.live = {key: held for key, held in self.latest.items() if deleted_in.get(key, 0) < held.added_by}
        """Those that the origin has not deleted since."""

    @property
    def basis(self) -> Listing | None:
        """The last listing, if the catalog has all that the origin had then."""
        last = self.last
        return last if last and last.whole and last.earlier == self.imports - 1 else None


def key_of(scheme: str, doi: str | None, identifiers: Sequence[str]) -> str | None:
    """A record's DOI or identifier in `scheme`, as "scheme:value"."""
    if scheme == "doi":
        return doi and f"doi:{doi}"
    return next((each for each in identifiers if each.startswith(f"{scheme}:")), None)
