"""The SQLite database of a look-up index, which is written once and then only read.

An *item's number* is its place in order of merit, and changes with any term. A record's *slot* does not. A
*whole* index has every record of its period. A *patch* has only those that differ from the ones in a whole
index, its *base*, in the slots after those.
"""

import sqlite3
import threading
from array import array
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, Self

import msgspec

FILE = "index.sqlite"
AMONG = "IN (SELECT value FROM json_each(?))"  # bind `listed` values to it
LAST_CHARACTER = "\U0010ffff"  # after a prefix, the upper bound of all texts that begin so
_FORMAT = 3
_SCHEMA = f"""
    PRAGMA user_version = {_FORMAT};
    CREATE TABLE list (name TEXT PRIMARY KEY, value BLOB);

    -- A patch adds to these. `record` is a JSON array of the fields; see `field_search` for the keys.
    CREATE TABLE record (slot INTEGER PRIMARY KEY, id TEXT, code TEXT, record TEXT);
    CREATE TABLE field (key TEXT PRIMARY KEY, slots BLOB) WITHOUT ROWID;
    CREATE TABLE locator (slot INTEGER PRIMARY KEY, text TEXT);

    -- It has the rest in full.
    CREATE TABLE former_code (key TEXT PRIMARY KEY, items BLOB) WITHOUT ROWID;
    CREATE TABLE term (rank INTEGER PRIMARY KEY, text TEXT, is_primary INTEGER, items BLOB);
    -- `alone` is the term that is this word and no more; `plain` the items in which it is a mere stop word.
    CREATE TABLE word (key TEXT PRIMARY KEY, terms BLOB, items BLOB, alone INTEGER, plain BLOB);
    CREATE TABLE spelling (text TEXT, key TEXT, uses INTEGER, PRIMARY KEY (text, key)) WITHOUT ROWID;
    -- Two words, one of them a stop word, that open or close a phrase: VITAMIN A, IN VITRO.
    CREATE TABLE bond (first TEXT, second TEXT, items BLOB, PRIMARY KEY (first, second));
    CREATE TABLE related (key TEXT, term TEXT, PRIMARY KEY (key, term)) WITHOUT ROWID;
    CREATE TABLE stem (key TEXT PRIMARY KEY, stem TEXT) WITHOUT ROWID;
    CREATE TABLE long_form (key TEXT, place INTEGER, text TEXT, sure INTEGER, PRIMARY KEY (key, place));
    CREATE TABLE cited (item INTEGER PRIMARY KEY, citations INTEGER, cited_as TEXT, work TEXT);
    CREATE TABLE citing (item INTEGER PRIMARY KEY, works BLOB);
    CREATE TABLE work (number INTEGER PRIMARY KEY, item INTEGER, citers BLOB);
"""
_SECOND_KEYS = """
    CREATE INDEX record_by_id ON record (id);
    CREATE INDEX key_by_stem ON stem (stem);
    CREATE INDEX spelling_by_key ON spelling (key);
    CREATE INDEX work_by_item ON work (item) WHERE item IS NOT NULL;
"""


class IndexFile:
    """Any number of threads may read one. `name` is that of its entry in the cache."""

    def __init__(self, database: sqlite3.Connection, name: str = "") -> None:
        self._database, self._lock, self.name = database, threading.Lock(), name
        if self.rows("PRAGMA user_version") != [(_FORMAT,)]:
            raise sqlite3.DatabaseError("not a look-up index of this format")

    def __del__(self) -> None:
        self._database.close()

    @classmethod
    def empty(cls) -> Self:
        """One in memory, to `fill` and then `finish`."""
        database = sqlite3.connect(":memory:", check_same_thread=False)
        database.executescript(_SCHEMA)
        return cls(database)

    @classmethod
    def open(cls, entry: Path) -> Self:
        # Written so that SQLite finds no host in the name of a network share.
        path = entry.absolute() / FILE
        uri = path.as_uri().replace("file://", "file:////", path.drive.startswith("\\\\"))
        database = sqlite3.connect(f"{uri}?mode=ro&immutable=1", uri=True, check_same_thread=False)
        return cls(database, entry.name)

    def fill(self, table: str, rows: Iterable[tuple[Any, ...]]) -> int:
        places = ", ".join("?" * len(self.rows(f"PRAGMA table_info({table})")))
        return self._database.executemany(f"INSERT INTO {table} VALUES ({places})", rows).rowcount

    def finish(self) -> None:
        self._database.executescript(_SECOND_KEYS)

    def save(self, entry: Path) -> None:
        try:
            with closing(sqlite3.connect(entry / FILE)) as copy:
                self._database.backup(copy)
        except sqlite3.OperationalError as error:  # its name for a full disk
            raise OSError(str(error)) from error

    def rows(self, query: str, *values: object) -> list[Any]:
        with self._lock:
            return self._database.execute(query, values).fetchall()

    def value(self, name: str) -> bytes:
        """One of the table `list`, or nothing."""
        found = self.rows("SELECT value FROM list WHERE name = ?", name)
        return bytes(found[0][0]) if found else b""


def numbers_in(stored: bytes) -> Sequence[int]:
    return array("i", stored)


def listed(values: Iterable[int | str]) -> str:
    """The value to bind to AMONG."""
    return msgspec.json.encode(list(values)).decode()
