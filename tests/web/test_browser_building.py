"""Settings and Build in Chromium. The tests share one server, and each begins with the default settings."""

import json
import os
import re
import shutil

import docx
import pypdf
import pytest
from playwright.sync_api import expect

from permuterm.api.build import build
from permuterm.api.catalog import add, remove
from permuterm.api.review import decide, undo
from permuterm.api.settings import change_settings
from permuterm.catalog.folder import Catalog
from permuterm.model.settings.toml_file import settings_text
from tests.web.driving import downloaded, press, settled

QUICK = {"edition.preset": "journal", "edition.formats": ["pdf"]}

# For every Python process of the server. While the file "pause" exists, a build that has just been
# published waits to be stopped.
PAUSING = """
import os, sys, time
here = os.path.dirname(__file__)
def pause(event, arguments):
    if event == "shutil.rmtree" and str(arguments[0]).endswith("-draft") and os.path.exists(here + "/pause"):
        if os.path.exists(os.path.dirname(arguments[0]) + "/all/edition.json"):
            os.remove(here + "/pause")
            time.sleep(120)
sys.addaudithook(pause)
"""


@pytest.fixture(scope="module")
def url(serving, folder):
    (folder.parent / "sitecustomize.py").write_text(PAUSING, encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(folder.parent), prepend=os.pathsep)
        with serving(folder) as server:
            yield server.url


@pytest.fixture(autouse=True)
def afresh(folder):
    (folder / "permuterm.toml").write_text(settings_text(), encoding="utf-8")
    shutil.rmtree(folder / "output", ignore_errors=True)


@pytest.fixture
def builds(page):
    """The requests to build that the page has made."""
    made = []
    page.on("request", lambda r: r.method == "POST" and r.url.endswith("/build") and made.append(r))
    return made


