"""Writing rows as a terminal table, CSV or JSON Lines."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Literal, TextIO

import msgspec

from permuterm.model.control_characters import cleaned, printable, without_controls
from permuterm.model.diagnostics import UsageError
from permuterm.model.field_text import value_text

Format = Literal["table", "csv", "jsonl"]
Row = Mapping[str, object]

_CELL_LIMIT = 32_000  # Excel spills a cell of over 32,767 characters into the rows below
CUT_NOTE = " [cut to fit a spreadsheet; --format jsonl gives it whole]"
_ESCAPED_CONTROL = re.compile(r"\\[ubfr]")
_FORMULA = re.compile(r"'*\s*[=+\-@＝＋－＠]|'*[\t\r]")


def write_rows(rows: Iterable[Row], out: TextIO, format: str, columns: Sequence[str] | None = None) -> None:
    """Write `rows` to `out`. Only a table holds them all in memory.

    `columns` picks and orders the keys, and gives even an empty CSV its header. The default is every key of
    the first row.
    """
    writers = {"table": _write_table, "csv": _write_csv, "jsonl": _write_jsonl}
    if format not in writers:
        raise UsageError(f"{format!r} is not a format", hint=f"use one of {', '.join(writers)}")
    remaining = iter(rows)
    first = next(remaining, None)
    names = list(columns or first or ())
    if names:
        writers[format](remaining if first is None else chain([first], remaining), out, names)


def _write_jsonl(rows: Iterable[Row], out: TextIO, columns: list[str]) -> None:
    encode = msgspec.json.Encoder().encode
    for row in rows:
        values = {name: row.get(name) for name in columns}
        line = encode(values).decode()
        if not line.isprintable() or _ESCAPED_CONTROL.search(line):  # release 1.0.0 stored some
            line = encode(cleaned(values)).decode()
        out.write(line + "\n")


def _write_csv(rows: Iterable[Row], out: TextIO, columns: list[str]) -> None:
    out.write("\ufeff")  # without it Excel takes UTF-8 for the local code page
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(_cell, columns))
    writer.writerows([_cell(row.get(name)) for name in columns] for row in rows)


def _cell(value: object) -> str:
    """A value as a CSV cell. An apostrophe goes before anything that a spreadsheet could run as a formula."""
    text = without_controls(value_text(value, between="\n").replace("\r\n", "\n").replace("\r", "\n"))
    if len(text) > _CELL_LIMIT:
        text = text[:_CELL_LIMIT] + CUT_NOTE
    return f"'{text}" if not isinstance(value, int | float) and _FORMULA.match(text) else text


def _write_table(rows: Iterable[Row], out: TextIO, columns: list[str]) -> None:
    values = [[row.get(name) for name in columns] for row in rows]
    numeric = [any(isinstance(row[n], int | float) for row in values) for n in range(len(columns))]
    lines = [columns, *([printable(value_text(value)) for value in row] for row in values)]
    widths = [max(map(_width, cells)) for cells in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        gaps = [" " * (width - _width(cell)) for cell, width in zip(line, widths, strict=True)]
        cells = [
            gap + cell if right else cell + gap for cell, gap, right in zip(line, gaps, numeric, strict=True)
        ]
        out.write("  ".join(cells).rstrip() + "\n")


def _width(text: str) -> int:
    """The number of terminal columns that `text` takes."""
    if text.isascii():
        return len(text)
    spacing = (char for char in text if not unicodedata.combining(char))
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in spacing)
