"""A second process for a command that builds one edition, started before either has loaded its libraries.

Loading them is a third of a small build, so a pool that is started once the work is known comes too late.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from contextvars import ContextVar
from functools import partial
from typing import TypeVar

from permuterm.model.diagnostics import Reporter
from permuterm.workers.process_pool import ProcessPool, cores, import_all
from permuterm.workers.runner import Workers, perform

T = TypeVar("T")

_is_allowed = ContextVar("second_process_is_allowed", default=False)
_running = ContextVar[ProcessPool | None]("second_process", default=None)


def allow_second_process() -> None:
    """For the command alone: a program that uses the library may be unable to start processes."""
    _is_allowed.set("pyarrow" not in sys.modules)  # else there is no loading left to overlap


@contextmanager
def start_second_process(jobs: int) -> Iterator[ProcessPool | None]:
    """The process, if one is allowed and there is a core for it. `jobs` is the setting."""
    pool = _started() if _is_allowed.get() and min(jobs or 2, cores()) > 1 else None
    if pool is None:
        yield None
        return
    token = _running.set(pool)
    try:
        with closing(pool):
            yield pool
    finally:
        _running.reset(token)


def second_process() -> ProcessPool | None:
    return _running.get()


def end_second_process() -> None:
    """Do without it from now on, to save its memory."""
    if pool := _running.get():
        pool.close()
        _running.set(None)


def _started() -> ProcessPool | None:
    try:
        return ProcessPool(Reporter(), 1, ())
    except (OSError, NotImplementedError):  # some sandboxes have no semaphores
        return None


class TwoProcesses(Workers):
    """The second takes tasks from the front once it has imported `preload`, and this one from the back."""

    def __init__(self, reporter: Reporter, second: ProcessPool, preload: Sequence[str]) -> None:
        super().__init__(reporter)
        self._second = second
        # A pool queues tasks ahead, past recall. A thread hands them over one by one.
        self._handing_over = ThreadPoolExecutor(1)
        self._handing_over.submit(second.call, partial(import_all, preload))

    @property
    def are_elsewhere(self) -> bool:
        return True

    def finish(self, tasks: Sequence[Callable[[], T]]) -> Iterator[tuple[int, T]]:
        offered = [self._handing_over.submit(self._second.call, task) for task in tasks[:-1]]
        return _finished(tasks, offered)

    def close(self) -> None:
        self._second.close()
        self._handing_over.shutdown(cancel_futures=True)


def _finished(tasks: Sequence[Callable[[], T]], offered: list[Future[T]]) -> Iterator[tuple[int, T]]:
    for n in reversed(range(len(tasks))):
        is_taken = n < len(offered) and not offered[n].cancel()
        yield n, offered[n].result() if is_taken else perform(tasks[n])
