"""The site in Chromium, from disk: reading, searching and printing."""

import random
from urllib.parse import urlencode

import pypdfium2
import pytest
from lxml import html

from permuterm.api.build import build_files
from permuterm.api.lookup import lookup
from permuterm.catalog.folder import Catalog
from permuterm.indexes.catalog_lexicon import lexicon_of
from permuterm.model.diagnostics import UsageError
from permuterm.model.filing import filing_key
from tests.invented import WORDS
from tests.site.page_comparison import assert_same_page
from tests.site.reading import in_view, searched, settled

QUERIES = [
    *("birth control", "CONTROL Births", "birth-control clinic", "vitamin a", "a vitamin", "the", "the kelp"),
    *("tumor", "tumours esophagus", "haemoglobins", "β thalassemia", "usa", "U.S.A.", "who", "WHO tumor"),
    *(
        "classif*",
        "oesoph*",
        "zz*",
        "coauthor",
        "co-author",
        "health care",
        "analysis",
        "crohn’s mouse",
        "μg",
    ),
    *(
        "angstrom",
        "LODZ",
        "il2",
        "IL-10 kelp",
        "控制",
        "控",
        "климата",
        "methods",
        "peat",
        "newt",
        "salamander",
    ),
    *(
        "klep",
        "strom lihcen",
        "kelp mosquito",
        "classification",
        "constructor",
        "__proto__",
        "kelp und storm",
    ),
]
LANGUAGE = [
    *("kelp NOT storm", "NOT kelp", "(kelp OR tumor) year:2015", "kelp OR storm lichen", "klep NOT storm"),
    *('"control of mosquito"', '"of the"', '"classif* health*"', "*ification", "*emo*", "(β) OR “vitamin a”"),
    *(
        "author:zorn control",
        'author:"de Wied" type:letter',
        "author:(nun* OR ito)",
        "journal:shore year:-2014",
    ),
    *(
        "Zorn control",
        "zorn",
        "10.5555/shore.7 OR 1-1-81",
        "health care analyses",
        "gene(s) OR usa",
        "kelp AND storm",
    ),
]
MALFORMED = [
    '"kelp',
    "(kelp",
    "kelp)",
    "()",
    "OR kelp",
    "kelp NOT",
    "the OR kelp",
    "year:x",
    "type:x",
    "au:x",
    "author:",
]
SEARCH = """async (query) => {
  const index = await permuterm.tables.Index.open();
  const { readings, items, suggest } = await permuterm.lookup.search(index, query);
  const offered = Object.values(await suggest()).map((list) => list.map((each) => [each.query, each.items]));
  const locators = (await index.items.rows(items)).map(([locator]) => locator);
  return [locators, readings.map((each) => [each.text, each.status, each.items.size]), ...offered];
}"""


def test_search_gives_what_the_command_gives(site, tab):
    rng = random.Random(4)
    tab.goto(f"{site.url}/search.html")
    for query in [
        *QUERIES,
        *LANGUAGE,
        *(" ".join(rng.sample(WORDS[:14], rng.randint(1, 3))) for _ in range(15)),
    ]:
        found = lookup(site.catalog, query, limit=None)
        offered = found.narrower, found.did_you_mean, found.broader, found.see_also
        assert tab.evaluate(SEARCH, query) == [
            [item.locator for item in found.items],
            [[word.text, word.status, word.items] for word in found.words],
            *([[each.query, each.items] for each in some] for some in offered),
        ], query


def test_a_malformed_query_is_explained_as_the_command_explains_it(site, tab):
    for query in MALFORMED:
        tab.goto(f"{site.url}/search.html?{urlencode({'q': query})}")
        with pytest.raises(UsageError) as raised:
            lookup(site.catalog, query)
        assert str(raised.value).lower() in searched(tab).lower()


def test_the_nearest_items_are_marked_as_such(site, tab):
    tab.goto(f"{site.url}/search.html?q=birth+mosquito+hemoglobin")
    assert "Control of mosquitoes at birth" in searched(tab).partition("The nearest items")[2]


