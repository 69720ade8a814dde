"""A look at the tables in some files before they are read: their columns, and the field of each."""

import itertools
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from permuterm.model.diagnostics import PermutermError, shortened
from permuterm.model.import_report import ColumnChoice
from permuterm.readers.fields.headers import column_names
from permuterm.readers.files.input_source import Source
from permuterm.readers.files.unpacking import members
from permuterm.readers.format_table import format_of
from permuterm.readers.reading import Reading
from permuterm.readers.tables import delimited, workbook
from permuterm.readers.tables.header_finding import Opening, other_than_records, without_form_of_address
from permuterm.readers.tables.ojs_layout import report_layout

_OPENINGS = {"tables.delimited": delimited.openings, "tables.workbook": workbook.openings}
_ROWS, _VALUES, _WIDTH = 2000, 3, 70


@dataclass(frozen=True, slots=True)
class ColumnSample:
    name: str
    """Its header, or "column 3" if it has none of its own."""
    field: str | None
    """None if it will not be read."""
    values: tuple[str, ...]
    """The first few that differ."""


@dataclass(frozen=True, slots=True)
class TableSample:
    """The tables that have one header."""

    files: tuple[str, ...]
    columns: tuple[ColumnSample, ...]
    """Without one for the title, the tables will not be read."""
    choice: ColumnChoice


def samples_in(paths: Sequence[Path], reading: Reading) -> list[TableSample]:
    """Files are named without their folders. What is wrong with one is left for its import to tell."""
    found: dict[tuple[str, ...], TableSample] = {}
    for path in paths:
        for source, opening in _openings(path, reading):
            if sample := _sample(source, opening._replace(place=path.name + opening.place[len(str(path)) :])):
                first = found.setdefault(tuple(sample.choice.header), replace(sample, files=()))
                found[tuple(sample.choice.header)] = replace(first, files=first.files + sample.files)
    return list(found.values())


def _openings(path: Path, reading: Reading) -> Iterator[tuple[Source, Opening]]:
    with suppress(PermutermError):
        for member in members(path, reading.reporter):
            with suppress(PermutermError):
                source = reading.source(member.name, member.blocks)
                for opening in _OPENINGS.get(format_of(source), lambda _: ())(source):
                    yield source, opening._replace(rows=list(itertools.islice(opening.rows, _ROWS)))


def _sample(source: Source, opening: Opening) -> TableSample | None:
    """None for the articles report of OJS, whose columns are known by their places."""
    rows = list(opening.rows)
    if not rows or report_layout(opening.header, rows[0]):
        return None
    header = without_form_of_address(source, opening.header, rows)
    fields = {
        place: "authors" if field == "each_author" else field
        for field, places in source.choices.match(header).items()
        for place in places
        if field != "title" or not other_than_records(source, header, rows)
    }
    columns = (
        ColumnSample(name, fields.get(place), _values(rows, place))
        for place, name in enumerate(column_names(header))
    )
    shown = tuple(column for column in columns if column.values or column.field)
    return TableSample((opening.place,), shown, source.choices.choice(header))


def _values(rows: list[list[str]], place: int) -> tuple[str, ...]:
    cells = (" ".join(row[place][: 4 * _WIDTH].split()) for row in rows if place < len(row))
    return tuple(shortened(cell, _WIDTH) for cell in list(dict.fromkeys(filter(None, cells)))[:_VALUES])
