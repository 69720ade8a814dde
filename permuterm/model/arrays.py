"""NumPy helpers for ragged arrays. *Offsets* divide one array of values into rows."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]


def flags(values: Iterable[object]) -> Flags:
    return np.fromiter(values, np.bool_)


def offsets_of(lengths: Ints | Flags) -> Ints:
    return np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])


def before(values: Flags) -> Flags:
    """Each place's flag for the place before it."""
    return np.concatenate([[False], values])[:-1]


def after(values: Flags) -> Flags:
    """Each place's flag for the place after it."""
    return np.concatenate([values, [False]])[1:]


def distinct_by_row(rows: Ints, values: Ints, row_count: int) -> tuple[Ints, Ints]:
    """Offsets and values, with each row's values distinct and ascending."""
    base = int(values.max(initial=0)) + 1
    pairs = np.sort(rows.astype(np.int64) * base + values)
    pairs = pairs[np.diff(pairs, prepend=-1) != 0]
    return offsets_of(np.bincount(pairs // base, minlength=row_count)), (pairs % base).astype(np.int32)


def rows_of(offsets: Ints) -> Ints:
    """The row that each value belongs to."""
    return np.repeat(np.arange(len(offsets) - 1, dtype=np.int32), np.diff(offsets))


def firsts(*columns: NDArray[Any]) -> Flags:
    """Which rows differ from the row before in any of the columns."""
    first = np.zeros(len(columns[0]), bool)
    first[:1] = True
    for column in columns:
        first[1:] |= column[1:] != column[:-1]
    return first


def run_lengths(first: Flags) -> Ints:
    """For each row, the length of the run that it is in; `first` marks where runs begin."""
    lengths = np.diff(np.flatnonzero(first), append=len(first))
    return np.repeat(lengths, lengths)


def latest(marked: Flags) -> Ints:
    """For each row, the last marked row up to it, or -1."""
    return np.maximum.accumulate(np.where(marked, np.arange(len(marked)), -1))


def inverse(order: Ints) -> Ints:
    ranks = np.empty(len(order), np.int32)
    ranks[order] = np.arange(len(order))
    return ranks


def ranges(starts: Ints, lengths: Ints) -> Ints:
    """start, start + 1, ... for each start and length, end to end."""
    places = np.repeat((starts - offsets_of(lengths)[:-1]).astype(np.int32), lengths)
    places += np.arange(len(places), dtype=np.int32)
    return places


def take_rows(offsets: Ints, values: Ints, rows: Ints) -> tuple[Ints, Ints]:
    """The offsets and values of some rows."""
    lengths = offsets[rows + 1] - offsets[rows]
    return offsets_of(lengths), values[ranges(offsets[rows], lengths)]
