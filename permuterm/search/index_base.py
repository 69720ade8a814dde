"""What a whole index leaves for its patches, and how the records of a period now differ from its own."""

from collections.abc import Iterable
from functools import cached_property

import msgspec
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog import cache
from permuterm.catalog.scope import Scope
from permuterm.indexes.compilation import Compilation
from permuterm.indexes.locators import locators
from permuterm.indexes.text_columns import encoded, numbers
from permuterm.model.arrays import Ints
from permuterm.names.author_headings import heading_key
from permuterm.search.index_file import AMONG, IndexFile, listed
from permuterm.search.indexed_records import TITLE
from permuterm.search.record_tables import RecordTables
from permuterm.search.title_tables import ShortWords, TitleWords, sometimes_stopped
from permuterm.words.lexicon import Lexicon

_MOST_CHANGED = 0.125  # of the records; every patch does the work of all changes since its base again


class Base:
    """A whole index, against the records that the scope has now."""

    def __init__(self, file: IndexFile, scope: Scope) -> None:
        self.file, self._scope, self._held = file, scope, _table(file.value("held"))
        now = _record_states(scope, scope.rows)
        slots = pc.index_in(now["id"], self._held["id"])
        same = [pc.equal(now[name], self._held[name].take(slots)) for name in now.column_names[1:]]
        kept = np.all([each.fill_null(False).to_numpy() for each in same], axis=0)
        self.size = len(self._held)
        self.slots = np.where(kept, numbers(slots), -1)
        """For each of `scope.rows`, or -1 if its record is new or has changed."""
        self.new_rows = scope.rows[~kept]
        self._gone = np.flatnonzero(np.bincount(self.slots[kept], minlength=self.size) == 0)

    @property
    def is_near(self) -> bool:
        """Whether so few records have changed that a patch is worth making."""
        return len(self.new_rows) + len(self._gone) <= _MOST_CHANGED * self.size

    @cached_property
    def plain_uses(self) -> pa.Table:
        return _table(self.file.value("plain_uses"))

    def short_words(self) -> ShortWords:
        """Those of the titles that remain."""
        gone = self.file.rows(f"SELECT {TITLE} FROM record WHERE slot {AMONG}", listed(self._gone.tolist()))
        titles = TitleWords(pa.array([title for (title,) in gone], pa.string()))
        return msgspec.json.decode(self.file.value("short_words"), type=ShortWords) - titles.short_words

    def stems(self) -> dict[str, str]:
        return dict(self.file.rows("SELECT * FROM stem"))

    def changed_locators(self, compilation: Compilation) -> tuple[Ints, list[str]]:
        """The places in `scope.rows` whose locators may have changed, and those that they have now.

        An author's heading and its ordinals depend only on the items that file under the same name.
        """
        scope, entries = self._scope, self._scope.settings.entries
        if entries.locator != "author" or entries.namesakes:
            return np.arange(len(scope.rows)), compilation.locators.labels
        names = self._held["name"].combine_chunks()
        arrived = _heading_keys(locators(scope.narrowed(self.new_rows)).headings)
        touched = pc.is_in(names, pa.concat_arrays([names.take(self._gone), arrived]))
        places = np.flatnonzero(np.append(touched.to_numpy(False), True)[self.slots])
        return places, locators(scope.narrowed(scope.rows[places])).labels


def nearest_base(files: Iterable[IndexFile], scope: Scope, lexicon: Lexicon) -> Base | None:
    """The first of `files` that a patch can make into the scope's index."""
    basis = _basis(scope, lexicon)
    bases = (Base(file, scope) for file in files if file.value("basis") == basis)
    return next((base for base in bases if base.is_near), None)


def base_lists(
    scope: Scope, lexicon: Lexicon, records: RecordTables, headings: list[str]
) -> dict[str, bytes]:
    """What makes an index a base. `headings` has that of the first author of each of its `records`."""
    return {
        "basis": _basis(scope, lexicon),
        "held": _bytes(_record_states(scope, records.rows).append_column("name", _heading_keys(headings))),
        "plain_uses": _bytes(records.plain_uses),
        "short_words": msgspec.json.encode(records.title_words.short_words),
    }


def _basis(scope: Scope, lexicon: Lexicon) -> bytes:
    """A digest of all that the rows of a record depend on, other than the record."""
    settings, lists = scope.settings.entries, (scope.name_lists.digest, sometimes_stopped(lexicon))
    return cache.key(str(scope.period), settings, lists, scope.catalog.descriptions.to_pydict()).encode()


def _record_states(scope: Scope, rows: Ints) -> pa.Table:
    """The id of each row, and what shows whether its record has changed."""
    items = scope.items
    columns = {"id": items["id"], "digest": scope.digests, "code": items["code"].fill_null("")}
    return pa.table(columns | {"year": items["filed_year"].fill_null(0)}).take(rows)


def _heading_keys(headings: list[str]) -> pa.Array:
    distinct, which = encoded(pa.array(headings, pa.string()))
    return pa.array(map(heading_key, distinct), pa.string()).take(which)


def _bytes(table: pa.Table) -> bytes:
    stream = pa.BufferOutputStream()
    with pa.ipc.new_stream(stream, table.schema) as writer:
        writer.write_table(table)
    return bytes(stream.getvalue())


def _table(content: bytes) -> pa.Table:
    return pa.ipc.open_stream(content).read_all()
