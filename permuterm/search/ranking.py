"""Rank the items that a query finds, and suggest what to try next."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from permuterm.search.lookup_index import Index
from permuterm.search.lookup_results import Lookup, Suggestion
from permuterm.search.query import MOST_WORDS, Reading, matches, read_query
from permuterm.words.casing import folded
from permuterm.words.tokens import is_number

LONG = 10  # Garfield's aim was that most searches end in fewer articles than this
_CO_TERMS = 12
_MOST_LEFT = 0.9  # a co-term that leaves more of the result does not narrow it
_SAMPLE = 2000  # items enough to show which co-terms are widely shared
_OTHER_SUGGESTIONS = 4
_RARE, _FAR_COMMONER = 2, 20  # a word in so few titles may be a slip, if one like it is so much commoner
_MOST_RESPELT = 5


def search(index: Index, query: str, offset: int, limit: int | None) -> Lookup:
    readings = read_query(index, query)
    found = matches(readings)
    shown = _ranked(index, readings, found)[offset:][:limit]
    return Lookup(
        items=tuple(index.items(shown)),
        found=len(found),
        words=tuple(reading.word for reading in readings),
        narrower=_most_items(_narrower(index, query, readings, found), _CO_TERMS),
        did_you_mean=tuple(islice(_respelt(index, readings, len(found)), _OTHER_SUGGESTIONS)),
        broader=() if found else _most_items(_broader(readings), _OTHER_SUGGESTIONS),
        see_also=_most_items(_related(index, readings), _OTHER_SUGGESTIONS),
    )


def best_first(index: Index, query: str) -> list[int]:
    readings = read_query(index, query)
    return _ranked(index, readings, matches(readings))


def _ranked(index: Index, readings: list[Reading], found: set[int]) -> list[int]:
    """The items in order.

    Titles that say no more than the query come first, then those that bind its words, each by merit.
    """
    sought = list({each.key or folded(each.word.text): each for each in readings if each.sought}.values())
    holding = Counter(chain.from_iterable(reading.terms for reading in sought))
    bound = [term for term, words in holding.items() if words > 1]
    together = found & index.items_with(bound + [each.named for each in sought if each.named is not None])
    lengths, length = index.lengths, sum(each.sought for each in readings)
    whole = {item for item in found if lengths[item] <= length}
    tiers = whole & together, whole - together, together - whole, found - together - whole
    return [item for tier in tiers for item in sorted(tier)]


def _narrower(index: Index, query: str, readings: list[Reading], found: set[int]) -> Iterator[Suggestion]:
    """Suggestions that add a co-term, each tried for the count that a reader would get."""
    if len(found) < LONG or len(readings) > MOST_WORDS // 2:
        return
    sample = sorted(found)[:: 1 + len(found) // _SAMPLE]
    shared = Counter(chain.from_iterable(map(index.ranks_of, sample))).most_common(10 * _CO_TERMS)
    primary = index.terms((rank for rank, _ in shared), primary_only=True)
    offered = set()  # after LEUKEMIA, ACUTE and ACUTE-LEUKEMIA are one suggestion
    for term in (
        primary[rank] for rank, count in shared if rank in primary and count <= _MOST_LEFT * len(sample)
    ):
        longer = read_query(index, f"{query} {term}")
        words = frozenset(reading.key for reading in longer)
        if words not in offered and 0 < (items := len(matches(longer))) <= _MOST_LEFT * len(found):
            offered.add(words)
            yield Suggestion(f"{query} {term}", term, items)
            if len(offered) == _CO_TERMS:
                return


def _respelt(index: Index, readings: list[Reading], found: int) -> Iterator[Suggestion]:
    """Queries in which doubtful words give way to likely ones. Unknown words must all go at once."""
    unknown = [n for n, reading in enumerate(readings) if reading.word.status == "unknown"]
    rare = [n for n, each in enumerate(readings) if each.key and (each.word.items <= _RARE or not found)]
    doubtful = unknown or rare
    if len(doubtful) > _MOST_RESPELT:
        return
    near = {n: _near(index, readings[n]) for n in doubtful}
    words = [near[n][0] if n in unknown and near[n] else each.word.text for n, each in enumerate(readings)]
    queries = {" ".join([*words[:n], word, *words[n + 1 :]]): word for n in doubtful for word in near[n]}
    tried = (_tried(index, query, word) for query, word in queries.items())
    yield from (each for each in tried if each.items > found)


def _near(index: Index, reading: Reading) -> list[str]:
    """Commoner words a slip or two away: the nearest, and among those the most used, first."""
    from rapidfuzz.distance import OSA
    from rapidfuzz.process import extract

    word = folded(reading.word.text)
    if word.endswith("*") or is_number(word) or len(word) < 3:
        return []
    slips = 1 if len(word) < 6 or reading.key else 2
    by_key: dict[str, str] = {}
    for text, _, _ in extract(word, index.spellings, scorer=OSA.distance, score_cutoff=slips, limit=12):
        entry = index.word(index.keys(text))
        if entry and len(entry.items) > _FAR_COMMONER * reading.word.items:
            by_key.setdefault(entry.key, text)
    return [text for key, text in by_key.items() if index.lexicon.status(key) != "stop"]


def _broader(readings: list[Reading]) -> Iterator[Suggestion]:
    for place, reading in enumerate(readings):
        others = readings[:place] + readings[place + 1 :]
        if reading.sought and (found := matches(others)):
            yield Suggestion(" ".join(each.word.text for each in others), reading.word.text, len(found))


def _related(index: Index, readings: list[Reading]) -> Iterator[Suggestion]:
    words = [reading.word.text for reading in readings]
    for place, reading in enumerate(readings[:_MOST_RESPELT]):
        for term in index.related(reading.key or index.lexicon.key(reading.word.text)):
            yield _tried(index, " ".join([*words[:place], term, *words[place + 1 :]]), term)


def _tried(index: Index, query: str, word: str) -> Suggestion:
    return Suggestion(query, word, len(matches(read_query(index, query))))


def _most_items(suggestions: Iterable[Suggestion], count: int) -> tuple[Suggestion, ...]:
    useful = (suggestion for suggestion in suggestions if suggestion.items)
    return tuple(sorted(useful, key=lambda suggestion: (-suggestion.items, suggestion.word))[:count])
