"""The folder that a build works in. Workers share it, and an interrupted build resumes from it."""

import pickle
import shutil
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from permuterm.catalog import cache
from permuterm.catalog.files import locked
from permuterm.model.diagnostics import PermutermError, Reporter


@dataclass(frozen=True)
class Scratch:
    folder: Path

    @property
    def work(self) -> Path:
        """What is made again by every run."""
        return self.folder / "work"

    def volume(self, number: int) -> Path:
        """The files of a volume. The folder exists only once they are all there."""
        return self.folder / "volumes" / str(number)

    def draft(self) -> Path:
        """A name that no other task has, not even the same task run again after a worker was lost."""
        return self.work / f"draft-{uuid.uuid4().hex}"

    def save(self, name: str, value: object) -> None:
        draft = self.draft()
        draft.write_bytes(pickle.dumps(value, pickle.HIGHEST_PROTOCOL))
        draft.replace(self.work / name)

    def load(self, name: str) -> Any:
        """What this run saved. `work` is emptied at the start, so no one else's pickle is ever opened."""
        return pickle.loads((self.work / name).read_bytes())


@contextmanager
def scratch_for(cache_folder: Path, out: Path, fingerprint: str, reporter: Reporter) -> Iterator[Scratch]:
    """Scratch for one edition. If the build fails, only its finished volumes stay, for the next attempt."""
    with ExitStack() as stack:
        builds, name = cache_folder / "builds", cache.key(str(out))
        try:
            builds.mkdir(parents=True, exist_ok=True)
            stack.enter_context(locked(builds / f"{name}.lock", reporter))
        except (OSError, PermutermError):  # a catalog that may only be read
            builds = Path(stack.enter_context(TemporaryDirectory(prefix="permuterm-")))
        scratch = Scratch(builds / name / fingerprint)
        for stale in [*(builds / name).glob("*"), scratch.work]:
            if stale != scratch.folder:
                shutil.rmtree(stale, ignore_errors=True)
        scratch.work.mkdir(parents=True)
        try:
            yield scratch
        except BaseException:
            shutil.rmtree(scratch.work, ignore_errors=True)
            for empty in scratch.folder / "volumes", scratch.folder, builds / name:
                with suppress(OSError):
                    empty.rmdir()
            raise
        shutil.rmtree(builds / name, ignore_errors=True)
