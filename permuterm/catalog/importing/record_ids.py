"""Ids for new records: short, the same whatever the order of the files, and never changed afterwards."""

import re
from collections import Counter

import pyarrow as pa

from permuterm.catalog.duplicates.comparison_keys import title_key
from permuterm.catalog.storage.manifest import Part
from permuterm.catalog.storage.record_identity import corrected_ids
from permuterm.catalog.storage.record_versions import RecordVersions
from permuterm.catalog.storage.schema import digest
from permuterm.model.identifiers import SCHEMES

_USABLE = re.compile(r"\w[\w:./-]{0,63}")


def new_ids(records: pa.Table, stored: RecordVersions) -> list[str]:
    """An id for each of `records`: the one that it came with, if that is its alone, or else a digest.

    No id is given that a version in force or a dormant one has. If the editor has withdrawn or corrected a
    record whose segments are lost, its id goes only to a record with its title, or that makes the same
    digest.
    """
    given, titles, digests, identifiers = (
        records[name].to_pylist() for name in ("id", "title", "digest", "identifiers")
    )
    manifest, claims = stored.manifest, Counter(given)
    taken = {*stored.known["id"].to_pylist(), *stored.known["own_id"].to_pylist(), *stored.identity.owners}
    taken |= {each.other for each in manifest.corrections if isinstance(each, Part) and each.rows}
    marked = dict.fromkeys(corrected_ids(manifest.standing), "") | manifest.withdrawn
    marked |= {each.record: each.title for each in manifest.standing}

    def claim(name: str) -> bool:
        if name in taken:
            return False
        taken.add(name)
        return True

    def is_usable(name: str, title: str) -> bool:
        own = name not in marked or title_key(marked[name]) == title_key(title)
        return own and claims[name] == 1 and bool(_USABLE.fullmatch(name))

    ids = [
        name if name and is_usable(name, title) and claim(name) else ""
        for name, title in zip(given, titles, strict=True)
    ]
    unnamed = [row for row, name in enumerate(ids) if not name]
    tries: Counter[object] = Counter()  # so that a thousand identical rows do not each start from the first
    for row in sorted(unnamed, key=lambda row: (digests[row], given[row] or "")):
        seed = _stable_identifier(identifiers[row]) or digests[row]
        while not claim(name := short_id((seed, tries[seed]))):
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


def short_id(seed: object) -> str:
    """An id made from a digest. A letter leads, so that no spreadsheet takes it for a number."""
    return f"r{digest(seed) % 2**40:010x}"
