"""The page: paper, margins, columns and type, worked out from the settings. Lengths are in points."""

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

from permuterm.model.diagnostics import PermutermError
from permuterm.model.part_table import PARTS, Part
from permuterm.model.settings import Settings
from permuterm.model.settings.edition import Profile
from permuterm.model.wording import Wording, load_wording

MM = 72 / 25.4
_PAPERS = {
    "a3": "297x420mm",
    "a4": "210x297mm",
    "a5": "148x210mm",
    "b5": "176x250mm",
    "letter": "8.5x11in",
    "usletter": "8.5x11in",
    "legal": "8.5x14in",
}
_SIZE = re.compile(r"(\d{1,4}(?:\.\d+)?)[x×](\d{1,4}(?:\.\d+)?)(mm|cm|in|pt)")
_UNITS = {"mm": MM, "cm": 10 * MM, "in": 72.0, "pt": 1.0}

LEAST_PRINT_SIZE = 7.0  # what print-on-demand houses accept
SAFE_MM = 13  # how far inside the trim they want all text
OPENING_ROWS = 7  # taken by the title on the first page of an index
_LEAST_SIZE, _LEAST_ROWS, _LEAST_MEASURE = 4.0, 24, 11.0  # points, lines, ems
_PROSE_MEASURE = 440.0
_LEAST_MARGINS = {"top": 10, "bottom": 8, "inside": 5, "outside": 8}  # mm, for running head, folio and tabs
_FURNITURE = {
    "top": 2.8,
    "bottom": 2.6,
    "inside": 0,
    "outside": 0,
}  # ems of a margin that heads and folios take
_OVERHANG = 0.5 * MM  # for letters that reach past their width


class _Style(NamedTuple):
    size: float
    leading: float  # this and the next three are in ems
    gutter: float
    measure: float  # of a column of the Subject Index, at its narrowest
    wide_measure: float
    margins: tuple[float, float, float, float]  # top, bottom, inside, outside, in mm
    ruled: bool


_STYLES = {
    "readable": _Style(7.0, 1.14, 1.45, 16.0, 21.5, (18, 15, 16, 13), ruled=False),
    "dense": _Style(6.0, 1.08, 1.0, 15.0, 20.5, (14, 11, 13, 9), ruled=True),
    "journal": _Style(8.0, 1.125, 1.3, 18.0, 18.0, (20, 16, 15, 13), ruled=False),
}


class Grid(NamedTuple):
    """The columns of one index."""

    columns: int
    rows: int
    opening_rows: int
    """Rows left under the title, and under any index before it, on the page that opens the index."""
    measure: float


