"""The names of the styles, which are the same in Word and in LaTeX, and how each looks by default."""

from typing import NamedTuple

from permuterm.entries.entry_model import Paragraph, Role
from permuterm.model.part_table import Part
from permuterm.typeset.composition import STYLES
from permuterm.typeset.design import Design
from permuterm.typeset.styles import LOOKS, Style, Type

KEYWORD_AT = 0.42  # of the measure, as in the PDF


class EntryLook(NamedTuple):
    first: float
    hang: float
    """This and `first` are the indents of turnovers and of the first line, in ems."""
    keep: bool = False
    """With the next paragraph."""


ENTRY_STYLES = {
    "Heading": EntryLook(0, 2.4, keep=True),
    "Lone Heading": EntryLook(0, 2.4),
    "Cross Reference": EntryLook(0.8, 2.4),
    "Deep Cross Reference": EntryLook(1.6, 2.4),
    "Subentry": EntryLook(0.8, 2.4),
    "Sub Subentry": EntryLook(1.6, 2.4),
    "Run In": EntryLook(0.8, 0.8),
    "Deep Run In": EntryLook(1.6, 1.6),
    "Further Locator": EntryLook(2.4, 2.4),
    "Item": EntryLook(0.8, 2.4),
    "Deep Item": EntryLook(1.6, 2.4),
    "Item Opening": EntryLook(0.8, 2.4, keep=True),
    "Detail": EntryLook(0.8, 0.8),
    "Deep Detail": EntryLook(1.6, 2.4),
}
_IN_PART = {
    "citation": {
        "Subentry": EntryLook(0.7, 2.95, keep=True),
        "Run In": EntryLook(0.7, 1.9),
        "Further Locator": EntryLook(1.9, 2.95),
    },
    "corporate": {"Subentry": EntryLook(0.8, 1.6), "Deep Run In": EntryLook(0.8, 0.8)},
    "source": dict.fromkeys(["Item", "Deep Detail", "Cross Reference"], EntryLook(1.8, 1.8)),
}
WITH_LEAD = {("source", "Item"), ("kwic", "Item"), ("kwic", "Item Opening")}
"""The paragraphs in which text may hang to the left of the indent."""

# For each role, the style directly under a heading, and the style further down.
PARAGRAPH_NAMES = {
    Paragraph.HEADING: ("Heading", "Heading"),
    Paragraph.CROSS_REFERENCE: ("Cross Reference", "Deep Cross Reference"),
    Paragraph.SUBENTRY: ("Subentry", "Sub Subentry"),
    Paragraph.SUB_SUBENTRY: ("Sub Subentry", "Sub Subentry"),
    Paragraph.RUN_IN: ("Run In", "Deep Run In"),
    Paragraph.LOCATOR: ("Further Locator", "Further Locator"),
    Paragraph.ITEM: ("Item", "Deep Item"),
    Paragraph.DETAIL: ("Detail", "Deep Detail"),
}
CHARACTER_NAMES = (
    {role: role.name.replace("_", " ").title() for role in Role}
    | dict.fromkeys([Role.TEXT, Role.LETTER, Role.GROUP_NAME], "")  # their paragraph's style serves
    | {Role.HEADING: "Headword"}
)


class CharacterLook(NamedTuple):
    bold: bool
    italic: bool


def character_looks(design: Design) -> dict[str, CharacterLook]:
    """The character styles. One of medium weight is bold if the typeface can tell it from the text."""
    fonts = Type(design).fonts
    styles = {name: STYLES[role] for role, name in CHARACTER_NAMES.items() if name}
    looks = {
        name: CharacterLook(
            LOOKS[style].weight > 500 or fonts[style].face.weight > fonts[Style.TEXT].face.weight,
            LOOKS[style].italic,
        )
        for name, style in styles.items()
    }
    return looks | dict.fromkeys(["Keyword", "Strong"], CharacterLook(bold=True, italic=False))


def entry_look(design: Design, part: Part, style: str) -> EntryLook:
    look = _IN_PART.get(part, {}).get(style, ENTRY_STYLES[style])
    if part != "kwic":
        return look
    keyword = round(KEYWORD_AT * design.grid_of(part).measure / design.size, 2)
    return EntryLook(keyword, round(keyword + 1.2, 2), look.keep)


def has_leaders(part: Part) -> bool:
    return part != "citation"
