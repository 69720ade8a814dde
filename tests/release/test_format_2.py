"""A catalog as release 1.1 wrote it, with all that format 1 lacked. Every later release must open it whole.

Never write format-2/ again: a new format gets a folder beside it. Its records are invented.
"""

import json
import shutil
from pathlib import Path

import pytest
from pypdf import PdfReader

import permuterm
from permuterm.api.decisions import redo
from permuterm.catalog.folder import Catalog

STORED = Path(__file__).with_name("format-2")


@pytest.fixture
def catalog(tmp_path):
    return shutil.copytree(STORED / "catalog", tmp_path / "catalog")


def records(catalog, **options):
    return list(permuterm.export(catalog, "records", **options))


def titled(catalog, start):
    return [row for row in records(catalog) if row["title"].startswith(start)]


def stored_files(catalog):
    return {path: path.read_bytes() for path in (catalog / "store").glob("[!.]*")}


def test_every_record_has_its_fields_id_and_code_and_reading_changes_nothing(catalog):
    stored = list(map(json.loads, (STORED / "records.jsonl").read_text(encoding="utf-8").splitlines()))
    before = stored_files(catalog)
    assert [{name: row[name] for name in stored[0]} for row in records(catalog)] == stored
    assert (permuterm.status(catalog).format, stored_files(catalog)) == (2, before)


def test_the_fields_that_format_1_lacked(catalog):
    fucus, erratum, review = (
        permuterm.edit(catalog, name).records[0].record for name in ("fucus", "erratum", "review")
    )
    assert fucus.title_markup == "CO<sub>2</sub> uptake of <i>Fucus</i> near St Abbs"
    assert (fucus.day, fucus.section, fucus.authors[0].orcid) == (14, "Articles", "0000-0002-1825-0097")
    assert erratum.concerns == [permuterm.Concern("correction", "10.5555/fucus")]
    assert review.reviewed == [
        permuterm.ReviewedWork("Peat Bogs", [permuterm.Name("Ito", "Ren")], "Oslo, 2019")
    ]


def test_an_edit_stands_and_can_be_undone(catalog):
    (edited,) = records(catalog, period="2020Q3")
    assert (edited["title"], edited["publisher"]) == ("Seagrass meadows and prisons in Reading", None)
    permuterm.remove(catalog, corrections=1)
    assert titled(catalog, "Seagrass medows")[0]["publisher"] == "Shore Press"


def test_a_join_and_a_part_can_be_undone(catalog):
    assert [each.kind for each in permuterm.status(catalog).corrections] == ["edit", "join", "part", "part"]
    assert [len(titled(catalog, start)) for start in ("Limpets", "Annual report")] == [1, 2]
    permuterm.remove(catalog, corrections=[2, 3])
    assert [len(titled(catalog, start)) for start in ("Limpets", "Annual report")] == [2, 1]


def test_what_was_undone_can_be_redone(catalog):
    assert titled(catalog, "Sheep")[0]["pages"] == "30-39"
    assert redo(catalog) == "stop SHEEP"
    redo(catalog)
    assert titled(catalog, "Sheep")[0]["pages"] == "30-38"


def test_decisions_are_undone_in_order_and_a_replaced_one_returns(catalog):
    assert [permuterm.undo(catalog) for _ in range(4)] == [
        "accept GEESE",
        "semi-stop GEESE",
        "stop OYSTER BEDS",
        "identify geese | Smith, John | Smith, John (of Leeds)",
    ]


@pytest.mark.parametrize("name", ["first.jsonl", "second.jsonl", "spring.csv", "summer.csv", "talks.csv"])
def test_what_was_imported_is_known_again_under_the_same_columns(catalog, name):
    before = records(catalog)
    assert permuterm.add(catalog, STORED / "exports" / name).added == 0
    assert records(catalog) == before


def test_a_row_that_two_files_share_outlasts_one_of_them(catalog, jsonl):
    dropped = permuterm.add(catalog, jsonl("Oysters"), replace="2:spring.csv").dropped
    assert "Mud snails" in dropped.values() and titled(catalog, "Dune beetles")


def test_a_replaced_file_comes_back(catalog):
    assert titled(catalog, "Crab traps") and not titled(catalog, "Stray row")
    permuterm.remove(catalog, imports="last")
    assert titled(catalog, "Crab traps") and titled(catalog, "Stray row")


def test_harvests_keep_their_origins_deletions_and_cited_works(catalog):
    harvests = [entry.harvest for entry in Catalog.open(catalog).manifest.imports if entry.harvest]
    assert [each.listings[0].origin.service for each in harvests] == ["crossref", "crossref", "oai"]
    assert "EELSON A" in {row["heading"] for row in permuterm.export(catalog, "works")}
    assert (titled(catalog, "Weir"), titled(catalog, "Creek")[0]["pages"]) == ([], "11-20")
    permuterm.remove(catalog, imports=6)
    assert (len(titled(catalog, "Weir")), titled(catalog, "Creek")[0]["pages"]) == (1, "11-19")


def test_a_profile_keeps_its_query_and_what_it_has_seen(catalog):
    (alert,) = permuterm.alerts(catalog, everything=True)
    assert ([each.kind for each in alert.interests], alert.found) == (["query"], 2)
    assert not any(each.clippings for each in permuterm.alerts(catalog))


def test_an_edition_follows_the_settings_decisions_lists_and_wording(catalog):
    reporter = permuterm.Reporter()
    edition = permuterm.build(catalog, reporter=reporter)
    assert {path.name for path in edition.folder.iterdir()} >= {"volume-1.pdf", "index.docx", "index.tex"}
    pages = PdfReader(edition.folder / "volume-1.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    printed = [
        *("Index to Volume 7", "257", "Shore Science 7:1–9", "gaols look under prisons", "MacDonald ponds"),
        *(
            "wool trade",
            "Reading (town)",
            "sheep of the salt marsh",
            "Smith, John (of Leeds)",
            "de Vale, Hal",
        ),
    ]
    assert [each for each in printed if each not in text] == []
    subjects = text.partition("Author Index")[0]
    assert subjects.index("St Abbs:") < subjects.index("seagrass meadows:")
    assert "harbour" not in subjects and "oyster" not in subjects and "Smith, J." not in text
    assert not [each for each in reporter.warnings if each.file]  # no line of a decision is idle
