"""The workbench in Chromium. The tests share one server, and each undoes its decisions."""

import pypdf
from playwright.sync_api import expect

from tests.web.cases import APART, DOUBTFUL, JOINED, SELYE, decisions
from tests.web.driving import press, settled

DROP = """text => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "shore.jsonl"));
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""


def test_an_editors_whole_round(page, url, folder, export):
    page.goto(url)
    page.evaluate(DROP, export.read_text(encoding="utf-8") + '{"year": 2015}\n')
    expect(page.locator("#import-report")).to_contain_text("1 record rejected")
    expect(page.locator("#import-report")).to_contain_text("shore.jsonl, line 63")
    expect(page.locator("#summary")).to_contain_text("Records62")

    page.get_by_role("navigation").get_by_role("link", name="Look up").click()
    page.get_by_label("Words of a title").fill("heron stress")
    press(page, "Enter")
    page.get_by_role("link", name="Stress in the heron").click()
    page.get_by_role("link", name=APART).click()

    page.get_by_role("searchbox").fill("Selye")
    page.get_by_role("button", name="Find").click()
    expect(page.locator("tr.work")).to_have_count(2)
    page.wait_for_load_state()
    press(page, "j Space j Space s")
    expect(page.locator("tr.work")).to_have_count(1)
    settled(page, "Recorded")
    assert decisions(folder)["works"] == [f"same {SELYE} | {APART}"]
    press(page, "u")
    expect(page.locator("tr.work")).to_have_count(2)
    assert decisions(folder)["works"] == []

    page.get_by_role("navigation").get_by_role("link", name="Build").click()
    page.get_by_label("Period").fill("2015")
    with page.expect_response("**/preview?*period=2015*"):
        press(page, "Enter")
    expect(page.locator(".sheet[aria-busy=false] img")).to_be_visible()
    page.get_by_role("button", name="Build the edition").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the PDF").click()
    assert download.value.path().read_bytes() == (folder / "output/2015/volume-1.pdf").read_bytes()
    assert any("CONN JW" in sheet.extract_text() for sheet in pypdf.PdfReader(download.value.path()).pages)

    page.get_by_role("link", name="Read it in the browser").click()
    page.locator("main").get_by_role("searchbox").fill("stress")
    press(page, "Enter")
    expect(page.locator(".results")).to_contain_text("Stress in the heron")


def test_variants_are_extracted_and_picks_outlast_a_search(page, visit, folder):
    visit("/cited?q=Selye+1946")
    press(page, "j j j Space e")
    expect(page.locator("tr.work")).to_have_count(2)
    settled(page, "Recorded")
    assert decisions(folder)["works"] == [f"extract {JOINED}"]
    press(page, "u")
    settled(page, "Took back")
    page.get_by_label(f"Pick the work {SELYE}").check()
    visit("/cited?q=Bors")
    press(page, "j Space d")
    settled(page, f"Recorded: These references are different works: “{SELYE}”; “{DOUBTFUL}”")
    press(page, "u")
    settled(page, "Took back")


def test_the_review_queue_from_the_keyboard(page, visit, folder):
    visit("/review?kind=doubtful+pair")
    question = page.locator(".question:visible")
    expect(question).to_contain_text(DOUBTFUL)
    for key, message in ("s", "are one work"), ("u", "Took back"), ("d", "are different works"):
        press(page, key)
        settled(page, message)
    assert decisions(folder)["works"] == [f"different {SELYE} | {DOUBTFUL}"]

    visit("/review?kind=new+term")
    term = question.get_attribute("data-about")
    press(page, "c")
    page.keyboard.type("kelp\n")
    settled(page, f"Recorded: “{term}” is merged into “kelp”")
    expect(question).not_to_have_attribute("data-about", term)
    for message in f"Took back: “{term}”", "Took back: These references":
        press(page, "u")
        settled(page, message)
    expect(question).to_have_attribute("data-about", term)
    assert decisions(folder) == {"terms": [], "works": [], "records": [], "people": []}


def test_the_spectrogram_is_hovered_clicked_dragged_and_sorted(page, visit):
    visit("/rpys")
    box, rows = page.locator("year-plot").bounding_box(), page.locator("[data-year]:visible")

    def point_at(year):
        page.mouse.move(
            box["x"] + page.locator("year-plot").evaluate(f"plot => plot.x({year})"), box["y"] + 99
        )

    point_at(1946)
    expect(page.locator("year-plot output")).to_have_text("1946: 63 citations, 63 above the median")
    page.mouse.down()
    page.mouse.up()
    expect(page.locator("#roots h2")).to_contain_text("63 citations of 2 works")
    point_at(1930)
    page.mouse.down()
    point_at(1960)
    page.mouse.up()
    expect(rows.locator("a")).to_have_text(["1931", "1946", "1950"])
    page.locator(".years").get_by_role("button", name="Citations").click()
    expect(rows.first).to_contain_text("1946")

    press(page, "j Space j Space s")
    expect(page.locator("#roots h2")).to_contain_text("62 citations of 1 work")  # one item cites both
    expect(rows).to_have_count(3)
    settled(page, "Recorded")
    press(page, "u")
    settled(page, "Took back")


def test_no_screen_is_wider_than_a_phone(page, visit):
    page.set_viewport_size({"width": 360, "height": 700})
    screens = "status lookup?q=kelp cited?q=Selye+1946 review terms?q=kelp rpys measures openapi"
    for screen in screens.split():
        assert visit(f"/{screen}").ok
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, screen
