"""The result types of the term reports. Every count is of titles, so a word used twice in one counts once."""

from dataclasses import dataclass
from typing import Literal

from permuterm.model.record import Record

Kind = Literal["terms", "phrases", "pairs", "dictionary"]
Novelty = Literal["new", "unseen"]


@dataclass(frozen=True, slots=True)
class Context:
    """A title, cut in three at a keyword. `keyword` is empty if the term was not taken from the title."""

    left: str
    keyword: str
    right: str
    record: Record
    year: int | None


@dataclass(frozen=True, slots=True)
class Year:
    year: int
    items: int
    total_items: int
    """All the titles of the year."""

    @property
    def per_thousand(self) -> float:
        return per_thousand(self.items, self.total_items)


@dataclass(frozen=True, slots=True)
class TermCount:
    """One line of a list. The fields with defaults are filled by the lists that need them."""

    term: str
    items: int
    per_thousand: float
    first_year: int | None
    """Of the earliest title that has it, by itself or within a phrase."""
    primary: bool
    """False for a semi-stopped term."""
    coterm: str | None = None
    items_before: int | None = None
    """In the year before, for a new term; in the earlier period, for a comparison."""
    per_thousand_before: float | None = None
    unseen: bool | None = None
    """Whether no title before the period has it."""
    keyness: float | None = None
    """The log-likelihood ratio G², negative for a falling term."""
    log_ratio: float | None = None
    """How many times its rate has doubled."""
    variants: tuple[str, ...] = ()
    phrases: tuple[str, ...] = ()
    """The terms of the period that hold it, the most used first."""
    earliest: Context | None = None


@dataclass(frozen=True, slots=True)
class Curve:
    term: str
    years: tuple[Year, ...]


@dataclass(frozen=True, slots=True)
class TermList:
    kind: Kind
    period: str | None
    total_items: int
    novelty: Novelty | None
    against: str | None
    total_items_before: int | None
    """In the year before, or in the period of `against`."""
    min_items: int
    terms: tuple[TermCount, ...]
    """The most frequent first; a comparison from rising to falling; a dictionary in filing order."""
    found: int
    """How many there are, whatever the limit."""
    curves: tuple[Curve, ...]
    """The leading terms year by year, up to the end of the period."""
    growth: tuple[Year, ...]
    """In a list of new terms: for each year, how many were first seen in it."""


@dataclass(frozen=True, slots=True)
class Companion:
    term: str
    items: int
    share: float
    """The percentage of the titles of the term in question that have it."""


@dataclass(frozen=True, slots=True)
class Variant:
    text: str
    items: int
    first_year: int | None


@dataclass(frozen=True, slots=True)
class TermHistory:
    term: str
    """The heading, or the words asked for if they are not one term."""
    period: str | None
    items: int
    """Titles that have it, by itself or within a phrase."""
    total_items: int
    first_year: int | None
    """In the whole catalog, as is `earliest`."""
    earliest: Context
    variants: tuple[Variant, ...]
    """The ways in which it is spelt, the most used first."""
    phrases: tuple[Companion, ...]
    years: tuple[Year, ...]
    companions: tuple[Companion, ...]
    contexts: tuple[Context, ...]
    """In order of publication. Under a limit, evenly spaced from the first to the last."""


def per_thousand(items: int, titles: int) -> float:
    return round(1000 * items / titles, 3) if titles else 0.0
