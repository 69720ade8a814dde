"""Links, "Go to", Back and the keyboard in Chromium: the reader gets to her entry, and keeps her place."""

import pytest
from lxml import html

from permuterm.api.build import build_files
from tests.site.conftest import plain_front_matter
from tests.site.reading import in_view, printed_text, searched, settled

LINES = "//*[@class='column']/*[self::p or self::h2 or self::h3][not(contains(@class, 'continued'))]"
MARKED = """() => [...document.querySelectorAll(".column > p:not(.under)")]
    .filter((line) => getComputedStyle(line).boxShadow !== "none").map((line) => line.textContent)"""


def files_of(site, part):
    return sorted(site.folder.glob(f"pages/{part}-*"), key=lambda file: int(file.stem.split("-")[-1]))


def go_to(tab, text):
    """Type where no heading is marked, or where the text leads to another than the one that is."""
    settled(tab)
    before = tab.url
    tab.fill("#go", text)
    tab.keyboard.press("Enter")
    tab.wait_for_url(lambda url: url != before)
    in_view(tab, ":is(:target, .no-heading):focus")


def open_references(site, tab):
    tab.goto(f"{site.url}/search.html?q=beauties")
    tab.click(".results .locator a")
    settled(tab)
    references = tab.locator(":target ~ .onward").first.locator("details").last
    references.locator("summary").click()
    return references


def place_of(link):
    """Where it stands in the window, once the fonts can no longer move it."""
    return link.evaluate("(link) => document.fonts.ready.then(() => link.getBoundingClientRect().top)")


def test_every_reference_leads_to_its_entry_and_back_to_the_open_list(citing_site, tab):
    references = open_references(citing_site, tab)
    for text in "W2128438887", "overleaf":
        link = references.get_by_role("link", name=text)
        link.focus()
        before = place_of(link)
        tab.keyboard.press("Enter")
        tab.wait_for_url("**/citation-*")
        in_view(tab, ":target")
        assert text in tab.inner_text(":target")
        tab.go_back()
        in_view(tab, "details[open] a:focus")
        assert text in tab.inner_text(":focus")
        assert place_of(link) == pytest.approx(before, abs=1)


def test_back_returns_the_focus_to_the_link_that_was_followed(citing_site, tab):
    inward = "//*[@class='column']/p//a[starts-with(@href, $name)]"
    source = next(
        file for file in files_of(citing_site, "source") if html.parse(file).xpath(inward, name=file.name)
    )
    for page, links in (
        (f"pages/{files_of(citing_site, 'subject')[0].name}", ".column a[href^=source]"),
        (f"pages/{source.name}", f".column > p a[href^='{source.name}']"),  # within one file
        ("search.html?q=kelp", ".locator a"),
    ):
        tab.goto(f"{citing_site.url}/{page}")
        settled(tab)
        link = tab.locator(links).last
        link.focus()
        tab.keyboard.press("Enter")
        in_view(tab, ":target:focus")
        tab.go_back()
        in_view(tab, "a:focus")
        assert link.evaluate("(link) => link === document.activeElement")


def test_tab_goes_on_from_the_page_turned_to_and_never_under_the_bars(citing_site, tab):
    tab.set_viewport_size({"width": 1280, "height": 400})
    tab.goto(files_of(citing_site, "subject")[0].as_uri())
    settled(tab)
    tab.locator(".column a").first.focus()
    tab.keyboard.press("ArrowRight")
    tab.keyboard.press("Tab")
    assert tab.locator("#page-2 :focus").count() == 1

    links = tab.locator("#page-1 .column").first.locator("a")
    for top in 10, 60:  # under the toolbar, and under the running head
        links.nth(6).focus()
        links.nth(5).evaluate("(link, top) => scrollBy(0, link.getBoundingClientRect().top - top)", top)
        tab.keyboard.press("Shift+Tab")
        in_view(tab, ":focus")


@pytest.mark.parametrize(
    ("part", "headings"),
    [
        (
            "citation",
            {"van Raan": "VANRAAN AFJ", "Garfield, Eugene": "GARFIELD E", "A. F. J. van Raan": "VANRAAN AFJ"}
            | {"Garfield S": "GARFIELD S", "garf": "GARFIELD E"},
        ),
        ("source", {"Waltman, Ludo": "WALTMAN L", "Glaenzel": "GLÄNZEL W", "ludo waltman": "WALTMAN L"}),
        ("authors", {"Waltman L": "Waltman, Ludo", "Vanraan": "van Raan, Anthony F. J."}),
    ],
)
def test_go_to_finds_a_name_however_it_is_written(citing_site, tab, part, headings):
    tab.goto(f"{citing_site.url}/pages/{part}.html")
    for typed, heading in headings.items():
        go_to(tab, typed)
        assert tab.inner_text(":target").startswith(heading), typed


