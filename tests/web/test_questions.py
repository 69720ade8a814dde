"""Review, reports and alerts in Chromium. The tests share one server, and each undoes its decisions."""

import random
import re
import threading

import pytest
import uvicorn
from playwright.sync_api import expect

from permuterm import add, cited, decide, init, lookup, remove, undo
from permuterm.search import index_cache
from permuterm.web.app import create_app
from permuterm.web.server import listen
from tests.invented import invented_records, write_records
from tests.web.cases import APART, ODD_RECORDS, SELYE, decisions
from tests.web.driving import PATIENCE, press, settled

PRICE = [
    f"{name}, 1963, LITTLE SCI BIG SCI"
    for name in ("Price D.J.D.S.", "Price", "[Anonymous]", "de Solla Price Derek J")
]
NO_DECISIONS = {"terms": [], "works": [], "records": [], "people": []}


def paper(title, family="Moss", given="A", **fields):
    return {"title": title, "authors": [{"family": family, "given": given}], "year": 2015} | fields


@pytest.fixture(scope="module")
def export(tmp_path_factory):
    records = invented_records(random.Random(8), 60) + ODD_RECORDS
    records += [
        paper(f"Growth of science, part {n + 1}", references=[text])
        for n, text in enumerate(PRICE + PRICE[:1] * 4)
    ]
    records += [paper("Mixing in glaicer lakes", references=["Early A, 1801, OLD BOOK"])]
    records += [paper(f"Voles of {given}", "Smith", given) for given in ("J.", "Jane", "John")]
    twin = {"venue": "Shore Science", "volume": "9"}
    records += [
        paper("Tidal mixing in shallow northern fjords", "Ek", pages=pages, **twin)
        for pages in ("1-9", "41-49")
    ]
    return write_records(tmp_path_factory.mktemp("export") / "shore.jsonl", records)


def answer(page, key, message):
    press(page, key)
    settled(page, message)


def test_a_corrected_slip_leads_to_its_title_and_back_goes_on_from_there(page, visit, folder):
    visit("/review?kind=new+term")
    question, queue = page.locator(".question:visible"), page.locator("#queue button").all_inner_texts()
    press(page, "n")
    answer(page, "a", f"Recorded: “{queue[1]}” is kept as a heading.")
    visit("/lookup")
    page.go_back()
    expect(question).to_have_attribute("data-about", queue[2])
    answer(page, "u", f"Took back: “{queue[1]}”")

    visit("/review?kind=misspelling")
    page.locator("#queue").get_by_text("GLAICER").click()
    answer(page, "c", "Recorded: “GLAICER” is merged into “GLACIER”.")
    expect(page.locator("#notices")).to_contain_text("The title itself is unchanged")
    (item,) = lookup(folder, "mixing lakes").items
    link = page.locator("#notices").get_by_role("link", name="Correct the title")
    expect(link).to_have_attribute("href", re.compile(rf"/edit\?record={item.record.id}$"))
    answer(page, "u", "Took back")
    expect(page.locator("#notices li")).to_have_count(0)
    assert decisions(folder) == NO_DECISIONS


def test_asking_for_more_gives_the_next_questions(page, visit):
    visit("/review?kind=new+term")
    everything = page.locator("#queue button").all_inner_texts()
    visit("/review?kind=new+term&limit=2")
    for start in 2, 4:
        press(page, "n n")
        with page.expect_event("load"):
            page.get_by_role("button", name="Ask for more").click()
        expect(page.locator("#queue button")).to_have_text(everything[start : start + 2])
    press(page, "n n")
    with page.expect_event("load"):
        page.get_by_role("button", name="Go back to those you passed over").click()
    expect(page.locator("#queue button")).to_have_text(everything[:2])


def test_keys_during_a_save_and_second_clicks_do_nothing(page, visit, folder):
    visit("/review?kind=new+term")
    queue, held = page.locator("#queue button").all_inner_texts(), []
    page.route("**/decide", lambda route: held.append(route), times=1)
    with page.expect_request("**/decide"):
        press(page, "a")
    page.keyboard.type("sax unsaid")
    held[0].continue_()
    settled(page, "Recorded")
    expect(page.locator(".question:visible")).to_have_attribute("data-about", queue[1])
    answer(page, "x", "is struck")
    assert decisions(folder)["terms"] == [f"accept {queue[0]}", f"stop {queue[1]}"]

    page.get_by_role("button", name="Undo").hover()
    for clicks in 1, 2:  # a double click so slow that the first is answered before the second
        page.mouse.down(click_count=clicks)
        page.mouse.up(click_count=clicks)
        settled(page, f"Took back: “{queue[1]}”")
    assert decisions(folder)["terms"] == [f"accept {queue[0]}"]
    answer(page, "u", f"Took back: “{queue[0]}”")


