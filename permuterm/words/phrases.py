"""Learn phrases from the titles: Garfield's precoordination of words that are often adjacent.

Frequency and association alone would bind ACUTE-MYOCARDIAL. A phrase must also be seen to begin and to end
where a title's thought does, at punctuation or a stop word, which stands in for a part-of-speech tagger.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from permuterm.model.arrays import Flags, Ints, after, before
from permuterm.words.token_runs import Runs, distinct_runs
from permuterm.words.tokens import SPACE

Phrase = tuple[int, ...]

_LONGEST = 4
_LEAST_LIKELIHOOD_RATIO = 10.83  # chi-squared, one degree of freedom, p = 0.001
_LEAST_SHARE_AT_AN_EDGE = 0.2
_LEAST_DICE = 0.1
_LEAST_DICE_IF_COMMON = 0.06  # MACHINE-LEARNING, whose words are both busy elsewhere
_COMMON = 25  # times the fewest uses
_LEAST_SHARE_OF_RARER_WORD = 0.3
_LEAST_SHARE_OF_FRAGMENT = 0.5


@dataclass(frozen=True, slots=True)
class Collocation:
    words: Phrase
    uses: int
    dice: float
    strong: bool
    """Whether it is bound. The others are suggested to the editor."""


def dice(words: Phrase, uses: int, frequencies: list[int]) -> float:
    """The share of its words' uses that a phrase accounts for."""
    return len(words) * uses / sum([frequencies[word] for word in words])


class PhraseFinder:
    """Finds the runs of words that behave as phrases. One that is used `least` times or more may be bound."""

    def __init__(self, word: Ints, link: Ints, least: int) -> None:
        self._word, self._link, self._least = word, link, least
        self._least_to_suggest = max(2, least - 1)
        self._frequencies: list[int] = np.bincount(word).tolist()
        self._found: dict[Phrase, Collocation] = {}
        self._fragments: dict[Phrase, int] = {}

    def find(self, eligible: Flags, may_begin: Flags) -> list[Collocation]:
        for words, uses, at_edges in self._recurring(eligible, may_begin):
            cohesive = self._cohesive(words, uses)
            if at_edges < _LEAST_SHARE_AT_AN_EDGE * uses:
                if cohesive:
                    self._fragments[words] = uses
            elif len(words) == 2:
                strong = cohesive and uses >= self._least and self._associated(words, uses)
                self._found[words] = Collocation(words, uses, dice(words, uses, self._frequencies), strong)
            elif uses >= self._least and self._completes_a_fragment(words, uses):
                self._found[words] = Collocation(words, uses, dice(words, uses, self._frequencies), True)
        return list(self._found.values())

    def _recurring(self, eligible: Flags, may_begin: Flags) -> Iterator[tuple[Phrase, int, int]]:
        """Each frequent run, shortest first, with its uses and those at the edge where it has fewer."""
        inner = (self._link >= SPACE) & eligible & before(eligible)
        goes_on = after(inner & self._recurs(inner))
        hyphened = np.append(self._link > SPACE, False)
        starts = np.flatnonzero(eligible & may_begin & ~hyphened[:-1])
        for length in range(2, _LONGEST + 1):
            starts = starts[goes_on[starts + length - 2]]
            whole = starts[~hyphened[starts + length]]
            sequences, which = distinct_runs(self._word, Runs(whole, np.full(len(whole), length)))
            uses, begun, ended = (
                np.bincount(which[marked], minlength=len(sequences))
                for marked in (slice(None), ~inner[whole], ~after(inner)[whole + length - 1])
            )
            for index in np.flatnonzero(
                uses >= self._least_to_suggest * (1 if length < _LONGEST else 3)
            ).tolist():
                yield sequences[index], int(uses[index]), int(min(begun[index], ended[index]))

    def _recurs(self, inner: Flags) -> Flags:
        """Whether each word follows the word before it often enough, which sifts out most runs cheaply."""
        places = np.flatnonzero(inner)
        pairs = self._word[places - 1].astype(np.int64) * len(self._frequencies) + self._word[places]
        _, which, counts = np.unique(pairs, return_inverse=True, return_counts=True)
        recurs = np.zeros_like(inner)
        recurs[places] = counts[which] >= self._least_to_suggest
        return recurs

    def _associated(self, pair: Phrase, uses: int) -> bool:
        from nltk.metrics import BigramAssocMeasures  # takes a second, and small catalogs never get here

        first, second = (self._frequencies[word] for word in pair)
        if pair[0] == pair[1] or uses * len(self._word) <= first * second:
            return False
        ratio: float = BigramAssocMeasures.likelihood_ratio(uses, (first, second), len(self._word))
        return ratio >= _LEAST_LIKELIHOOD_RATIO

    def _cohesive(self, words: Phrase, uses: int) -> bool:
        if uses >= _LEAST_SHARE_OF_RARER_WORD * min([self._frequencies[word] for word in words]):
            return True
        least = _LEAST_DICE_IF_COMMON if uses >= _COMMON * self._least else _LEAST_DICE
        return dice(words, uses, self._frequencies) >= least

    def _completes_a_fragment(self, words: Phrase, uses: int) -> bool:
        """Whether a run's parts are no phrases without the rest, as in HUMAN-IMMUNODEFICIENCY-VIRUS."""
        parts = [words[start:end] for start in range(len(words)) for end in range(start + 2, len(words) + 1)]
        if any(part in self._found and self._found[part].strong for part in parts):
            return False
        fragments = [self._fragments.get(part, 0) for part in (words[:-1], words[1:])]
        return any(0 < _LEAST_SHARE_OF_FRAGMENT * fragment <= uses for fragment in fragments)
