"""The `permuterm` command, built on `permuterm.api`.

Only the module of the command that is run is loaded, and it imports the library inside its functions, so that
a look-up waits neither for the typesetter nor for the other commands' options.
"""

import atexit
import gc
import io
import os
import sys
from collections.abc import Iterator, Mapping
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from permuterm.api.messages import UsageError, diagnosis_of, writing_to
from permuterm.cli.console import Invocation, note

# The commands as the help lists them, each with the module that has a function of its name.
_SECTIONS = {
    "Print": {"build": "build"},
    "Keep a catalog": {
        "init": "catalog",
        "add": "catalog",
        "harvest": "harvest",
        "status": "catalog",
        "review": "review",
        "edit": "corrections",
        "join": "corrections",
        "part": "corrections",
        "remove": "catalog",
        "export": "export",
        "serve": "serve",
    },
    "Find": {
        "lookup": "lookup",
        "related": "lookup",
        "cited": "cited",
        "resolve": "cited",
        "watch": "alerts",
        "alerts": "alerts",
    },
    "Analyse": {"terms": "terms", "rpys": "rpys", "measures": "measures"},
}
_PLACES = {name: (section, module) for section, names in _SECTIONS.items() for name, module in names.items()}


class _Commands(Mapping[str, Any]):
    """Makes each command when it is asked for."""

    def __getitem__(self, name: str) -> Any:
        section, module = _PLACES[name]
        alone = typer.Typer(add_completion=False)
        alone.command(name, rich_help_panel=section)(getattr(import_module(f"{__name__}.{module}"), name))
        return typer.main.get_command(alone)

    def __iter__(self) -> Iterator[str]:
        return iter(_PLACES)

    def __len__(self) -> int:
        return len(_PLACES)


class _LazyGroup(TyperGroup):
    def __init__(self, **options: Any) -> None:
        options["commands"] = _Commands()
        super().__init__(**options)


app = typer.Typer(cls=_LazyGroup, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"permuterm {version('permuterm')}")
        raise typer.Exit


@app.callback()
def _options(
    context: typer.Context,
    catalog: Annotated[
        Path, typer.Option("--catalog", "-C", metavar="DIR", help="The catalog's folder.")
    ] = Path(),
    debug: Annotated[bool, typer.Option("--debug", help="Show a traceback on failure.")] = False,
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True)
    ] = False,
) -> None:
    """Turn bibliographic exports into a printed Permuterm Subject Index, Citation Index and Source Index."""
    invocation = context.ensure_object(Invocation)
    invocation.catalog, invocation.debug = catalog, debug


def main() -> None:
    """Run the command, and turn any failure into one line and an exit status."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):  # results are UTF-8 whatever the locale
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # nothing here multiplies matrices; idle threads spin
    # Importing makes many objects and no garbage, and at exit there is no need to look for any.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    invocation = Invocation()
    try:
        with writing_to("standard output"):  # every other file is named where it is written
            try:
                app(obj=invocation, prog_name="permuterm")
            finally:
                sys.stdout.flush()
    except BrokenPipeError:  # the reader, such as `head`, has all it wants
        _drop_unwritten_output()
    except Exception as error:
        if invocation.debug:
            raise
        _drop_unwritten_output()
        note(f"permuterm: {diagnosis_of(error, 'run again with --debug to see where')}")
        sys.exit(2 if isinstance(error, UsageError) else 1)


def _drop_unwritten_output() -> None:
    """Keep Python from failing again, as it exits, on output that cannot be written."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
