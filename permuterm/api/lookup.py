"""Finding items by the words of their titles. Any number of threads may do so while the catalog changes."""

import os
from collections.abc import Iterable

from permuterm.catalog.store import Catalog
from permuterm.model.diagnostics import PermutermError, Reporter, UsageError
from permuterm.model.periods import Period
from permuterm.reports.lookup.index import Index
from permuterm.reports.lookup.keeping import consult
from permuterm.reports.lookup.results import Item, Lookup
from permuterm.reports.lookup.search import search


def lookup(
    catalog: str | os.PathLike[str],
    words: str | Iterable[str],
    *,
    period: str | None = None,
    limit: int | None = 20,
    offset: int = 0,
    wait: bool = True,
    reporter: Reporter | None = None,
) -> Lookup:
    """The items that have all the words, best first, and what to try next.

    The first look-up after a change to the catalog makes an index. Without `wait`, a process that holds the
    earlier one goes on answering from that while the new one is made.
    """
    if limit is not None and limit < 1:
        raise UsageError(f"a limit of {limit} would show nothing", hint="give 1 or more")
    if offset < 0:
        raise UsageError(f"the offset is {offset}", hint="give 0 or more")
    query, span = words if isinstance(words, str) else " ".join(words), _period(period)

    def ask(index: Index) -> Lookup:
        return search(index, " ".join(query.split()), offset, limit)

    return consult(Catalog.open(catalog), span, reporter or Reporter(), ask, wait)


def record(
    catalog: str | os.PathLike[str],
    id: str,
    *,
    period: str | None = None,
    wait: bool = True,
    reporter: Reporter | None = None,
) -> Item:
    """The item with this id, as a look-up would give it."""
    span = _period(period)

    def ask(index: Index) -> Item:
        number = index.number_of(id.encode(errors="replace").decode())
        if number is None:
            raise PermutermError(f"{span or 'the catalog'} has no record with the id {id!r}")
        return index.items([number])[0]

    return consult(Catalog.open(catalog), span, reporter or Reporter(), ask, wait)


def _period(text: str | None) -> Period | None:
    return Period.parse(text) if text else None