@dataclass(frozen=True)
class Design:
    style: str
    profile: Profile
    width: float
    height: float
    top: float
    bottom: float
    inside: float
    outside: float
    binding: float
    """Width kept free for the binding of the thickest volume allowed."""
    bleed: float
    size: float
    leading: float
    gutter: float
    columns: int
    wide_columns: int
    ruled: bool
    typeface: str
    fallback_fonts: tuple[str, ...]
    folder: Path
    """The catalog, where font files and templates of its own are looked for."""
    wording: Wording
    tabs: bool = True
    letter_heads: bool = True
    heads: tuple[str, str] = ("", "")
    """The editor's running heads, for left-hand and right-hand pages."""

    @classmethod
    def of(cls, settings: Settings, folder: Path) -> Self:
        if settings.edition.profile == "print":
            # Where the wider margins leave too little room, the style's own serve, and the build warns.
            with suppress(PermutermError):
                return cls._of(settings, folder, safe=True)
        return cls._of(settings, folder, safe=False)

    @classmethod
    def _of(cls, settings: Settings, folder: Path, safe: bool) -> Self:
        """With `safe`, the margins that the editor leaves to the style keep all text clear of the trim."""
        layout, edition = settings.layout, settings.edition
        style, for_press = _STYLES[layout.style], edition.profile == "print"
        size = layout.type_size or max(style.size, LEAST_PRINT_SIZE * for_press)
        width, height = _paper(layout.paper)
        asked = layout.margin_top, layout.margin_bottom, layout.margin_inside, layout.margin_outside
        top, bottom, inside, outside = (
            MM * own or max(MM * usual, (least + _OVERHANG) * safe)
            for own, usual, least in zip(asked, style.margins, _safe_margins(size).values(), strict=True)
        )
        binding = _binding(edition.volume_pages) * (
            for_press and edition.cover
        )  # else it is bound into another
        gutter = style.gutter * size
        across = width - inside - outside - binding + gutter
        columns = layout.columns or max(1, int(across / (style.measure * size + gutter)))
        wide = layout.wide_columns or max(1, min(columns, int(across / (style.wide_measure * size + gutter))))
        design = cls(
            *(layout.style, edition.profile, width, height, top, bottom, inside, outside, binding),
            *(edition.bleed * MM * for_press, size, round(style.leading * size, 2), gutter, columns, wide),
            *(
                style.ruled,
                layout.typeface,
                layout.fallback_fonts,
                folder,
                load_wording(edition.language, folder),
            ),
            *(layout.tabs, layout.letter_heads, (layout.left_head, layout.right_head)),
        )
        design._check()
        return design

    @property
    def text_width(self) -> float:
        return self.width - self.inside - self.outside - self.binding

    @property
    def prose_margin(self) -> float:
        """On both sides of front matter and reports, since a volume may put any of their pages on either."""
        return max(self.inside + self.binding, self.outside + 6, (self.width - _PROSE_MEASURE) / 2)

    def grid(self, columns: int) -> Grid:
        rows = int((self.height - self.top - self.bottom) / self.leading)
        measure = (self.text_width - (columns - 1) * self.gutter) / columns
        return Grid(columns, rows, rows - OPENING_ROWS, measure)

    def grid_of(self, part: Part) -> Grid:
        """The columns that an index is set in."""
        return self.grid(
            {"narrow": self.columns, "wide": self.wide_columns}.get(PARTS[part].columns or "", 1)
        )

    def left(self, recto: bool, volume_pages: int) -> float:
        """Where the text block begins. A thicker volume moves it away from the spine, at the same width."""
        inside = self.inside + min(self.binding, _binding(volume_pages))
        return inside if recto else self.width - inside - self.text_width

    def unsafe_margins(self) -> dict[str, float]:
        """Each margin that lets text come too near the trim, with the width that it needs."""
        return {
            side: least for side, least in _safe_margins(self.size).items() if getattr(self, side) < least
        }

    def _check(self) -> None:
        least = LEAST_PRINT_SIZE if self.profile == "print" else _LEAST_SIZE
        if self.size < least:
            raise PermutermError(
                f"{self.size:g} pt type is too small for {self.profile}", hint=f"use {least:g} pt or more"
            )
        for side, mm in _LEAST_MARGINS.items():
            if getattr(self, side) < mm * MM:
                raise PermutermError(
                    f"margin_{side} is too narrow for what stands in it", hint=f"use {mm} mm or more"
                )
        for name, grid in (
            ("columns", self.grid(self.columns)),
            ("wide_columns", self.grid(self.wide_columns)),
        ):
            if grid.measure < _LEAST_MEASURE * self.size:
                raise PermutermError(
                    f"{name} = {grid.columns} leaves {max(grid.measure, 0) / MM:.0f} mm for a column, and "
                    f"{self.size:g} pt type needs {_LEAST_MEASURE * self.size / MM:.0f} mm",
                    hint="use fewer columns, smaller type, narrower margins or wider paper",
                )
            if grid.rows < _LEAST_ROWS:
                raise PermutermError(
                    f"a column would hold {max(grid.rows, 0)} lines, and needs {_LEAST_ROWS}",
                    hint="use smaller type, narrower margins or taller paper",
                )


def _safe_margins(size: float) -> dict[str, float]:
    return {side: SAFE_MM * MM + ems * size for side, ems in _FURNITURE.items()}


def _binding(pages: int) -> float:
    """What a glued spine swallows beyond the usual inside margin: 6 mm at 500 pages."""
    return min(pages * 0.012, 10) * MM


def _paper(name: str) -> tuple[float, float]:
    key = name.lower().replace(" ", "")
    found = _SIZE.fullmatch(_PAPERS.get(key, key))
    if not found:
        raise PermutermError(
            f"{name!r} is not a paper size", hint="write A4, A5, B5, Letter, 6x9in or 170x240mm"
        )
    width, height = (float(side) * _UNITS[found[3]] for side in (found[1], found[2]))
    if max(width, height) > 1200 * MM:
        raise PermutermError(f"paper of {name} is larger than any press sheet", hint="check the unit")
    return width, height
