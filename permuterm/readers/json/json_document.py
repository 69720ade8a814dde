"""JSON documents of any size: arrays of records are decoded an item at a time, inside whatever wraps them."""

import json
import re
from collections.abc import Iterator

from permuterm.readers import limits
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.json import json_items
from permuterm.readers.json.json_values import cause, without_trailing_commas

# With comments and code fences. (?!) is for Python before 3.11.5.
_GAP = re.compile(r"(?:[\s,:]|(?://|\#|```).*|/\*(?s:.{0,2000}?)\*/|(?!))*+")
_LAST_TOKEN = re.compile(r"[\w\\.+-]{0,12}\s*+\Z")


class _Truncated(Exception):
    """The file ends inside a value."""


class _Malformed(Exception):
    """A value cannot be decoded, for the reason and at the line given."""


def read(source: Source) -> Iterator[Outcome]:
    scanner = _Scanner(source)
    try:
        while scanner.peek():  # several documents may have been joined
            yield from scanner.outcomes(json_items.DEEPEST_WRAPPER)
    except _Malformed as error:
        raise source.error(*error.args) from None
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
        """The outcomes of the records in the next value."""
        opening, line = self.peek(), self.line
        if opening == "[" and depth:
            for _ in self._members("]"):
                yield from self._item()
        elif opening == "{" and depth:
            yield from self._object(depth)
        else:
            yield from json_items.outcomes(self.source, self._value(), line)

    def _item(self) -> Iterator[Outcome]:
        """The outcomes of one array item.

        A malformed one is skipped if the next can be found by its indent.
        """
        line, indent = self.line, self.text[max(0, self.position - 40) : self.position].rpartition("\n")[2]
        try:
            yield from json_items.outcomes(self.source, self._value(), line)
        except _Malformed as error:
            following = self.text.find(f"\n{indent}{{", self.position)
            if following < 0 or indent.strip():
                raise
            yield self.source.reject(*error.args)
            self._advance(following)

    def _object(self, depth: int) -> Iterator[Outcome]:
        line, wraps = self.line, False
        item: json_items.Item = {}
        for _ in self._members("}"):
            key = str(self._value())
            if (
                key in json_items.WRAPPERS
                and self.peek() in ("[", "{")
                and json_items.may_wrap(self.source, item)
            ):
                wraps, item[key] = True, None
                yield from self.outcomes(depth - 1)
            else:
                item[key] = self._value()
        if wraps:
            json_items.end_page(self.source, item)
        else:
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
        while True:
            if gap := _GAP.match(self.text, self.position):
                self._advance(gap.end())
            if self.position < len(self.text) or not self._extend():
                return self.text[self.position : self.position + 1]

    def _value(self) -> object:
        self.peek()
        while True:
            try:
                value, end = self.decode(self.text, self.position)
            except json.JSONDecodeError as error:
                self._recover(error)
            except (ValueError, RecursionError) as error:
                raise _Malformed(f"not valid JSON: {cause(error)}", self.line) from None
            else:
                if end < len(self.text) or not self._extend():  # a number might go on in the next piece
                    self._advance(end)
                    return value

    def _recover(self, error: json.JSONDecodeError) -> None:
        """Read on if the value was only cut off, or mend a trailing comma."""
        rest = self.text[self.position :] if self.text[error.pos : error.pos + 1] in ",]}" else ""
        if (mended := without_trailing_commas(rest)) != rest:
            self.text, self.position = mended, 0
        elif not error.msg.startswith("Unterminated") and not _LAST_TOKEN.match(self.text, error.pos):
            line = self.line + self.text.count("\n", self.position, error.pos)
            raise _Malformed(f"not valid JSON: {cause(error)}", line) from None
        elif not self._extend():
            raise _Truncated from None

    def _advance(self, position: int) -> None:
        self.line += self.text.count("\n", self.position, position)
        self.position = position

    def _extend(self) -> bool:
        piece = next(filter(None, self.pieces), None)
        if piece is not None:
            self.text, self.position = self.text[self.position :] + piece, 0
            self.source.check_size(len(self.text), limits.RECORD, "the record", self.line)
        return piece is not None
