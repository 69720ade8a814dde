"""One export, open for reading: its text, and the outcome for each of its records."""

import io
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter, counted, shortened
from permuterm.model.import_report import TableRead
from permuterm.model.record import Record
from permuterm.names.name_lists import NameLists
from permuterm.readers import limits
from permuterm.readers.fields.column_choices import ColumnChoices
from permuterm.readers.fields.dates import parse_date, spans_years
from permuterm.readers.fields.related_items import name_after_reviewed
from permuterm.readers.fields.tidy import TooLong, tidy
from permuterm.readers.files.decoding import decoded
from permuterm.readers.files.list_pages import ListPages, Page

_COLOUR_CODE = re.compile(r"\x1b\[[\d;]{0,20}m")
_HEAD = 2**17
_WARNINGS_OF_A_KIND = 5
_KINDS_NAMED = 10


class Accepted(NamedTuple):
    record: Record
    file: str
    line: int
    """Where the record begins: its line, or its row in a sheet, or its number in a MARC file."""
    cut: tuple[str, ...] = ()
    """The fields of which the file has only the beginning."""


class Rejected(NamedTuple):
    diagnostic: Diagnostic


Outcome = Accepted | Rejected


class NotAnExport(PermutermError):
    """Raised for a file that holds no export. It is skipped if it lies in a folder or an archive."""


