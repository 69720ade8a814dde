"""What a whole collection of references says of its sources and names, for the scoring of any pair."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.citations.matching.journal_aliases import JournalAliases
from permuterm.citations.matching.monographs import monographs
from permuterm.citations.reference import Reference
from permuterm.citations.reference_table import values
from permuterm.model.arrays import Ints
from permuterm.names.name_lists import NameLists

_COLUMN_YEARS = 4  # in which an author is cited for one early page of a journal
_MANY_VOLUMES = 5  # in a year
_PROLIFIC = 20  # references of one year under one surname and first initial


@dataclass(frozen=True)
class Collection:
    """It is small, so every task that matches some of the references can be given all of it."""

    lists: NameLists
    aliases: JournalAliases
    books: set[tuple[str, str]]
    _regular_columns: set[tuple[str, str, str]]
    _many_volumes: set[tuple[str, int]]
    _prolific: set[tuple[str, str, int]]

    @classmethod
    def of(
        cls, nodes: pa.Table, counts: Ints, records: int, lists: NameLists, names: Iterable[tuple[str, str]]
    ) -> Self:
        """`nodes` are `records` source items and then references. `names` are pairs for one journal."""
        return cls(
            lists,
            JournalAliases(nodes, names, lists),
            monographs(nodes.slice(records), counts[records:], lists),
            _regular_columns(nodes),
            _many_volumes(nodes),
            _prolific(nodes),
        )

    def is_book(self, reference: Reference) -> bool:
        return (reference.author.surname, reference.source) in self.books

    def is_regular_column(self, reference: Reference) -> bool:
        """Whether its author writes on this early page year after year, as editors do."""
        return _place(reference.author.surname, reference.source, reference.page) in self._regular_columns

    def has_many_volumes(self, reference: Reference) -> bool:
        """Whether its source has so many low volumes in its year that those must be issues."""
        return (reference.source.lower(), reference.year) in self._many_volumes

    def is_prolific(self, reference: Reference) -> bool:
        return (reference.author.surname, reference.author.initials[:1], reference.year) in self._prolific


def _distinct(nodes: pa.Table, names: list[str], wanted: pa.ChunkedArray) -> Iterator[tuple[Any, ...]]:
    found = nodes.select(names).filter(wanted).group_by(names).aggregate([])
    return zip(*(values(found[name]) for name in names), strict=True)


def _place(surname: str, source: str, page: str) -> tuple[str, str, str]:
    return surname, source[:4].lower(), page


def _regular_columns(nodes: pa.Table) -> set[tuple[str, str, str]]:
    early = pc.and_(pc.equal(pc.utf8_length(nodes["page"]), 1), pc.not_equal(nodes["volume"], ""))
    rows = _distinct(nodes, ["surname", "source", "page", "year"], early)
    dated = {(_place(*place), year) for *place, year in rows}
    return {place for place, years in Counter(place for place, _ in dated).items() if years >= _COLUMN_YEARS}


def _many_volumes(nodes: pa.Table) -> set[tuple[str, int]]:
    low = pc.and_(pc.less_equal(pc.utf8_length(nodes["volume"]), 2), pc.utf8_is_decimal(nodes["volume"]))
    volumes: defaultdict[tuple[str, int], set[int]] = defaultdict(set)
    for source, year, volume in _distinct(nodes, ["source", "year", "volume"], low):
        volumes[source.lower(), year].add(int(volume))
    return {dated for dated, found in volumes.items() if len(found) >= _MANY_VOLUMES and min(found) <= 12}


def _prolific(nodes: pa.Table) -> set[tuple[str, str, int]]:
    initial = pc.utf8_slice_codeunits(nodes["initials"], 0, 1)
    dated = pa.table({"surname": nodes["surname"], "initial": initial, "year": nodes["year"]})
    counted = dated.group_by(dated.column_names).aggregate([([], "count_all")])
    often = counted.filter(np.asarray(counted["count_all"]) >= _PROLIFIC)
    return set(zip(*(values(often[name]) for name in dated.column_names), strict=True))
