"""Ids for new records: short, the same whatever the order of the files, and never changed afterwards."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.duplicates.comparison_keys import title_key
from permuterm.catalog.storage.manifest import Part
from permuterm.catalog.storage.record_identity import corrected_ids
from permuterm.catalog.storage.record_versions import RecordVersions
from permuterm.catalog.storage.schema import digest, digests_of
from permuterm.catalog.storage.segments import GROUP_ROWS, Rows
from permuterm.model.identifiers import SCHEMES

_USABLE = re.compile(r"\w[\w:./-]{0,63}")


def new_ids(records: pa.Table, stored: RecordVersions) -> list[str]:
    """An id for each of `records`: the one that it came with, if that is its alone, or else a digest.

    No id is given that a version in force or a dormant one has. If the editor has withdrawn or corrected a
    record whose segments are lost, its id goes only to a record with its title, or that makes the same
    digest.
    """
    manifest, given = stored.manifest, records["id"].to_pylist()
    claims = Counter(given)
    taken = {*stored.known["id"].to_pylist(), *stored.known["own_id"].to_pylist(), *stored.identity.owners}
    taken |= {each.other for each in manifest.corrections if isinstance(each, Part) and each.rows}
    marked = dict.fromkeys(corrected_ids(manifest.standing), "") | manifest.withdrawn
    marked |= {each.record: each.title for each in manifest.standing}

    def claim(name: str) -> bool:
        if name in taken:
            return False
        taken.add(name)
        return True

    def is_usable(name: str, row: int) -> bool:
        own = name not in marked or title_key(marked[name]) == title_key(records["title"][row].as_py())
        return own and claims[name] == 1 and bool(_USABLE.fullmatch(name))

    ids = [name if name and is_usable(name, row) and claim(name) else "" for row, name in enumerate(given)]
    keys = pa.table({"digest": records["digest"], "id": records["id"].fill_null("")})
    order = pc.sort_indices(keys, [("digest", "ascending"), ("id", "ascending")]).to_numpy().astype(np.int64)
    tries: dict[object, int] = {}  # so that a thousand identical rows do not each start from the first
    for row, seed, name in _first_tries(records, order[~np.fromiter(map(bool, ids), bool)[order]]):
        while not claim(name):
            tries[seed] = tries.get(seed, 0) + 1
            name = short_id((seed, tries[seed]))
        ids[row] = name
    return ids


def _first_tries(records: pa.Table, rows: Rows) -> Iterator[tuple[int, object, str]]:
    """Each of `rows`, what its id is made from, and the id that it gets unless that is taken."""
    stated = records.select(["identifiers", "digest"]).take(rows)
    for start in range(0, len(rows), GROUP_ROWS):
        columns = stated[start : start + GROUP_ROWS].to_pydict().values()
        seeds = [_stable_identifier(identifiers) or own for identifiers, own in zip(*columns, strict=True)]
        names = map(_id_of, digests_of((seed, 0) for seed in seeds).tolist())
        yield from zip(rows[start : start + GROUP_ROWS].tolist(), seeds, names, strict=True)


def _stable_identifier(identifiers: list[str]) -> str | None:
    """The identifier to name an item by, so that it has one id whichever export it came from."""
    if len(identifiers) < 2:
        return identifiers[0] if identifiers else None
    return next(
        (each for scheme in SCHEMES for each in sorted(identifiers) if each.startswith(f"{scheme}:")), None
    )


def short_id(seed: object) -> str:
    """An id made from a digest. A letter leads, so that no spreadsheet takes it for a number."""
    return _id_of(digest(seed))


def _id_of(digest: int) -> str:
    return f"r{digest % 2**40:010x}"
