"""Reading what a look-up index knows of the records themselves, from a patch and its base as from one."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any

import msgspec

from permuterm.model.record import FIELDS, Record
from permuterm.search.index_file import AMONG, LAST_CHARACTER, IndexFile, listed, numbers_in

TITLE = f"json_extract(record, '$[{FIELDS.index('title')}]')"
GONE = -1
"""The number of a record that the base has, and the period no longer."""


class IndexedRecords:
    """Items are named by their numbers. `files` are a whole index, and then any patch."""

    def __init__(self, files: Sequence[IndexFile]) -> None:
        self._files = files

    def with_key(self, *keys: str) -> set[int]:
        """The items that have any of these keys of `field_search`."""
        slots = self._rows(f"SELECT slots FROM field WHERE key {AMONG}", listed(keys))
        found = set(map(self._numbers.__getitem__, numbers_in(b"".join(each for (each,) in slots))))
        for (items,) in self._files[-1].rows(
            f"SELECT items FROM former_code WHERE key {AMONG}", listed(keys)
        ):
            found.update(numbers_in(items))
        found.discard(GONE)
        return found

    def keys_beginning(self, start: str) -> set[str]:
        found = self._rows("SELECT key FROM field WHERE key BETWEEN ? AND ?", start, start + LAST_CHARACTER)
        return {key for (key,) in found}

    def titles_matching(self, pattern: str, among: Iterable[int] | None = None) -> list[int]:
        """The items in whose titles, as `TitleWords.lines` has them, a regular expression is found."""
        compiled, found = re.compile(pattern.encode()), set[int]()
        slots = None if among is None else [self._slots[item] for item in among]
        firsts = accumulate((len(starts) - 1 for _, starts in self._titles), initial=0)
        for first, (titles, starts) in zip(firsts, self._titles, strict=False):
            if slots is None:
                places = [bisect_right(starts, each.start()) - 1 for each in compiled.finditer(titles)]
            else:
                own = (slot - first for slot in slots if 0 <= slot - first < len(starts) - 1)
                places = [at for at in own if compiled.search(titles, starts[at], starts[at + 1])]
            found.update(self._numbers[first + place] for place in places)
        return sorted(found - {GONE})

    def number_of(self, id_: str) -> int | None:
        found = (self._numbers[slot] for (slot,) in self._rows("SELECT slot FROM record WHERE id = ?", id_))
        return next((number for number in found if number != GONE), None)

    def ids(self, items: Sequence[int]) -> list[str]:
        return self._column("id", "record", items)

    def titles(self, items: Sequence[int]) -> list[str]:
        return self._column(TITLE, "record", items)

    def codes(self, items: Sequence[int]) -> list[str | None]:
        return self._column("code", "record", items)

    def locators(self, items: Sequence[int]) -> list[str]:
        return self._column("text", "locator", items)

    def whole(self, items: Sequence[int]) -> list[Record]:
        values = map(msgspec.json.decode, self._column("record", "record", items))
        return msgspec.convert([dict(zip(FIELDS, each, strict=True)) for each in values], list[Record])

    def _column(self, column: str, table: str, items: Sequence[int]) -> list[Any]:
        slots = [self._slots[item] for item in items]
        found = dict(self._rows(f"SELECT slot, {column} FROM {table} WHERE slot {AMONG}", listed(slots)))
        return [found[slot] for slot in slots]

    def _rows(self, query: str, *values: object) -> list[Any]:
        """Those of a patch come last, and so prevail in a dictionary."""
        return [row for file in self._files for row in file.rows(query, *values)]

    @cached_property
    def _slots(self) -> Sequence[int]:
        """By number."""
        return numbers_in(self._files[-1].value("slots"))

    @cached_property
    def _numbers(self) -> Sequence[int]:
        """By slot."""
        return numbers_in(self._files[-1].value("numbers"))

    @cached_property
    def _titles(self) -> list[tuple[bytes, Sequence[int]]]:
        """The titles of each file, and where each of them starts."""
        return [(file.value("titles"), numbers_in(file.value("title_starts"))) for file in self._files]
