"""Derived data kept under `Catalog.cache`: keyed, checked, pruned, and always safe to lose."""

import hashlib
import os
import shutil
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import msgspec

from permuterm.model.checksums import is_intact, write_checksums

if TYPE_CHECKING:
    import pyarrow as pa

T = TypeVar("T")

_KEPT = 8
_CHECKSUMS = "checksums.json"
_DERIVING = ("model", "names", "words", "citations", "catalog", "indexes", "search", "reports")
_ABANDONED_SECONDS = 24 * 3600


def key(*parts: object) -> str:
    """A digest of strings, bytes, numbers, settings, dataclasses and collections of those."""
    try:
        content = msgspec.msgpack.encode(parts, order="deterministic")
    except UnicodeEncodeError:  # a file name that the locale could not decode
        content = ascii(parts).encode()
    return hashlib.sha256(content).hexdigest()[:32]


@cache
def code_digest(*packages: str) -> str:
    """A digest of the source of some of Permuterm's packages, which may change under one version number."""
    root = Path(__file__).parent.parent
    return key([file.read_bytes() for name in packages for file in sorted((root / name).rglob("*.py"))])


def entry_of(folder: Path, key: str) -> Path:
    """Where `cached` keeps a value. It never outlives the code that made it, so no key need say so."""
    return folder / f"{key}-{code_digest(*_DERIVING)[:12]}"


def entries(folder: Path) -> list[Path]:
    """The entries that this code has made in `folder`, the one used last first."""
    try:
        found = folder.glob(entry_of(folder, "*").name)
        return sorted(found, key=lambda entry: entry.stat().st_mtime_ns, reverse=True)
    except OSError:  # another process is pruning them
        return []


def mark_used(entry: Path) -> None:
    """Put off the pruning of an entry."""
    with suppress(OSError):
        os.utime(entry)


def is_whole(entry: Path) -> bool:
    """Whether an entry's files are as they were written."""
    return is_intact(entry, entry / _CHECKSUMS)


def cached(
    folder: Path,
    key: str,
    make: Callable[[], T],
    write: Callable[[T, Path], object],
    read: Callable[[Path], T],
    keep: int = _KEPT,
) -> T:
    """What `read` finds under `key`, or else what `make` gives, kept for next time if that is possible.

    `folder` is for one kind of thing, such as `catalog.cache / "terms"`, and holds its `keep` latest entries.
    `write` and `read` are given the entry's own folder.
    """
    entry = entry_of(folder, key)
    if entry.is_dir():
        try:
            if not is_whole(entry):
                raise OSError("the entry is damaged")
            value = read(entry)
        except Exception:  # noqa: BLE001 (however it is damaged, the remedy is to make it again)
            shutil.rmtree(entry, ignore_errors=True)
        else:
            mark_used(entry)
            return value
    value = make()
    draft = folder / f".{uuid.uuid4().hex}"
    try:
        with suppress(OSError):  # a full or read-only disk, or another process has got there first
            draft.mkdir(parents=True)
            write(value, draft)
            write_checksums(draft, draft / _CHECKSUMS)
            draft.rename(entry)
            _prune(folder, keep)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return value


def cached_tables(
    folder: Path, key: str, make: Callable[[], dict[str, "pa.Table"]], keep: int = _KEPT
) -> dict[str, "pa.Table"]:
    """`cached`, for named Arrow tables. They are mapped into memory, so only what is used is read."""
    return cached(folder, key, make, _write_tables, _read_tables, keep)


def tables_of(entry: Path) -> dict[str, "pa.Table"] | None:
    """The tables of one of `entries`, unless it is damaged or has been pruned meanwhile."""
    with suppress(OSError):
        return _read_tables(entry) if is_whole(entry) else None
    return None


def _write_tables(tables: dict[str, "pa.Table"], entry: Path) -> None:
    import pyarrow as pa

    for name, table in tables.items():
        with (entry / f"{name}.arrow").open("wb") as file, pa.ipc.new_file(file, table.schema) as writer:
            writer.write_table(table.unify_dictionaries())
    (entry / "tables.json").write_bytes(msgspec.json.encode(list(tables)))


def _read_tables(entry: Path) -> dict[str, "pa.Table"]:
    import pyarrow as pa

    names = msgspec.json.decode((entry / "tables.json").read_bytes(), type=list[str])
    maps = {name: pa.memory_map(os.fsencode(entry / f"{name}.arrow")) for name in names}
    return {name: pa.ipc.open_file(file).read_all() for name, file in maps.items()}


def _prune(folder: Path, keep: int) -> None:
    used = {entry: entry.stat().st_mtime for entry in folder.iterdir()}
    drafts = {entry for entry in used if entry.name.startswith(".")}
    stale = sorted(used.keys() - drafts, key=used.__getitem__, reverse=True)[keep:]
    for entry in stale + [draft for draft in drafts if time.time() - used[draft] > _ABANDONED_SECONDS]:
        shutil.rmtree(entry, ignore_errors=True)
