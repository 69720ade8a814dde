"""Finding items. Any number of threads may do so while the catalog changes."""

from permuterm.api.arguments import StrPath, Texts, check_counts, joined, listed, period_of
from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import PermutermError, Reporter, UsageError
from permuterm.model.periods import Period
from permuterm.search import related_items
from permuterm.search.field_search import named_items
from permuterm.search.index_cache import query_index
from permuterm.search.lookup_index import Index
from permuterm.search.lookup_results import Item, Lookup, Related
from permuterm.search.query_syntax import CASELESS, parse
from permuterm.search.ranked_search import Similarity, ranked_search
from permuterm.search.ranking import search
from permuterm.search.suggestions import NEAREST_ITEMS
from permuterm.search.topics import TopicYear, indexed_under, topic_years


def lookup(
    catalog: StrPath,
    words: Texts,
    *,
    ranked: bool = False,
    meaning: bool = False,
    period: str | None = None,
    limit: int | None = 20,
    reporter: Reporter | None = None,
) -> Lookup:
    """The items that meet a query, best first, and what to try next.

    A query is title words, all of which an item must have; with "phrases", OR, NOT, brackets, stars, DOIs,
    article codes, and author:, journal:, year: and type:. With `ranked` it is a question in ordinary
    language, and items need only some of its words. `meaning` then adds a sentence-embedding model.
    """
    return served_lookup(
        catalog, words, ranked=ranked, meaning=meaning, period=period, limit=limit, reporter=reporter
    )


def served_lookup(
    catalog: StrPath,
    words: Texts,
    *,
    ranked: bool = False,
    meaning: bool = False,
    period: str | None = None,
    limit: int | None = 20,
    offset: int = 0,
    terms: Texts = (),
    wait: bool = True,
    reporter: Reporter | None = None,
) -> Lookup:
    """`lookup` as the workbench needs it: a page at a time, and without delay.

    The first look-up after a change to the catalog makes an index. Without `wait`, a process that holds the
    earlier one goes on answering from that while the new one is made. `terms` keeps to the items that the
    Subject Index has under each of them, and then `words` may be empty.
    """
    check_counts(limit=limit)
    if offset < 0:
        raise UsageError(f"the offset is {offset}", hint="give 0 or more")
    if meaning and not ranked:
        raise UsageError("meaning counts only in a ranked look-up", hint="add --ranked")
    if ranked and listed(terms):
        raise UsageError("a ranked look-up takes a question, not terms")
    query, span = joined(words), period_of(period)
    opened, reporter = Catalog.open(catalog), reporter or Reporter()

    def ask(index: Index) -> Lookup:
        if listed(terms):
            return indexed_under(index, listed(terms), query, offset, limit)
        if not ranked:
            return search(index, query, offset, limit)
        similarity = _similarity(opened, index, reporter) if meaning else None
        return ranked_search(index, query, offset, limit, similarity)

    return query_index(opened, span, reporter, ask, wait)


def years_found(
    catalog: StrPath, words: Texts, *, terms: Texts = (), period: str | None = None, wait: bool = True
) -> list[TopicYear]:
    """The items that `served_lookup` finds, counted by year."""

    def ask(index: Index) -> list[TopicYear]:
        return topic_years(index, listed(terms), joined(words))

    return query_index(Catalog.open(catalog), period_of(period), Reporter(), ask, wait)


def nearest(
    catalog: StrPath, words: Texts, *, period: str | None = None, wait: bool = True
) -> tuple[Item, ...]:
    """The best few items for a query that finds nothing, if it is only words and phrases."""
    parts = parse(joined(words))
    if any(part.kind not in ("word", "phrase") or CASELESS["doi"].match(part.text) for part in parts):
        return ()
    return served_lookup(catalog, words, ranked=True, period=period, limit=NEAREST_ITEMS, wait=wait).items


def related(
    catalog: StrPath,
    records: Texts,
    *,
    period: str | None = None,
    limit: int | None = 20,
    reporter: Reporter | None = None,
) -> Related:
    """The items that cite some records, are cited by them, share their references or are cited with them.

    A record is named by its id, DOI, article code or database identifier.
    """
    return served_related(catalog, records, period=period, limit=limit, reporter=reporter)


def served_related(
    catalog: StrPath,
    records: Texts,
    *,
    period: str | None = None,
    limit: int | None = 20,
    wait: bool = True,
    reporter: Reporter | None = None,
) -> Related:
    """`related` for the workbench. `wait` is as for `served_lookup`."""
    check_counts(limit=limit)
    if not (names := listed(records)):
        raise UsageError("there is no record to start from", hint="give an id, a DOI or an article code")
    opened, span = Catalog.open(catalog), period_of(period)

    def ask(index: Index) -> Related:
        targets = dict.fromkeys(_number(opened, span, index, name) for name in names)
        return related_items.related(index, targets, limit)

    return query_index(opened, span, reporter or Reporter(), ask, wait)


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
        return index.items([_number_of_id(span, index, id)])[0]

    return query_index(Catalog.open(catalog), span, reporter or Reporter(), ask, wait)


def _number(catalog: Catalog, span: Period | None, index: Index, name: str) -> int:
    name = name.encode(errors="replace").decode().strip()
    if (number := index.records.number_of(name)) is not None:
        return number
    if len(named := named_items(index, name) or ()) == 1:
        return min(named)
    from permuterm.catalog.removal import find_record  # slow to load, but knows every name of a record

    return _number_of_id(span, index, find_record(catalog.stored, name)[0])


def _number_of_id(span: Period | None, index: Index, name: str) -> int:
    number = index.records.number_of(name.encode(errors="replace").decode())
    if number is None:
        raise PermutermError(f"{span or 'the catalog'} has no record with the id {name!r}")
    return number


def _similarity(catalog: Catalog, index: Index, reporter: Reporter) -> Similarity:
    from permuterm.search.meaning import Embedder

    embedder, titles = Embedder(catalog, reporter), index.records.titles(range(len(index.lengths)))
    return lambda text: embedder.most_like(text, titles)
