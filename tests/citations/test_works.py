import json
import shutil

import pytest

from permuterm.api.cited import cited, resolve
from permuterm.indexes.cited_works import times_cited
from permuterm.model.cross_references import CrossReference
from permuterm.reports.resolution_rates import Lacking, resolution

WORK = "De Maggio P, 1976, PHYS LETT, V12, P88"
ABSENT = "Roth U, 2008, ONLINE REV, V32, P102"
TITLE = "Spin waves in thin nickel films"
SOURCE = {
    "title": TITLE,
    "authors": [{"family": "De Maggio", "given": "Paul"}],
    "venue": "Physics Letters",
    "year": 1976,
    "volume": "12",
    "pages": "88-95",
    "doi": "10.5555/pl.88",
}
PREPRINT = {
    "title": TITLE,
    "authors": SOURCE["authors"],
    "venue": "arXiv",
    "year": 1975,
    "references": [ABSENT],
}


def test_a_source_item_corrects_the_references_to_it_in_later_periods(library):
    books = library(SOURCE, "Maggio P, 1976, PHYS LETT, V12, P88", "Maggio PD, 1977, PHYS LETT, V12, P88")
    index = books.cited(period="2022")
    [work] = index.works.to_pylist()
    assert (work["heading"], work["year"], work["doi"], work["citations"]) == (
        "DEMAGGIO P",
        1976,
        "10.5555/pl.88",
        2,
    )
    assert index.crossrefs == [
        CrossReference(variant, "DEMAGGIO P", "see") for variant in ("MAGGIO P", "MAGGIO PD")
    ]
    assert books.works(period="1976") == []


def test_a_bare_identifier_takes_its_fields_from_the_record(library):
    held, other = sorted(
        library(SOURCE, ["10.5555/PL.88", "pmid:123"]).works(), key=lambda work: not work["record"]
    )
    assert (held["heading"], held["source"], held["page"]) == ("DEMAGGIO P", "Physics Letters", "88")
    assert (other["text"], other["heading"], other["parsed"]) == ("pmid:123", None, True)


def test_two_letters_on_one_page_are_told_apart_by_author(library):
    reply = SOURCE | {"title": "Reply", "authors": [{"family": "Quist", "given": "J"}]}
    works = library(
        SOURCE, reply, ["Quist J, 1976, PHYS LETT, V12, P88, DOI 10.5555/pl.88", "10.5555/pl.88"]
    ).works()
    assert {work["text"][:5]: work["title"] for work in works} == {"Quist": "Reply", "10.55": None}


def test_a_paper_cites_a_work_once_and_ibid_is_the_work_before(library):
    books = library([WORK, "Ibid., p. 90", WORK.upper()], [ABSENT, "Ibid., p. 90"])
    assert [work["citations"] for work in books.works()] == [1, 1]
    assert books.groups() == [{WORK, WORK.upper(), "Ibid., p. 90"}, {ABSENT, "Ibid., p. 90"}]


def test_a_preprint_and_its_paper_are_cited_as_one(library):
    books = library(SOURCE, PREPRINT, WORK, f"De Maggio P (1975) {TITLE}. arXiv preprint.")
    scope = books.scope()
    times = dict(zip(scope.items["venue"].to_pylist(), times_cited(scope, books.cited()), strict=True))
    assert times["Physics Letters"] == times["arXiv"] == 2


@pytest.mark.parametrize(("references", "expected"), [([], ABSENT), ([WORK], WORK)])
def test_a_paper_takes_its_preprints_references_only_if_it_has_none(library, references, expected):
    [work] = cited(library(SOURCE | {"references": references}, PREPRINT).folder).works
    assert (work.text, [item.venue for item in work.citing]) == (expected, ["Physics Letters"])


def test_a_preprint_unpublished_after_a_year_can_be_left_out(library):
    books = library(PREPRINT, WORK)
    assert len(books.works()) == 2
    assert [work["text"] for work in books.works("drop_stale_preprints=true")] == [WORK]
    assert len(books.works("drop_stale_preprints=true", period="1975")) == 1


