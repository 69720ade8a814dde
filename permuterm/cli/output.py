"""The output options: --format, --limit and --json, and --out, which writes a file whole or not at all."""

import io
import json
import sys
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, is_dataclass
from pathlib import Path
from typing import IO, TYPE_CHECKING, Annotated, Any, TextIO, TypeVar

import typer

from permuterm.api.messages import UsageError, cleaned, printable, writing_to
from permuterm.cli.console import note

if TYPE_CHECKING:
    from permuterm.api.files import Row

F = TypeVar("F", bound=str)

OutOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="The file to write. Default: standard output.")
]

# The formats that a file's ending may mean, besides the one of that name.
_ENDINGS = {"htm": "html", "xml": "atom", "bib": "bibtex", "ndjson": "jsonl"}
# A file with one of these endings must not get the default format.
_OTHER_FORMATS = """csv tsv tab json jsonl xml rss atom yaml yml toml html xhtml pdf ps eps epub png svg
    jpg jpeg gif tif tiff webp ris enw nbib mrc marc xlsx xls xlsm xlsb ods numbers docx doc odt rtf
    pages tex ltx md idml icml indd pptx zip gz bz2 xz zst tar parquet arrow feather sqlite db sql"""
_OTHER_ENDINGS = {*_OTHER_FORMATS.split(), *_ENDINGS}


class Rounded(float):
    """A number, which a table aligns right, with two decimals always, so that the points align too."""

    def __str__(self) -> str:
        return f"{self:.2f}"


def format_option(formats: Collection[str], default: str) -> Any:
    return typer.Option(
        "--format",
        metavar="FORMAT",
        help=f"One of {', '.join(formats)}. Default: as --out ends, or else {default}.",
    )


def list_option(tables: str) -> Any:
    return typer.Option("--list", metavar="WHAT", help=tables)


def limit_option(things: str, default: str | None = None) -> Any:
    return typer.Option(
        min=0,
        metavar="N",
        help=f"The most {things}; 0 for all." + (f" Default: {default}." if default else ""),
    )


def chosen_limit(limit: int | None, default: int | None) -> int | None:
    """--limit as the library takes it, with None for all."""
    return default if limit is None else limit or None


def chosen_format(
    format: F | None, out: Path | None, formats: Collection[F], default: F, as_json: bool = False
) -> F:
    """The format asked for, or else the one that `out` ends in. It checks that the result can go there."""
    if as_json and format not in (None, "json"):
        raise UsageError(f"there are both --json and --format {format}", hint="give one or the other")
    ending = "json" if as_json else out.suffix.lower().lstrip(".") if out else ""
    format = format or next((name for name in formats if name in (ending, _ENDINGS.get(ending))), None)
    if format is None and ending in _OTHER_ENDINGS:
        hint = f"the formats are {', '.join(formats)}; --format writes one of them under any name"
        raise UsageError(f"this result cannot be written as {ending}", str(out), hint=hint)
    format = format or default
    if format in ("pdf", "png") and not out and sys.stdout.isatty():
        raise UsageError(f"a {format.upper()} cannot be shown on a terminal", hint="name a file with --out")
    if out and out.is_dir():
        raise UsageError("is a folder", str(out), hint="give --out the name of a file")
    return format


def deliver(content: bytes, out: Path | None) -> None:
    """Write all of `content`, or raise."""
    if out is None:
        sys.stdout.flush()
        rest = memoryview(content)
        while rest:  # a pipe that closes midway takes a part, and only the next write fails
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
    else:
        with _opened(out) as file:
            file.write(content)


@contextmanager
def destination(out: Path | None) -> Iterator[TextIO]:
    """Where to write a text that may be too long to hold."""
    if out is None:
        yield sys.stdout
        sys.stdout.flush()  # so that remarks on standard error come after it
        return
    with _opened(out) as file:
        text = io.TextIOWrapper(file, encoding="utf-8", errors="backslashreplace", newline="")
        try:
            yield text
        finally:
            text.detach()  # flushes, and leaves the file to its owner


def print_json(result: object, out: Path | None = None) -> None:
    def plain(value: Any) -> object:
        return asdict(value) if is_dataclass(value) and not isinstance(value, type) else str(value)

    with destination(out) as file:
        text = json.dumps(result, ensure_ascii=False, default=plain)
        print(
            text if text.isprintable() else json.dumps(cleaned(json.loads(text)), ensure_ascii=False),
            file=file,
        )


def print_lines(lines: Iterable[str], out: Path | None = None) -> None:
    with destination(out) as file:
        file.writelines(f"{printable(line)}\n" for line in lines)


def print_rows(rows: "Iterable[Row]", columns: Sequence[str], format: str, out: Path | None) -> None:
    from permuterm.api.files import write_rows

    with destination(out) as file:
        write_rows(rows, file, format, columns)


@contextmanager
def _opened(out: Path) -> Iterator[IO[bytes]]:
    from permuterm.api.files import replacing

    out.parent.mkdir(parents=True, exist_ok=True)
    special = out.exists() and not out.is_file()  # a device or a pipe, which must not be replaced
    with writing_to(out), out.open("wb") if special else replacing(out) as file:
        yield file
    if not special:
        note(f"Wrote {out}.")
