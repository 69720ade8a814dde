"""The result types of a look-up."""

from dataclasses import dataclass
from typing import Literal

from permuterm.model.record import Record


@dataclass(frozen=True, slots=True)
class Item:
    """A record, and where the edition of the period has it."""

    record: Record
    heading: str
    """The first author's."""
    code: str | None
    locator: str
    terms: tuple[str, ...]
    citations: int
    """By items of the period."""
    cited_as: str | None
    """Its entry in the Citation Index, if it is cited: "HIRSCH JE 2005 P NATL ACAD SCI USA 102 16569"."""
    work: str | None
    """The name of that entry, which `cited` takes."""


@dataclass(frozen=True, slots=True)
class Word:
    """How one word of a query was taken."""

    text: str
    status: Literal["found", "co-term only", "stopped", "unknown"]
    items: int
    """How many items of the period have it."""


@dataclass(frozen=True, slots=True)
class Suggestion:
    """Another query to try, and how many items it finds."""

    query: str
    word: str
    """What it adds, puts in or leaves out."""
    items: int


@dataclass(frozen=True, slots=True)
class Lookup:
    items: tuple[Item, ...]
    """Best first, within the offset and the limit."""
    found: int
    """How many items have all the words."""
    words: tuple[Word, ...]
    narrower: tuple[Suggestion, ...]
    """For a long result, the co-terms that would shorten it, the most widely shared first."""
    did_you_mean: tuple[Suggestion, ...]
    broader: tuple[Suggestion, ...]
    """For an empty result, the query without one of its words."""
    see_also: tuple[Suggestion, ...]
    """The query with a related term in place of one of its words."""
