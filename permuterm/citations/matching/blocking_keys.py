"""Blocking keys: only references that share one are compared, which keeps unification close to linear."""

from array import array
from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache

import numpy as np

from permuterm.citations.matching.agreement import number_in
from permuterm.citations.matching.journal_aliases import JournalAliases
from permuterm.citations.matching.title_agreement import as_indexed
from permuterm.citations.reference import Reference, title_words
from permuterm.names.journal_matching import source_words
from permuterm.names.name_lists import NameLists

_BATCH = 50_000
_SOUGHT, _FILED = 1, 2  # flags for the ways in which a reference uses a key
_SHARES = 8  # keys are sorted a share at a time, since sorting takes several times their memory

# The kinds of key, each named for the fields that it has. They are plain numbers, which hash quickly.
(
    _YEAR_VOLUME_PAGE_SOURCE,
    _AUTHOR_YEAR_PAGE,
    _NAME_ENDING_VOLUME_PAGE,
    _AUTHOR_YEAR_VOLUME,
    _AUTHOR_YEAR_SOURCE,
    _YEAR_SOURCE_STEMS,
    _AUTHOR_SOURCE_STEMS,
    _TITLE,
    _AUTHOR_TITLE_OPENING,
    _AUTHOR_TITLE_WORD,
    _YEAR_NUMBER_SOURCE,
    _NAME_OPENING_VOLUME_PAGE,
) = range(12)


def keys(
    reference: Reference, lists: NameLists, aliases: JournalAliases
) -> tuple[list[Hashable], list[Hashable], list[Hashable]]:
    """The keys that a reference is both filed and sought under, only filed under, and only seeks.

    Each key leaves out a field, so that a slip in any one field still leaves a key whole.
    """
    surname, year = reference.author.surname, reference.year
    volume, page = number_in(reference.volume), number_in(reference.page)
    opening = _opening(reference.source or reference.title, lists)
    both: list[Hashable] = list(reference.identifiers)
    filed: list[Hashable] = []
    sought: list[Hashable] = []
    if volume and page:
        both.append((_YEAR_VOLUME_PAGE_SOURCE, year, volume, page, opening))
    if surname and page:
        both += [
            (_AUTHOR_YEAR_PAGE, surname, year, page),
            (_NAME_ENDING_VOLUME_PAGE, surname[-5:], volume, page),
        ]
        if volume:
            both.append((_NAME_OPENING_VOLUME_PAGE, surname[:4], volume, page))
    if surname and volume:
        both.append((_AUTHOR_YEAR_VOLUME, surname, year, volume))
        if not reference.identifiers:
            sought.append((_AUTHOR_YEAR_PAGE, surname, year, volume))  # its volume may be the other's page
    if surname and opening:
        (filed if volume and page else both).append((_AUTHOR_YEAR_SOURCE, surname, year, opening))
        if not (volume and page):
            sought += [
                (_AUTHOR_YEAR_SOURCE, surname, year - 1, opening),
                (_AUTHOR_YEAR_SOURCE, surname, year + 1, opening),
            ]
    if not (surname and volume and page):
        for alias in aliases.of(reference.source):
            other = _opening(alias, lists)
            sought += [
                (_AUTHOR_YEAR_SOURCE, surname, year, other),
                (_YEAR_VOLUME_PAGE_SOURCE, year, volume, page, other),
            ]
    if bool(volume) != bool(page) and not surname:
        both.append((_YEAR_NUMBER_SOURCE, year, volume or page, opening))
    if reference.title:
        both += _title_keys(surname, reference.title)
    if not (volume and page):
        for name in filter(None, (reference.source, reference.title)):
            if stems := _stems(name, lists):
                both.append((_YEAR_SOURCE_STEMS, year, stems, page if reference.identifiers else ""))
                (filed if year else both).append((_AUTHOR_SOURCE_STEMS, surname, stems))
                if name is reference.title and reference.source:
                    both.append((_AUTHOR_YEAR_SOURCE, surname, year, _opening(name, lists)))
    return both if volume and page and not reference.title else list(dict.fromkeys(both)), filed, sought


@lru_cache(maxsize=1 << 16)
def _opening(source: str, lists: NameLists) -> str:
    """Two letters that abbreviation leaves alone: "pn" for PNAS, P NATL ACAD SCI and the title in full."""
    words = source_words(as_indexed(source), lists)
    return words[0][0] + words[1][0] if len(words) > 1 else "".join(words)[:2]


@lru_cache(maxsize=1 << 14)
def _stems(name: str, lists: NameLists) -> str:
    return "".join(word[:2] for word in source_words(as_indexed(name), lists)[:3])


def _title_keys(surname: str, title: str) -> list[Hashable]:
    words = title_words(title)
    letters = "".join(words)
    longest = sorted(words[:8], key=len, reverse=True)[:2]
    return [
        (_TITLE, letters[:32]),
        (_AUTHOR_TITLE_OPENING, surname[:3], letters[:10]),
        *((_AUTHOR_TITLE_WORD, surname[:4], word[:7]) for word in longest),
    ]


def shared_keys(
    references: Sequence[Reference], lists: NameLists, aliases: JournalAliases
) -> Iterator[tuple[int, list[int], list[int]]]:
    """Each reference that shares a key: its index, the keys it seeks, and those to file it under.

    Most keys belong to one reference alone. They are found as hashes in arrays, and never reach a dictionary.
    """
    hashes, roles, ends = array("q"), bytearray(), array("q", [0])
    as_both, as_filed, as_sought = bytes([_SOUGHT | _FILED]), bytes([_FILED]), bytes([_SOUGHT])
    for reference in references:
        both, filed, sought = keys(reference, lists, aliases)
        hashes.extend(map(hash, both + filed + sought))
        roles += as_both * len(both) + as_filed * len(filed) + as_sought * len(sought)
        ends.append(len(hashes))
    key, role, end = (
        np.frombuffer(hashes, np.int64),
        np.frombuffer(roles, np.uint8),
        np.frombuffer(ends, np.int64),
    )
    useful = _useful(key, role)
    end = np.searchsorted(np.flatnonzero(useful), end)
    key, role = key[useful], role[useful]
    del hashes, roles, useful
    for start in range(0, len(references), _BATCH):
        bounds = end[start : start + _BATCH + 1]
        span = slice(bounds[0], bounds[-1])
        pairs = list(zip(key[span].tolist(), role[span].tolist(), strict=True))
        cuts = (bounds - bounds[0]).tolist()
        for at in np.flatnonzero(np.diff(bounds)).tolist():
            own = pairs[cuts[at] : cuts[at + 1]]
            yield start + at, [k for k, use in own if use & _SOUGHT], [k for k, use in own if use & _FILED]


def _useful(key: np.ndarray, role: np.ndarray) -> np.ndarray:
    """Mark the keys that occur twice or more, sought by one reference and filed by one."""
    useful = np.zeros(len(key), bool)
    share = (key % _SHARES).astype(np.uint8)
    for part in range(_SHARES):
        at = np.flatnonzero(share == part)
        _, group, count = np.unique(key[at], return_inverse=True, return_counts=True)
        seekers, filers = (np.bincount(group, role[at] & bit, len(count)) for bit in (_SOUGHT, _FILED))
        useful[at] = ((count > 1) & (seekers > 0) & (filers > 0))[group]
    return useful
