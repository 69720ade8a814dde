"""The commands that keep a catalog: init, add, status and remove."""

import gc
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from permuterm.api.messages import counted, printable, shortened
from permuterm.cli.console import JsonOption, TerminalReporter, catalog_folder, note
from permuterm.cli.output import print_json

if TYPE_CHECKING:
    from permuterm.api.catalog import Added
    from permuterm.api.report_output import Coverage, Merge, Resolution, TableRead
    from permuterm.api.status import ImportStatus, Status, YearStatus

_MERGES_SHOWN = 5
_HOME_MADE = 20  # a table of more columns is a database's, and holds no surprises

ColumnOption = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="FIELD=HEADER",
        help="The header that holds a field, as title=Name. May be repeated.",
    ),
]


def init(
    context: typer.Context,
    folder: Annotated[Path | None, typer.Argument(metavar="DIR", help="Default: the current folder.")] = None,
) -> None:
    """Make a catalog, with settings and stop lists to edit."""
    from permuterm.api.catalog import init

    folder = folder or catalog_folder(context)
    init(folder)
    print(f"Made a catalog in {folder}. Next: permuterm -C {folder} add FILE...")


def add(
    context: typer.Context,
    files: Annotated[
        list[str],
        typer.Argument(metavar="FILE...", help="Exports, folders or zip files; - is standard input."),
    ],
    issue: Annotated[
        str | None,
        typer.Option(metavar="PERIOD", help="File the records under 2015Q1 or 2015, whatever their dates."),
    ] = None,
    replace: Annotated[
        list[str] | None,
        typer.Option(
            metavar="IMPORT",
            help='Take the place of an import (a number, or "last") or of one file of it. May be repeated.',
        ),
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Fail if a record is rejected.")] = False,
    column: ColumnOption = None,
    jobs: Annotated[
        int | None,
        typer.Option(
            min=1,
            metavar="N",
            help="Processes for a large import. Default: build.jobs, or one for each core.",
        ),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Work on this Dask cluster.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Read exports into the catalog, merging duplicates."""
    from permuterm.api.arguments import columns_of
    from permuterm.api.catalog import add

    reporter, columns = TerminalReporter(), columns_of(column or ())
    gc.disable()
    try:
        added = add(
            catalog_folder(context),
            files,
            issue=issue,
            replace=replace or (),
            strict=strict,
            columns=columns,
            jobs=jobs,
            scheduler=scheduler,
            reporter=reporter,
        )
    finally:
        gc.freeze()  # the process is about to end, so nothing that the import made is worth looking through
        gc.enable()
    if as_json:
        print_json(added)
    for line in _import_summary(added):
        (note if as_json else print)(printable(line))


def status(
    context: typer.Context,
    brief: Annotated[bool, typer.Option("--brief", help="Do not resolve the references.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Show what the catalog holds, by period and by import, and what it lacks."""
    from permuterm.api.status import status

    found = status(catalog_folder(context), brief=brief, reporter=TerminalReporter())
    if as_json:
        print_json(found)
    else:
        _show_status(found)


def remove(
    context: typer.Context,
    records: Annotated[
        list[str] | None, typer.Argument(metavar="RECORD...", help="Ids, DOIs, article codes or pmid:123.")
    ] = None,
    imports: Annotated[
        list[str] | None,
        typer.Option(
            "--import", metavar="NUMBER", help='Undo an import: its number, a file of it, or "last".'
        ),
    ] = None,
    corrections: Annotated[
        list[str] | None,
        typer.Option(
            "--correction", metavar="NUMBER", help='Undo an edit, a join or a part: its number, or "last".'
        ),
    ] = None,
    restore: Annotated[bool, typer.Option("--restore", help="Bring withdrawn records back.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Withdraw records, or undo an import or a correction."""
    from permuterm.api.catalog import remove

    folder, reporter = catalog_folder(context), TerminalReporter()
    removed = remove(
        folder,
        records or (),
        imports=imports or (),
        corrections=corrections or (),
        restore=restore,
        reporter=reporter,
    )
    if as_json:
        print_json(removed)
        return
    for number in removed.imports:
        print(f"Undid import {number}.")
    for correction in removed.corrections:
        print(f"Undid correction {correction.number}: {printable(correction.text)}")
    for name, title in removed.titles.items():
        print(f"{'Restored' if restore else 'Withdrew'} {name} “{printable(title)}”.")
    print(f"The catalog holds {counted(removed.records, 'record')}.")


def _import_summary(added: "Added") -> list[str]:
    """What was read, and what will be missing from the edition."""
    counts = f"{added.added:,} added, {counted(added.duplicates, 'duplicate')}, {added.rejected:,} rejected"
    read = f"Read {counted(added.read, 'record')} with {counted(added.references, 'reference')}: {counts}."
    stored = (
        f"Stored as import {added.number}." if added.number else "Nothing was new, so nothing has changed."
    )
    if added.corrected:
        read += f" The duplicates corrected or completed {counted(added.corrected, 'record')}."
    dropped = (f"  Dropped {name} {_quoted(title)}" for name, title in added.dropped.items())
    details = *_merge_lines(added.merges), *dropped, *_table_lines(added.tables)
    return [f"{read} {stored}", *details, *_coverage_lines(added.coverage)]


def _merge_lines(merges: "Sequence[Merge]") -> Iterator[str]:
    """A line for each merge. Those of unlike titles come first, as the likeliest mistakes."""
    for merge in sorted(merges, key=lambda merge: merge.other_title is None)[:_MERGES_SHOWN]:
        other = f" {_quoted(merge.other_title)}" if merge.other_title else ""
        yield f"  {Path(merge.file).name}, line {merge.line}: {_quoted(merge.title)} is {merge.record}{other}"
    if more := len(merges[_MERGES_SHOWN:]):
        yield f"  and {more:,} more, which --json lists"


def _quoted(title: str) -> str:
    return f"“{shortened(title, 60)}”"


def _table_lines(tables: "Sequence[TableRead]") -> Iterator[str]:
    shown: list[object] = []
    for table in tables:
        if len(table.fields) + len(table.unread) <= _HOME_MADE and (table.fields, table.unread) not in shown:
            shown.append((table.fields, table.unread))
            read = ", ".join(f"{field}={'+'.join(headers)}" for field, headers in table.fields.items())
            yield f"Columns of {table.file}: {read}."
            if table.unread:
                yield f"  Not read: {', '.join(table.unread)}. --column FIELD=HEADER reads one."


def _coverage_lines(coverage: "Coverage") -> list[str]:
    counts = [
        f"{getattr(coverage, name):,} with {name}"
        for name in ("authors", "months", "references", "addresses")
    ]
    return [
        f"{counted(coverage.records, 'record')}: {', '.join(counts)}.",
        *(f"  {gap}" for gap in coverage.gaps),
    ]


def _show_status(found: "Status") -> None:
    if found.imports:
        print(*_coverage_lines(found.coverage), sep="\n")
        print(f"{counted(found.references, 'reference')}; {counted(found.periodicals, 'periodical')}.")
    else:
        print("The catalog is empty. Next: permuterm add FILE...")
    _show_table("Periods", [_year_row(year) for year in found.years])
    _show_table("Imports", [_import_row(entry) for entry in found.imports])
    corrections = [
        {"number": c.number, "record": _quoted(c.title), "correction": c.text} for c in found.corrections
    ]
    _show_table("Corrections", corrections)
    _show_table("Withdrawn", [{"id": name, "title": title} for name, title in found.withdrawn.items()])
    if found.resolution:
        _show_resolution(found.resolution)


def _show_resolution(found: "Resolution") -> None:
    shares = [
        {"import": entry.number, "references": entry.references, "resolved": entry.resolved}
        | {"per cent": round(100 * entry.resolved / entry.references, 1), "unparsed": entry.unparsed}
        for entry in found.imports
        if entry.references
    ]
    _show_table("References resolved to records of this catalog, by the citing record’s first import", shares)
    if found.unparsed:
        print("`permuterm cited --unparsed` lists those that could not be parsed.")
    for name, lacking in ("work", found.lacking_works), ("journal", found.lacking_journals):
        rows = [{"citations": each.citations, name: each.text} for each in lacking]
        _show_table(f"Most cited {name}s that the catalog lacks", rows)


def _year_row(year: "YearStatus") -> dict[str, object]:
    quarters = {f"Q{quarter}": count for quarter, count in enumerate(year.quarters, 1)}
    return {"year": year.year, "records": year.records, **quarters, "no month": year.unplaced}


def _import_row(entry: "ImportStatus") -> dict[str, object]:
    first, *others = entry.files
    row = {"import": entry.number} | {k: v for k, v in asdict(entry).items() if k not in ("number", "files")}
    return row | {"files": f"{first} and {len(others)} more" if len(others) > 1 else entry.files}


def _show_table(title: str, rows: Sequence[Mapping[str, object]]) -> None:
    from permuterm.api.files import write_rows

    if rows:
        print(f"\n{title}")
        write_rows(rows, sys.stdout, "table")
