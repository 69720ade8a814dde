"""The typography of the Citation Index."""

import re
from itertools import compress
from operator import add

import numpy as np

from permuterm.entries.anchors import NONE
from permuterm.entries.entry_builder import RUN_IN
from permuterm.entries.entry_model import Entries, Paragraph, Role
from permuterm.typeset.composition import Composition, Indent
from permuterm.typeset.fonts.shaping import FIGURE_SPACE
from permuterm.typeset.galley import Fill, Galley
from permuterm.typeset.line_breaking import GAPS, LineBreaker
from permuterm.typeset.styles import Style

_STEP, _CITING, _HANG = 0.7, 1.9, 2.95  # ems
_TYPE_LETTER = 1.1  # ems kept for a type letter at the right edge, so that years line up
_SLACK = 0.01  # points, against rounding
_LAST_LETTER = re.compile(r" (?=[A-Z]$)")  # a type letter must not turn over alone
_INDENTS = {
    Paragraph.HEADING: Indent(0, _HANG),
    Paragraph.CROSS_REFERENCE: Indent(_STEP, _HANG),
    Paragraph.SUBENTRY: Indent(_STEP, _HANG),
    Paragraph.RUN_IN: Indent(_STEP, _CITING),
    Paragraph.LOCATOR: Indent(_CITING, _HANG),
}


def compose_citation(entries: Entries, breaker: LineBreaker) -> Galley:
    composition = Composition(entries, breaker, _INDENTS)
    if entries.spans["right"].any():
        _fit_citing_details(entries, composition)
    return composition.galley()


def _fit_citing_details(entries: Entries, composition: Composition) -> None:
    """Set each citing item's details and type letter flush right, or run them on if they do not fit."""
    spans, em, details = composition.spans, composition.em, entries.spans_of(Role.DETAILS)
    citing = spans["line"][details]
    locator, letter = (entries.run_in_each(role)[citing] for role in (Role.LOCATOR, Role.TYPE))
    # An item has the same runs wherever it cites, so each is measured once.
    item_key = np.ravel_multi_index([locator, spans["run"][details]], [len(entries.texts)] * 2)
    _, first, item = np.unique(item_key, return_index=True, return_inverse=True)
    letters = ["" if run == NONE else entries.texts[run] for run in letter[first].tolist()]
    texts = list(map(add, map(entries.texts.__getitem__, spans["run"][details[first]].tolist()), letters))
    runs = composition.add_runs(Style.TEXT, texts)
    inset = np.maximum(0, _TYPE_LETTER * em - composition.widths(letter[first]))
    room = composition.measure - (_CITING + GAPS[Fill.SPACE]) * em - inset - _SLACK
    widths = composition.widths(runs)
    long = widths > np.maximum(room - composition.widths(locator[first]), 0)
    runs[long] = composition.add_runs(Style.TEXT, map(_run_on, compress(texts, long)))

    composition.lines["inset"][citing] = inset[item]
    spans["run"][details], spans["right"][details] = runs[item], ~long[item]
    kept = np.ones(len(spans), bool)
    kept[entries.spans_of(Role.TYPE)] = kept[details[widths[item] == 0]] = False
    composition.spans = spans.compress(kept)


def _run_on(details: str) -> str:
    return RUN_IN + _LAST_LETTER.sub("\xa0", details.replace(FIGURE_SPACE, ""))
