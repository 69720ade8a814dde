"""Dividing the composed parts into volumes of even size under the page limit, breaking between headings."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from permuterm.edition.composed_parts import ComposedPart
from permuterm.model.arrays import Ints
from permuterm.model.diagnostics import PermutermError
from permuterm.model.part_table import REPORTS, Part
from permuterm.model.settings.edition import LayoutSettings
from permuterm.typeset.book import AnchorPositions, Book, PartName, Volume, VolumeSection, even
from permuterm.typeset.design import OPENING_ROWS, Grid
from permuterm.typeset.openings import opening_of
from permuterm.typeset.pages import places
from permuterm.typeset.paginator import CARRY, OPENS, column_starts, flags, page_count, paginate

# What a cut is worth, as a share of a volume's pages that it may stray from the even division.
_BETWEEN_PARTS, _BETWEEN_LETTERS = 0.12, 0.03
_WITHIN_HEADING = -1.0  # only where one heading outgrows a volume
_BETWEEN_INDEXES, _LEAST_ROWS = 2, 4  # rows above an index that runs on, and of it under its title


class _Cut(NamedTuple):
    composed: int
    line: int


class Planner:
    """`names` has the title and note of each part, and `book` any heading and headnote of the whole."""

    def __init__(
        self, parts: list[ComposedPart], names: dict[Part, PartName], book: Book, layout: LayoutSettings
    ) -> None:
        self._names, self._design, self._layout = names, book.design, layout
        self._openings = {
            composed.part: opening_of(
                book.design, names[composed.part], *(book.heading, book.headnote) * (n == 0)
            )
            for n, composed in enumerate(parts)
            if book.heading and composed.part not in REPORTS
        }
        self.parts = parts = [replace(composed, grid=self._grid(composed, 0)) for composed in parts]
        if any(
            composed.grid.opening_rows < _LEAST_ROWS and composed.part in self._openings for composed in parts
        ):
            raise PermutermError("edition.headnote leaves no room on the first page", hint="shorten it")
        self._opens = [np.flatnonzero(flags(composed.outline.skeleton, OPENS)) for composed in parts]
        self._unbroken = [np.array(self._columns(composed, 0)) for composed in parts]

    def volumes(self, limit: int, first_front: int, front: int) -> list[Volume]:
        """The volumes.

        `first_front` and `front` are the pages of front matter in the first and in each other.
        """
        room = limit // 2 * 2
        if room - max(first_front, front) < 2:
            message = (
                f"edition.volume_pages = {limit} leaves no room after {first_front} pages of front matter"
            )
            raise PermutermError(message, hint="raise it")
        count = -(-(self._pages_from(_Cut(0, 0)) + first_front - front) // (room - front))
        while len(cuts := self._cuts(count, room, first_front, front)) - 1 > count:
            count += 1  # the last volume would be a remnant: share its pages out
        return [
            Volume(
                n + 1,
                front if n else first_front,
                self._sections(cuts[n], cuts[n + 1], 1 if n else self._layout.first_page),
            )
            for n in range(len(cuts) - 1)
        ]

    def unbroken(self) -> VolumeSection:
        """The first part, were it all in the first volume."""
        return self._sections(_Cut(0, 0), _Cut(1, 0), self._layout.first_page)[0]

    def positions(self, volumes: list[Volume]) -> AnchorPositions:
        outlines = {composed.part: composed.outline for composed in self.parts}
        found = np.zeros(
            max(int(outline.anchors.max(initial=0)) for outline in outlines.values()) + 1,
            AnchorPositions.PLACE,
        )
        for volume in volumes:
            for n, section in enumerate(volume.sections):
                outline = outlines[section.part]
                within = slice(*np.searchsorted(outline.anchor_lines, section.starts[[0, -1]]))
                lines, anchors = outline.anchor_lines[within], outline.anchors[within]
                page, column, row = places(section.starts, section.grid, lines)
                opening = section.starts[page * section.grid.columns + column]
                row += np.frombuffer(outline.skeleton, np.uint8)[opening] & CARRY
                values = volume.number, section.folio + page, n, column, row
                for name, value in zip(AnchorPositions.PLACE.names or (), values, strict=True):
                    found[name][anchors] = value
        return AnchorPositions(found)

    def _cuts(self, count: int, room: int, first_front: int, front: int) -> list[_Cut]:
        cuts = [_Cut(0, 0)]
        while cuts[-1].composed < len(self.parts):
            own_front, left = front if cuts[1:] else first_front, max(1, count - len(cuts) + 1)
            share = (self._pages_from(cuts[-1]) + own_front + front * (left - 1)) / left
            cuts.append(self._next_cut(cuts[-1], room - own_front, min(share, room) - own_front, left == 1))
        return cuts

    def _next_cut(self, start: _Cut, room: int, share: float, last: bool) -> _Cut:
        """The best end for a volume that begins at `start`. It is really paginated, so sure to fit."""
        best, used, line = (np.inf, start), 0.0, start.line
        for n in range(start.composed, len(self.parts)):
            composed, stop = self.parts[n], len(self.parts[n].outline.skeleton)
            starts = np.array(self._columns(composed, line, room - int(used)))
            letters = np.array([first for first, _ in composed.outline.groups], np.int64)
            choices = [
                (self._opens[n], 0.0),
                (letters, _BETWEEN_LETTERS),
                (starts[:: composed.grid.columns], _WITHIN_HEADING),
                (np.array([stop]), np.inf if last and n + 1 == len(self.parts) else _BETWEEN_PARTS),
            ]
            for lines, worth in choices:
                lines = lines[slice(*np.searchsorted(lines, [line, starts[-1]], side="right"))]
                if len(lines):
                    pages = used + np.interp(lines, starts, np.arange(len(starts)) / composed.grid.columns)
                    nearest = int(np.argmin(np.abs(pages - share)))
                    cut = _Cut(n + 1, 0) if lines[nearest] == stop else _Cut(n, int(lines[nearest]))
                    best = min(best, (abs(pages[nearest] - share) - worth * room, cut))
            used, line = used + even(page_count(starts, composed.grid)), 0
            if starts[-1] < stop or used >= room:
                break
        return best[1]

    def _pages_from(self, cut: _Cut) -> int:
        """About how many pages are left, were they all in one volume."""
        rest = zip(self.parts[cut.composed :], self._unbroken[cut.composed :], strict=True)
        return sum(
            even(
                page_count(
                    starts[0 if n else np.searchsorted(starts, cut.line, side="right") - 1 :], composed.grid
                )
            )
            for n, (composed, starts) in enumerate(rest)
        )

    def _sections(self, start: _Cut, end: _Cut, folio: int) -> list[VolumeSection]:
        sections: list[VolumeSection] = []
        for n in range(start.composed, end.composed + bool(end.line)):
            composed, size = self.parts[n], len(self.parts[n].outline.skeleton)
            folio, top = self._after(sections[-1], composed) if sections else (folio, 0)
            composed = replace(composed, grid=self._grid(composed, top))
            first, stop = start.line * (n == start.composed), end.line if n == end.composed else size
            starts = paginate(composed.outline.skeleton, first, stop, composed.grid)
            headings = np.searchsorted(self._opens[n], [first, stop - 1], side="right") - 1
            from_, to = composed.outline.headings.take(headings).to_pylist()
            sections.append(
                VolumeSection(
                    *(composed.part, composed.grid, starts, folio, from_, to, stop - first == size),
                    letters=_letters(composed, starts, folio),
                    name=self._names[composed.part],
                    wording=self._design.wording,
                    opening=self._openings.get(composed.part),
                    top=top,
                )
            )
        return sections

    def _after(self, section: VolumeSection, composed: ComposedPart) -> tuple[int, int]:
        """The folio on which a part begins after `section`, and the rows of that page already taken."""
        following = section.folio + section.pages
        if not self._layout.run_on:
            return following | 1, 0
        if section.part in REPORTS or composed.part in REPORTS:
            return following, 0
        skeleton = next(each.outline.skeleton for each in self.parts if each.part == section.part)
        columns = pairwise(section.starts[-section.grid.columns - 1 :].tolist())
        top = max(stop - start + (skeleton[start] & CARRY) for start, stop in columns if stop > start)
        top += _BETWEEN_INDEXES + (section.grid.rows - section.grid.opening_rows) * (section.pages == 1)
        return (
            (following - 1, top) if self._grid(composed, top).opening_rows >= _LEAST_ROWS else (following, 0)
        )

    def _grid(self, composed: ComposedPart, top: int) -> Grid:
        if composed.part in REPORTS:
            return composed.grid
        opening = self._openings.get(composed.part)
        return composed.grid._replace(
            opening_rows=composed.grid.rows - top - (opening.rows if opening else OPENING_ROWS)
        )

    @staticmethod
    def _columns(composed: ComposedPart, line: int, most_pages: int | None = None) -> list[int]:
        return column_starts(
            composed.outline.skeleton, line, len(composed.outline.skeleton), composed.grid, most_pages
        )


def _letters(composed: ComposedPart, starts: Ints, folio: int) -> list[tuple[str, int]]:
    groups = composed.outline.groups
    ends = [*(line for line, _ in groups[1:]), len(composed.outline.skeleton)]
    within = [
        (max(line, starts[0]), name)
        for (line, name), end in zip(groups, ends, strict=False)
        if end > starts[0] and line < starts[-1]
    ]
    pages = places(starts, composed.grid, np.array([line for line, _ in within], np.int64))[0].tolist()
    return [(name, folio + page) for (_, name), page in zip(within, pages, strict=True)]
