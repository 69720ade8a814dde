"""Which column holds which field: as --column says now, and as it said before of the same header."""

import copy
from collections.abc import Iterable, Mapping, Sequence

from permuterm.model.diagnostics import UsageError
from permuterm.model.import_report import ColumnChoice
from permuterm.readers.fields.headers import FIELDS, Columns, field_named, header_key, match_header

_LONGEST_HEADER = 200  # characters


class ColumnChoices:
    def __init__(self, given: Mapping[str, str], remembered: Sequence[ColumnChoice] = ()) -> None:
        self.given: dict[str, str] = {}
        """The header, or the JSON key, of each field that the user has named this time."""
        for name, header in given.items():
            if not (field := field_named(name)):
                raise UsageError(f"there is no field {name!r}", hint=f"use one of {', '.join(FIELDS)}")
            self.given[field] = header
        self._remembered = {tuple(choice.header): choice.columns for choice in remembered}
        self.used: list[ColumnChoice] = []
        """The choices that the tables read so far were read with."""

    def for_header(self, header: Sequence[str]) -> dict[str, str]:
        if not self._remembered or not (earlier := self._earlier(_keys(header))):
            return self.given
        taken = set(map(header_key, self.given.values()))
        return {field: name for field, name in earlier.items() if header_key(name) not in taken} | self.given

    def _earlier(self, keys: tuple[str, ...]) -> dict[str, str]:
        """The choices for this header, or else the latest for one that it has only added columns to."""
        if keys in self._remembered:
            return self._remembered[keys]
        for header, columns in reversed(self._remembered.items()):
            added = set(keys).difference(header)
            if set(header) <= set(keys) and not columns.keys() & match_header(tuple(sorted(added)), {}):
                return columns
        return {}

    def match(self, header: Sequence[str]) -> Columns:
        """The fields that `header` has."""
        return match_header(tuple(cell[:_LONGEST_HEADER] for cell in header), self.for_header(header))

    def note_use(self, header: Sequence[str]) -> None:
        """Remember the choices for a header that records are being read under."""
        keys = _keys(header)
        columns = {field: name for field, name in self.for_header(header).items() if header_key(name) in keys}
        if columns:
            self.note_used([ColumnChoice(list(keys), columns)])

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
