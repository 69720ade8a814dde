"""Ids for new records: short, the same whatever the order of the files, and never changed afterwards."""

import re
from collections import Counter
from collections.abc import Mapping

import pyarrow as pa

from permuterm.catalog.duplicates.record_matching import title_key
from permuterm.catalog.storage.schema import digest
from permuterm.model.identifiers import SCHEMES

_USABLE = re.compile(r"\w[\w:./-]{0,63}")


def new_ids(records: pa.Table, taken: set[str], withdrawn: Mapping[str, str]) -> list[str]:
    """An id for each of `records`: the one that it came with, if that is its alone, or else a digest.

    A withdrawn id goes only to a record with the withdrawn title, as when an undone import is made again.
    """
    given, titles, digests, identifiers = (
        records[name].to_pylist() for name in ("id", "title", "digest", "identifiers")
    )
    taken, claims = set(taken), Counter(given)

    def claim(name: str, row: int) -> bool:
        if name in taken or (name in withdrawn and title_key(withdrawn[name]) != title_key(titles[row])):
            return False
        taken.add(name)
        return True

    ids = [
        name if name and claims[name] == 1 and _USABLE.fullmatch(name) and claim(name, row) else ""
        for row, name in enumerate(given)
    ]
    unnamed = [row for row, name in enumerate(ids) if not name]
    tries: Counter[object] = Counter()  # so that a thousand identical rows do not each start from the first
    for row in sorted(unnamed, key=lambda row: (digests[row], given[row] or "")):
        seed = _stable_identifier(identifiers[row]) or digests[row]
        while not claim(name := _short(digest((seed, tries[seed]))), row):
            tries[seed] += 1
        ids[row] = name
    return ids


def _stable_identifier(identifiers: list[str]) -> str | None:
    """The identifier to name an item by, so that it has one id whichever export it came from."""
    if len(identifiers) < 2:
        return identifiers[0] if identifiers else None
    return next(
        (each for scheme in SCHEMES for each in sorted(identifiers) if each.startswith(f"{scheme}:")), None
    )


def _short(number: int) -> str:
    # A letter leads, so that no spreadsheet takes an id for a number.
    return f"r{number % 2**40:010x}"
