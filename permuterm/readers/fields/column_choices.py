"""Which column holds which field: as the editor says now, and as she said before of the same header."""

import copy
from collections.abc import Iterable, Mapping, Sequence

from permuterm.model.diagnostics import UsageError
from permuterm.model.import_report import ColumnChoice
from permuterm.readers.fields.headers import (
    FIELDS,
    Columns,
    field_named,
    header_key,
    match_header,
    places_named,
)

_LONGEST_HEADER = 200  # characters


class ColumnChoices:
    def __init__(self, given: Mapping[str, str], remembered: Sequence[ColumnChoice] = ()) -> None:
        self.given: dict[str, str] = {}
        """The header, or the JSON key, of each field that the user has named this time."""
        for name, header in given.items():
            if not (field := field_named(name)):
                raise UsageError(f"there is no field {name!r}", hint=f"use one of {', '.join(FIELDS)}")
            self.given[field] = header
        self._remembered = {tuple(choice.header): choice for choice in remembered}
        self.used: list[ColumnChoice] = []
        """The choices that the tables read so far were read with."""

    def for_header(self, header: Sequence[str]) -> dict[str, str]:
        if not (earlier := self._earlier(header)):
            return self.given
        return {field: name for field, name in earlier.columns.items() if self._is_free(name)} | self.given

    def _ignored(self, header: Sequence[str]) -> list[str]:
        earlier = self._earlier(header)
        return list(filter(self._is_free, earlier.ignored)) if earlier else []

    def _is_free(self, name: str) -> bool:
        return header_key(name) not in map(header_key, self.given.values())

    def _earlier(self, header: Sequence[str]) -> ColumnChoice | None:
        """The choice for this header, or else the latest for one that it has only added columns to."""
        if not self._remembered:
            return None
        if (keys := _keys(header)) in self._remembered:
            return self._remembered[keys]
        for old, choice in reversed(self._remembered.items()):
            added = set(keys).difference(old)
            if set(old) <= set(keys) and not choice.columns.keys() & match_header(tuple(sorted(added)), {}):
                return choice
        return None

    def match(self, header: Sequence[str]) -> Columns:
        """The fields that `header` has."""
        ignored = {place for name in self._ignored(header) for place in places_named(header, name)}
        cells = ("" if place in ignored else cell[:_LONGEST_HEADER] for place, cell in enumerate(header))
        return match_header(tuple(cells), self.for_header(header))

    def choice(self, header: Sequence[str]) -> ColumnChoice:
        """All that has been said of the columns of `header`."""
        columns = {
            field: name for field, name in self.for_header(header).items() if places_named(header, name)
        }
        return ColumnChoice(list(_keys(header)), columns, self._ignored(header))

    def note_use(self, header: Sequence[str]) -> None:
        """Remember the choices for a header that records are being read under."""
        choice = self.choice(header)
        if choice.columns or choice.ignored:
            self.note_used([choice])

    def note_used(self, choices: Iterable[ColumnChoice]) -> None:
        self.used += [choice for choice in choices if choice not in self.used]

    def unused(self) -> "ColumnChoices":
        """The same choices, for a task, which notes its own use of them."""
        same = copy.copy(self)
        same.used = []
        return same


def _keys(header: Sequence[str]) -> tuple[str, ...]:
    """What makes two headers the same: their names, whatever the order, case or spacing."""
    return tuple(sorted(filter(None, map(header_key, header))))
