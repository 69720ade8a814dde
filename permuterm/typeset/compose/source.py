"""The typography of the Source Index."""

import re

import numpy as np

from permuterm.indexes.source import SourceBlock, SourceEntry, SourceHeading
from permuterm.model.crossrefs import Pointer
from permuterm.model.diagnostics import counted
from permuterm.model.filing import letter_group
from permuterm.typeset.breaking import Breaker
from permuterm.typeset.compose.copy import Copy, place
from permuterm.typeset.galley import NONE, Galley, Piece, Target
from permuterm.typeset.styles import Style

_HANG = 1.5  # ems; wider where a heading's ordinals need it
_TYPED_DASH = re.compile(r"(?<=[^\W\d]{2})--(?=[^\W\d])")  # PubMed has "manpower--the challenge"


def compose_source(block: SourceBlock, breaker: Breaker) -> Galley:
    copy, headings = _SourceCopy(breaker), block.entries()
    numbers = np.arange(len(headings))
    runs = copy.runs(Style.HEADING, block.headings)
    has_entries = [bool(heading.entries) for heading in headings]
    copy.headings(numbers, runs, Target.AUTHOR.anchor(numbers + block.start), has_entries, 2.4 * copy.em)
    for n, heading in enumerate(headings):
        copy.heading(int(place(n)), heading)
    copy.finish()
    return copy.galley(list(map(letter_group, block.headings)), block.group_before)


def entry_pieces(entry: SourceEntry) -> list[Piece]:
    """The entry as running text, from its co-authors to its count of references."""
    pieces = []
    if entry.coauthors:
        pieces += [Piece(Style.ITALIC, "with "), Piece(Style.TEXT, ", ".join(entry.coauthors) + ". ")]
    title = _TYPED_DASH.sub("—", entry.title)
    pieces.append(Piece(Style.TEXT, title + ("" if title.endswith(tuple(".?!。")) else ".")))
    if entry.venue:
        pieces.append(Piece(Style.ITALIC, f" {entry.venue}"))
    joint = ", " if entry.venue and not entry.has_volume else " "
    where = (joint + entry.details if entry.details else "") + "." * bool(entry.details or entry.venue)
    notes = ", ".join(
        filter(None, [entry.letter, counted(entry.references, "ref") if entry.references else ""])
    )
    return [*pieces, Piece(Style.TEXT, where + " " * bool(notes)), Piece(Style.TERM, notes)]


class _SourceCopy(Copy):
    _FIELDS = ("indent", "hang", "depth", "keep", "label", "anchor")

    def __init__(self, breaker: Breaker) -> None:
        super().__init__(breaker)
        self._shapes: list[tuple[int, float, float, int, bool, int, int]] = []
        self._text: list[tuple[int, Piece]] = []

    def heading(self, at: int, heading: SourceHeading) -> None:
        widest = self.breaker.type.width(Style.HEADING, f"{len(heading.entries)}  ")
        hang = max(_HANG * self.em, widest + 0.3 * self.em)
        for n, entry in enumerate(heading.entries):
            self._entry(at + 1 + 3 * n, entry, hang)
        if heading.see:
            self._text += self.pointers(at, [Pointer("see", [heading.see])], Target.AUTHOR, after_text=True)
        if heading.coauthored:
            below = bool(heading.entries)
            if below:
                at += 1 + 3 * len(heading.entries)
                self._shapes.append((at, hang, hang, 1, False, NONE, NONE))
            pointer = Pointer("see also" if below else "see", heading.coauthored)
            self._text += self.pointers(at, [pointer], Target.ITEM, after_text=not below)

    def _entry(self, at: int, entry: SourceEntry, hang: float) -> None:
        ordinal = f"{entry.ordinal}  " if entry.ordinal else ""
        label = self.run(Style.HEADING, ordinal) if ordinal else NONE
        # Without an ordinal to mark its start, an entry is the only one under its heading.
        indent = hang - self.breaker.type.width(Style.HEADING, ordinal)
        text = [Piece(Style.HEADING, ordinal), *entry_pieces(entry)]
        paragraphs = [[Piece(Style.TEXT, entry.address)]] if entry.address else []
        code = [Piece(Style.TERM, f"[{entry.code}]"), Piece(Style.TEXT, " ")] if entry.code else []
        if entry.doi:
            paragraphs.append(
                [*code, Piece(Style.TERM, f"doi:{entry.doi}", url=self.run(Style.TEXT, entry.doi))]
            )
        else:
            text += reversed(code)  # alone, it does not earn a line
        self._shapes.append((at, indent, hang, 1, bool(paragraphs), label, Target.ITEM.anchor(entry.item)))
        self._text += [(at, piece) for piece in text if piece.text]
        for n, pieces in enumerate(paragraphs, 1):
            self._shapes.append((at + n, hang, hang, 2, n < len(paragraphs), NONE, NONE))
            self._text += [(at + n, piece) for piece in pieces]

    def finish(self) -> None:
        if self._shapes:
            at, *fields = zip(*self._shapes, strict=True)
            self.paragraphs(np.array(at), **dict(zip(self._FIELDS, fields, strict=True)))
        self.pieces(self._text)
