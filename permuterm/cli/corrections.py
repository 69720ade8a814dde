"""The commands that correct records: edit, join and part."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from permuterm.api.messages import shortened
from permuterm.cli.console import JsonOption, TerminalReporter, catalog_folder
from permuterm.cli.output import print_json, print_lines

if TYPE_CHECKING:
    from permuterm.api.corrections import Corrected, RecordDetails

RecordArgument = Annotated[
    str, typer.Argument(metavar="RECORD", help="An id, DOI, article code or pmid:123.")
]

_ITEMS_SHOWN = 12
_NAME_WIDTH = 20


def edit(
    context: typer.Context,
    record: RecordArgument,
    changes: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="FIELD=VALUE...",
            help='As pages=12-19, authors.2="Lind, Anna" or filed=2015Q2. With no value, a field is blanked.',
        ),
    ] = None,
    whole: Annotated[bool, typer.Option("--all", help="Show every item of a long list.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Correct a record's fields, or show it with where each value came from."""
    from permuterm.api.corrections import edit

    done = edit(catalog_folder(context), record, changes or (), reporter=TerminalReporter())
    _show(done, as_json, changed=bool(changes), whole=whole)


def join(
    context: typer.Context,
    record: RecordArgument,
    other: Annotated[
        str, typer.Argument(metavar="OTHER", help="The record to merge into it, which only fills its blanks.")
    ],
    as_json: JsonOption = False,
) -> None:
    """Make two records of one item into one."""
    from permuterm.api.corrections import join

    _show(join(catalog_folder(context), record, other, reporter=TerminalReporter()), as_json)


def part(
    context: typer.Context,
    record: RecordArgument,
    other: Annotated[
        str | None, typer.Argument(metavar="[OTHER]", help="A record to keep apart from it for good.")
    ] = None,
    source: Annotated[
        list[int] | None,
        typer.Option(
            metavar="N",
            help="A description to take out, as `edit RECORD` numbers its sources. May be repeated.",
        ),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Part two items that were merged into one record."""
    from permuterm.api.corrections import part

    _show(
        part(catalog_folder(context), record, other, sources=source or (), reporter=TerminalReporter()),
        as_json,
    )


def _show(done: "Corrected", as_json: bool, changed: bool = True, whole: bool = False) -> None:
    if as_json:
        print_json(done)
        return
    lines = [line for details in done.records for line in ["", *_record_lines(details, whole)]][1:]
    if done.number:
        lines += [
            "",
            f"Stored as correction {done.number}. `permuterm remove --correction {done.number}` undoes it.",
        ]
    elif changed:
        lines += ["", "That was so already, and nothing has changed."]
    print_lines(lines)


def _record_lines(details: "RecordDetails", whole: bool) -> Iterator[str]:
    from permuterm.api.files import record_row, value_text

    row = record_row(details.record) | {"filed": details.filed}
    row["title"] = row.pop("title_markup") or row["title"]
    yield "  ".join(filter(None, [row.pop("id"), details.code, "(withdrawn)" * details.withdrawn]))
    for field, value in row.items():
        if origin := details.origins.get(field):
            source = (
                f"correction {origin.correction}"
                if origin.correction
                else f"source {', '.join(map(str, origin.sources))}"
            )
            items = value if isinstance(value, list) and value else [value]
            for number, item in enumerate(items if whole else items[:_ITEMS_SHOWN], 1):
                name = f"{field}.{number}" if len(items) > 1 else field
                yield f"  {name:{_NAME_WIDTH}}{value_text(item) or '(blank)'}" + f"  [{source}]" * (
                    number == 1
                )
            if not whole and items[_ITEMS_SHOWN:]:
                yield f"  {'':{_NAME_WIDTH}}and {len(items) - _ITEMS_SHOWN:,} more, which --all shows"
    for each in details.sources:
        place = f"{each.file}, line {each.line}" if each.line else each.file
        imports = f"{'imports' if each.imports[1:] else 'import'} {', '.join(map(str, each.imports))}"
        yield f"Source {each.number}: {place} ({imports}): “{shortened(each.title, 70)}”"
    yield from (f"Correction {each.number}: {each.text}" for each in details.corrections)
