"""The pairs of records that are worth comparing, found in time close to linear."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.duplicates.comparison_keys import bare, number_key, page_key, title_key, volume_key
from permuterm.catalog.storage.segments import Rows
from permuterm.model.identifiers import SCHEMES

# Records that share a key are all compared with one another, up to this many. Among the thousands of items
# called "Editorial", each is compared only with a few that follow it in order of date and place.
_WHOLE_BLOCK, _NEIGHBOURS = 64, 12
_OPENING = 16  # letters; a slip leaves either the opening of a title or its ending whole


def within_reach(held: pa.Table, new: pa.Table) -> Rows:
    """The rows of `held` that could be duplicates of any in `new`."""
    if new["year"].null_count or not len(held):
        return np.arange(len(held))
    years = np.unique(new["year"].to_numpy())
    near = held["year"].is_null().to_numpy() | np.isin(held["year"].to_numpy(), [years - 1, years, years + 1])
    for name in "doi", "id":
        near |= pc.is_in(held[name], new[name].drop_null()).to_numpy()
    owners, identifiers = _identifiers(held)
    near[owners[pc.is_in(identifiers, _identifiers(new)[1]).to_numpy()]] = True
    return np.flatnonzero(near)


def candidate_pairs(table: pa.Table, first_new: int, twins: bool = False) -> Rows:
    """Distinct pairs of rows that share a key. Rows before `first_new` are not paired with each other.

    Two records of one database are paired only by an identifier, or with `twins` by a DOI and a title.
    """
    owners, identifiers = _identifiers(table)
    schemes, every = schemes_of(table), np.arange(len(table))
    by_digest = [np.argsort(np.argsort(table["digest"].to_numpy(), kind="stable"))]
    found = list(_neighbours(owners, [_ranks(identifiers)], by_digest))
    if not np.bitwise_and.reduce(schemes):
        keys, ranks = _keys(table)
        found += (
            p[schemes[p[:, 0]] & schemes[p[:, 1]] == 0]
            for key in keys
            for p in _neighbours(every, key, ranks)
        )
    if twins:
        found += _neighbours(every, [_ranks(table["doi"]), _coded(table["title"], title_key)], by_digest)
    pairs = np.sort(np.concatenate([np.empty((0, 2), np.int64), *found]), axis=1)
    return np.unique(pairs[(pairs[:, 1] >= first_new) & (pairs[:, 0] != pairs[:, 1])], axis=0)


def _keys(table: pa.Table) -> tuple[list[list[Rows]], list[Rows]]:
    """The keys that duplicates may share, and the orders in which to look for neighbours in a large block."""
    titles = list(map(title_key, table["title"].to_pylist()))
    title, author = _codes(titles), _coded(pa.chunked_array([_first_families(table)], pa.string()), bare)
    opening, ending = _codes([key[:_OPENING] for key in titles]), _codes([key[-_OPENING:] for key in titles])
    volume, issue = _coded(table["volume"], volume_key), _coded(table["issue"], number_key)
    page, pages = (
        _coded(table["pages"], page_key),
        _coded(table["pages"], lambda text: text if "-" in text else None),
    )
    year, month = (table[name].fill_null(-1).to_numpy() for name in ("year", "month"))
    keys = [
        *([_ranks(table[name])] for name in ("doi", "id")),
        *([title, other] for other in (author, year, page)),
        *([author, other, page] for other in (volume, year)),
        [author, opening],
        [author, ending],
        [opening, volume, page],
        [volume, pages],
    ]
    # Either record of a pair may lack any of these, so each has an order in which it counts first.
    places, digest = (
        ((volume, issue, page), (volume, page, issue), (month, page, volume)),
        table["digest"].to_numpy(),
    )
    return keys, [np.argsort(np.lexsort((digest, author, title, *place[::-1], year))) for place in places]


def _coded(column: pa.ChunkedArray, key: Callable[[str], bytes | str | None]) -> Rows:
    """`_codes` of the key of each value, which is worked out once for each distinct one."""
    values = column.combine_chunks().fill_null("").dictionary_encode()
    return np.asarray(_codes(list(map(key, values.dictionary.to_pylist())))[values.indices.to_numpy()])


def _neighbours(rows: Rows, key: Sequence[Rows], ranks: Sequence[Rows]) -> Iterator[Rows]:
    """Pairs of `rows` that have the same value in every part of `key`, where -1 is a blank."""
    given = np.flatnonzero(np.all([part >= 0 for part in key], axis=0))
    given = given[np.lexsort([part[given] for part in key])]
    block = np.cumsum(np.any([np.diff(part[given], prepend=-1) != 0 for part in key], axis=0))
    size = np.bincount(block)[block]
    small, large = (size > 1) & (size <= _WHOLE_BLOCK), size > _WHOLE_BLOCK
    yield from _within(rows[given[small]], block[small], _WHOLE_BLOCK)
    for rank in ranks:
        members = rows[given[large]]
        yield from _within(members[np.lexsort((rank[members], block[large]))], block[large], _NEIGHBOURS)


def _within(rows: Rows, block: Rows, reach: int) -> Iterator[Rows]:
    """Pairs of `rows` in one block that are at most `reach` places apart."""
    for step in range(1, reach + 1):
        together = np.flatnonzero(block[step:] == block[:-step])
        if not len(together):
            return
        yield np.column_stack([rows[together], rows[together + step]])


def _codes(values: Sequence[bytes | str | None]) -> Rows:
    return _ranks(pa.chunked_array([values], pa.large_binary()))


def _ranks(column: pa.ChunkedArray) -> Rows:
    """Each value's rank among the distinct values, or -1 for a blank."""
    array = column.combine_chunks()
    given = pc.binary_length(array).fill_null(0).to_numpy() > 0
    return np.where(given, pc.rank(array, tiebreaker="dense").to_numpy().astype(int), -1)


def _first_families(table: pa.Table) -> list[str | None]:
    authors = table["authors"]
    named = pc.greater(pc.list_value_length(authors), 0).to_numpy()
    families = np.full(len(table), None, object)
    families[named] = pc.struct_field(pc.list_element(authors.filter(named), 0), "family").to_numpy()
    return list(families)


def _identifiers(table: pa.Table) -> tuple[Rows, pa.ChunkedArray]:
    """Every identifier in `table`, and the row that has it."""
    owners = np.repeat(np.arange(len(table)), pc.list_value_length(table["identifiers"]).to_numpy())
    return owners, pc.utf8_lower(pc.list_flatten(table["identifiers"]))


def schemes_of(table: pa.Table) -> Rows:
    """For each row, a bit for each database that it has an identifier in."""
    owners, identifiers = _identifiers(table)
    bits = np.zeros(len(table), np.int64)
    for place, scheme in enumerate(SCHEMES):
        bits[owners[pc.starts_with(identifiers, f"{scheme}:").to_numpy()]] |= 1 << place
    return bits
