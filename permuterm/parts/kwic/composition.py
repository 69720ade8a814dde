"""The typography of the keyword index: headings and keywords all begin at one place across the page."""

import numpy as np

from permuterm.entries.entry_model import Entries, Paragraph, Role
from permuterm.model.arrays import Ints, firsts, ranges
from permuterm.typeset.composition import STYLES, Composition, Indent
from permuterm.typeset.galley import Fill, Galley, Piece
from permuterm.typeset.line_breaking import Line, LineBreaker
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
    keywords = keywords[firsts(spans["line"][keywords])]
    lines = spans["line"][keywords]
    starts = np.searchsorted(spans["line"], lines)
    before = np.append(0, np.cumsum(composition.widths(spans["run"]), dtype=np.float64))
    widths = before[keywords] - before[starts]  # of the opening, which is all that comes before the keyword
    composition.lines["indent"][lines] = column - widths
    long = widths > column
    _break_openings(composition, starts[long], keywords[long], column)
    return composition.galley()


def _break_openings(composition: Composition, starts: Ints, ends: Ints, column: float) -> None:
    """Break the openings that are too long for the left side, and put their earlier lines above."""
    lines, spans = composition.lines, composition.spans
    left_side, below = LineBreaker(composition.breaker.type, column), spans["line"][starts]
    broken = [
        _broken(composition.pieces(start, end), left_side) for start, end in zip(starts, ends, strict=True)
    ]
    counts = np.ones(len(lines), np.int64)
    counts[below] = list(map(len, broken))
    last = np.cumsum(counts) - 1
    composition.lines = lines = np.repeat(lines, counts)
    above = np.setdiff1d(np.arange(len(lines)), last)
    lines["fill"][above], lines["keep"][above], lines["turns_over"][above] = Fill.SPACE, True, True

    places = ranges(last[below] + 1 - counts[below], counts[below])
    new = [line for own in broken for line in own]
    lines["indent"][places] = [column - sum(line.widths) for line in new]
    added = np.repeat(spans[np.repeat(starts, counts[below])], [len(line.pieces) for line in new])
    added["line"] = np.repeat(places, [len(line.pieces) for line in new])
    added["run"] = composition.add_pieces([piece for line in new for piece in line.pieces])
    spans = np.delete(spans, ranges(starts, ends - starts))
    spans["line"] = last[spans["line"]]
    spans = np.concatenate([added, spans])
    composition.spans = spans[np.argsort(spans["line"], kind="stable")]


def _broken(opening: list[Piece], left_side: LineBreaker) -> list[Line]:
    """The lines of an opening. Each ends in a space, unless the last runs into its keyword."""
    lines = left_side.lines(opening, left_side.type.em, left_side.type.em)
    for line in lines if opening[-1].text.endswith(" ") else lines[:-1]:
        last = line.pieces[-1]
        line.pieces[-1] = last._replace(text=f"{last.text} ")
        line.widths[-1] += left_side.type.width(last.style, " ")
    return lines
