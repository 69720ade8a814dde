"""Ranking items for a question in ordinary language, by the evidence of its words and of citations.

The weights were tuned on half of the questions of the CACM test collection: see docs/figures.md.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping
from heapq import nlargest
from itertools import chain, pairwise
from math import hypot, log, sqrt

from permuterm.model.diagnostics import UsageError
from permuterm.search.field_search import field_items, named_items
from permuterm.search.lookup_index import Index
from permuterm.search.lookup_results import Lookup, Word
from permuterm.search.query import QueryWord, loose_match, split
from permuterm.search.query_language import long_form_of
from permuterm.search.query_syntax import mistake
from permuterm.words.casing import folded

Scores = dict[int, float]
Similarity = Callable[[str], Scores]
"""Gives the items that are most like a text in meaning, each with a score from 0 up."""

MOST_WORDS = 5000
_K1, _B = 1.2, 0.5  # BM25's constants
_STEM = 0.8  # of a word's weight goes to any word of its stem
_SEMI_STOP = 0.6  # the weight of a semi-stop word
_PAIR = 0.15  # for a title that has two neighbouring words of the question
_LEADERS = 10  # the best items, which pass on a share of their scores
_LINKED = 0.45  # that share


def ranked_search(
    index: Index, question: str, offset: int, limit: int | None, similarity: Similarity | None = None
) -> Lookup:
    typed = split(question)
    if not typed:
        raise mistake("no_word", question)
    if len(typed) > MOST_WORDS:
        raise UsageError(f"a question may have {MOST_WORDS:,} words, and this has {len(typed):,}")
    evidence = _Evidence(index, typed)
    for chunk in question.split():
        evidence.add(named_items(index, chunk) or (), len(typed))
    scores = _scaled(evidence.scores())
    if similarity:
        scores = _scaled(_summed(scores, _scaled(similarity(question)), 1))
    scores = _summed(scores, _through_citations(index, scores), _LINKED)
    order = _best(scores, offset + (len(scores) if limit is None else limit))
    return Lookup(tuple(index.items(order[offset:])), len(scores), tuple(evidence.words), (), (), (), ())


class _Evidence:
    """BM25 over title words and their stems, with pairs of words and authors' names counted as words."""

    def __init__(self, index: Index, typed: list[QueryWord]) -> None:
        self._index, self._sums = index, defaultdict[int, float](float)
        self._items_of_stem: dict[str, set[int]] = {}
        texts, distinct = [folded(str(word)) for word in typed], dict[str, QueryWord]()
        for text, word in zip(texts, typed, strict=True):
            distinct.setdefault(text, word)
        times = Counter(texts)
        self.words = [self._weigh(word, sqrt(times[text])) for text, word in distinct.items()]
        for first, second in dict.fromkeys(pairwise(texts)):
            if first in self._items_of_stem and second in self._items_of_stem:
                self.add(self._items_of_stem[first] & self._items_of_stem[second], _PAIR)
                if closed := index.word(index.keys(first + second)):
                    self.add(closed.items, 1)

    def add(self, items: Collection[int], weight: float) -> None:
        """Count one word's worth, which is the greater the fewer `items` have it, for each of those."""
        worth = weight * log(1 + (len(self._index.lengths) - len(items) + 0.5) / (len(items) + 0.5))
        for item in items:
            self._sums[item] += worth

    def scores(self) -> Scores:
        lengths = self._index.lengths
        per_word = _K1 * _B * len(lengths) / (sum(lengths) or 1)
        least = 1 + _K1 * (1 - _B)
        return {item: total / (least + per_word * lengths[item]) for item, total in self._sums.items()}

    def _weigh(self, word: QueryWord, weight: float) -> Word:
        """Add the evidence of one word of the question, and say how it was taken."""
        index, keys = self._index, self._index.keys(word.text)
        status = index.lexicon.status(keys[0])
        entry = loose_match(index, word) if word.is_loose else index.word(keys)
        is_name = word.text.isupper() and len(word.text) > 1 and entry is not None and entry.alone is not None
        if (status == "stop" and not (is_name or word.is_loose)) or not index.asking_words.isdisjoint(keys):
            return Word(str(word), "stopped", 0)
        key, own = (entry.key, entry.items) if entry else (keys[0], ())
        family = self._items_of_stem[folded(str(word))] = {*own, *index.of_stem(key)}
        if long_form := long_form_of(index, key):
            family.update(long_form[1])
        weight *= _SEMI_STOP if status == "semi-stop" else 1
        self.add(family, weight * _STEM)
        self.add(own, weight * (1 - _STEM))
        written = field_items(index, "author", word.text) if word.text.istitle() or not family else ()
        if len(written) > len(family):  # it is commoner as a name than in titles
            self.add(written, weight)
        found = len(family.union(written))
        return Word(str(word), "found" if found else "unknown", found)


def _through_citations(index: Index, scores: Scores) -> Scores:
    """What the best items pass to those that are one citation away, or two by a shared citation."""
    leaders, gained = _best(scores, _LEADERS), defaultdict[int, float](float)
    cited, citing = index.items_cited_by(leaders), index.items_citing(leaders)
    for item in leaders:
        siblings = *index.items_citing(cited[item]).values(), *index.items_cited_by(citing[item]).values()
        for links in Counter({*cited[item], *citing[item]}), Counter(chain.from_iterable(siblings)):
            links.pop(item, None)
            norm = hypot(*links.values())
            for other, count in links.items():
                gained[other] += scores[item] ** 2 * count / norm  # squared, so weak evidence spreads little
    return gained


def _best(scores: Scores, count: int) -> list[int]:
    return [item for item, _ in nlargest(count, scores.items(), key=lambda each: (each[1], -each[0]))]


def _summed(scores: Scores, more: Mapping[int, float], weight: float) -> Scores:
    return scores | {item: scores.get(item, 0) + weight * score for item, score in more.items()}


def _scaled(scores: Scores) -> Scores:
    """The scores, with the best as 1."""
    top = max(scores.values(), default=0) or 1
    return {item: score / top for item, score in scores.items()}
