"""The child process that runs one import, harvest or build for the workbench.

It reads one TaskRequest from standard input and writes progress and then the outcome to standard output, a
line each. It stops when standard input closes.
"""

import _thread
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, BinaryIO, Literal

import msgspec

from permuterm.api.messages import Diagnostic, PermutermError, Reporter, UsageError, diagnosis_of

_INTERVAL = 0.1  # seconds between reports of progress
_NICENESS = 5  # look-ups come first


class TaskRequest(msgspec.Struct, frozen=True):
    command: Literal["add", "harvest", "build"]
    options: dict[str, Any]
    folder: str | None = None
    """To work in, so that uploads go by their bare names in messages and in the list of imports."""


class Progress(msgspec.Struct, frozen=True, tag=True):
    stage: str
    done: int = 0
    total: int | None = None


class Outcome(msgspec.Struct, frozen=True, tag=True):
    """How a task ended. With neither a result nor an error, it was stopped."""

    result: dict[str, Any] | None = None
    error: Diagnostic | None = None
    misuse: bool = False
    warnings: tuple[Diagnostic, ...] = ()


TaskMessage = Progress | Outcome


def diagnosis(error: Exception) -> Diagnostic:
    return diagnosis_of(error, "this is a fault in Permuterm; `permuterm --debug serve` shows where")


class _PipeReporter(Reporter):
    def __init__(self, pipe: BinaryIO) -> None:
        super().__init__()
        self._pipe, self._stages = pipe, list[str]()

    def send(self, message: TaskMessage) -> None:
        with suppress(OSError):  # the server has gone, and the sign to stop is on its way
            self._pipe.write(msgspec.json.encode(message, enc_hook=str) + b"\n")

    @contextmanager
    def stage(self, name: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
        done, last_sent = 0, 0.0

        def advance(amount: int) -> None:
            nonlocal done, last_sent
            done += amount
            if time.monotonic() - last_sent > _INTERVAL or done == total:
                last_sent = time.monotonic()
                self.send(Progress(name, done, total))

        self._stages.append(name)
        self.send(Progress(name, 0, total))
        try:
            yield advance
        finally:
            self._stages.pop()
        if self._stages:
            self.send(Progress(self._stages[-1]))


def _carry_out(request: TaskRequest, reporter: Reporter) -> Outcome:
    from permuterm.api.build import build
    from permuterm.api.served_imports import served_add, served_harvest

    commands: dict[str, Callable[..., object]] = {
        "add": served_add,
        "harvest": served_harvest,
        "build": build,
    }
    command = commands[request.command]
    try:
        os.chdir(request.folder or os.curdir)
        result = msgspec.to_builtins(command(**request.options, reporter=reporter), enc_hook=str)
    except Exception as error:
        if os.environ.get("PERMUTERM_DEBUG") and not isinstance(error, PermutermError):
            raise
        return Outcome(None, diagnosis(error), isinstance(error, UsageError), tuple(reporter.warnings))
    return Outcome(result, warnings=tuple(reporter.warnings))


def _interrupt(*_: object) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C comes from terminal and server both; tidy in peace
    raise KeyboardInterrupt


def _await_the_sign(orders: int) -> None:
    while os.read(orders, 1):
        pass
    if hasattr(signal, "pthread_kill"):  # only a real signal wakes a thread that waits for a lock
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
    else:
        _thread.interrupt_main()


def _moved_input() -> int:
    """Move standard input to another descriptor.

    On Windows, no library loads while a thread waits to read it.
    """
    moved, nothing = os.dup(0), os.open(os.devnull, os.O_RDONLY)
    os.dup2(nothing, 0)
    os.close(nothing)
    return moved


def main() -> None:
    reporter = _PipeReporter(os.fdopen(os.dup(1), "wb", buffering=0))
    os.dup2(2, 1)  # what a library prints must not mix with the messages
    with suppress(KeyboardInterrupt):
        signal.signal(signal.SIGINT, _interrupt)
        request = msgspec.json.decode(sys.stdin.buffer.readline(), type=TaskRequest)
        if request.command == "build" and hasattr(os, "nice"):
            os.nice(_NICENESS)
        threading.Thread(target=_await_the_sign, args=[_moved_input()], daemon=True).start()
        outcome = _carry_out(request, reporter)
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        reporter.send(outcome)


if __name__ == "__main__":
    main()
