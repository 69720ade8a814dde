"""Answering look-ups while their index is made again, after an import or a decision."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any, TypeVar

from permuterm.api.messages import Diagnostic, PermutermError, Reporter

T = TypeVar("T")

_LONGEST_TURN = 0.1  # seconds; a slower look-up goes on beside the next
_STALE = Diagnostic(
    "the catalog has changed, and this answer is from before the change",
    hint="ask again in a moment, when its index is ready",
)


class StaleFallback:
    """Waits `seconds` for an answer that is up to date, and then gives the earlier one and says so.

    The earlier index is never the one to say that there is no such thing, since that may be just what is new.
    """

    def __init__(self, seconds: float = 3) -> None:
        self.seconds = seconds
        self._lock = threading.Lock()
        self._overdue: dict[str | None, Future[Any]] = {}

    def answer(
        self,
        period: str | None,
        ask: Callable[[bool], T],
        reporter: Reporter,
        is_found: Callable[[T], bool] = lambda answer: True,
    ) -> T:
        """What `ask` gives. It takes the `wait` of `served_lookup`, and may raise if it finds nothing."""
        fresh: Future[T] | None = self._overdue.get(period)
        if fresh is None or fresh.done():
            self._overdue.pop(period, None)
            with self._lock:  # in turn they are all done sooner than by contending for the interpreter
                fresh = _start_in_thread(lambda: ask(True))
                wait([fresh], _LONGEST_TURN)
            if wait([fresh], self.seconds).done:
                return fresh.result()
            self._overdue[period] = fresh
        with suppress(PermutermError):
            earlier = ask(False)
            # With no earlier index, both waited for the new one.
            if is_found(earlier) and not wait([fresh], 0.05).done:
                reporter.warn(_STALE)
                return earlier
        return ask(True)


def _start_in_thread(work: Callable[[], T]) -> Future[T]:
    """Run `work` in a daemon thread, which unlike a pool's does not hold up the end of the program."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as error:  # noqa: BLE001 (it is raised again by `result`)
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future
