"""Finding items by the words of their titles. Any number of threads may do so while the catalog changes."""

from permuterm.api.arguments import StrPath, Texts, check_counts, joined, period_of
from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import PermutermError, Reporter, UsageError
from permuterm.search.index_cache import query_index
from permuterm.search.lookup_index import Index
from permuterm.search.lookup_results import Item, Lookup
from permuterm.search.ranking import search


def lookup(
    catalog: StrPath,
    words: Texts,
    *,
    period: str | None = None,
    limit: int | None = 20,
    reporter: Reporter | None = None,
) -> Lookup:
    """The items that have all the words, best first, and what to try next."""
    return served_lookup(catalog, words, period=period, limit=limit, reporter=reporter)


def served_lookup(
    catalog: StrPath,
    words: Texts,
    *,
    period: str | None = None,
    limit: int | None = 20,
    offset: int = 0,
    wait: bool = True,
    reporter: Reporter | None = None,
) -> Lookup:
    """`lookup` as the workbench needs it: a page at a time, and without delay.

    The first look-up after a change to the catalog makes an index. Without `wait`, a process that holds the
    earlier one goes on answering from that while the new one is made.
    """
    check_counts(limit=limit)
    if offset < 0:
        raise UsageError(f"the offset is {offset}", hint="give 0 or more")
    query, span = joined(words), period_of(period)

    def ask(index: Index) -> Lookup:
        return search(index, query, offset, limit)

    return query_index(Catalog.open(catalog), span, reporter or Reporter(), ask, wait)


def record(
    catalog: StrPath,
    id: str,
    *,
    period: str | None = None,
    wait: bool = True,
    reporter: Reporter | None = None,
) -> Item:
    """The item with this id, as a look-up would give it."""
    span = period_of(period)

    def ask(index: Index) -> Item:
        number = index.number_of(id.encode(errors="replace").decode())
        if number is None:
            raise PermutermError(f"{span or 'the catalog'} has no record with the id {id!r}")
        return index.items([number])[0]

    return query_index(Catalog.open(catalog), span, reporter or Reporter(), ask, wait)
