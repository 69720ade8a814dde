"""The rows of the look-up index for authors, journals, years, types, DOIs and article codes."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.indexes.item_dates import Dates
from permuterm.model.arrays import Ints, firsts, offsets_of, rows_of
from permuterm.search.field_search import NAME, author_keys, journal_field_key
from permuterm.search.stored_numbers import stored_rows

_BETWEEN = "\x1f"  # a family name and a given name, while they are one text


def field_rows(
    scope: Scope, rows: Ints, numbers: Ints, with_former_codes: bool = False
) -> Iterator[tuple[str, bytes]]:
    """Each key of the `rows`, and the `numbers` of those that have it."""
    former = [_former_codes(scope, rows, numbers)] if with_former_codes else []
    return keyed_rows(pa.concat_tables([*_keyed_items(scope, rows, numbers), *former]))


def former_code_rows(scope: Scope, rows: Ints) -> Iterator[tuple[str, bytes]]:
    return keyed_rows(_former_codes(scope, rows, np.arange(len(rows))))


def keyed_rows(pairs: pa.Table) -> Iterator[tuple[str, bytes]]:
    """Each `key` and its distinct values of `item`, in order."""
    pairs = pairs.drop_null().sort_by([("key", "ascending"), ("item", "ascending")])
    runs, items = pc.run_end_encode(pairs["key"].combine_chunks()), pairs["item"].to_numpy()
    owners = rows_of(np.append(0, runs.run_ends.to_numpy()))
    distinct = firsts(owners, items)
    lists = stored_rows(offsets_of(np.bincount(owners[distinct])), items[distinct])
    return zip(runs.values.to_pylist(), lists, strict=True)


def _keyed_items(scope: Scope, rows: Ints, numbers: Ints) -> Iterator[pa.Table]:
    """Tables of `key` and `item`."""
    journals = ["venue", "venue_abbreviation", "issn"]
    items = scope.items.select(["authors", "type", "doi", "code", *journals]).take(rows).combine_chunks()
    names = pc.list_flatten(items["authors"])
    family, given = pc.struct_field(names, "family"), pc.struct_field(names, "given").fill_null("")
    written = pc.binary_join_element_wise(family, given, _BETWEEN)
    owners = numbers[pc.list_parent_indices(items["authors"]).to_numpy()]
    yield _by_distinct(written, owners, lambda name: author_keys(*name.split(_BETWEEN, 1)))
    for column in journals:
        yield _by_distinct(items[column], numbers, lambda name: [journal_field_key(name)])
    years = Dates(scope.items).years[rows]
    yield _prefixed("year|", pa.array(years, mask=years == 0).cast(pa.string()), numbers)
    yield _prefixed("type|", items["type"].fill_null("article"), numbers)
    yield _prefixed(NAME, items["doi"], numbers)
    yield _prefixed(NAME, pc.utf8_lower(items["code"]), numbers)


def _former_codes(scope: Scope, rows: Ints, numbers: Ints) -> pa.Table:
    """The other codes that the items have had, since a printed one must still lead to its item."""
    stored, given = scope.catalog.stored, scope.catalog.manifest.codes
    own = scope.items.select(["id", "code"]).take(rows)
    later = pa.table([list(map(stored.identity.record_of, given.values())), list(given)], schema=own.schema)
    coded = pa.concat_tables([stored.versions.select(own.column_names), later])
    places = pc.index_in(coded["id"], own["id"])
    other = pc.and_(places.is_valid(), pc.not_equal(coded["code"], own["code"].fill_null("").take(places)))
    return _prefixed(
        NAME, pc.utf8_lower(coded["code"].filter(other)), numbers[places.filter(other).to_numpy()]
    )


def _prefixed(prefix: str, values: pa.Array | pa.ChunkedArray, owners: Ints) -> pa.Table:
    return pa.table({"key": pc.binary_join_element_wise(prefix, values, ""), "item": owners.astype(np.int64)})


def _by_distinct(values: pa.ChunkedArray, owners: Ints, keys_of: Callable[[str], Iterable[str]]) -> pa.Table:
    """A table of `key` and `item`, with `keys_of` called only once for each distinct value."""
    encoded = values.combine_chunks().dictionary_encode()
    keys = pa.array([list(keys_of(value)) for value in encoded.dictionary.to_pylist()], pa.list_(pa.string()))
    own = keys.take(encoded.indices)
    return _prefixed("", own.flatten(), owners[pc.list_parent_indices(own).to_numpy()])