def test_no_references_give_no_works(library):
    books = library(SOURCE)
    assert (books.works(), books.cited().crossrefs, books.groups()) == ([], [], [])
    assert resolution(books.scope(), books.reporter).references == 0
    assert cited(books.folder, "De Maggio").found == 0


def test_the_cache_changes_nothing(library):
    books = library(SOURCE, [WORK, ABSENT, "???"])
    made, kept = books.works(), books.works()
    shutil.rmtree(books.scope().catalog.cache)
    assert made == kept == books.works()


def test_resolution_counts_and_what_is_lacking(library):
    books = library(SOURCE, [WORK, ABSENT, "???"], [ABSENT, "Ito R, 2001, Online Review, V3, P9"])
    found = resolution(books.scope(), books.reporter)
    assert (found.references, found.resolved, found.unparsed, found.imports[0].resolved) == (5, 1, 1, 1)
    assert found.lacking_works[0] == Lacking(ABSENT, 2)
    assert found.lacking_journals == (Lacking("ONLINE REV", 3),)


def test_cited_finds_a_work_in_every_way(library):
    books = library(SOURCE, [WORK, ABSENT, "???"], "Maggio PD, 1976, PHYS LETT, V12, P88")
    [work] = cited(books.folder, "De Maggio").works
    assert [item.locator for item in work.citing] == ["CITER1 A", "CITER2 A"]
    assert all(variant.reason and variant.citations == 1 for variant in work.variants)
    code = next(item["code"] for item in books.scope().items.to_pylist() if item["doi"])
    asked = [
        "demaggio p 1976",
        "Maggio PD",
        "Paul De Maggio",
        "De Maggio, P.",
        "https://doi.org/10.5555/PL.88",
        code,
    ]
    for text in [*asked, work.work, work.record, "P. De Maggio, Phys. Lett. 12, 88 (1976)", "nickel spin"]:
        assert cited(books.folder, text).works == (work,), text
    for text in "De Maggio 1980", "De Maggio Q", "10.5555/pl.8", "(*":
        assert cited(books.folder, text).found == 0, text
    assert [work.text for work in cited(books.folder, unparsed=True).works] == ["???"]


def test_resolve_gives_a_status_a_score_and_a_reason(library):
    texts = {
        f"De Maggio, P. (1976). {TITLE}. Phys. Lett., 12, 88-95.": "resolved",
        "Ibid.": "resolved",
        "U. Roth, Online Review 32, 102 (2008)": "cited",
        "De Maggio P, 1976, PHYS LETT, V12, P89": "resolved",
        "Quist J, 1976, PHYS LETT, V12, P88": "doubtful",
        "Ito R, 2014, SHORE SCI, V9, P4": "not found",
        "???": "unparsed",
    }
    results = resolve(library(SOURCE, [WORK, ABSENT]).folder, list(texts))
    assert {result.text: result.status for result in results} == texts
    assert (results[0].score, results[0].citations) == (0.99, 1)
    assert results[0].reason == "condensed citation: same author, year, title, source, volume and page"


def test_the_commands(library, run, tmp_path):
    folder = library(SOURCE, WORK).folder
    shown = run("-C", folder, "cited", "De", "Maggio", "--variants").stdout
    assert "DEMAGGIO P 1976 PHYS LETT 12 88  (1 citation)" in shown
    assert "condensed citation" in shown
    paper = f"Known [1].\n\nReferences\n[1] P. De Maggio, Phys. Lett.\n12, 88 (1976).\n[2] {ABSENT}\n"
    results = json.loads(run("-C", folder, "resolve", "--json", input=paper).stdout)
    assert [result["status"] for result in results] == ["resolved", "not found"]
    (tmp_path / "paper.pdf").write_bytes(b"%PDF-1.7\n")
    assert "not plain text" in run("-C", folder, "resolve", tmp_path / "paper.pdf", status=1).stderr
