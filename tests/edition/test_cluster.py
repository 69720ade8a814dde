"""Builds on a real Dask scheduler with two workers, all on loopback."""

import json
import os
import shutil
import socket
import subprocess
import sys

import pytest

from permuterm.api.build import build
from permuterm.indexes import text_columns
from permuterm.model.diagnostics import PermutermError
from permuterm.workers import cluster
from tests.edition.test_build import contents

distributed = pytest.importorskip("distributed", reason="the cluster extra is not installed")
SETTINGS = ["edition.volume_pages=16"]


@pytest.fixture
def dask(tmp_path):
    """The scheduler's address, and the worker processes."""
    file, quiet = tmp_path / "scheduler.json", {"stderr": subprocess.DEVNULL, "cwd": tmp_path}
    command, shared = (
        [sys.executable, "-m", "dask"],
        ["--host", "127.0.0.1", "--no-dashboard", "--scheduler-file", file],
    )
    shared += ["--dashboard-address", "127.0.0.1:0"]
    processes = [subprocess.Popen([*command, "scheduler", "--port", "0", *shared], **quiet)]
    try:
        processes += [
            subprocess.Popen([*command, "worker", "--nthreads", "1", "--no-nanny", *shared], **quiet)
            for _ in range(2)
        ]
        with distributed.Client(scheduler_file=file, timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield json.loads(file.read_bytes())["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_the_same_bytes_as_a_local_build_though_a_worker_dies_in_each_kind_of_task(
    catalog, tmp_path, dask, monkeypatch
):
    monkeypatch.setattr(text_columns, "BLOCK_LINES", 200)  # only here, since no byte may depend on it
    address, workers = dask
    local = contents(build(catalog, out=tmp_path / "local", settings=SETTINGS).folder)
    shutil.rmtree(catalog / "cache")
    real, replacements, deaths = cluster.Cluster.finish, [], tmp_path / "deaths"
    deaths.mkdir()

    def finish(self, tasks):
        first, mark = tasks[0], deaths / tasks[0].func.__name__

        def dying_once():
            result = first()
            if not mark.exists():
                mark.touch()
                os._exit(1)
            return result

        if not mark.exists():
            replacements.append(subprocess.Popen(workers[0].args, stderr=subprocess.DEVNULL, cwd=tmp_path))
        return real(self, [dying_once, *tasks[1:]])

    monkeypatch.setattr(cluster.Cluster, "finish", finish)
    try:
        edition = build(catalog, out=tmp_path / "cluster", settings=SETTINGS, scheduler=address)
    finally:
        for worker in replacements:
            worker.kill()
            worker.wait()
    assert contents(edition.folder) == local
    assert {"_compile", "set_block", "set_volume"} <= {mark.name for mark in deaths.iterdir()}


def test_an_unreachable_scheduler_is_a_clear_error(catalog, monkeypatch):
    monkeypatch.setattr(cluster, "_TIMEOUT", 0.5)
    with socket.socket() as ours:  # bound and not listening, so it refuses
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(PermutermError, match=r"no Dask scheduler answers at tcp://127\.0\.0\.1"):
            build(catalog, scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")
    assert not (catalog / "output").exists()
