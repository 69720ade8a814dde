"""The `export` command."""

import sys
from typing import Annotated, Literal

import typer

from permuterm.cli.console import PeriodOption, TerminalReporter, catalog_folder

app = typer.Typer()


@app.command()
def export(
    context: typer.Context,
    table: Annotated[
        str, typer.Argument(help="records, entries, crossrefs, references, works or periodicals.")
    ],
    period: PeriodOption = None,
    format: Annotated[Literal["jsonl", "csv"], typer.Option(help="JSON Lines, or CSV.")] = "jsonl",
) -> None:
    """Write a table of the catalog or of its indexes to standard output."""
    from permuterm.api.export import TABLES, export
    from permuterm.model.tabular import write_rows

    rows = export(catalog_folder(context), table, period=period, reporter=TerminalReporter())
    write_rows(rows, sys.stdout, format, TABLES[table].columns)
