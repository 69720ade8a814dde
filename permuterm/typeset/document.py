"""Pages that were set from HTML: their PDF, and the ids and links on each."""

from dataclasses import dataclass
from typing import NamedTuple


class Link(NamedTuple):
    """`box` is left, bottom, right, top, in points from the lower left corner."""

    url: str
    box: tuple[float, float, float, float]


class Sheet(NamedTuple):
    ids: list[str]
    """Of the elements that begin on this page."""
    links: list[Link]


@dataclass(frozen=True)
class Document:
    pdf: bytes
    sheets: list[Sheet]
    refused: tuple[str, ...] = ()
    """The files and URLs that it named and that could not be had."""
