"""Which references are worth comparing: those that share a key. This keeps unification close to linear."""

from array import array
from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache

import numpy as np

from permuterm.citations.matching.agreement import number_in
from permuterm.citations.reference import Reference, title_words
from permuterm.names.journal_matching import source_words

_BATCH = 50_000


def keys(reference: Reference) -> tuple[list[Hashable], list[Hashable], list[Hashable]]:
    """The keys that a reference is both filed and sought under, only filed under, and only seeks.

    Each key leaves out a field, so that a slip in any one field still leaves a key whole.
    """
    surname, year = reference.author.surname, reference.year
    volume, page = number_in(reference.volume), number_in(reference.page)
    opening = _opening(reference.source or reference.title)
    both: list[Hashable] = list(reference.identifiers)
    filed: list[Hashable] = []
    sought: list[Hashable] = []
    if volume and page:
        both.append((1, year, volume, page, opening))
    if surname and page:
        both += [(2, surname, year, page), (3, surname[-5:], volume, page)]
    if surname and volume:
        both.append((4, surname, year, volume))
        if page and not reference.identifiers:
            sought.append((2, surname, year, volume))
    if surname and opening:
        (filed if volume and page else both).append((5, surname, year, opening))
        if not (volume and page):
            sought += [(5, surname, year - 1, opening), (5, surname, year + 1, opening)]
    if reference.title:
        both += _title_keys(surname, reference.title)
    if not (volume and page):
        for name in filter(None, (reference.source, reference.title)):
            if stems := "".join(word[:2] for word in source_words(name)[:3]):
                both.append((6, year, stems, page if reference.identifiers else ""))
                (filed if year else both).append((7, surname, stems))
                if name is reference.title and reference.source:
                    both.append((5, surname, year, _opening(name)))
    return list(dict.fromkeys(both)), filed, sought


@lru_cache(maxsize=1 << 16)
def _opening(source: str) -> str:
    """Two letters that abbreviation leaves alone: "pn" for PNAS, P NATL ACAD SCI and the title in full."""
    words = source_words(source)
    return words[0][0] + words[1][0] if len(words) > 1 else "".join(words)[:2]


def _title_keys(surname: str, title: str) -> list[Hashable]:
    words = title_words(title)
    letters = "".join(words)
    longest = sorted(words[:8], key=len, reverse=True)[:2]
    return [
        (8, letters[:32]),
        (9, surname[:3], letters[:10]),
        *((10, surname[:4], word[:7]) for word in longest),
    ]


def shared_keys(references: Sequence[Reference]) -> Iterator[tuple[int, list[int], list[int]]]:
    """Each reference that shares a key: its index, the keys it seeks, and those to file it under.

    Most keys belong to one reference alone. They are found as hashes in arrays, and never reach a dictionary.
    """
    hashes, roles, ends = array("q"), bytearray(), array("q", [0])
    for reference in references:
        both, filed, sought = keys(reference)
        hashes.extend(map(hash, both + filed + sought))
        roles += b"\3" * len(both) + b"\2" * len(filed) + b"\1" * len(sought)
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
            yield start + at, [k for k, use in own if use & 1], [k for k, use in own if use & 2]


def _useful(key: np.ndarray, role: np.ndarray) -> np.ndarray:
    """Mark the keys that occur twice or more, sought by one reference and filed by one."""
    useful = np.zeros(len(key), bool)
    share = (key & 7).astype(np.uint8)
    for part in range(8):  # an eighth at a time, since sorting takes several times the array's memory
        at = np.flatnonzero(share == part)
        _, group, count = np.unique(key[at], return_inverse=True, return_counts=True)
        seekers, filers = (np.bincount(group, role[at] & bit, len(count)) for bit in (1, 2))
        useful[at] = ((count > 1) & (seekers > 0) & (filers > 0))[group]
    return useful
