"""Titles as one string of tags, so that the rules of grammar can be regular expressions.

A *unit* is a word, or words that a hyphen or a list has bound. Each unit has two characters in the string:
how it follows the unit before, and its tag. "Thomas More's will in court" is `|F U'W p B`.

    Gaps    | punctuation, or a new line    (space) a space    = a space within a frequent phrase
            , a comma    ' a possessive    . the full stop of an initial

    Nouns   N singular    S plural    P a name    F a forename    I an initial
            U a word that is a surname too
    Others  J adjective    V verb    R adverb    K a verb in -ing that takes an object    q a vague adjective
            E an adverb before an adjective and its noun
            # number    X a Roman numeral    r a rank    v SAINT or LAKE    d a particle, as VAN
    Stop    o OF    T TO    t determiner    c conjunction    b a form of BE    m a modal verb, or NOT
            s a subject, as WE or WHICH    h HOW or WHY    p any other
    Done    Y a whole term already    x not English, or not running text

    Until `context` settles them:
            B noun or verb    Z the same in -s    W verb or noun    A adjective or noun
            D a participle in -ed    G a verb in -ing    H the same, but usually a noun
"""

import re

import numpy as np

from permuterm.model.arrays import Flags, Ints
from permuterm.words.token_runs import Runs


class Tags:
    """The tags of all units, which the rules change in place."""

    def __init__(self, gaps: Ints, tags: Ints) -> None:
        self._gaps, self._tags = gaps.astype(np.uint8), tags.astype(np.uint8)

    def __len__(self) -> int:
        return len(self._tags)

    def __str__(self) -> str:
        return np.stack([self._gaps, self._tags], axis=1).tobytes().decode() + "|"

    def among(self, tags: str) -> Flags:
        """Whether each unit has one of some tags."""
        return is_among(self._tags, tags)

    def after_gap(self, gaps: str) -> Flags:
        """Whether each unit follows one of some gaps."""
        return is_among(self._gaps, gaps)

    def set(self, units: Flags | Ints, tag: str) -> None:
        self._tags[units] = ord(tag)

    def replace(self, text: str) -> None:
        """Take the tags of a string like this one's."""
        self._tags = np.frombuffer(text[1::2].encode(), np.uint8).copy()

    def find(self, pattern: re.Pattern[str]) -> Runs:
        """The units of each match of a pattern that begins and ends with a tag."""
        spans = (
            np.array([found.span() for found in pattern.finditer(str(self))], np.int64).reshape(-1, 2) // 2
        )
        return Runs(spans[:, 0], spans[:, 1] - spans[:, 0])


def is_among(codes: Ints, characters: str) -> Flags:
    """Whether each code is that of one of some characters."""
    found = np.zeros(len(codes), bool)
    for code in characters.encode():
        found |= codes == code
    return found
