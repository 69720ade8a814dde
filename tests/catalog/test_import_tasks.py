"""Imports whose reading and comparing are tasks, against the same imports in one piece."""

import gzip
import json
import os
import signal
import zipfile
from functools import partial
from pathlib import Path

import pytest

from permuterm.api.catalog import add, init
from permuterm.catalog.duplicates import grouping
from permuterm.catalog.importing import batch_reading, held_references, import_workers
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.readers.files import file_copies, unpacking
from permuterm.workers import cluster, process_pool, start_workers
from tests.edition.test_cluster import dask  # noqa: F401

CASES = Path(__file__).parents[1] / "cases"
REFUSAL = '{"status": "failed", "message-type": "validation-failure", "message": [{"message": "no"}]}\n'


def wos(count, title="Tides in fjord {n}"):
    record = (
        "PT J\nAU Lind, A\nTI {title}\nSO MUD\nCR Berg K, 1990, SILT\n   Moe I, 1991, SAND\nPY 2001\nER\n\n"
    )
    titles = ("" if n % 17 == 5 else title.format(n=n) for n in range(count))
    return "FN Clarivate Analytics\nVR 1.0\n" + "".join(record.format(title=each) for each in titles)


def lines(count, **fields):
    records = ({"title": f"Mud of bay {n}", "authors": [{"family": "Moe"}], **fields} for n in range(count))
    return "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records)


def page(start, total=50):
    items = [{"DOI": f"10.5555/{n}", "title": [f"Silt {n}"], "issued": {}} for n in range(start, start + 10)]
    return json.dumps({"message": {"total-results": total, "items": items}}) + "\n"


FILES = {
    "wos": {"a.txt": wos(80) + "PT J\nTI Cut short"},
    "joined formats": {"a.txt": wos(30) + "TY  - JOUR\nTI  - Stray\nER  - \n" + wos(30, "Ice {n}")},
    "late legacy encoding": {"a.txt": wos(60).encode() + wos(60, "Marées {n}").encode("cp1252")},
    "truncated gzip": {"a.gz": gzip.compress(wos(400).encode())[:-300]},
    "damaged gzip": {"a.gz": gzip.compress(wos(400).encode())[:-8] + bytes(8), "b.txt": wos(9)},
    "bad lines": {"a.jsonl": lines(40) + "{oops\n" + lines(40, year=2001) + '{"title": "Cut'},
    "a warning on every line": {"a.jsonl": lines(60, issued="03/04/2001")},
    "a refusal after records": {"a.jsonl": lines(40) + REFUSAL},
    "a refusal before any": {"a.jsonl": lines(60, title="") + REFUSAL + lines(9), "b.txt": wos(9)},
    "pages": {"a.jsonl": page(0) + page(10) + page(0), "b.json": page(10), "c.json": page(20)},
    "bibtex": {
        "a.bib": "@article{a, title={Sand}, journal=jmr, year=2001}\n",
        "b.txt": wos(9),
        "c.bib": '@string{jmr = "J Mar Res"}\n',
    },
    "no export": {"a.txt": wos(9), "b.pdf": "%PDF-1.4 text", "c.txt": "FN Clarivate Analytics\nEF\n"},
    "duplicates": {"a.jsonl": lines(90, year=2001), "b.jsonl": lines(90, year=2001, volume="3")},
}


def written(folder, files):
    folder.mkdir()
    for name, content in files.items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return sorted(folder.iterdir())


def imported(folder, files, **options):
    """All that can be seen of an import: its result or error, its warnings, and the stored bytes."""
    reporter = Reporter()
    try:
        result = add(init(folder), files, reporter=reporter, **options)
    except PermutermError as error:
        result = str(error)
    assert not (folder / "store" / ".import").exists()
    return result, reporter.warnings, {path.name: path.read_bytes() for path in folder.glob("store/[!.]*")}


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(unpacking, "_BLOCK", 2000)


@pytest.fixture
def as_tasks(monkeypatch):
    """Call it to have even the smallest import shared out."""

    def share_out():
        monkeypatch.setattr(batch_reading, "_TASKS_FROM", 0)
        monkeypatch.setattr(held_references, "_FEW_BYTES", 200)
        monkeypatch.setattr(file_copies, "PART_SIZE", 300)
        monkeypatch.setattr(grouping, "_TASKS_FROM", 1)
        monkeypatch.setattr(grouping, "_TASK_PAIRS", 10)

    return share_out


