"""Anchors: the numbers by which a locator or cross-reference names the entry that it leads to."""

from enum import IntEnum
from typing import Any

NONE = -1  # in place of an anchor, a run of text or a term


class Target(IntEnum):
    """What a link can lead to. An anchor is one of these and its number, in one integer."""

    ITEM = 0
    AUTHOR = 1
    TERM = 2
    CITED_AUTHOR = 3
    WORK = 4

    def anchor(self, number: Any) -> Any:
        """For a number or an array of them; NONE gives a negative anchor, which is no anchor."""
        return number * len(Target) + int(self)
