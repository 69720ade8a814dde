"""Keeping an old file from undoing a correction, however it has changed in other ways.

A value that was read before, and has since given way to another, corrects nothing. Nor does a file that
earlier readers imported, though these may make something a little different of it.
"""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from rapidfuzz import fuzz

from permuterm.catalog.duplicates.comparison_keys import bare
from permuterm.catalog.importing.import_batch import Revision
from permuterm.catalog.storage.manifest import Import
from permuterm.catalog.storage.record_versions import RecordVersions, is_among
from permuterm.catalog.storage.schema import CONTESTED, is_blank
from permuterm.catalog.storage.version_merging import Ranking

Row = dict[str, Any]

_COLUMNS = ["id", "added_by", "second_database", *CONTESTED.values()]
_ALIKE = 80  # a RapidFuzz score
_LONG = 12  # letters; shorter values that are merely alike, such as pages, are simply different


class OldValues(NamedTuple):
    fields: dict[str, list[str]]
    """For each record, those in which the import must defer."""
    corrected: set[str]
    """The records in which it would otherwise have undone a correction."""


def old_values(
    arriving: pa.Table, entry: Import, stored: RecordVersions, revision: Revision | None
) -> OldValues:
    """`arriving` has a row for each record of the import `entry`."""
    found = OldValues({}, set())
    known = stored.known
    varied = (
        known.filter(pc.is_in(known["id"], arriving["id"]))
        .group_by("id")
        .aggregate([("digest", "count_distinct")])
    )
    names = varied["id"].filter(pc.greater(varied["digest_count_distinct"], 1)).to_pylist()
    chosen = is_among(known["id"], names).to_numpy()
    in_force = known.filter(chosen & (np.arange(len(known)) < len(stored.versions))).combine_chunks()
    if not len(in_force):
        return found
    history = defaultdict(list)
    for version in known.select([*_COLUMNS, "file", "row"]).filter(chosen).to_pylist():
        # An origin may go back to what it once said.
        is_own = revision and version["file"] in entry.files
        if not (revision and is_own) or (version["added_by"], version["row"]) in revision.latest:
            history[version["id"]].append(version)
    versions, ranking = in_force.select(_COLUMNS).to_pylist(), Ranking(in_force)
    suppliers = {name: rows.tolist() for name, rows in ranking.suppliers().items() if name in CONTESTED}
    ids = in_force["id"].take(ranking.order[ranking.starts])
    for place, new in enumerate(arriving.select(_COLUMNS).take(pc.index_in(ids, arriving["id"])).to_pylist()):
        holding = {name: versions[rows[place]] for name, rows in suppliers.items() if rows[place] >= 0}
        holding = {name: each for name, each in holding.items() if each["added_by"] not in entry.replaces}
        for old in history[new["id"]]:
            for name in _repeated(new, old, holding, entry, stored.manifest.imports):
                found.fields.setdefault(new["id"], []).append(name)
                if holding[name]["added_by"] > old["added_by"] and not holding[name]["second_database"]:
                    found.corrected.add(new["id"])
    return found


def _repeated(new: Row, old: Row, holding: dict[str, Row], entry: Import, imports: list[Import]) -> list[str]:
    """The fields in which `new` would bring back what `old` said. `holding` has each field's version now."""
    values = {
        name: (new[CONTESTED[name]], old[CONTESTED[name]], now[CONTESTED[name]])
        for name, now in holding.items()
    }
    changed = {
        name: each for name, each in values.items() if each[2] not in each[:2] and not is_blank(each[0])
    }
    earlier = imports[old["added_by"] - 1]
    if earlier.readers != entry.readers:
        later = [name for name in changed if holding[name]["added_by"] > earlier.number]
        correcting = {file for name in later for file in imports[holding[name]["added_by"] - 1].files}
        same_file = not set(earlier.files).difference(correcting).isdisjoint(entry.files)
        if same_file or any(_is_nearer(*changed[name]) for name in later):
            return [name for name, (value, was, _) in changed.items() if name in later or value == was]
    # Between duplicates in one import, no choice was anyone's correction.
    return [
        name
        for name, (value, was, _) in changed.items()
        if value == was and holding[name]["added_by"] != earlier.number
    ]


def _is_nearer(value: object, was: object, now: object) -> bool:
    """Whether `value` is more likely another reading of what `was` than a change to what is `now`."""
    text, old, present = map(_letters, (value, was, now))
    if text == old:
        return text != present or value == was
    return len(text) > _LONG and fuzz.ratio(text, old) > max(_ALIKE, fuzz.ratio(text, present))


def _letters(value: object) -> bytes:
    if isinstance(value, dict | list):
        return b"".join(map(_letters, value.values() if isinstance(value, dict) else value))
    return bare(None if value is None else str(value))
