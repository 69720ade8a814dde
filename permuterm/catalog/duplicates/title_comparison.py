"""How alike two titles are: whether they differ by slips, or by something that makes another item."""

import re
from dataclasses import dataclass
from itertools import product
from typing import Self

from rapidfuzz import fuzz
from rapidfuzz.distance import Levenshtein

from permuterm.catalog.duplicates.comparison_keys import bare, comparable_title, is_translated, words_of
from permuterm.model.filing import fold

NEARLY_SAME, SLIP, RELATED = 95, 90, 60  # RapidFuzz scores
_TELLING_WORDS = 5  # shorter titles recur: "Editorial", "Notes from the editor"

_NUMERAL = re.compile(r"\d+|\b(?:[ivx]{1,4}\b|(?<=part )\w+)")
# A title with one of these words, and the same title without it, are two items.
_ABOUT_ANOTHER = frozenset(
    {"addendum", "comment", "comments", "commentary", "correction", "corrigendum", "discussion", "erratum"}
    | {"rejoinder", "replies", "reply", "respond", "responds", "response", "retraction"}
)
# How databases mark an erratum: "Erratum: …", "… (vol 142, pg 310, 2003)", "… (Lancet (2003) 142 (310-317))".
_ERRATUM = re.compile(
    r"^(?:erratum|corrigendum|correction)(?: to| for)? ?[:.] ?|^(?:erratum|corrigendum) (?:to|for) "
    r"| ?[(\[](?:vol\.? \d+, pg.*|[^()]{3,200}\((?:[A-Z][a-z]+ (?:\d\d?, )?)?\d{4}\) \d.*)$",
    re.IGNORECASE,
)
_SIGNED = re.compile(r"\b(\w+) ?\(?([+-])(?!\w)")
_CAPITALIZED = re.compile(r"(?<=[a-z,] )[A-Z][a-z]{3,}\b")
_GREEK = frozenset(
    ["alpha", "beta", "gamma", "delta", "epsilon", "zeta", "kappa", "lambda", "mu", "sigma", "omega"]
)
# Words that are the same but for one of these beginnings are opposites, and no slips.
_PREFIX = re.compile(
    r"an?|non|un|i[nmr]|anti|fe|dis|pre|post|hyp(?:o|er)|m[ia]cro|in(?:tra|ter)|extra|endo|exo|sub|supra|"
)