@pytest.fixture
def tasks_here(monkeypatch):
    monkeypatch.setattr(import_workers, "start_workers", lambda reporter, *_: start_workers(reporter, 1))


@pytest.fixture
def mixed(tmp_path):
    """Files of many kinds that can all be read."""
    chosen = "wos", "duplicates", "pages", "bibtex", "truncated gzip"
    return [CASES, *(file for name in chosen for file in written(tmp_path / name, FILES[name]))]


@pytest.mark.parametrize("given_as", ["files", "folder", "zip"])
@pytest.mark.parametrize("case", FILES)
def test_tasks_give_what_one_pass_gives(tmp_path, as_tasks, tasks_here, case, given_as):
    files = written(tmp_path / "in", FILES[case])
    with zipfile.ZipFile(tmp_path / "in.zip", "w") as archive:
        for file in files:
            archive.write(file, file.name)
    paths = {"files": files, "folder": [tmp_path / "in"], "zip": [tmp_path / "in.zip"]}[given_as]
    whole = imported(tmp_path / "whole", paths, jobs=1)
    as_tasks()
    assert imported(tmp_path / "parts", paths, jobs=2) == whole


def test_a_missing_file_is_reported_after_the_warnings_before_it(tmp_path, as_tasks, tasks_here):
    as_tasks()
    files = [*written(tmp_path / "in", FILES["wos"]), tmp_path / "absent"]
    error, warnings, _ = imported(tmp_path / "catalog", files, jobs=2)
    assert error.endswith("absent: no such file")
    assert [warning.line for warning in warnings] == [48, 201, 354, 507, 660, 723]


def test_columns_that_tasks_used_are_remembered(tmp_path, as_tasks, tasks_here):
    files = written(tmp_path / "in", dict.fromkeys(["a.csv", "b.csv"], "Rubric,Year\nMud,2001\nSilt,2002\n"))
    whole = imported(tmp_path / "whole", files, jobs=1, columns={"title": "Rubric"})
    as_tasks()
    assert imported(tmp_path / "parts", files, jobs=2, columns={"title": "Rubric"}) == whole
    assert b"Rubric" in whole[2]["manifest.json"]


def test_a_small_import_starts_no_workers(tmp_path, monkeypatch):
    monkeypatch.setattr(import_workers, "start_workers", lambda *_: pytest.fail("workers were started"))
    assert add(init(tmp_path / "catalog"), written(tmp_path / "in", FILES["duplicates"]), jobs=4).added == 90


def die():
    os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))


@pytest.mark.parametrize("killed_in", [None, "ReadingTask", "partial"], ids=["whole", "reading", "comparing"])
def test_a_pool_gives_the_same_even_if_a_worker_is_killed(tmp_path, mixed, as_tasks, monkeypatch, killed_in):
    whole = imported(tmp_path / "whole", mixed, jobs=1)
    as_tasks()
    real, kinds = process_pool.ProcessPool.finish, []

    def finish(self, tasks):
        kinds.append(type(tasks[0]).__name__)
        return real(self, [*tasks[:3], partial(die), *tasks[4:]] if kinds[-1] == killed_in else tasks)

    monkeypatch.setattr(process_pool.ProcessPool, "finish", finish)
    assert imported(tmp_path / "pool", mixed, jobs=2) == whole
    assert set(kinds) == {"ReadingTask", "partial"} and whole[0].duplicates >= 90


@pytest.mark.parametrize("killed_in", ["ReadingTask", "partial"], ids=["reading", "comparing"])
def test_a_cluster_gives_the_same_even_if_a_worker_is_killed(
    tmp_path, mixed, as_tasks, monkeypatch, killed_in, request
):
    address, workers = request.getfixturevalue("dask")
    whole = imported(tmp_path / "whole", mixed, jobs=1)
    as_tasks()
    real, killed_with = cluster.Cluster.finish, []

    def killing_midway(self, tasks):
        for done, result in enumerate(real(self, tasks), 1):
            if done == 2 and type(tasks[0]).__name__ == killed_in and len(tasks) > 7 and not killed_with:
                workers[0].kill()
                killed_with.append(len(tasks) - done)
            yield result

    monkeypatch.setattr(cluster.Cluster, "finish", killing_midway)
    assert imported(tmp_path / "cluster", mixed, scheduler=address) == whole
    assert killed_with[0] > 5