def test_undo_takes_back_only_the_decision_that_it_names(page, visit, folder):
    visit("/review?kind=new+term")
    answer(page, "a", "Recorded")
    answer(page, "x", "is struck")
    undo(folder)  # elsewhere, as the next is
    decide(folder, "stop KELP")
    answer(page, "u", "That was taken back already")
    answer(page, "u", "is kept as a heading")
    assert decisions(folder)["terms"] == ["stop KELP"]
    asked = []
    page.on("dialog", lambda dialog: asked.append(dialog.message) or dialog.accept())
    answer(page, "u", "Took back: “KELP”")
    answer(page, "u", "There is no decision to take back")
    assert asked == ["Take back this earlier decision?\n\n“KELP” is struck from the index."]


def test_people_and_records_are_asked_about_by_name(page, visit, folder):
    visit("/review?kind=namesake")
    expect(page.locator(".question:visible").get_by_role("link", name="Voles of Jane")).to_be_visible()
    answer(page, "k", "Recorded: The author “Smith, J.”")
    answer(page, "u", "Took back: The author")
    visit("/review?kind=possible+duplicate")
    expect(page.locator(".question:visible .evidence a")).to_have_count(2)
    expect(page.locator(".question:visible")).not_to_contain_text(re.compile("r[0-9a-f]{10}"))
    answer(page, "s", "Recorded: “Tidal mixing")
    answer(page, "u", "Took back: “Tidal mixing")
    assert decisions(folder) == NO_DECISIONS


def test_a_written_decision_gives_its_warning(page, visit):
    visit("/review?kind=acronym")
    page.get_by_text("Write a decision yourself").click()
    page.get_by_label("The decision").fill("bind HAERT FAILUER")
    answer(page, "Enter", "Recorded")
    expect(page.locator("#notices")).to_contain_text(
        re.compile("No title has HAERT.FAILUER.*under Decisions", re.I)
    )
    page.get_by_role("button", name="Undo").click()
    settled(page, "Took back")


def test_alerts_warn_mark_what_is_new_and_are_deleted_on_their_own_page(page, visit, folder, tmp_path):
    visit("/alerts")
    for author, warnings in (
        ("Leind A", ["Nothing in the catalog meets “author Leind A” yet."]),
        ("Selye H", []),
    ):
        page.get_by_label("Profile, new or saved").fill("Dr Ek")
        page.get_by_label("Items by or citing an author").fill(author)
        page.get_by_role("button", name="Watch").click()
        expect(page.locator(".chips")).to_contain_text(author)
        settled(page, "Saved the profile")
        expect(page.locator("#notices span")).to_have_text(warnings)
    expect(page.locator(".new")).to_have_count(0)

    older = [paper(f"Walrus {n}", year=1990 + n, references=[SELYE]) for n in range(7)]
    add(folder, write_records(tmp_path / "older.jsonl", older))
    visit("/alerts")
    expect(page.locator("tr:has(.new)")).to_contain_text(["Walrus"] * 7)
    expect(page.locator(".new")).to_have_count(7)
    page.get_by_role("button", name="Mark as seen").click()
    settled(page, "Marked 7 items as seen")
    expect(page.locator(".new")).to_have_count(0)
    remove(folder, imports="last")

    page.get_by_role("link", name="Show more").click()
    page.wait_for_url("**/alerts?name=*")
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Delete").click()
    settled(page, "Deleted the profile")
    expect(page.locator("#profiles")).to_contain_text("There are no profiles yet")


def test_a_warning_follows_to_the_next_screen_once(page, visit):
    visit("/lookup")
    page.evaluate("""async () => {
        (await import("/assets/page.js")).warn("Mind the <b>gap</b>.");
    }""")
    for warnings in ["Mind the <b>gap</b>."], []:
        visit("/lookup")
        expect(page.locator("#notices span")).to_have_text(warnings)


def test_only_the_picked_variant_leaves_and_a_work_outlasts_its_id(page, visit, folder):
    visit("/cited?q=Price+1963")
    for text in PRICE[:2]:
        page.get_by_label(f"Pick the variant {text}").check()
    answer(page, "d", "are different works")
    assert [work.citations for work in cited(folder, "LITTLE SCI").works] == [7, 1]
    answer(page, "u", "Took back")

    visit("/cited?q=Selye+1946")
    page.get_by_label(f"Pick the work {SELYE}").check()
    visit(f"/cited?q={cited(folder, APART).works[0].work}")
    expect(page.get_by_role("searchbox")).to_have_value(APART)
    assert page.title().startswith(APART)
    page.get_by_label(f"Pick the work {APART}").check()
    answer(page, "s", "are one work")
    expect(page.locator("tr.work")).to_contain_text("1946")
    answer(page, "u", "Took back")


