"""Finding likely misspellings: rare words close to frequent ones.

Only an editor corrects them, since ILEUM is not ILIUM.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import OSA
from rapidfuzz.process import cdist

from permuterm.words.stems import stem

_SHORTEST = 5
_TWO_SLIPS_FROM = 11  # letters
_MOST_USES = 3
_TIMES_COMMONER = 3
_TIMES_COMMONER_FOR_TWO_SLIPS = 10
_BATCH = 1000
# Prefixes that are a slip apart and mean different things.
_CONTRASTS = (
    ("hyper", "hypo"),
    ("inter", "intra"),
    ("macro", "micro"),
    ("ante", "anti"),
    ("endo", "exo"),
    ("peri", "pre"),
    ("intra", "infra"),
)


class Slip(NamedTuple):
    word: str
    likely: str
    edits: int


def likely_slips(uses: Mapping[str, int]) -> list[Slip]:
    """The likeliest first. `uses` counts each folded word; a slip is assumed to spare the first letter."""
    by_initial = defaultdict(list)
    for word in sorted(uses, key=lambda word: (-uses[word], word)):
        if len(word) >= _SHORTEST and word.isalpha():
            by_initial[word[0]].append(word)
    slips = [slip for words in by_initial.values() for slip in _slips_among(words, uses)]

    def likelihood(slip: Slip) -> float:  # short words have many innocent neighbours
        return float(np.log(uses[slip.likely] / uses[slip.word]) * min(len(slip.word) - 4, 6) / slip.edits**2)

    return sorted(slips, key=lambda slip: (-likelihood(slip), slip))


def _slips_among(words: list[str], uses: Mapping[str, int]) -> Iterator[Slip]:
    rare = [word for word in words if uses[word] <= _MOST_USES]
    common = [word for word in words if uses[word] >= _TIMES_COMMONER]
    for start in range(0, len(rare) if common else 0, _BATCH):
        batch = rare[start : start + _BATCH]
        edits = cdist(batch, common, scorer=OSA.distance, score_cutoff=2, dtype=np.uint8)
        edits[(edits == 2) & np.array([len(word) < _TWO_SLIPS_FROM for word in batch])[:, None]] = 3
        for row in np.flatnonzero((edits <= 2).any(axis=1)).tolist():
            near = [Slip(batch[row], common[n], int(edits[row, n])) for n in np.flatnonzero(edits[row] <= 2)]
            plausible = [slip for slip in near if _plausible(slip, uses)]
            if plausible:
                yield min(plausible, key=lambda slip: slip.edits)


def _plausible(slip: Slip, uses: Mapping[str, int]) -> bool:
    word, likely, edits = slip
    if uses[likely] < uses[word] * (_TIMES_COMMONER if edits == 1 else _TIMES_COMMONER_FOR_TWO_SLIPS):
        return False
    for pair in _CONTRASTS:
        if any(word.startswith(one) and likely.startswith(other) for one, other in (pair, pair[::-1])):
            return False
    # Another ending makes another word: AGENCY beside AGENT, TREATER beside TREATED.
    another_ending = word[:-2] == likely[: len(word) - 2] and (edits == 2 or word[-1] in "sdry")
    return not another_ending and stem(word) != stem(likely)
