"""Entries as arrays: paragraphs made of spans of text, each with its role, and with no fonts or lengths."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum, auto
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from permuterm.entries.anchors import NONE
from permuterm.model.arrays import Ints


class Paragraph(IntEnum):
    """The role of a paragraph."""

    GROUP_HEAD = auto()
    """The letter, or the name of a section, above a group of headings."""
    HEADING = auto()
    CROSS_REFERENCE = auto()
    """One that stands under its heading. Where a heading has nothing else, it runs on in the heading."""
    SUBENTRY = auto()
    """A co-term, a cited work or a department."""
    SUB_SUBENTRY = auto()
    """A third term."""
    RUN_IN = auto()
    """Terms or locators that run on, with commas between them."""
    LOCATOR = auto()
    """One more locator of the sub-entry above."""
    ITEM = auto()
    """The description of one source item."""
    DETAIL = auto()
    """More about the heading or item above, such as an address."""


class Role(IntEnum):
    """The role of a run of text."""

    TEXT = auto()
    """Punctuation, and any text that has no other role."""
    LETTER = auto()
    GROUP_NAME = auto()
    HEADING = auto()
    SUBHEADING = auto()
    TERM = auto()
    LOCATOR = auto()
    FIRST_MARK = auto()
    """The dot before an item's first locator under a heading."""
    SEE = auto()
    """The words that open a cross-reference."""
    TARGET = auto()
    """The heading that a cross-reference leads to."""
    NOTE = auto()
    """The index's own words, such as "co-term only"."""
    NUMBER = auto()
    """An item's ordinal under its author, or a periodical's code number."""
    AUTHORS = auto()
    TITLE = auto()
    VENUE = auto()
    """The periodical or book that an item or a cited work appeared in."""
    DETAILS = auto()
    """Volume, pages and year."""
    TYPE = auto()
    """The letter for an item's type, and its count of references."""
    ADDRESS = auto()
    IDENTIFIER = auto()
    """A DOI or an article code."""


class Emphasis(IntEnum):
    """How a run differs from the other runs of its role, because its source marks it so."""

    NONE = 0
    ITALIC = auto()
    SUBSCRIPT = auto()
    SUPERSCRIPT = auto()


PARAGRAPH = np.dtype(
    [
        ("role", "u1"),
        ("depth", "u1"),  # how many headings and sub-entries it stands under
        ("keep", "?"),  # with the next paragraph
        ("label", "i4"),  # the run to repeat over a column that opens under this paragraph
        ("guide", "i4"),  # of a heading, the run that stands for it in guide words
        ("anchor", "i4"),
        ("group", "i4"),  # the run that names its letter group
    ]
)
SPAN = np.dtype(
    [
        ("line", "i4"),  # the paragraph that it is in; in a galley, the line
        ("run", "i4"),
        ("link", "i4"),  # the anchor that it leads to
        ("url", "i4"),  # the run that holds the DOI that it leads to
        ("right", "?"),  # it stands at the right edge, as after a tab
    ]
)


class Span(NamedTuple):
    """One span, for code that works on a paragraph at a time."""

    role: Role
    text: str
    link: int = NONE
    doi: str | None = None
    right: bool = False
    emphasis: Emphasis = Emphasis.NONE


class Entry(NamedTuple):
    """One paragraph, for code that works on one at a time."""

    role: Paragraph
    depth: int
    anchor: int
    spans: list[Span]


@dataclass(frozen=True)
class Entries:
    """Part of an index, in printed order. A run is a distinct text with its role, and a span shows a run."""

    texts: list[str]
    roles: NDArray[np.uint8]
    """Of each run."""
    emphases: NDArray[np.uint8]
    """Of each run."""
    paragraphs: NDArray[Any]
    """An array of PARAGRAPH."""
    spans: NDArray[Any]
    """An array of SPAN, in reading order."""
    postings: int = 0
    """How many pairs of terms the Subject Index posts here."""
    opens_part: bool = False
    running_text: bool = False
    """Its locators run on after their entries, and are not set in a column."""

    def __iter__(self) -> Iterator[Entry]:
        roles, emphases = list(map(Role, self.roles.tolist())), list(map(Emphasis, self.emphases.tolist()))
        spans = [
            Span(
                roles[run],
                self.texts[run],
                link,
                None if url == NONE else self.texts[url],
                right,
                emphases[run],
            )
            for _, run, link, url, right in self.spans.tolist()
        ]
        bounds = np.searchsorted(self.spans["line"], np.arange(len(self.paragraphs) + 1)).tolist()
        rows = self.paragraphs[["role", "depth", "anchor"]].tolist()
        for (role, depth, anchor), (start, stop) in zip(rows, pairwise(bounds), strict=True):
            yield Entry(Paragraph(role), depth, anchor, spans[start:stop])

    def paragraphs_of(self, role: Paragraph) -> Ints:
        """The numbers of the paragraphs that have this role."""
        return np.flatnonzero(self.paragraphs["role"] == role)

    def spans_of(self, role: Role) -> Ints:
        """The numbers of the spans that have this role."""
        return np.flatnonzero(self.roles[self.spans["run"]] == role)

    def run_in_each(self, role: Role) -> Ints:
        """For each paragraph, the run of its last span with this role, or NONE."""
        spans, runs = self.spans.take(self.spans_of(role)), np.full(len(self.paragraphs), NONE)
        runs[spans["line"]] = spans["run"]
        return runs
