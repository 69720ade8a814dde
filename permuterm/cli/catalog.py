"""The commands that keep a catalog: init, add, status and remove."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from permuterm.cli.console import JsonOption, TerminalReporter, catalog_folder, note
from permuterm.model.diagnostics import UsageError, counted

if TYPE_CHECKING:
    from permuterm.api.catalog import Added
    from permuterm.catalog.coverage import Coverage

app = typer.Typer()

ColumnOption = Annotated[
    list[str] | None,
    typer.Option("--column", metavar="FIELD=HEADER", help="The header that holds a field, as title=Name."),
]


@app.command()
def init(
    context: typer.Context,
    folder: Annotated[Path | None, typer.Argument(metavar="DIR", help="Default: the current folder.")] = None,
) -> None:
    """Make a catalog, with settings and stop lists to edit."""
    from permuterm.api.catalog import init

    folder = folder or catalog_folder(context)
    init(folder)
    print(f"Made a catalog in {folder}. Next: permuterm -C {folder} add FILE...")


@app.command()
def add(
    context: typer.Context,
    files: Annotated[list[str], typer.Argument(metavar="FILE...", help="Exports, folders, zip files or -.")],
    issue: Annotated[
        str | None, typer.Option(help="File the records under 2015Q1 or 2015, whatever their dates.")
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Store nothing if a record is rejected.")] = False,
    column: ColumnOption = None,
    as_json: JsonOption = False,
) -> None:
    """Read exports into the catalog, merging duplicates."""
    from permuterm.api.catalog import add

    reporter, columns = TerminalReporter(), parse_columns(column)
    added = add(
        catalog_folder(context), files, issue=issue, strict=strict, columns=columns, reporter=reporter
    )
    if as_json:
        print(json.dumps(asdict(added), ensure_ascii=False))
    for line in import_summary(added):
        (note if as_json else print)(line)


def parse_columns(assignments: list[str] | None) -> dict[str, str] | None:
    """The fields and headers that --column named."""
    columns = {}
    for assignment in assignments or ():
        field, _, header = map(str.strip, assignment.partition("="))
        if not field or not header:
            raise UsageError(f"--column {assignment!r} names no header", hint='write --column "title=Name"')
        columns[field] = header
    return columns or None


def import_summary(added: "Added") -> list[str]:
    """What was read, and what will be missing from the edition."""
    counts = f"{added.added:,} added, {counted(added.duplicates, 'duplicate')}, {added.rejected:,} rejected"
    read = f"Read {counted(added.read, 'record')} with {counted(added.references, 'reference')}: {counts}."
    return [read, *_coverage_lines(added.coverage)]


def _coverage_lines(coverage: "Coverage") -> list[str]:
    having = f"authors {coverage.authors:,}, months {coverage.months:,}, references {coverage.references:,}"
    summary = (
        f"Of {counted(coverage.records, 'record')}, those with {having}, addresses {coverage.addresses:,}."
    )
    return [summary, *(f"  {gap}" for gap in coverage.gaps)]
