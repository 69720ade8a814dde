"""The manifest: the one file that says what a catalog holds. Replacing it is what commits a change."""

from pathlib import Path

import msgspec

from permuterm.catalog.storage.atomic_files import replacing
from permuterm.model.diagnostics import PermutermError

FORMAT = 1


class Import(msgspec.Struct, frozen=True, kw_only=True):
    """One `add`, and the segment that holds its records."""

    number: int
    files: list[str]
    issue: str | None
    read: int
    added: int
    duplicates: int
    rejected: int
    references: int
    joins: dict[str, str] = {}
    """Ids of earlier records that this import showed to be duplicates, and the id that each went into."""
    replaces: list[int] = []
    """The imports that this one undid, and that come back if it is undone."""
    removed: bool = False
    """An undone import keeps its segment: readers may still be using it, and its codes stay reserved."""

    @property
    def segment(self) -> str:
        return f"import-{self.number:06}.parquet"


class PeriodicalNames(msgspec.Struct, frozen=True):
    """All that a periodical has been called. Its number is its place in the manifest's list, from 1."""

    names: list[str]
    issns: list[str]


class Manifest(msgspec.Struct, frozen=True, kw_only=True):
    format: int = FORMAT
    imports: list[Import] = []
    withdrawn: dict[str, str] = {}
    """The id and title of each record that an editor has taken out."""
    periodicals: list[PeriodicalNames] = []

    @property
    def in_force(self) -> list[Import]:
        return [entry for entry in self.imports if not entry.removed]


class _Version(msgspec.Struct):
    format: int


def file_name(path: str) -> str:
    """How an import lists a file: without its folder, and as text even if its name is in no encoding."""
    return (Path(path).name or path).encode(errors="replace").decode()


def read_manifest(path: Path) -> Manifest:
    content = path.read_bytes()
    try:
        version = msgspec.json.decode(content, type=_Version).format
        if version > FORMAT:
            message = f"this catalog has format {version}, which is newer than this program's format {FORMAT}"
            raise PermutermError(message, str(path), hint="upgrade Permuterm")
        return msgspec.json.decode(content, type=Manifest)
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise PermutermError(f"is damaged ({error})", str(path), hint="restore it from a backup") from error


def write_manifest(path: Path, manifest: Manifest) -> None:
    with replacing(path) as file:
        file.write(msgspec.json.format(msgspec.json.encode(manifest), indent=1) + b"\n")
