"""Saving uploaded files in a temporary folder, under names that are safe."""

import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from fastapi import UploadFile

from permuterm.api.messages import UsageError, writing_to

_UNFIT = re.compile(r'[\x00-\x1f\x7f<>:"|?*\ud800-\udfff]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)  # on Windows
_LONGEST_NAME = 200  # bytes


@contextmanager
def saved(uploads: Iterable[UploadFile]) -> Iterator[tuple[Path, list[str]]]:
    """The folder, and the name in it of each file."""
    with TemporaryDirectory(prefix="permuterm-", ignore_cleanup_errors=True) as folder:
        if not (names := [_saved(upload, Path(folder)) for upload in uploads if upload.filename]):
            raise UsageError("there are no files to add")
        yield Path(folder), names


def _saved(upload: UploadFile, folder: Path) -> str:
    """Save a file directly in `folder`, as nearly under its own name as is safe, and give that name."""
    name = _UNFIT.sub("_", re.split(r"[/\\]", upload.filename or "")[-1])
    name = name.encode()[-_LONGEST_NAME:].decode(errors="ignore").strip(" .")
    if name in ("", "-") or _DEVICE.match(name):
        name = f"upload{name}"
    path, copies = folder / name, 1
    while path.exists():
        copies += 1
        path = (folder / name).with_stem(f"{Path(name).stem} ({copies})")
    with writing_to(f"a copy of {name} in {folder.parent}"), path.open("xb") as file:
        shutil.copyfileobj(upload.file, file)
    return path.name
