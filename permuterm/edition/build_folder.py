"""The folder that a build works in. Workers share it, and an interrupted build resumes from it."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from permuterm.catalog import cache
from permuterm.catalog.storage.atomic_files import locked
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.workers.scratch import Scratch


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
