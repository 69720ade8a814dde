"""The items that the Subject Index has under some terms, and the years of the items that a look-up finds."""

from collections.abc import Sequence
from typing import NamedTuple

from permuterm.search.lookup_index import Index
from permuterm.search.lookup_results import Lookup, Word
from permuterm.search.query import Reading, matches
from permuterm.search.query_language import read_language


class TopicYear(NamedTuple):
    year: int
    items: int
    total_items: int
    """All the items of the year."""


def indexed_under(index: Index, terms: Sequence[str], query: str, offset: int, limit: int | None) -> Lookup:
    """The items that have each of `terms` as a term of their own, and meet any `query` too."""
    readings = _readings(index, terms, query)
    found = sorted(matches(readings))
    words = tuple(word for reading in readings for word in reading.words)
    return Lookup(tuple(index.items(found[offset:][:limit])), len(found), words, (), (), (), ())


def topic_years(index: Index, terms: Sequence[str], query: str) -> list[TopicYear]:
    """How many of the items that a look-up finds are of each year of the period."""
    found = matches(_readings(index, terms, query))
    years = index.cached("years", lambda: _items_by_year(index))
    return [TopicYear(year, len(found & items), len(items)) for year, items in years if items]


def _readings(index: Index, terms: Sequence[str], query: str) -> list[Reading]:
    readings = read_language(index, query) if query.strip() or not terms else []
    for term in terms:
        items = index.items_under(term)
        word = Word(term, "found" if items else "unknown", len(items))
        readings.append(Reading(word, items=items, is_word=False))
    return readings


def _items_by_year(index: Index) -> list[tuple[int, set[int]]]:
    keys = index.records.keys_beginning("year|")
    return sorted((int(key.partition("|")[2]), index.records.with_key(key)) for key in keys)
