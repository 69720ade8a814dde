"""Reading the files that an editor writes by hand: settings, word lists, decisions and profiles."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from permuterm.model.diagnostics import PermutermError

_LINE_END = re.compile(r"\r\n?|\n")


def encoding_of(content: bytes) -> str:
    """The encoding of such a file: UTF-8, unless Notepad has saved it as "Unicode"."""
    return "utf-16" if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8"


def text_lines(path: Path) -> list[str]:
    """The lines of a file, without their ends; none if there is no file.

    No other encoding is guessed at: a rule with one wrong letter would silently match nothing.
    """
    content = path.read_bytes() if path.exists() else b""
    encoding = encoding_of(content)
    try:
        lines = _LINE_END.split(content.decode(encoding).removeprefix("\ufeff"))
    except UnicodeDecodeError as error:
        line = len(_LINE_END.split(content[: error.start].decode(encoding, "replace")))
        raise PermutermError("this is not UTF-8 text", str(path), line, "save the file as UTF-8") from None
    return lines if lines[-1] else lines[:-1]


class Line(NamedTuple):
    """An entry of an editorial file, and where it stands."""

    text: str
    file: str | None = None
    number: int | None = None

    def error(self, message: str, hint: str | None = None) -> PermutermError:
        return PermutermError(message, self.file, self.number, hint)


def read_lines(path: Path) -> Iterator[Line]:
    """The lines of a file without comments and empty lines. Tabs are kept."""
    for number, written in enumerate(text_lines(path), 1):
        if (entry := without_comment(written)).strip():
            yield Line(entry, str(path), number)


def without_comment(line: str) -> str:
    """The line without its comment.

    That begins at a # that opens the line or follows a space, so C# is a word.
    """
    return "" if line.lstrip().startswith("#") else line.partition(" #")[0].partition("\t#")[0]
