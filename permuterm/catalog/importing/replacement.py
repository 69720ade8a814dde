"""An import that takes the place of earlier ones, as an editor's corrected spreadsheet does."""

from collections import defaultdict
from collections.abc import Collection, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.duplicates.author_comparison import same_authors
from permuterm.catalog.duplicates.comparison_keys import number_key, page_key, title_key
from permuterm.catalog.duplicates.grouping import compared_records
from permuterm.catalog.duplicates.title_comparison import RELATED, similarity
from permuterm.catalog.importing.identification import Identification
from permuterm.catalog.removal import find_import
from permuterm.catalog.storage.manifest import Import, Manifest, file_name
from permuterm.catalog.storage.record_versions import RecordVersions, is_among
from permuterm.catalog.storage.segments import Rows
from permuterm.model.diagnostics import PermutermError

# What shows a changed row to be an old one, the surest first. Each counts only if it fits one of each.
_KEYS = (("title", "year", "page"), ("title", "year"), ("title",), ("year", "volume", "page"))


def other_files(manifest: Manifest, names: Sequence[str], files: Sequence[str]) -> dict[int, set[str]]:
    """For each import in `names`, those of its files that are neither replaced nor among the new `files`.

    A name is as `find_import` takes it, or names one file of one import, as "3:papers.csv" does.
    """
    others: dict[int, set[str]] = {}
    for name in names:
        entry, replaced = _named(manifest, name)
        left = others.setdefault(entry.number, set(entry.files).difference(map(file_name, files)))
        left.difference_update(replaced)
    return others


def _named(manifest: Manifest, name: str) -> tuple[Import, list[str]]:
    number, _, file = name.partition(":")
    for entry in manifest.in_force:
        if str(entry.number) == number and file in entry.files:
            return entry, [file]
    entry = manifest.imports[find_import(manifest, name) - 1]
    return entry, [file_name(name)] if file_name(name) in entry.files else entry.files


class Replacement:
    """With no `names`, it replaces nothing and changes nothing."""

    def __init__(self, manifest: Manifest, names: Sequence[str], files: Sequence[str]) -> None:
        others = other_files(manifest, names, files)
        if inseparable := [(number, min(left)) for number, left in others.items() if left]:
            number, file = inseparable[0]
            message = f"import {number} read {file} too, whose records cannot be told from the others"
            raise PermutermError(message, hint="add all of its files again, together")
        self.numbers = sorted(others)

    def match(self, search: Identification) -> None:
        """Lead each row that seems new to the record that it was before it was corrected."""
        if not self.numbers:
            return
        held = search.stored.unedited
        olds = _facts(held, self._orphans(search.stored, {*search.ids, *search.joins} - {None}))
        news, found = _facts(search.rows, search.unplaced()), {}
        for key in _KEYS:
            candidates = _unique(olds, key)
            for value, row in _unique(news, key).items():
                if value in candidates and _is_revision(search, row, candidates[value]):
                    found[row] = held["id"][candidates[value]].as_py()
                    del olds[candidates[value]], news[row]
        search.place(found)

    def dropped(
        self, stored: RecordVersions, ids: pa.ChunkedArray, joined: Collection[str]
    ) -> dict[str, str]:
        """The id and title of each record that goes with the replaced imports, if `ids` are delivered."""
        if not self.numbers:
            return {}
        delivered = [*ids.to_pylist(), *joined]
        gone = stored.table.select(["id", "title"]).take(self._orphans(stored, delivered))
        return dict(zip(gone["id"].to_pylist(), gone["title"].to_pylist(), strict=True))

    def staying(self, versions: pa.Table) -> pa.Table:
        """The versions of the imports that are not replaced."""
        return versions.filter(pc.invert(pc.is_in(versions["added_by"], pa.array(self.numbers, pa.int32()))))

    def _orphans(self, stored: RecordVersions, besides: Collection[str]) -> Rows:
        """The rows of the records that no other import has."""
        staying = [*self.staying(stored.versions.select(["id", "added_by"]))["id"].to_pylist(), *besides]
        return np.flatnonzero(~is_among(stored.table["id"], staying).to_numpy())


def _is_revision(search: Identification, row: int, held: int) -> bool:
    """Whether a row can be a corrected record: of its title, author and place, only one may be new."""
    (new,), (old,) = compared_records(search.rows, [row]), compared_records(search.stored.unedited, [held])
    if same_authors(new.record.authors, old.record.authors, search.lists) is not False:
        return True
    if new.title.key == old.title.key:
        places = (new.record.year, old.record.year), (new.volume, old.volume), (new.page, old.page)
        return new.title.telling or all(a == b or not (a and b) for a, b in places)
    return similarity(new.title, old.title) >= RELATED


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
