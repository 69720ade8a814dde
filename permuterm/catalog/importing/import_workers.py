"""Where the tasks of an import run."""

import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from permuterm.catalog.storage.atomic_files import locked
from permuterm.model.diagnostics import PermutermError, Reporter, writing_to
from permuterm.workers import start_workers
from permuterm.workers.process_pool import cores
from permuterm.workers.runner import Workers, perform

T = TypeVar("T")


class ImportWorkers(Workers):
    """The cluster at `scheduler`, or else `jobs` processes, or with 0 one for each core.

    Nothing is started until there are tasks, and a small import makes none.
    """

    def __init__(self, reporter: Reporter, store: Path, jobs: int, scheduler: str | None) -> None:
        super().__init__(reporter)
        self._jobs, self._scheduler, self._running = jobs, scheduler, ExitStack()
        self._store, self._holding = store, ExitStack()

    @property
    def are_elsewhere(self) -> bool:
        """Whether tasks would run in other processes."""
        return bool(self._scheduler) or (self._jobs or cores()) > 1

    @cached_property
    def scratch(self) -> Path:
        """An empty folder that workers share. What a killed import left in it is deleted.

        It is not in the cache, which anyone may delete meanwhile.
        """
        folder = self._store / ".import"
        self._holding.enter_context(locked(folder.with_suffix(".lock"), self.reporter))
        shutil.rmtree(folder, ignore_errors=True)
        with writing_to(folder):
            folder.mkdir(exist_ok=True)
        self._holding.callback(shutil.rmtree, folder, ignore_errors=True)
        return folder

    @cached_property
    def _started(self) -> Workers:
        workers = start_workers(self.reporter, self._jobs or cores(), self._scheduler)
        return self._running.enter_context(workers)

    def finish(self, tasks: Sequence[Callable[[], T]]) -> Iterator[tuple[int, T]]:
        try:
            finished = self._started.finish(tasks) if tasks else iter(())
        except PermutermError:
            if self._scheduler:
                raise
            finished = iter(())
        return self._all_of(tasks, finished)

    def _all_of(
        self, tasks: Sequence[Callable[[], T]], finished: Iterator[tuple[int, T]]
    ) -> Iterator[tuple[int, T]]:
        """A killed worker ends the whole pool. An import cannot be resumed, so it goes on in this process."""
        left = dict(enumerate(tasks))
        try:
            for number, result in finished:
                del left[number]
                yield number, result
        except PermutermError:
            if self._scheduler:
                raise
        yield from ((number, perform(task)) for number, task in left.items())

    def release(self) -> None:
        """Give back the workers' memory. Any later tasks start them again."""
        self._running.close()
        self.__dict__.pop("_started", None)

    def close(self) -> None:
        with self._holding:
            self.release()
