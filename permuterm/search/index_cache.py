"""Keeping the look-up index in the catalog's cache, under the state of the catalog and the period."""

import shutil
import sqlite3
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import msgspec

from permuterm.catalog import cache
from permuterm.catalog.folder import Catalog
from permuterm.indexes.catalog_lexicon import lexicon_of
from permuterm.model.diagnostics import Reporter
from permuterm.model.periods import Period
from permuterm.search.lookup_index import Index
from permuterm.search.open_indexes import OpenIndexes
from permuterm.search.ranking import best_first

T = TypeVar("T")

_FILE = "index.sqlite"
_KEPT = 4


def query_index(
    catalog: Catalog, period: Period | None, reporter: Reporter, ask: Callable[[Index], T], wait: bool = True
) -> T:
    """What `ask` finds in the period's index. One that proves damaged is made again."""

    def answer(index: Index) -> T:
        found = ask(index)
        for omission in index.omissions:
            reporter.warn(omission)
        return found

    try:
        return answer(_OPEN.get(catalog, period, reporter, wait))
    except (sqlite3.DatabaseError, msgspec.MsgspecError):
        _OPEN.discard(catalog, period)
    # Only now has the error let go of the index, and Windows deletes no file that is open.
    shutil.rmtree(cache.entry_of(catalog.cache / "lookup", _key(catalog, period)), ignore_errors=True)
    return answer(_OPEN.get(catalog, period, reporter))


def fetch(catalog: Catalog, period: Period | None, reporter: Reporter) -> Index:
    """The index in the cache, which is made first if need be."""
    key, lexicon = _key(catalog, period), lexicon_of(catalog)

    def make() -> Index:
        from permuterm.catalog.scope import Scope
        from permuterm.indexes.compilation import Compilation
        from permuterm.search.index_builder import make_index

        return make_index(Compilation(Scope(catalog, period), reporter), lexicon)

    def write(index: Index, entry: Path) -> None:
        if _key(catalog, period) != key:
            raise OSError("a decision was made meanwhile, so the index may answer to neither state")
        index.save(entry / _FILE)

    def read(entry: Path) -> Index:
        return Index.open(entry / _FILE, lexicon, catalog.name_lists)

    index = cache.cached(catalog.cache / "lookup", key, make, write, read, _KEPT)
    with suppress(sqlite3.Error):  # one that was just made is in memory, and stays there only if it must
        return (
            read(entry) if cache.is_whole(entry := cache.entry_of(catalog.cache / "lookup", key)) else index
        )
    return index


def _key(catalog: Catalog, period: Period | None) -> str:
    return cache.key(sys.byteorder, catalog.state, str(period))


_OPEN = OpenIndexes(fetch, _KEPT)


def matching_ids(
    catalog: Catalog, period: Period | None, query: str, reporter: Reporter, plain: bool = False
) -> list[str]:
    """The ids of all the items of the period that a look-up finds, best first."""
    return query_index(catalog, period, reporter, lambda index: index.ids(best_first(index, query, plain)))
