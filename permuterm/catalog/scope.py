"""One period of a catalog, at one version of its manifest: what every index and report is made from."""

import hashlib
from collections.abc import Sequence
from copy import copy
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from permuterm.catalog import cache
from permuterm.catalog.folder import Catalog
from permuterm.catalog.storage.described_works import described
from permuterm.catalog.storage.schema import DESCRIPTION
from permuterm.catalog.storage.segments import Rows, to_records
from permuterm.model.alphabets import Alphabet, alphabet_of
from permuterm.model.arrays import offsets_of
from permuterm.model.diagnostics import Diagnostic, PermutermError, counted
from permuterm.model.periods import Period
from permuterm.model.record import Record
from permuterm.model.settings import Settings
from permuterm.model.wording import Wording, load_wording
from permuterm.names.name_lists import NameLists

if TYPE_CHECKING:
    from permuterm.catalog.periodicals import Periodical

_ITEMS = [
    "id",
    *DESCRIPTION,
    "filed_year",
    "filed_quarter",
    "added_by",
    "references_held",
    "periodical",
    "code",
]


class Scope:
    """The records up to the end of a period. A "row" is always a row of `items`."""

    def __init__(
        self, catalog: Catalog, period: Period | None = None, settings: Settings | None = None
    ) -> None:
        self.catalog = catalog
        self.period = period
        self.settings = settings or catalog.settings

    def __reduce__(self) -> tuple[type["Scope"], tuple[Catalog, Period | None, Settings]]:
        return Scope, (self.catalog, self.period, self.settings)

    @cached_property
    def items(self) -> pa.Table:
        """Every record up to the end of the period, by id, without its references."""
        return self._table.select(_ITEMS)

    @cached_property
    def rows(self) -> Rows:
        """The rows that are in the period, ascending."""
        if self.period is None:
            return np.arange(len(self._table))
        years, quarters = _dates(self._table)
        inside = years >= self.period.first
        return np.flatnonzero(inside & (quarters == self.period.quarter) if self.period.quarter else inside)

    def narrowed(self, rows: NDArray[np.integer]) -> "Scope":
        """The same items, as if the period had only these ascending rows."""
        scope = copy(self)
        scope.__dict__ |= self.__dict__ | {"rows": rows}
        return scope

    @property
    def digests(self) -> pa.ChunkedArray:
        """For each row, a digest of all that its record says but its id."""
        return self._table["digest"]

    @cached_property
    def unplaced(self) -> int:
        """How many records of its year a quarter leaves out because they have no month."""
        if self.period is None or not self.period.quarter:
            return 0
        years, quarters = _dates(self._current)
        return int(np.sum((years == self.period.first) & (quarters == 0)))

    @cached_property
    def undated(self) -> int:
        """How many records the period leaves out, as every period does, because they have no year."""
        return int(self._current["filed_year"].null_count) if self.period else 0

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the items, their references and their placing."""
        table = self._table
        hashed = hashlib.sha256(table["digest"].to_numpy().astype("<i8").tobytes())
        for name in "id", "code", "periodical", "filed_year", "filed_quarter":
            hashed.update(cache.key(table[name].to_pylist()).encode())
        if len(descriptions := self.catalog.descriptions):  # only those that it uses, not a later period's
            used = descriptions["description"].filter(
                pc.is_in(descriptions["reference"], self._stated_references())
            )
            if texts := sorted(used.drop_null().to_pylist()):
                hashed.update(cache.key(texts).encode())
        return hashed.hexdigest()[:32]

    @property
    def name_lists(self) -> NameLists:
        return self.catalog.name_lists

    @cached_property
    def wording(self) -> Wording:
        """The printed wording, in the edition's language."""
        return load_wording(self.settings.edition.language, self.catalog.path)

    @property
    def alphabet(self) -> Alphabet:
        return alphabet_of(self.settings.edition.language)

    def omissions(self) -> list[Diagnostic]:
        """A warning for each kind of record that the period could not place."""
        if self.period is None:
            return []
        hint = f"to place them, add each quarter's records with an issue, as in --issue {self.period.last}Q1"
        kinds = (self.unplaced, f"of {self.period.first} without a month"), (self.undated, "without a year")
        return [
            Diagnostic(f"{self.period} leaves out {counted(number, 'record')} {kind}", hint=hint)
            for number, kind in kinds
            if number
        ]

    def require_records(self) -> None:
        if not len(self.rows):
            where = f"in {self.period}" if self.period else "yet"
            hint = "`permuterm status` shows what it holds" if self.period else "see `permuterm add`"
            raise PermutermError(f"the catalog has no records {where}", str(self.catalog.path), hint=hint)

    def references(self) -> pa.Table:
        """`item` and `text` for each reference of every row, by row and then in the record's own order.

        A bare identifier that has been looked up gives way to its description.
        """
        lists = self.reference_lists(np.arange(len(self._table)))
        return pa.table({"item": pc.list_parent_indices(lists).cast(pa.int32()), "text": lists.flatten()})

    def reference_lists(self, rows: NDArray[np.integer]) -> pa.Array:
        """A list for each of `rows`, with the texts that `references` has."""
        texts = described(self._stated_references(rows), self.catalog.descriptions)
        return pa.LargeListArray.from_arrays(
            offsets_of(self._table["references_held"].to_numpy()[rows]), texts
        )

    def stored_order(self) -> Rows:
        """All the rows, in the order in which their references are quickest to read."""
        return np.argsort(self._table["references_at"].fill_null(0).to_numpy(), kind="stable")

    def _stated_references(self, rows: NDArray[np.integer] | slice = slice(None)) -> pa.Array:
        held, versions = (self._table[name].to_numpy()[rows] for name in ("references_held", "references_at"))
        return self.catalog.stored.references(versions[held > 0]).flatten()

    def records(self, rows: Sequence[int] | NDArray[np.integer]) -> list[Record]:
        """Whole records, references included, in the order asked for."""
        table = self._table.take(np.asarray(rows, np.int64))
        records = to_records(table)
        citing = np.flatnonzero(table["references_held"].to_numpy())
        lists = self.catalog.stored.references(table["references_at"].to_numpy()[citing])
        for place, references in zip(citing, lists.to_pylist(), strict=True):
            records[place].references = references
        return records

    def periodicals(self) -> list["Periodical"]:
        """The periodicals that have items in the period, in filing order."""
        from permuterm.catalog.periodicals import covered

        return covered(self.items, self.rows, self.name_lists, self.alphabet)

    def row_coded(self, code: str) -> int | None:
        """The row that an article code leads to, even if a correction has since given it another."""
        name = self.catalog.stored.id_coded(code.strip().upper())
        row = pc.index(self.items["id"], name).as_py() if name else -1
        return row if row >= 0 else None

    @cached_property
    def _current(self) -> pa.Table:
        table, withdrawn = self.catalog.stored.table, list(self.catalog.manifest.withdrawn)
        return table.filter(pc.invert(pc.is_in(table["id"], pa.array(withdrawn)))) if withdrawn else table

    @cached_property
    def _table(self) -> pa.Table:
        if self.period is None:
            return self._current
        years, quarters = _dates(self._current)
        ends = years * 4 + np.where(quarters == 0, 4, quarters)  # a bare year is known only by its end
        return self._current.filter(
            (years >= 0) & (ends <= self.period.last * 4 + (self.period.quarter or 4))
        )


def _dates(table: pa.Table) -> tuple[Rows, Rows]:
    """Each record's year, or -1, and its quarter, or 0."""
    return table["filed_year"].fill_null(-1).to_numpy(), table["filed_quarter"].fill_null(0).to_numpy()
