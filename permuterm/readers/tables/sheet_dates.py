"""Dates in a workbook that are stored as numbers, and years that are stored as dates."""

import datetime
import re

from permuterm.readers.fields.dates import SPREADSHEET_EPOCH
from permuterm.readers.fields.headers import Columns
from permuterm.readers.files.input_source import Source

EPOCH_1904 = datetime.date(1904, 1, 1)
"""Where a workbook may count its days from instead, as Excel for the Mac once did."""

_DAY_COUNT = re.compile(r"([0-9]{5})(?:\.[0-9]+)?")
_EARLY_DATE = re.compile(r"19[01][0-9]-[0-9]{2}-[0-9]{2}")
_YEARS = range(1800, 2040)


def mend_dates(
    source: Source, columns: Columns, rows: list[tuple[int, list[str]]], epoch: datetime.date
) -> None:
    """Rewrite the cells under the columns of dates and years, in a sheet that counts days from `epoch`."""
    for field in "year", "date", "early_date":
        for place in columns.get(field, ()):
            # Dates from about 1905 that cannot be years show that the others are dates too.
            early = [cells[place] for _, cells in rows if _EARLY_DATE.fullmatch(cells[place])]
            are_dates = field != "year" and not all(_typed_year(cell, epoch) for cell in early)
            for line, cells in rows:
                if epoch != SPREADSHEET_EPOCH and (days := _DAY_COUNT.fullmatch(cells[place])):
                    cells[place] = (epoch + datetime.timedelta(int(days[1]))).isoformat()
                elif early and not are_dates and (year := _typed_year(cells[place], epoch)):
                    _warn(source, cells[place], year, field, line)
                    cells[place] = str(year) if field == "year" else cells[place]


def _typed_year(cell: str, epoch: datetime.date) -> int | None:
    """The year that shows as this date when it is typed into a cell formatted for dates."""
    try:
        days = (datetime.date.fromisoformat(cell) - epoch).days if _EARLY_DATE.fullmatch(cell) else 0
    except ValueError:
        return None
    return days if days in _YEARS else None


def _warn(source: Source, date: str, year: int, field: str, line: int) -> None:
    if field == "year":
        message = f"a spreadsheet has turned the year into the date {date}, read as {year}"
    else:
        message = (
            f"the date {date} is read as it stands, but may be the year {year} in a cell meant for dates"
        )
    source.warn(message, line, "check it, and format the column as text", kind="years saved as dates")
