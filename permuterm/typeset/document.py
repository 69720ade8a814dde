"""Pages that were set from HTML: their PDF, and the ids, links and content of each."""

from dataclasses import dataclass
from typing import NamedTuple

LINE, OPENING = "line", "opening"  # the names of tags for a line of an index, and for what heads its columns


class Link(NamedTuple):
    """`box` is left, bottom, right, top, in points from the lower left corner."""

    url: str
    box: tuple[float, float, float, float]


class Tag(NamedTuple):
    """An element of the document. `name` is one of PDF's structure types, or LINE or OPENING."""

    key: int
    """It tells the element from others of its name. Lines count from 0."""
    name: str
    text: str = ""
    """A figure's description, a header cell's scope, or the kind of an opening."""
    level: int = 0
    """Of a heading."""
    spans: tuple[int, int] = (1, 1)
    """The columns and rows of a cell."""
    box: tuple[float, ...] = ()
    """Of a figure."""


class Content(NamedTuple):
    """A piece of text, a picture, a link's place or a cell, with the elements around it, outermost first."""

    tags: tuple[Tag, ...]
    mark: int | None
    """The number that it is marked with in the PDF."""
    link: Link | None = None
    text: str = ""


class Sheet(NamedTuple):
    ids: list[str]
    """Of the elements that begin on this page."""
    links: list[Link]
    contents: list[Content]
    """In the order of reading. All else on the page is decoration."""


@dataclass(frozen=True)
class Document:
    pdf: bytes
    sheets: list[Sheet]
    refused: tuple[str, ...] = ()
    """The files and URLs that it named and that could not be had."""