class Source:
    """An unpacked file, which can be read once: as bytes, as pieces of text or as lines."""

    def __init__(
        self,
        name: str,
        blocks: Iterator[bytes],
        reporter: Reporter,
        choices: ColumnChoices,
        lists: NameLists,
        pages: ListPages | None = None,
    ) -> None:
        """`pages` is a tally shared with other files, whose owner reports on it."""
        self.name_lists = lists
        self.name = name
        self.place = name
        """What warnings and rejections call it: in a workbook of several sheets, the sheet is named too."""
        self.choices = choices
        self.start = next(blocks, b"")
        self.blocks = itertools.chain([self.start], blocks)
        self.lines_before = 0
        """If this is only a part of a file, the lines that come before it."""
        self.unfinished_line = ""
        """The start of the last line, once it has been reached, if it has no line end."""
        self.tables: list[TableRead] = []
        self.accepted = 0
        self.page = Page()
        self._own_pages = ListPages()
        self._pages = pages or self._own_pages
        self._left_out: dict[tuple[str, str], Counter[str]] = {}
        self._reporter = reporter
        self._warned: Counter[str] = Counter()
        head = "".join(decoded([self.start[:_HEAD]], self.start, lambda encoding: None))
        head = _COLOUR_CODE.sub("", head).replace("\ufeff", "").replace("\xa0", " ")
        self.head = head.replace("\r\n", "\n").replace("\r", "\n").lstrip()
        """The opening text, by which formats are told apart."""

    def content(self) -> bytes:
        content = bytearray()
        for block in self.blocks:
            content += block
            self.check_size(len(content), limits.WHOLE_FILE, "the file")
        return bytes(content)

    def text(self) -> str:
        pieces, size = [], 0
        for piece in self.pieces():
            pieces.append(piece)
            size += len(piece)
            self.check_size(size, limits.WHOLE_FILE, "the file")
        return "".join(pieces)

    def pieces(self) -> Iterator[str]:
        """The text, with every line end as "\\n" and no byte-order marks."""
        newlines = io.IncrementalNewlineDecoder(None, translate=True)
        last = ""
        for text in decoded(self.blocks, self.start, self._guessed):
            text = _COLOUR_CODE.sub("", text) if "\x1b" in text else text
            text = newlines.decode(text)
            for stray in "\ufeff\0\x1a":
                text = text.replace(stray, "") if stray in text else text
            last = (
                text[text.rindex("\n") + 1 :]
                if "\n" in text
                else last + text[: max(0, limits.FIELD - len(last))]
            )
            yield text
        if ending := newlines.decode("", final=True):
            yield ending
        else:
            self.unfinished_line = last[: limits.FIELD]

    def lines(self) -> Iterator[str]:
        return itertools.chain.from_iterable(self._batches())

    def _batches(self) -> Iterator[list[str]]:
        rest, count = "", self.lines_before
        for piece in self.pieces():
            *lines, rest = (rest + piece).split("\n")
            yield lines
            count += len(lines)
            self.check_size(len(rest), limits.RECORD, "the line", count + 1)
        if rest:
            yield [rest]

    def accept(self, record: Record, line: int, label: str | None = None) -> Outcome:
        """Tidy `record`, or reject it. `label` helps a reader of the message to find it."""
        try:
            tidy(record, self.name_lists)
            if record.reviewed and not record.title:
                name_after_reviewed(record)
                tidy(record, self.name_lists)
        except TooLong as error:
            return self.reject(str(error), line)
        if not record.title:
            label = label or record.doi or next(iter(record.identifiers), None)
            return self.reject(
                f"the record {label} has no title" if label else "the record has no title", line
            )
        self.accepted += 1
        return Accepted(record, self.name, line)

    def leave_out(self, noun: str, reason: str, kind: str = "") -> None:
        """Count something that is not kept, for one warning: "left out 3 `noun`s `reason` (2 `kind`, …)"."""
        self._left_out.setdefault((noun, reason), Counter())[shortened(kind, 40)] += 1

    def end_page(self, total: int) -> None:
        """Note that the entries in `page` belong to a list that is said to have `total`."""
        self._pages.add(self.name, self.page, total)
        self.page = Page()

    def reject(self, reason: str, line: int, hint: str | None = None) -> Rejected:
        return Rejected(Diagnostic(reason, self.place, line, hint))

    def warn(self, message: str, line: int | None = None, hint: str | None = None, kind: str = "") -> None:
        self.pass_on(Diagnostic(message, self.place, line, hint), kind)

    def pass_on(self, warning: Diagnostic, kind: str) -> None:
        """Pass on a warning, but only the first few of a `kind` that may recur on every line."""
        self._warned[kind or warning.message] += 1
        count = self._warned[kind or warning.message]
        if count == 1 or (kind and count <= _WARNINGS_OF_A_KIND):
            self._reporter.warn(warning)

    def warn_truncated(self, line: int | None, sign: str) -> None:
        self.warn(f"the file may be truncated: {sign}", line, "export it again if records are missing")

    def warn_if_ambiguous(self, dates: Iterable[str | None], line: int) -> None:
        if text := next((text for text in dates if parse_date(text).ambiguous or spans_years(text)), None):
            doubt = "be two years or a month" if spans_years(text) else "have the day or the month first"
            message = f"the date {text[:40]} could {doubt}, so its month is left out"
            self.warn(message, line, "write dates as 2024-01-31", kind="ambiguous dates")

    def close(self) -> None:
        """Account for the warnings that were held back, and for what was left out or is missing."""
        for kind, count in self._warned.items():
            if count > _WARNINGS_OF_A_KIND:
                self._reporter.warn(Diagnostic(f"{kind} ({count:,} in all)", self.name))
        for (noun, reason), kinds in self._left_out.items():
            message = f"left out {counted(kinds.total(), noun)} {reason}"
            listed = ", ".join(f"{count:,} {kind}" for kind, count in kinds.most_common(_KINDS_NAMED) if kind)
            self._reporter.warn(Diagnostic(f"{message} ({listed})" if listed else message, self.name))
        self._own_pages.warn_of_missing(self._reporter)

    def error(self, message: str, line: int | None = None, hint: str | None = None) -> PermutermError:
        return PermutermError(message, self.name, line, hint)

    def unknown(self, message: str, hint: str | None = None) -> NotAnExport:
        return NotAnExport(message, self.name, None, hint)

    def check_size(self, size: int, limit: int, what: str, line: int | None = None) -> None:
        if size > limit:
            raise self.error(f"{what} is longer than the limit of {limit // 2**20:,} MB", line)

    def _guessed(self, encoding: str) -> None:
        self.warn(f"not UTF-8, so read as {encoding}", hint="save it as UTF-8 if accented letters look wrong")