def test_words_are_read_as_in_python(site, tab):
    lexicon = lexicon_of(Catalog.open(site.catalog))
    rules = (site.catalog / "stoplists/spellings.txt").read_text(encoding="utf-8").lower().replace("-", "x")
    texts = [
        *rules.splitlines(),
        *lexicon.plurals.listed,
        *QUERIES,
        "l'école d'été isn't C++ R&D 1,000.5 TNF-α",
    ]
    texts += [
        "boxes viruses diagnoses studies heroes classes niches Straße Œuvre 007 viii カタカナの研究 ภาษาไทย"
    ]
    tab.goto(f"{site.url}/search.html")
    read = """async (texts) => {
      const { lexicon } = await permuterm.tables.Index.open();
      const keys = (text) => permuterm.words.tokens(text).map((word) => lexicon.keys(word.text));
      const withStatus = (all) => [all, lexicon.status(all[0])];
      return texts.map((text) => keys(text).map(withStatus));
    }"""
    for text, result in zip(texts, tab.evaluate(read, texts), strict=True):
        assert result == [[keys, lexicon.status(keys[0])] for keys in lexicon.query(text)]


def test_headings_are_sought_in_filing_order(site, tab):
    filed = sorted(
        ["2", "10", "Œuvre", "O'Hara", "IL-2", "IL-10", "ILEUM", "Łódź", "LYNX", "ЮГ"], key=filing_key
    )
    tab.goto(f"{site.url}/search.html")
    firsts = "(filed) => filed.map((text) => filed.find((heading) => permuterm.reaches(heading, text)))"
    assert tab.evaluate(firsts, filed) == filed


def test_a_reader_searches_and_follows_the_links_without_leaving_the_folder(site, tab):
    tab.goto(f"{site.url}/index.html")
    tab.keyboard.press("/")
    tab.keyboard.type("the klep\n")
    tab.wait_for_url("**/search.html?*")
    assert "Stopped, so not looked for: “the”" in searched(tab)
    tab.click("#suggestions a")
    tab.wait_for_url("**/search.html?q=the+kelp")
    assert "To narrow it" in searched(tab)
    tab.click("#more")
    tab.wait_for_selector(".results li:nth-child(21)")

    best = lookup(site.catalog, "kelp").items[0]
    tab.click(".results .locator a")
    tab.wait_for_url("**/source-*")
    in_view(tab, ":target:focus")
    assert (
        tab.evaluate("getComputedStyle(document.querySelector(':target')).backgroundColor")
        != "rgba(0, 0, 0, 0)"
    )
    onward = tab.locator(":target ~ .onward").first
    onward.get_by_text("subject").click()
    assert set(onward.locator("details[open] a").all_inner_texts()) <= set(best.terms)
    onward.get_by_role("link", name="KELP", exact=True).click()
    tab.wait_for_url("**/subject-*")
    in_view(tab, ":target")
    assert tab.inner_text(":target b") == "KELP"
    assert any(".woff?v=" in url for url in tab.requests)
    assert all(url.startswith(f"{site.url}/") for url in tab.requests)


def test_a_hostile_title_and_query_stay_text(site, tab):
    tab.goto(f"{site.url}/search.html?q=hostile+<img+src=x>")
    assert "<img src=x onerror=alert(1)>" in searched(tab)
    assert tab.locator("main img, main script").count() == 0


def test_the_spaces_between_styles_are_shown(jsonl, tmp_path, tab):
    items = jsonl({"title": "The fall of Reading Abbey", "year": 2020, "pages": "1-9", "type": "letter"})
    edition = build_files(
        items, out=tmp_path / "out", settings=["edition.preset=journal", "edition.formats=html"]
    )
    tab.goto(next(edition.folder.glob("pages/subject-1-*.html")).as_uri())
    widths = tab.evaluate(
        """() => {
            const texts = document.createTreeWalker(document.querySelector(".column"), NodeFilter.SHOW_TEXT);
            const range = document.createRange(), widths = [];
            while (texts.nextNode()) {
                range.selectNode(texts.currentNode);
                if (texts.currentNode.data === " ") widths.push(range.getBoundingClientRect().width);
            }
            return widths;
        }"""
    )
    assert widths and min(widths) > 1


