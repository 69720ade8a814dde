import os
import time
from contextlib import closing
from functools import partial

import pytest

from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.workers.process_pool import ProcessPool
from permuterm.workers.second_process import TwoProcesses


def two_processes():
    return closing(TwoProcesses(Reporter(), ProcessPool(Reporter(), 1, ()), ()))


def wait_for(path):
    while not path.exists():
        time.sleep(0.01)
    return os.getpid()


def test_the_two_share_the_tasks_and_results_keep_their_order(tmp_path):
    begun = tmp_path / "begun"
    with two_processes() as workers:
        results = workers.run("", [lambda: begun.touch() or os.getpid(), lambda: 7, partial(wait_for, begun)])
    assert results[0] != os.getpid()
    assert results[1:] == [7, os.getpid()]


def test_the_death_of_the_second_is_explained(tmp_path):
    begun = tmp_path / "begun"
    with two_processes() as workers, pytest.raises(PermutermError, match="a worker was killed"):
        workers.run("", [lambda: begun.touch() or os._exit(1), partial(wait_for, begun)])


def test_releasing_memory_replaces_idle_workers_and_spares_busy_ones(tmp_path):
    go = tmp_path / "go"
    with closing(ProcessPool(Reporter(), 1, ())) as pool:
        busy = pool.begin(partial(wait_for, go))
        pool.release_memory()
        go.touch()
        first = busy.result()
        pool.release_memory()
        assert pool.call(os.getpid) not in (first, os.getpid())
