"""Lists of numbers as the look-up index stores them."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from permuterm.model.arrays import Ints

Rows = Iterator[tuple[Any, ...]]


def stored(numbers: Ints | list[int]) -> bytes:
    return np.asarray(numbers, np.intc).tobytes()


def stored_rows(offsets: Ints, values: Ints) -> Iterator[bytes]:
    """Each row of a ragged array."""
    whole, bounds = stored(values), offsets.astype(np.int64) * np.dtype(np.intc).itemsize
    return (whole[start:stop] for start, stop in pairwise(bounds.tolist()))
