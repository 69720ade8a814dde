"""JSON documents of any size: arrays of records are decoded an item at a time, inside whatever wraps them."""

import json
import re
from collections.abc import Iterator

from permuterm.readers import json_items, limits
from permuterm.readers.jsonl import cause
from permuterm.readers.source import Outcome, Source

# Where Crossref, OpenAlex, ADS, Lens, Better BibTeX and others put the records of an answer.
_WRAPPERS = frozenset(["items", "results", "message", "response", "docs", "data", "records", "works"])
_DEEPEST_WRAPPER = 4
_TOKEN = re.compile(r"[^\s,:]")


class _Truncated(Exception):
    pass


def recognises(source: Source) -> bool:
    return bool(re.match(r'(?:\[\s*){0,3}\{\s*["}]|\[\s*\]\s*$|\[\s*\[\s*\[', source.head))


def read(source: Source) -> Iterator[Outcome]:
    scanner = _Scanner(source)
    try:
        while scanner.peek():  # several documents may have been joined
            yield from scanner.outcomes(_DEEPEST_WRAPPER)
    except _Truncated:
        source.warn_truncated(scanner.line, "it ends in the middle of its JSON")
        if scanner.peek():
            yield source.reject("the record is cut short", scanner.line)


class _Scanner:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.pieces = source.pieces()
        self.decode = json.JSONDecoder(strict=False).raw_decode
        self.text, self.position, self.line = "", 0, 1

    def outcomes(self, depth: int) -> Iterator[Outcome]:
        """Those of the value that comes next."""
        opening, line = self.peek(), self.line
        if opening == "[" and depth:
            for _ in self._members("]"):
                self.peek()
                line = self.line
                yield from json_items.outcomes(self.source, self._value(), line)
        elif opening == "{" and depth:
            yield from self._object(depth)
        else:
            yield from json_items.outcomes(self.source, self._value(), line)

    def _object(self, depth: int) -> Iterator[Outcome]:
        line, wraps = self.line, False
        item: json_items.Item = {}
        for _ in self._members("}"):
            key = str(self._value())
            if key in _WRAPPERS and self.peek() in ("[", "{") and not json_items.is_record(self.source, item):
                wraps = True
                yield from self.outcomes(depth - 1)
            else:
                item[key] = self._value()
        if not wraps:
            yield from json_items.outcomes(self.source, item, line)

    def _members(self, closing: str) -> Iterator[None]:
        """Step inside an array or object, and stop at each member."""
        self._advance(self.position + 1)
        while (following := self.peek()) != closing:
            if not following:
                raise _Truncated
            yield None
        self._advance(self.position + 1)

    def peek(self) -> str:
        """The first character of the next value or closing bracket, or "" at the end of the file."""
        while not (found := _TOKEN.search(self.text, self.position)):
            self._advance(len(self.text))
            if not self._extend():
                return ""
        self._advance(found.start())
        return found[0]

    def _value(self) -> object:
        self.peek()
        while True:
            try:
                value, end = self.decode(self.text, self.position)
            except json.JSONDecodeError as error:
                cut_short = error.msg.startswith("Unterminated") or len(self.text[error.pos :].strip()) < 12
                if not cut_short:
                    line = self.line + self.text.count("\n", self.position, error.pos)
                    raise self.source.error(f"not valid JSON: {cause(error)}", line) from None
                if not self._extend():
                    raise _Truncated from None
            except (ValueError, RecursionError) as error:
                raise self.source.error(f"not valid JSON: {cause(error)}", self.line) from None
            else:
                if end < len(self.text) or not self._extend():
                    self._advance(end)
                    return value

    def _advance(self, position: int) -> None:
        self.line += self.text.count("\n", self.position, position)
        self.position = position

    def _extend(self) -> bool:
        piece = next(filter(None, self.pieces), None)
        if piece is not None:
            self.text, self.position = self.text[self.position :] + piece, 0
            self.source.check_size(len(self.text), limits.RECORD, "the record", self.line)
        return piece is not None
