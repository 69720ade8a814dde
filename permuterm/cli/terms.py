"""The `terms` command."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, TextIO, cast, get_args

import typer

from permuterm.api.messages import UsageError
from permuterm.cli.console import JsonOption, PeriodOption, TerminalReporter, catalog_folder, note
from permuterm.cli.output import (
    OutOption,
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
    from permuterm.api.term_output import Aspect, Kind, TermHistory, TermList


Format = Literal["table", "csv", "jsonl", "json", "html", "pdf"]
Listing = Literal[
    "terms",
    "phrases",
    "pairs",
    "dictionary",
    "years",
    "variants",
    "companions",
    "collocates",
    "contexts",
    "totals",
]
Order = Literal["date", "left", "right", "lasting", "alphabet"]
_KINDS = ("terms", "phrases", "pairs", "dictionary")
_LIMITS = {"table": 50, "html": 300, "pdf": 300}  # a program gets everything


def terms(
    context: typer.Context,
    term: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="TERM", help="A word, a phrase or a pattern such as *ectomy. Default: a list."
        ),
    ] = None,
    listing: Annotated[
        Listing | None,
        list_option(
            "terms, phrases, pairs or dictionary; of one term, its years, variants, phrases, companions, "
            "collocates, contexts or totals."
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
    versus: Annotated[
        list[str] | None,
        typer.Option(metavar="TERM", help="Trace this term beside TERM. May be repeated."),
    ] = None,
    journal: Annotated[
        str | None, typer.Option(metavar="NAME", help="Only this journal: its title, abbreviation or ISSN.")
    ] = None,
    against_journal: Annotated[
        str | None, typer.Option(metavar="NAME", help="Compare the titles of --journal with this journal's.")
    ] = None,
    window: Annotated[
        int | None,
        typer.Option(
            min=1, metavar="N", help="Seek collocates, the words near TERM, within so many words. Default: 4."
        ),
    ] = None,
    side: Annotated[
        Literal["both", "left", "right"] | None,
        typer.Option(
            "--side", metavar="SIDE", help="Seek collocates to the left, to the right or both (the default)."
        ),
    ] = None,
    measure: Annotated[
        Literal["logdice", "log-likelihood"] | None,
        typer.Option(metavar="NAME", help="Rank collocates by logdice (the default) or log-likelihood."),
    ] = None,
    sort: Annotated[
        Order | None,
        typer.Option(
            metavar="ORDER",
            help="Contexts by date (the default), left or right. "
            "The dictionary by lasting (the default: used in most later years first) or alphabet.",
        ),
    ] = None,
    everything: Annotated[
        bool, typer.Option("--all", help="Keep ordinary words, names and identifiers in the dictionary.")
    ] = False,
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
    """Count terms, find the new, rising and falling ones, or trace and compare their histories."""
    from permuterm.api.lookup_output import record_text
    from permuterm.api.terms import given, term_history, terms

    folder, reporter = catalog_folder(context), TerminalReporter()
    format = chosen_format(format, out, get_args(Format), "table", as_json)
    of_terms = given(versus=versus, window=window, side=side, measure=measure)
    of_lists = given(new=new, unseen=unseen, against=against, everything=everything)
    _check(bool(term), listing, of_terms, of_lists)
    if term and listing and format not in ("json", "html", "pdf"):  # those have every table
        _check_table(listing, given(window=window, side=side, measure=measure, sort=sort))
    whole = listing == "dictionary" and format != "table"
    limit = chosen_limit(limit, None if whole else _LIMITS.get(format))
    citing = record_text(folder)
    report: TermList | TermHistory
    shared = given(
        period=period, journal=journal, against_journal=against_journal, sort=sort, min_items=min_items
    )
    if term:
        report = term_history(folder, term, **shared, **of_terms, limit=limit, reporter=reporter)
    else:
        report = terms(
            folder, cast("Kind", listing or "terms"), **shared, **of_lists, limit=limit, reporter=reporter
        )
    aspect = cast("Aspect | None", listing if term else None)
    if format == "html" or format == "pdf":
        from permuterm.api.render import render

        deliver(render(folder, report, format=format, reporter=reporter), out)
    elif format == "json":
        print_json(report, out)
    else:
        with destination(out) as file:
            _write(report, aspect, format, citing, file)
    note(_summary(report, aspect, format, citing))


def _check(
    one_term: bool, listing: Listing | None, of_terms: dict[str, Any], of_lists: dict[str, Any]
) -> None:
    if one_term and (of_lists or (listing in _KINDS and listing != "phrases")):
        message = "--new, --unseen, --against, --all and that --list are for lists of terms"
        raise UsageError(message, hint="leave out either the option or the term")
    if not one_term and (of_terms or listing not in (None, *_KINDS)):
        option = f"--{next(iter(of_terms))}" if of_terms else f"--list {listing}"
        raise UsageError(
            f"{option} needs a term", hint=f"write: terms aspirin {option}{' …' * bool(of_terms)}"
        )


def _check_table(listing: Listing, options: dict[str, Any]) -> None:
    for option in options:
        if (own := "contexts" if option == "sort" else "collocates") != listing:
            raise UsageError(f"--{option} does nothing to --list {listing}", hint=f"it is for --list {own}")


def _write(
    report: "TermList | TermHistory", aspect: "Aspect | None", format: str, citing: "RecordText", out: TextIO
) -> None:
    from permuterm.api.files import write_rows
    from permuterm.api.term_output import TermList, history_table, list_table
    from permuterm.cli.term_tables import show_history, show_list

    if format != "table":
        table = (
            list_table(report, citing)
            if isinstance(report, TermList)
            else history_table(report, aspect or "years", citing)
        )
        write_rows(table.rows, out, format, table.columns)
    elif isinstance(report, TermList):
        show_list(report, citing, out)
    else:
        show_history(report, aspect, citing, out)


def _summary(
    report: "TermList | TermHistory", aspect: "Aspect | None", format: str, citing: "RecordText"
) -> str:
    from permuterm.api.term_output import TermList
    from permuterm.cli.term_tables import history_summary, list_summary

    if report.period and not report.total_items:
        whose = f" of {report.journal}" if report.journal else ""
        return f"There are no titles{whose} in {report.period}; `permuterm status` shows the catalog’s years."
    if isinstance(report, TermList):
        return list_summary(report)
    return history_summary(report, aspect, citing, format == "table")
