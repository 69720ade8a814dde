import io
import socket
import sys
import time

import httpx2
import psutil
import pypdf
import pytest

from permuterm.api.build import build
from permuterm.api.preview import preview
from permuterm.model.diagnostics import PermutermError
from permuterm.web.server import listen

SMALL = ["layout.paper=A5", "layout.style=dense", 'edition.formats=["pdf"]', 'edition.parts=["subject"]']


def texts(pdf):
    """Without spaces, of which a tagged file has more."""
    return ["".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]


def until(client, reached):
    for _ in range(1200):
        if reached(latest := client.get("/build?format=json").json()["result"]):
            return latest
        time.sleep(0.1)
    pytest.fail(f"the build stayed at {latest}")


def test_a_preview_is_the_page_that_a_build_prints(catalog, tmp_path):
    shown = [preview(catalog, page=page, settings=SMALL) for page in (1, 2, 100)]
    assert not (catalog / "output").exists()
    edition = build(catalog, out=tmp_path / "out", settings=SMALL)
    printed = texts((edition.folder / edition.volumes[0].file).read_bytes())
    assert [each.page for each in shown] == [1, 2, edition.parts["subject"]]
    assert all(texts(each.content)[0] in printed for each in shown)


def test_a_preview_as_a_picture_and_of_nothing(reader):
    answer = reader.get("/preview?part=source&period=2015&page=99")
    assert answer.content.startswith(b"\x89PNG") and int(answer.headers["Permuterm-Page"]) < 99
    assert (
        reader.get("/preview?period=1900").json()["error"]["message"] == "the catalog has no records in 1900"
    )


def test_a_failed_build_says_why_and_only_one_runs_at_a_time(editor):
    assert editor.post("/build", data={"period": "never"}).status_code == 400
    assert editor.post("/build", data={"period": "1900"}).json()["result"]["state"] == "running"
    assert editor.post("/build").status_code == 409
    assert until(editor, lambda latest: latest["state"] != "running")["state"] == "failed"
    assert "no records in 1900" in editor.get("/build").text


def test_a_build_can_be_stopped(editor, catalog):
    editor.post("/build")
    assert editor.delete("/build").json()["result"]["state"] == "stopped"
    assert not (catalog / "output").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process")
def test_ctrl_c_stops_a_running_build_and_leaves_nothing(serving, catalog):
    with (
        serving(catalog) as server,
        httpx2.Client(base_url=server.url, trust_env=False, timeout=60) as client,
    ):
        client.post("/build")
        until(client, lambda latest: latest["stage"] != "Starting")
        workers = psutil.Process(server.pid).children(recursive=True)
    assert workers and psutil.wait_procs(workers, timeout=10)[1] == []
    assert not (catalog / "output").exists()
    assert not list(catalog.glob("cache/builds/*/*"))


def test_a_port_in_use_is_explained():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(PermutermError, match="is in use"):
        listen("127.0.0.1", taken.getsockname()[1])
