"""The typography of the list of periodicals."""

from permuterm.entries.entry_model import Entries, Paragraph
from permuterm.typeset.composition import Composition, Indent
from permuterm.typeset.galley import Galley
from permuterm.typeset.line_breaking import LineBreaker

_INDENTS = {Paragraph.HEADING: Indent(0, 2.4), Paragraph.DETAIL: Indent(0.8, 0.8)}


def compose_periodicals(entries: Entries, breaker: LineBreaker) -> Galley:
    return Composition(entries, breaker, _INDENTS, leaders=True).galley()
