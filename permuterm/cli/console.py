"""What every command shares: the catalog it works on, and where results, warnings and progress go."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from permuterm.api.messages import Diagnostic, Reporter, without_controls

if TYPE_CHECKING:
    from rich.progress import Progress

PeriodOption = Annotated[
    str | None,
    typer.Option("--period", metavar="PERIOD", help="2015Q1, 2015 or 2010-2014. Default: everything."),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Write the result as JSON.")]


class TerminalReporter(Reporter):
    """Writes warnings to standard error, and progress bars too if that is a terminal."""

    def __init__(self) -> None:
        super().__init__()
        self._bars: Progress | None = None  # one display for all open stages, which nest

    def warn(self, diagnostic: Diagnostic) -> None:
        super().warn(diagnostic)
        note(f"warning: {diagnostic}")

    @contextmanager
    def stage(self, name: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
        if not sys.stderr.isatty():
            yield lambda amount: None
            return
        bars = self._bars = self._bars or _progress_bars()
        task = bars.add_task(name, total=total)
        bars.start()
        try:
            yield lambda amount: bars.advance(task, amount)
        finally:
            bars.remove_task(task)
            if not bars.tasks:
                bars.stop()
                self._bars = None


def _progress_bars() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn, TimeRemainingColumn

    left = TimeRemainingColumn()  # blank for a stage with no total
    columns = TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn(), left
    return Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)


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
    print(without_controls(text), file=sys.stderr)
