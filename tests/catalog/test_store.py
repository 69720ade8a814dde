import errno
import os
import stat
import subprocess
import sys
import threading

import pyarrow as pa
import pytest

from permuterm.api.catalog import add, init, remove
from permuterm.catalog import cache
from permuterm.catalog.folder import Catalog
from permuterm.catalog.sql import connect
from permuterm.model.diagnostics import PermutermError

# The real command, which stops to be killed at one step of its writing: before or after a rename.
PAUSING = """
import sys, time
from pathlib import Path
from permuterm.cli import main

steps = iter(range(int(sys.argv.pop(1)), -1, -1))

def step():
    if next(steps) == 0:
        print("paused", flush=True)
        time.sleep(600)

def pausing(draft, path, replace=Path.replace):
    step()
    replace(draft, path)
    step()

Path.replace = pausing
main()
"""


@pytest.mark.parametrize(
    ("step", "committed"),
    [(0, False), (1, False), (2, False), (3, True)],
    ids=["segment drafted", "segment in place", "manifest drafted", "manifest in place"],
)
def test_a_killed_add_leaves_the_catalog_whole_and_readers_never_wait(step, committed, desk, jsonl):
    desk.add("Before")
    command = [sys.executable, "-c", PAUSING, str(step), "-C", desk.path, "add", jsonl("During")]
    expected = ["Before", "During"] if committed else ["Before"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            assert process.stdout.readline() == "paused\n"
            assert desk.titles() == expected
        finally:
            process.kill()
    desk.add("Later")
    assert desk.titles() == [*expected, "Later"]
    assert not list(desk.path.rglob("*.draft"))


@pytest.mark.parametrize("step", [0, 1], ids=["segment", "manifest"])
def test_a_full_disk_changes_nothing(step, desk, monkeypatch):
    desk.add("Before")
    before, steps = desk.stored(), iter(range(9))

    def full(descriptor):
        if stat.S_ISREG(os.fstat(descriptor).st_mode) and next(steps) == step:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(PermutermError, match="No space left"):
        desk.add("During")
    assert desk.stored() == before


def test_writers_take_turns_and_see_each_other(desk, jsonl, paper):
    writers = [threading.Thread(target=add, args=(desk.path, jsonl(title, paper()))) for title in "ABC"]
    with Catalog.open(desk.path).writing():
        for writer in writers:
            writer.start()
        writers[0].join(0.3)
        assert desk.titles() == []
    for writer in writers:
        writer.join()
    assert desk.titles() == ["A", "B", "C", paper()["title"]]


@pytest.mark.parametrize(
    ("content", "message"), [(b'{"format": 3, "imports": 0}', "newer"), (b'{"format"', "damaged")]
)
def test_a_manifest_that_cannot_be_trusted_is_refused(content, message, desk):
    (desk.path / "store" / "manifest.json").write_bytes(content)
    with pytest.raises(PermutermError, match=message):
        Catalog.open(desk.path)


def test_a_damaged_segment_is_named_and_can_be_removed(desk):
    desk.add("Moths")
    desk.add("Peat")
    segment = desk.path / "store" / "import-000002.parquet"
    segment.write_bytes(segment.read_bytes()[:100])
    with pytest.raises(PermutermError, match=r"import-000002.*remove --import"):
        desk.titles()
    remove(desk.path, imports=[2])
    desk.add("Peat")
    assert desk.titles() == ["Moths", "Peat"]


def test_init_overwrites_nothing(tmp_path):
    (tmp_path / "permuterm.toml").write_text('[edition]\ntitle = "Mine"\n', encoding="utf-8")
    assert Catalog.open(init(tmp_path)).settings.edition.title == "Mine"
    assert list((tmp_path / "stoplists").glob("*.txt"))
    with pytest.raises(PermutermError, match="already"):
        init(tmp_path)
    with pytest.raises(PermutermError, match="is a file"):
        init(tmp_path / "permuterm.toml")


def test_opening_a_catalog_loads_no_heavy_library(desk):
    script = "import sys; from permuterm.catalog.folder import Catalog; Catalog.open(sys.argv[1]).state\n"
    script += "print({'numpy', 'pyarrow', 'duckdb'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script, desk.path], encoding="utf-8") == "set()\n"


def test_decisions_are_undone_latest_first_leaving_the_files_as_they_were(desk):
    catalog = Catalog.open(desk.path)
    catalog.decisions("terms").write_bytes("\ufeff# Mine\r\n".encode())
    state = catalog.state
    for subject, line in ("terms", "stop A"), ("works", "extract B"), ("terms", "stop C"):
        catalog.decide(subject, line)
    assert catalog.state != state
    assert [catalog.undo() for _ in range(4)] == ["stop C", "extract B", "stop A", None]
    assert catalog.state == state


def test_the_cache_is_reused_pruned_and_safe_to_damage(tmp_path):
    made = []

    def fetch(key, folder=tmp_path / "kind"):
        return cache.cached_tables(
            folder, key, lambda: made.append(key) or {"t": pa.table({"k": [key]})}, keep=2
        )

    assert fetch("a") == fetch("a")
    next(tmp_path.glob("kind/a*/t.arrow")).unlink()
    assert [fetch(key)["t"]["k"][0].as_py() for key in "abc"] == ["a", "b", "c"]
    assert (made, len(list((tmp_path / "kind").iterdir()))) == (["a", "a", "b", "c"], 2)
    (tmp_path / "file").touch()
    assert fetch("d", tmp_path / "file" / "unwritable")["t"].num_rows == 1


def test_duckdb_downloads_nothing(tmp_path):
    with connect("100MB", tmp_path, 1) as connection:
        assert connection.sql("SELECT current_setting('autoinstall_known_extensions')").fetchall() == [
            (False,)
        ]
