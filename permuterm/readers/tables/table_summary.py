"""The account of which columns of a table were read as what."""

from permuterm.model.import_report import TableRead
from permuterm.readers.fields.headers import Columns


def table_summary(file: str, header: list[str], columns: Columns, sample: list[list[str]]) -> TableRead:
    names = [" ".join(cell[:200].split()) or f"column {place + 1}" for place, cell in enumerate(header)]
    fields = {
        "authors" if field == "each_author" else field: tuple(names[place] for place in places)
        for field, places in sorted(columns.items(), key=lambda column: column[1])
    }
    others = set(range(len(header))).difference(*columns.values())
    filled = (at for at in sorted(others) if any(at < len(cells) and cells[at].strip() for cells in sample))
    return TableRead(file, fields, tuple(names[place] for place in filled))
