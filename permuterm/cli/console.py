"""What every command shares: the catalog it works on, and where results, warnings and progress go."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from permuterm.model.diagnostics import Diagnostic, Reporter

PeriodOption = Annotated[
    str | None, typer.Option("--period", help="2015Q1, 2015 or 2010-2014. Default: everything.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Write the result as JSON.")]


class TerminalReporter(Reporter):
    """Writes warnings to standard error, and progress bars too if that is a terminal."""

    def warn(self, diagnostic: Diagnostic) -> None:
        super().warn(diagnostic)
        note(f"warning: {diagnostic}")

    @contextmanager
    def stage(self, name: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
        if not sys.stderr.isatty():
            yield lambda amount: None
            return
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn, TimeRemainingColumn

        clock = TimeElapsedColumn() if total is None else TimeRemainingColumn()
        columns = TextColumn("{task.description}", markup=False), BarColumn(), clock
        with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
            task = bar.add_task(name, total=total)
            yield lambda amount: bar.advance(task, amount)


@dataclass
class Invocation:
    """The options that stand before the command."""

    catalog: Path = Path()
    debug: bool = False


def catalog_folder(context: typer.Context) -> Path:
    """The folder that -C named."""
    invocation: Invocation = context.obj
    return invocation.catalog


def note(text: str) -> None:
    """Say something that is not a result."""
    print(text, file=sys.stderr)
