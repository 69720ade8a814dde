"""The base class for running tasks, which runs them in this process.

Results never depend on where they run.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from permuterm.model.diagnostics import Reporter
from permuterm.model.garbage_collection import no_collection
from permuterm.workers.releasing_memory import release_memory

T = TypeVar("T")


class Workers:
    """Runs tasks in this process. Subclasses run them elsewhere."""

    def __init__(self, reporter: Reporter) -> None:
        self.reporter = reporter

    @property
    def are_elsewhere(self) -> bool:
        """Whether tasks may run in other processes."""
        return False

    def run(
        self,
        stage: str,
        tasks: Sequence[Callable[[], T]],
        weights: Sequence[int] | None = None,
        meanwhile: Callable[[], object] = lambda: None,
    ) -> list[T]:
        """The result of each task, in order. `weights` are their shares of the progress bar.

        `meanwhile` is called in this process, once other processes have been given the tasks.
        """
        weights = weights or [1] * len(tasks)
        results = {}
        with self.reporter.stage(stage, sum(weights)) as advance:
            finished = self.finish(tasks)
            meanwhile()
            for n, result in finished:
                results[n] = result
                advance(weights[n])
        return [results[n] for n in range(len(tasks))]

    def finish(self, tasks: Sequence[Callable[[], T]]) -> Iterator[tuple[int, T]]:
        """The number and the result of each task, as it is done."""
        for n, task in enumerate(tasks):
            yield n, perform(task)

    def release_memory(self) -> None:
        """Between stages, give back what this process and the idle workers hold and no longer use."""
        release_memory()

    def close(self) -> None:
        """Stop whatever is still running."""


def perform(task: Callable[[], T]) -> T:
    """Run a task with the garbage collector off: tasks make millions of objects and hardly any cycles."""
    with no_collection():
        return task()
