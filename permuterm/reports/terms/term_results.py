"""The result types of the term reports. Every count is of titles, so a word used twice in one counts once."""

from dataclasses import dataclass
from typing import Literal

from permuterm.model.record import Record

Kind = Literal["terms", "phrases", "pairs", "dictionary"]
Novelty = Literal["new", "unseen"]
Omission = Literal["ordinary word", "name", "identifier", "misspelling", "part of a term", "free phrase"]
EntryOrder = Literal["lasting", "alphabet"]
ContextOrder = Literal["date", "left", "right"]
Side = Literal["both", "left", "right"]
Measure = Literal["logdice", "log-likelihood"]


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
    """In the year before, for a new term; in the earlier period or the other journal, for a comparison."""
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
    items_after: int | None = None
    """In the dictionary: the titles since the period that have it."""
    years_after: int | None = None
    """How many years those fall in."""
    left_out: Omission | None = None
    """Why the dictionary has it only when everything is asked for."""


@dataclass(frozen=True, slots=True)
class Curve:
    term: str
    years: tuple[Year, ...]
    other_years: tuple[Year, ...] = ()
    """In the other journal of a comparison."""


@dataclass(frozen=True, slots=True)
class TermList:
    kind: Kind
    period: str | None
    total_items: int
    novelty: Novelty | None
    against: str | None
    total_items_before: int | None
    """In the year before, in the period of `against`, or in the other journal."""
    min_items: int
    terms: tuple[TermCount, ...]
    """The most frequent first; a comparison from rising to falling; a dictionary as `order` says."""
    found: int
    """How many there are, whatever the limit."""
    curves: tuple[Curve, ...]
    """The leading terms year by year, up to the end of the period."""
    growth: tuple[Year, ...]
    """In a list of new terms: for each year, how many were first seen in it."""
    journal: str | None = None
    against_journal: str | None = None
    order: EntryOrder | None = None
    left_out: int = 0
    """How many new words and phrases the dictionary does not take for coinages."""

    @property
    def compares(self) -> bool:
        """Whether it ranks terms by keyness, between two periods or two journals."""
        return bool(self.against or (self.against_journal and not self.novelty))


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
class Window:
    """Where collocates are sought, and how they are ranked."""

    words: int
    side: Side
    measure: Measure


@dataclass(frozen=True, slots=True)
class Collocate:
    word: str
    items: int
    """The titles in which it is within the window. The next four count uses."""
    together: int
    left: int
    right: int
    frequency: int
    """Anywhere in the titles of the period and journal."""
    log_dice: float
    log_likelihood: float
    """G², negative if it is rarer within the windows than outside them."""


@dataclass(frozen=True, slots=True)
class TermUsage:
    """One term in the catalog, or in one journal."""

    term: str
    """The heading, or the words asked for if they are not one term."""
    period: str | None
    items: int
    """Titles that have it, by itself or within a phrase."""
    total_items: int
    first_year: int | None
    """Whatever the period, as is `earliest`."""
    earliest: Context | None
    variants: tuple[Variant, ...]
    """The ways in which it is spelt, or the forms of a pattern, the most used first."""
    phrases: tuple[Companion, ...]
    years: tuple[Year, ...]
    companions: tuple[Companion, ...]
    contexts: tuple[Context, ...]
    """Under a limit, they are taken at even steps from the earliest to the latest, and then sorted."""
    collocates: tuple[Collocate, ...]
    collocates_found: int
    """How many there are, whatever the limit."""
    journal: str | None
    keyness: float | None
    """G² against the other journal of a comparison, negative if the term is rarer here."""
    log_ratio: float | None

    @property
    def per_thousand(self) -> float:
        return per_thousand(self.items, self.total_items)


@dataclass(frozen=True, slots=True)
class TermHistory(TermUsage):
    earliest: Context
    versus: tuple[TermUsage, ...]
    """The other terms, and each term in the other journal."""
    window: Window
    order: ContextOrder

    @property
    def usages(self) -> tuple[TermUsage, ...]:
        return (self, *self.versus)

    @property
    def labels(self) -> list[str]:
        """A name for each of `usages` that tells it from the rest."""
        terms, journals = ({getattr(each, name) for each in self.usages} for name in ("term", "journal"))
        if len(journals) == 1:
            return [each.term for each in self.usages]
        return [
            f"{each.term}, {each.journal}" if len(terms) > 1 else str(each.journal) for each in self.usages
        ]


def per_thousand(items: int, titles: int) -> float:
    return round(1000 * items / titles, 3) if titles else 0.0
