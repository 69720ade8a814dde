"""Adding a line to a file of editors' decisions, and taking one back, without disturbing the rest."""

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


def decisions_in(path: Path) -> list[str]:
    return [text for line in _lines(path) if (text := _bare(line)) and not text.startswith("#")]


def append_line(path: Path, line: str, header: str = "") -> None:
    lines = _lines(path) or header.splitlines(keepends=True)
    ending = "\r\n" if lines and lines[0].endswith("\r\n") else "\n"
    if lines and not lines[-1].endswith("\n"):
        lines[-1] += ending
    _write(path, [*lines, line + ending])


def delete_line(path: Path, line: str) -> None:
    """Delete the last line that says `line`."""
    lines = _lines(path)
    del lines[max(place for place, other in enumerate(lines) if _bare(other) == line)]
    _write(path, lines)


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


def _write(path: Path, lines: list[str]) -> None:
    path.parent.mkdir(exist_ok=True)
    with replacing(path) as file:
        file.write("".join(lines).encode(_encoding(path), "surrogateescape"))
