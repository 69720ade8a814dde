"""The `rpys` command."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, get_args

import typer

from permuterm.api.messages import UsageError, shortened
from permuterm.cli.console import JsonOption, PeriodOption, TerminalReporter, catalog_folder, note
from permuterm.cli.output import (
    OutOption,
    Rounded,
    chosen_format,
    chosen_limit,
    deliver,
    format_option,
    limit_option,
    list_option,
    print_json,
    print_rows,
)

if TYPE_CHECKING:
    from permuterm.api.files import Row
    from permuterm.api.report_output import Listing, Spectrum


Format = Literal["table", "csv", "jsonl", "json", "svg", "png", "pdf", "html"]
_WORKS_SHOWN, _WIDEST = 3, 72
_HEADS = {"share_of_year": "% of year", "share_of_all": "% of all", "short_form": "work"}


def rpys(
    context: typer.Context,
    listing: Annotated[
        Literal["peaks", "years", "works", "histories"] | None,
        list_option(
            "peaks (the default) and their works; years; all works; or their histories by citing year."
        ),
    ] = None,
    period: PeriodOption = None,
    years: Annotated[
        str | None, typer.Option(metavar="RANGE", help="The cited years to show: 1955, 1900-1960, 1900-.")
    ] = None,
    window: Annotated[int, typer.Option(metavar="N", help="The years over which the median is taken.")] = 5,
    min_citations: Annotated[
        int, typer.Option(min=1, metavar="N", help="Leave out works cited less often.")
    ] = 1,
    min_share: Annotated[
        float, typer.Option(metavar="PERCENT", help="Leave out works with a lower percentage of their year.")
    ] = 0,
    without: Annotated[
        list[str] | None, typer.Option(metavar="WORK", help="Leave out this work. May be repeated.")
    ] = None,
    citing: Annotated[
        list[str] | None,
        typer.Option(metavar="WORK", help="Only items that cite this work. May be repeated."),
    ] = None,
    limit: Annotated[
        int | None, limit_option("works of a year", f"{_WORKS_SHOWN}, or all in a file of works")
    ] = None,
    format: Annotated[Format | None, format_option(get_args(Format), "table")] = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Count citations by cited year, and show the works behind the peaks.

    This is reference publication year spectroscopy. The formats svg, png, pdf and html draw the spectrogram.
    """
    from permuterm.api.analysis import rpys

    format = chosen_format(format, out, get_args(Format), "table", as_json)
    if listing and format not in ("table", "csv", "jsonl"):
        raise UsageError(f"--list chooses a table, and {format} is the whole spectrum", hint="leave one out")
    whole = listing in ("works", "histories") and format != "table"
    spectrum = rpys(
        catalog_folder(context),
        period=period,
        years=years,
        window=window,
        min_citations=min_citations,
        min_share=min_share,
        without=without or (),
        citing=citing or (),
        limit=chosen_limit(limit, None if whole else _WORKS_SHOWN),
        reporter=TerminalReporter(),
    )
    if format == "table" or format == "csv" or format == "jsonl":
        _tabulate(spectrum, listing or "peaks", format, out)
    elif format == "json":
        print_json(spectrum, out)
    else:
        from permuterm.api.render import render

        deliver(render(catalog_folder(context), spectrum, format=format), out)
    note(spectrum.basis)
    if not spectrum.years:
        note(f"No work of {years} is cited." if years and spectrum.citations else "There is no spectrum.")
    elif not spectrum.peaks:
        note("No year is a peak; --list years and --list works show what there is.")


def _tabulate(spectrum: "Spectrum", listing: "Listing", format: str, out: Path | None) -> None:
    from permuterm.api.report_output import spectrum_table

    columns, rows = spectrum_table(spectrum, listing)
    if format == "table":
        columns = [_HEADS.get(name, name) for name in columns if name not in ("text", "work")]
        rows = _for_display(rows)
    print_rows(rows, columns, format, out)


def _for_display(rows: "Iterable[Row]") -> "Iterator[Row]":
    """The rows for a terminal: a year's own figures only on its first line, and a work by its short form."""
    year = None
    for row in rows:
        hidden = ("text", "work", *(("year", "count", "deviation") if row["year"] == year else ()))
        yield {_HEADS.get(name, name): _cell(value) for name, value in row.items() if name not in hidden}
        year = row["year"]


def _cell(value: object) -> object:
    if isinstance(value, str):
        return shortened(value, _WIDEST)
    return Rounded(value) if isinstance(value, float) else value
