"""Tasks on a Dask cluster whose workers share the catalog's folder."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.workers.runner import Workers, perform

T = TypeVar("T")

_TIMEOUT = 10  # seconds, for the scheduler to answer and for a first worker to join


class Cluster(Workers):
    """Runs tasks on Dask.

    A lost worker's task is run again, which is safe since tasks only replace whole files.
    """

    def __init__(self, reporter: Reporter, address: str) -> None:
        super().__init__(reporter)
        try:
            import distributed
        except ImportError:
            raise PermutermError(
                "--scheduler needs Dask", hint='install the extra: pip install ".[cluster]"'
            ) from None
        logging.getLogger("distributed").setLevel(logging.ERROR)
        self._dask: Any = distributed
        self._address = address
        try:
            self._client = self._dask.Client(address, timeout=_TIMEOUT, set_as_default=False)
        except (OSError, ValueError) as error:
            raise PermutermError(
                f"no Dask scheduler answers at {address}", hint="start one: dask scheduler"
            ) from error
        try:
            self._client.wait_for_workers(1, timeout=_TIMEOUT)
        except TimeoutError as error:
            self.close()
            hint = f"start one: dask worker {address} --nthreads 1"
            raise PermutermError(f"the scheduler at {address} has no workers", hint=hint) from error

    @property
    def are_elsewhere(self) -> bool:
        return True

    def finish(self, tasks: Sequence[Callable[[], T]]) -> Iterator[tuple[int, T]]:
        return self._completed(
            {self._client.submit(perform, task, pure=False): n for n, task in enumerate(tasks)}
        )

    def _completed(self, futures: dict[Any, int]) -> Iterator[tuple[int, Any]]:
        try:
            for future in self._dask.as_completed(futures, loop=self._client.loop):
                yield futures[future], future.result()
        except FileNotFoundError as error:
            hint = "every worker needs the catalog's folder, at the same path as here"
            raise PermutermError("a worker cannot see this file", error.filename, hint=hint) from error
        except (self._dask.KilledWorker, self._dask.client.FutureCancelledError) as error:
            message = f"the cluster at {self._address} lost a task for good"
            raise PermutermError(message, hint="see its logs; building again resumes") from error

    def close(self) -> None:
        with suppress(OSError):
            self._client.close()  # which cancels its tasks
