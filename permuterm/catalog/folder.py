"""The catalog: a folder of settings, stop lists, editors' decisions and stored records."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Self

from msgspec.structs import replace

from permuterm.catalog import cache
from permuterm.catalog.decision_files import HEADERS
from permuterm.catalog.decision_store import DecisionStore
from permuterm.catalog.storage.atomic_files import locked
from permuterm.catalog.storage.manifest import FORMAT, Manifest, read_manifest, write_manifest
from permuterm.model.diagnostics import PermutermError, Reporter, writing_to
from permuterm.model.questions import Subject
from permuterm.model.resources import shipped
from permuterm.model.settings import Settings
from permuterm.model.settings.toml_file import load_settings, settings_text
from permuterm.names.name_lists import NameLists, load_name_lists

if TYPE_CHECKING:
    import pyarrow as pa

    from permuterm.catalog.storage.record_versions import RecordVersions

SETTINGS = "permuterm.toml"
_MANIFEST = Path("store", "manifest.json")


class Catalog:
    """A catalog as it stood when it was opened. Other writers' changes show once it is opened again."""

    def __init__(self, path: Path, manifest: Manifest, settings: Settings) -> None:
        self.path = path
        self.manifest = manifest
        self.settings = settings
        self.store = path / _MANIFEST.parent
        self.stoplists = path / "stoplists"
        self.cache = path / "cache"

    @classmethod
    def create(cls, path: str | os.PathLike[str]) -> Self:
        """Make a catalog in a new folder, or beside the files of an existing one. Nothing is overwritten."""
        folder = Path(path)
        _refuse_occupied(folder)
        for name, content in _starting_files().items():
            if not (folder / name).exists():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                _write_new(folder / name, content)
        load_settings(folder / SETTINGS)
        (folder / _MANIFEST.parent).mkdir(exist_ok=True)
        with locked(folder / _MANIFEST.with_name(".lock")):
            _refuse_occupied(folder)
            write_manifest(folder / _MANIFEST, Manifest())
        return cls.open(folder)

    @classmethod
    def open(cls, path: str | os.PathLike[str]) -> Self:
        folder = Path(path).absolute()
        if not (folder / _MANIFEST).is_file():
            hint = "name a catalog's folder (on the command line, with -C), or make one with `init`"
            if _holds_segments(folder):
                hint = f"its {_MANIFEST} is missing: restore that from a backup"
            raise PermutermError("is not a catalog", str(folder), hint=hint)
        return cls(folder, read_manifest(folder / _MANIFEST), load_settings(folder / SETTINGS))

    @property
    def state(self) -> str:
        """A digest of all that results depend on: a key for caches of the whole catalog."""
        folders = shipped("stoplists"), self.stoplists, self.path / "decisions"
        files = [
            [(file.relative_to(folder).as_posix(), file.read_bytes()) for file in _visible_files(folder)]
            for folder in folders
        ]
        return cache.key(self.records_state, self.settings, files)

    @property
    def records_state(self) -> str:
        """A digest of all that the records depend on, for which none is read."""
        # A format-1 manifest says nothing of what its segments hold, and a backup may bring others.
        segments = [_stamp(self.store / e.segment) for e in self.manifest.in_force if not e.content]
        return cache.key(self.manifest, segments)

    @cached_property
    def name_lists(self) -> NameLists:
        """The word lists by which the names of authors and journals are read."""
        return load_name_lists(self.stoplists)

    @cached_property
    def stored(self) -> "RecordVersions":
        """Every record held, withdrawn ones too. The scopes of one catalog share it."""
        from permuterm.catalog.storage.record_versions import RecordVersions

        return RecordVersions(self.store, self.manifest)

    @cached_property
    def descriptions(self) -> "pa.Table":
        """What harvests have found for references that are only an identifier."""
        from permuterm.catalog.storage.described_works import read_descriptions

        return read_descriptions(self.store, self.manifest)

    def __reduce__(self) -> tuple[type[Self], tuple[Path, Manifest, Settings]]:
        return type(self), (self.path, self.manifest, self.settings)  # a worker reads the segments itself

    @contextmanager
    def writing(self, reporter: Reporter | None = None) -> Iterator[None]:
        """Take the write lock, and read the manifest again in case another writer has changed it."""
        with locked(self.store / ".lock", reporter):
            self._advance(read_manifest(self.path / _MANIFEST))
            yield

    def commit(self, manifest: Manifest) -> None:
        """Make `manifest` the catalog's, in one step. Call it within `writing`."""
        manifest = replace(manifest, format=FORMAT)  # older segments need no change, so this is the migration
        write_manifest(self.path / _MANIFEST, manifest)
        self._advance(manifest)

    def _advance(self, manifest: Manifest) -> None:
        self.manifest = manifest
        for name in "stored", "descriptions":
            self.__dict__.pop(name, None)

    def decisions(self, subject: Subject) -> Path:
        return DecisionStore(self.path).path(subject)

    def decide(self, subject: Subject, line: str) -> None:
        """Add a line to the decisions on `subject`."""
        DecisionStore(self.path).record(subject, line)

    def note_correction(self, number: int) -> None:
        """Give a correction of records its place in the order of decisions."""
        DecisionStore(self.path).note_correction(number)

    def undo(self, subject: Subject | None = None) -> str | None:
        """Take back the last line of a decision file, of `subject`'s or of any, and give it."""
        return DecisionStore(self.path).take_back_last(subject)


def holds_catalog(folder: Path) -> bool:
    """Whether a folder is a catalog, or was one before it lost its manifest."""
    return (folder / _MANIFEST).exists() or _holds_segments(folder)


def _refuse_occupied(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise PermutermError("is a file, not a folder", str(folder))
    if holds_catalog(folder):
        raise PermutermError("is a catalog already", str(folder), hint="add to it with `permuterm add`")
    for name in "store", "cache":  # the program's own, which it may tidy
        if (folder / name).is_file() or _visible_files(folder / name):
            message = f"holds {name!r}, a name that a catalog needs for itself"
            raise PermutermError(message, str(folder), hint="choose another folder")


def _holds_segments(folder: Path) -> bool:
    return any((folder / _MANIFEST.parent).glob("import-*.parquet"))


def _starting_files() -> dict[Path, bytes]:
    texts = {SETTINGS: settings_text(), ".gitignore": "/cache/\n/output/\n/store/.*\n"}
    texts |= {f"decisions/{subject}.txt": header for subject, header in HEADERS.items()}
    lists = shipped("stoplists")
    files = {"stoplists" / file.relative_to(lists): file.read_bytes() for file in _visible_files(lists)}
    return files | {Path(name): text.encode() for name, text in texts.items()}


def _visible_files(folder: Path) -> list[Path]:
    return sorted(file for file in folder.rglob("[!.]*") if file.is_file())


def _stamp(path: Path) -> tuple[int, int] | None:
    return (path.stat().st_size, path.stat().st_mtime_ns) if path.exists() else None


def _write_new(path: Path, content: bytes) -> None:
    try:
        with writing_to(path):
            path.write_bytes(content)
    except PermutermError:
        path.unlink()  # a second `init` would keep half a list
        raise
