"""The look-up index of one period, as queries read it.

Items are numbered in order of merit, so any set of them is ranked by sorting it.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, TypeVar, cast

import msgspec

from permuterm.model.diagnostics import Diagnostic
from permuterm.names.author_headings import ANONYMOUS, heading
from permuterm.names.name_lists import NameLists
from permuterm.search.index_file import AMONG, LAST_CHARACTER, IndexFile, listed, numbers_in
from permuterm.search.indexed_records import IndexedRecords
from permuterm.search.lookup_results import Item
from permuterm.words.lexicon import Lexicon

T = TypeVar("T")

_MOST_CACHED = 256


class Entry(NamedTuple):
    """What the index holds for one word, or for several together."""

    key: str
    terms: Collection[int]
    """The ranks of the terms that have the word."""
    items: Collection[int]
    alone: int | None
    """The rank of the term that is this word and no more."""
    plain: Sequence[int]
    """The items in which it is a mere stop word."""


class Work(NamedTuple):
    item: int | None
    """The item that this cited work is, if the period has it."""
    citers: Sequence[int]


class Index:
    """Any number of threads may read one. `files` are a whole index, and then any patch."""

    def __init__(self, files: Sequence[IndexFile], lexicon: Lexicon, lists: NameLists) -> None:
        self.lexicon, self._lists, self.records = lexicon, lists, IndexedRecords(files)
        self.keys = lru_cache(_MOST_CACHED)(lexicon.keys)
        self._rows, self._list = files[-1].rows, files[-1].value
        self._cache: dict[Hashable, object] = {}

    def word(self, keys: Iterable[str]) -> Entry | None:
        """The first of these keys that the period has."""
        return next(filter(None, (self._entry("= ?", key) for key in keys)), None)

    def words_beginning(self, start: str, other_start: str) -> Entry | None:
        spelt = "IN (SELECT key FROM spelling WHERE text BETWEEN ? AND ? OR text BETWEEN ? AND ?)"
        return self._entry(spelt, start, start + LAST_CHARACTER, other_start, other_start + LAST_CHARACTER)

    def words_containing(self, piece: str) -> Entry | None:
        return self._entry("IN (SELECT key FROM spelling WHERE instr(text, ?))", piece)

    def words_ending(self, end: str) -> Entry | None:
        return self._entry("IN (SELECT key FROM spelling WHERE substr(text, -length(?1)) = ?1)", end)

    def spelt(self, key: str) -> list[str]:
        """The ways in which titles write a word, folded."""
        return [text for (text,) in self._rows("SELECT text FROM spelling WHERE key = ?", key)]

    def of_stem(self, key: str) -> Collection[int]:
        """The items that have any word of this one's stem.

        The stemmer is slow to load, so a word that no title has takes the longest stem that it begins with.
        """
        starts = listed(key[:end] for end in range(max(4, len(key) - 6), len(key) + 1))
        stems = self._rows("SELECT stem FROM stem WHERE key = ?", key)
        stems = stems or self._rows(
            f"SELECT stem FROM stem WHERE stem {AMONG} ORDER BY stem DESC LIMIT 1", starts
        )
        entry = self._entry("IN (SELECT key FROM stem WHERE stem = ?)", stems[0][0]) if stems else None
        return entry.items if entry else ()

    def long_forms(self, key: str) -> list[tuple[str, bool]]:
        """The phrases that an acronym may stand for, the likeliest first, and whether it surely does."""
        return self._rows("SELECT text, sure FROM long_form WHERE key = ? ORDER BY place", key)

    def cached(self, key: Hashable, make: Callable[[], T]) -> T:
        """What `make` gives, kept under `key`, since a look-up reads its query again for each suggestion."""
        with suppress(KeyError):
            return cast(T, self._cache[key])
        if len(self._cache) > _MOST_CACHED:
            self._cache.clear()
        self._cache[key] = value = make()
        return value

    def works_cited_by(self, items: Iterable[int]) -> defaultdict[int, Sequence[int]]:
        found = self._rows(f"SELECT * FROM citing WHERE item {AMONG}", listed(items))
        return defaultdict(tuple, {item: numbers_in(works) for item, works in found})

    def works(self, numbers: Iterable[int]) -> dict[int, Work]:
        found = self._rows(f"SELECT * FROM work WHERE number {AMONG}", listed(numbers))
        return {number: Work(item, numbers_in(citers)) for number, item, citers in found}

    def items_cited_by(self, items: Iterable[int]) -> defaultdict[int, list[int]]:
        """For each of `items`, the items of the period that it cites."""
        cited = self.works_cited_by(items)
        query = f"SELECT number, item FROM work WHERE number {AMONG} AND item IS NOT NULL"
        held = dict(self._rows(query, listed({work for works in cited.values() for work in works})))
        return defaultdict(
            list, {item: [held[w] for w in works if w in held] for item, works in cited.items()}
        )

    def items_citing(self, items: Iterable[int]) -> defaultdict[int, Sequence[int]]:
        """For each of `items`, those that cite it."""
        query = f"SELECT item, citers FROM work WHERE item IS NOT NULL AND item {AMONG}"
        return defaultdict(tuple, {item: numbers_in(by) for item, by in self._rows(query, listed(items))})

    def bond(self, first: str, second: str) -> Sequence[int]:
        """The items in which these two words, one of them a stop word, open or close a phrase."""
        found = self._rows("SELECT items FROM bond WHERE first = ? AND second = ?", first, second)
        return numbers_in(found[0][0] if found else b"")

    def related(self, key: str) -> list[str]:
        """The terms that a word's cross-references lead to."""
        return [term for (term,) in self._rows("SELECT term FROM related WHERE key = ? ORDER BY term", key)]

    def items_with(self, terms: Iterable[int]) -> set[int]:
        """The items that have any of the terms of these ranks."""
        found = self._rows(f"SELECT items FROM term WHERE rank {AMONG}", listed(terms))
        return set(numbers_in(b"".join(items for (items,) in found)))

    def items_under(self, term: str) -> set[int]:
        """The items that have exactly this term, and not only its words."""
        return self.items_with(rank for (rank,) in self._rows("SELECT rank FROM term WHERE text = ?", term))

    def terms(self, ranks: Iterable[int], primary_only: bool = False) -> dict[int, str]:
        query = f"SELECT rank, text FROM term WHERE rank {AMONG} AND is_primary >= ?"
        return dict(self._rows(query, listed(ranks), primary_only))

    def ranks_of(self, item: int) -> Sequence[int]:
        """The terms of one item."""
        return self._ranks[self._offsets[item] : self._offsets[item + 1]]

    def items(self, numbers: Sequence[int]) -> list[Item]:
        """The items of these numbers, as a look-up gives them."""
        cited = {
            n: rest for n, *rest in self._rows(f"SELECT * FROM cited WHERE item {AMONG}", listed(numbers))
        }
        terms = self.terms({rank for number in numbers for rank in self.ranks_of(number)})
        columns = self.records.whole(numbers), self.records.codes(numbers), self.records.locators(numbers)
        found = []
        for number, record, code, locator in zip(numbers, *columns, strict=True):
            own = tuple(terms[rank] for rank in self.ranks_of(number))
            author = heading(record.authors[0], self._lists) if record.authors else ANONYMOUS
            citations, cited_as, work = cited.get(number, (0, None, None))
            found.append(Item(record, author, code, locator, own, citations, cited_as, work))
        return found

    @cached_property
    def lengths(self) -> Sequence[int]:
        """How many words of each item are indexed."""
        return numbers_in(self._list("lengths"))

    @cached_property
    def spellings(self) -> list[str]:
        """Every word as it is written, folded, the most used first."""
        return self._list("spellings").decode().split()

    @cached_property
    def asking_words(self) -> frozenset[str]:
        """The keys of the words that a question may have, and that say nothing of its subject."""
        return frozenset(self._list("asking_words").decode().split())

    @cached_property
    def omissions(self) -> list[Diagnostic]:
        """A warning for each kind of record that the period could not place."""
        return msgspec.json.decode(self._list("omissions"), type=list[Diagnostic])

    @cached_property
    def _offsets(self) -> Sequence[int]:
        return numbers_in(self._list("offsets"))

    @cached_property
    def _ranks(self) -> Sequence[int]:
        return numbers_in(self._list("ranks"))

    def _entry(self, condition: str, *values: str) -> Entry | None:
        query = f"SELECT * FROM word WHERE key {condition}"
        return self.cached((query, *values), lambda: _merged(self._rows(query, *values)))


def _merged(rows: list[Any]) -> Entry | None:
    if len(rows) == 1:
        key, terms, items, alone, plain = rows[0]
        return Entry(key, numbers_in(terms), numbers_in(items), alone, numbers_in(plain))
    terms, items = (set(numbers_in(b"".join(row[column] for row in rows))) for column in (1, 2))
    return Entry("", terms, items, None, ()) if rows else None
