"""The entry point for reading: streams the records and rejections of any files."""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.model.import_report import TableRead
from permuterm.names.name_lists import NameLists, load_name_lists
from permuterm.readers.fields.column_choices import ColumnChoices
from permuterm.readers.files.input_source import NotAnExport, Outcome, Source
from permuterm.readers.files.list_pages import ListPages
from permuterm.readers.files.unpacking import STANDARD_INPUT, members
from permuterm.readers.format_table import BIBTEX, format_of, reader


def read(
    paths: Sequence[str | Path],
    reporter: Reporter,
    *,
    columns: Mapping[str, str] | ColumnChoices | None = None,
    tables: list[TableRead] | None = None,
    name_lists: NameLists | None = None,
    stoplists: Path | None = None,
) -> Iterator[Outcome]:
    """Stream the outcome of every record in `paths`: files, folders, archives, or "-" for standard input.

    `columns` gives, for any field, the header of the column or the JSON key that holds it. A file that was
    named and is no export raises PermutermError; one that lies in a folder or archive gets a warning.
    `tables` receives what was made of each table's columns. `name_lists` default to the shipped ones.
    `stoplists` is a catalog's folder of lists, where it may define TeX macros.
    """
    choices = columns if isinstance(columns, ColumnChoices) else ColumnChoices(columns or {})
    reading = _Reading(reporter, choices, [] if tables is None else tables, name_lists or load_name_lists())
    with reporter.stage("Reading", len(paths)) as advance:
        for path in paths:
            yield from reading.outcomes(path)
            advance(1)
        reading.pages.warn_of_missing(reporter)
        if reading.bibtex:
            from permuterm.readers.bibtex.bibtex_database import read_database

            yield from read_database(reading.bibtex, stoplists)


class _Reading:
    def __init__(
        self, reporter: Reporter, columns: ColumnChoices, tables: list[TableRead], lists: NameLists
    ) -> None:
        self._lists = lists
        self.pages = ListPages()
        self.reporter, self.columns, self.tables = reporter, columns, tables
        self.bibtex: list[tuple[Source, str]] = []
        """Held back with their text, since the last file may define what the first uses."""

    def outcomes(self, path: str | Path) -> Iterator[Outcome]:
        exports = 0
        for member in members(path, self.reporter):
            try:
                yield from self._of_source(
                    Source(member.name, member.blocks, self.reporter, self.columns, self._lists, self.pages)
                )
                exports += 1
            except NotAnExport as error:
                if member.alone:
                    raise
                skipped = f"skipped: {error.diagnostic.message}"
                self.reporter.warn(dataclasses.replace(error.diagnostic, message=skipped))
        if not exports:
            raise PermutermError("it holds no exports", STANDARD_INPUT if path == "-" else str(path))

    def _of_source(self, source: Source) -> Iterator[Outcome]:
        name = format_of(source)
        if name == BIBTEX:
            self.bibtex.append((source, source.text()))
            return
        outcomes = reader(name)(source)
        if first := next(outcomes, None):
            yield first
            yield from outcomes
        else:
            source.warn("the file holds no records")
        self.tables += source.tables
        source.close()
