"""Checksums of a folder's files, by which derived data that has been damaged is known and made again."""

import os
import zlib
from contextlib import suppress
from pathlib import Path

import msgspec

_BLOCK = 1 << 20
# A larger file is read through again only if the system says that it has changed.
_ALWAYS_READ = 16 << 20


class _Checked(msgspec.Struct, array_like=True):
    checksum: int
    stamp: tuple[int, int, int]
    """Its size and its times of change."""


def write_checksums(folder: Path, listing: Path) -> None:
    """Flush the files under `folder` to the disk, and list their checksums."""
    found = {}
    for path in sorted(path for path in folder.rglob("*") if path.is_file() and path != listing):
        with path.open("r+b") as file:
            os.fsync(file.fileno())
        found[path.relative_to(folder).as_posix()] = _Checked(_checksum(path), _stamp(path))
    listing.write_bytes(msgspec.json.encode(found))


def is_intact(folder: Path, listing: Path) -> bool:
    """Whether every file that is listed is still as it was."""
    try:
        listed = msgspec.json.decode(listing.read_bytes(), type=dict[str, _Checked])
        stamps = {name: _stamp(folder / name) for name in listed}
        doubtful = [name for name, stamp in stamps.items() if stamp != listed[name].stamp]
        small = [name for name, stamp in stamps.items() if stamp[0] <= _ALWAYS_READ]
        if any(_checksum(folder / name) != listed[name].checksum for name in {*doubtful, *small}):
            return False
    except (OSError, ValueError, msgspec.DecodeError):
        return False
    if set(doubtful).difference(small):  # the folder was copied, and need not be read through every time
        with suppress(OSError):
            draft = listing.with_name(f"{listing.name}.{os.getpid()}")
            draft.write_bytes(
                msgspec.json.encode({name: _Checked(listed[name].checksum, stamps[name]) for name in listed})
            )
            draft.replace(listing)
    return True


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while block := file.read(_BLOCK):
            checksum = zlib.crc32(block, checksum)
    return checksum


def _stamp(path: Path) -> tuple[int, int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns
