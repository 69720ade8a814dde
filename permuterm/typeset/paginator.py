"""Where columns break. It needs one byte a line, so a whole edition can be planned before any is drawn."""

import numpy as np
from numpy.typing import NDArray

from permuterm.model.arrays import Ints
from permuterm.typeset.design import Grid

# A line's byte: how many lines of continued headings a column that opened with it would need, and two flags.
CARRY, KEEP, OPENS = 0x3F, 0x40, 0x80


def column_starts(
    skeleton: bytes, start: int, stop: int, grid: Grid, most_pages: int | None = None
) -> list[int]:
    """The line that each column begins with, and last, the line after the last column."""
    starts = [start]
    while starts[-1] < stop and (most_pages is None or len(starts) <= most_pages * grid.columns):
        rows = grid.opening_rows if len(starts) <= grid.columns else grid.rows
        starts.append(_column_end(skeleton, starts[-1], stop, rows))
    return starts


def paginate(skeleton: bytes, start: int, stop: int, grid: Grid) -> Ints:
    """Like `column_starts`, for whole pages: the columns of the last are balanced, and some may be empty."""
    starts = column_starts(skeleton, start, stop, grid)
    last_page = (len(starts) - 2) // grid.columns * grid.columns
    full = grid.rows if last_page else grid.opening_rows
    for rows in range(max(1, (stop - starts[last_page]) // grid.columns), full + 1):
        trial = [starts[last_page]]
        for _ in range(grid.columns):
            trial.append(_column_end(skeleton, trial[-1], stop, rows, force=rows == full))
        if trial[-1] == stop:
            break
    return np.array(starts[:last_page] + trial)


def page_count(starts: list[int] | Ints, grid: Grid) -> int:
    return -(-(len(starts) - 1) // grid.columns)


def _column_end(skeleton: bytes, start: int, stop: int, rows: int, force: bool = True) -> int:
    if start == stop:
        return stop
    full = max(start, start + rows - (skeleton[start] & CARRY))
    if full >= stop:
        return stop
    end = full
    while end > start and skeleton[end - 1] & KEEP:
        end -= 1
    return full if end == start and force else end  # lines kept together can outnumber a column's


def flags(skeleton: bytes, flag: int) -> NDArray[np.uint8]:
    return np.frombuffer(skeleton, np.uint8) & np.uint8(flag)
