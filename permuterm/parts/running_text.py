"""The typography of the indexes whose entries are running text under a heading."""

from permuterm.entries.entry_model import Entries, Paragraph
from permuterm.typeset.composition import Composition, Indent
from permuterm.typeset.galley import Galley
from permuterm.typeset.line_breaking import LineBreaker

_STEP, _HANG = 0.75, 1.5  # ems
_INDENTS = {
    Paragraph.HEADING: Indent(0, _HANG),
    Paragraph.SUBENTRY: Indent(_STEP, _HANG),
    Paragraph.SUB_SUBENTRY: Indent(_HANG, _HANG + _STEP),
    Paragraph.ITEM: Indent(_STEP, _HANG),
    Paragraph.CROSS_REFERENCE: Indent(_STEP, _HANG),
}


def compose_running_text(entries: Entries, breaker: LineBreaker) -> Galley:
    return Composition(entries, breaker, _INDENTS, leaders=True).galley()
