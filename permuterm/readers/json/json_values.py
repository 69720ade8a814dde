"""A forgiving view of decoded JSON, in which any value may be missing, or an array, or of another type."""

import json
import re
from collections.abc import Iterator
from typing import Self

from permuterm.readers.fields.tidy import scalar_text

_TRAILING_COMMA = re.compile(r'("(?:[^"\\]|\\.)*+"?)|,(?=\s*+[}\]])')


class Value:
    __slots__ = ("raw",)

    def __init__(self, raw: object) -> None:
        self.raw = raw

    def __bool__(self) -> bool:
        return bool(self.raw)

    def __getitem__(self, path: str) -> Self:
        """The value at a path such as "primary_location.source"; through an array, that of its first item."""
        return type(self)(_at(self.raw, path))

    def __iter__(self) -> Iterator[Self]:
        """The items of an array. A lone value is its own only item."""
        items = self.raw if isinstance(self.raw, list) else [] if self.raw is None else [self.raw]
        return map(type(self), items)

    def texts(self) -> list[str]:
        return [text for item in self if (text := scalar_text(item.raw))]

    def text(self, *paths: str) -> str | None:
        """The first text at any of `paths`, or without them the first in this value."""
        for path in paths or [None]:
            raw = self.raw if path is None else _at(self.raw, path)
            if isinstance(raw, list):
                raw = next(filter(None, map(scalar_text, raw)), None)
            if raw is not None and (text := scalar_text(raw)):
                return text
        return None


def _at(raw: object, path: str) -> object:
    if isinstance(raw, dict) and "." not in path:  # as nearly all are
        return raw.get(path)
    for key in path.split("."):
        raw = raw[0] if isinstance(raw, list) and raw else raw
        raw = raw.get(key) if isinstance(raw, dict) else None
    return raw


def without_trailing_commas(text: str) -> str:
    return _TRAILING_COMMA.sub(lambda found: found[1] or " ", text)


def cause(error: Exception) -> str:
    if isinstance(error, json.JSONDecodeError):
        return error.msg[0].lower() + error.msg[1:].removesuffix(" at").removesuffix(" starting")
    return "it is nested too deeply" if isinstance(error, RecursionError) else "a number is too long"
