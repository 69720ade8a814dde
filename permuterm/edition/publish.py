"""Putting a finished edition in the place of the one before, whole, and touching no one else's files."""

import ctypes
import json
import os
import shutil
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path, PurePosixPath
from tempfile import gettempdir
from typing import Any

from permuterm.catalog import cache
from permuterm.catalog.storage.atomic_files import locked
from permuterm.model.diagnostics import PermutermError

MANIFEST = "edition.json"
PUBLISHING = "Publishing"  # the last stage of a build
_DRAFT = ".permuterm-draft"
_PENDING = ".permuterm-pending.json"  # lists our files while they are being replaced one by one


def read_manifest(out: Path, name: str = MANIFEST) -> dict[str, Any] | None:
    """The edition.json that an earlier build left in `out`."""
    try:
        manifest = json.loads((out / name).read_bytes())
    except (OSError, ValueError):
        return None
    return manifest if isinstance(manifest, dict) and isinstance(manifest.get("files"), list) else None


def check_destination(out: Path, names: Iterable[str]) -> None:
    """Refuse to write over a file that no build wrote."""
    if blocking := next((path for path in [out, *out.parents] if path.exists() and not path.is_dir()), None):
        raise PermutermError("is a file, not a folder", str(blocking), hint="choose another --out")
    ours = _written(out)
    for name in names:
        path = out / name
        if (name not in ours and os.path.lexists(path)) or path.is_dir() or path.parent.is_file():
            message = "is in the way of the edition, and no build wrote it"
            raise PermutermError(message, str(path), hint="move it, or choose another --out")


def publish(
    sources: list[Path],
    manifest: dict[str, Any],
    out: Path,
    advance: Callable[[int], None] = lambda done: None,
) -> None:
    """Make `out` hold the files under each of `sources`, and `manifest` with their names added.

    `advance(1)` is called as soon as it does. Ctrl-C comes either before any change or after that call.
    """
    files = {name: source / name for source in sources for name in _files(source)}
    names = sorted(files)
    out.parent.mkdir(parents=True, exist_ok=True)
    with _lock(out):
        check_destination(out, [*names, MANIFEST])
        beside, inside = out.with_name(f".{out.name}{_DRAFT}"), out / _DRAFT
        _recover(out, beside, inside)
        whole = _replaceable(out)
        draft = beside if whole else inside
        try:
            for name, source in files.items():
                _place(source, draft / name)
            text = json.dumps(manifest | {"files": names}, ensure_ascii=False, indent=1)
            (draft / MANIFEST).write_bytes(text.encode("utf-8", "backslashreplace") + b"\n")
            for name in [*names, MANIFEST]:
                with (draft / name).open("r+b") as file:
                    os.fsync(file.fileno())
            with _uninterrupted():
                if whole:
                    _swap(draft, out)
                else:
                    _replace_each(draft, out, names)
                advance(1)
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def unpublish(out: Path) -> None:
    """Delete the files that builds wrote in `out`, and then any folders that this leaves empty."""
    with _lock(out):
        names = sorted(_written(out) - {MANIFEST})
        for name in [*names, MANIFEST, _PENDING]:  # the manifest goes last, so that a second try can finish
            (out / name).unlink(missing_ok=True)
        for folder in sorted(
            {parent for name in names for parent in Path(name).parents} | {Path()}, reverse=True
        ):
            with suppress(OSError):
                (out / folder).rmdir()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Put off Ctrl-C until the end of the block."""
    handler, caught = signal.getsignal(signal.SIGINT), list[int]()
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield  # no other thread is interrupted, nor may it set a handler
        return
    signal.signal(signal.SIGINT, lambda number, frame: caught.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
    if caught:
        handler(signal.SIGINT, None)


def _lock(out: Path) -> AbstractContextManager[None]:
    return locked(Path(gettempdir(), f"permuterm-{cache.key(str(out))}.lock"))


def _files(folder: Path) -> list[str]:
    return [
        path.relative_to(folder).as_posix()
        for path in folder.rglob("*")
        if not path.is_dir() or path.is_symlink()
    ]


def _written(out: Path) -> set[str]:
    """The files in `out` that builds wrote. A manifest cannot claim anything outside it."""
    manifests = [manifest for name in (MANIFEST, _PENDING) if (manifest := read_manifest(out, name))]
    names = {name for manifest in manifests for name in manifest["files"] if isinstance(name, str)}
    return {name for name in names if out in (out / name).resolve().parents} | (
        {MANIFEST} if manifests else set()
    )


def _replaceable(out: Path) -> bool:
    """Whether the folder is ours alone, so that a new one can take its place in one step."""
    if not out.exists():
        return True
    if os.path.ismount(out) or Path.cwd().is_relative_to(out) or not os.access(out.parent, os.W_OK):
        return False
    ours = _written(out)
    ours |= {str(folder) for name in ours for folder in PurePosixPath(name).parents}
    return all(path.relative_to(out).as_posix() in ours for path in out.rglob("*"))


def _place(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        os.link(source, target)  # the source stays, so that a failure from here on can still be resumed
    except OSError:
        shutil.copyfile(source, target)


def _swap(draft: Path, out: Path) -> None:
    if not out.exists():
        draft.rename(out)
        return
    shutil.copymode(out, draft)
    if not _exchange(draft, out):
        previous = out.rename(_set_aside(draft))
        try:
            draft.rename(out)
        except BaseException:
            previous.rename(out)
            raise
        shutil.rmtree(previous)


def _exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step, where the system can."""
    if sys.platform == "win32":
        return False
    system, here, exchange = ctypes.CDLL(None), -100, 2  # AT_FDCWD; RENAME_EXCHANGE and RENAME_SWAP alike
    if hasattr(system, "renameat2"):
        return bool(system.renameat2(here, bytes(first), here, bytes(second), exchange) == 0)
    return hasattr(system, "renamex_np") and system.renamex_np(bytes(first), bytes(second), exchange) == 0


def _set_aside(draft: Path) -> Path:
    return draft.with_name(f"{draft.name}-previous")


def _recover(out: Path, *drafts: Path) -> None:
    """Tidy after a build that was killed while publishing."""
    previous = _set_aside(drafts[0])
    if previous.exists() and not out.exists():
        previous.rename(out)
    for folder in previous, *drafts:
        shutil.rmtree(folder, ignore_errors=True)


def _replace_each(draft: Path, out: Path, names: list[str]) -> None:
    before = _written(out)
    (draft / _PENDING).write_text(json.dumps({"files": sorted(before | set(names))}), encoding="utf-8")
    for name in _PENDING, *names, MANIFEST:
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        (draft / name).replace(out / name)
    for name in sorted(before - {*names, MANIFEST}):
        with suppress(OSError):
            (out / name).unlink()
            if (out / name).parent != out:
                (out / name).parent.rmdir()
    (out / _PENDING).unlink()
