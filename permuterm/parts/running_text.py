"""The typography of the indexes whose entries are running text under a heading."""

from permuterm.entries.entry_model import Entries, Paragraph, Role
from permuterm.typeset.composition import STYLES, Composition, Indent
from permuterm.typeset.galley import Galley
from permuterm.typeset.line_breaking import LineBreaker
from permuterm.typeset.styles import Style

_STEP, _HANG = 0.75, 1.5  # ems
_INDENTS = {
    Paragraph.HEADING: Indent(0, _HANG),
    Paragraph.SUBENTRY: Indent(_STEP, _HANG),
    Paragraph.SUB_SUBENTRY: Indent(_HANG, _HANG + _STEP),
    Paragraph.ITEM: Indent(_STEP, _HANG),
    Paragraph.CROSS_REFERENCE: Indent(_STEP, _HANG),
}


def compose_running_text(entries: Entries, breaker: LineBreaker) -> Galley:
    return Composition(entries, breaker, _INDENTS, STYLES | {Role.TARGET: Style.TEXT}, leaders=True).galley()
