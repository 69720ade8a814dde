"""--out: a result goes whole to a file, or else to standard output."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from permuterm.model.diagnostics import UsageError

F = TypeVar("F", bound=str)

OutOption = Annotated[Path | None, typer.Option(help="The file to write. Default: standard output.")]


class Rounded(float):
    """A number, which a table aligns right, with two decimals always, so that the points align too."""

    def __str__(self) -> str:
        return f"{self:.2f}"


def chosen_format(format: F | None, out: Path | None, endings: Mapping[str, F], default: F) -> F:
    """The format asked for, or else the one that `out` ends in. It checks that the result can go there."""
    format = format or endings.get(out.suffix.lower().lstrip(".") if out else "", default)
    if format in ("pdf", "png") and not out and sys.stdout.isatty():
        raise UsageError(f"a {format.upper()} cannot be shown on a terminal", hint="name a file with --out")
    if out and out.is_dir():
        raise UsageError("is a folder", str(out), hint="give --out the name of a file")
    return format


def deliver(content: bytes, out: Path | None) -> None:
    """Write all of `content`, or raise."""
    from permuterm.catalog.files import replacing

    if out is None:
        sys.stdout.flush()
        rest = memoryview(content)
        while rest:  # a pipe that closes midway takes a part, and only the next write fails
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
    elif out.exists() and not out.is_file():  # a device or a pipe, which must not be replaced
        out.write_bytes(content)
    else:
        out.parent.mkdir(parents=True, exist_ok=True)
        with replacing(out) as file:
            file.write(content)
