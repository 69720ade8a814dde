"""Copies of unpacked files, whole or in parts, from which another process can read them.

A copy also holds each warning and error that unpacking gave, at the place where it arose, so that its reader
meets them just when a reader of the file would.
"""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter, writing_to
from permuterm.readers.files.input_source import Source

Item = bytes | str | Diagnostic | PermutermError

_TEXT = "utf-8", "surrogatepass"
PART_SIZE = 2**21
"""Characters after which a part ends, at the next place where it may. It takes about half a second."""


class Copy(NamedTuple):
    path: Path
    steps: list[int | Diagnostic | PermutermError]
    """The size of each block in the file, with what arose between them."""
    lines_before: int | None = None
    """For a part, which is text, the lines of the file before it. None for the bytes of a whole file."""
    unfinished_line: str = ""

    def content(self, reporter: Reporter) -> Iterator[Any]:
        """Its blocks of bytes, or pieces of text."""
        with self.path.open("rb") as file:
            for step in self.steps:
                if isinstance(step, PermutermError):
                    raise step
                if isinstance(step, Diagnostic):
                    reporter.warn(step)
                else:
                    block = file.read(step)
                    yield block if self.lines_before is None else block.decode(*_TEXT)

    def append(self, item: Item) -> None:
        if isinstance(item, Diagnostic | PermutermError):
            self.steps.append(item)
            return
        with writing_to(self.path), self.path.open("ab") as file:
            self.steps.append(file.write(item.encode(*_TEXT) if isinstance(item, str) else item))


class Copier(Reporter):
    """Writes copies into `folder`. It must be the reporter of the files that it copies."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._folder, self._made = folder, 0

    def take_warnings(self) -> list[Diagnostic]:
        taken, self.warnings = self.warnings, []
        return taken

    def whole(self, source: Source) -> Copy:
        copy = self._new_copy(None)
        for item in self._with_diagnostics(source.blocks):
            copy.append(item)
        return copy

    def in_parts(self, source: Source, boundary: re.Pattern[str]) -> Iterator[Copy]:
        """Copy the text in parts, each of which but the last ends with a match of `boundary`."""
        copy, lines, size = self._new_copy(0), 0, 0
        for item in self._with_diagnostics(source.pieces()):
            while isinstance(item, str) and (found := boundary.search(item, max(0, PART_SIZE - size))):
                copy.append(item[: found.end()])
                yield copy
                lines += item.count("\n", 0, found.end())
                copy, size, item = self._new_copy(lines), 0, item[found.end() :]
            copy.append(item)
            if isinstance(item, str):
                size, lines = size + len(item), lines + item.count("\n")
        yield copy._replace(unfinished_line=source.unfinished_line)

    def _with_diagnostics(self, content: Iterable[bytes | str]) -> Iterator[Item]:
        try:
            for item in content:
                yield from self.take_warnings()
                yield item
        except PermutermError as error:
            yield from self.take_warnings()
            yield error.with_traceback(None)
        yield from self.take_warnings()

    def _new_copy(self, lines_before: int | None) -> Copy:
        self._made += 1
        with writing_to(path := self._folder / f"{self._made}.copy"):
            path.write_bytes(b"")
        return Copy(path, [], lines_before)