def test_keys_turn_pages_and_go_to_a_heading(site, tab):
    tab.goto(f"{site.url}/pages/subject-1-1.html")
    settled(tab)
    tab.keyboard.press("ArrowRight")
    in_view(tab, "#page-2 .guides")
    tab.keyboard.press("ArrowRight")
    tab.wait_for_url("**/subject-1-3.html")
    settled(tab)
    tab.keyboard.press("g")
    tab.keyboard.type("tumo\n")
    tab.wait_for_url("**#a*")
    in_view(tab, ":target")
    assert tab.inner_text(":target b").startswith("TUMO")


def test_an_entry_far_from_its_heading_is_named_on_arrival(site, tab):
    tab.goto(f"{site.url}/search.html?q=mosquito")
    searched(tab)
    assert tab.inner_text(".results .locator").startswith("ZORN Z ")
    tab.click(".results .locator a")
    in_view(tab, ":target:focus")
    # Wherever the columns happen to break, the author's last entry that follows no heading.
    far = tab.locator(".column > :not(h3, .continued) + p[id]").last.get_attribute("id")
    tab.goto(f"{tab.url.partition('#')[0]}#{far}")
    in_view(tab, f".under:has(+ #{far})")
    assert tab.inner_text(".under") == "ZORN Z"


def test_a_link_keeps_its_target_in_view_while_the_pages_above_are_laid_out(site, tab):
    """The worst case: no page is laid out yet, the estimates are short, and there is no scroll anchoring."""
    tab.add_init_script(
        """const sheet = new CSSStyleSheet();
        sheet.replaceSync(`* { overflow-anchor: none } main { padding-top: 500vh }
            .page { contain-intrinsic-block-size: auto 100px !important }`);
        document.adoptedStyleSheets = [sheet];"""
    )
    files = sorted(site.folder.glob("pages/source-*"))
    second_page = html.parse(files[0]).xpath("(//section)[2]//p/@id")
    tab.goto(f"{files[0].as_uri()}#{second_page[0]}")
    tab.wait_for_function("document.querySelector('.column').checkVisibility({contentVisibilityAuto: true})")
    in_view(tab, ":target")


def test_nothing_is_wider_than_a_phone(site, tab):
    tab.set_viewport_size({"width": 340, "height": 640})
    names = [next(site.folder.glob(f"pages/{part}-*")).name for part in ("subject", "citation", "source")]
    for name in (
        "index.html",
        "guide.html",
        "search.html?q=kelp",
        "pages/subject.html",
        *(f"pages/{n}" for n in names),
    ):
        tab.goto(f"{site.url}/{name}")
        too_wide = "(boxes) => boxes.some((box) => box.scrollWidth > box.clientWidth + 1)"
        assert not tab.eval_on_selector_all("html, .page", too_wide), name


@pytest.mark.parametrize("part", ["subject", "citation", "source", "corporate"])
def test_printing_gives_the_pages_of_the_pdf(site, tab, part):
    for file in sorted(site.folder.glob(f"pages/{part}-*"))[:2]:
        _, volume, folio = file.stem.split("-")
        tab.goto(file.as_uri())
        printed = pypdfium2.PdfDocument(tab.pdf(prefer_css_page_size=True))
        book = pypdfium2.PdfDocument(site.folder / site.edition.volumes[int(volume) - 1].file)
        first = next(n for n in range(len(book)) if book.get_page_label(n) == folio)
        assert len(printed) == tab.locator(".page").count()
        for n, page in enumerate(printed):
            assert page.get_size() == pytest.approx(book[first + n].get_size(), abs=1)
            assert_same_page(page, book[first + n])
