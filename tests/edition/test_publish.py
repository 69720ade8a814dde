"""Whatever stops a build, the edition before it stays whole, and other people's files stay put."""

import errno
import json
import signal
import subprocess
import sys
import time

import psutil
import pytest

from permuterm.api.build import build
from permuterm.edition import build as building
from permuterm.edition import publish as publishing
from permuterm.model.diagnostics import PermutermError
from tests.edition.test_build import contents

SMALL_VOLUMES = ["edition.volume_pages=16", "edition.formats=pdf"]

# The real command, less WeasyPrint, which ends abruptly at the nth call of a function.
DYING = """
import os, sys
sys.modules["weasyprint"] = None
import permuterm.edition.build, permuterm.edition.publish, permuterm.cli
module, name, nth = sys.modules[sys.argv.pop(1)], sys.argv.pop(1), int(sys.argv.pop(1))
real, calls = getattr(module, name), []
def dying(*arguments):
    result = real(*arguments)
    calls.append(1)
    return os._exit(9) if len(calls) == nth else result
setattr(module, name, dying)
permuterm.cli.main()
"""


@pytest.mark.parametrize(
    ("module", "function", "nth", "survivor"),
    [("build", "set_volume", 1, "Old"), ("publish", "_place", 2, "Old"), ("publish", "_swap", 1, "New")],
)
def test_a_killed_build_leaves_one_edition_whole(catalog, tmp_path, plain, module, function, nth, survivor):
    out, editions = tmp_path / "site/out", {}
    for title in "New", "Old":
        editions[title] = contents(build(catalog, out=out, settings=[f"edition.title={title}"]).folder)
    dying = [sys.executable, "-c", DYING, f"permuterm.edition.{module}", function, str(nth)]
    assert subprocess.run([*dying, "-C", catalog, "build", "--out", out, "--title", "New"]).returncode == 9
    assert contents(out) == editions[survivor]
    assert contents(build(catalog, out=out, settings=["edition.title=New"]).folder) == editions["New"]
    assert [path.name for path in out.parent.iterdir()] == ["out"]


def test_a_full_disk_leaves_the_edition_whole(catalog, plain, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = contents(build(catalog).folder)
    monkeypatch.setattr(publishing.os, "fsync", full)
    with pytest.raises((OSError, PermutermError), match="No space left"):
        build(catalog, settings=["edition.title=New"])
    assert contents(catalog / "output") == {f"all/{name}": content for name, content in before.items()}


def test_an_interrupted_build_resumes_from_its_finished_volumes(catalog, tmp_path, plain, monkeypatch):
    whole = contents(build(catalog, out=tmp_path / "whole", settings=SMALL_VOLUMES).folder)
    real, attempts = building.set_volume, []

    def interrupted_once(scratch, files):
        attempts.append(files.number)
        if attempts == [1, 2]:
            raise KeyboardInterrupt
        real(scratch, files)

    monkeypatch.setattr(building, "set_volume", interrupted_once)
    with pytest.raises(KeyboardInterrupt):
        build(catalog, settings=SMALL_VOLUMES)
    builds = catalog / "cache/builds"
    assert [name.rsplit("/")[-1] for name in contents(builds) if name.endswith(".pdf")] == ["volume-1.pdf"]
    assert contents(build(catalog, settings=SMALL_VOLUMES).folder) == whole
    assert attempts[:3] == [1, 2, 2]
    assert not any(path.is_dir() for path in builds.iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
@pytest.mark.parametrize("how", [signal.SIGINT, getattr(signal, "SIGKILL", None)])
def test_workers_end_with_the_build(catalog, how):
    pooled = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler); "  # if run by nohup
    pooled += "import permuterm.edition.build as b, permuterm.cli as c; b.POOL_FROM = 0; c.main()"
    command = [
        sys.executable,
        "-c",
        pooled,
        "-C",
        catalog,
        "build",
        "--jobs",
        "2",
        "--set",
        "edition.volume_pages=16",
    ]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        while not list(catalog.glob("cache/builds/*/*/work/galley-*")):
            assert process.poll() is None
            time.sleep(0.02)
        workers = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(how)
        errors = process.communicate(timeout=60)[1]  # which waits for all that hold the pipe
    assert len(workers) >= 2
    assert not (catalog / "output").exists()
    if how == signal.SIGINT:
        assert "Traceback" not in errors
        assert not list(catalog.glob("cache/builds/*/*/work"))


@pytest.mark.parametrize("function", ["_swap", "_replace_each"])
def test_ctrl_c_waits_until_the_edition_is_in_place_and_that_is_reported(tmp_path, monkeypatch, function):
    source, out, reported, real = tmp_path / "source", tmp_path / "out", [], getattr(publishing, function)
    source.mkdir()
    (source / "index.html").write_text("new")
    if function == "_replace_each":
        out.mkdir()
        (out / "notes.txt").write_text("mine")
    monkeypatch.setattr(publishing, function, lambda *all_: signal.raise_signal(signal.SIGINT) or real(*all_))
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # nohup ignores it
    with pytest.raises(KeyboardInterrupt):
        publishing.publish([source], {}, out, reported.append)
    assert signal.signal(signal.SIGINT, handler) is signal.default_int_handler
    assert (reported, contents(out).keys() - {"notes.txt"}) == ([1], {"index.html", "edition.json"})


def test_only_files_that_a_build_wrote_are_removed(catalog, tmp_path, plain):
    out = tmp_path / "out"
    first = build(catalog, out=out, settings=SMALL_VOLUMES)
    (out / "notes").mkdir()
    theirs = {"notes/a.txt": b"mine", "volume-9.pdf": b"mine too"}
    for name, content in theirs.items():
        (out / name).write_bytes(content)
    (tmp_path / "outside.txt").write_text("not the edition's")
    manifest = json.loads((out / "edition.json").read_bytes())
    (out / "edition.json").write_text(
        json.dumps(manifest | {"files": [*manifest["files"], "../outside.txt"]})
    )

    build(catalog, out=out, settings=["edition.formats=pdf"])
    assert len(first.volumes) > 1
    assert contents(out).keys() == {"edition.json", "volume-1.pdf", *theirs}
    assert contents(out).items() >= theirs.items()
    assert (tmp_path / "outside.txt").exists()


@pytest.mark.parametrize("name", ["index.html", "edition.json", "volume-1.pdf"])
def test_a_strangers_file_in_the_way_stops_the_build(catalog, tmp_path, plain, name):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / name).write_text("mine")
    with pytest.raises(PermutermError, match="no build wrote it"):
        build(catalog, out=tmp_path / "out")
    assert contents(tmp_path / "out") == {name: b"mine"}


def test_folders_are_swapped_in_two_steps_where_the_system_has_no_exchange(catalog, plain, monkeypatch):
    monkeypatch.setattr(publishing, "_exchange", lambda *folders: False)
    for title in "Old", "New":
        build(catalog, settings=[f"edition.title={title}", "edition.formats=pdf"])
    assert [path.name for path in (catalog / "output").iterdir()] == ["all"]
    assert json.loads((catalog / "output/all/edition.json").read_bytes())["title"] == "New"
