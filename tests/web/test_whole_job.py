"""An editor's whole job in Chromium: from an empty folder to the files for the printer and the typesetter."""

from pathlib import Path

import docx
import pypdf
import pytest
from playwright.sync_api import expect

from tests.web.driving import PATIENCE, answer, area, choose, downloaded, settled
from tests.web.dropping import store

SPREADSHEET = Path(__file__).parents[2] / "examples" / "shore-science-volume-11.csv"
PRINTED = ["Baltic Sea", "erosion of sand dunes", "see also sea otters", "Seagrass meadows as", "Lind, Anna"]
GONE = ["uptake:", "medows", "Lind, A.", "poaching:"]


@pytest.fixture
def page(tab):
    tab.set_default_timeout(PATIENCE)
    return tab


def go(page, name):
    page.locator(".masthead").get_by_role("link", name=name, exact=True).click()
    expect(page.locator(".masthead [aria-current]")).to_have_text(name)
    page.wait_for_load_state()


def add_spreadsheet(page):
    page.get_by_role("button", name="Make a catalog here").click()
    page.wait_for_url("**/status")
    page.locator("[type=file]").set_input_files(SPREADSHEET)
    store(page)


def choose_settings(page):
    page.get_by_text("Bound into a journal").click()
    expect(page.get_by_label("Left running head")).to_have_value("{title}")
    page.get_by_label("First page").fill("257")
    page.get_by_role("link", name="Go on to Build").click()
    expect(page.locator("main")).to_contain_text("from page 257")


def correct(page):
    choose(page, "uptake", "Strike")
    page.get_by_role("button", name="Strike it everywhere").click()
    settled(page, "is struck")
    for heading, action, label, text, said in [
        ("Baltic", "Rename", "Print it as", "Baltic Sea", "is renamed"),
        ("poaching:", "Merge", "Merge it into", "lobster fisheries", "is merged"),
        ("erosion:", "Bind", "Words to bind", "erosion of sand dunes", "is bound"),
        ("lobsters:", "Cross-reference", "See also", "sea otters", "has a cross-reference"),
    ]:
        choose(page, heading, action)
        answer(page, label, text)
        settled(page, said)
    area(page, "cod:").click()
    page.get_by_role("link", name="Correct the record").click()
    page.wait_for_load_state()
    page.get_by_label("Title", exact=True).fill("Seagrass meadows as nurseries for cod")
    page.get_by_role("button", name="Save").click()
    settled(page, "The corrections are saved")
    go(page, "Proof")
    page.get_by_role("link", name="Author Index").click()
    choose(page, "Lind, A.", "Join")
    answer(page, "The same person as", "Lind, Anna")
    settled(page, "is the same person")


def check_files(page):
    pdf, word = pypdf.PdfReader(downloaded(page, "Download the PDF")), downloaded(page, "Word file")
    assert "257" in pdf.pages[0].extract_text()
    paragraphs = docx.Document(word).paragraphs
    for lines in [each.extract_text() for each in pdf.pages], [each.text for each in paragraphs]:
        text = " ".join(" ".join(lines).split())
        assert [each for each in PRINTED if each not in text] == []
        assert [each for each in GONE if each in text] == []


def test_corrections_made_in_proof_are_printed_and_outlast_a_restart(page, serving, tmp_path):
    with serving(tmp_path / "journal") as server:
        page.goto(server.url)
        add_spreadsheet(page)
        go(page, "Settings")
        choose_settings(page)
        go(page, "Proof")
        correct(page)
    with serving(tmp_path / "journal") as server:
        page.goto(f"{server.url}/decisions")
        expect(page.locator(".undo li")).to_have_count(7)
        go(page, "Build")
        page.get_by_role("button", name="Build the edition").click()
        settled(page, "The edition is ready")
        check_files(page)
