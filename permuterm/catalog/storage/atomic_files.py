"""Atomic file writes that survive a kill, a power cut or a full disk, and the writers' lock."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from permuterm.model.diagnostics import PermutermError, Reporter


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Open a draft that becomes `path` once it is whole and on the disk. The caller holds the lock."""
    draft = path.with_name(f".{path.name}.draft")
    try:
        with draft.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        _replace(draft, path)
    except OSError as error:
        cause = error.strerror or str(error)
        raise PermutermError(f"cannot be written ({cause})", str(path), hint="nothing has changed") from error
    finally:
        with suppress(OSError):
            draft.unlink()
    _flush_folder(path.parent)


def _replace(draft: Path, path: Path) -> None:
    for _ in range(20):  # Windows refuses for the moment that a reader has the file open
        with suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(0.05)
    draft.replace(path)


def _flush_folder(folder: Path) -> None:
    with suppress(OSError):  # Windows cannot open a folder, and has no need to
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


@contextmanager
def locked(path: Path, reporter: Reporter | None = None) -> Iterator[None]:
    """Hold a lock that the system gives up if the process dies."""
    from filelock import FileLock, Timeout

    lock = FileLock(path)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        with (reporter or Reporter()).stage("Waiting for another writer"):
            lock.acquire()
    except OSError as error:
        raise PermutermError(f"cannot be written to ({error.strerror})", str(path.parent)) from error
    try:
        yield
    finally:
        lock.release()
