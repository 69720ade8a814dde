"""Reading a finished PDF as a reader would: by what stands where, knowing only the page's geometry."""

from dataclasses import dataclass, field
from itertools import groupby, pairwise

import pdfplumber

from permuterm.model.part_table import PARTS
from permuterm.model.wording import english

TITLES = {english()(f"parts.{part}.title"): part for part in PARTS}


@dataclass
class Line:
    page: int
    column: int
    indent: float
    """In ems."""
    characters: list = field(repr=False)

    @property
    def text(self):
        gaps = [0, *(b["x0"] - a["x1"] for a, b in pairwise(self.characters))]
        text = "".join(" " * (gap > 1) + c["text"] for gap, c in zip(gaps, self.characters, strict=True))
        return " ".join(text.split())

    @property
    def bold(self):
        """What the line begins with in bold."""
        kind, run = next(groupby(self.characters, lambda c: "Bold" in c["fontname"]))
        return "".join(c["text"] for c in run).strip() if kind else ""

    @property
    def size(self):
        return self.characters[0]["size"]


def index_lines(path, design):
    """The lines of each part in reading order. Fails if text leaves its column or overprints other text."""
    parts, part = {}, None
    with pdfplumber.open(path) as pdf:
        for number, page in enumerate(pdf.pages):
            characters = [c for c in page.chars if c["tag"] != "Artifact"]
            title = "".join(c["text"] for c in characters if abs(c["size"] - 3 * design.size) < 0.01)
            part = TITLES.get(title, part)
            if part and characters:
                grid = design.grid_of(part)
                top = (
                    design.height
                    - design.top
                    - (grid.rows - grid.opening_rows) * design.leading * bool(title)
                )
                body = [c for c in characters if c["matrix"][5] - design.bleed < top or not title]
                left = design.left(number % 2 == 0, len(pdf.pages)) + design.bleed
                parts.setdefault(part, []).extend(_page_lines(number, body, left, grid, design))
            page.close()
    return parts


def _page_lines(number, characters, left, grid, design):
    step, rows = grid.measure + design.gutter, {}
    for c in characters:
        column, baseline = int((c["x0"] - left + design.gutter / 2) // step), c["matrix"][5] - design.bleed
        edge = left + column * step
        if c["text"] == " " and c["x0"] <= edge + grid.measure + 0.3 < c["x1"]:
            continue  # the word space that a tagged file has after a full line
        assert 0 <= column < grid.columns
        assert edge - 0.05 <= c["x0"] and c["x1"] <= edge + grid.measure + 0.3, (number, c["text"], c["x0"])
        assert design.bottom <= baseline <= design.height - design.top
        rows.setdefault((column, -round(baseline, 1)), []).append(c)
    for ((column, y), _), ((next_column, next_y), _) in pairwise(sorted(rows.items())):
        assert column != next_column or next_y - y >= design.leading - 0.11, (number, column, y)
    for (column, _), row in sorted(rows.items()):
        for a, b in pairwise(row):  # kerning tucks a letter under its neighbour, and no further
            assert b["x0"] >= a["x1"] - 0.2 * a["size"], (number, a["text"], b["text"])
        yield Line(number, column, (row[0]["x0"] - left - column * step) / design.size, row)
