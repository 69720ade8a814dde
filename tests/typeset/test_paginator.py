"""Properties of turnovers, column breaks, continued headings and guide words, on random entries."""

from itertools import pairwise
from pathlib import Path

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from permuterm.entries.anchors import NONE
from permuterm.entries.entry_builder import EntryBuilder, entry_at
from permuterm.entries.entry_model import Paragraph, Role
from permuterm.model.settings import Settings
from permuterm.typeset.composition import Composition, Indent
from permuterm.typeset.design import Design, Grid
from permuterm.typeset.galley import Fill, Piece
from permuterm.typeset.line_breaking import LineBreaker
from permuterm.typeset.pages import make_up, skeleton
from permuterm.typeset.paginator import CARRY, KEEP, paginate
from permuterm.typeset.styles import Style, Type

TYPE = Type(Design.of(Settings(), Path()))
WORD = st.text("AVWIT-", min_size=1, max_size=26).map(lambda text: f"W{text}T")
# Each heading has subentries, and each subentry so many locators.
INDEX = st.lists(
    st.tuples(WORD, st.lists(st.tuples(WORD, st.integers(1, 30)), max_size=6)), min_size=1, max_size=12
)
GRID = st.builds(
    lambda columns, rows: Grid(columns, rows, rows - 7, 90.0), st.integers(1, 4), st.integers(24, 40)
)


def line_texts(galley):
    """Each line as plain text, with a tab before its right part."""
    lines = [""] * len(galley.lines)
    for line, run, _, _, right in galley.spans.tolist():
        lines[line] += "\t" * (right and "\t" not in lines[line]) + galley.texts[run]
    return lines


def composed(index, breaker):
    builder = EntryBuilder(TYPE.wording)
    runs = builder.runs(Role.HEADING, (heading for heading, _ in index))
    builder.add_headings(np.arange(len(index)), runs, keep=[bool(entries) for _, entries in index])
    for n, (_, entries) in enumerate(index):
        for m, (term, locators) in enumerate(entries):
            at, run = entry_at(n, 100 * m + np.arange(locators)), builder.run(Role.TERM, term)
            first = np.arange(locators) == 0
            builder.add_paragraphs(at, Paragraph.SUBENTRY, depth=2 - first, label=np.where(first, run, NONE))
            builder.add_spans(at[:1], run)
            labels = (f"LIND {n} {m} {k}" for k in range(locators))
            builder.add_spans(at, builder.runs(Role.LOCATOR, labels), right=True)
    entries = builder.finish([heading[:2] for heading, _ in index], "")
    indents = {Paragraph.HEADING: Indent(0, 2), Paragraph.SUBENTRY: Indent(0.7, 2)}
    return Composition(entries, breaker, indents, leaders=True).galley()


@given(INDEX, GRID)
def test_pages_hold_every_line_once_under_the_right_headings(index, grid):
    breaker = LineBreaker(TYPE, grid.measure)
    galley = composed(index, breaker)
    outline = skeleton(galley, breaker)
    starts = paginate(outline, 0, len(outline), grid)
    pages = make_up(galley, starts, grid, breaker)
    source, printed = line_texts(galley), line_texts(pages.galley)
    assert len(starts) % grid.columns == 1 % grid.columns

    guides = [[] for _ in pages.guides]
    for nth, ((start, stop), (first, last)) in enumerate(
        zip(pairwise(starts), pairwise(pages.starts), strict=True)
    ):
        carried = last - first - (stop - start)
        assert printed[first + carried : last] == source[start:stop]
        assert last - first <= (grid.opening_rows if nth < grid.columns else grid.rows)
        if start == stop:
            continue
        assert not outline[stop - 1] & KEEP, "a heading is stranded"
        assert carried == outline[start] & CARRY
        assert pages.galley.lines["continued"][first:last].tolist() == [
            n < carried for n in range(last - first)
        ]
        above = headings_above(galley, start)
        assert squeezed(printed[first : first + carried]) == squeezed(f"{text} (continued)" for text in above)
        own = [galley.texts[run] for run in galley.lines["guide"][start:stop] if run != NONE]
        guides[nth // grid.columns] += above[:1] + own
    assert pages.guides == [(words[0], words[-1]) for words in guides]


def headings_above(galley, line):
    found, depth = [], galley.lines["depth"][line]
    for earlier in galley.lines[:line][::-1]:
        if earlier["depth"] < depth:
            found.insert(0, galley.texts[earlier["label"]])
            depth = earlier["depth"]
    return found


def squeezed(texts):
    return "".join("".join(texts).split())


@given(st.integers(4, 400), GRID)
def test_the_last_page_is_balanced(lines, grid):
    heights = np.diff(paginate(bytes(lines), 0, lines, grid))[-grid.columns :]
    assert heights.max() == -(-heights.sum() // grid.columns)


def test_lines_kept_together_still_break_when_no_column_could_hold_them():
    grid = Grid(2, 24, 17, 90.0)
    assert paginate(bytes([KEEP]) * 100, 0, 100, grid).tolist()[:5] == [0, 17, 34, 58, 82]


TEXT = st.text("AVa f-/,.é\u0301λЖ∑東שם", min_size=1, max_size=120)
STYLE = st.sampled_from([Style.TEXT, Style.TERM, Style.ITALIC])
PIECES = st.lists(st.tuples(STYLE, TEXT).map(lambda fields: Piece(*fields)), min_size=1, max_size=4)


@given(PIECES, st.one_of(st.none(), TEXT), st.floats(77, 200))
def test_turnovers_lose_nothing_and_overflow_nothing(pieces, right, measure):
    pieces = pieces + [Piece(Style.TERM, right, right=True)] * bool(right)
    lines = LineBreaker(TYPE, measure).lines(pieces, 5, 17, fill=Fill.LEADER)
    assert squeezed(piece.text for line in lines for piece in line.pieces) == squeezed(p.text for p in pieces)
    for line in lines:
        drawn = sum(
            TYPE.width(piece.style, piece.text.rstrip() if piece is line.pieces[-1] else piece.text)
            for piece in line.pieces
        )
        assert line.indent + drawn <= measure + 0.3