@dataclass(frozen=True, slots=True)
class ComparedTitle:
    written: str
    key: bytes
    words: list[str]
    """Without any mark of an erratum."""
    is_erratum: bool

    @classmethod
    def of(cls, title: str) -> Self:
        text = comparable_title(title)
        proper = _ERRATUM.sub("", text) or text
        return cls(title, bare(text), words_of(proper), proper != text)

    @property
    def length(self) -> int:
        """In words. Chinese has no spaces, so two characters count as one."""
        return max(len(self.written.split()), sum(char >= "\u2e80" for char in self.written) // 2)

    @property
    def telling(self) -> bool:
        """Whether it is too long to recur by chance."""
        return self.length >= _TELLING_WORDS

    @property
    def translated(self) -> bool:
        return is_translated(self.written)


def similarity(a: ComparedTitle, b: ComparedTitle) -> float:
    """From 0 to 100. Parts of a series, opposites, and a paper and its erratum or reply, score 0."""
    if a.key == b.key:
        return 100 if a.key or a.written == b.written else 0
    if a.is_erratum != b.is_erratum or (set(a.words) ^ set(b.words)) & _ABOUT_ANOTHER:
        return 0
    ours, theirs = (set(_NUMERAL.findall(" ".join(title.words))) for title in (a, b))
    if (ours - theirs and theirs - ours) or contrasted(a, b):
        return 0
    keys = [bare(" ".join(title.words)) if title.is_erratum else title.key for title in (a, b)]
    short, long = sorted(keys, key=len)
    if short == long:
        return 100
    if min(a.length, b.length) > 1 and short and short in long:  # a subtitle or heading left off
        return SLIP
    return fuzz.ratio(short, long)


def word_replaced(a: ComparedTitle, b: ComparedTitle) -> bool:
    """Whether one title has a word where the other has a different one."""

    def own(ours: ComparedTitle, theirs: ComparedTitle) -> bool:
        words = (word for word in ours.words if word.isascii() and word.isalpha() and len(word) > 1)
        lacking = (word for word in words if word.encode() not in theirs.key)
        return any(not any(_misspells(word, other) for other in theirs.words) for word in lacking)

    return a.key != b.key and ((own(a, b) and own(b, a)) or _name_replaced(a, b))


def _name_replaced(a: ComparedTitle, b: ComparedTitle) -> bool:
    """Whether one title has Barton where the other has Burton. That may be a slip, or another place."""
    ours, theirs = (_proper_names(title.written) for title in (a, b))
    pairs = product(ours.difference(b.words), theirs.difference(a.words))
    return any(len(x) == len(y) and Levenshtein.distance(x, y) == 1 for x, y in pairs)


def _proper_names(title: str) -> set[str]:
    """The words that have a capital within a sentence, unless most words have one."""
    names = set(map(fold, _CAPITALIZED.findall(title)))
    return names if 2 * len(names) < len(title.split()) else set()


def only_slips(a: ComparedTitle, b: ComparedTitle) -> bool:
    """Whether the titles have the same words, but for spelling, spacing and words of up to three letters."""
    for ours, theirs in _differences(a.words, b.words):
        joined = "".join(ours), "".join(theirs)
        small = all(
            len(word) <= 3 and word.isalpha() and word not in ("no", "not", "non") for word in ours + theirs
        )
        if not (
            _misspells(*joined) or (small and min(map(len, ours + theirs)) > 1) or ours + theirs == ["a"]
        ):
            return False
    return not _name_replaced(a, b)


def _differences(a: list[str], b: list[str]) -> list[tuple[list[str], list[str]]]:
    """The words of each title that stand between those which they share."""
    found, (ours, theirs) = [], (0, 0)
    for block in Levenshtein.opcodes(a, b).as_matching_blocks():
        if (block.a, block.b) != (ours, theirs):
            found.append((a[ours : block.a], b[theirs : block.b]))
        ours, theirs = block.a + block.size, block.b + block.size
    return found


def contrasted(a: ComparedTitle, b: ComparedTitle) -> bool:
    """Whether one title has vitamin D, hypotension or HER2+ where the other has K, hypertension or HER2-."""
    if _has_minus_for_plus(a, b) or _has_minus_for_plus(b, a):
        return True
    pairs = (
        (ours[0], theirs[0])
        for ours, theirs in _differences(a.words, b.words)
        if len(ours) == len(theirs) == 1
    )
    return any(_are_other_letters(*pair) or _are_opposites(*pair) for pair in pairs)


def _has_minus_for_plus(a: ComparedTitle, b: ComparedTitle) -> bool:
    if "+" not in b.written:
        return False
    ours, theirs = (set(_SIGNED.findall(title.written.lower().replace("−", "-"))) for title in (a, b))
    return any(sign == "+" and (word, "-") in ours - theirs for word, sign in theirs - ours)


def _are_other_letters(a: str, b: str) -> bool:
    letters = all((len(word) == 1 and word.isalpha()) or word in _GREEK for word in (a, b))
    return letters and a[0] != b[0]  # TNF-a stands for TNF-alpha


def _are_opposites(a: str, b: str) -> bool:
    stems = [{word[cut:] for cut in range(len(word) - 3) if _PREFIX.fullmatch(word[:cut])} for word in (a, b)]
    return bool(stems[0] & stems[1]) and "ae" not in (a[:2], b[:2])  # aetiology is etiology


def _misspells(a: str, b: str) -> bool:
    """Whether one word is a misspelling of the other.

    Short ones must have the same letters: Joan is not John.
    """
    return sorted(a) == sorted(b) or (max(len(a), len(b)) > 4 and fuzz.ratio(a, b) >= 80)
