"""The terms in which the rules of `rule_table` are written."""

from dataclasses import dataclass
from enum import Flag
from typing import NamedTuple

from permuterm.citations.matching.agreement import Agreement
from permuterm.citations.matching.agreement_level import DIFFERENT, Level


class Levels(Flag):
    """The levels of agreement that a rule accepts in one field. They combine with | and ~."""

    DIFFERS = 1 << Level.DIFFERENT
    ABSENT = 1 << Level.MISSING
    PARTLY = 1 << Level.CLOSE
    SLIPPED = 1 << Level.SLIP
    EQUAL = 1 << Level.SAME


DIFFERS, ABSENT, PARTLY, SLIPPED, EQUAL = Levels
ALIKE = EQUAL | SLIPPED
NEAR = ALIKE | PARTLY
UNLIKE = DIFFERS | PARTLY
NOT_AGAINST = ~DIFFERS
ANY = NOT_AGAINST | DIFFERS


class PairContext(NamedTuple):
    """What is known of a pair beyond the agreement of its fields."""

    rare: bool
    """The reference is cited only once or twice."""
    lopsided: bool
    """One is a well-cited work or a source item, and the other rare enough to be a mistake for it."""
    book: bool
    """The source is a monograph."""
    preprint: bool
    """Just one of the two is a preprint."""
    opening_page: bool
    """One begins on page 1, as something does in every volume, or on the page of its author's column."""
    high_page: bool
    """The page is too high for two works to begin on it by chance."""
    serial: bool
    """The source holds many works: it has volumes and is no monograph, or is a preprint server."""
    incomplete: bool
    """A volume or a page is missing."""
    singled_out: bool
    """They share a volume or a telling page, or else the source holds only one work."""
    page_slip: bool
    """The rarer one's page is probably a mistake for the other's."""
    pages_adjoin: bool
    """The first pages leave no room for a paper between them."""
    initials_differ: bool
    """Neither has a page, and one has more initials than the other."""
    unsigned: bool
    """Neither has an author."""
    transposed: bool
    """One has the other's page where its volume should be."""
    monthly: bool
    """The volumes are months or issues, in each of which the pages begin afresh."""
    online_first: bool
    """One has no place in a volume yet, and is dated the year before the other, which has."""
    prolific: bool
    """The author's name is cited for so many works in that year that it may be several people's."""
    short_title: bool
    """They have one main title, but it is so short that many works may have it."""
    long_title: bool
    """They have one title, too long for two works to have it by chance."""
    reworded: bool
    """One title has only words of the other."""
    two_forms: bool
    """One is a report or a thesis, and the other is known to be something else."""


@dataclass(frozen=True)
class Rule:
    """A score, and what must hold of a pair to earn it. A condition that is left out is met by any pair."""

    name: str
    score: float = 0

    identifier: Levels = ANY
    author: Levels = ANY
    year: Levels = ANY
    title: Levels = ANY
    source: Levels = ANY
    volume: Levels = ANY
    page: Levels = ANY
    most_conflicts: int | None = None
    """How many of year, title, source, volume and page may differ."""

    rare: bool | None = None
    lopsided: bool | None = None
    book: bool | None = None
    preprint: bool | None = None
    opening_page: bool | None = None
    high_page: bool | None = None
    serial: bool | None = None
    incomplete: bool | None = None
    singled_out: bool | None = None
    page_slip: bool | None = None
    pages_adjoin: bool | None = None
    initials_differ: bool | None = None
    unsigned: bool | None = None
    transposed: bool | None = None
    monthly: bool | None = None
    online_first: bool | None = None
    prolific: bool | None = None
    short_title: bool | None = None
    long_title: bool | None = None
    reworded: bool | None = None
    two_forms: bool | None = None

    def admits(self, fields: Agreement) -> bool:
        """Whether its conditions on the fields are met."""
        conflicts = (fields.year, fields.title, fields.source, fields.volume, fields.page).count(DIFFERENT)
        if self.most_conflicts is not None and conflicts > self.most_conflicts:
            return False
        return all(getattr(self, name).value >> level & 1 for name, level in fields._asdict().items())

    def fits(self, context: PairContext) -> bool:
        """Whether its other conditions are met."""
        return all(getattr(self, name) in (None, so) for name, so in context._asdict().items())


class Evidence(NamedTuple):
    """One kind of evidence."""

    scope: Rule
    """Its name, and what must hold for any of its rules to be tried."""
    rules: tuple[Rule, ...]
    """In order. The one for the plain case has no name of its own."""

    def admitting(self, fields: Agreement) -> "Evidence":
        """With only the rules that may hold of a pair whose fields agree so."""
        rules = self.rules if self.scope.admits(fields) else ()
        return Evidence(self.scope, tuple(rule for rule in rules if rule.admits(fields)))

    def first_to_fit(self, context: PairContext) -> tuple[float, str]:
        """The score, and the rule's full name: "condensed citation, year off by one"."""
        for rule in self.rules:
            if rule.fits(context) and self.scope.fits(context):
                return rule.score, ", ".join(filter(None, (self.scope.name, rule.name)))
        return 0, self.scope.name
