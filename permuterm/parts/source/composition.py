"""The typography of the Source Index."""

from functools import cache, partial

import numpy as np

from permuterm.entries.anchors import NONE
from permuterm.entries.entry_model import Entries, Paragraph
from permuterm.model.arrays import latest
from permuterm.typeset.composition import Composition, Indent
from permuterm.typeset.galley import Galley
from permuterm.typeset.line_breaking import LineBreaker
from permuterm.typeset.styles import Style

_HANG, _ORDINAL_CLEARANCE = 1.5, 0.3  # ems
_UNDER_HEADING = Paragraph.ITEM, Paragraph.DETAIL, Paragraph.CROSS_REFERENCE
_INDENTS = {Paragraph.HEADING: Indent(0, 2.4)} | dict.fromkeys(_UNDER_HEADING, Indent(_HANG, _HANG))


def compose_source(entries: Entries, breaker: LineBreaker) -> Galley:
    composition = Composition(entries, breaker, _INDENTS)
    _hang_ordinals(entries, composition)
    return composition.galley()


def _hang_ordinals(entries: Entries, composition: Composition) -> None:
    """Set each item's ordinal out to the left, and indent far enough for its heading's highest one."""
    lines, em = composition.lines, composition.em
    width = cache(partial(composition.breaker.type.width, Style.HEADING))
    heading, under = latest(lines["role"] == Paragraph.HEADING), np.isin(lines["role"], _UNDER_HEADING)
    counts = np.bincount(heading[entries.paragraphs_of(Paragraph.ITEM)], minlength=len(lines))[heading[under]]
    widest = np.array([width(f"{count}  ") for count in counts.tolist()])
    ordinals = [0 if run == NONE else width(entries.texts[run]) for run in lines["label"][under].tolist()]
    hang = np.maximum(_HANG * em, widest + _ORDINAL_CLEARANCE * em)
    lines["hang"][under], lines["indent"][under] = hang, hang - ordinals
