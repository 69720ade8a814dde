"""Read the word lists: commented text files, an entry to a line."""

from pathlib import Path

from permuterm.model.resources import shipped
from permuterm.model.textfile import Line, read_lines
from permuterm.words.casing import folded, printed
from permuterm.words.tokens import tokens

Words = tuple[str, ...]
_CLASSES = (
    "noun",
    "adjective",
    "name",
    "subject",
    "forename",
    "surname",
    "rank",
    "prefix",
    "place",
    "era",
    "eponym",
    "group",
    "of",
)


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


def marked_list(name: str, folder: Path | None) -> tuple[frozenset[str], frozenset[str]]:
    """The plain entries of a list of single words, and those that a "?" marks as doubtful."""
    found: tuple[set[str], set[str]] = set(), set()
    for line in read_list(name, folder):
        found[line.text.rstrip().endswith("?")].add("-".join(map(folded, words_of(line))))
    return frozenset(found[0]), frozenset(found[1])


def read_classes(stoplists: Path | None) -> dict[str, set[str]]:
    """The folded words of each class in grammar/word-classes.txt."""
    classes: dict[str, set[str]] = {name: set() for name in _CLASSES}
    for line in read_list("grammar/word-classes.txt", stoplists):
        name, _, words = folded(line.text).partition(":")
        if name.strip() not in classes:
            hint = f"begin the line with one of {', '.join(_CLASSES)}, and a colon"
            raise line.error(f"{name.strip()[:40]!r} is not a class of words", hint)
        classes[name.strip()].update(words.split())
    return classes
