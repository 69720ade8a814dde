"""Proof and Decisions in Chromium. The tests share one server, and each starts with no decisions."""

import pytest
from playwright.sync_api import expect

from permuterm.api.catalog import add, remove
from permuterm.api.decisions import decisions
from permuterm.api.review import decide, undo
from tests.web.driving import answer, area, choose, press, settled
from tests.web.proof_cases import make_journal


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return make_journal(tmp_path_factory.mktemp("proofing"))


@pytest.fixture(autouse=True)
def undecided(folder):
    while undo(folder):
        pass


def standing(folder):
    return [each.line for each in decisions(folder).standing]


def test_five_kinds_of_correction_are_made_on_the_page(page, visit, folder):
    visit("/proof")
    picture = page.locator("#leaf img").get_attribute("src")
    choose(page, "trivia:", "Strike")
    page.get_by_role("button", name="Strike it everywhere").dblclick()
    settled(page, "“TRIVIA” is struck from the index.")
    expect(area(page, "trivia")).to_have_count(0)
    assert page.locator("#leaf img").get_attribute("src") != picture
    assert page.locator("#leaf img").evaluate("image => image.naturalWidth") > 1000

    choose(page, "mudflats:", "Rename")
    answer(page, "Print it as", "Tidal flats")
    settled(page, "is renamed “Tidal flats”")
    expect(area(page, "Tidal flats:")).to_have_class("marked")

    choose(page, "egrets:", "Merge")
    answer(page, "Merge it into", "herons")
    settled(page, "“EGRETS” is merged into “HERONS”.")
    choose(page, "egrets see herons", "Strike")
    expect(page.locator("#entry")).to_contain_text("only lead to another heading", use_inner_text=True)
    page.get_by_role("button", name="Strike", exact=True).click()
    settled(page, "The cross-reference from “egrets” to “HERONS” is struck.")
    expect(area(page, "egrets")).to_have_count(0)

    choose(page, "prey:", "Bind")
    answer(page, "Words to bind", "birds of prey")
    settled(page, "is bound as one term")
    expect(area(page, "birds of prey: voles")).to_have_class("marked")

    choose(page, "otters", "Cross-reference")
    answer(page, "See also", "tidal flats")
    settled(page, "has a cross-reference")
    expect(area(page, "see also Tidal flats")).to_have_count(1)
    assert standing(folder)[::-1] == [
        "stop TRIVIA",
        "print MUDFLATS -> Tidal flats",
        "correct EGRETS -> HERONS",
        "strike see egrets -> HERONS",
        "bind birds of prey",
        "see also OTTERS -> MUDFLATS",
    ]

    press(page, "u")
    settled(page, "Took back: “OTTERS”")
    expect(area(page, "see also Tidal flats")).to_have_count(0)
    press(page, "y")
    settled(page, "Decided again: “OTTERS”")
    expect(area(page, "see also Tidal flats")).to_have_count(1)


def test_a_slip_is_refused_or_warned_of(page, visit, folder):
    visit("/proof")
    choose(page, "herons:", "Rename")
    answer(page, "Print it as", "a -> b")
    settled(page, "A heading cannot hold “->”")
    assert standing(folder) == []
    choose(page, "herons:", "Bind")
    answer(page, "Words to bind", "HAERT FAILUER")
    settled(page, "Nothing on this page has changed.")
    expect(page.locator("#notices")).to_contain_text("No title has HAERT-FAILUER")


def test_a_co_term_an_author_and_a_record_are_reached_by_keyboard(page, visit, folder):
    visit("/proof?q=kelp")
    expect(area(page, "kelp")).to_be_focused()
    press(page, "j j Enter")
    expect(page.locator("#entry-name")).to_have_text("urchins")
    expect(page.locator("#entry-items .title")).to_have_text(["Kelp and urchins"])
    press(page, "Escape")
    expect(area(page, "urchins, ")).to_be_focused()

    page.get_by_role("link", name="Author Index").click()
    choose(page, "Lindh, Anna", "Join")
    answer(page, "The same person as", "Lind, Anna")
    settled(page, "is the same person as “Lind, Anna”")
    area(page, "Vaneck").click()
    page.get_by_role("link", name="Correct the record").click()
    expect(page.locator("h1")).to_contain_text("Plankton in fjrods")
    page.get_by_role("link", name="Back to the proof").click()
    expect(area(page, "Vaneck")).to_have_class("marked")


def test_a_double_click_undoes_one_decision_and_redoes_one(page, visit, folder):
    for line in "stop SALT", "stop TRIVIA", "stop WINTER":
        decide(folder, line)
    visit("/decisions")
    page.locator(".undo li", has_text="TRIVIA").get_by_role("button").dblclick()
    settled(page, "Took back: “TRIVIA” is struck from the index.")
    assert standing(folder) == ["stop WINTER", "stop SALT"]
    # A slow second click falls on the button that has taken the first one's place.
    page.locator(".undo button").first.dispatch_event("click", {"detail": 2})
    page.locator(".redo button").first.dblclick()
    settled(page, "Decided again: “TRIVIA”")
    assert standing(folder) == ["stop TRIVIA", "stop WINTER", "stop SALT"]


def test_on_a_phone_the_panel_leaves_its_entry_in_view(page, visit):
    page.set_viewport_size({"width": 390, "height": 700})
    visit("/proof")
    area(page, "herons:").click()
    clicked, panel = area(page, "herons:").bounding_box(), page.locator("#entry").bounding_box()
    assert 0 <= clicked["y"] < panel["y"] - clicked["height"]
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_an_inverted_form_is_struck_alone_and_a_field_is_ready_for_typing(page, visit, folder, jsonl):
    add(folder, jsonl("Lunatic asylums"))
    visit("/proof")
    choose(page, "asylums, lunatic", "Rename")
    expect(page.get_by_label("Print it as")).to_be_focused()
    page.locator("#entry summary:visible", has_text="Strike").click()
    page.get_by_role("button", name="Strike this inverted form only").click()
    settled(page, "is struck")
    expect(area(page, "asylums")).to_have_count(0)
    expect(area(page, "lunatic asylums")).to_have_count(1)
    remove(folder, imports="last")
