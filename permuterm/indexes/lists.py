"""The Corporate Index and the list of periodicals, as blocks to be set."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from permuterm.catalog.periodicals import Periodical
from permuterm.indexes.arrays import blocks
from permuterm.indexes.corporate import CorporateEntry
from permuterm.indexes.locators import Locators

NO_COUNTRY = "Country not stated"


@dataclass(frozen=True)
class CorporateBlock:
    entries: list[CorporateEntry]
    """With their items as numbers, ascending."""
    labels: dict[int, str]
    group_before: str


@dataclass(frozen=True)
class PeriodicalsBlock:
    periodicals: list[Periodical]


def corporate_blocks(entries: list[CorporateEntry], locators: Locators) -> Iterator[CorporateBlock]:
    names = [(entry.country, entry.organization) for entry in entries]
    starts = [n for n, name in enumerate(names) if not n or name != names[n - 1]]
    lines = np.add.reduceat([2 + len(entry.items) for entry in entries], starts) if entries else np.zeros(0)
    numbers, bounds = locators.numbers.tolist(), [*starts, len(entries)]
    for start, stop in blocks(lines):
        chosen = entries[bounds[start] : bounds[stop]]
        yield CorporateBlock(
            [entry._replace(items=sorted(numbers[i] for i in entry.items)) for entry in chosen],
            {numbers[i]: locators.labels[i] for entry in chosen for i in entry.items},
            (entries[bounds[start] - 1].country or NO_COUNTRY) if start else "",
        )
