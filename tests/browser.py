"""Real browsers for tests. Import the fixtures into the conftest.py of the tests that use them."""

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
FIREFOX_PREFERENCES = {"network.dns.disabled": True, "network.proxy.type": 0}  # it looks up no other host
TIMEOUT = 120  # seconds; enough on a busy machine, and only a test that fails waits so long


def _program(names, package):
    """The first of `names` on PATH. Without any the test is skipped, or under CI fails."""
    program = next(filter(None, map(shutil.which, names)), None)
    if not program:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up(f"there is no {package} on PATH (Debian: apt install {package})")
    return program


@pytest.fixture(scope="module")
def browser():
    """Playwright's handle on the Chromium on PATH. It ends with the module: only one may run in a thread."""
    program = _program(NAMES, "chromium")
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
    page.set_default_timeout(TIMEOUT * 1000)
    page.on("request", lambda request: page.requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    page.context.close()
    assert not errors


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    """The Firefox on PATH, under Mozilla's Marionette. Playwright drives only its own build of Firefox."""
    program = os.path.realpath(_program(["firefox-esr", "firefox"], "firefox-esr"))
    from marionette_driver.marionette import Marionette

    folder = str(tmp_path_factory.mktemp("firefox"))
    options = {"headless": True, "prefs": FIREFOX_PREFERENCES, "workspace": folder, "gecko_log": folder}
    driver = Marionette(app="fxdesktop", bin=program, port=0, **options)
    try:
        driver.start_session()
        driver.timeout.implicit = TIMEOUT
        driver.set_window_rect(width=1280, height=800)
        yield driver
    finally:
        driver.cleanup()
