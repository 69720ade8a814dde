"""Correcting records in the browser: by dropping their files again, and in a record's form."""

import pytest
from playwright.sync_api import expect

import permuterm
from permuterm.readers.fields.typed_values import EDITABLE
from tests.web.cases import MARKUP
from tests.web.driving import settled
from tests.web.dropping import drop, store

HEADER = "Title,Author,Year,Month"
PAPERS = [
    HEADER,
    "Tidal mixing in fjrods,Ida Marlow,2019,2",
    "Limpets,Bo Qvist,2019,2",
    "Eels,Ken Ito,2019,2",
]
NOTES = [HEADER, "Salt pans,Mia Sand,2020,5"]


@pytest.fixture
def holding(page, url, folder, tmp_path):
    """Make the catalog hold one import of some files, show its screen, and give the import's number."""

    def holding(**files):
        if numbers := [each.number for each in permuterm.status(folder, brief=True).imports]:
            permuterm.remove(folder, imports=numbers)
        for name, lines in files.items():
            (tmp_path / f"{name}.csv").write_text("\n".join(lines), encoding="utf-8")
        number = permuterm.add(folder, [tmp_path / f"{name}.csv" for name in files]).number
        page.goto(url)
        return number

    return holding


def titles(folder, period=None):
    return sorted(row["title"] for row in permuterm.export(folder, "records", period=period))


def test_a_mended_sheet_corrects_its_row_and_the_report_outlasts_a_reload(page, folder, holding):
    holding(papers=PAPERS)
    drop(
        page, papers=[*(row.replace("fjrods", "fjords") for row in PAPERS), ",Nobody,2019,2", ",Anon,2019,3"]
    )
    expect(page.locator("#pending")).to_contain_text("A file of this name was added before")
    report = store(page)
    assert titles(folder) == ["Eels", "Limpets", "Tidal mixing in fjords"]
    expect(report).to_contain_text("Title: Tidal mixing in fjords was Tidal mixing in fjrods")
    expect(report).to_contain_text("papers.csv, line 5")
    expect(report).to_contain_text("1 row merged")
    text = report.text_content()
    page.reload()
    expect(report).to_have_text(text)
    page.goto(page.url.partition("?")[0])
    page.get_by_role("link", name="papers.csv").click()
    expect(report).to_have_text(text)
    page.goto(page.url.replace("#", "&limit=1#"))
    expect(report).not_to_contain_text("line 6")
    page.get_by_role("link", name="Show them all").click()
    expect(report).to_have_text(text)


def test_options_hold_for_one_import_and_one_file_of_two_is_replaced_and_comes_back(page, folder, holding):
    first = holding(papers=PAPERS, notes=NOTES)
    options, replaced = (
        page.locator("#upload-options summary"),
        page.get_by_label(f"papers.csv of import {first}"),
    )
    options.click()
    page.get_by_label("File under one issue").fill("2019Q5")
    replaced.check()
    drop(page, shorter=PAPERS[:3])
    expect(store(page, "Nothing was added")).to_contain_text("is not a period. Write 2015Q1 or 2015.")
    expect(replaced).to_be_checked()

    page.get_by_label("File under one issue").fill("2019Q3")
    options.click()
    expect(options).to_contain_text(f"under 2019Q3; in place of papers.csv of import {first}")
    report = store(page)
    expect(report).to_contain_text("filed under 2019Q3")
    expect(report.locator("details", has_text="1 record dropped")).to_contain_text("Eels")
    assert titles(folder, "2019Q3") == ["Limpets", "Tidal mixing in fjrods"]

    drop(page, later=[HEADER, "Peat,Al Roy,2020,6"])
    store(page, f"Stored as import {first + 2}")
    assert titles(folder, "2020Q2") == ["Peat", "Salt pans"]

    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.message), dialog.accept()))
    page.get_by_role("button", name=f"Undo import {first + 1}").click()
    settled(page, f"What it replaced is back: import {first} (notes.csv, papers.csv)")
    assert f"will come back: import {first}" in asked[0]
    assert titles(folder, "2019Q1") == ["Eels", "Limpets", "Tidal mixing in fjrods"]


def test_a_record_is_typed_in_corrected_joined_parted_withdrawn_and_restored(page, url, folder, holding):
    holding(papers=PAPERS)
    outcome, title = page.locator("#record-outcome"), page.get_by_label("Title", exact=True)
    page.get_by_role("link", name="Add a record by hand").click()
    title.fill("Limpets of the shore")
    page.get_by_label("Authors").fill("Qvist, Bo\nHale, Jo")
    page.get_by_label("Pages").fill("3-9")
    page.get_by_role("button", name="Add the record").dblclick()
    outcome.get_by_role("link", name="Limpets of the shore").click()
    page.wait_for_url("**/edit?*")
    names = page.locator("#record-form [name]").evaluate_all("all => all.map(each => each.name)")
    assert set(names) == {*EDITABLE, "filed"} - {"date"}
    expect(page.locator("#about-pages")).to_have_text("Entered by hand")

    title.fill(f"<i>Limpets</i> {MARKUP}")
    page.get_by_label("Year").fill("soon")
    title.press("Enter")
    settled(page, "'soon' cannot be the year")
    page.get_by_label("Year").fill("")
    page.get_by_role("button", name="Withdraw").click()
    settled(page, "First save or discard")
    page.get_by_label("Authors").fill("Qvist, Bo\nHall, Jo")
    page.get_by_role("button", name="Save").click()
    expect(outcome).to_contain_text("Authors: “Hale, Jo” is now “Hall, Jo”.")
    expect(page.locator("h1")).to_have_text(f"Limpets {MARKUP}")
    expect(page.locator("#about-title")).to_contain_text("Your correction")
    assert set(permuterm.status(folder).corrections[-1].values) == {"title", "title_markup", "authors"}

    page.get_by_role("searchbox").fill("limpets")
    page.get_by_role("button", name="Find").click()
    page.get_by_role("button", name="Join with Limpets", exact=True).click()
    settled(page, "now one")
    expect(page.locator("#about-year")).to_have_text("papers.csv, line 3")
    page.get_by_role("checkbox", name="papers.csv, line 3").check()
    page.get_by_role("button", name="Part the ticked").click()
    expect(outcome).to_have_text("Limpets is now a record of its own.")
    expect(page.get_by_label("Year")).to_have_value("")

    page.get_by_role("button", name="Withdraw").click()
    settled(page, "is withdrawn")
    assert titles(folder) == ["Eels", "Limpets", "Tidal mixing in fjrods"]
    page.get_by_role("button", name="Restore").click()
    settled(page, "is restored")
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.get_by_role("link", name="Its terms and citations").click()
    page.get_by_role("link", name="Correct this record").click()
    page.wait_for_url("**/edit?*")
    page.locator(".corrections li", has_text="Changed").get_by_role("button", name="Undo").click()
    expect(title).to_have_value("Limpets of the shore")
