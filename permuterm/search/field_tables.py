"""The rows of the look-up index for authors, journals, years, types, DOIs and article codes."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.indexes.item_dates import Dates
from permuterm.model.arrays import Ints, offsets_of
from permuterm.search.field_search import author_keys, journal_key, name_key

_BETWEEN = "\x1f"


def field_rows(scope: Scope, rows: Ints) -> Iterator[tuple[str, bytes]]:
    """Each key and its items, in order of key. `rows` has the row of each item."""
    items, numbers = (
        scope.items.select(["id", "authors", "type", "doi", "code"]).take(rows),
        np.arange(len(rows)),
    )
    keys = _Keys()
    names = pc.list_flatten(items["authors"])
    written = pc.binary_join_element_wise(
        pc.struct_field(names, "family"), pc.struct_field(names, "given").fill_null(""), _BETWEEN
    )
    owners = pc.list_parent_indices(items["authors"]).to_numpy()
    keys.add(written, owners, lambda name: author_keys(*name.split(_BETWEEN, 1)))
    for column in "venue", "venue_abbreviation", "issn":
        keys.add(scope.items[column].take(rows), numbers, lambda name: [journal_key(name)])
    years = Dates(scope.items).years[rows]
    keys.add(pa.chunked_array([pa.array(years, mask=years == 0)]), numbers, lambda year: [f"year|{year}"])
    keys.add(items["type"].fill_null("article"), numbers, lambda kind: [f"type|{kind}"])
    keys.add(items["doi"], numbers, lambda doi: [name_key(doi)])
    keys.add(*_codes(scope, items), lambda code: [name_key(code)])
    return keys.rows()


def _codes(scope: Scope, items: pa.Table) -> tuple[pa.ChunkedArray, Ints]:
    """Every code that the items have had, since one that has been printed must still lead to its item."""
    stored, given = scope.catalog.stored, scope.catalog.manifest.codes
    later = pa.table(
        [list(map(stored.identity.record_of, given.values())), list(given)],
        items.select(["id", "code"]).schema,
    )
    coded = pa.concat_tables([each.select(["id", "code"]) for each in (items, stored.versions, later)])
    coded = coded.filter(pc.is_in(coded["id"], items["id"]))
    return coded["code"], pc.index_in(coded["id"], items["id"]).to_numpy()


class _Keys:
    def __init__(self) -> None:
        self._items: defaultdict[str, list[int]] = defaultdict(list)

    def add(self, values: pa.ChunkedArray, owners: Ints, keys_of: Callable[[str], Iterable[str]]) -> None:
        """File each owner under the keys of its value."""
        encoded = values.drop_null().combine_chunks().dictionary_encode()
        which = encoded.indices.to_numpy()
        grouped = owners[values.is_valid().to_numpy()][np.argsort(which, kind="stable")].tolist()
        bounds = offsets_of(np.bincount(which, minlength=len(encoded.dictionary))).tolist()
        for value, start, stop in zip(encoded.dictionary.to_pylist(), bounds, bounds[1:], strict=False):
            for key in keys_of(value):
                self._items[key] += grouped[start:stop]

    def rows(self) -> Iterator[tuple[str, bytes]]:
        return ((key, array("i", sorted(set(self._items[key]))).tobytes()) for key in sorted(self._items))
