"""Blocking keys: only references that share one are compared, which keeps unification close to linear.

A key is a checksum of some fields, and so the same in every process. Keys are made for many
references at once, as arrays. A reference may *seek* earlier ones by a key, be *filed* under it for later
ones to find, or both.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import pairwise
from operator import attrgetter, itemgetter
from typing import NamedTuple, TypeVar
from zlib import crc32

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from permuterm.citations.matching.agreement import number_in
from permuterm.citations.matching.journal_aliases import JournalAliases
from permuterm.citations.matching.title_agreement import as_indexed
from permuterm.citations.reference import Reference, title_words
from permuterm.citations.reference_table import TaskRows, batches, to_references
from permuterm.names.journal_matching import source_words
from permuterm.names.name_lists import NameLists
from permuterm.workers.runner import Workers

_Column = NDArray[np.int64]
_Value = TypeVar("_Value")

BATCH = 20_000
_SOUGHT, _FILED, _BOTH = 1, 2, 3  # flags for the ways in which a reference uses a key
_SHARES = 8  # keys are sorted a share at a time, since sorting takes several times their memory
_MULTIPLIER = 0x2545F4914F6CDD1D  # any large odd number
_EMPTY = crc32(b"")

# The kinds of key, each named for the fields that it has.
(
    _IDENTIFIER,
    _YEAR_VOLUME_PAGE_SOURCE,
    _AUTHOR_YEAR_PAGE,
    _NAME_ENDING_VOLUME_PAGE,
    _NAME_OPENING_VOLUME_PAGE,
    _AUTHOR_YEAR_VOLUME,
    _AUTHOR_YEAR_SOURCE,
    _YEAR_NUMBER_SOURCE,
    _YEAR_SOURCE_STEMS,
    _AUTHOR_SOURCE_STEMS,
    _TITLE,
) = range(1, 12)


class Keys(NamedTuple):
    """A row for each use of a key by a reference."""

    node: NDArray[np.int32]
    key: _Column
    role: NDArray[np.uint8]


class _Batch:
    """Some references, with a column of hashes for each field."""

    def __init__(self, references: Sequence[Reference], first: int, lists: NameLists) -> None:
        self.references, self._first, self._lists = references, first, lists
        self.surnames: list[str] = list(map(attrgetter("author.surname"), references))
        self.surname = _hashed(self.surnames)
        self.year = np.fromiter(map(attrgetter("year"), references), np.int64)
        self.volume = _hashed(map(number_in, map(attrgetter("volume"), references)))
        self.page = _hashed(map(number_in, map(attrgetter("page"), references)))
        self.opening = self.openings([each.source or each.title for each in references])
        self.identified = self.having("identifiers")
        self.signed = self.surname != _EMPTY
        self.located = (self.volume != _EMPTY) & (self.page != _EMPTY)

    def having(self, field: str) -> NDArray[np.bool_]:
        return np.fromiter(map(bool, map(attrgetter(field), self.references)), bool)

    def openings(self, names: list[str]) -> _Column:
        found = {name: _opening(name, self._lists) for name in set(names)}
        return _hashed(map(found.__getitem__, names))

    def rows(self, wanted: NDArray[np.bool_]) -> Iterator[tuple[int, Reference]]:
        return ((row, self.references[row]) for row in np.flatnonzero(wanted).tolist())

    def keys(self, role: int, kind: int, rows: np.ndarray, *fields: _Column) -> Keys:
        """A key for each of `rows`, from fields that have a value for each."""
        key = np.full(len(rows), kind * _MULTIPLIER >> 8, np.int64)
        for field in fields:
            key = (key ^ (key >> 29) ^ field) * _MULTIPLIER
        return Keys((rows + self._first).astype(np.int32), key, np.full(len(rows), role, np.uint8))

    def keys_where(self, role: int, kind: int, wanted: NDArray[np.bool_], *columns: _Column) -> Keys:
        return self.keys(role, kind, np.flatnonzero(wanted), *(column[wanted] for column in columns))


def _hashed(texts: Iterable[str]) -> _Column:
    return np.fromiter(map(crc32, map(str.encode, texts)), np.int64)


def _unzipped(pairs: list[tuple[int, _Value]]) -> tuple[_Column, list[_Value]]:
    return np.fromiter(map(itemgetter(0), pairs), np.int64), list(map(itemgetter(1), pairs))


def _by_place(batch: _Batch) -> Iterator[Keys]:
    """Each key leaves out a field, so that a slip in any one field still leaves a key whole."""
    surname, year, volume, page, opening = batch.surname, batch.year, batch.volume, batch.page, batch.opening
    signed, located, has_volume, has_page = batch.signed, batch.located, volume != _EMPTY, page != _EMPTY
    ending, start = (_hashed(map(itemgetter(part), batch.surnames)) for part in (slice(-5, None), slice(4)))
    both, filed, sought = (partial(batch.keys_where, role) for role in (_BOTH, _FILED, _SOUGHT))

    yield both(_YEAR_VOLUME_PAGE_SOURCE, located, year, volume, page, opening)
    yield both(_AUTHOR_YEAR_PAGE, signed & has_page, surname, year, page)
    yield both(_NAME_ENDING_VOLUME_PAGE, signed & has_page, ending, volume, page)
    yield both(_NAME_OPENING_VOLUME_PAGE, signed & located, start, volume, page)
    yield both(_AUTHOR_YEAR_VOLUME, signed & has_volume, surname, year, volume)
    # Its volume may be the other's page.
    yield sought(_AUTHOR_YEAR_PAGE, signed & has_volume & ~batch.identified, surname, year, volume)
    named = signed & (opening != _EMPTY)
    yield filed(_AUTHOR_YEAR_SOURCE, named, surname, year, opening)
    for slip in -1, 0, 1:
        yield sought(_AUTHOR_YEAR_SOURCE, named & ~located, surname, year + slip, opening)
    number = np.where(has_volume, volume, page)
    yield both(_YEAR_NUMBER_SOURCE, ~signed & (has_volume != has_page), year, number, opening)


def _by_identifier_and_title(batch: _Batch) -> Iterator[Keys]:
    rows, identifiers = _unzipped(
        [(row, identifier) for row, each in enumerate(batch.references) for identifier in each.identifiers]
    )
    yield batch.keys(_BOTH, _IDENTIFIER, rows, _hashed(identifiers))
    rows, parts = _unzipped(
        [(row, part) for row, each in batch.rows(batch.having("title")) for part in _title_parts(each)]
    )
    yield batch.keys(_BOTH, _TITLE, rows, _hashed(parts))


def _by_alias(batch: _Batch, aliases: JournalAliases) -> Iterator[Keys]:
    """For references that lack an author, a volume or a page: their keys under the source's other names."""
    vague = batch.rows(~(batch.signed & batch.located))
    rows, names = _unzipped([(row, alias) for row, each in vague for alias in aliases.of(each.source)])
    year, opening = batch.year[rows], batch.openings(names)
    yield batch.keys(_SOUGHT, _AUTHOR_YEAR_SOURCE, rows, batch.surname[rows], year, opening)
    yield batch.keys(
        _SOUGHT, _YEAR_VOLUME_PAGE_SOURCE, rows, year, batch.volume[rows], batch.page[rows], opening
    )