def test_a_pair_and_a_narrowed_topic_keep_their_counts(page, visit):
    visit("/terms?list=pairs&period=2015")
    names = []
    for tab in "Pairs", "Commonest":
        page.get_by_role("link", name=tab).click()
        expect(page.get_by_role("link", name=tab)).to_have_attribute("aria-current", "true")
        with page.expect_download() as download:
            page.get_by_role("link", name="CSV").click()
        names.append(download.value.suggested_filename)
    assert names == ["terms-pairs-2015.csv", "terms-2015.csv"]

    page.go_back()
    row = page.locator("tbody tr:has-text(' + ')").first
    count = row.locator(".number").first.inner_text()
    row.get_by_role("link").click()
    expect(page.locator(".results li")).to_have_count(int(count))

    visit("/lookup?q=kelp")
    page.locator(".leaders a").first.click()
    expect(page.get_by_role("searchbox")).not_to_have_value("kelp")
    page.locator("#history").get_by_text("The figures").click()
    by_year = page.locator("#history td:nth-child(2)").all_inner_texts()
    expect(page.locator(".results li")).to_have_count(sum(map(int, by_year)))
    page.locator("#history").get_by_role("link").first.click()
    expect(page.get_by_role("searchbox")).to_have_value(re.compile("year:"))
    expect(page.locator(".results li")).to_have_count(int(by_year[0]))


def test_peaks_are_chosen_by_their_labels_and_filters_keep_the_view(page, visit):
    visit("/rpys")
    heading = page.locator("#roots h2")
    label = page.locator("[data-peak='1946']")
    box = label.bounding_box()
    label.click(position={"x": box["width"] / 2 - 10, "y": box["height"] / 2})  # over an earlier year
    expect(heading).to_contain_text("1946")
    page.get_by_role("link", name="Back to the peaks").click()
    expect(heading).to_have_text("Behind the peaks")

    page.get_by_label("First year shown").fill("1940")
    page.get_by_label("Median over").fill("7")
    with page.expect_event("load"):
        press(page, "Enter")
    with page.expect_event("load"):
        page.locator("#roots").get_by_role("link", name="Leave out").first.click()
    expect(page.locator("figcaption")).to_contain_text("“SELYE H 1946 J CLIN ENDOCRINOL 6 117”")
    expect(page.get_by_label("Median over")).to_have_value("7")
    expect(page.get_by_label("First year shown")).to_have_value("1940")


def test_an_empty_period_is_said_to_be_so(page, visit):
    for path in (
        "cited?",
        "rpys?",
        "measures?",
        "terms?",
        "terms?q=kelp&",
        "lookup?q=kelp&",
        "review?",
        "resolve?q=Ek+1999&",
    ):
        visit(f"/{path}period=1999")
        expect(page.locator("main")).to_contain_text("The period is empty")
        expect(page.locator("main")).not_to_contain_text(re.compile("export", re.I))


@pytest.fixture
def impatient(tmp_path):
    """A new catalog, served from this process by a workbench that does not wait for a new index."""
    app = create_app(catalog := init(tmp_path / "new"))
    app.state.workbench.fallback.seconds = 0
    server = uvicorn.Server(uvicorn.Config(app, log_config=None))
    with listen("127.0.0.1", 0) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        yield catalog, f"http://127.0.0.1:{listener.getsockname()[1]}"
        server.should_exit = True
        thread.join()


def test_the_index_of_an_empty_catalog_does_not_answer_for_its_first_import(
    tab, impatient, jsonl, monkeypatch
):
    catalog, url = impatient
    tab.goto(f"{url}/lookup?q=walrus", timeout=PATIENCE)
    expect(tab.locator("main")).to_contain_text("The catalog is empty")
    add(catalog, jsonl("The walrus"))
    passed_over, fetch = threading.Event(), index_cache.fetch
    # The new index is not ready until the earlier one has been tried.
    monkeypatch.setattr(index_cache._OPEN, "_renew", lambda *_: passed_over.set())
    monkeypatch.setattr(index_cache._OPEN, "_fetch", lambda *asked: passed_over.wait(60) and fetch(*asked))
    tab.reload(timeout=PATIENCE)
    expect(tab.locator(".results")).to_contain_text("The walrus")
    expect(tab.locator("#warnings")).to_be_empty()
