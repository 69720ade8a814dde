"""Merging records of one item from different databases.

Neither overrides the other, whichever was imported later.
"""

from collections import defaultdict

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.duplicates.candidate_pairs import schemes_of
from permuterm.catalog.duplicates.field_merging import merge
from permuterm.catalog.importing.partial_override import CONTESTED, agreeing, partly_overruling
from permuterm.catalog.storage.record_versions import RecordVersions, merge_versions
from permuterm.catalog.storage.segments import GROUP_ROWS, Rows, to_records, with_columns
from permuterm.model.identifiers import SCHEMES

_PASSED_ON = sum(1 << SCHEMES.index(name) for name in ("pmid", "pmc", "arxiv"))  # other databases give these


def beside_other_databases(rows: pa.Table, before: pa.Table, stored: RecordVersions) -> pa.Table:
    """`rows`, stored so that two databases merge as they would within one import.

    `before` has the earlier versions of their records, each with its row among all versions as `version`.
    """
    chosen = _from_another_database(rows, before)
    wins: defaultdict[str, list[bool]] = defaultdict(list)
    for start in range(0, len(chosen), GROUP_ROWS):
        for name, flags in _gains(rows.take(chosen[start : start + GROUP_ROWS]), before, stored).items():
            wins[name] += flags
    return partly_overruling(rows, chosen, wins)


def _from_another_database(rows: pa.Table, before: pa.Table) -> Rows:
    """Which rows are from a database that their record does not have yet.

    One that bears its record's id is an editor's.
    """
    edited = pc.equal(rows["id"], rows["stated_id"]).fill_null(False)
    edited = pc.or_(edited, pc.equal(pc.list_value_length(rows["sources"]), 0))  # a part of a row
    known = np.flatnonzero(pc.and_not(pc.is_in(rows["id"], before["id"]), pc.or_(rows["repeat"], edited)))
    theirs: defaultdict[str, set[int]] = defaultdict(set)
    for name, database in _databases(before.filter(pc.is_in(before["id"], rows["id"].take(known)))):
        theirs[name] |= {database} - {0}
    ours = _databases(rows.select(["id", "identifiers"]).take(known))
    return known.compress([bool(own and theirs[name]) and own not in theirs[name] for name, own in ours])


def _databases(table: pa.Table) -> list[tuple[str, int]]:
    """Each row's id, and a number for the database that it came from, or 0."""
    schemes = schemes_of(table)
    databases = np.where(schemes & ~_PASSED_ON, schemes & ~_PASSED_ON, np.where(schemes, _PASSED_ON, 0))
    return list(zip(table["id"].to_pylist(), databases.tolist(), strict=True))


def _gains(rows: pa.Table, before: pa.Table, stored: RecordVersions) -> dict[str, list[bool]]:
    """The fields in which each row says more than the record held, unless those have been corrected."""
    versions = before.filter(pc.is_in(before["id"], rows["id"]))
    held = _merged_for(rows, versions)
    first = held["added_by"].take(pc.index_in(versions["id"], held["id"]))
    corrects = pc.and_not(pc.greater(versions["added_by"], first), versions["repeat"])
    corrects = pc.and_(corrects, pc.greater(pc.list_value_length(versions["sources"]), 0))
    uncorrected = agreeing(held, _merged_for(rows, versions.filter(pc.invert(corrects))))

    references = stored.references(versions["version"].take(held["references_at"]).to_numpy())
    stated = to_records(rows)
    merged = map(merge, zip(to_records(with_columns(held, references=references)), stated, strict=True))
    pairs = list(zip(merged, stated, strict=True))
    return {
        name: [
            free and getattr(a, name) == getattr(b, name)
            for (a, b), free in zip(pairs, uncorrected[name], strict=True)
        ]
        for name in CONTESTED
    }


def _merged_for(rows: pa.Table, versions: pa.Table) -> pa.Table:
    records = merge_versions(versions)
    return records.take(pc.index_in(rows["id"], records["id"]))
