"""`rpys` and `measures`."""

import io
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Annotated, Literal, get_args

import typer

from permuterm.cli.console import JsonOption, PeriodOption, TerminalReporter, catalog_folder, note
from permuterm.cli.output import (
    OutOption,
    Rounded,
    chosen_format,
    chosen_limit,
    deliver,
    format_option,
    limit_option,
    print_json,
)
from permuterm.model.diagnostics import UsageError, counted

if TYPE_CHECKING:
    from permuterm.model.tabular import Row
    from permuterm.reports.measures import Measures, Ranked
    from permuterm.reports.spectroscopy import Listing, Spectrum


Format = Literal["table", "csv", "jsonl", "svg", "png", "pdf", "html"]
_WORKS_SHOWN = 3
_HEADS = {"share_of_year": "% of year", "share_of_all": "% of all", "text": "work"}


def rpys(
    context: typer.Context,
    listing: Annotated[
        Literal["peaks", "years", "works", "histories"] | None,
        typer.Option(
            "--list",
            metavar="WHAT",
            help="peaks (the default) and their works; years; all works; or their histories by citing year.",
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
) -> None:
    """Count citations by cited year, and show the works behind the peaks.

    This is reference publication year spectroscopy. The formats svg, png, pdf and html draw the spectrogram.
    """
    from permuterm.api.analysis import rpys

    format = chosen_format(format, out, get_args(Format), "table")
    if listing and format not in ("table", "csv", "jsonl"):
        raise UsageError(f"--list chooses a table, and {format} is a spectrogram", hint="leave one out")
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
        deliver(_tabulated(spectrum, listing or "peaks", format).encode(), out)
    else:
        from permuterm.api.render import render

        deliver(render(catalog_folder(context), spectrum, format=format), out)
    note(spectrum.basis)
    if not spectrum.years:
        note(f"No work of {years} is cited." if years and spectrum.citations else "There is no spectrum.")
    elif not spectrum.peaks:
        note("No year is a peak; --list years and --list works show what there is.")


def measures(
    context: typer.Context,
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="WORD...", help="Title words, as for lookup. Default: the whole catalog."),
    ] = None,
    author: Annotated[
        str | None, typer.Option(metavar="NAME", help='A surname and any initials: "Hirsch JE".')
    ] = None,
    journal: Annotated[
        str | None, typer.Option(metavar="TITLE", help="A title, an abbreviation or an ISSN.")
    ] = None,
    period: PeriodOption = None,
    limit: Annotated[int, limit_option("works in each ranking")] = 10,
    as_json: JsonOption = False,
) -> None:
    """Count the citations of a topic, an author or a journal, and rank its works."""
    from permuterm.api.analysis import measures

    found = measures(
        catalog_folder(context),
        words or None,
        author=author,
        journal=journal,
        period=period,
        limit=limit or None,
        reporter=TerminalReporter(),
    )
    if as_json:
        print_json(found)
    else:
        _show_counts(found)
        _show_ranking("Most cited", "citations", found.most_cited)
        _show_ranking("Most useful: the works that these items cite most", "citing", found.most_useful)
        _show_ranking("Most instructive: the items that cite most of these", "cited", found.most_instructive)


def _tabulated(spectrum: "Spectrum", listing: "Listing", format: str) -> str:
    from permuterm.model.tabular import write_rows
    from permuterm.reports.spectroscopy import table

    columns, rows = table(spectrum, listing)
    if format == "table":
        columns = [_HEADS.get(name, name) for name in columns if name != "work"]
        rows = _for_the_eye(rows)
    write_rows(rows, text := io.StringIO(), format, columns)
    return text.getvalue()


def _for_the_eye(rows: "Iterable[Row]") -> "Iterator[Row]":
    """A year's own figures stand only on its first line, and a work goes by its text."""
    year = None
    for row in rows:
        hidden = ("work", "year", "count", "deviation") if row["year"] == year else ("work",)
        yield {
            _HEADS.get(name, name): Rounded(value) if isinstance(value, float) else value
            for name, value in row.items()
            if name not in hidden
        }
        year = row["year"]


def _show_counts(found: "Measures") -> None:
    others = f", besides {counted(found.other_works, 'cited work')} outside the catalog"
    subject = f"Title words “{found.subject}”" if found.kind == "words" else found.subject or "The catalog"
    print(f"{subject}: {counted(found.items, 'item')}{others if found.other_works else ''}.")
    if found.names:
        print(f"Taken to be: {'; '.join(filter(str.isprintable, found.names))}.")
    print(found.basis)
    print(f"A self-citation is one {found.self_citation}.")
    tallies = {"all": found.total, "refereed": found.refereed, "without self": found.without_self}
    figures = {"citations": "citations", "citing items": "citing_items", "h-index": "h_index"}
    _show(
        "Citations",
        [{"": name} | {k: getattr(t, field) for k, t in tallies.items()} for name, field in figures.items()],
    )
    _show(
        "By citing year",
        [
            {
                "year": y.year or "none",
                "all": y.citations,
                "refereed": y.refereed,
                "without self": y.without_self,
            }
            for y in found.by_year
        ],
    )
    _show(
        "Two-year impact factor",
        [
            {
                "year": f.year,
                "citations": f.citations,
                "items": f.items,
                "factor": Rounded(f.citations / f.items),
            }
            for f in found.impact_factors
        ],
    )


def _show_ranking(title: str, unit: str, ranking: "Sequence[Ranked]") -> None:
    rows: list[Row] = []
    for entry in ranking:
        text = entry.text.removesuffix(f", “{entry.title}”")
        rows.append({unit: entry.count, "work": text})
        if entry.title and entry.title not in text:
            rows.append({"work": f"  {entry.title}"})
    _show(title, rows)


def _show(title: str, rows: "Sequence[Row]") -> None:
    from permuterm.model.tabular import write_rows

    if rows:
        write_rows(rows, text := io.StringIO(), "table")
        head, rule, *lines = text.getvalue().splitlines()
        sys.stdout.writelines(f"{line}\n" for line in ["", title, head, rule[:78], *lines])
