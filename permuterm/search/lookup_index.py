"""The look-up index of one period: an SQLite database that is written once and then only read.

Items are numbered in order of merit, so any set of them is ranked by sorting it.
"""

import re
import sqlite3
import threading
from array import array
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from contextlib import closing, suppress
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

import msgspec

from permuterm.model.diagnostics import Diagnostic
from permuterm.model.record import FIELDS, Record
from permuterm.names.author_headings import ANONYMOUS, heading
from permuterm.names.name_lists import NameLists
from permuterm.search.lookup_results import Item
from permuterm.words.lexicon import Lexicon

T = TypeVar("T")

FORMAT = 2
SCHEMA = f"""
    PRAGMA user_version = {FORMAT};
    -- `record` is a JSON array of the record's fields.
    CREATE TABLE item (number INTEGER PRIMARY KEY, id TEXT, locator TEXT, code TEXT, citations INTEGER,
                       cited_as TEXT, work TEXT, record TEXT);
    CREATE TABLE term (rank INTEGER PRIMARY KEY, text TEXT, is_primary INTEGER, items BLOB);
    -- `alone` is the term that is this word and no more; `plain` the items in which it is a mere stop word.
    CREATE TABLE word (key TEXT PRIMARY KEY, terms BLOB, items BLOB, alone INTEGER, plain BLOB);
    CREATE TABLE spelling (text TEXT, key TEXT, uses INTEGER, PRIMARY KEY (text, key)) WITHOUT ROWID;
    -- Two words, one of them a stop word, that open or close a phrase: VITAMIN A, IN VITRO.
    CREATE TABLE bond (first TEXT, second TEXT, items BLOB, PRIMARY KEY (first, second));
    CREATE TABLE related (key TEXT, term TEXT, PRIMARY KEY (key, term)) WITHOUT ROWID;
    CREATE TABLE stem (key TEXT PRIMARY KEY, stem TEXT) WITHOUT ROWID;
    CREATE INDEX key_by_stem ON stem (stem);
    CREATE INDEX spelling_by_key ON spelling (key);
    CREATE TABLE long_form (key TEXT, place INTEGER, text TEXT, sure INTEGER, PRIMARY KEY (key, place));
    -- See `field_search` for the keys.
    CREATE TABLE field (key TEXT PRIMARY KEY, items BLOB) WITHOUT ROWID;
    CREATE TABLE citing (item INTEGER PRIMARY KEY, works BLOB);
    CREATE TABLE work (number INTEGER PRIMARY KEY, item INTEGER, citers BLOB);
    CREATE INDEX work_by_item ON work (item) WHERE item IS NOT NULL;
    CREATE TABLE list (name TEXT PRIMARY KEY, value BLOB);
"""
_AMONG = "IN (SELECT value FROM json_each(?))"
_REMEMBERED = 256
_LAST_CHARACTER = "\U0010ffff"


class Entry(NamedTuple):
    """What the index holds for one word, or for several together."""

    key: str
    terms: Collection[int]
    items: Collection[int]
    alone: int | None
    plain: Sequence[int]


class Work(NamedTuple):
    item: int | None
    citers: Sequence[int]


