"""`cited` and `resolve`."""

import os
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, fields
from typing import TYPE_CHECKING, Annotated, Literal, get_args

import typer

from permuterm.api.choices import TYPE_LETTERS
from permuterm.api.messages import UsageError, counted
from permuterm.cli.console import JsonOption, PeriodOption, TerminalReporter, catalog_folder, note
from permuterm.cli.output import (
    OutOption,
    chosen_format,
    chosen_limit,
    format_option,
    limit_option,
    print_json,
    print_lines,
    print_rows,
)

if TYPE_CHECKING:
    from permuterm.api.report_output import CitedWork, Resolved

Format = Literal["text", "csv", "jsonl", "json"]
_SHOWN = 50


def cited(
    context: typer.Context,
    text: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="TEXT...",
            help="An author (and year), reference, title words, DOI or code. Default: the most cited.",
        ),
    ] = None,
    period: PeriodOption = None,
    variants: Annotated[
        bool, typer.Option("--variants", help="Show each variant, and why it was joined.")
    ] = False,
    unparsed: Annotated[
        bool, typer.Option("--unparsed", help="List the references that could not be parsed.")
    ] = False,
    limit: Annotated[int | None, limit_option("works", f"{_SHOWN} as text, else all")] = None,
    format: Annotated[Format | None, format_option(get_args(Format), "text")] = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Look up a cited author or work, and list the items that cite it.

    As csv or jsonl there is a row for each citation, or for each variant; without TEXT, for each work.
    """
    from permuterm.api.cited import cited
    from permuterm.api.report_output import works_table

    query, format = " ".join(text or []), chosen_format(format, out, get_args(Format), "text", as_json)
    found = cited(
        catalog_folder(context),
        query,
        period=period,
        unparsed=unparsed,
        limit=chosen_limit(limit, _SHOWN if format == "text" else None),
        reporter=TerminalReporter(),
    )
    citing = bool(query) or unparsed
    if format == "json":
        print_json(found.works, out)
    elif format == "text":
        print_lines((line for work in found.works for line in _work_lines(work, variants, citing)), out)
    else:
        columns, rows = works_table(found.works, "variants" if variants else "citing" if citing else "works")
        print_rows(rows, columns, format, out)
    if not found.works:
        note("Every reference was parsed." if unparsed and not query else "No cited work was found.")
    elif found.found > len(found.works):
        note(f"{len(found.works):,} of {counted(found.found, 'work')}; --limit 0 shows them all.")


def resolve(
    context: typer.Context,
    references: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="REFERENCE...", help="References, each in quotes. Default: read standard input."
        ),
    ] = None,
    file: Annotated[
        str | None,
        typer.Option("--file", metavar="FILE", help="A list of references, or a whole paper, as plain text."),
    ] = None,
    period: PeriodOption = None,
    format: Annotated[Format | None, format_option(get_args(Format), "text")] = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Match references with the catalog's records, and show the score and the reason."""
    from permuterm.api.cited import read_text, resolve
    from permuterm.api.report_output import Resolved

    format = chosen_format(format, out, get_args(Format), "text", as_json)
    if references and file:
        raise UsageError("there are both references and --file", hint="give one or the other")
    if references and len(references) == 1 and (references[0] == "-" or os.path.isfile(references[0])):  # noqa: PTH113 (a long string makes Path raise)
        file, references = references[0], None
    if not (references or file) and sys.stdin.isatty():
        note("Paste the references, then press Ctrl-D (on Windows, Ctrl-Z and Enter).")
    reporter = TerminalReporter()
    given = references or read_text(file or "-", reporter)
    results = resolve(catalog_folder(context), given, period=period, reporter=reporter)
    if format == "json":
        print_json(results, out)
    elif format == "text":
        print_lines((line for result in results for line in _resolved_lines(result)), out)
    else:
        print_rows(map(asdict, results), [field.name for field in fields(Resolved)], format, out)
    statuses = ", ".join(
        f"{count:,} {status}" for status, count in Counter(r.status for r in results).most_common()
    )
    note(f"{counted(len(results), 'reference')}: {statuses}." if results else "No references were found.")


def _spaced(*parts: object) -> str:
    return " ".join(str(part) for part in parts if part)


def _work_lines(work: "CitedWork", variants: bool, citing: bool) -> Iterator[str]:
    yield f"{work.short_form}  ({counted(work.citations, 'citation')})"
    if more := _spaced(work.source and work.title, citing and work.doi and f"doi:{work.doi}"):
        yield f"  {more}"
    if citing and work.record:
        yield f"  in the catalog as {work.record}"
    for variant in work.variants if variants else ():
        yield f"  {variant.citations:>4} × {variant.text}"
        if variant.reason:
            yield f"         {variant.score:.2f} {variant.reason}"
    width = max((len(item.locator) for item in work.citing), default=0)
    for item in work.citing if citing else ():
        place = _spaced(
            item.venue or item.title, item.volume, item.pages, item.year, TYPE_LETTERS.get(item.type or "")
        )
        yield f"    {item.locator:<{width}}  {place}"


def _resolved_lines(result: "Resolved") -> Iterator[str]:
    yield result.text
    if result.match is None:
        read = _spaced(
            result.heading, result.year, result.source or result.title, result.volume, result.page, result.doi
        )
        yield f"  {result.status}" + (f"; read as {read}" if read else "")
        return
    held = f"record {result.record}" if result.record else "not in the catalog"
    yield f"  {result.status}: {result.match}"
    yield f"  {result.score:.2f} {result.reason}"
    yield f"  {held}; cited {counted(result.citations or 0, 'time')}"
