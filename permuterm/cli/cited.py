"""`cited` and `resolve`."""

import os
import sys
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from permuterm.cli.console import JsonOption, PeriodOption, TerminalReporter, catalog_folder, note
from permuterm.cli.output import (
    chosen_limit,
    limit_option,
    print_json,
    printable,
)
from permuterm.model.diagnostics import Reporter, UsageError, counted
from permuterm.model.record import TYPE_LETTERS

if TYPE_CHECKING:
    from permuterm.reports.cited import CitedWork
    from permuterm.reports.resolve import Resolved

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
    as_json: JsonOption = False,
) -> None:
    """Look up a cited author or work, and list the items that cite it."""
    from permuterm.api.cited import cited

    query = " ".join(text or [])
    found = cited(
        catalog_folder(context),
        query,
        period=period,
        unparsed=unparsed,
        limit=chosen_limit(limit, None if as_json else _SHOWN),
        reporter=TerminalReporter(),
    )
    if as_json:
        print_json(found.works)
    else:
        for work in found.works:
            _show(_work_lines(work, variants, citing=bool(query) or unparsed))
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
    as_json: JsonOption = False,
) -> None:
    """Match references with the catalog's records, and show the score and the reason."""
    from permuterm.api.cited import resolve

    if references and file:
        raise UsageError("there are both references and --file", hint="give one or the other")
    if references and len(references) == 1 and (references[0] == "-" or os.path.isfile(references[0])):  # noqa: PTH113 (a long string makes Path raise)
        file, references = references[0], None
    if not (references or file) and sys.stdin.isatty():
        note("Paste the references, then press Ctrl-D (on Windows, Ctrl-Z and Enter).")
    reporter = TerminalReporter()
    given = references or _read_text(file or "-", reporter)
    results = resolve(catalog_folder(context), given, period=period, reporter=reporter)
    if as_json:
        print_json(results)
    else:
        for result in results:
            _show(_resolved_lines(result))
    statuses = ", ".join(
        f"{count:,} {status}" for status, count in Counter(r.status for r in results).most_common()
    )
    note(f"{counted(len(results), 'reference')}: {statuses}." if results else "No references were found.")


def _read_text(path: str, reporter: Reporter) -> str:
    from permuterm.readers.source import Source
    from permuterm.readers.unpacking import members

    texts = []
    for member in members(path, reporter):
        source = Source(member.name, member.blocks, reporter, {})
        if source.start.startswith(b"%PDF") or "\0" in source.head:
            raise source.error(
                "this is not plain text", hint="save the paper as text first, as pdftotext does"
            )
        texts.append("".join(source.pieces()))
    return "\n".join(texts)


def _show(lines: Iterator[str]) -> None:
    for line in lines:
        print(printable(line))


def _spaced(*fields: object) -> str:
    return " ".join(str(field) for field in fields if field)


def _work_lines(work: "CitedWork", variants: bool, citing: bool) -> Iterator[str]:
    name = work.source or work.title
    described = (
        _spaced(work.heading or "ANON", "", work.year, name, work.volume, work.page) if name else work.text
    )
    yield f"{described if work.parsed else work.text}  ({counted(work.citations, 'citation')})"
    if citing and (more := _spaced(work.source and work.title, work.doi and f"doi:{work.doi}")):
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
