"""How far a term's frequency differs between two sets of titles."""

import numpy as np
from numpy.typing import NDArray

from permuterm.model.arrays import Ints

Floats = NDArray[np.float64]


def log_likelihood(items: Ints, titles: int, items_before: Ints, titles_before: int) -> Floats:
    """Dunning's G² on the titles that have a term and those that lack it, negative where the rate fell."""
    observed = np.array([[items, titles - items], [items_before, titles_before - items_before]], float)
    expected = observed.sum(0, keepdims=True) * observed.sum(1, keepdims=True) / (titles + titles_before)
    ratios = np.divide(observed, expected, out=np.ones_like(observed), where=observed > 0)
    direction = np.sign(observed[0, 0] * titles_before - observed[1, 0] * titles)
    signed: Floats = direction * np.abs(2 * (observed * np.log(ratios)).sum((0, 1)))
    return signed


def log_ratio(items: Ints, titles: int, items_before: Ints, titles_before: int) -> Floats:
    """The binary logarithm of the ratio of the rates. A term that is absent counts as half a title."""
    ratio: Floats = np.log2(np.maximum(items, 0.5) / titles / (np.maximum(items_before, 0.5) / titles_before))
    return ratio
