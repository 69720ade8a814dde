"""The `terms` command."""

import shutil
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Literal, TextIO, cast, get_args

import typer

from permuterm.api.messages import UsageError, counted, printable, shortened
from permuterm.cli.console import JsonOption, PeriodOption, TerminalReporter, catalog_folder, note
from permuterm.cli.output import (
    OutOption,
    Rounded,
    chosen_format,
    chosen_limit,
    deliver,
    destination,
    format_option,
    limit_option,
    list_option,
    print_json,
)

if TYPE_CHECKING:
    from permuterm.api.lookup_output import RecordText
    from permuterm.api.term_output import Aspect, Kind, Table, TermHistory, TermList


Format = Literal["table", "csv", "jsonl", "json", "html", "pdf"]
Listing = Literal["terms", "phrases", "pairs", "dictionary", "years", "variants", "companions", "contexts"]
_ASPECTS: "tuple[Aspect, ...]" = ("years", "variants", "phrases", "companions", "contexts")
_LIMITS = {"table": 50, "html": 300, "pdf": 300}  # a program gets everything


def terms(
    context: typer.Context,
    term: Annotated[
        list[str] | None, typer.Argument(metavar="TERM", help="A term, for its history. Default: a list.")
    ] = None,
    listing: Annotated[
        Listing | None,
        list_option(
            "terms, phrases, pairs or dictionary; of one term, its years, variants, phrases, companions "
            "or contexts."
        ),
    ] = None,
    period: PeriodOption = None,
    new: Annotated[
        bool, typer.Option("--new", help="Only those in at most one title the year before.")
    ] = False,
    unseen: Annotated[
        bool, typer.Option("--unseen", help="Only those in no earlier title, as in the dictionary.")
    ] = False,
    against: Annotated[
        str | None, typer.Option(metavar="PERIOD", help="Show what rose and fell since this earlier period.")
    ] = None,
    min_items: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Only those in so many titles. Default: 1, or 2 for pairs."),
    ] = None,
    limit: Annotated[
        int | None, limit_option("lines", "50 in a table, 300 in a typeset list, else all")
    ] = None,
    format: Annotated[Format | None, format_option(get_args(Format), "table")] = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Count terms, find the new, rising and falling ones, or trace the history of one."""
    from permuterm.api.lookup_output import record_text
    from permuterm.api.terms import term_history, terms

    folder, reporter = catalog_folder(context), TerminalReporter()
    format = chosen_format(format, out, get_args(Format), "table", as_json)
    _check(bool(term), listing, bool(new or unseen or against or min_items))
    whole = listing == "dictionary" and format != "table"
    limit = chosen_limit(limit, None if whole else _LIMITS.get(format))
    citing = record_text(folder)
    report: TermList | TermHistory
    if term:
        report = term_history(folder, term, period=period, limit=limit, reporter=reporter)
    else:
        report = terms(
            folder,
            cast("Kind", listing or "terms"),
            period=period,
            new=new,
            unseen=unseen,
            against=against,
            min_items=min_items,
            limit=limit,
            reporter=reporter,
        )
    if format == "html" or format == "pdf":
        from permuterm.api.render import render

        deliver(render(folder, report, format=format, reporter=reporter), out)
    elif format == "json":
        print_json(report, out)
    else:
        with destination(out) as file:
            _write(report, listing, format, citing, file)
    note(_summary(report, listing, citing))


def _check(one_term: bool, listing: Listing | None, selects: bool) -> None:
    if one_term and (selects or listing not in (None, *_ASPECTS)):
        message = "--new, --unseen, --against, --min-items and that --list are for lists of terms"
        raise UsageError(message, hint="leave out either the option or the term")
    if not one_term and listing in _ASPECTS and listing != "phrases":
        raise UsageError(f"--list {listing} needs a term", hint=f"write: terms aspirin --list {listing}")


def _write(
    report: "TermList | TermHistory", listing: Listing | None, format: str, citing: "RecordText", out: TextIO
) -> None:
    from permuterm.api.files import write_rows
    from permuterm.api.term_output import TermList, history_table, list_table

    if format != "table":
        aspect = cast("Aspect", listing or "years")
        table = (
            list_table(report, citing)
            if isinstance(report, TermList)
            else history_table(report, aspect, citing)
        )
        write_rows(table.rows, out, format, table.columns)
    elif isinstance(report, TermList):
        _show(list_table(report, citing), {"record", "phrases"}, out)
    else:
        since = tuple(year for year in report.years if year.year >= (report.first_year or 0))
        empty = {"variants": len(report.variants) < 2, "phrases": not report.phrases}
        aspects = [each for each in _ASPECTS if each == listing or not (listing or empty.get(each))]
        for number, aspect in enumerate(aspects):
            out.write("\n" if number else "")
            hidden = {"term", "record", "citation"} | ({"first_year"} if aspect == "years" else set())
            _show(history_table(replace(report, years=since), aspect, citing), hidden, out)


def _show(table: "Table", hidden: set[str], out: TextIO) -> None:
    """Print a table, without the columns that repeat one value or that only a program needs."""
    from permuterm.api.files import write_rows

    columns = [name for name in table.columns if name not in hidden | {"left", "keyword", "right"}]
    rows = [{name: _cell(value) for name, value in row.items()} for row in table.rows]
    if "keyword" in table.columns:
        columns.append("context")
        rows = [
            row | {"context": _aligned(str(row["left"]), f"{row['keyword']}{row['right']}")} for row in rows
        ]
    write_rows(rows, out, "table", columns)


def _aligned(left: str, right: str) -> str:
    """One line of a concordance, cut to the terminal, with every keyword in the same place."""
    width = max(shutil.get_terminal_size((110, 0)).columns - len("2015  "), 40)
    before = 2 * width // 5
    left = left if len(left) <= before else "…" + left[1 - before :]
    return shortened(left.rjust(before) + right, width)


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return Rounded(value) if isinstance(value, float) else value


def _summary(report: "TermList | TermHistory", listing: Listing | None, citing: "RecordText") -> str:
    from permuterm.api.term_output import TermList

    if report.period and not report.total_items:
        return f"There are no titles in {report.period}; `permuterm status` shows the catalog’s years."
    titles = counted(report.total_items, "title") + (f" of {report.period}" if report.period else "")
    if not isinstance(report, TermList):
        sampled = listing in (None, "contexts") and len(report.contexts) < report.items
        rest = f" Contexts are given for {len(report.contexts):,}; --limit 0 gives them all." * sampled
        first = printable(citing.full_citation(report.earliest.record))
        return f"{report.term} is in {report.items:,} of the {titles}.{rest}\nThe earliest: {first}"
    noun = "term" if report.kind == "dictionary" else report.kind[:-1]
    which = {"new": " new since the year before", "unseen": " never seen before", None: ""}[report.novelty]
    which += f" rose or fell since {report.against}, by log-likelihood (G²)," if report.against else ""
    rest = f" The list has {len(report.terms):,}; --limit 0 gives them all." * (
        len(report.terms) < report.found
    )
    return f"{counted(report.found, noun)}{which} in the {titles}.{rest}"
