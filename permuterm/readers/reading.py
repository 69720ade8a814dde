"""Files in, records and rejections out."""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from permuterm.model.diagnostics import PermutermError, Reporter, UsageError
from permuterm.readers.bibtex import Database
from permuterm.readers.formats import format_of
from permuterm.readers.headers import FIELDS
from permuterm.readers.source import NotAnExport, Outcome, Source
from permuterm.readers.unpacking import STANDARD_INPUT, members


def read(
    paths: Sequence[str | Path], reporter: Reporter, *, columns: Mapping[str, str] | None = None
) -> Iterator[Outcome]:
    """Stream the outcome of every record in `paths`: files, folders, archives, or "-" for standard input.

    `columns` gives, for any field, the header of the column or the JSON key that holds it. A file that was
    named and is no export raises PermutermError; one that lies in a folder or archive gets a warning.
    """
    if unknown := sorted(set(columns or ()) - set(FIELDS)):
        raise UsageError(f"there is no field {unknown[0]!r}", hint=f"use one of {', '.join(FIELDS)}")
    database = Database()
    with reporter.stage("Reading", len(paths)) as advance:
        for path in paths:
            yield from _read_path(path, reporter, columns or {}, database)
            advance(1)
        yield from database.outcomes()


def _read_path(
    path: str | Path, reporter: Reporter, columns: Mapping[str, str], database: Database
) -> Iterator[Outcome]:
    exports = 0
    for member in members(path, reporter):
        try:
            yield from _read_source(Source(member.name, member.blocks, reporter, columns), database)
            exports += 1
        except NotAnExport as error:
            if member.alone:
                raise
            reporter.warn(
                dataclasses.replace(error.diagnostic, message=f"skipped: {error.diagnostic.message}")
            )
    if not exports:
        raise PermutermError("it holds no exports", STANDARD_INPUT if path == "-" else str(path))


def _read_source(source: Source, database: Database) -> Iterator[Outcome]:
    found = format_of(source)
    if found.read is None:
        database.add(source)
        return
    empty = True
    for outcome in found.read(source):
        empty = False
        yield outcome
    if empty:
        source.warn("the file holds no records")
    source.close()
