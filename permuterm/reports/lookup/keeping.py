"""Where the look-up index is kept: in the catalog's cache, under the state of the catalog and the period."""

import shutil
import sqlite3
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import msgspec

from permuterm.catalog import cache
from permuterm.catalog.store import Catalog
from permuterm.indexes.lexicon import lexicon_of
from permuterm.model.diagnostics import Reporter
from permuterm.model.periods import Period
from permuterm.reports.lookup.index import Index
from permuterm.reports.lookup.shelf import Shelf

T = TypeVar("T")

_FILE = "index.sqlite"
_KEPT = 4


def consult(
    catalog: Catalog, period: Period | None, reporter: Reporter, ask: Callable[[Index], T], wait: bool = True
) -> T:
    """What `ask` finds in the period's index. One that proves damaged is made again."""

    def answer(index: Index) -> T:
        found = ask(index)
        for omission in index.omissions:
            reporter.warn(omission)
        return found

    try:
        return answer(_SHELF.get(catalog, period, reporter, wait))
    except (sqlite3.DatabaseError, msgspec.MsgspecError):
        _SHELF.discard(catalog, period)
    # Only now has the error let go of the index, and Windows deletes no file that is open.
    shutil.rmtree(cache.entry_of(catalog.cache / "lookup", _key(catalog, period)), ignore_errors=True)
    return answer(_SHELF.get(catalog, period, reporter))


def fetch(catalog: Catalog, period: Period | None, reporter: Reporter) -> Index:
    """The index in the cache, which is made first if need be."""
    key, lexicon = _key(catalog, period), lexicon_of(catalog)

    def make() -> Index:
        from permuterm.indexes.compilation import Compilation
        from permuterm.reports.lookup.making import make_index

        return make_index(Compilation(catalog.scope(period), reporter), lexicon)

    def write(index: Index, entry: Path) -> None:
        if _key(catalog, period) != key:
            raise OSError("a decision was made meanwhile, so the index may answer to neither state")
        index.save(entry / _FILE)

    def read(entry: Path) -> Index:
        return Index.open(entry / _FILE, lexicon)

    index = cache.cached(catalog.cache / "lookup", key, make, write, read, _KEPT)
    with suppress(sqlite3.Error):  # one that was just made is in memory, and stays there only if it must
        return read(cache.entry_of(catalog.cache / "lookup", key))
    return index


def _key(catalog: Catalog, period: Period | None) -> str:
    return cache.key(sys.byteorder, catalog.state, str(period))


_SHELF = Shelf(fetch, _KEPT)
