"""The `export` command."""

from typing import Annotated, Literal, get_args

import typer

from permuterm.cli.console import PeriodOption, TerminalReporter, catalog_folder
from permuterm.cli.output import OutOption, chosen_format, format_option, print_rows

Format = Literal["jsonl", "csv"]


def export(
    context: typer.Context,
    table: Annotated[
        str,
        typer.Argument(
            metavar="TABLE", help="records, entries, crossrefs, references, works, rpys or periodicals."
        ),
    ],
    period: PeriodOption = None,
    format: Annotated[Format | None, format_option(get_args(Format), "jsonl")] = None,
    out: OutOption = None,
) -> None:
    """Write a table of the catalog or of its indexes, for other programs."""
    from permuterm.api.export import TABLES, export

    format = chosen_format(format, out, get_args(Format), "jsonl")
    rows = export(catalog_folder(context), table, period=period, reporter=TerminalReporter())
    print_rows(rows, TABLES[table].columns, format, out)
