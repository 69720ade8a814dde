"""Making the corrections that join two records, and that part one."""

from collections.abc import Collection
from itertools import count
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.corrections.editing import stated_title
from permuterm.catalog.corrections.provenance import source_numbers, versions_of
from permuterm.catalog.duplicates.grouping import closeness, compared_records
from permuterm.catalog.duplicates.record_matching import ComparedRecord, compare
from permuterm.catalog.importing.record_ids import short_id
from permuterm.catalog.storage.manifest import Join, Part
from permuterm.catalog.storage.record_identity import corrected_ids
from permuterm.catalog.storage.record_versions import RecordVersions
from permuterm.model.arrays import Flags
from permuterm.model.diagnostics import PermutermError, counted
from permuterm.names.name_lists import NameLists


def new_join(stored: RecordVersions, kept: str, other: str) -> Join:
    if kept == other:
        raise PermutermError(f"those are both {kept}", hint="name two records")
    return Join(
        **_stated(stored, kept), ours=stored.identity.ids_of(kept), theirs=stored.identity.ids_of(other)
    )


def new_distinction(stored: RecordVersions, record: str, other: str) -> Part | None:
    """The statement that two records are different items, or None if it has been made."""
    if {record, other} in stored.identity.apart():
        return None
    return Part(
        **_stated(stored, record), ours=stored.identity.ids_of(record), theirs=stored.identity.ids_of(other)
    )


def new_part(stored: RecordVersions, record: str, sources: Collection[int], lists: NameLists) -> Part:
    """Take some sources out of a record. With none given, it must be plain which."""
    versions = versions_of(stored, record)
    leaving = _leaving(stored, record, versions, sources)
    dormant = stored.dormant.filter(pc.equal(stored.dormant["id"], record))
    leaving = np.append(leaving, _following(dormant, versions, leaving, lists))
    versions = pa.concat_tables([versions, dormant])
    going, staying = (set(versions["own_id"].filter(side).to_pylist()) for side in (leaving, ~leaving))
    if going.isdisjoint(staying):  # they were joined, and go back to their own ids
        ids, going = stored.identity.ids_of(record), staying if record in going else going
        return Part(
            **_stated(stored, record),
            ours=[n for n in ids if n not in going],
            theirs=[n for n in ids if n in going],
        )
    return moving_out(stored, record, versions.filter(leaving))


def moving_out(stored: RecordVersions, record: str, versions: pa.Table) -> Part:
    """The part that gives these versions of a record a new id."""
    rows = list(zip(versions["added_by"].to_pylist(), versions["row"].to_pylist(), strict=True))
    taken = {*stored.ever_given["id"].to_pylist(), *corrected_ids(stored.manifest.corrections)}
    name = next(name for turn in count() if (name := short_id((record, rows, turn))) not in taken)
    origin = versions["own_id"][0].as_py()
    return Part(
        **_stated(stored, record),
        ours=stored.identity.ids_of(record),
        theirs=[name],
        rows=rows,
        origin=origin,
    )


def _stated(stored: RecordVersions, record: str) -> dict[str, Any]:
    manifest = stored.manifest
    number, title = len(manifest.corrections) + 1, stated_title(stored, record)
    return {"number": number, "record": record, "title": title, "last_import": len(manifest.imports)}


def _leaving(stored: RecordVersions, record: str, versions: pa.Table, sources: Collection[int]) -> Flags:
    numbers = np.array(source_numbers(versions))
    total, show = int(numbers.max()), f"`permuterm edit {record}` lists them"
    if total == 1:
        entry = stored.manifest.imports[versions["added_by"][0].as_py() - 1]
        hint = f"1.0.0 stored duplicates as one: add the files again with --replace {entry.number}"
        raise PermutermError(f"{record} has only one source", hint=None if entry.content else hint)
    if unknown := set(sources).difference(numbers.tolist()):
        raise PermutermError(f"{record} has no source {min(unknown)}", hint=show)
    if len(set(sources)) == total:
        raise PermutermError(f"those are all the sources of {record}", hint="name only those that are to go")
    if sources:
        return np.isin(numbers, list(sources))
    titles = [version.title.key for version in compared_records(versions, np.arange(len(versions)))]
    for kinds in versions["own_id"].to_pylist(), titles, numbers.tolist(), versions["digest"].to_pylist():
        if len(set(kinds)) == 2:
            return np.array([kind != kinds[0] for kind in kinds])
    raise PermutermError(
        f"{record} has {counted(total, 'source')}", hint=f"name those that are to go with --source; {show}"
    )


def _following(dormant: pa.Table, versions: pa.Table, leaving: Flags, lists: NameLists) -> Flags:
    """Which of a record's dormant versions are most like one of those that are leaving."""
    present = compared_records(versions, np.arange(len(versions)))

    def likest(version: ComparedRecord) -> int:
        return max(
            range(len(present)),
            key=lambda at: (closeness(version, present[at]), compare(version, present[at], lists)),
        )

    return leaving[np.array(list(map(likest, compared_records(dormant, np.arange(len(dormant))))), np.int64)]
