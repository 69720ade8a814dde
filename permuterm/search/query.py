"""Reading plain words: splitting them as titles are split, and finding what each stands for."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import chain, filterfalse

from permuterm.model.diagnostics import UsageError
from permuterm.search.lookup_index import Entry, Index
from permuterm.search.lookup_results import Word
from permuterm.search.query_syntax import mistake
from permuterm.words.casing import folded
from permuterm.words.tokens import HYPHEN, is_unspaced, tokens

MOST_WORDS = 200
OFTEN_A_NAME = 0.2  # of the titles that have the word: true of WHO, but not of IN or AS
STARS = r"((?<=\w)\*+|(?<!\S)\*+(?=\w))"  # at the end of a word, or at its start
_STARS = re.compile(STARS)


@dataclass(frozen=True, slots=True)
class QueryWord:
    """One word of a query, as it was typed."""

    text: str
    truncated: bool = False
    """With a star after it."""
    hyphenated: bool = False
    """Joined to the word before."""
    open_start: bool = False
    """With a star before it."""

    @property
    def is_loose(self) -> bool:
        """Whether it may be only a part of a word."""
        return self.truncated or self.open_start or is_unspaced(self.text)

    def __str__(self) -> str:
        return "*" * self.open_start + self.text + "*" * self.truncated


@dataclass(frozen=True, slots=True)
class AllBut:
    """The items that a NOT leaves, which are too many to list for every query."""

    count: int
    excluded: set[int]

    def __len__(self) -> int:
        return self.count - len(self.excluded)

    def __contains__(self, item: object) -> bool:
        return item not in self.excluded

    def __iter__(self) -> Iterator[int]:
        return filterfalse(self.excluded.__contains__, range(self.count))


@dataclass(frozen=True, slots=True)
class Reading:
    """One word or other condition of a query, and the items that answer to it."""

    word: Word
    key: str | None = None
    """What it files under, if it is one known word."""
    items: Collection[int] = ()
    terms: Collection[int] = ()
    named: int | None = None
    """The term that it is, if `items` also holds titles that use it as a stop word."""

    is_word: bool = True
    length: int = 1
    """How many of a title's words it accounts for."""
    inner: tuple[Word, ...] = ()
    """For an OR or a NOT, the words within it."""

    @property
    def words(self) -> tuple[Word, ...]:
        return self.inner or (self.word,)

    @property
    def sought(self) -> bool:
        return self.word.status != "stopped"


def read_query(index: Index, query: str) -> list[Reading]:
    """A reading of each word of a query that has only plain words."""
    typed = list(_with_compounds_closed(index, check_length(split(query))))
    if not typed:
        raise mistake("no_word", query)
    readings = [_read(index, typed, place) for place in range(len(typed))]
    if not any(reading.sought for reading in readings):  # nothing else was meant, so AS may be the acronym
        return [_as_term(index, word) or reading for word, reading in zip(typed, readings, strict=True)]
    return readings


def matches(readings: list[Reading]) -> set[int]:
    """The items that have every word that is not stopped."""
    lists = sorted((reading.items for reading in readings if reading.sought), key=len)
    found = set(lists[0] if lists else ())
    for items in lists[1:]:
        found = found - items.excluded if isinstance(items, AllBut) else found.intersection(items)
    return found


def split(query: str) -> list[QueryWord]:
    """The words of a query, parted as a title's are."""
    typed: list[QueryWord] = []
    pieces = _STARS.split(query.encode(errors="replace").decode())[::2]
    closes = [bool(piece[-1:].strip()) for piece in pieces[:-1]]  # whether each star ends a word
    for piece, opened, closed in zip(pieces, [True, *closes], [*closes, False], strict=True):
        words = tokens(piece)
        typed += [
            QueryWord(
                word.text, closed and place == len(words), word.link == HYPHEN, not opened and place == 1
            )
            for place, word in enumerate(words, 1)
        ]
    return typed


def check_length(typed: list[QueryWord]) -> list[QueryWord]:
    if len(typed) > MOST_WORDS:
        hint = "a ranked look-up takes more"
        raise UsageError(f"a query may have {MOST_WORDS} words, and this has {len(typed):,}", hint=hint)
    return typed


