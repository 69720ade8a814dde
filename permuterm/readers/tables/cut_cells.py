"""Cells that were cut to fit a spreadsheet, by Excel or by our own CSV export."""

import re

from permuterm.model.record import FIELDS
from permuterm.model.tabular import CUT_NOTE
from permuterm.readers.fields.headers import Columns
from permuterm.readers.files.input_source import Source

_EXCEL_LIMIT = 32_767  # UTF-16 code units
_LAST_VALUE = re.compile(r"(?s:.*)(?=\n)|(?s:.*)(?=[;|])|(?s:.*)(?=, )")
_HOLDS = {
    "full_names": "authors",
    "group_authors": "authors",
    "mesh": "descriptors",
    "reviewed_title": "reviewed",
}


def whole_values(
    source: Source, columns: Columns, cells: list[str], line: int
) -> tuple[list[str], tuple[str, ...]]:
    """The cells, each cut one without its last, broken value; and the fields that those hold."""
    if max(map(len, cells), default=0) < _EXCEL_LIMIT // 2:
        return cells, ()
    cells, cut = list(cells), []
    for column, places in columns.items():
        for place in places:
            cell, field = cells[place], _HOLDS.get(column, column)
            if cell.endswith(CUT_NOTE):
                cause, hint = "was cut when it was exported", "--format jsonl exports it whole"
            elif len(cell.encode("utf-16-le", "replace")) // 2 == _EXCEL_LIMIT:
                cause, hint = f"has {_EXCEL_LIMIT:,} characters, where Excel cuts a cell", "export it as text"
            else:
                continue
            source.warn(
                f"the cell of {field} {cause}, so it is incomplete and corrects nothing",
                line,
                hint,
                "cut cells",
            )
            cell = cell.removesuffix(CUT_NOTE)
            cells[place] = whole[0] if (whole := _LAST_VALUE.match(cell)) else cell
            cut += [field] if field in FIELDS else []
    return cells, tuple(cut)