def enter(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    press(page, "Enter")


def previewed(page, parameter):
    return page.expect_response(lambda response: "/preview?" in response.url and parameter in response.url)


def test_settings_last_and_no_edition_is_replaced_unasked(page, visit, folder, builds):
    visit("/settings")
    page.get_by_text("Bound into a journal").click()
    expect(page.get_by_label("Left running head")).to_have_value("{title}")
    page.get_by_label("Title", exact=True).fill("Shore Annals")
    page.get_by_label("Paper").fill("6x9in")
    expect(page.locator(".masthead")).to_contain_text("Shore Annals")
    page.get_by_label("First page").fill("241")
    page.get_by_role("link", name="Go on to Build").click()  # with the last field still being typed

    expect(page.locator("main")).to_contain_text("from page 241")
    page.get_by_label("Website").uncheck()
    with previewed(page, "period=2015"):
        page.get_by_label("Period").fill("2015")
        press(page, "Enter")
    expect(page.locator(".sheet[aria-busy=false] img")).to_be_visible()
    assert builds == []
    page.get_by_role("button", name="Build the edition").dblclick()
    settled(page, "The edition is ready")
    assert len(builds) == 1
    first, second, *_ = pypdf.PdfReader(downloaded(page, "Download the PDF")).pages
    assert (first.mediabox.width, "241" in first.extract_text()) == (6 * 72, True)
    assert "Shore Annals" in second.extract_text()
    assert any("Conn" in each.text for each in docx.Document(downloaded(page, "Word file")).paragraphs)

    change_settings(folder, {"layout.paper": "B5"})  # behind the screen's back
    page.get_by_role("button", name="Build the edition").dblclick()
    expect(page.get_by_role("dialog").get_by_role("row").last).to_have_text("Paper6x9inB5")
    press(page, "Enter")
    settled(page, "Nothing was built")
    assert len(builds) == 1
    page.reload()
    page.get_by_role("link", name="Build it again").click()
    page.get_by_role("button", name="Replace it").click()
    settled(page, "The edition is ready")
    expect(page.locator(".published")).to_contain_text("Up to date")
    assert json.loads((folder / "output/2015/edition.json").read_bytes())["trim"] == [176, 250]


def test_a_wrong_setting_says_so_even_in_a_folded_section(page, visit, folder, builds):
    change_settings(folder, {"edition.preset": "journal"})
    visit("/settings")
    section = page.get_by_text("Files and page limit")
    section.click()
    page.get_by_label("Page limit").fill("0")
    page.get_by_label("Page limit").evaluate(
        "field => { field.closest('details').open = false; field.blur(); }"
    )
    expect(page.locator("[data-name=max_pages] .refusal")).to_be_visible()
    enter(page, "Paper", "A0")
    enter(page, "Title", "Kept")
    expect(page.locator("[data-name=paper] .refusal")).to_contain_text("not a paper size")
    enter(page, "Paper", "A5")
    expect(page.locator("[data-name=paper] .refusal")).to_be_empty()
    with previewed(page, "part=subject"):
        enter(page, "Page limit", "90")
    page.get_by_label("Word", exact=True).uncheck()
    page.get_by_role("button", name="Follow the preset").click()
    expect(page.get_by_role("button", name="Follow the preset")).to_have_count(0)
    settled(page, "Saved")
    edition = Catalog.open(folder).settings.edition
    assert (edition.title, edition.max_pages, "docx" in edition.formats) == ("Kept", 90, True)

    visit("/build")
    page.get_by_label("Page limit").fill("0")
    press(page, "Tab")
    settled(page, "was not saved")
    page.get_by_role("button", name="Build the edition").click()
    settled(page, "Nothing was built: mend “Page limit”")
    assert builds == []


def test_the_period_is_kept_from_screen_to_screen_even_if_it_is_wrong(page, visit):
    visit("/settings")
    enter(page, "Period", "2051x")
    page.reload()
    page.get_by_role("navigation").get_by_role("link", name="Build").click()
    expect(page.locator(".sheet")).to_contain_text("2051x")
    enter(page, "Period", "2015")
    expect(page.get_by_role("link", name="Proof")).to_have_attribute("href", re.compile(r"\?period=2015$"))
    expect(page.get_by_role("link", name="Look up")).to_have_attribute("href", "/lookup")


def test_a_build_that_is_stopped_once_it_is_published_is_done(page, visit, folder):
    change_settings(folder, QUICK)
    visit("/build")
    pause = folder.parent / "pause"
    pause.touch()
    page.get_by_role("button", name="Build the edition").click()
    while pause.exists():
        with page.expect_response("**/build?format=json"):
            pass
    page.get_by_role("button", name="Stop").click()
    settled(page, "The edition is ready")
    expect(page.get_by_role("link", name="Download the PDF")).to_be_visible()
    expect(page.locator("#outcome")).not_to_contain_text("stopped")


def test_the_warnings_of_a_preview_and_of_a_failed_build_are_shown(page, visit, folder):
    change_settings(folder, QUICK)
    visit("/build")
    expect(page.locator("#preview-warnings")).to_contain_text("2 items have no page")
    enter(page, "Page limit", "1")
    page.get_by_role("button", name="Build the edition").click()
    expect(page.locator("#outcome [role=alert]")).to_contain_text("does not fit")
    expect(page.locator("#warnings")).to_contain_text("2 items have no page")


def test_editions_are_marked_out_of_date_and_outlast_the_imports(page, visit, folder, jsonl):
    visit("/editions")
    change_settings(folder, QUICK)
    build(folder)
    decide(folder, "stop KELP")
    add(folder, jsonl("The walrus"))
    page.set_viewport_size({"width": 360, "height": 700})
    for screen in "settings", "editions", "build":
        visit(f"/{screen}")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, screen
    expect(page.locator(".outdated")).to_contain_text("the records and the decisions have changed")
    undo(folder)
    remove(folder, imports=[each.number for each in Catalog.open(folder).manifest.in_force])
    page.reload()
    expect(page.locator(".outdated")).to_contain_text("the records have changed")
    assert pypdf.PdfReader(downloaded(page, "Download the PDF")).pages
