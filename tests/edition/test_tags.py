"""The tags of the screen and archive profiles: valid, and true to what is printed."""

import random
import re
import subprocess
from itertools import pairwise

import pytest
from pdfminer.utils import decode_text
from pypdf import PdfReader

from permuterm.api.build import build, build_files
from permuterm.api.catalog import add, init
from tests.edition.structure_tree import read_tags
from tests.edition.test_profiles import FOREIGN, tool, volume
from tests.invented import invented_records, write_records

HEADINGS = [f"H{level}" for level in range(1, 7)]
ALL_PARTS = "edition.parts=subject,citation,source,corporate,periodicals,kwic,terms,roots"
JOURNAL = ["edition.preset=journal", "layout.first_page=242"]
LONG = " ".join(f"otter{n} sea-kelp and" for n in range(450)) + " the end"
MARKS = {"title": "Kelp q\u0323\u0307uay and كَتَبَ الله لا", "authors": [{"family": "Ng"}], "year": 2015}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder, editions = tmp_path_factory.mktemp("tags"), {}
    items = write_records(folder / "items.jsonl", [*invented_records(random.Random(1), 40), FOREIGN, MARKS])

    def edition(*settings):
        if settings not in editions:
            out = folder / str(len(editions))
            editions[settings] = build_files([items], out=out, settings=["edition.formats=pdf", *settings])
        return editions[settings]

    return edition


def passes(flavour, *editions):
    paths = [path for edition in editions for path in edition.folder.rglob("*.pdf")]
    report = subprocess.run(
        [tool("verapdf"), "-f", flavour, "--format", "text", "-v", *paths], capture_output=True, text=True
    )
    assert report.stdout.count("PASS ") == len(paths), report.stdout + report.stderr
    return len(paths)


def blocks(node):
    return [(each.tag, each.words) for each in node.all("P", *HEADINGS)]


def test_both_presets_and_engines_pass_verapdf(built, pango):
    volumes = built(ALL_PARTS, "edition.profile=archive", "edition.volume_pages=20")
    assert len(volumes.volumes) > 1
    assert passes("2b", volumes) == 2 * len(volumes.volumes)
    assert passes("ua1", volumes, built(), built(*JOURNAL), built(*JOURNAL, "build.engine=weasyprint"))


def test_plain_front_matter_is_tagged_too(built, plain):
    edition = built(ALL_PARTS, "edition.title=Plain")
    root, _ = read_tags(volume(edition))
    assert {("H1", "Plain"), ("H2", "Contents"), ("H2", "Historical Roots")} <= set(blocks(root))
    assert passes("ua1", edition)


def test_parts_letters_and_main_headings_are_headings_in_order(built, pango):
    root, _ = read_tags(volume(built()))
    headings = [(int(each.tag[1]), each.words) for each in root.all(*HEADINGS)]
    assert [level for level, _ in headings].count(1) == 1
    assert all(later <= earlier + 1 for (earlier, _), (later, _) in pairwise(headings))
    order = [(2, "Contents"), (2, "Permuterm Subject Index"), (3, "K"), (4, "KELP"), (2, "Source Index")]
    assert sorted(order, key=headings.index) == order


def test_furniture_leaders_and_continued_headings_are_not_read(built, pango):
    edition = built()
    root, artifacts = read_tags(volume(edition))
    subject = next(each for each in root.kids if each.words.startswith("Permuterm Subject Index"))
    for text in "- - -", "(cont", "PERMUTERM SUBJECT INDEX", edition.title:
        assert text in artifacts
        assert text not in subject.words


def test_a_coterm_is_parted_from_its_locator_which_is_a_link(built, pango):
    root, _ = read_tags(volume(built()))
    subject = next(each for each in root.kids if each.words.startswith("Permuterm Subject Index"))
    entries = [each for each in subject.all("P") if len(each.kids) == 1]
    assert len(entries) > 50
    for entry in entries:
        (link,) = entry.all("Link")
        assert re.search(rf"(^| )•?{re.escape(link.words)}", entry.words)
        assert {decode_text(each["Contents"]) for each in link.annotations} == {link.words}


