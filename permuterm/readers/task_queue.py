"""Tasks that are handed to the workers while later ones are still being made."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

from permuterm.workers.runner import Workers

T = TypeVar("T")

_FIRST_LOT = 4


class TaskQueue(Generic[T]):
    """Each lot is as large as all before it, so there are few, and the workers do not run out."""

    def __init__(self, workers: Workers) -> None:
        self._workers, self._tasks, self._handed = workers, list[Callable[[], T]](), 0
        self._lots: deque[Iterator[tuple[int, T]]] = deque()
        self._results: dict[int, T] = {}

    def append(self, task: Callable[[], T]) -> None:
        self._tasks.append(task)
        if len(self._tasks) >= max(_FIRST_LOT, 2 * self._handed):
            self._hand_over()

    def result(self, number: int) -> T:
        """Wait for the result of a task. It is given only once."""
        self._hand_over()
        while number not in self._results:
            if finished := next(self._lots[0], None):
                self._results.update([finished])
            else:
                self._lots.popleft()
        return self._results.pop(number)

    def _hand_over(self) -> None:
        first, self._handed = self._handed, len(self._tasks)
        if lot := self._tasks[first:]:
            self._lots.append((first + number, result) for number, result in self._workers.finish(lot))
