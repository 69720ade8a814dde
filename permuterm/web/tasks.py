"""The server's side of imports, harvests and builds: starting, following and stopping their processes."""

import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import Literal

import msgspec
from starlette.exceptions import HTTPException

from permuterm.api.messages import Diagnostic
from permuterm.web.task_process import Outcome, Progress, TaskMessage, TaskRequest

_GRACE = 10  # seconds in which to tidy up, before a process is killed


class Task:
    def __init__(self, request: TaskRequest) -> None:
        self.request, self.progress = request, Progress("Starting")
        self.outcome: Outcome | None = None
        self._stopping, self._began, self._ended = False, time.monotonic(), 0.0
        # -P: nothing is imported from the current folder. Its own session: Ctrl-C reaches it only through us.
        command = [sys.executable, "-P", "-m", "permuterm.web.task_process"]
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
        )
        assert self._process.stdin and self._process.stdout
        self._orders, self._news = self._process.stdin, self._process.stdout
        self._orders.write(msgspec.json.encode(request) + b"\n")
        self._orders.flush()
        self._follower = threading.Thread(target=self._follow, daemon=True)
        self._follower.start()

    @property
    def seconds(self) -> float:
        return (self._ended or time.monotonic()) - self._began

    @property
    def state(self) -> Literal["running", "done", "failed", "stopped"]:
        if (outcome := self.outcome) is None:
            return "running"
        return "failed" if outcome.error else "done" if outcome.result else "stopped"

    def wait(self) -> Outcome:
        self._follower.join()
        assert self.outcome
        return self.outcome

    def stop(self) -> None:
        self._stopping = True
        with suppress(OSError):
            self._orders.close()
        self._follower.join(_GRACE)
        if self.outcome is None:
            self._process.kill()
            self._follower.join(_GRACE)

    def _follow(self) -> None:
        outcome = None
        with self._news, suppress(msgspec.DecodeError):  # a line cut short by a kill
            for line in self._news:
                message = msgspec.json.decode(line, type=TaskMessage)
                if isinstance(message, Outcome):
                    outcome = message
                    break
                self.progress = message
        killed = Diagnostic(
            f"the {self.request.command} ended early, perhaps for want of memory", hint="try again"
        )
        self._ended = time.monotonic()
        self.outcome = outcome or Outcome(error=None if self._stopping else killed)
        with suppress(OSError):
            self._orders.close()
        self._process.wait()


class Tasks:
    """All that a server has started.

    Imports take turns by the catalog's lock. Builds are one at a time, and so are harvests.
    """

    def __init__(self) -> None:
        self._latest: dict[str, Task] = {}
        self._started: list[Task] = []
        self._lock, self._closed = threading.Lock(), False

    @property
    def build(self) -> Task | None:
        return self._latest.get("build")

    @property
    def harvest(self) -> Task | None:
        return self._latest.get("harvest")

    def start(self, request: TaskRequest) -> Task:
        with self._lock:
            if self._closed:
                raise HTTPException(503, "the workbench is stopping")
            latest = self._latest.get(request.command)
            if request.command != "add" and latest and latest.outcome is None:
                raise HTTPException(409, f"a {request.command} is running already; wait for it, or stop it")
            task = self._latest[request.command] = Task(request)
            self._started = [*(other for other in self._started if other.outcome is None), task]
            return task

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for task in self._started:
            task.stop()
