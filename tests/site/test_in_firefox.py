"""The site's main paths in Firefox, from disk and from a server."""

import pytest
from marionette_driver import Wait
from marionette_driver.errors import JavascriptException
from marionette_driver.keys import Keys

from permuterm.api.lookup import lookup
from tests.browser import TIMEOUT
from tests.site.reading import IN_VIEW, served

SEARCHED = ".found[aria-busy=false]"


def wait(firefox, condition, *arguments):
    """Until a JavaScript function gives something true. A page may be left while it runs."""
    script = f"return ({condition})(...arguments)"
    return Wait(firefox, TIMEOUT, 0.03, JavascriptException).until(
        lambda _: firefox.execute_script(script, arguments, sandbox=None), message=f"{condition} {arguments}"
    )


def find(firefox, selector):
    return firefox.find_element("css selector", selector)


def in_view(firefox, selector, text=""):
    has_text = "document.querySelector(selector).textContent.includes(text)"
    wait(firefox, f"(selector, text) => ({IN_VIEW})(selector) && {has_text}", selector, text)


def press(firefox, keys):
    firefox.actions.sequence("key", "keyboard").send_keys(keys).perform()


def open_page(firefox, url):
    firefox.navigate(url)
    wait(firefox, "() => history.state?.place")


def test_search_gives_what_the_command_gives(site, firefox):
    for query in "birth control", "oesoph* OR (author:zorn NOT control)", "控制":
        open_page(firefox, f"{site.url}/index.html")
        press(firefox, f"/{query}{Keys.ENTER}")
        find(firefox, SEARCHED)
        shown = [each.text for each in firefox.find_elements("css selector", ".results .locator")]
        assert shown == [item.locator for item in lookup(site.catalog, query, limit=20).items]


def test_a_reader_goes_from_a_search_to_a_cited_work_and_back(citing_site, firefox):
    with served(citing_site.folder) as url:
        open_page(firefox, f"{url}/search.html?q=beauties")
        find(firefox, ".results .locator a").click()
        in_view(firefox, ":target:focus", "Sleeping beauties")
        assert find(firefox, ":target").value_of_css_property("box-shadow") != "none"
        find(firefox, ":target ~ .onward details:last-child summary").click()
        firefox.find_element("partial link text", "W2128438887").click()
        in_view(firefox, ".citation :target:focus", "W2128438887")
        firefox.go_back()
        in_view(firefox, "details[open] a:focus", "W2128438887")
        firefox.go_back()
        in_view(firefox, ".results a:focus", "VANRAAN")


def test_keys_turn_pages_and_go_to_a_name(citing_site, firefox):
    open_page(firefox, f"{citing_site.url}/pages/subject-1-1.html")
    press(firefox, Keys.ARROW_RIGHT + Keys.TAB)
    in_view(firefox, "#page-2 :focus")

    open_page(firefox, f"{citing_site.url}/pages/source.html")
    press(firefox, f"gWaltman, Ludo{Keys.ENTER}")
    in_view(firefox, ":target:focus", "WALTMAN L")
    press(firefox, f"gvan Rossum{Keys.ENTER}")
    in_view(firefox, ".no-heading", "There is no heading “van Rossum”")


@pytest.mark.parametrize("part", ["subject", "citation", "source"])
def test_the_lines_fit_their_columns_in_the_edition_s_type(site, firefox, part):
    open_page(firefox, min(site.folder.glob(f"pages/{part}-*")).as_uri())
    wait(firefox, "() => [...document.fonts].some((font) => font.status === 'loaded')")
    wait(firefox, "() => document.fonts.status === 'loaded'")
    overruns = """return [...document.querySelectorAll(".column")]
        .map((box) => box.scrollWidth - box.clientWidth)"""
    assert max(firefox.execute_script(overruns)) <= 1
