"""The entry point for reading: streams the records and rejections of any files."""

import dataclasses
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.model.import_report import TableRead
from permuterm.names.name_lists import NameLists, load_name_lists
from permuterm.readers.fields.column_choices import ColumnChoices
from permuterm.readers.files.input_source import NotAnExport, Outcome, Source
from permuterm.readers.files.list_pages import ListPages
from permuterm.readers.files.unpacking import STANDARD_INPUT, members
from permuterm.readers.format_table import BIBTEX, format_of, reader

T = TypeVar("T")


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
    tables = [] if tables is None else tables
    yield from Reading(reporter, choices, tables, name_lists or load_name_lists(), stoplists).outcomes(paths)


@dataclasses.dataclass
class Reading:
    """What the files of one command share while they are read."""

    reporter: Reporter
    columns: ColumnChoices
    tables: list[TableRead]
    lists: NameLists
    stoplists: Path | None
    _pages: ListPages = dataclasses.field(default_factory=ListPages)
    _bibtex: list[tuple[Source, str]] = dataclasses.field(default_factory=list)
    """Held back with their text, since the last file may define what the first uses."""

    def outcomes(self, paths: Sequence[str | Path]) -> Iterator[Outcome]:
        with self.reporter.stage("Reading", len(paths)) as advance:
            for path in paths:
                found = members(path, self.reporter)
                yield from self.of_path(path, ((m.alone, self.of_file(m.name, m.blocks)) for m in found))
                advance(1)
            yield from self.finish()

    def of_path(self, path: str | Path, files: Iterable[tuple[bool, Iterator[T]]]) -> Iterator[T]:
        """The outcomes of the files at `path`, each of which comes with whether it was named by itself."""
        exports = 0
        for alone, outcomes in files:
            try:
                yield from outcomes
                exports += 1
            except NotAnExport as error:
                if alone:
                    raise
                skipped = f"skipped: {error.diagnostic.message}"
                self.reporter.warn(dataclasses.replace(error.diagnostic, message=skipped))
        if not exports:
            raise PermutermError("it holds no exports", STANDARD_INPUT if path == "-" else str(path))

    def of_file(self, name: str, blocks: Iterator[bytes]) -> Iterator[Outcome]:
        source = self.source(name, blocks)
        if (kind := format_of(source)) == BIBTEX:
            self._bibtex.append((source, source.text()))
            return
        outcomes = reader(kind)(source)
        if first := next(outcomes, None):
            yield first
            yield from outcomes
        self.close(source, is_empty=not first)

    def source(self, name: str, blocks: Iterator[bytes]) -> Source:
        return Source(name, blocks, self.reporter, self.columns, self.lists, self._pages)

    def close(self, source: Source, is_empty: bool) -> None:
        if is_empty:
            source.warn("the file holds no records")
        self.tables += source.tables
        source.close()

    def finish(self) -> Iterator[Outcome]:
        """Do what had to wait for the last file."""
        self._pages.warn_of_missing(self.reporter)
        if self._bibtex:
            from permuterm.readers.bibtex.bibtex_database import read_database

            yield from read_database(self._bibtex, self.stoplists)
