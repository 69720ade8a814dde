"""Writing rows as a terminal table, CSV or JSON Lines."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Literal, TextIO

import msgspec

from permuterm.model.diagnostics import UsageError

Format = Literal["table", "csv", "jsonl"]
Row = Mapping[str, object]

_CELL_LIMIT = 32_000  # Excel spills a cell of over 32,767 characters into the rows below
_FORMULA = re.compile(r"'*\s*[=+\-@＝＋－＠]|'*[\t\r]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+")
_LINE_BREAKS = re.compile("[\x85\u2028\u2029]")  # legal in JSON, but many programs split lines at them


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
        line = encode({name: row.get(name) for name in columns}).decode()
        out.write(_LINE_BREAKS.sub(lambda found: f"\\u{ord(found[0]):04x}", line) + "\n")


def _write_csv(rows: Iterable[Row], out: TextIO, columns: list[str]) -> None:
    out.write("\ufeff")  # without it Excel takes UTF-8 for the local code page
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(_cell, columns))
    writer.writerows([_cell(row.get(name)) for name in columns] for row in rows)


def _cell(value: object) -> str:
    """A value as a CSV cell. An apostrophe goes before anything that a spreadsheet could run as a formula."""
    text = _text(value, between="\n").replace("\r\n", "\n").replace("\r", "\n")
    if len(text) > _CELL_LIMIT:
        text = f"{text[:_CELL_LIMIT]} [cut to fit a spreadsheet; --format jsonl gives it whole]"
    return f"'{text}" if not isinstance(value, int | float) and _FORMULA.match(text) else text


def _write_table(rows: Iterable[Row], out: TextIO, columns: list[str]) -> None:
    values = [[row.get(name) for name in columns] for row in rows]
    numeric = [any(isinstance(row[n], int | float) for row in values) for n in range(len(columns))]
    lines = [columns, *([_CONTROL.sub(" ", _text(value)) for value in row] for row in values)]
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


def _text(value: object, between: str = "; ") -> str:
    if value is None:
        return ""
    if isinstance(value, list | tuple):
        return between.join(map(_text, value))
    if isinstance(value, Mapping):  # a name: "Lind, Karl", or as EndNote marks a body, "Food Council, Oslo,"
        parts = [_text(part) for part in value.values() if part is not None]
        return f"{parts[0]}," if len(parts) == 1 and "," in parts[0] else ", ".join(parts)
    return str(value)
