"""Telling an acronym from the word of the same letters, use by use: AIDS from aids.

The Subject Index gives a title in capitals to the commoner of the two. That is good enough for finding
an item, but would date AIDS from "HEARING AIDS". Here it goes to the one that was in use at the time.
"""

import numpy as np

from permuterm.model.arrays import Flags, Ints, firsts, latest
from permuterm.words.grammar import dictionary
from permuterm.words.token_arrays import Text
from permuterm.words.word_variants import WordList

_LONGEST = 8  # letters
# That are in capitals only at the start of titles, to show that a database writes so.
_LEAST_OPENING_WORDS = 10


def acronym_tokens(text: Text, words: WordList, years: Ints) -> Flags:
    """The tokens that are acronyms spelt like everyday words. `years` are by item."""
    capitals = text.written(_in_capitals)
    everyday = words.tokens_that(lambda word: len(word) <= _LONGEST and dictionary.is_common(word))
    clear = capitals & everyday & ~uninformative_case(text, words)
    ambiguous = words.count(clear)[words.variant] > 0
    doubtful = np.flatnonzero(ambiguous & capitals & ~clear)
    voters = np.flatnonzero(ambiguous & (clear | ~capitals))
    times = words.variant.astype(np.int64) * 100_000 + years[text.item]  # no other word's year is nearer
    clear[doubtful] = _nearest_majority(times[voters], clear[voters], times[doubtful])
    return clear


def uninformative_case(text: Text, words: WordList) -> Flags:
    """The tokens in a line of capitals, or in the capitals that some databases open a title with."""
    capitals = text.written(_in_capitals)
    opening = capitals & (latest(~capitals) < latest(firsts(text.line))) & ~text.shouted
    only_there = (words.count(opening) > 0) & (words.count(capitals & ~opening & ~text.shouted) == 0)
    is_convention = (only_there & (words.count(text.small) > 0)).sum() >= _LEAST_OPENING_WORDS
    return text.shouted | opening if is_convention else text.shouted


def _in_capitals(form: str) -> bool:
    return len(form) > 1 and form.isupper()


def _nearest_majority(times: Ints, votes: Flags, asked: Ints) -> Flags:
    """For each time asked, whether most votes of the nearest time are for. Of two as near, the earlier."""
    distinct, which = np.unique(times, return_inverse=True)
    carried = 2 * np.bincount(which, votes) > np.bincount(which)
    later = np.searchsorted(distinct, asked).clip(max=len(distinct) - 1)
    earlier = (later - 1).clip(min=0)
    nearest = np.where(abs(asked - distinct[earlier]) <= abs(distinct[later] - asked), earlier, later)
    found: Flags = carried[nearest]
    return found
