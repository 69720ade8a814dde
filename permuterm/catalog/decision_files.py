"""Changing the lines of a file of editors' decisions, without disturbing the rest."""

from pathlib import Path

from permuterm.catalog.storage.atomic_files import replacing
from permuterm.model.diagnostics import PermutermError
from permuterm.model.questions import Subject
from permuterm.model.textfile import encoding_of

_PREAMBLE = """\
# Editors' decisions on {}, one to a line. They hold for every import and edition.
# `permuterm review` adds to this file, and you may edit it. A line that starts with # is a comment.
#
"""
_TERMS = """\
# accept ILIUM
# correct TUBERCOLOSIS -> TUBERCULOSIS
# stop WEEKLY
# semi-stop PATIENT
# bind HEART FAILURE
# unbind CITED ARTICLES
# see also CANCER -> TUMOR
# never UNITED STATES -> USA
# distinct WINDOWS
# see CONSUMPTION -> TUBERCULOSIS
# strike see CAPACITY -> ABSORPTIVE CAPACITY
# print MACDONALD -> MacDONALD
# file ST ALBANS -> SAINT ALBANS
# add heading 10.5555/some.item | WOOL TRADE
# strike heading 10.5555/some.item | WALL
# qualify 10.5555/some.item | READING (town)
"""
_WORKS = """\
# same Price DJD, 1963, LITTLE SCI BIG SCI | Price D, 1965, LITTLE SCI BIG SCI
# different Roth U, 2008, ONLINE REV, V32, P102 | Roth U, 2008, ONLINE REV, V32, P103
# extract Roth U, 2008, ONLINE REV
# add 10.5555/citing.item | Selye H, 1946, J CLIN ENDOCRINOL, V6, P117
# strike 10.5555/citing.item | Selye H, 1946, J CLIN ENDOCRINOL, V6, P117
# heading WIED DD | DEWIED D
"""
_PEOPLE = """\
# join people Smith, J. | Smith, Jane
# part people Smith, J. | Smith, John
# keep person Smith, J.
# rename person Vaneck, Nees Jan | van Eck, Nees Jan
# identify 10.5555/some.item | Smith, John | Smith, John (of Leeds)
"""
HEADERS: dict[Subject, str] = {
    "terms": _PREAMBLE.format("title words") + _TERMS,
    "works": _PREAMBLE.format("cited works") + _WORKS,
    "people": _PREAMBLE.format("authors") + _PEOPLE,
}
_REPLACED = "# replaced by “{}”: "
_TAKEN_BACK = "# taken back: "


class DecisionFile:
    """The lines of a file, to be changed and then saved in one step."""

    def __init__(self, path: Path, header: str = "") -> None:
        self._path = path
        self._lines = _lines(path) or header.splitlines(keepends=True)

    @property
    def decisions(self) -> list[str]:
        return [text for text in map(_bare, self._lines) if text and not text.startswith("#")]

    def append(self, line: str) -> None:
        ending = "\r\n" if self._lines and self._lines[0].endswith("\r\n") else "\n"
        if self._lines and not self._lines[-1].endswith("\n"):
            self._lines[-1] += ending
        self._lines.append(line + ending)

    def delete(self, line: str) -> None:
        """Delete the last line that says `line`, if any does."""
        for place in self._places(line)[-1:]:
            del self._lines[place]

    def delete_all(self, line: str) -> None:
        for place in reversed(self._places(line)):
            del self._lines[place]

    def comment_out(self, line: str) -> None:
        """Take back a line, but keep the editor's note at its end."""
        self._prefix(self._places(line), _TAKEN_BACK)

    def replace(self, line: str, successor: str) -> None:
        """Turn a line into a comment, until `restore` is given its successor."""
        self._prefix(self._places(line), _REPLACED.format(successor))

    def restore(self, successor: str) -> None:
        mark = _REPLACED.format(successor)
        for place, line in reversed(list(enumerate(self._lines))):
            if _bare(line).startswith(mark) and not self._places(_bare(line).removeprefix(mark)):
                self._lines[place] = line.replace(mark, "", 1)

    def save(self) -> None:
        self._path.parent.mkdir(exist_ok=True)
        with replacing(self._path) as file:
            file.write("".join(self._lines).encode(_encoding(self._path), "surrogateescape"))

    def _places(self, line: str) -> list[int]:
        return [place for place, other in enumerate(self._lines) if _bare(other) == line]

    def _prefix(self, places: list[int], mark: str) -> None:
        for place in places:
            text = _bare(self._lines[place])
            self._lines[place] = self._lines[place].replace(text, mark + text, 1)


def decisions_in(path: Path) -> list[str]:
    return DecisionFile(path).decisions


def append_line(path: Path, line: str, header: str = "") -> None:
    file = DecisionFile(path, header)
    file.append(line)
    file.save()


def delete_line(path: Path, line: str) -> None:
    """Delete the last line that says `line`."""
    file = DecisionFile(path)
    file.delete(line)
    file.save()


def _bare(line: str) -> str:
    return line.lstrip("\ufeff").strip()


def _encoding(path: Path) -> str:
    return encoding_of(path.read_bytes() if path.exists() else b"")


def _lines(path: Path) -> list[str]:
    """With their own ends, and any byte that is not UTF-8, so that they can be written back as they were."""
    if not path.exists():
        return []
    try:
        with path.open(encoding=_encoding(path), errors="surrogateescape", newline="") as file:
            return list(file)
    except UnicodeDecodeError:
        raise PermutermError(
            "this is damaged UTF-16 text", str(path), hint="save the file as UTF-8"
        ) from None
