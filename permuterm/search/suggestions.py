"""Other queries to try, each with the number of items that a reader would get."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import chain, islice, pairwise

from permuterm.model.diagnostics import UsageError
from permuterm.search.field_search import field_items
from permuterm.search.lookup_index import Index
from permuterm.search.lookup_results import Suggestion
from permuterm.search.query import MOST_WORDS, Reading, matches
from permuterm.search.query_language import read_language
from permuterm.search.query_syntax import Node, as_words, is_plain
from permuterm.words.casing import folded
from permuterm.words.tokens import is_number

LONG = 10  # Garfield's aim was that most searches end in fewer articles than this
CO_TERMS = 12  # that are offered
MOST_LEFT = 0.9  # a co-term that leaves more of the result does not narrow it
SAMPLE = 2000  # items enough to show which co-terms are widely shared
OTHER_SUGGESTIONS = 4  # of each other kind
RARE, FAR_COMMONER = 2, 20  # a word in so few titles may be a slip, if one like it is so much commoner
MOST_RESPELT = 5  # words of a query for which others are tried
NEAREST = 12  # spellings
NEAREST_ITEMS = 5  # that are shown if none is found


class Suggester:
    """Each public method gives the field of `Lookup` that has its name."""

    def __init__(self, index: Index, query: str, readings: list[Reading], found: set[int]) -> None:
        self._index, self._readings, self._found = index, readings, found
        self._texts = [as_words(each.word.text) if each.is_word else each.word.text for each in readings]
        self._words = [place for place, reading in enumerate(readings) if reading.is_word]
        self._query = query if is_plain(query) else " ".join(self._texts)

    def narrower(self) -> tuple[Suggestion, ...]:
        return _most_items(self._with_co_terms(), CO_TERMS)

    def did_you_mean(self) -> tuple[Suggestion, ...]:
        tried = chain(self._as_authors(doubtful=True), self._closed_up, self._respelt())
        return tuple(islice((each for each in tried if each.items > len(self._found)), OTHER_SUGGESTIONS))

    def broader(self) -> tuple[Suggestion, ...]:
        return () if self._found else _most_items(self._with_one_fewer(), OTHER_SUGGESTIONS)

    def see_also(self) -> tuple[Suggestion, ...]:
        closed = (each for each in self._closed_up if each.items <= len(self._found))
        return _most_items(
            chain(self._related(), closed, self._as_authors(doubtful=False)), OTHER_SUGGESTIONS
        )

    def _with_co_terms(self) -> Iterator[Suggestion]:
        index, found = self._index, self._found
        if len(found) < LONG or len(self._readings) > MOST_WORDS // 2:
            return
        sample = sorted(found)[:: 1 + len(found) // SAMPLE]
        shared = Counter(chain.from_iterable(map(index.ranks_of, sample))).most_common(10 * CO_TERMS)
        primary = index.terms((rank for rank, _ in shared), primary_only=True)
        offered = set()  # after LEUKEMIA, ACUTE and ACUTE-LEUKEMIA are one suggestion
        narrowing = (rank for rank, count in shared if count <= MOST_LEFT * len(sample))
        for term in (primary[rank] for rank in narrowing if rank in primary):
            longer = self._read(query := f"{self._query} {as_words(term)}")
            words = frozenset(reading.key for reading in longer)
            if words not in offered and 0 < (items := len(matches(longer))) <= MOST_LEFT * len(found):
                offered.add(words)
                yield Suggestion(query, term, items)
                if len(offered) == CO_TERMS:
                    return

    def _respelt(self) -> Iterator[Suggestion]:
        """Queries in which doubtful words give way to likely ones. Unknown words must all go at once."""
        readings = self._readings
        unknown = [n for n in self._words if readings[n].word.status == "unknown"]
        doubtful = unknown or [n for n in self._words if readings[n].key and self._is_doubtful(n)]
        if len(doubtful) > MOST_RESPELT:
            return
        near = {n: _near_spellings(self._index, readings[n]) for n in doubtful}
        words = [near[n][0] if n in unknown and near[n] else text for n, text in enumerate(self._texts)]
        queries = {" ".join([*words[:n], word, *words[n + 1 :]]): word for n in doubtful for word in near[n]}
        yield from (self._tried(query, word) for query, word in queries.items())

    def _as_authors(self, doubtful: bool) -> Iterator[Suggestion]:
        """Queries with a word or two as an author: doubtful ones, or else the whole query."""
        places = self._words[:MOST_RESPELT]
        for first, last in *pairwise(places), *zip(places, places, strict=True):
            name, span = " ".join(self._texts[first : last + 1]), range(first, last + 1)
            fits = any(map(self._is_doubtful, span)) == doubtful and (
                doubtful or len(span) == len(self._texts)
            )
            if fits and "*" not in name and field_items(self._index, "author", name):
                yield self._replacing(first, last, str(Node("author", name)))

    @cached_property
    def _closed_up(self) -> list[Suggestion]:
        """Queries with two words as one, if that finds other items: TREEBANK for "tree bank"."""
        suggestions = []
        for first, last in pairwise(self._words[:MOST_RESPELT]):
            closed = self._texts[first] + self._texts[last]
            entry = self._index.word(self._index.keys(closed)) if closed.isalpha() else None
            both_sought = self._readings[first].sought and self._readings[last].sought
            if entry and entry.alone is not None and both_sought:
                tried = self._replacing(first, last, self._index.terms([entry.alone])[entry.alone])
                if matches(self._read(tried.query)) - self._found:
                    suggestions.append(tried)
        return suggestions

    def _with_one_fewer(self) -> Iterator[Suggestion]:
        """Queries without one of their conditions."""
        for place, reading in enumerate(self._readings):
            if reading.sought and (found := matches(self._readings[:place] + self._readings[place + 1 :])):
                query = " ".join(self._texts[:place] + self._texts[place + 1 :])
                yield Suggestion(query, reading.word.text, len(found))

    def _related(self) -> Iterator[Suggestion]:
        """Queries with a word replaced by a term that it refers to, or by what it may be an acronym for."""
        index = self._index
        for place in self._words[:MOST_RESPELT]:
            key = self._readings[place].key or index.lexicon.key(self._readings[place].word.text)
            for term in index.related(key):
                yield self._replacing(place, place, as_words(term), term)
            long_forms = index.long_forms(key)
            for text, _ in () if long_forms and long_forms[0][1] else long_forms:
                yield self._replacing(place, place, f'"{text}"')

    def _is_doubtful(self, place: int) -> bool:
        return not self._found or (self._readings[place].sought and self._readings[place].word.items <= RARE)

    def _replacing(self, first: int, last: int, text: str, word: str | None = None) -> Suggestion:
        return self._tried(" ".join([*self._texts[:first], text, *self._texts[last + 1 :]]), word or text)

    def _tried(self, query: str, word: str) -> Suggestion:
        return Suggestion(query, word, len(matches(self._read(query))))

    def _read(self, query: str) -> list[Reading]:
        with suppress(UsageError):  # it may have grown too long
            return read_language(self._index, query)
        return []


def _near_spellings(index: Index, reading: Reading) -> list[str]:
    """Commoner words a slip or two away: the nearest, and among those the most used, first."""
    from rapidfuzz.distance import OSA
    from rapidfuzz.process import extract

    word = folded(reading.word.text)
    if "*" in word or is_number(word) or len(word) < 3:
        return []
    slips = 1 if len(word) < 6 or reading.key else 2
    by_key: dict[str, str] = {}
    for text, _, _ in extract(word, index.spellings, scorer=OSA.distance, score_cutoff=slips, limit=NEAREST):
        entry = index.word(index.keys(text))
        if entry and len(entry.items) > FAR_COMMONER * reading.word.items:
            by_key.setdefault(entry.key, text)
    return [text for key, text in by_key.items() if index.lexicon.status(key) != "stop"]


def _most_items(suggestions: Iterable[Suggestion], count: int) -> tuple[Suggestion, ...]:
    useful = (suggestion for suggestion in suggestions if suggestion.items)
    return tuple(sorted(useful, key=lambda suggestion: (-suggestion.items, suggestion.word))[:count])
