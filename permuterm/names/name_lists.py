"""The word lists by which names are read: the files in `stoplists/authors` and `stoplists/journals`."""

import hashlib
import re
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from permuterm.model.filing import fold
from permuterm.model.resources import shipped
from permuterm.model.textfile import Line, read_lines

_FOLDERS = "authors", "journals"
_DOUBTFUL = "?"
_LOADED: dict[str, "NameLists"] = {}  # by digest, so that results cached for one catalog serve its like


class Graded(NamedTuple):
    """A list in which some entries are marked as doubtful, since they may be part of a person's name."""

    sure: frozenset[str]
    doubtful: frozenset[str]


class NameLists:
    """Entries are in lower case without accents, unless an attribute says otherwise."""

    def __init__(self, lines: dict[str, list[Line]], digest: str) -> None:
        self.digest = digest
        """It changes whenever any of the lists does, so it can stand for them in the key of a cache."""
        self._lines = lines
        self.particles = self._folded("authors/particles")
        self.suffixes = self._folded("authors/suffixes")
        self.kinship_words = self._folded("authors/kinship-words")
        self.short_forenames = self._folded("authors/short-forenames")
        self.forenames = self._folded("authors/forenames")
        self.anonymous = self._folded("authors/anonymous")
        self.legal_forms = self._folded("authors/legal-forms")
        self.linking_words = self._folded("authors/linking-words")
        self.body_words = Graded(*(frozenset(map(fold, each)) for each in self._graded("authors/body-words")))
        self.ranks = self._graded("authors/ranks")
        """As written."""
        self.honours = self._graded("authors/honours")
        """As written."""
        self.minor_words = self._folded("journals/minor-words")
        self.serial_words = self._folded("journals/serial-words")
        self.capitals = {fold(text): text for text in self._entries("journals/capitals")}
        """How each word is written in a journal's title."""
        self.abbreviations = dict(map(_abbreviation, self._lines["journals/abbreviations"]))
        """For the beginning of a word, its abbreviation."""

    def __reduce__(self) -> tuple[object, ...]:
        """A worker keeps one object for all its tasks, since results are cached by it."""
        return _unpickled, (self._lines, self.digest)

    @cached_property
    def particle_pattern(self) -> re.Pattern[str]:
        """Up to three particles run together, as in VANDER."""
        return re.compile(f"(?:{any_of(self.particles)}){{1,3}}")

    def _entries(self, name: str) -> list[str]:
        return [" ".join(line.text.split()) for line in self._lines[name]]

    def _folded(self, name: str) -> frozenset[str]:
        return frozenset(map(fold, self._entries(name)))

    def _graded(self, name: str) -> Graded:
        entries = set(self._entries(name)) - {_DOUBTFUL}
        doubtful = {entry for entry in entries if entry.endswith(_DOUBTFUL)}
        return Graded(frozenset(entries - doubtful), frozenset(entry[:-1].strip() for entry in doubtful))


def load_name_lists(stoplists: Path | None = None) -> NameLists:
    """The shipped lists, each replaced by the file of its name in a catalog's `stoplists` if there is one."""
    root, files = shipped("stoplists"), []
    for name in sorted(
        path.relative_to(root) for folder in _FOLDERS for path in (root / folder).glob("*.txt")
    ):
        path = stoplists / name if stoplists and (stoplists / name).is_file() else root / name
        files.append((name.with_suffix("").as_posix(), path))
    content = b"\0".join(path.read_bytes() for _, path in files)
    digest = hashlib.sha256(content).hexdigest()
    if digest not in _LOADED:
        _LOADED[digest] = NameLists({name: list(read_lines(path)) for name, path in files}, digest)
    return _LOADED[digest]


def _unpickled(lines: dict[str, list[Line]], digest: str) -> NameLists:
    if digest not in _LOADED:
        _LOADED[digest] = NameLists(lines, digest)
    return _LOADED[digest]


def any_of(words: frozenset[str]) -> str:
    """A pattern for any of the words, the longest first. With no words it matches nothing."""
    return "|".join(map(re.escape, sorted(words, key=lambda word: (-len(word), word)))) or "(?!)"


def _abbreviation(line: Line) -> tuple[str, str]:
    short, bar, rest = fold(line.text.strip()).partition("|")
    if not (short and bar and (short + rest).isalpha()):
        raise line.error(f"{line.text.strip()!r} is not an abbreviation", "write it as chem|istry")
    return short + rest, short
