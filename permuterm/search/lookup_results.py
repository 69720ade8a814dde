"""The result types of a look-up."""

from dataclasses import dataclass
from typing import Literal

from permuterm.model.diagnostics import counted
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
    """How one word, phrase or field of a query was taken."""

    text: str
    status: Literal["found", "co-term only", "stopped", "unknown"]
    items: int
    """How many items of the period have it."""
    long_form: str | None = None
    """If it is an acronym, the phrase that was looked for too."""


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
    """How many items meet the query; or, if they are ranked, have any evidence for them."""
    words: tuple[Word, ...]
    narrower: tuple[Suggestion, ...]
    """For a long result, the co-terms that would shorten it, the most widely shared first."""
    did_you_mean: tuple[Suggestion, ...]
    broader: tuple[Suggestion, ...]
    """For an empty result, the query without one of its words."""
    see_also: tuple[Suggestion, ...]
    """The query with a related term in place of one of its words."""


@dataclass(frozen=True, slots=True)
class Relation:
    """An item, and how citations relate it to the target references."""

    item: Item
    score: float
    cites: bool
    """Whether it cites a target."""
    is_cited: bool
    """Whether a target cites it."""
    shared_references: int
    cited_together: int
    """How many items cite both it and a target."""

    @property
    def reason(self) -> str:
        reasons = {
            "cites it": self.cites,
            "is cited by it": self.is_cited,
            f"shares {counted(self.shared_references, 'reference')}": self.shared_references,
            f"is cited with it by {counted(self.cited_together, 'item')}": self.cited_together,
        }
        return "; ".join(text for text, holds in reasons.items() if holds)


@dataclass(frozen=True, slots=True)
class Related:
    targets: tuple[Item, ...]
    relations: tuple[Relation, ...]
    """The closest first, within the limit."""
    found: int
