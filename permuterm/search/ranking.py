"""A look-up: the items that meet a query, in order, and what to try next."""

from collections import Counter
from itertools import chain

from permuterm.search.lookup_index import Index
from permuterm.search.lookup_results import Lookup
from permuterm.search.query import Reading, matches
from permuterm.search.query_language import read_language
from permuterm.search.suggestions import Suggester
from permuterm.words.casing import folded


def search(index: Index, query: str, offset: int, limit: int | None) -> Lookup:
    readings = read_language(index, query)
    found = matches(readings)
    suggester = Suggester(index, query, readings, found)
    return Lookup(
        items=tuple(index.items(_ranked(index, readings, found)[offset:][:limit])),
        found=len(found),
        words=tuple(word for reading in readings for word in reading.words),
        narrower=suggester.narrower(),
        did_you_mean=suggester.did_you_mean(),
        broader=suggester.broader(),
        see_also=suggester.see_also(),
    )


def best_first(index: Index, query: str, plain: bool = False) -> list[int]:
    readings = read_language(index, query, plain)
    return _ranked(index, readings, matches(readings))


def _ranked(index: Index, readings: list[Reading], found: set[int]) -> list[int]:
    """The items in order.

    Titles that say no more than the query come first, then those that bind its words, each by merit.
    """
    sought = list({each.key or folded(each.word.text): each for each in readings if each.sought}.values())
    holding = Counter(chain.from_iterable(reading.terms for reading in sought))
    bound = [term for term, words in holding.items() if words > 1]
    together = found & index.items_with(bound + [each.named for each in sought if each.named is not None])
    lengths, length = index.lengths, sum(each.length for each in readings if each.sought)
    whole = {item for item in found if lengths[item] <= length}
    tiers = whole & together, whole - together, together - whole, found - together - whole
    return [item for tier in tiers for item in sorted(tier)]
