"""From a folder with no catalog to its first records: from a spreadsheet, or by an ISSN."""

import pytest
from playwright.sync_api import expect

import permuterm
from permuterm.api.table_columns import FIELDS
from permuterm.web.app import create_app
from permuterm.web.guard import Access
from tests.harvesting.loopback import ISSN, Loopback, hanging
from tests.web.cases import MARKUP
from tests.web.dropping import drop, store

TALKS = ["Name of talk,Chair,Guest,Year,Section", f"Kelp {MARKUP},Bo Kay,Ida Marlow,2015,Room 4"]


@pytest.fixture
def service():
    service = Loopback(25)
    yield service
    service.close()


@pytest.fixture
def url(serving, tmp_path, service):
    """A workbench that harvests only from the service on this machine."""
    with serving(tmp_path, "--endpoint", service.url) as server:
        yield server.url


def test_a_catalog_is_made_and_a_table_is_stored_by_the_columns_chosen(page, url, tmp_path):
    (tmp_path / "notes.txt").write_text("mine", encoding="utf-8")
    page.goto(f"{url}/build")
    assert [file.name for file in tmp_path.iterdir()] == ["notes.txt"]
    page.get_by_role("button", name="Make a catalog here").click()
    page.wait_for_url("**/status")
    assert (tmp_path / "notes.txt").read_text(encoding="utf-8") == "mine"

    drop(page, costs=["Item,Sum", "Ink,4"], talks=TALKS)
    pending = page.locator("#pending")
    pending.get_by_role("button", name="Take out costs.csv").click()
    expect(pending.locator("legend")).to_have_text(["talks.csv"])
    expect(pending).to_contain_text("No column is read as the title")
    expect(pending).to_contain_text(f"Kelp {MARKUP}")
    offered = pending.get_by_label("Chair").locator("option").evaluate_all("all => all.map(o => o.value)")
    assert sorted(offered) == sorted(["", *FIELDS])
    for column, field in ("Name of talk", "Title"), ("Chair", "Authors"), ("Guest", "Authors"):
        pending.get_by_label(column).select_option(label=field)
    expect(page.locator("#message")).to_contain_text("takes the place of “Chair”")
    expect(pending.get_by_label("Chair")).to_have_value("")
    expect(pending.get_by_label("Section")).to_have_value("section")
    pending.get_by_label("Section").select_option(label="Leave out")
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert permuterm.status(tmp_path).records == 0

    links = store(page).locator(".next a").evaluate_all("all => all.map(a => a.pathname)")
    assert links == ["/settings", "/proof", "/build"]
    (row,) = permuterm.export(tmp_path, "records")
    assert (row["title"], row["heading"], row["section"]) == (f"Kelp {MARKUP}", "MARLOW I", None)

    drop(page, more=TALKS)
    expect(pending.get_by_label("Guest")).to_have_value("authors")
    expect(pending.get_by_label("Section")).to_have_value("")
    page.get_by_role("button", name="Cancel").click()
    expect(pending).to_be_empty()


def test_a_journal_is_fetched_by_its_issn_stopped_resumed_and_kept_up(page, url, tmp_path, service):
    permuterm.init(tmp_path)
    page.goto(url)
    issn, fetch = page.get_by_label("ISSN"), page.get_by_role("button", name="Fetch", exact=True)
    issn.fill("1234-5678")
    fetch.click()
    expect(page.locator("#message")).to_contain_text("is not an ISSN")

    service.faults = {2: hanging}
    issn.fill(ISSN)
    fetch.click()
    expect(page.locator("#harvest-progress")).to_contain_text("10 of 25")
    page.reload()
    page.get_by_role("button", name="Stop").click()
    expect(page.locator("#harvest-outcome")).to_contain_text("Fetching was stopped")
    assert permuterm.status(tmp_path).records == 0
    service.faults = {}
    fetch.click()
    expect(page.locator(".import-report")).to_contain_text("fetched25added25")
    assert service.sent == 25

    service.a_week_later()
    service.publish(25)
    page.get_by_role("button", name="Fetch what has changed").click()
    expect(page.locator("#summary")).to_contain_text("Records26")
    page.goto(url)
    page.get_by_role("link", name="What the last fetch brought").click()
    expect(page.locator(".import-report[data-number='2']")).to_contain_text("added1corrected0")


@pytest.mark.parametrize("field", ["endpoint", "oai"])
def test_a_request_cannot_name_an_address_to_harvest(connect, tmp_path, service, field):
    with connect(permuterm.init(tmp_path)) as client:
        client.app.state.endpoint = service.url
        assert client.post("/harvest", data={"issn": ISSN, field: service.url}).status_code == 400
        assert (client.get("/harvest").json()["result"], service.requests) == (None, [])


@pytest.mark.parametrize("access", [Access(read_only=True), Access("192.0.2.1")])
def test_a_read_only_workbench_makes_no_catalog_and_offers_no_change(connect, filled, tmp_path, access):
    with pytest.raises(permuterm.PermutermError, match="is not a catalog"):
        create_app(tmp_path, access)
    client, record = connect(filled, access), next(iter(permuterm.export(filled, "records")))["id"]
    for path in "/status", "/init", "/new", f"/edit?record={record}":
        answer = client.get(path, headers={"Accept": "text/html"})
        assert (answer.status_code, "<button" in answer.text) == (200, False), path


def test_a_catalog_that_has_lost_its_manifest_is_not_made_anew(catalog):
    (catalog / "store" / "manifest.json").unlink()
    with pytest.raises(permuterm.PermutermError, match="restore that from a backup"):
        create_app(catalog)
