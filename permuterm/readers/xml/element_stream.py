"""Parsing XML of any size, an element at a time, and going on after a record that is not well-formed.

No DTD reaches the parser, so no entity is ever loaded or expanded. Tags lose their prefixes and namespaces
are ignored, since exports often leave them undeclared or put elements in the wrong ones.
"""

import re
from collections.abc import Callable, Collection
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from permuterm.readers import limits
from permuterm.readers.files.input_source import Source

_ROOT = "documents"  # several documents may have been joined, so all go inside one root
_EMBEDDED_FILE = "embed"  # OJS puts whole files there, in base64


class Closed(NamedTuple):
    """An element whose end tag has just been read."""

    element: Element
    ancestors: list[Element]
    """The outermost first. Each has the children that came before, less those that were taken."""
    line: int
    emptied: bool
    """Whether something inside it was taken or rejected."""


class ElementStream:
    """Gives `take` each element that has one of the tags `records` or `others`, and forgets those it takes.

    `reject` is given the reason and the line for each record that is damaged.
    """

    def __init__(
        self,
        source: Source,
        records: Collection[str],
        others: Collection[str],
        take: Callable[[Closed], bool],
        reject: Callable[[str, int], None],
    ) -> None:
        self._source, self._take, self._reject = source, take, reject
        self._records, self._wanted = records, {*records, *others}
        self._builder = TreeBuilder()
        self._open = [(self._builder.start(_ROOT, {}), _ROOT, 1)]
        """The open elements, each with its tag as written and its line."""
        self._emptied = 0
        """How many of the open elements have had something taken from inside them."""
        self._line = 1
        self._resume_at: re.Pattern[bytes] | None = None
        """While a damaged record is passed over, what ends it."""
        self._start_parser()

    def feed(self, text: str) -> None:
        data = text.encode()
        while data:
            used = self._skip(self._resume_at, data) if self._resume_at else self._parse(data)
            self._line += data.count(b"\n", 0, used)
            data = data[used:]
        if self._embedded_from is None and not self._resume_at:
            self._source.check_size(
                self._fed - self._held_from, limits.RECORD, "the record", self._open[-1][2]
            )

    def close(self) -> bool:
        """Report a file that is cut short. Returns whether it was whole."""
        if len(self._open) == 1:
            return True
        self._source.warn_truncated(self._line, f"it ends inside <{self._open[-1][0].tag}>")
        if not self._resume_at and (depth := self._record_depth()) >= max(self._emptied, 1):
            self._reject("the record is cut short", self._open[depth][2])
        return False

    def _start_parser(self) -> None:
        """Make a parser that stands inside the open elements."""
        self._parser = parser = expat.ParserCreate("utf-8")
        if hasattr(parser, "SetReparseDeferralEnabled"):  # newer parsers put off their work unless told
            parser.SetReparseDeferralEnabled(False)
        opening = "".join(f"<{tag}>" for _, tag, _ in self._open).encode()
        parser.Parse(opening)
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._builder.data
        self._fed = self._held_from = len(opening)
        self._embedded_from: int | None = None
        self._lines_before = self._line - 1

    def _parse(self, data: bytes) -> int:
        """Parse `data` up to any fault, and return how many bytes that was."""
        try:
            self._parser.Parse(data)
        except expat.ExpatError as error:
            self._abandon_record(f"not well-formed XML: {expat.ErrorString(error.code)}", error.lineno)
            return max(0, self._parser.ErrorByteIndex - self._fed - len("</"))
        self._fed += len(data)
        return len(data)

    def _abandon_record(self, reason: str, parser_line: int) -> None:
        line, depth = self._lines_before + parser_line, self._record_depth()
        if not depth:
            raise self._source.error(reason, line) from None
        self._reject(reason, line)
        parent, own = (re.escape(tag.encode()) for _, tag, _ in self._open[depth - 1 : depth + 1])
        # Its end tag may be what is damaged. The parent's must not be missed, or later records would be
        # read as part of this one's issue.
        self._resume_at = re.compile(rb"</%b\s*>|(?=<%b[\s>]|</%b\s*>)" % (own, own, parent))
        while len(self._open) > depth:
            self._builder.end(self._open.pop()[0].tag)
        self._forget_last()

    def _skip(self, resume_at: re.Pattern[bytes], data: bytes) -> int:
        """Pass over the rest of a damaged record, and return how many bytes of `data` that was."""
        if not (found := resume_at.search(data)):
            return len(data)
        self._resume_at = None
        self._start_parser()
        self._lines_before += data.count(b"\n", 0, found.end())
        return found.end()

    def _record_depth(self) -> int:
        """The place among the open elements of the innermost record, or 0."""
        return max((at for at, (each, _, _) in enumerate(self._open) if each.tag in self._records), default=0)

    def _start(self, written: str, attributes: dict[str, str]) -> None:
        tag, line = written.rpartition(":")[2], self._lines_before + self._parser.CurrentLineNumber
        self._open.append((self._builder.start(tag, attributes), written, line))
        if len(self._open) > limits.NESTING:
            raise self._source.error(f"elements are nested deeper than the limit of {limits.NESTING}", line)
        if tag == _EMBEDDED_FILE:
            self._parser.CharacterDataHandler, self._embedded_from = None, self._parser.CurrentByteIndex

    def _end(self, written: str) -> None:
        if len(self._open) == 1:
            line = self._lines_before + self._parser.CurrentLineNumber
            raise self._source.error(f"not well-formed XML: </{written}> closes nothing", line)
        element, _, line = self._open.pop()
        self._builder.end(element.tag)
        if self._embedded_from is not None:
            self._held_from += self._parser.CurrentByteIndex - self._embedded_from
            self._parser.CharacterDataHandler, self._embedded_from = self._builder.data, None
        emptied = len(self._open) < self._emptied
        taken = element.tag in self._wanted and self._take(
            Closed(element, [each for each, _, _ in self._open[1:]], line, emptied)
        )
        if taken or emptied:
            self._forget_last()
            self._held_from = self._parser.CurrentByteIndex

    def _forget_last(self) -> None:
        del self._open[-1][0][-1]
        self._emptied = len(self._open)
