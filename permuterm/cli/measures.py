"""The `measures` command."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Literal, get_args

import typer

from permuterm.api.messages import UsageError, counted
from permuterm.cli.console import JsonOption, PeriodOption, TerminalReporter, catalog_folder, note
from permuterm.cli.output import (
    OutOption,
    Rounded,
    chosen_format,
    format_option,
    limit_option,
    list_option,
    print_json,
    print_lines,
    print_rows,
)

if TYPE_CHECKING:
    from permuterm.api.files import Row
    from permuterm.api.report_output import Measures, Ranked

Format = Literal["table", "csv", "jsonl", "json"]
Listing = Literal["totals", "years", "impact", "cited", "useful", "instructive"]

_RANKED = ["count", "text", "title", "work", "record"]
_TABLES: dict[Listing, tuple[str, list[str]]] = {
    "totals": ("Citations", ["counting", "citations", "citing_items", "h_index"]),
    "years": ("By citing year", ["year", "citations", "refereed", "without_self"]),
    "impact": ("Two-year impact factor", ["year", "citations", "items", "value"]),
    "cited": ("Most cited", _RANKED),
    "useful": ("Most useful: the works that these items cite most", _RANKED),
    "instructive": ("Most instructive: the items that cite most of these", _RANKED),
}
_COUNTS = {"cited": "citations", "useful": "citing", "instructive": "cited"}
_HEADS = {"counting": "", "h_index": "h-index", "value": "factor"}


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
    listing: Annotated[
        Listing | None,
        list_option(
            "One table: totals (the default in a file), years, impact, cited, useful or instructive."
        ),
    ] = None,
    period: PeriodOption = None,
    limit: Annotated[int, limit_option("works in each ranking")] = 10,
    format: Annotated[Format | None, format_option(get_args(Format), "table")] = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Count the citations of a topic, an author or a journal, and rank its works."""
    from permuterm.api.analysis import measures

    format = chosen_format(format, out, get_args(Format), "table", as_json)
    if listing and format == "json":
        raise UsageError("--list chooses a table, and json has them all", hint="leave one out")
    found = measures(
        catalog_folder(context),
        words or None,
        author=author,
        journal=journal,
        period=period,
        limit=limit or None,
        reporter=TerminalReporter(),
    )
    if format == "json":
        print_json(found, out)
    elif format == "table":
        tables = (line for name in _TABLES if listing in (name, None) for line in _table(found, name))
        print_lines([*_preamble(found), *tables], out)
    else:
        print_rows(_rows(found, listing or "totals"), _TABLES[listing or "totals"][1], format, out)
        note(found.basis)


def _rows(found: "Measures", listing: Listing) -> "list[Row]":
    if listing == "totals":
        tallies = {"all": found.total, "refereed": found.refereed, "without self": found.without_self}
        return [{"counting": name} | asdict(tally) for name, tally in tallies.items()]
    if listing == "years":
        return list(map(asdict, found.by_year))
    return list(map(asdict, found.impact_factors if listing == "impact" else _ranking(found, listing)))


def _ranking(found: "Measures", listing: Listing) -> "Sequence[Ranked]":
    return {"cited": found.most_cited, "useful": found.most_useful}.get(listing, found.most_instructive)


def _preamble(found: "Measures") -> Iterator[str]:
    subject = f"Title words “{found.query}”" if found.kind == "words" else found.query or "The catalog"
    held, others = counted(found.items, "item"), f"{counted(found.other_works, 'work')} known only as cited"
    sizes = [text for count, text in ((found.items, held), (found.other_works, others)) if count]
    yield f"{subject}: {', and '.join(sizes) or held}."
    if found.names:
        yield f"Taken to be: {'; '.join(found.names)}."
    yield found.basis
    yield f"A self-citation is one {found.self_citation_rule}."


def _table(found: "Measures", listing: Listing) -> list[str]:
    from permuterm.api.files import write_rows

    if listing in _COUNTS:
        rows = [row for entry in _ranking(found, listing) for row in _ranked(entry, _COUNTS[listing])]
    else:
        rows = list(map(_for_display, _rows(found, listing)))
    if not rows:
        return []
    write_rows(rows, text := io.StringIO(), "table")
    head, rule, *lines = text.getvalue().splitlines()
    return ["", _TABLES[listing][0], head, rule[:78], *lines]


def _ranked(entry: "Ranked", unit: str) -> "Iterator[Row]":
    text = entry.text.removesuffix(f", “{entry.title}”")
    yield {unit: entry.count, "work": text}
    if entry.title and entry.title not in text:
        yield {"work": f"  {entry.title}"}


def _for_display(row: "Row") -> "Row":
    cells = {name: Rounded(value) if isinstance(value, float) else value for name, value in row.items()}
    return {_HEADS.get(name, name.replace("_", " ")): "none" if v is None else v for name, v in cells.items()}