@pytest.mark.parametrize("engine", ["direct", "weasyprint"])
def test_an_entry_that_runs_over_pages_is_one_paragraph(tmp_path, pango, engine):
    items = write_records(tmp_path / "long.jsonl", [{"title": LONG, "year": 2015}])
    settings = [*JOURNAL, "edition.parts=source", "layout.paper=A5", f"build.engine={engine}"]
    root, _ = read_tags(volume(build_files([items], out=tmp_path / "out", settings=settings)))
    (entry,) = (each for each in root.all("P") if "otter" in each.text)
    assert LONG in entry.words
    assert len(entry.pages) > 1


def test_the_engines_give_the_same_reading(built, pango):
    direct, weasyprint = (
        blocks(read_tags(volume(built(*JOURNAL, *engine)))[0]) for engine in ([], ["build.engine=weasyprint"])
    )
    assert direct[0][0] == "H1"
    assert [text for tag, text in direct if tag == "H2"][:2] == ["Subject Index", "Author Index"]
    assert [tag for tag, _ in direct] == [tag for tag, _ in weasyprint]
    latin = [n for n, (_, text) in enumerate(direct) if text.isascii()]
    assert [direct[n] for n in latin] == [weasyprint[n] for n in latin]


def test_charts_are_described_and_tables_have_headers(built, pango):
    edition = built(ALL_PARTS, "edition.profile=archive", "edition.volume_pages=20")
    root, _ = read_tags(edition.folder / edition.volumes[-1].file)
    assert any(each.alternative.startswith("Citations by cited year") for each in root.all("Figure"))
    assert all(len(list(table.all("THead"))) <= 1 for table in root.all("Table"))
    assert {each.entries["A"]["Scope"].name for each in root.all("TH")} == {"Row", "Column"}


def test_an_editors_template_is_tagged(jsonl, tmp_path, pango):
    catalog = init(tmp_path / "catalog")
    add(catalog, jsonl("Kelp and otters"))
    (catalog / "templates" / "front").mkdir(parents=True, exist_ok=True)
    (catalog / "templates" / "front" / "front.html").write_text(
        '{% extends "document.html" %}{% block body %}<section id="title-1"><h2>Ours</h2>'
        '<p style="opacity: .5; background: #eee">Faint <b>words</b></p><h5>Deep</h5><ol><li>One<ul><li>Two'
        '</ul></ol><p><b>Bold</b> <a href="https://example.org/"><i>our</i> site</a></p>'
        "</section>{% endblock %}"
    )
    edition = build(catalog, out=tmp_path / "out", settings=["edition.formats=pdf"])
    front = read_tags(volume(edition))[0].kids[0]
    assert blocks(front) == [("H1", "Ours"), ("P", "Faint words"), ("H2", "Deep"), ("P", "Bold our site")]
    assert [(link.words, len(link.annotations)) for link in front.all("Link")] == [("our site", 1)]
    assert passes("ua1", edition)


def test_the_language_is_the_editions(built):
    assert PdfReader(volume(built(*JOURNAL, "edition.language=sv"))).root_object["/Lang"] == "sv"


@pytest.mark.parametrize(
    ("setting", "tagged", "said"), [("auto", False, True), ("false", False, False), ("true", True, False)]
)
def test_a_long_edition_is_untagged_unless_asked(built, monkeypatch, setting, tagged, said):
    monkeypatch.setattr("permuterm.typeset.pdf.promises.TAGGED_PAGES", 1)
    edition = built(*JOURNAL, f"edition.tagged={setting}")
    assert ("/StructTreeRoot" in PdfReader(volume(edition)).root_object) == tagged
    assert (b"pdfuaid:part" in volume(edition).read_bytes()) == tagged
    assert any("not tagged" in warning for warning in edition.warnings) == said
