"""Copying arrays of paragraphs, lines and spans.

NumPy copies a structured array field by field, which takes ten times as long as copying its rows as bytes.
So does indexing one with an array: use `take` and `compress` for that.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permuterm.model.arrays import Ints

Rows = NDArray[Any]


def copied(rows: Rows) -> Rows:
    return _as_bytes(rows).copy().view(rows.dtype)


def concatenated(arrays: Sequence[Rows]) -> Rows:
    """Arrays of one type, end to end."""
    return np.concatenate(list(map(_as_bytes, arrays))).view(arrays[0].dtype)


def inserted(rows: Rows, places: Ints, added: Rows) -> Rows:
    """The rows, with each of `added` before the row at its place."""
    return np.insert(_as_bytes(rows), places, _as_bytes(added)).view(rows.dtype)


def _as_bytes(rows: Rows) -> Rows:
    return rows.view(f"V{rows.itemsize}")
