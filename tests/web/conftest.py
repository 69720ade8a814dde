import random
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest
from fastapi.testclient import TestClient

from permuterm.api.catalog import add, init
from permuterm.api.serve import overview
from permuterm.web.app import create_app
from tests.browser import browser, tab  # noqa: F401
from tests.invented import invented_records, write_records
from tests.web.cases import ODD_RECORDS
from tests.web.driving import PATIENCE


@pytest.fixture(scope="session")
def export(tmp_path_factory):
    records = invented_records(random.Random(8), 60) + ODD_RECORDS
    return write_records(tmp_path_factory.mktemp("export") / "shore.jsonl", records)


@pytest.fixture(scope="session")
def filled(tmp_path_factory, export):
    """A catalog that no test changes."""
    folder = init(tmp_path_factory.mktemp("filled") / "shore")
    add(folder, export)
    return folder


@pytest.fixture
def catalog(filled, tmp_path):
    return shutil.copytree(filled, tmp_path / "shore")


@pytest.fixture(scope="session")
def connect():
    """A client of the application in this process."""
    return lambda folder, access=None: TestClient(
        create_app(folder, access), base_url="http://127.0.0.1:8642"
    )


@pytest.fixture(scope="session")
def reader(connect, filled):
    with connect(filled) as client:
        yield client


@pytest.fixture
def editor(connect, catalog):
    with connect(catalog) as client:
        yield client


@pytest.fixture(scope="session")
def serving():
    """Run the command. Afterwards it must stop at Ctrl-C, and have had nothing to complain of."""

    @contextmanager
    def serving(folder, *options):
        command = [sys.executable, "-m", "permuterm", "-C", str(folder), "serve", "--port", "0", *options]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
        with subprocess.Popen(command, **pipes) as server:
            try:
                server.url = server.stdout.readline().strip().rstrip("/")
                assert server.url.startswith("http://127.0.0.1:"), server.stderr.read()
                yield server
                server.send_signal(signal.SIGTERM if sys.platform == "win32" else signal.SIGINT)
                assert server.communicate(timeout=60)[1].splitlines()[1:] == []
                assert server.returncode == 0 or sys.platform == "win32"
            finally:
                server.kill()

    return serving


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return init(tmp_path_factory.mktemp("browser") / "shore")


@pytest.fixture(scope="module")
def url(serving, folder):
    with serving(folder) as server:
        yield server.url


@pytest.fixture
def page(tab, url):  # noqa: F811
    """Nothing may be asked of another server, nor be refused by the security policy."""
    complaints = []
    tab.on("console", lambda message: "Security Policy" in message.text and complaints.append(message.text))
    tab.set_default_timeout(PATIENCE)
    yield tab
    assert complaints == []
    assert [asked for asked in tab.requests if not asked.removeprefix("blob:").startswith(url)] == []


@pytest.fixture
def visit(page, url, folder, export):
    if overview(folder).empty:
        add(folder, export)
    return lambda path: page.goto(url + path)
