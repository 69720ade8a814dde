"""Keeping the look-up index in the catalog's cache, under the state of the catalog and the period."""

import shutil
import sqlite3
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import msgspec

from permuterm.catalog import cache
from permuterm.catalog.folder import Catalog
from permuterm.indexes.catalog_lexicon import lexicon_of
from permuterm.model.diagnostics import Reporter
from permuterm.model.periods import Period
from permuterm.search.index_file import IndexFile
from permuterm.search.lookup_index import Index
from permuterm.search.open_indexes import OpenIndexes
from permuterm.search.ranking import best_first

T = TypeVar("T")

_OPEN_AT_MOST = 4
_KEPT = 2 * _OPEN_AT_MOST  # each may be a patch and its base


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
    shutil.rmtree(catalog.cache / "lookup", ignore_errors=True)  # the damage may be in any base
    return answer(_OPEN.get(catalog, period, reporter))


def fetch(catalog: Catalog, period: Period | None, reporter: Reporter) -> Index:
    """The index in the cache, which is made first if need be."""
    folder, key, lexicon = catalog.cache / "lookup", _key(catalog, period), lexicon_of(catalog)

    def make() -> list[IndexFile]:
        from permuterm.catalog.scope import Scope
        from permuterm.indexes.compilation import Compilation
        from permuterm.search.index_writing import make_index

        return make_index(Compilation(Scope(catalog, period), reporter), lexicon, _earlier(folder))

    def write(files: list[IndexFile], entry: Path) -> None:
        if _key(catalog, period) != key:
            raise OSError("a decision was made meanwhile, so the index may answer to neither state")
        files[-1].save(entry)
        for base in files[:-1]:
            cache.mark_used(folder / base.name)

    files, entry = cache.cached(folder, key, make, write, _read, _KEPT), cache.entry_of(folder, key)
    if not files[-1].name and cache.is_whole(entry):  # it is in memory, and stays there only if it must
        with suppress(sqlite3.Error, OSError):
            files = _read(entry)
    return Index(files, lexicon, catalog.name_lists)


def _read(entry: Path) -> list[IndexFile]:
    """The index in an entry, after its base if it is a patch."""
    file = IndexFile.open(entry)
    if not (name := file.value("base").decode()):
        return [file]
    if not cache.is_whole(base := entry.with_name(name)):
        raise OSError("its base is lost")
    cache.mark_used(base)
    return [IndexFile.open(base), file]


def _earlier(folder: Path) -> Iterator[IndexFile]:
    """The whole indexes in the cache, any of which may serve as a base."""
    for entry in cache.entries(folder):
        with suppress(sqlite3.Error):  # another process may be pruning it
            file = IndexFile.open(entry)
            if not file.value("base") and cache.is_whole(entry):
                yield file


def _key(catalog: Catalog, period: Period | None) -> str:
    return cache.key(sys.byteorder, catalog.state, str(period))


_OPEN = OpenIndexes(fetch, _OPEN_AT_MOST)


def matching_ids(
    catalog: Catalog, period: Period | None, query: str, reporter: Reporter, plain: bool = False
) -> list[str]:
    """The ids of all the items of the period that a look-up finds, best first."""
    return query_index(
        catalog, period, reporter, lambda index: index.records.ids(best_first(index, query, plain))
    )
