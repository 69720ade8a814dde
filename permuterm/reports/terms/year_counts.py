"""Counting titles year by year."""

import numpy as np

from permuterm.model.arrays import Ints
from permuterm.reports.terms.term_results import Year


def by_year(counted: Ints, titles: Ints) -> tuple[Year, ...]:
    """Each year among `titles`, with how often it is among `counted`. In both, 0 stands for no year."""
    totals = np.bincount(titles)
    items = np.bincount(counted, minlength=len(totals))
    return tuple(Year(y, int(items[y]), int(totals[y])) for y in np.flatnonzero(totals).tolist() if y)
