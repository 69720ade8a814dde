"""The keyword-in-context index, read back from its PDF and its HTML."""

import re
from itertools import groupby

import pytest

from permuterm.api.build import build
from permuterm.api.catalog import add, init
from permuterm.catalog.folder import Catalog
from permuterm.indexes import text_columns
from permuterm.model.settings.toml_file import with_overrides
from permuterm.typeset.design import Design
from tests.reading_back import index_lines

LONG = "On what the old and the new had been before there were so many of them, " * 3
TITLES = {
    "Lind": "Otters in the kelp",
    "Aho": "Kelp if <1 urchins & otters",
    "Berg": "All otters as they were",
    "Cruz": f"{LONG}the urchins, {LONG.lower()}at last",
}


@pytest.fixture
def printed(tmp_path, jsonl):
    """Builds the index, and gives its design and its lines."""

    def printed(records, *settings):
        settings = ["edition.parts=kwic,source", *settings]
        add(folder := init(tmp_path / "catalog"), jsonl(*records))
        edition = build(folder, out=tmp_path / "out", settings=settings)
        design = Design.of(with_overrides(Catalog.open(folder).settings, settings), folder)
        lines = index_lines(tmp_path / "out" / edition.volumes[0].file, design)["kwic"]
        return [line for line in lines if line.size < 1.9 * design.size]

    return printed


def items(titles):
    return [{"title": title, "authors": [{"family": name}]} for name, title in titles.items()]


def emphasized(line):
    """The first heading or keyword of a line, and where it begins."""
    runs = groupby(line.characters, lambda c: bool(re.search("Bold|Medium", c["fontname"])))
    run = next((list(run) for strong, run in runs if strong), [])
    return "".join(c["text"] for c in run).strip(), run and round(run[0]["x0"], 1)


@pytest.mark.parametrize("block_lines", [1, 1000])
def test_each_title_stands_whole_under_each_term_in_the_order_of_what_follows(
    printed, monkeypatch, block_lines
):
    monkeypatch.setattr(text_columns, "BLOCK_LINES", block_lines)
    text = " ".join(re.sub(r"(?: ?- )+-? ?", " ", line.text) for line in printed(items(TITLES)))
    order = {"KELP": ["Lind", "Aho"], "OTTERS": ["Aho", "Berg", "Lind"], "URCHINS": ["Cruz", "Aho"]}
    expected = (
        f"{heading} " + " ".join(f"{TITLES[name]} {name.upper()}" for name in names)
        for heading, names in order.items()
    )
    assert text == " ".join(expected)


@pytest.mark.parametrize("paper", ["A4", "A5"])
def test_headings_and_keywords_begin_at_one_place(printed, paper):
    found = [each for each in map(emphasized, printed(items(TITLES), f"layout.paper={paper}")) if each[0]]
    words = "KELP kelp Kelp OTTERS otters otters Otters URCHINS urchins urchins"
    assert [word for word, _ in found] == words.split()
    assert len({left for _, left in found}) == 1


def test_a_title_longer_than_a_page_is_not_cut(printed):
    lines = printed(items({"Lind": f"{LONG * 22}kelp"}), "layout.paper=A5")
    assert lines[-1].page > lines[0].page
    assert " ".join(line.text for line in lines).count("many") == 66


def test_a_term_that_is_not_in_the_title_has_the_whole_title_at_the_keywords_place(printed):
    record = {"title": "Of what it is", "keywords": ["kelp"], "authors": [{"family": "Lind"}]}
    heading, title = printed([record], "words.sources=title,keywords")
    assert (heading.text, title.indent) == ("KELP", heading.indent)
    assert title.text.startswith("Of what it is")


def test_the_site_keeps_titles_as_text_and_links_locators_and_cross_references(printed, tmp_path):
    printed(items(TITLES | {"Dahl": "Sea-otters", "Eide": "Reefs"}), "words.noun_phrases=false")
    page, source = (next(tmp_path.glob(f"out/pages/{part}-1*")).read_text() for part in ("kwic", "source"))
    assert " if &lt;1 urchins &amp; " in page
    links = {text: anchor for anchor, text in re.findall(r'#(a\d+)">([^<]+)', page)}
    assert re.search(rf'id="{links["SEA-OTTERS"]}"[^\n]*SEA-OTTERS', page)
    assert re.search(rf'id="{links["DAHL"]}"[^\n]*Sea-otters', source)
