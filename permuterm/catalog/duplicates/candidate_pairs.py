"""The pairs of records that are worth comparing, found in time close to linear."""

from collections.abc import Iterator, Sequence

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
    if new["year"].null_count:
        return np.arange(len(held))
    years = np.unique(new["year"].to_numpy())
    near = held["year"].is_null().to_numpy() | np.isin(held["year"].to_numpy(), [years - 1, years, years + 1])
    for name in "doi", "id":
        near |= pc.is_in(held[name], new[name].drop_null()).to_numpy()
    owners, identifiers = _identifiers(held)
    near[owners[pc.is_in(identifiers, _identifiers(new)[1]).to_numpy()]] = True
    return np.flatnonzero(near)


def candidate_pairs(table: pa.Table, first_new: int, twins: bool = False) -> Rows:
    """Distinct pairs of rows that share a key. Rows before `first_new` are not paired with each other."""
    titles = list(map(title_key, table["title"].to_pylist()))
    title, opening = _codes(titles), _codes([key[:_OPENING] for key in titles])
    ending = _codes([key[-_OPENING:] for key in titles])
    pages = _codes([text if text and "-" in text else None for text in table["pages"].to_pylist()])
    author = _codes(list(map(bare, _first_families(table))))
    volume = _codes(list(map(volume_key, table["volume"].to_pylist())))
    page = _codes(list(map(page_key, table["pages"].to_pylist())))
    year = table["year"].fill_null(-1).to_numpy()
    issue = _codes(list(map(number_key, table["issue"].to_pylist())))
    month, digest = table["month"].fill_null(-1).to_numpy(), table["digest"].to_numpy()
    # Either record of a pair may lack any of these, so each has an order in which it counts first.
    places = (volume, issue, page), (volume, page, issue), (month, page, volume)
    ranks = [np.argsort(np.lexsort((digest, author, title, *place[::-1], year))) for place in places]

    owners, identifiers = _identifiers(table)
    found = list(_neighbours(owners, [_codes(identifiers.to_pylist())], ranks))
    schemes = schemes_of(table)
    doi, given_id = _codes(table["doi"].to_pylist()), _codes(table["id"].to_pylist())
    keys = (
        [doi],
        [given_id],
        [title, author],
        [title, year],
        [title, page],
        [author, volume, page],
        [author, year, page],
        [author, opening],
        [author, ending],
        [opening, volume, page],
        [volume, pages],
    )
    for key in keys:
        # Two from one database are the same only if their identifiers are, and those were paired above.
        near = _neighbours(np.arange(len(table)), key, ranks)
        found += [p[schemes[p[:, 0]] & schemes[p[:, 1]] == 0] for p in near]
    if twins:
        found += _neighbours(np.arange(len(table)), [doi, title, author], ranks)
    pairs = np.sort(np.concatenate([np.empty((0, 2), np.int64), *found]), axis=1)
    return np.unique(pairs[(pairs[:, 1] >= first_new) & (pairs[:, 0] != pairs[:, 1])], axis=0)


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
    """Each value's rank among the distinct values, or -1 for a blank."""
    array = pa.array([value or None for value in values], pa.large_binary())
    return np.where(
        array.is_valid().to_numpy(False), pc.rank(array, tiebreaker="dense").to_numpy().astype(int), -1
    )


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
