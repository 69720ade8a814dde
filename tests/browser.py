"""Real Chromium for tests. Import `browser` and `tab` into the conftest.py of the tests that use them."""

import os
import shutil

import pytest

# No background connections, so that every request seen is one that the page made.
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome"]


@pytest.fixture(scope="module")
def browser():
    """Playwright's handle on the Chromium on PATH. It ends with the module: only one may run in a thread."""
    program = next(filter(None, map(shutil.which, NAMES)), None)
    if not program:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("there is no Chromium on PATH (Debian, Ubuntu: apt install chromium)")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=program, args=FLAGS)
        yield chromium
        chromium.close()


@pytest.fixture
def tab(browser):
    """A page of desktop size. `tab.requests` has every URL asked for. An error in a script fails the test."""
    page, errors = browser.new_page(viewport={"width": 1280, "height": 800}), []
    page.requests = []
    page.on("request", lambda request: page.requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    page.context.close()
    assert not errors
