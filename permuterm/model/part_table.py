"""The table of the parts that an edition can have. Each has a folder of its name in `permuterm/parts`.

The table lies in `model` so that settings can be checked without loading the typesetter.
"""

from typing import TYPE_CHECKING, Literal, NamedTuple


class PartRow(NamedTuple):
    columns: Literal["narrow", "wide", "one"] | None
    """The columns that an index is set in. None for a report, which is set whole from a template."""
    default: bool = False
    """It is printed unless `edition.parts` says otherwise."""
    guide_words: bool = False
    """It is one alphabet of headings, so the contents list its letters and the site its guide words."""
    locators: bool = False
    """It has locators, which lead to the Source Index."""


PARTS = {
    "subject": PartRow("narrow", default=True, guide_words=True, locators=True),
    "kwic": PartRow("one", guide_words=True, locators=True),
    "citation": PartRow("wide", default=True, guide_words=True, locators=True),
    "source": PartRow("wide", default=True, guide_words=True),
    "authors": PartRow("wide", guide_words=True),
    "reviewed": PartRow("wide"),
    "issues": PartRow("wide"),
    "corporate": PartRow("wide", default=True, locators=True),
    "periodicals": PartRow("wide", default=True),
    "terms": PartRow(None),
    "roots": PartRow(None),
}

INDEXES = tuple(name for name, row in PARTS.items() if row.columns)
REPORTS = tuple(name for name in PARTS if name not in INDEXES)

if TYPE_CHECKING:
    Part = str
    IndexName = str
else:  # settings and routes check their values against these, which a type checker cannot work out
    Part = Literal[tuple(PARTS)]
    IndexName = Literal[INDEXES]
