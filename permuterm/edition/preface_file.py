"""The text file that holds the editor's preface."""

from contextlib import suppress
from itertools import count
from pathlib import Path

from permuterm.model.diagnostics import PermutermError
from permuterm.readers.files.decoding import decoded

_DOCUMENTS = b"PK\x03\x04", b"{\\rtf", b"%PDF", b"\xd0\xcf\x11\xe0"  # docx and odt, rtf, pdf, doc


def preface_text(catalog: Path, name: str) -> str:
    """The text of the file that the setting names; none if it names none."""
    if not name:
        return ""
    path = catalog / name
    if not path.is_file():
        raise PermutermError("no such file", str(path), hint="edition.preface names it")
    content = path.read_bytes()
    text = "".join(decoded([content], content, guessed=lambda encoding: None))
    if content.startswith(_DOCUMENTS) or "\0" in text:
        raise PermutermError("a preface must be plain text", str(path), hint="save it as a .txt file")
    return text


def name_to_write(catalog: Path, name: str) -> str:
    """Where a typed preface goes: over the present one if that is text in the catalog, else to a new file."""
    if name and (catalog / name).resolve().is_relative_to(catalog.resolve()):
        with suppress(PermutermError):
            preface_text(catalog, name)
            return name
    names = ("preface.txt" if number == 1 else f"preface-{number}.txt" for number in count(1))
    return next(new for new in names if not (catalog / new).exists() and not (catalog / new).is_symlink())
