"""What every service offers to a harvest."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Protocol

from permuterm.model.diagnostics import PermutermError


@dataclass(frozen=True)
class Page:
    """One reply's part of a list. A record's key is its DOI or its identifier, as "scheme:value"."""

    time: datetime
    content: bytes = b""
    """The records, in the form that the service's reader takes."""
    keys: Sequence[str] = ()
    deleted: Sequence[str] = ()
    cursor: str | None = None
    """Where the list goes on, or None at its end."""
    total: int | None = None
    """The length of the whole list, if the service says."""


@dataclass(frozen=True)
class Offer:
    """What a service can do for one journal."""

    forms: list[str] = field(default_factory=lambda: [""])
    """The metadata formats or the routes by which it may be asked, the best first."""
    tells_changes: bool = False


class NotOffered(PermutermError):
    """Raised if the list cannot be had in one form. The next is tried."""


class CursorLost(PermutermError):
    """Raised if the service no longer knows a cursor. The list is begun again."""


class Service(Protocol):
    reader: str
    """The module of `permuterm.readers` that reads its pages."""

    def offer(self) -> Offer: ...

    def page(self, form: str, since: datetime | None, cursor: str | None) -> Page:
        """A page of the journal's records, or of those that have changed. With no cursor, the first."""

    def total(self, form: str) -> int | None:
        """How many records it has now, if that is its only sign of a deletion."""


class WorksService(Service, Protocol):
    def works(self, keys: Sequence[str]) -> Page:
        """The works of any journal that have these keys, which are of one scheme."""
