"""How the tokens of the titles divide into terms, and what is done with each."""

import re
from dataclasses import dataclass, field

import numpy as np

from permuterm.model.arrays import Flags, Ints, after
from permuterm.words.binding import Binding
from permuterm.words.stopping import Roles
from permuterm.words.title_pieces import Kind
from permuterm.words.token_arrays import Text
from permuterm.words.tokens import KEYWORD
from permuterm.words.word_lists import Words

# The use of a term in one title. Look-up finds a term whatever its use.
HIDDEN, COTERM, HEADING = range(3)

# The marks of a token, as bits.
SIGNIFICANT = 1  # a reader may look for the term under it
STOPPED = 2
FORENAME = 4  # and then no other
ACRONYM = 8  # and spelt like an ordinary word, as AIDS is
ADJECTIVE = 16

_INSIDE_WORD = re.compile(r"[\[\]()]")
_CLOSING = re.compile(r"[.?!]?[)\]]")


@dataclass
class Division:
    """Each array has a value for each token."""

    joined: Flags
    """Whether it belongs to one term with the token before."""
    use: Ints
    """Of the term that it begins."""
    marks: Ints
    joints: list[str]
    joint: Ints
    """What is printed after it within its term."""
    ties: dict[Words, Words] = field(default_factory=dict)
    """From the words of a short form to those of the long form that it stands for."""
    doubtful_ties: dict[Words, list[Words]] = field(default_factory=dict)
    """The acronyms that may stand for more than one thing."""
    named: Flags | None = None
    """Whether each token is in the name of a person, a place or a work."""
    people: set[str] = field(default_factory=set)
    """The words that are surely surnames where they stand alone."""


def by_lists(text: Text, roles: Roles, binding: Binding) -> Division:
    """Garfield's division, in which the lists alone say what is a heading."""
    use = np.where(text.kind == Kind.APPARATUS, HIDDEN, HEADING).astype(np.int8)
    return Division(binding.joined, use, marks_of(roles), *joints_of(text, binding.joined, hyphens=True))


def marks_of(roles: Roles) -> Ints:
    marks: Ints = (~(roles.semi | roles.stopped) * SIGNIFICANT + roles.stopped * STOPPED).astype(np.int8)
    return marks


def joints_of(text: Text, joined: Flags, hyphens: bool) -> tuple[list[str], Ints]:
    """What is printed between the words of a term: as the title has it, or with `hyphens` for spaces."""
    inner, in_keyword = after(joined), text.kind >= Kind.KEYWORD
    tables = (
        ["" for _ in text.gaps],
        [_joint(gap, hyphens) for gap in text.gaps],
        [found[0] if (found := _CLOSING.match(gap)) else "" for gap in text.gaps],
        [_joint_in_keyword(gap, hyphens) for gap in text.gaps],
    )
    numbers: dict[str, int] = {}
    table = np.array([[numbers.setdefault(each, len(numbers)) for each in row] for row in tables], np.int32)
    which = inner + 2 * (in_keyword & (after(text.link == KEYWORD) | ~inner))
    return list(numbers), table[which, text.gap]


def _joint(gap: str, hyphens: bool) -> str:
    if _INSIDE_WORD.fullmatch(gap):
        return gap
    return "-" if hyphens or not gap.endswith(" ") else gap.replace("+", "")


def _joint_in_keyword(gap: str, hyphens: bool) -> str:
    if not gap.strip() or gap == "'S ":
        return _joint(gap, hyphens)
    return re.sub('["“”«»*]', "", gap) or "-"