def test_go_to_says_so_when_there_is_no_such_heading(citing_site, tab):
    absent = {
        "source": ["Waltman, Zoe", "van Rossum", "Vans T", "Zz <b>$&"],
        "citation": ["Zuse"],
        "subject": ["kelq"],
    }
    for part, texts in absent.items():
        tab.goto(f"{citing_site.url}/pages/{part}.html")
        for typed in texts:
            go_to(tab, typed)
            tab.get_by_text(f"There is no heading “{typed}”.").wait_for()
            assert tab.locator(":target").count() == 0
    assert tab.inner_text(".no-heading + h3") > "KELQ"


def test_a_search_for_a_cited_author_leads_to_the_citation_index(citing_site, tab):
    for query in "Eugene+Garfield", "author:garfield", "Garfield+1955":
        tab.goto(f"{citing_site.url}/search.html?q={query}")
        assert "In the Citation Index: GARFIELD E" in searched(tab)
    tab.get_by_role("link", name="GARFIELD E").click()
    in_view(tab, ":target")
    assert tab.inner_text(":target") == "GARFIELD E"


def broken_entries(site, part):
    """Each entry that goes on in another column: its file, its id, and its lines."""
    entries = []
    for file in files_of(site, part):
        for line in html.fromstring(file.read_text(encoding="utf-8")).xpath(LINES):
            if (
                line.get("id")
                or "blank" in line.get("class", "")
                or line.xpath("preceding-sibling::*[1][self::div]")
            ):
                entries.append((file, line.get("id") if line.tag == "p" else None, []))
            entries[-1][2].append(line)
    return [each for each in entries if each[1] and each[2][0].getparent() is not each[2][-1].getparent()]


def columns_in_later_files(lines):
    roots = {line.getparent(): line.getroottree().getroot() for line in lines}
    return sum(root is not roots[lines[0].getparent()] for root in roots.values())


def test_an_entry_that_breaks_is_shown_whole(citing_site, tab):
    samples = {
        (part, min(columns_in_later_files(lines), 2)): (file, name, lines)
        for part in ("source", "citation")
        for file, name, lines in broken_entries(citing_site, part)
    }
    assert {reach for _, reach in samples} == {0, 1, 2}  # within a file, into the next, and far into it
    for (_, reach), (file, name, lines) in samples.items():
        tab.goto(f"{file.as_uri()}#{name}")
        in_view(tab, f"#{name}:focus")
        texts, marked = [line.text_content() for line in lines], tab.evaluate(MARKED)
        assert marked == (texts[: len(marked)] if reach == 2 else texts)
        assert tab.locator(".continued:not(.i0):visible + [id]").count() == 0  # none is left with no lines
        assert tab.get_by_role("link", name="The entry continues").is_visible() == (reach == 2)


def test_an_entry_that_goes_on_in_the_next_volume_leads_there(jsonl, tmp_path, monkeypatch, tab):
    plain_front_matter(monkeypatch)
    citing = {"year": 2015, "references": ["Selye H, 1946, J CLIN ENDOCRINOL, V6, P117"]}
    items = jsonl(*(citing | {"title": "Kelp", "doi": f"10.5555/{n}"} for n in range(700)))
    settings = ["edition.parts=citation", "edition.volume_pages=16", "layout.paper=130x130mm"]
    folder = build_files(items, out=tmp_path / "out", settings=[*settings, "edition.formats=html"]).folder
    [file] = folder.glob("pages/citation-1-*")
    tab.goto(f"{file.as_uri()}#{html.parse(file).xpath('//p/@id')[0]}")
    assert "/citation-2-" in tab.get_by_text("The entry continues").get_attribute("href")


def test_printing_puts_a_joined_entry_back(citing_site, tab):
    file, name, _ = broken_entries(citing_site, "source")[0]
    tab.goto(file.as_uri())
    settled(tab)
    plain = printed_text(tab)
    tab.goto(f"{file.as_uri()}#{name}")
    in_view(tab, ":target:focus")
    marked = tab.evaluate(MARKED)
    assert printed_text(tab) == plain
    assert tab.evaluate(MARKED) == marked