def _by_stems(batch: _Batch, lists: NameLists) -> Iterator[Keys]:
    """For references that lack a volume or a page, and so must be found by a name."""
    vague = list(batch.rows(~batch.located))
    names = [(row, name) for row, each in vague for name in (each.source, each.title) if name]
    rows, found = _unzipped([(row, cut) for row, name in names if (cut := _stems(name, lists))])
    stems, year, surname = _hashed(found), batch.year[rows], batch.surname[rows]
    page = np.where(batch.identified[rows], batch.page[rows], _EMPTY)
    yield batch.keys(_BOTH, _YEAR_SOURCE_STEMS, rows, year, stems, page)
    for role, wanted in (_FILED, year != 0), (_BOTH, year == 0):
        yield batch.keys(role, _AUTHOR_SOURCE_STEMS, rows[wanted], surname[wanted], stems[wanted])
    # A database may give a chapter's title as its source.
    rows, titles = _unzipped(
        [(row, each.title) for row, each in vague if each.title and each.source and _stems(each.title, lists)]
    )
    yield batch.keys(
        _BOTH, _AUTHOR_YEAR_SOURCE, rows, batch.surname[rows], batch.year[rows], batch.openings(titles)
    )


@lru_cache(maxsize=1 << 16)
def _indexed_words(name: str, lists: NameLists) -> tuple[str, ...]:
    return source_words(as_indexed(name), lists)


