"""The rows of the look-up index for authors, journals, years, types, DOIs and article codes."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.indexes.item_dates import Dates
from permuterm.model.arrays import Ints
from permuterm.search.field_search import NAME, author_keys, journal_key

_BETWEEN = "\x1f"


def field_rows(scope: Scope, rows: Ints) -> Iterator[tuple[str, bytes]]:
    """Each key and its items, in order of key. `rows` has the row of each item."""
    pairs = pa.concat_tables(_keyed_items(scope, rows)).drop_null()
    pairs = (
        pairs.group_by(["key", "item"]).aggregate([]).sort_by([("key", "ascending"), ("item", "ascending")])
    )
    runs = pc.run_end_encode(pairs["key"].combine_chunks())
    items = pairs["item"].to_numpy().astype(np.intc)
    stored, ends = items.tobytes(), (runs.run_ends.to_numpy() * items.itemsize).tolist()
    return zip(runs.values.to_pylist(), (stored[a:b] for a, b in pairwise([0, *ends])), strict=True)


def _keyed_items(scope: Scope, rows: Ints) -> Iterator[pa.Table]:
    """Tables of `key` and `item`."""
    journals, numbers = ["venue", "venue_abbreviation", "issn"], np.arange(len(rows))
    items = (
        scope.items.select(["id", "authors", "type", "doi", "code", *journals]).take(rows).combine_chunks()
    )
    names = pc.list_flatten(items["authors"])
    family, given = pc.struct_field(names, "family"), pc.struct_field(names, "given").fill_null("")
    written = pc.binary_join_element_wise(family, given, _BETWEEN)
    owners = pc.list_parent_indices(items["authors"]).to_numpy()
    yield _by_distinct(written, owners, lambda name: author_keys(*name.split(_BETWEEN, 1)))
    for column in journals:
        yield _by_distinct(items[column], numbers, lambda name: [journal_key(name)])
    years = Dates(scope.items).years[rows]
    yield _prefixed("year|", pa.array(years, mask=years == 0).cast(pa.string()), numbers)
    yield _prefixed("type|", items["type"].fill_null("article"), numbers)
    yield _prefixed(NAME, items["doi"], numbers)
    yield _prefixed(NAME, *_codes(scope, items))


def _codes(scope: Scope, items: pa.Table) -> tuple[pa.ChunkedArray, Ints]:
    """Every code that the items have had, since one that has been printed must still lead to its item."""
    stored, given, own = scope.catalog.stored, scope.catalog.manifest.codes, items.select(["id", "code"])
    later = pa.table([list(map(stored.identity.record_of, given.values())), list(given)], schema=own.schema)
    coded = pa.concat_tables([own, stored.versions.select(own.column_names), later])
    coded = coded.filter(pc.is_in(coded["id"], items["id"]))
    return pc.utf8_lower(coded["code"]), pc.index_in(coded["id"], items["id"]).to_numpy()


def _prefixed(prefix: str, values: pa.Array | pa.ChunkedArray, owners: Ints) -> pa.Table:
    return pa.table({"key": pc.binary_join_element_wise(prefix, values, ""), "item": owners.astype(np.int64)})


def _by_distinct(values: pa.ChunkedArray, owners: Ints, keys_of: Callable[[str], Iterable[str]]) -> pa.Table:
    encoded = values.combine_chunks().dictionary_encode()
    keys = pa.array([list(keys_of(value)) for value in encoded.dictionary.to_pylist()], pa.list_(pa.string()))
    own = keys.take(encoded.indices)
    return _prefixed("", own.flatten(), owners[pc.list_parent_indices(own).to_numpy()])
