"""CSV, and text parted by tabs, semicolons or bars: Scopus, Web of Science, Lens, PubMed or anyone's own."""

import csv
import itertools
import re
from collections import deque
from collections.abc import Iterable, Iterator
from functools import cache
from statistics import mode

from permuterm.readers import limits
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.tables.header_finding import (
    HEADER_WITHIN,
    Opening,
    first_full_row,
    header_score,
    likeliest,
    no_title_column,
)
from permuterm.readers.tables.table_reader import Rows, read_table

_SEPARATORS = ",;\t|"
_OPENING = 20  # lines
_NONE = "\0"  # the separator of a table with one column


def score(source: Source, before: int | None = None) -> int:
    """How many fields the likeliest header names, in the opening text up to `before`."""
    return _layout(source, before)[0]


def read(source: Source) -> Iterator[Outcome]:
    fields, separator, place = _layout(source)
    if not fields:
        raise _not_understood(source)
    above, header, rows = _table(source, separator, place)
    yield from read_table(source, header, rows, separator, above)


def openings(source: Source) -> Iterator[Opening]:
    """The file's table, even if it has no known header."""
    fields, separator, place = _layout(source)
    if not fields:
        if not (separator := _evident_separator(source) or ""):
            return
        place = _unknown_header(source, separator)[0]
    _, header, rows = _table(source, separator, place)
    yield Opening(source.place, header, (cells for _, cells in rows))


def _table(source: Source, separator: str, place: int) -> tuple[list[tuple[int, list[str]]], list[str], Rows]:
    """The rows above the header at `place`, the header, and the rows below it."""
    lines = itertools.dropwhile(lambda numbered: not numbered[1].strip(), enumerate(source.lines(), 1))
    above = [(number, _cells(line, separator)) for number, line in itertools.islice(lines, place)]
    _, first = next(lines)
    header = _cells(first, separator)
    return above, header, _Rows(source, _unglued(lines, first), separator, len(header))


def _layout(source: Source, before: int | None = None) -> tuple[int, str, int]:
    """The score, the separator and the place among the opening lines of the likeliest header."""
    layouts, lines = [], source.head[:before].split("\n", HEADER_WITHIN)[:HEADER_WITHIN]

    def score_of(place: int, separator: str) -> int:
        if not header_score(source, _cells(lines[place], separator)):
            return 0
        rows = [_cells(line, separator) for line in lines]
        return header_score(source, rows[place], rows[:place], rows[place + 1 :])

    for place, line in enumerate(lines):
        separators = [each for each in _SEPARATORS if each in line] or [_NONE]
        scores = [score_of(place, separator) for separator in separators]
        far_down = separators == [_NONE] and place > 4  # a line of prose that says "Title"
        layouts.append((0 if far_down else max(scores), separators[scores.index(max(scores))], place))
        if layouts[-1][0] > 1:
            break
    return layouts[likeliest([score for score, _, _ in layouts])]


def _not_understood(source: Source) -> Exception:
    """The error for a file with no known header, which says whether it looks like a table at all."""
    if source.head.strip() == "Resource not found.":
        message = "this is Crossref's reply for a DOI or ISSN that it does not know, not records"
        return source.unknown(message, "check the number and fetch it again")
    if separator := _evident_separator(source):
        return no_title_column(source, [_unknown_header(source, separator)[1]])
    hint = "export as RIS, BibTeX, Web of Science text, MEDLINE, or a table with a Title column"
    return source.unknown("not in any known format", hint)


def _unknown_header(source: Source, separator: str) -> tuple[int, list[str]]:
    """The place and the cells of the likeliest header of a table in which no title is known."""
    rows = [_cells(line, separator) for line in source.head.split("\n", _OPENING)[:_OPENING]]
    usual = mode(len(cells) for cells in rows if any(cells))
    header = first_full_row([cells for cells in rows if len(cells) == usual])
    return rows.index(header), header


def _evident_separator(source: Source) -> str | None:
    """The one that gives most of the opening lines the same number of cells."""
    lines = [line for line in source.head.split("\n", _OPENING)[:_OPENING] if line.strip()]
    tables = []
    for separator in _SEPARATORS:
        rows = [_cells(line, separator) for line in lines]
        widths = [len(cells) for cells in rows]
        usual = max(widths, key=widths.count)
        if usual > 1 and widths.count(usual) >= max(2, len(rows) / 2):
            tables.append((widths.count(usual), usual, separator))
    return max(tables)[2] if tables else None


