"""The site as it is published, in Chromium: rebuilt in place, as one of a series, and on paper."""

import pytest

from permuterm.api.build import build, build_series
from permuterm.api.catalog import add, init
from tests.site.conftest import plain_front_matter
from tests.site.reading import in_view, printed_text, searched, served

SMALL = ["edition.parts=subject,source", "edition.front_matter=false", "build.jobs=1"]
HTML = [*SMALL, "edition.formats=html"]
LOOK = """() => [getComputedStyle(document.documentElement).backgroundColor,
    getComputedStyle(document.body).color, getComputedStyle(document.querySelector("main a")).color]"""


def paper(title, family):
    return {"title": title, "authors": [{"family": family, "given": "A"}], "year": 2015}


@pytest.fixture
def catalog(tmp_path, jsonl, monkeypatch):
    plain_front_matter(monkeypatch)
    folder = init(tmp_path / "catalog")
    add(folder, jsonl(paper("Kelp in storms", "Lind")))
    return folder


def test_a_site_rebuilt_in_place_is_not_mixed_with_the_cache(catalog, jsonl, tab):
    with served(build(catalog, settings=HTML).folder) as url:
        tab.goto(f"{url}/search.html?q=kelp")
        assert "1 item." in searched(tab)
        tab.click(".results .locator a")
        in_view(tab, ":target:focus")

        add(catalog, jsonl(paper("Kelp and algae", "Abel")))
        build(catalog, settings=HTML)
        for query in "kelp+OR+algae", "kelp":  # a page that is not in the cache, and one that is
            tab.goto(f"{url}/search.html?q={query}", wait_until="commit")
            tab.get_by_text("2 items").wait_for()
        tab.get_by_role("link", name="LIND A").click()
        tab.locator("main:has-text('algae') :target:has-text('Kelp in storms')").wait_for()


def test_the_series_page_has_the_look_of_its_editions_and_a_link_from_each(catalog, tab):
    alone = build(catalog, period="2015", settings=HTML).folder
    tab.goto((alone / "index.html").as_uri())
    assert tab.get_by_text("All editions").count() == 0
    build_series(catalog, settings=HTML)
    assert build_series(catalog, settings=HTML) == []

    tab.emulate_media(color_scheme="dark")
    tab.set_viewport_size({"width": 340, "height": 640})
    for period in "2015", "2015-2019":
        tab.goto((catalog / "output" / period / "index.html").as_uri())
        look = tab.evaluate(LOOK)
        tab.get_by_role("link", name="All editions").click()
        tab.wait_for_url("**/output/index.html")
        assert tab.evaluate(LOOK) == look
    assert tab.locator("th").all_inner_texts() == ["Edition", "Items", "Pages"]

    build_series(catalog, settings=[*SMALL, "edition.formats=pdf"])
    tab.reload()
    assert tab.evaluate(LOOK) == look
    assert tab.locator("th").last.inner_text() == "PDF"
    assert tab.evaluate("document.documentElement.scrollWidth") == 340


@pytest.mark.parametrize("size", ["A4", "Letter"])
def test_the_home_page_prints_on_one_sheet(site, tab, size):
    tab.goto(f"{site.url}/index.html")
    [sheet] = printed_text(tab, format=size, margin=dict.fromkeys(["top", "right", "bottom", "left"], "15mm"))
    assert "Source items" in sheet and "L M N O" in sheet
