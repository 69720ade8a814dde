"""The `permuterm` command: a thin front on the library.

Each module adds its commands to its own `app` and imports the library inside them, so that a look-up does
not wait for the typesetter to load.
"""

import io
import os
import sys
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from permuterm.cli.console import Invocation, note
from permuterm.model.diagnostics import PermutermError, UsageError

_MODULES = ("build", "catalog", "export", "lookup", "terms", "review", "cited", "analysis", "alerts", "serve")

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for _name in _MODULES:
    if (Path(__file__).parent / f"{_name}.py").exists():
        app.add_typer(import_module(f"{__name__}.{_name}").app)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"permuterm {version('permuterm')}")
        raise typer.Exit


@app.callback()
def _options(
    context: typer.Context,
    catalog: Annotated[Path, typer.Option("--catalog", "-C", help="The catalog's folder.")] = Path(),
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
    invocation = Invocation()
    try:
        app(obj=invocation, prog_name="permuterm")
    except BrokenPipeError:  # the reader, such as `head`, has all it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as error:
        if invocation.debug:
            raise
        note(f"permuterm: {_explain(error)}")
        sys.exit(2 if isinstance(error, UsageError) else 1)


def _explain(error: Exception) -> str:
    if isinstance(error, PermutermError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return f"unexpected {type(error).__name__}: {error}; run again with --debug to see where"
