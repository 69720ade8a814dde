"""Read the word lists: commented text files, an entry to a line."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from permuterm.model.diagnostics import PermutermError
from permuterm.model.resources import shipped
from permuterm.model.textfile import text_lines
from permuterm.words.casing import folded, printed
from permuterm.words.tokens import tokens

Words = tuple[str, ...]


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
    """A comment runs from a # that opens the line or follows a space, so that C# is a word."""
    return "" if line.lstrip().startswith("#") else line.partition(" #")[0].partition("\t#")[0]


def read_list(name: str, folder: Path | None) -> list[Line]:
    """The list of that name in a catalog's folder, or else the shipped one."""
    own = folder / name if folder else None
    return list(read_lines(own if own and own.is_file() else shipped("stoplists") / name))


def languages(folder: Path | None) -> list[str]:
    """The codes of the languages that have a full-stop list, English aside."""
    files = [
        file for place in (shipped("stoplists"), folder) if place for file in place.glob("full-stop-*.txt")
    ]
    return sorted({file.stem.removeprefix("full-stop-") for file in files})


def words_of(line: Line, text: str | None = None) -> Words:
    """The words of an entry, or of a part of it, as they would print."""
    text = line.text if text is None else text
    words = tuple(printed(token.text) for token in tokens(text))
    if not words:
        raise line.error(f"there is no word in {text.strip()!r}" if text.strip() else "a term is missing")
    return words


def folded_list(name: str, folder: Path | None) -> frozenset[str]:
    """The entries of a list of single words."""
    return frozenset("-".join(map(folded, words_of(line))) for line in read_list(name, folder))
