"""Copies of unpacked files, whole or in parts, from which another process can read them.

A copy also holds each warning and error that unpacking gave, at the place where it arose, so that its reader
meets them just when a reader of the file would.
"""

import pickle
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter, writing_to
from permuterm.readers.files.input_source import Source

PART_SIZE = 2**21
"""Characters after which a part ends, at the next place where it may. It takes about half a second."""


class Copy(NamedTuple):
    path: Path
    lines_before: int | None = None
    """For a part, which is text, the lines of the file before it. None for the bytes of a whole file."""
    unfinished_line: str = ""

    def content(self, reporter: Reporter) -> Iterator[Any]:
        """Its blocks of bytes, or pieces of text. The folder is emptied first, so the pickles are ours."""
        with self.path.open("rb") as file:
            while file.peek(1):
                item = pickle.load(file)
                if isinstance(item, PermutermError):
                    raise item
                if isinstance(item, Diagnostic):
                    reporter.warn(item)
                else:
                    yield item


class Copier(Reporter):
    """Writes copies into `folder`. It must be the reporter of the files that it copies."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._folder, self._made = folder, 0

    def take_warnings(self) -> list[Diagnostic]:
        taken, self.warnings = self.warnings, []
        return taken

    def whole(self, source: Source) -> Copy:
        path = self._new_path()
        for item in self._with_diagnostics(source.blocks):
            _append(path, item)
        return Copy(path)

    def in_parts(self, source: Source, boundary: re.Pattern[str]) -> Iterator[Copy]:
        """Copy the text in parts, each of which but the last ends with a match of `boundary`."""
        path, start, lines, size = self._new_path(), 0, 0, 0
        for item in self._with_diagnostics(source.pieces()):
            while isinstance(item, str) and (found := boundary.search(item, max(0, PART_SIZE - size))):
                _append(path, item[: found.end()])
                yield Copy(path, start)
                start = lines = lines + item.count("\n", 0, found.end())
                path, size, item = self._new_path(), 0, item[found.end() :]
            _append(path, item)
            if isinstance(item, str):
                size, lines = size + len(item), lines + item.count("\n")
        yield Copy(path, start, source.unfinished_line)

    def _with_diagnostics(self, content: Iterable[bytes | str]) -> Iterator[object]:
        try:
            for item in content:
                yield from self.take_warnings()
                yield item
        except PermutermError as error:
            yield from self.take_warnings()
            yield error
        yield from self.take_warnings()

    def _new_path(self) -> Path:
        self._made += 1
        return self._folder / f"{self._made}.pickle"


def _append(path: Path, item: object) -> None:
    with writing_to(path), path.open("ab") as file:
        pickle.dump(item, file, pickle.HIGHEST_PROTOCOL)
