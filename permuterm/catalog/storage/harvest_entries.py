"""What the manifest keeps of a harvest, within its import."""

from datetime import datetime
from typing import Literal
from urllib.parse import urlsplit

import msgspec

_NAMES = {"crossref": "Crossref", "openalex": "OpenAlex", "oai": "OAI-PMH"}


class Origin(msgspec.Struct, frozen=True):
    """One journal at one service."""

    service: Literal["crossref", "openalex", "oai"]
    address: str
    journal: str
    """An ISSN, or an OAI-PMH set. Empty for all that an OAI-PMH server has."""

    @property
    def label(self) -> str:
        """What stands for it where an import lists its files. So it has no slash."""
        url = urlsplit(self.address)
        steps = [url.netloc, *url.path.split("/"), url.query] if self.service == "oai" else []
        place = ":".join(step for step in steps if step not in ("", "index.php", "oai"))
        return " ".join(filter(None, [_NAMES[self.service], place, self.journal])).replace("/", ":")

    @property
    def scheme(self) -> str:
        """That of the keys by which the service names its records."""
        return "doi" if self.service == "crossref" else self.service


class Listing(msgspec.Struct, frozen=True, kw_only=True):
    """What an origin said when it was asked for its records, or for those that had changed."""

    origin: Origin
    form: str
    """The metadata format or the route by which it was asked."""
    time: datetime
    """When it was first asked, by its own clock."""
    whole: bool
    """False if it sent fewer records than it said that it has."""
    total: int | None
    """How many it then had, if that is its only sign of a deletion."""
    earlier: int = 0
    """How many imports from the origin were in force. Only what differed from those was stored."""
    deleted: list[str] = []
    """The keys of the records that it no longer had."""


class Harvest(msgspec.Struct, frozen=True, kw_only=True):
    listings: list[Listing] = []
    withdrew: dict[str, str] = {}
    """The id and title of each record that was withdrawn because its origin had deleted it."""
    restored: dict[str, str] = {}
    """Those that an earlier harvest withdrew, and that had come back."""
    works: int = 0
    """How many cited works were looked up. They lie in a file beside the segment."""
    works_from: dict[str, str] = {}
    """The address of each service at which cited works are looked up, if they are."""

    def applied(self, withdrawn: dict[str, str]) -> dict[str, str]:
        """The catalog's withdrawn records once this harvest is stored."""
        return {
            name: title for name, title in (withdrawn | self.withdrew).items() if name not in self.restored
        }

    def undone(self, withdrawn: dict[str, str]) -> dict[str, str]:
        return {
            name: title for name, title in (withdrawn | self.restored).items() if name not in self.withdrew
        }