def loose_match(index: Index, word: QueryWord) -> Entry | None:
    """The words that a word with a star stands for, or that hold a piece of a script without spaces."""
    text = folded(word.text)
    if word.open_start and not word.truncated and not is_unspaced(word.text):
        return index.words_ending(text)
    if word.truncated and not word.open_start:
        return index.words_beginning(text, index.lexicon.key(word.text))
    return index.words_containing(text)


def _with_compounds_closed(index: Index, typed: list[QueryWord]) -> Iterator[QueryWord]:
    """Take "co-author" or "health care" as one word where titles only ever write it closed."""
    place = 0
    while place < len(typed):
        pair = typed[place : place + 2]
        closes = len(pair) == 2 and _is_compound(index, *pair)
        yield QueryWord(pair[0].text + pair[1].text) if closes else pair[0]
        place += 1 + closes


def _is_compound(index: Index, first: QueryWord, second: QueryWord) -> bool:
    if "*" in f"{first}{second}" or (first.text[-1].isdigit() and second.text[0].isdigit()):
        return False
    if not index.word(index.keys(first.text + second.text)):
        return False
    keys = [index.keys(word.text) for word in (first, second)]
    one, other = map(index.word, keys)
    if one and other:
        return second.hyphenated and set(one.terms).isdisjoint(other.terms)
    return second.hyphenated or all(index.lexicon.status(each[0]) != "stop" for each in keys)


def _read(index: Index, typed: list[QueryWord], place: int) -> Reading:
    word, lexicon = typed[place], index.lexicon
    if word.is_loose:
        return _any_of(word, loose_match(index, word))
    keys = index.keys(word.text)
    status, entry = lexicon.status(keys[0]), index.word(keys)
    if status == "stop":
        return _stop_word(index, typed, place, entry if entry and entry.key == keys[0] else None)
    if entry is None:
        foreign = any(folded(word.text) in words for words in lexicon.foreign.values())
        return Reading(Word(word.text, "stopped" if foreign else "unknown", 0))
    # Among other words, DIE or DE may be no more than the German or French word that titles stop.
    items = {*entry.items, *entry.plain} if entry.plain and len(typed) > 1 else entry.items
    taken = Word(word.text, "co-term only" if status == "semi-stop" else "found", len(items))
    return Reading(taken, entry.key, items, entry.terms)


def _any_of(word: QueryWord, entry: Entry | None) -> Reading:
    if entry is None:
        return Reading(Word(str(word), "unknown", 0))
    return Reading(Word(str(word), "found", len(entry.items)), None, entry.items, entry.terms)


def _stop_word(index: Index, typed: list[QueryWord], place: int, entry: Entry | None) -> Reading:
    """The reading of a stop word. It is sought where it ends a phrase (VITAMIN A), or may be a name (WHO)."""
    text = typed[place].text
    if entry and (items := _bonded(index, typed, place)):
        return Reading(Word(text, "found", len(items)), entry.key, items, entry.terms)
    if entry and entry.alone is not None and len(typed) > 1:
        items = index.items_with([entry.alone])
        if len(text) > 1 and text.isupper() and any(word.text.islower() for word in typed):
            return Reading(Word(text, "found", len(items)), entry.key, items, entry.terms)
        if entry.plain and len(items) >= OFTEN_A_NAME * len(entry.plain):
            items.update(entry.plain)  # either may be meant
            return Reading(Word(text, "found", len(items)), entry.key, items, entry.terms, entry.alone)
    return Reading(Word(text, "stopped", 0))


def _bonded(index: Index, typed: list[QueryWord], place: int) -> Collection[int]:
    """The items in which the stop word at `place` and a neighbour of it open or close a phrase."""

    def key(at: int) -> str:
        entry = index.word(index.keys(typed[at].text))
        return entry.key if entry else ""

    pairs = [(at, at + 1) for at in (place - 1, place) if 0 <= at < len(typed) - 1]
    if len(typed) == 2:
        pairs.append((1, 0))
    return set(chain.from_iterable(index.bond(key(first), key(second)) for first, second in pairs))


def _as_term(index: Index, word: QueryWord) -> Reading | None:
    """The reading of a stop word as the term that is spelt like it, if there is one."""
    entry = index.word([index.lexicon.key(word.text)])
    if entry is None or entry.alone is None:
        return None
    items = index.items_with([entry.alone])
    return Reading(Word(word.text, "found", len(items)), entry.key, items, entry.terms)
