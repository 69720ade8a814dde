"""Merging records of one item from different databases.

Neither overrides the other, whichever was imported later.
"""

from collections import defaultdict

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.duplicates.candidate_pairs import schemes_of
from permuterm.catalog.duplicates.field_merging import COLUMNS, outranked
from permuterm.catalog.storage.schema import CONTESTED
from permuterm.catalog.storage.segments import GROUP_ROWS, Rows
from permuterm.catalog.storage.version_merging import merge_versions
from permuterm.model.identifiers import SCHEMES

_PASSED_ON = sum(1 << SCHEMES.index(name) for name in ("pmid", "pmc", "arxiv"))  # other databases give these


def second_database_deferrals(arriving: pa.Table, before: pa.Table) -> dict[str, list[str]]:
    """For each record that comes from a database new to it, the fields in which it says no more than is held.

    `arriving` has a row for each record, and `before` their earlier versions. The result is as if both
    databases had come in one import, except that a corrected field stays corrected.
    """
    chosen, found = _from_another_database(arriving, before), dict[str, list[str]]()
    for start in range(0, len(chosen), GROUP_ROWS):
        found |= _deferrals(arriving.take(chosen[start : start + GROUP_ROWS]), before)
    return found


def _from_another_database(arriving: pa.Table, before: pa.Table) -> Rows:
    known = np.flatnonzero(pc.is_in(arriving["id"], before["id"]))
    theirs: defaultdict[str, set[int]] = defaultdict(set)
    for name, database in _databases(before):
        theirs[name] |= {database} - {0}
    ours = _databases(arriving.select(["id", "identifiers"]).take(known))
    return known.compress([bool(own and theirs[name]) and own not in theirs[name] for name, own in ours])


def _databases(table: pa.Table) -> list[tuple[str, int]]:
    """Each row's id, and a number for the database that it came from, or 0."""
    schemes = schemes_of(table)
    databases = np.where(schemes & ~_PASSED_ON, schemes & ~_PASSED_ON, np.where(schemes, _PASSED_ON, 0))
    return list(zip(table["id"].to_pylist(), databases.tolist(), strict=True))


def _deferrals(arriving: pa.Table, before: pa.Table) -> dict[str, list[str]]:
    versions = before.filter(pc.is_in(before["id"], arriving["id"]))
    held = _merged_for(arriving, versions)
    first = held["added_by"].take(pc.index_in(versions["id"], held["id"]))
    corrects = pc.and_not(
        pc.greater(versions["added_by"], first), pc.or_(versions["repeat"], versions["second_database"])
    )
    uncorrected = _merged_for(arriving, versions.filter(pc.invert(corrects)))
    rows = zip(
        *(table.select(["id", *COLUMNS]).to_pylist() for table in (arriving, held, uncorrected)), strict=True
    )
    return {
        new["id"]: [
            *outranked([new, now])[0],
            *(name for name, column in CONTESTED.items() if now[column] != then[column]),
        ]
        for new, now, then in rows
    }


def _merged_for(rows: pa.Table, versions: pa.Table) -> pa.Table:
    records = merge_versions(versions)
    return records.take(pc.index_in(rows["id"], records["id"]))
