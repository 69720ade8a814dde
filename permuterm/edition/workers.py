"""Where tasks run: in this process, in a pool of processes, or on a cluster. Results never depend on it."""

import gc
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, as_completed
from contextlib import contextmanager
from typing import TypeVar

from permuterm.model.diagnostics import PermutermError, Reporter

T = TypeVar("T")


class Workers:
    """Runs tasks in this process. Subclasses run them elsewhere."""

    def __init__(self, reporter: Reporter) -> None:
        self.reporter = reporter

    def run(
        self, stage: str, tasks: Sequence[Callable[[], T]], weights: Sequence[int] | None = None
    ) -> list[T]:
        """The result of each task, in order. `weights` are their shares of the progress bar."""
        weights = weights or [1] * len(tasks)
        results = {}
        with self.reporter.stage(stage, sum(weights)) as advance:
            for n, result in self.finish(tasks):
                results[n] = result
                advance(weights[n])
        return [results[n] for n in range(len(tasks))]

    def finish(self, tasks: Sequence[Callable[[], T]]) -> Iterator[tuple[int, T]]:
        """The number and the result of each task, as it is done."""
        for n, task in enumerate(tasks):
            yield n, perform(task)

    def close(self) -> None:
        """Stop whatever is still running."""


class _Pool(Workers):
    def __init__(self, reporter: Reporter, jobs: int) -> None:
        # Unlike the standard pool, loky does not run the caller's script again, and can be killed.
        from loky import ProcessPoolExecutor

        super().__init__(reporter)
        single = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"], "1")
        self._pool = ProcessPoolExecutor(jobs, initializer=_serve, initargs=(os.getpid(),), env=single)
        self._pool.submit(_warm_up)  # workers start and import while this process makes the manuscript

    def finish(self, tasks: Sequence[Callable[[], T]]) -> Iterator[tuple[int, T]]:
        pool: Executor = self._pool
        try:
            futures = {pool.submit(perform, task): n for n, task in enumerate(tasks)}
            for future in as_completed(futures):
                yield futures[future], future.result()
        except BrokenExecutor as error:
            hint = "build again to resume, with fewer --jobs or a lower build.memory_limit"
            raise PermutermError("a worker was killed, most likely for want of memory", hint=hint) from error

    def close(self) -> None:
        self._pool.shutdown(wait=True, kill_workers=True)


def perform(task: Callable[[], T]) -> T:
    """Tasks make millions of small objects and next to no cycles, so looking for cycles can wait."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        return task()
    finally:
        if collecting:
            gc.enable()


def cores() -> int:
    from loky import cpu_count  # it knows of containers' limits

    return int(cpu_count())


@contextmanager
def workers(reporter: Reporter, jobs: int, scheduler: str | None = None) -> Iterator[Workers]:
    if scheduler:
        from permuterm.edition.cluster import Cluster

        chosen: Workers = Cluster(reporter, scheduler)
    else:
        chosen = _Pool(reporter, jobs) if jobs > 1 else Workers(reporter)
    try:
        yield chosen
    finally:
        chosen.close()


def _serve(parent: int) -> None:
    """Leave Ctrl-C to the parent, which stops us, and never outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    if os.getppid() == parent:  # not so behind the launcher of a Windows environment
        threading.Thread(target=watch, daemon=True).start()


def _warm_up() -> None:
    import permuterm.edition.volumes  # noqa: F401
