"""Learn phrases from the titles: Garfield's precoordination of words that are often adjacent.

Frequency and association alone would bind ACUTE-MYOCARDIAL. A phrase must also be seen to begin and to end
where a title's thought does, at punctuation or a stop word, which stands in for a part-of-speech tagger.
"""

from dataclasses import dataclass

import numpy as np

from permuterm.words.arrays import Flags, Ints, Runs, after, before, distinct_runs
from permuterm.words.tokens import SPACE

_LONGEST = 4
_LEAST_LIKELIHOOD_RATIO = 15.13  # chi-squared, one degree of freedom, p = 0.0001
_LEAST_SHARE_AT_AN_EDGE = 0.2
_LEAST_DICE = 0.1
_LEAST_SHARE_OF_RARER_WORD = 0.3
_LEAST_SHARE_OF_SHORTER_PHRASE = 0.5


@dataclass(frozen=True, slots=True)
class Collocation:
    words: tuple[int, ...]
    uses: int
    dice: float
    strong: bool
    """Whether it is bound. The others are suggested to the editor."""


def collocations(word: Ints, link: Ints, eligible: Flags, may_begin: Flags, least: int) -> list[Collocation]:
    """The runs of eligible words, used `least` times or more, that behave as phrases or nearly so."""
    frequencies = np.bincount(word).tolist()
    inner = (link >= SPACE) & eligible & before(eligible)
    hyphened = np.append(link > SPACE, False)
    opens, closes = ~inner, ~after(inner)
    may_go_on = np.append(inner, False)

    found: dict[tuple[int, ...], Collocation] = {}
    shorter: dict[tuple[int, ...], int] = {}
    starts = np.flatnonzero(eligible & may_begin & ~hyphened[:-1])
    for length in range(2, _LONGEST + 1):
        starts = starts[may_go_on[starts + length - 1]]
        starts = starts[_frequent(word, starts, length, least)]
        whole = starts[~hyphened[starts + length]]
        sequences, which = distinct_runs(word, Runs(whole, np.full(len(whole), length)))
        uses, begun, ended = (
            np.bincount(which[marked], minlength=len(sequences)).tolist()
            for marked in (slice(None), opens[whole], closes[whole + length - 1])
        )
        for words, count, *edges in zip(sequences, uses, begun, ended, strict=True):
            if count >= least and min(edges) >= _LEAST_SHARE_AT_AN_EDGE * count:
                if length == 2:
                    found |= _pair(words, count, frequencies, len(word))
                elif _completes_a_fragment(words, count, shorter, found):
                    found[words] = Collocation(words, count, dice(words, count, frequencies), True)
        shorter |= zip(sequences, uses, strict=True)
        shorter |= {words: 0 for words, count in shorter.items() if not _cohesive(words, count, frequencies)}
    return list(found.values())


def dice(words: tuple[int, ...], uses: int, frequencies: list[int]) -> float:
    """The share of its words' uses that a phrase accounts for."""
    return len(words) * uses / sum(frequencies[word] for word in words)


def _frequent(word: Ints, starts: Ints, length: int, least: int) -> Flags:
    """Whether the last two words of each run are adjacent often enough, which sifts out most runs cheaply."""
    last = starts + length - 1
    pairs = word[last - 1].astype(np.int64) * len(word) + word[last]
    _, which, counts = np.unique(pairs, return_inverse=True, return_counts=True)
    return counts[which] >= least


def _pair(
    words: tuple[int, ...], uses: int, frequencies: list[int], total: int
) -> dict[tuple[int, ...], Collocation]:
    from nltk.metrics import (
        BigramAssocMeasures,
    )  # takes a second to import, and small catalogs never get here

    first, second = (frequencies[word] for word in words)
    if words[0] == words[1] or uses * total <= first * second:
        return {}
    if BigramAssocMeasures.likelihood_ratio(uses, (first, second), total) < _LEAST_LIKELIHOOD_RATIO:
        return {}
    return {
        words: Collocation(words, uses, dice(words, uses, frequencies), _cohesive(words, uses, frequencies))
    }


def _cohesive(words: tuple[int, ...], uses: int, frequencies: list[int]) -> bool:
    rarer = min(frequencies[word] for word in words)
    return dice(words, uses, frequencies) >= _LEAST_DICE or uses >= _LEAST_SHARE_OF_RARER_WORD * rarer


def _completes_a_fragment(
    words: tuple[int, ...],
    uses: int,
    shorter: dict[tuple[int, ...], int],
    found: dict[tuple[int, ...], Collocation],
) -> bool:
    """HUMAN-IMMUNODEFICIENCY-VIRUS is bound because its cohesive parts are no phrases without the rest."""
    parts = [words[start:end] for start in range(len(words)) for end in range(start + 2, len(words) + 1)]
    if any(part in found and found[part].strong for part in parts):
        return False
    return any(
        0 < shorter.get(part, 0) * _LEAST_SHARE_OF_SHORTER_PHRASE <= uses for part in (words[:-1], words[1:])
    )
