"""A decision made with `review --decide` is checked against the catalog at once."""

import csv
import io
import json

import pytest

import permuterm
from tests.commands import command

WORK, OTHER = "Marlow IK, 1997, J MAR RES, V34, P347", "Quist B, 1963, FJORD BOOK"


@pytest.fixture
def catalog(tmp_path, jsonl):
    folder = permuterm.init(tmp_path / "catalog")
    titles = "Tumours of co-authors", "Coauthor and storm surges"
    permuterm.add(folder, jsonl(*({"title": title, "references": [WORK, OTHER]} for title in titles)))
    return folder


@pytest.mark.parametrize("name", ["short_form", "work"])
def test_a_work_may_be_named_as_cited_shows_it(catalog, name):
    names = [getattr(permuterm.cited(catalog, author).works[0], name) for author in ("Marlow", "Quist")]
    assert permuterm.cited(catalog, names[0]).works[0].text == WORK
    assert permuterm.decide(catalog, "same {} | {}".format(*names)) == f"same {WORK} | {OTHER}"
    assert permuterm.cited(catalog).found == 1


@pytest.mark.parametrize(
    ("line", "idle"),
    [
        ("stop TUMOR", False),
        ("bind STORM SURGE", False),
        ("accept OF", False),
        ("see also WRITER -> CO-AUTHOR", False),
        ("bind SURGE STORM", True),
        ("correct TUMUOR -> TUMOR", True),
    ],
)
def test_a_decision_on_a_term_that_no_title_has_is_recorded_with_a_warning(catalog, line, idle):
    reporter = permuterm.Reporter()
    assert permuterm.decide(catalog, line, reporter=reporter) == permuterm.undo(catalog) == line
    assert len(reporter.warnings) == idle


def test_citations_resolutions_and_measures_as_rows(catalog):
    def rows(*arguments):
        return list(csv.DictReader(io.StringIO(command(catalog, *arguments, "--format", "csv")[1:])))

    assert [row["citations"] for row in rows("cited")] == ["2", "2"]
    assert {row["citing_title"][:7] for row in rows("cited", "Marlow")} == {"Tumours", "Coautho"}
    assert [row["variant_text"] for row in rows("cited", "Marlow", "--variants")] == [WORK]
    assert [(row["status"], row["match"]) for row in rows("resolve", WORK)] == [("cited", WORK)]
    assert rows("measures", "--author", "Marlow IK")[0] == {
        "counting": "all",
        "citations": "2",
        "citing_items": "2",
        "h_index": "1",
    }
    assert [row["text"] for row in rows("measures", "--author", "Marlow IK", "--list", "cited")] == [WORK]


@pytest.mark.parametrize(
    "arguments", ["terms", "terms storm", "rpys", "watch", "alerts", "measures", "cited"]
)
def test_every_report_can_be_had_as_json(catalog, arguments):
    permuterm.watch(catalog, "Dr Lind", words="storm")
    assert json.loads(command(catalog, *arguments.split(), "--json"))


def test_a_file_is_not_given_an_ending_that_belies_it(catalog, tmp_path, run):
    assert (
        "cannot be written as xlsx"
        in run("-C", catalog, "terms", "--out", tmp_path / "a.xlsx", status=2).stderr
    )
    assert not (tmp_path / "a.xlsx").exists()
