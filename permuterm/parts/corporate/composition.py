"""The typography of the Corporate Index."""

from permuterm.entries.entry_model import Entries, Paragraph
from permuterm.typeset.composition import Composition, Indent
from permuterm.typeset.galley import Galley
from permuterm.typeset.line_breaking import LineBreaker

_INDENTS = {
    Paragraph.HEADING: Indent(0, 2.4),
    Paragraph.SUBENTRY: Indent(0.8, 1.6),
    Paragraph.RUN_IN: Indent(0.8, 0.8),
}


def compose_corporate(entries: Entries, breaker: LineBreaker) -> Galley:
    return Composition(entries, breaker, _INDENTS).galley()
