"""The typography of the Subject Index."""

import numpy as np

from permuterm.entries.entry_model import Entries, Paragraph, Role
from permuterm.model.arrays import latest
from permuterm.typeset.composition import Composition, Indent
from permuterm.typeset.galley import Galley
from permuterm.typeset.line_breaking import LineBreaker

_STEP, _HANG = 0.8, 2.4  # ems; a turnover hangs deeper than a third term
_LEAST_LEADER = 2.0  # ems, on a line that has nothing but a locator
_INDENTS = {
    Paragraph.HEADING: Indent(0, _HANG),
    Paragraph.CROSS_REFERENCE: Indent(_STEP, _HANG),
    Paragraph.RUN_IN: Indent(_STEP, _STEP),
    Paragraph.SUBENTRY: Indent(_STEP, _HANG),
    Paragraph.SUB_SUBENTRY: Indent(2 * _STEP, _HANG),
    Paragraph.LOCATOR: Indent(_STEP, _HANG),
}


def compose_subject(entries: Entries, breaker: LineBreaker) -> Galley:
    composition = Composition(entries, breaker, _INDENTS, leaders=True)
    _align_further_locators(entries, composition)
    return composition.galley()


def _align_further_locators(entries: Entries, composition: Composition) -> None:
    """Begin a further locator's leader where the first one's begins, if that leaves it room."""
    lines, em, further = composition.lines, composition.em, entries.paragraphs_of(Paragraph.LOCATOR)
    above = latest(lines["role"] != Paragraph.LOCATOR)[further]
    indent = lines["depth"][above] * (_STEP * em)
    locator, dot = (entries.run_in_each(role)[further] for role in (Role.LOCATOR, Role.FIRST_MARK))
    room = composition.measure - composition.widths(locator) - composition.widths(dot) - _LEAST_LEADER * em
    after_term = indent + composition.widths(lines["label"][above])
    lines["indent"][further] = np.maximum(indent, np.minimum(after_term, room))
