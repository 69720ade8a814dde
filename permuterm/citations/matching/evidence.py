"""From agreement to a score and a reason, by the rules of `rule_table`.

A score grades the evidence and is not a probability. From the `min_score` setting up, references are joined;
from DOUBTFUL up to it, the pair is put to the editor.
"""

from functools import cache
from operator import itemgetter
from typing import NamedTuple

from permuterm.citations.matching.agreement import Agreement
from permuterm.citations.matching.agreement_level import CLOSE, DIFFERENT, MISSING, SAME, SLIP, Level
from permuterm.citations.matching.rule_table import EVIDENCE
from permuterm.citations.matching.rules import Evidence, PairContext

CERTAIN = 0.95
DOUBTFUL = 0.5

# Among equals, the work that agrees in more fields is the better match. So a little is taken off a rule's
# score for each level by which a field falls short.
_PER_LEVEL, _MOST_TAKEN_OFF = 0.0025, 0.04


class Verdict(NamedTuple):
    score: float
    reason: str
    """The rule's name, a colon, and how the fields compare."""


@cache
def in_question(fields: Agreement) -> tuple[Evidence, ...]:
    """The evidence that could give a score to such a pair. Most pairs have none, and need no context."""
    kinds = (kind.admitting(fields) for kind in EVIDENCE)
    return tuple(kind for kind in kinds if any(rule.score for rule in kind.rules))


@cache
def weigh(fields: Agreement, context: PairContext) -> Verdict:
    scores = (kind.first_to_fit(context) for kind in in_question(fields))
    score, rule = max(scores, key=itemgetter(0), default=(0, ""))
    shortfall = min(_PER_LEVEL * sum(SAME - level for level in fields if level != MISSING), _MOST_TAKEN_OFF)
    return Verdict(round(max(score - shortfall, 0), 3), f"{rule}: {_in_words(fields)}")


def _in_words(fields: Agreement) -> str:
    """The reason for a score: "same author, source and page; year off by one"."""

    def named(*levels: Level) -> str:
        names = [name for name, level in zip(Agreement._fields, fields, strict=True) if level in levels]
        return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))

    year = {SLIP: "year off by one", CLOSE: "different year"}.get(fields.year)
    if year:
        fields = fields._replace(year=MISSING)
    parts = [("same", named(SAME)), ("similar", named(SLIP, CLOSE)), ("different", named(DIFFERENT))]
    return "; ".join(filter(None, [*(f"{how} {names}" for how, names in parts if names), year]))
