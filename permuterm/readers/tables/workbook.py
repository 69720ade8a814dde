"""Spreadsheets: xlsx, xls, xlsb and ods. Every sheet that has a column of titles is read."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator

from permuterm.model.diagnostics import PermutermError
from permuterm.readers import limits
from permuterm.readers.fields.dates import SPREADSHEET_EPOCH
from permuterm.readers.fields.headers import header_key
from permuterm.readers.fields.tidy import scalar_text
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.files.unpacking import DAMAGE
from permuterm.readers.tables.header_finding import (
    HEADER_WITHIN,
    Opening,
    first_full_row,
    header_score,
    likeliest,
    no_title_column,
    not_records,
    other_than_records,
)
from permuterm.readers.tables.sheet_dates import EPOCH_1904, mend_dates
from permuterm.readers.tables.table_reader import read_table

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,7})(\d{1,10})"[^>/]*+>')
_ODS_ELEMENT = re.compile(rb"<table:(?:covered-)?table(-row|-cell)?(?![\w-])([^<>]*+)>")
_XML_1904 = re.compile(rb"""date1904=["'](?:1|true)|<table:null-date [^<>]{0,80}?["']1904-01-01""")
_XLS_1904 = b"\x22\x00\x02\x00\x01\x00\x0e\x00\x02\x00"  # the record Date1904, set, and the next one's head
_REPEATS = re.compile(rb"""-repeated=["'](\d{1,20})""")


def read(source: Source) -> Iterator[Outcome]:
    passed_over: dict[str, list[list[str]]] = {}
    found, others = False, dict[str, str]()
    content = source.content()
    for name, rows in _sheets(source, content):
        place = _header_place(source, rows)
        if place is not None and (kind := other_than_records(source, rows[place], rows[place + 1 :])):
            others[name] = kind
        elif place is not None:
            found, numbered = True, list(enumerate(rows, 1))
            mend_dates(
                source, source.choices.match(rows[place]), numbered[place + 1 :], _epoch(source, content)
            )
            yield from read_table(source, rows[place], numbered[place + 1 :], above=numbered[:place])
        elif any(map(any, rows)):
            passed_over[name] = rows[:HEADER_WITHIN]
    source.place = source.name
    if not found and others:
        raise not_records(source, next(iter(others.values())))
    if not found and not passed_over:
        raise source.unknown("the workbook is empty")
    if not found:
        raise no_title_column(source, next(iter(passed_over.values())))
    for name, kind in others.items():
        source.warn(f"the sheet {name!r} seems to be a list of {kind}, and was not read")
    for name in passed_over:
        source.warn(f"the sheet {name!r} has no column of titles, and was not read")


def openings(source: Source) -> Iterator[Opening]:
    """The table of each sheet that is not empty, even if it has no known header."""
    for _, rows in _sheets(source, source.content()):
        if any(map(any, rows)):
            place = _header_place(source, rows)
            place = rows.index(first_full_row(rows[:HEADER_WITHIN])) if place is None else place
            yield Opening(source.place, rows[place], rows[place + 1 :])


def _header_place(source: Source, rows: list[list[str]]) -> int | None:
    """The row of the header. None if the sheet has none, or lacks the column that the user named."""
    opening = rows[:HEADER_WITHIN]
    scores = [
        header_score(source, cells, opening[:at], opening[at + 1 :]) for at, cells in enumerate(opening)
    ]
    if not any(scores):
        return None
    place = likeliest(scores)
    named = source.choices.given.get("title")
    return None if named and header_key(named) not in map(header_key, rows[place]) else place


def _sheets(source: Source, content: bytes) -> Iterator[tuple[str, list[list[str]]]]:
    from python_calamine import CalamineWorkbook, PasswordError

    _check_extent(source, content)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            if len(book.sheet_names) > 1:
                source.place = f"{source.name}, sheet {name!r}"
            last_row, last_column = sheet.end or (0, 0)
            _check_cells(source, (last_row + 1) * (last_column + 1))
            rows = sheet.to_python(skip_empty_area=False)
            yield name, [list(map(_text, cells)) for cells in rows]
    except PasswordError:
        raise source.error(
            "the workbook is protected by a password", hint="save a copy without one"
        ) from None
    except (PermutermError, GeneratorExit, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # noqa: BLE001  a panic in calamine is no Exception
        raise source.unknown(f"not a workbook, or a damaged one ({error})") from None


def _epoch(source: Source, content: bytes) -> datetime.date:
    """The day from which the workbook counts. Calamine applies it only to cells formatted as dates."""
    if not content.startswith(b"PK"):
        return EPOCH_1904 if _XLS_1904 in content else SPREADSHEET_EPOCH
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {"xl/workbook.xml", "content.xml"}.intersection(archive.namelist())
        found = any(_XML_1904.search(_part(source, archive, part)) for part in parts)
    return EPOCH_1904 if found else SPREADSHEET_EPOCH


def _check_extent(source: Source, content: bytes) -> None:
    """Refuse a sheet with a very distant cell, since calamine allocates every cell up to the farthest."""
    if not content.startswith(b"PK"):
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for part in archive.namelist():
            if part.startswith("xl/worksheets/") and part.endswith(".xml"):
                _check_cells(source, _xlsx_cells(_part(source, archive, part)))
            elif part == "content.xml":
                _check_cells(source, _ods_cells(_part(source, archive, part)))


def _check_cells(source: Source, cells: int) -> None:
    if cells > limits.CELLS:
        message = f"a sheet spans more than the limit of {limits.CELLS:,} cells"
        raise source.error(message, hint="delete what lies outside the table, or save it as CSV")


def _xlsx_cells(sheet: bytes) -> int:
    places = _FILLED_CELL.findall(sheet)
    letters = max((letters for letters, _ in places), key=lambda each: (len(each), each), default=b"")
    width: int = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
    return width * max((int(row) for _, row in places), default=0)


def _ods_cells(sheets: bytes) -> int:
    """The span of the largest sheet. Its rows and cells have no addresses, only counts of repeats."""
    largest = row = column = width = 0
    for found in _ODS_ELEMENT.finditer(sheets):
        repeats = int(count[1]) if (count := _REPEATS.search(found[2])) else 1
        if not found[1]:
            row = width = 0
        elif found[1] == b"-row":
            row, column = row + repeats, 0
        else:
            column += repeats
            if b"value" in found[2] or b"formula" in found[2]:
                width = max(width, column)
                largest = max(largest, row * width)
    return largest


def _part(source: Source, archive: zipfile.ZipFile, name: str) -> bytes:
    try:
        return archive.read(name)
    except (*DAMAGE, RuntimeError) as error:
        raise source.error(f"the workbook is damaged ({error})") from None


def _text(cell: object) -> str:
    if isinstance(cell, datetime.date):
        return cell.isoformat()[:10]
    return scalar_text(cell).replace("_x000D_", "").replace("\r\n", "\n")