class Index:
    """Any number of threads may read one."""

    def __init__(self, database: sqlite3.Connection, lexicon: Lexicon, lists: NameLists) -> None:
        self.lexicon, self._lists = lexicon, lists
        self.keys = lru_cache(_REMEMBERED)(lexicon.keys)
        self._database, self._lock = database, threading.Lock()
        self._found: dict[Hashable, object] = {}
        if self._rows("PRAGMA user_version") != [(FORMAT,)]:
            raise sqlite3.DatabaseError("not a look-up index of this format")

    def __del__(self) -> None:
        self._database.close()

    @classmethod
    def open(cls, path: Path, lexicon: Lexicon, lists: NameLists) -> "Index":
        # Written so that SQLite finds no host in the name of a network share.
        uri = path.absolute().as_uri().replace("file://", "file:////", path.drive.startswith("\\\\"))
        return cls(
            sqlite3.connect(f"{uri}?mode=ro&immutable=1", uri=True, check_same_thread=False), lexicon, lists
        )

    def save(self, path: Path) -> None:
        try:
            with closing(sqlite3.connect(path)) as copy:
                self._database.backup(copy)
        except sqlite3.OperationalError as error:  # its name for a full disk
            raise OSError(str(error)) from error

    def word(self, keys: Iterable[str]) -> Entry | None:
        """The first of these keys that the period has."""
        return next(filter(None, (self._entry("= ?", key) for key in keys)), None)

    def words_beginning(self, start: str, other_start: str) -> Entry | None:
        spelt = "IN (SELECT key FROM spelling WHERE text BETWEEN ? AND ? OR text BETWEEN ? AND ?)"
        return self._entry(spelt, start, start + _LAST_CHARACTER, other_start, other_start + _LAST_CHARACTER)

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
        starts = msgspec.json.encode(
            [key[:end] for end in range(max(4, len(key) - 6), len(key) + 1)]
        ).decode()
        stems = self._rows("SELECT stem FROM stem WHERE key = ?", key)
        stems = stems or self._rows(
            f"SELECT stem FROM stem WHERE stem {_AMONG} ORDER BY stem DESC LIMIT 1", starts
        )
        entry = self._entry("IN (SELECT key FROM stem WHERE stem = ?)", stems[0][0]) if stems else None
        return entry.items if entry else ()

    def long_forms(self, key: str) -> list[tuple[str, bool]]:
        """The phrases that an acronym may stand for, the likeliest first, and whether it surely does."""
        return self._rows("SELECT text, sure FROM long_form WHERE key = ? ORDER BY place", key)

    def field(self, key: str) -> Sequence[int]:
        found = self._rows("SELECT items FROM field WHERE key = ?", key)
        return _numbers(found[0][0] if found else b"")

    def fields_beginning(self, start: str) -> list[tuple[str, Sequence[int]]]:
        found = self._rows("SELECT * FROM field WHERE key BETWEEN ? AND ?", start, start + _LAST_CHARACTER)
        return [(key, _numbers(items)) for key, items in found]

    def titles_matching(self, pattern: str, among: Iterable[int] | None = None) -> list[int]:
        """The items in whose titles, as `TitleWords.lines` has them, a regular expression is found."""
        compiled, titles, starts = re.compile(pattern.encode()), self._titles, self._title_starts
        if among is not None:
            return [item for item in among if compiled.search(titles, starts[item], starts[item + 1])]
        return list(
            dict.fromkeys(bisect_right(starts, each.start()) - 1 for each in compiled.finditer(titles))
        )

    def remembered(self, key: Hashable, make: Callable[[], T]) -> T:
        """What `make` gave when last asked under `key`.

        A look-up reads its query again for each suggestion.
        """
        with suppress(KeyError):
            return cast(T, self._found[key])
        if len(self._found) > _REMEMBERED:
            self._found.clear()
        self._found[key] = value = make()
        return value

    def works_cited_by(self, items: Iterable[int]) -> defaultdict[int, Sequence[int]]:
        found = self._rows(f"SELECT * FROM citing WHERE item {_AMONG}", _listed(items))
        return defaultdict(tuple, {item: _numbers(works) for item, works in found})

    def works(self, numbers: Iterable[int]) -> dict[int, Work]:
        found = self._rows(f"SELECT * FROM work WHERE number {_AMONG}", _listed(numbers))
        return {number: Work(item, _numbers(citers)) for number, item, citers in found}

    def items_cited_by(self, items: Iterable[int]) -> defaultdict[int, list[int]]:
        cited = self.works_cited_by(items)
        query = f"SELECT number, item FROM work WHERE number {_AMONG} AND item IS NOT NULL"
        held = dict(self._rows(query, _listed({work for works in cited.values() for work in works})))
        return defaultdict(
            list, {item: [held[w] for w in works if w in held] for item, works in cited.items()}
        )

    def items_citing(self, items: Iterable[int]) -> defaultdict[int, Sequence[int]]:
        query = f"SELECT item, citers FROM work WHERE item IS NOT NULL AND item {_AMONG}"
        return defaultdict(tuple, {item: _numbers(by) for item, by in self._rows(query, _listed(items))})

    def bond(self, first: str, second: str) -> Sequence[int]:
        found = self._rows("SELECT items FROM bond WHERE first = ? AND second = ?", first, second)
        return _numbers(found[0][0] if found else b"")

    def related(self, key: str) -> list[str]:
        return [term for (term,) in self._rows("SELECT term FROM related WHERE key = ? ORDER BY term", key)]

    def items_with(self, terms: Iterable[int]) -> set[int]:
        found = self._rows(f"SELECT items FROM term WHERE rank {_AMONG}", _listed(terms))
        return set(_numbers(b"".join(items for (items,) in found)))

    def terms(self, ranks: Iterable[int], primary_only: bool = False) -> dict[int, str]:
        query = f"SELECT rank, text FROM term WHERE rank {_AMONG} AND is_primary >= ?"
        return dict(self._rows(query, _listed(ranks), primary_only))

    def titles(self, items: Iterable[int]) -> dict[int, str]:
        query = f"SELECT number, json_extract(record, ?) FROM item WHERE number {_AMONG}"
        return dict(self._rows(query, f"$[{FIELDS.index('title')}]", _listed(items)))

    def ranks_of(self, item: int) -> Sequence[int]:
        """The terms of one item."""
        return self._ranks[self._offsets[item] : self._offsets[item + 1]]

    def number_of(self, id_: str) -> int | None:
        return next((number for (number,) in self._rows("SELECT number FROM item WHERE id = ?", id_)), None)

    def ids(self, numbers: Sequence[int]) -> list[str]:
        found = dict(self._rows(f"SELECT number, id FROM item WHERE number {_AMONG}", _listed(numbers)))
        return [found[number] for number in numbers]

    def items(self, numbers: Sequence[int]) -> list[Item]:
        rows = self._rows(f"SELECT * FROM item WHERE number {_AMONG}", _listed(numbers))
        terms = self.terms({rank for number in numbers for rank in self.ranks_of(number)})
        found = {}
        for number, _, locator, code, citations, cited_as, work, stored in rows:
            record, own = _unpacked(stored), tuple(terms[rank] for rank in self.ranks_of(number))
            author = heading(record.authors[0], self._lists) if record.authors else ANONYMOUS
            found[number] = Item(record, author, code, locator, own, citations, cited_as, work)
        return [found[number] for number in numbers]

    @cached_property
    def lengths(self) -> Sequence[int]:
        """How many words of each item are indexed."""
        return _numbers(self._list("lengths"))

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
    def _titles(self) -> bytes:
        return self._list("titles")

    @cached_property
    def _title_starts(self) -> Sequence[int]:
        return _numbers(self._list("title_starts"))

    @cached_property
    def _offsets(self) -> Sequence[int]:
        return _numbers(self._list("offsets"))

    @cached_property
    def _ranks(self) -> Sequence[int]:
        return _numbers(self._list("ranks"))

    def _list(self, name: str) -> bytes:
        value: bytes = self._rows("SELECT value FROM list WHERE name = ?", name)[0][0]
        return value

    def _entry(self, condition: str, *values: str) -> Entry | None:
        query = f"SELECT * FROM word WHERE key {condition}"
        return self.remembered((query, *values), lambda: _merged(self._rows(query, *values)))

    def _rows(self, query: str, *values: object) -> list[Any]:
        with self._lock:
            return self._database.execute(query, values).fetchall()


def _merged(rows: list[Any]) -> Entry | None:
    if len(rows) == 1:
        key, terms, items, alone, plain = rows[0]
        return Entry(key, _numbers(terms), _numbers(items), alone, _numbers(plain))
    terms, items = (set(_numbers(b"".join(row[column] for row in rows))) for column in (1, 2))
    return Entry("", terms, items, None, ()) if rows else None


def _unpacked(stored: str) -> Record:
    return msgspec.convert(dict(zip(FIELDS, msgspec.json.decode(stored), strict=True)), Record)


def _numbers(stored: bytes) -> Sequence[int]:
    return array("i", stored)


def _listed(numbers: Iterable[int]) -> str:
    return msgspec.json.encode(list(numbers)).decode()
