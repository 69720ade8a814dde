"""Reading the store: every version of every record, and the records that they make."""

from collections.abc import Collection, Sequence
from functools import cached_property
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.storage.edited_values import edited
from permuterm.catalog.storage.manifest import Edit, Import, Join, Manifest, Part
from permuterm.catalog.storage.record_identity import RecordIdentity, corrected_ids
from permuterm.catalog.storage.schema import SEGMENT
from permuterm.catalog.storage.segments import (
    DamagedSegment,
    Rows,
    read_references,
    read_segment,
    with_columns,
)
from permuterm.catalog.storage.version_merging import merge_versions
from permuterm.model.diagnostics import Diagnostic

_COLUMNS = [name for name in SEGMENT.names if name != "references"]


class RecordVersions:
    """The imports in force under one manifest. Those in `optional` count as empty if they are damaged."""

    def __init__(self, store: Path, manifest: Manifest, optional: Collection[int] = ()) -> None:
        self._store, self.manifest = store, manifest
        self.identity = RecordIdentity(manifest)
        self.damaged: dict[int, Diagnostic] = {}
        """What is wrong with each import that was needed and could not be read."""
        self.versions = self._read(manifest.in_force, optional)
        """A row for each version, with a segment's columns but `references`.

        `id` is its record's, `own_id` its own, `added_by` its import, `row` its place in that segment, and
        `version` its place here.
        """

    @cached_property
    def unedited(self) -> pa.Table:
        """A row for each record, by id, as its versions make it. See `merge_versions`."""
        return merge_versions(self.versions)

    @cached_property
    def table(self) -> pa.Table:
        """The records with the editor's edits."""
        return edited(self.unedited, self.manifest, self.identity)

    @cached_property
    def dormant(self) -> pa.Table:
        """Versions that are not in force, but whose ids are still their items'.

        They are those of replaced imports, which may come back, and the undone versions of records that the
        editor has withdrawn or corrected. A later import must know these items again.
        """
        manifest, replaced = self.manifest, self.manifest.replaced
        marked = {*manifest.withdrawn, *map(self.identity.record_of, corrected_ids(manifest.standing))}
        tables = [self._read(replaced, [entry.number for entry in replaced])]
        for entry in manifest.imports if marked else ():
            if entry.removed and entry not in replaced:
                versions = self._read([entry], [entry.number])
                versions = versions.filter(is_among(versions["id"], marked))
                reused = [name for later in manifest.imports[entry.number :] for name in later.reused]
                if not entry.readers:  # format 1 did not say which ids it gave again
                    reused += self.versions["own_id"].to_pylist()
                given_away = pc.or_(is_among(versions["id"], reused), is_among(versions["own_id"], reused))
                tables.append(versions.filter(pc.invert(given_away)))
        return pa.concat_tables(tables)

    @cached_property
    def known(self) -> pa.Table:
        """`versions`, and then `dormant`."""
        return pa.concat_tables([self.versions, self.dormant])

    @cached_property
    def ever_given(self) -> pa.Table:
        """The `id` and `code` of each row of every segment that can be read, in force or not, in order."""
        numbers = range(len(self.manifest.imports) + 1)
        segments = [self._segment(entry, ["id", "code"], numbers) for entry in self.manifest.imports]
        return pa.concat_tables([SEGMENT.empty_table().select(["id", "code"]), *segments])

    def id_coded(self, code: str) -> str | None:
        """The record that an article code leads to, even if a correction has since given it another."""
        for table in self.table, self.versions:
            if len(owners := table["id"].filter(pc.equal(table["code"], code))):
                return str(owners[0].as_py())
        return self.identity.record_of(name) if (name := self.manifest.codes.get(code)) else None

    def references(self, versions: Rows) -> pa.Array:
        """The list of references at each of `versions`, which are values of `references_at`."""
        wanted, places = np.unique(versions, return_inverse=True)
        kind, corrections = SEGMENT.field("references").type, self.manifest.corrections
        edits = (corrections[-number - 1] for number in wanted[wanted < 0].tolist())
        parts = [pa.array([edit.values["references"] for edit in edits if isinstance(edit, Edit)], kind)]
        imports, rows = (self.versions[name].to_numpy()[wanted[wanted >= 0]] for name in ("added_by", "row"))
        for number in np.unique(imports).tolist():
            parts += read_references(self._store, self.manifest.imports[number - 1], rows[imports == number])
        lists = pa.chunked_array(parts, kind).combine_chunks()
        del parts
        return lists.take(places)

    def _segment(self, entry: Import, columns: Sequence[str], optional: Collection[int]) -> pa.Table:
        try:
            return read_segment(self._store, entry, columns)
        except DamagedSegment as error:
            if entry.number not in optional:
                raise
            self.damaged[entry.number] = error.diagnostic
            return SEGMENT.empty_table().select(columns)

    def _read(self, imports: list[Import], optional: Collection[int]) -> pa.Table:
        segments = [self._segment(entry, _COLUMNS, optional) for entry in imports]
        table = pa.concat_tables([SEGMENT.empty_table().select(_COLUMNS), *segments]).combine_chunks()
        sizes = np.array(list(map(len, segments)), np.int64)
        version = np.arange(len(table))
        table = with_columns(
            table,
            added_by=np.repeat(np.array([entry.number for entry in imports], np.int32), sizes),
            row=version - np.repeat(np.cumsum(sizes) - sizes, sizes),
            version=version,
            # Format 1 put what a second database added in a row of its own, which has no marks.
            second_database=pc.coalesce(
                table["second_database"], pc.equal(pc.list_value_length(table["sources"]), 0)
            ),
        )
        return self._regrouped(table)

    def _regrouped(self, versions: pa.Table) -> pa.Table:
        """Give each version its own id and its record's, and rank those of a joined record last."""
        own, repeat, filed = versions["id"], versions["repeat"], versions["filed"]
        record_of = self.identity.record_of
        places = versions["added_by"].to_numpy().astype(np.int64) << 32 | versions["row"].to_numpy()
        for part in self.manifest.standing:
            if isinstance(part, Part) and part.rows:
                moved = np.isin(places, [number << 32 | row for number, row in part.rows])
                own = pc.if_else(moved, part.other, own)
                # While it was merged, a version may have left its issue to the record.
                issues = pa.array([None, *(entry.issue for entry in self.manifest.imports)], pa.string())
                filed = pc.if_else(moved, pc.coalesce(filed, issues.take(versions["added_by"])), filed)
        for join in self.manifest.standing:
            if isinstance(join, Join):
                joined = [name for name in join.theirs if record_of(name) == record_of(join.record)]
                earlier = pc.less_equal(versions["added_by"], join.last_import)
                repeat = pc.or_(repeat, pc.and_(is_among(own, joined), earlier))
        return with_columns(
            versions, id=renamed(own, self.identity.owners), own_id=own, repeat=repeat, filed=filed
        )


def is_among(ids: pa.ChunkedArray, names: Collection[str]) -> pa.ChunkedArray:
    return pc.is_in(ids, pa.array(list(names), pa.string()))


def renamed(ids: pa.ChunkedArray, new_names: dict[str, str]) -> pa.ChunkedArray:
    if not new_names:
        return ids
    return pc.coalesce(
        pa.array(list(new_names.values())).take(pc.index_in(ids, pa.array(list(new_names)))), ids
    )