def _opening(source: str, lists: NameLists) -> str:
    """Two letters that abbreviation leaves alone: "pn" for PNAS, P NATL ACAD SCI and the title in full."""
    words = _indexed_words(source, lists)
    return words[0][0] + words[1][0] if len(words) > 1 else "".join(words)[:2]


def _stems(name: str, lists: NameLists) -> str:
    """The first two letters of each of the first three words, which most abbreviations keep."""
    return "".join([word[:2] for word in _indexed_words(name, lists)[:3]])


def _title_parts(reference: Reference) -> list[str]:
    """The title's opening; and with the author, a shorter opening and each of two long words."""
    surname, words = reference.author.surname, title_words(reference.title)
    letters = "".join(words)
    longest = sorted(words[:8], key=len, reverse=True)[:2]
    return [
        letters[:32],
        f"{surname[:3]}|{letters[:10]}",
        *(f"{surname[:4]}||{word[:7]}" for word in longest),
    ]


def keys_of(nodes: TaskRows, first: int, lists: NameLists, aliases: JournalAliases) -> list[Keys]:
    """A task: the keys of the nodes from `first` on, in `_SHARES` shares. A key's uses are all in one."""
    batch = _Batch(to_references(nodes.taken()), first, lists)
    keys = joined_keys(
        [
            *_by_place(batch),
            *_by_identifier_and_title(batch),
            *_by_alias(batch, aliases),
            *_by_stems(batch, lists),
        ]
    )
    which = (keys.key >> 32) % _SHARES
    return [taken_keys(keys, np.flatnonzero(which == share)) for share in range(_SHARES)]


def joined_keys(parts: list[Keys]) -> Keys:
    return Keys(*map(np.concatenate, zip(*parts, strict=True)))


def taken_keys(keys: Keys, rows: np.ndarray) -> Keys:
    return Keys(keys.node[rows], keys.key[rows], keys.role[rows])


def _useful(keys: Keys) -> Keys:
    """Only the seeking of what an earlier reference filed, and the filing of what a later one seeks."""
    node, key, role = taken_keys(keys, np.argsort(keys.key))
    starts = np.flatnonzero(np.diff(key, prepend=~key[:1]))
    sizes = np.diff(starts, append=len(key))
    first_filer = np.minimum.reduceat(np.where(role & _FILED, node, np.iinfo(np.int32).max), starts)
    last_seeker = np.maximum.reduceat(np.where(role & _SOUGHT, node, -1), starts)
    finds = (node > first_filer.repeat(sizes)) * np.uint8(_SOUGHT)
    role &= finds | (node < last_seeker.repeat(sizes)) * np.uint8(_FILED)
    return taken_keys(Keys(node, key, role), np.flatnonzero(role))


def shared_keys(nodes: pa.Table, lists: NameLists, aliases: JournalAliases, workers: Workers) -> Keys:
    """The keys by which one node may find another, in the order of the nodes. Most belong to one alone."""
    tasks = [
        partial(keys_of, rows, number * BATCH, lists, aliases)
        for number, rows in enumerate(batches(nodes, BATCH) or [TaskRows(nodes)])
    ]
    shares = list(zip(*workers.run("Making blocking keys", tasks), strict=True))
    keys = joined_keys([_useful(joined_keys(list(shares.pop()))) for _ in range(_SHARES)])
    return taken_keys(keys, np.argsort(keys.node, kind="stable"))


def by_node(keys: Keys) -> Iterator[tuple[int, list[int], set[int]]]:
    """Each node that has keys, in order: its number, the keys it seeks, and those to file it under."""
    cuts = np.searchsorted(keys.node, np.arange(0, keys.node.max(initial=0) + 1 + BATCH, BATCH))
    for start, end in pairwise(cuts):
        node, key, role = (column[start:end] for column in keys)
        nodes = np.unique(node)
        sought, filed = (
            _of_each(nodes, node[wanted], key[wanted]) for wanted in (role != _FILED, role != _SOUGHT)
        )
        yield from zip(nodes.tolist(), sought, map(set, filed), strict=True)


def _of_each(nodes: np.ndarray, node: np.ndarray, key: np.ndarray) -> list[list[int]]:
    """The keys of each of `nodes`."""
    keys: list[int] = key.tolist()
    return [keys[start:end] for start, end in pairwise([*np.searchsorted(node, nodes).tolist(), len(keys)])]
