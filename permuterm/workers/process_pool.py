"""Running tasks in a pool of processes on this machine."""

import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future, as_completed
from contextlib import contextmanager
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeVar

from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.workers.runner import Workers, perform

if TYPE_CHECKING:
    from loky import ProcessPoolExecutor

T = TypeVar("T")

_FEEDER_SECONDS = 0.2  # it may be stuck in writing a task to a worker that is gone


class ProcessPool(Workers):
    def __init__(self, reporter: Reporter, jobs: int, preload: Sequence[str]) -> None:
        super().__init__(reporter)
        self._jobs, self._unfinished = jobs, set[Future[Any]]()
        self._pool: ProcessPoolExecutor | None = _new_pool(jobs)
        for _ in range(jobs):  # so that the workers start up while this process is still busy
            self._pool.submit(import_all, preload)

    @property
    def are_elsewhere(self) -> bool:
        return True

    def finish(self, tasks: Sequence[Callable[[], T]]) -> Iterator[tuple[int, T]]:
        return _completed({self.begin(task): n for n, task in enumerate(tasks)})

    def begin(self, task: Callable[[], T]) -> Future[T]:
        self._pool = self._pool or _new_pool(self._jobs)
        with _explaining_deaths():
            future: Future[T] = self._pool.submit(perform, task)
        self._unfinished.add(future)
        future.add_done_callback(self._unfinished.discard)
        return future

    def call(self, task: Callable[[], T]) -> T:
        return result_of(self.begin(task))

    def release_memory(self) -> None:
        """Only a process that ends gives all back. The next task starts new ones."""
        if all(future.done() for future in self._unfinished.copy()):
            self.close()
            self._pool = None
        super().release_memory()

    def close(self) -> None:
        if self._pool is None:
            return
        queue = getattr(self._pool, "_call_queue", None)
        self._pool.shutdown(wait=True, kill_workers=True)
        # loky's queue thread frees the semaphores. If the program ends first, there is a warning of a leak.
        if feeder := getattr(queue, "_thread", None):
            feeder.join(_FEEDER_SECONDS)


def _new_pool(jobs: int) -> "ProcessPoolExecutor":
    # Unlike the standard pool, loky does not run the caller's script again, and can be killed.
    from loky import ProcessPoolExecutor

    single = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"], "1")
    # Where psutil is installed, loky replaces a worker that has grown, which is no news to our user.
    warnings.filterwarnings("ignore", "A worker was restarted", module="loky")
    return ProcessPoolExecutor(jobs, initializer=_start_worker, initargs=(os.getpid(),), env=single)


def _completed(futures: dict[Future[T], int]) -> Iterator[tuple[int, T]]:
    for future in as_completed(futures):
        yield futures[future], result_of(future)


def result_of(future: Future[T]) -> T:
    with _explaining_deaths():
        return future.result()


@contextmanager
def _explaining_deaths() -> Iterator[None]:
    try:
        yield
    except BrokenExecutor as error:
        hint = "build again to resume, with fewer --jobs or a lower build.memory_limit"
        raise PermutermError("a worker was killed, most likely for want of memory", hint=hint) from error


def cores() -> int:
    from loky import cpu_count  # it knows of containers' limits

    return int(cpu_count())


def _start_worker(parent: int) -> None:
    """Leave Ctrl-C to the parent, which stops us, and never outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    if os.getppid() == parent:  # not so behind the launcher of a Windows environment
        threading.Thread(target=watch, daemon=True).start()


def import_all(modules: Sequence[str]) -> None:
    for module in modules:
        import_module(module)
