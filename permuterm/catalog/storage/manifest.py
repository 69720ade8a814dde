"""The manifest: the one file that says what a catalog holds. Replacing it is what commits a change."""

from pathlib import Path
from typing import Any

import msgspec

from permuterm.catalog.storage.atomic_files import replacing
from permuterm.catalog.storage.harvest_entries import Harvest
from permuterm.model.diagnostics import PermutermError
from permuterm.model.import_report import ColumnChoice

FORMAT = 2


class Import(msgspec.Struct, frozen=True, kw_only=True):
    """One `add` or `harvest`, and the segment that holds its records."""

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
    content: str = ""
    """The segment's `content_key`. Format 1 had none, nor any of the keys below."""
    readers: str = ""
    """A digest of the code and the lists that read it. Others may read the same file differently."""
    reused: list[str] = []
    """Ids that it gave to new records, though an import that is undone for good had them for others."""
    columns: list[ColumnChoice] = []
    harvest: Harvest | None = None

    @property
    def segment(self) -> str:
        return f"import-{self.number:06}.parquet"


class _Correction(msgspec.Struct, frozen=True, kw_only=True, tag_field="kind"):
    number: int
    record: str
    """The record's id at the time."""
    title: str
    """Its title at the time, as its sources gave it."""
    undone: bool = False


class Edit(_Correction, frozen=True, kw_only=True, tag="edit"):
    """New values for some fields of a record, which stand over whatever any import says."""

    values: dict[str, Any]
    """By the name of the field, or "filed". None or an empty list blanks it."""


class Grouping(_Correction, frozen=True, kw_only=True):
    """A statement on two groups of versions. Each group is named by the ids that its versions have."""

    ours: list[str]
    theirs: list[str]
    last_import: int
    """The number of the latest import at the time."""

    @property
    def other(self) -> str:
        """The id of the second record."""
        return self.theirs[0]


class Join(Grouping, frozen=True, kw_only=True, tag="join"):
    """Two records are one. The versions that the second had then only fill the first one's blanks."""


class Part(Grouping, frozen=True, kw_only=True, tag="part"):
    """Two groups of versions are different items, whether they were merged or not."""

    rows: list[tuple[int, int]] = []
    """The import and the row of each version that takes the new id `other`."""
    origin: str | None = None
    """The id that those had. If this is undone, any later versions of `other` go there too."""


Correction = Edit | Join | Part


class Coding(msgspec.Struct, frozen=True):
    periodical: int | None
    code: str | None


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
    corrections: list[Correction] = []
    codings: dict[str, Coding] = {}
    """For each record that corrections or joins have touched, what stands in place of its versions' codes."""
    codes: dict[str, str] = {}
    """Every code that `codings` has ever given, and the id that it was first given to."""

    @property
    def in_force(self) -> list[Import]:
        return [entry for entry in self.imports if not entry.removed]

    @property
    def replaced(self) -> list[Import]:
        """The imports that are not in force, but would come back if those that replaced them were undone."""
        waiting: set[int] = set()
        for entry in reversed(self.imports):
            if not entry.removed or entry.number in waiting:
                waiting.update(entry.replaces)
        return [entry for entry in self.imports if entry.number in waiting]

    @property
    def standing(self) -> list[Correction]:
        """The corrections that have not been undone, in order."""
        return [correction for correction in self.corrections if not correction.undone]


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