def _unglued(lines: Iterable[tuple[int, str]], header: str) -> Iterator[tuple[int, str]]:
    """The lines, splitting off any header that was joined to the last row of the export before it."""
    for number, line in lines:
        if len(header) > 10 and line.endswith(header) and line != header:
            yield from ((number, line.removesuffix(header)), (number, header))
        elif not line.startswith("```"):
            yield number, line


def _strict(text: str, separator: str) -> list[str] | None:
    if '"' not in text:
        return text.split(separator)
    csv.field_size_limit(max(csv.field_size_limit(), limits.RECORD))
    try:
        return next(
            csv.reader([text], delimiter=separator, skipinitialspace=f'{separator} "' in text, strict=True)
        )
    except csv.Error:
        return None


def _cells(line: str, separator: str) -> list[str]:
    """The cells of one line, allowing for quotes that were not doubled or not closed."""
    if (cells := _strict(line, separator)) is not None:
        return cells
    cells = [
        found[2] if found[1] is None else found[1].replace('\\"', '"').replace('""', '"')
        for found in _loose_cell(separator).finditer(line)
    ]
    return cells if line.endswith(separator) else cells[:-1]


@cache
def _loose_cell(separator: str) -> re.Pattern[str]:
    """A pattern for a cell in which only a quote before a separator closes the cell."""
    mark = re.escape(separator)
    end = f"[ ]*+(?:{mark}|$)"
    doubled = f'""(?!{mark}"[^"{mark}])'  # not an undoubled quote and then the closing one
    inside = f'(?:[^"]++|{doubled}|"(?!{end})|(?!)){{0,1000}}+'  # (?!) is for Python before 3.11.5
    return re.compile(f'[ ]*+"({inside})"{end}|([^{mark}]*+){end}')


class _Rows:
    """Rows with their line numbers. A stray quote never takes the rows after it into its cell."""

    def __init__(self, source: Source, lines: Iterator[tuple[int, str]], separator: str, width: int) -> None:
        self.source, self.lines, self.separator, self.width = source, lines, separator, width
        self.returned: deque[tuple[int, str]] = deque()

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        while numbered := self._next():
            number, line = numbered
            cells = _strict(line, self.separator)
            if cells is None or len(cells) != self.width:
                cells = self._irregular(line, cells)
            if self.source.unfinished_line and line.startswith(self.source.unfinished_line):
                self._check_last(number, line, cells)
            yield number, cells

    def _next(self) -> tuple[int, str] | None:
        return self.returned.popleft() if self.returned else next(self.lines, None)

    def _irregular(self, line: str, cells: list[str] | None) -> list[str]:
        if cells is None and line.count('"') % 2 and (continued := self._continued(line)):
            return continued
        literal = line.split(self.separator)
        if self.separator == "\t" and self.width <= len(literal) <= self.width + (not literal[-1]):
            return literal  # Web of Science quotes nothing, so its quotes are text
        return cells or _cells(line, self.separator)

    def _continued(self, line: str) -> list[str] | None:
        """The row, if the quote that `line` leaves open is properly closed on a later line."""
        taken, size = [], len(line)
        while size < limits.RECORD and (numbered := self._next()):
            taken.append(numbered)
            size += len(numbered[1]) + 1
            if numbered[1].count('"') % 2:
                cells = _strict("\n".join([line, *(text for _, text in taken)]), self.separator)
                if cells and not self._are_rows(line, taken):
                    return cells
                break
        self.returned.extendleft(reversed(taken))
        return None

    def _are_rows(self, line: str, taken: list[tuple[int, str]]) -> bool:
        lines = [line, *(text for _, text in taken if text)]
        return self.width > 2 and all(
            len(_cells(each, self.separator)) in (self.width, self.width + 1) for each in lines
        )

    def _check_last(self, number: int, line: str, cells: list[str]) -> None:
        if len(cells) < self.width or _strict(line, self.separator) is None:
            self.source.warn_truncated(number, "its last row is incomplete")
