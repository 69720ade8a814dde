"""Spreadsheets: xlsx, xls, xlsb and ods. Every sheet that has a column of titles is read."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator

from permuterm.readers import limits
from permuterm.readers.source import Outcome, Source
from permuterm.readers.table import HEADER_WITHIN, header_score, likeliest, no_title_column, read_table
from permuterm.readers.unpacking import DAMAGE
from permuterm.readers.values import scalar_text

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,7})(\d{1,10})"[^>/]*+>')


def read(source: Source) -> Iterator[Outcome]:
    passed_over: dict[str, list[list[str]]] = {}
    found = False
    for name, rows in _sheets(source):
        scores = [header_score(source, cells) for cells in rows[:HEADER_WITHIN]]
        if any(scores):
            found, place = True, likeliest(scores)
            numbered = list(enumerate(rows, 1))
            yield from read_table(source, rows[place], numbered[place + 1 :], above=numbered[:place])
        elif any(map(any, rows)):
            passed_over[name] = rows[:HEADER_WITHIN]
    if not found:
        raise (
            no_title_column(source, next(iter(passed_over.values())))
            if passed_over
            else source.unknown("the workbook is empty")
        )
    for name in passed_over:
        source.warn(f"the sheet {name!r} has no column of titles, and was not read")


def _sheets(source: Source) -> Iterator[tuple[str, list[list[str]]]]:
    from python_calamine import CalamineWorkbook, PasswordError

    content = source.content()
    _check_extent(source, content)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for name in book.sheet_names:
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            yield name, [list(map(_text, cells)) for cells in rows]
    except PasswordError:
        raise source.error(
            "the workbook is protected by a password", hint="save a copy without one"
        ) from None
    except (GeneratorExit, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # noqa: BLE001  a panic in calamine is no Exception
        raise source.unknown(f"not a workbook, or a damaged one ({error})") from None


def _check_extent(source: Source, content: bytes) -> None:
    """calamine makes room for every cell up to the farthest, so one stray cell could take all memory."""
    if not content.startswith(b"PK"):
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for part in archive.namelist():
            if part.startswith("xl/worksheets/") and part.endswith(".xml"):
                places = _FILLED_CELL.findall(_part(source, archive, part))
                letters = max(
                    (letters for letters, _ in places), key=lambda each: (len(each), each), default=b""
                )
                width = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
                if width * max((int(row) for _, row in places), default=0) > limits.CELLS:
                    message = f"a sheet spans more than the limit of {limits.CELLS:,} cells"
                    raise source.error(message, hint="delete what lies outside the table, or save it as CSV")


def _part(source: Source, archive: zipfile.ZipFile, name: str) -> bytes:
    try:
        return archive.read(name)
    except (*DAMAGE, RuntimeError) as error:
        raise source.error(f"the workbook is damaged ({error})") from None


def _text(cell: object) -> str:
    if isinstance(cell, datetime.date):
        return cell.isoformat()[:10]
    return scalar_text(cell).replace("_x000D_", "").replace("\r\n", "\n")
