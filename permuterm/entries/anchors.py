"""Anchors: the numbers by which a locator or cross-reference names the entry that it leads to."""

from typing import Any, NamedTuple

import numpy as np

from permuterm.model.part_table import PARTS, Part

NONE = -1  # in place of an anchor, a run of text or a term
_KINDS = ["item", "work", *(name for name, row in PARTS.items() if row.guide_words)]


class Target(NamedTuple):
    """A kind of thing that a link can lead to. An anchor is its kind and its number, in one integer."""

    kind: int

    def anchor(self, number: Any) -> Any:
        """For a number or an array of them. NONE gives a negative anchor, which is no anchor."""
        return number * len(_KINDS) + self.kind

    def numbers(self, anchors: Any) -> Any:
        """The number in each anchor, or NONE where it is not of this kind."""
        return np.where((anchors >= 0) & (anchors % len(_KINDS) == self.kind), anchors // len(_KINDS), NONE)


ITEM, WORK = Target(_KINDS.index("item")), Target(_KINDS.index("work"))


def headings_of(part: Part) -> Target:
    """The target for the headings of a part that has guide words."""
    return Target(_KINDS.index(part))
