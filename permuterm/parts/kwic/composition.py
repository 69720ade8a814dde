"""The typography of the keyword index: headings and keywords all begin at one place across the page."""

from itertools import chain

import numpy as np

from permuterm.entries.entry_model import Entries, Paragraph, Role
from permuterm.model.arrays import Ints, firsts
from permuterm.typeset.composition import STYLES, Composition, Indent
from permuterm.typeset.galley import Fill, Galley, Piece
from permuterm.typeset.line_breaking import LineBreaker
from permuterm.typeset.styles import Style

_KEYWORD_AT = 0.42  # of the measure; more room is left on the right, where the locator stands
_HANG = 1.2  # ems, so that only keywords begin at the keyword's place
_STYLES = STYLES | {Role.TERM: Style.SUBHEADING}


def compose_kwic(entries: Entries, breaker: LineBreaker) -> Galley:
    column = _KEYWORD_AT * breaker.measure
    indent = Indent(column / breaker.type.em, column / breaker.type.em + _HANG)
    indents = {Paragraph.HEADING: indent, Paragraph.ITEM: indent}
    composition = Composition(entries, breaker, indents, _STYLES, leaders=True)
    spans, keywords = composition.spans, entries.spans_of(Role.TERM)
    openings = keywords[~firsts(spans["line"])[keywords]] - 1  # the spans that come before a keyword

    long, left_side = (
        openings[composition.widths(spans["run"][openings]) > column],
        LineBreaker(breaker.type, column),
    )
    broken = [_broken(entries.texts[run], left_side) for run in spans["run"][long].tolist()]
    spans["run"][long] = composition.add_runs(Style.TEXT, (texts[-1] for texts in broken))
    _end_at(column, composition, openings)
    _add_lines_above(composition, long, [texts[:-1] for texts in broken], column)
    return composition.galley()


def _broken(opening: str, left_side: LineBreaker) -> list[str]:
    """The lines of an opening that is too long for the left side. The last leads into the keyword."""
    lines = left_side.lines([Piece(Style.TEXT, opening)], left_side.type.em, left_side.type.em)
    *above, last = (line.pieces[0].text for line in lines)
    return [*(f"{text} " for text in above), last + " " * opening.endswith(" ")]


def _add_lines_above(composition: Composition, openings: Ints, texts: list[list[str]], column: float) -> None:
    """Put the earlier lines of each of these openings above the line of its keyword."""
    lines, spans = composition.lines, composition.spans
    before = np.repeat(openings, np.array([len(above) for above in texts], np.int64))
    below, added = spans["line"][before], np.arange(len(before))
    new_lines, new_spans = lines[below], spans[before]
    new_lines["fill"], new_lines["keep"], new_lines["turns_over"] = Fill.SPACE, True, True
    new_spans["run"], new_spans["line"] = composition.add_runs(Style.TEXT, chain(*texts)), below + added
    spans["line"] += np.searchsorted(below, spans["line"], side="right")
    composition.lines = np.insert(lines, below, new_lines)
    composition.spans = np.insert(spans, before, new_spans)
    _end_at(column, composition, before + added)


def _end_at(column: float, composition: Composition, spans: Ints) -> None:
    """Indent the lines that these spans begin, so that each span ends at `column`."""
    chosen = composition.spans[spans]
    composition.lines["indent"][chosen["line"]] = column - composition.widths(chosen["run"])
