"""An import that takes the place of earlier ones, as an editor's corrected spreadsheet does."""

from collections import defaultdict
from collections.abc import Collection, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.duplicates.record_matching import number_key, page_key, title_key
from permuterm.catalog.folder import Catalog
from permuterm.catalog.importing.partial_override import agreeing, partly_overruling
from permuterm.catalog.removal import find_import
from permuterm.catalog.storage.manifest import file_name
from permuterm.catalog.storage.segments import Rows, with_columns
from permuterm.model.diagnostics import PermutermError

# What shows a changed row to be an old one, the surest first. Each counts only if it fits one of each.
_KEYS = (("title", "year", "page"), ("title", "year"), ("title",), ("year", "volume", "page"))


class Replacement:
    """With no `names`, it replaces nothing and changes nothing."""

    def __init__(self, catalog: Catalog, names: Sequence[str], files: Sequence[str]) -> None:
        self._stored, entries = catalog.stored, {}
        for name in names:
            entry = catalog.manifest.imports[find_import(catalog.manifest, name) - 1]
            others = set(entry.files).difference(map(file_name, [*names, *files]))
            if others and file_name(name) in entry.files:
                message = f"import {entry.number} read {min(others)} too, whose records would be dropped"
                raise PermutermError(message, hint="add all of its files again, or give its number")
            entries[entry.number] = entry
        self.numbers = sorted(entries)
        self.joins = {part: whole for n in self.numbers for part, whole in entries[n].joins.items()}

    def match(self, table: pa.Table, homes: Rows, joins: Collection[str]) -> None:
        """Lead each row of `table` that seems new to the record that it was before it was corrected."""
        if not self.numbers:
            return
        held = self._stored.table
        old = np.setdiff1d(self._orphans(joins), homes)
        new = np.flatnonzero(homes == len(held) + np.arange(len(homes)))
        olds, news = _facts(held, old), _facts(table, new)
        for key in _KEYS:
            candidates = _unique(olds, key)
            for value, row in _unique(news, key).items():
                if value in candidates:
                    homes[homes == homes[row]] = candidates[value]
                    del olds[candidates[value]], news[row]

    def applied(self, rows: pa.Table, before: pa.Table, held: pa.Table) -> tuple[pa.Table, pa.Table]:
        """`rows` as they are to be stored, and those of `before`, their records' versions, that remain.

        A changed row is a correction. One that has not changed leaves its record, `held`, just as it is.
        """
        if not self.numbers:
            return rows, before
        going = before.filter(self._is_replaced(before)).sort_by("added_by")
        digests: dict[str, int] = {}
        marks: defaultdict[str, set[int]] = defaultdict(set)  # so that the old file is still known as old
        for version in going.select(["id", "digest", "sources"]).to_pylist():
            digests[version["id"]] = version["digest"]
            marks[version["id"]].update(version["sources"])
        stated = rows.select(["id", "digest", "sources"]).to_pylist()
        places = pc.index_in(rows["id"], held["id"])
        rows = with_columns(
            rows,
            repeat=np.zeros(len(rows), bool),
            filed=pc.coalesce(rows["filed"], held["filed"].take(places)),
            sources=[sorted(marks[row["id"]].union(row["sources"])) for row in stated],
        )
        same = np.flatnonzero([digests.get(row["id"]) == row["digest"] for row in stated])
        wins = agreeing(rows.take(same), held.take(places.take(same)))
        return partly_overruling(rows, same, wins), before.filter(pc.invert(self._is_replaced(before)))

    def dropped(self, delivered: Collection[str]) -> dict[str, str]:
        """The id and title of each record that goes with the replaced imports."""
        gone = self._stored.table.select(["id", "title"]).take(self._orphans(delivered))
        return dict(zip(gone["id"].to_pylist(), gone["title"].to_pylist(), strict=True))

    def _orphans(self, besides: Collection[str]) -> Rows:
        """The rows of the records that no other import has."""
        versions, ids = self._stored.versions, self._stored.table["id"]
        staying = [*versions["id"].filter(pc.invert(self._is_replaced(versions))).to_pylist(), *besides]
        return np.flatnonzero(~pc.is_in(ids, pa.array(staying, pa.string())).to_numpy())

    def _is_replaced(self, versions: pa.Table) -> pa.ChunkedArray:
        return pc.is_in(versions["added_by"], pa.array(self.numbers, pa.int32()))


def _facts(table: pa.Table, rows: Rows) -> dict[int, dict[str, object]]:
    stated = table.select(["title", "year", "volume", "pages"]).take(rows).to_pylist()
    return {
        row: each
        | {"title": title_key(each["title"]), "volume": number_key(each["volume"])}
        | {"page": page_key(each["pages"])}
        for row, each in zip(rows.tolist(), stated, strict=True)
    }


def _unique(facts: dict[int, dict[str, object]], key: Sequence[str]) -> dict[tuple[object, ...], int]:
    rows = defaultdict(list)
    for row, each in facts.items():
        rows[tuple(each[name] for name in key)].append(row)
    return {value: found[0] for value, found in rows.items() if len(found) == 1 and all(value)}
