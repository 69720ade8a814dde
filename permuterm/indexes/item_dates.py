"""When each item appeared, as arrays."""

from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.indexes.text_columns import leading_number
from permuterm.model.arrays import Flags, Ints, inverse
from permuterm.model.periods import Period


class Dates:
    """A year or a quarter that is not known is 0."""

    def __init__(self, items: pa.Table) -> None:
        self._items = items
        self.years: Ints = items["filed_year"].fill_null(0).to_numpy()
        self.quarters: Ints = items["filed_quarter"].fill_null(0).to_numpy()

    def within(self, period: Period | None) -> Flags:
        if period is None:
            return np.ones(len(self.years), bool)
        inside = (self.years >= period.first) & (self.years <= period.last)
        return inside & (self.quarters == period.quarter) if period.quarter else inside

    def before(self, period: Period) -> Flags:
        """The items that are known to be earlier than the period."""
        return (self.years > 0) & (self._ends < _start(period))

    def year_before(self, period: Period) -> Flags:
        """The items of the four quarters that precede the period."""
        return self.before(period) & (self._ends >= _start(period) - 4)

    @cached_property
    def seniority(self) -> Ints:
        """Each item's place in order of publication. Undated items come last."""
        items = self._items
        keys = {name: items[name] for name in ("filed_year", "filed_quarter", "year", "month")}
        keys |= {name: leading_number(items[name]) for name in ("volume", "pages")}
        return inverse(pc.sort_indices(pa.table(keys), [(key, "ascending") for key in keys]).to_numpy())

    @cached_property
    def _ends(self) -> Ints:
        """The quarter by which each item had appeared. A bare year is known only by its end."""
        return 4 * self.years.astype(np.int32) + np.where(self.quarters, self.quarters, 4)


def _start(period: Period) -> int:
    return 4 * period.first + (period.quarter or 1)
