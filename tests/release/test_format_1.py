"""A catalog as the first release wrote it, which every later release must open whole.

Never write format-1/ again: a new format gets a folder beside it. Its records are invented.
"""

import dataclasses
import json
import shutil
from pathlib import Path

import pyarrow.parquet as pq
import pytest

import permuterm
from permuterm.catalog.folder import Catalog
from permuterm.catalog.storage.schema import FORMAT_1_COLUMNS
from permuterm.model.record import FIELDS

STORED = Path(__file__).with_name("format-1")


@pytest.fixture
def catalog(tmp_path):
    return shutil.copytree(STORED / "catalog", tmp_path / "catalog")


def column(catalog, table, name, **options):
    return [row[name] for row in permuterm.export(catalog, table, **options)]


def test_every_record_has_its_fields_id_and_code(catalog):
    stored = list(map(json.loads, (STORED / "records.jsonl").read_text(encoding="utf-8").splitlines()))
    found = list(permuterm.export(catalog, "records"))
    assert [{name: row[name] for name in stored[0]} for row in found] == stored
    assert {"1-1-10", "1-1-10.2"} <= {row["code"] for row in found}


def test_imports_issues_and_periodicals(catalog):
    status = permuterm.status(catalog)
    assert [(each.number, each.files, each.issue) for each in status.imports] == [
        (1, ("first.jsonl",), None),
        (3, ("second.csv",), "2014Q3"),
        (4, ("third.ris",), None),
        (6, ("fourth.jsonl",), None),
        (7, ("fifth.jsonl",), None),
    ]
    assert column(catalog, "records", "heading", period="2014Q3") == ["ITO K", "SAND M"]
    numbers = {row["title"]: row["number"] for row in permuterm.export(catalog, "periodicals")}
    assert numbers == {"Shore Science": 1, "Brackish Letters": 3}


def test_a_replaced_import_comes_back_and_a_second_database_can_go(catalog):
    permuterm.remove(catalog, imports=[6, 7])
    assert [each.number for each in permuterm.status(catalog, brief=True).imports] == [1, 3, 4, 5]
    assert [row["pages"] for row in permuterm.export(catalog, "records") if row["title"] == "Dunes"] == ["30"]


def test_a_withdrawn_record_can_be_restored(catalog):
    assert permuterm.status(catalog, brief=True).withdrawn == {"retracted": "Mermaids of the estuary"}
    permuterm.remove(catalog, "retracted", restore=True)
    assert "retracted" in column(catalog, "records", "id")


@pytest.mark.parametrize("name", ["first.jsonl", "second.csv", "third.ris", "fourth.jsonl", "fifth.jsonl"])
def test_what_was_imported_is_known_again(catalog, name):
    before = list(permuterm.export(catalog, "records"))
    assert permuterm.add(catalog, STORED / "exports" / name).added == 0
    assert list(permuterm.export(catalog, "records")) == before


def test_an_undone_import_keeps_its_numbers_and_codes(catalog, jsonl):
    newcomer = {"title": "Oysters", "venue": "Shore Science", "year": 2014, "volume": "1", "pages": "10"}
    assert permuterm.add(catalog, jsonl(newcomer)).number == 8
    permuterm.add(catalog, STORED / "exports" / "wrong.jsonl")
    codes = {row["title"]: row["code"] for row in permuterm.export(catalog, "records")}
    assert [codes[title] for title in ("Alpine pastures", "Glacier fleas", "Oysters")] == [
        "2-7-3",
        "1-1-10.3",
        "1-1-10.4",
    ]


def test_settings_of_every_table(catalog):
    settings = Catalog.open(catalog).settings
    assert (settings.edition.title, settings.edition.preface) == ("Shore Index", "preface.txt")
    assert (settings.layout.paper, settings.layout.columns) == ("A5", 2)
    assert settings.economy.third_terms_from == 4
    assert settings.words.sources == ("title", "keywords")
    assert settings.citations.min_score == 0.75
    assert (settings.build.jobs, settings.build.memory_limit) == (1, "512MB")


def test_decisions_on_terms_the_thesaurus_and_the_stop_list(catalog):
    pairs = {(row["primary"], row["coterm"]) for row in permuterm.export(catalog, "entries")}
    headings, coterms = map(set, zip(*pairs, strict=True))
    accepted, corrected, bound, unbound = "NEAR", "FJORDS", "STORM-SURGE", "GROUND"
    assert {accepted, corrected, bound, unbound, "WINDOW", "WINDOWS", "ZOSTERA", "HOLDFASTS"} <= headings
    assert not {"FJRODS", "WEEKLY", "EELGRASS", "LAGOON", "MARSH"} & (headings | coterms)
    assert "SHALLOW" in coterms - headings
    assert ("LIMPETS", "COUNTS") in pairs and ("LIMPETS", "BARNACLES") not in pairs
    assert {(row["from"], row["kind"], row["to"]) for row in permuterm.export(catalog, "crossrefs")} >= {
        ("FJRODS", "see", "FJORDS"),
        ("EELGRASS", "see", "ZOSTERA"),
        ("KELP", "see also", "ZOSTERA"),
        ("WIED DD", "see", "DEWIED D"),
    }


def test_decisions_on_works(catalog):
    reporter = permuterm.Reporter()
    works = permuterm.export(catalog, "works", reporter=reporter)
    assert {(row["heading"], row["year"], row["page"]): row["citations"] for row in works} == {
        ("QUIST P", 1963, None): 2,  # same
        ("ROTH U", 2008, "102"): 2,  # add
        ("ROTH U", 2009, "102"): 1,  # different
        ("NOOR S", 1990, "17"): 2,
        ("NOOR S", 1990, None): 1,  # extract
        ("DEWIED D", 1980, "9"): 1,  # heading; and VALE H is struck
    }
    assert not reporter.warnings


def test_decisions_are_undone_in_the_order_they_were_made(catalog):
    assert [permuterm.undo(catalog), permuterm.undo(catalog)] == [
        "distinct WINDOWS",
        "heading WIED DD | DEWIED D",
    ]


def test_a_profile_is_told_only_what_is_new(catalog):
    (alert,) = permuterm.alerts(catalog)
    assert (alert.profile, [each.kind for each in alert.interests]) == ("Dr Løn", ["author", "work", "words"])
    assert [each.record.doi for each in alert.clippings] == ["10.5555/limpets"]
    assert permuterm.alerts(catalog, everything=True)[0].found == 4


def test_an_edition_has_the_preface_and_the_template(catalog):
    edition = permuterm.build(catalog)
    assert (edition.title, edition.items, len(edition.volumes)) == ("Shore Index", 7, 1)
    site = b"".join(
        file.read_bytes() for file in edition.folder.rglob("*") if file.suffix in (".html", ".css")
    )
    assert b"#7a1f1f" in site and b"made on the shore" in site


def test_every_field_of_a_record_is_stored():
    """See "Changing the stored format" in docs/architecture.md."""
    assert [field.name for field in dataclasses.fields(permuterm.Record)] == FIELDS


def manifest_of(catalog):
    return json.loads((catalog / "store" / "manifest.json").read_bytes())


def segments_of(catalog):
    return {file.name: file.read_bytes() for file in (catalog / "store").glob("*.parquet")}


def test_reading_changes_nothing_and_the_first_write_only_the_manifest(catalog):
    def held():
        tables = [list(permuterm.export(catalog, table)) for table in ("records", "entries", "works")]
        return tables, permuterm.alerts(catalog), segments_of(catalog)

    stored, before = manifest_of(catalog), held()
    permuterm.edit(catalog, "dunes")
    permuterm.add(catalog, STORED / "exports" / "first.jsonl")
    assert (manifest_of(catalog), permuterm.status(catalog).format) == (stored, 1)
    permuterm.edit(catalog, "dunes", "title=Dunes")
    assert (manifest_of(catalog)["format"], held()) == (2, before)
    permuterm.remove(catalog, corrections=1)
    assert held() == before


def test_a_migration_that_is_cut_short_leaves_format_1(catalog, monkeypatch, jsonl):
    def killed(draft, path, replace=Path.replace):
        if path.name == "manifest.json":
            raise KeyboardInterrupt
        replace(draft, path)

    stored, before = manifest_of(catalog), list(permuterm.export(catalog, "records"))
    monkeypatch.setattr(Path, "replace", killed)
    with pytest.raises(KeyboardInterrupt):
        permuterm.add(catalog, jsonl("Oysters"))
    assert (manifest_of(catalog), list(permuterm.export(catalog, "records"))) == (stored, before)


@pytest.fixture
def as_format_1(tmp_path):
    """A new catalog, and a function that takes out of its manifest what format 1 did not have."""
    folder = permuterm.init(tmp_path / "older")

    def downgrade():
        manifest = manifest_of(folder)
        for entry in manifest["imports"]:
            path = folder / "store" / f"import-{entry['number']:06}.parquet"
            pq.write_table(
                pq.read_table(path, columns=sorted(FORMAT_1_COLUMNS)).replace_schema_metadata(), path
            )
            entry |= {"content": "", "readers": ""}
        (folder / "store" / "manifest.json").write_text(json.dumps(manifest | {"format": 1}))

    return folder, downgrade


@pytest.mark.parametrize("renamed", [False, True])
def test_an_old_file_that_is_now_read_differently_undoes_no_correction(as_format_1, tmp_path, jsonl, renamed):
    folder, downgrade = as_format_1
    paper = {"authors": [{"family": "Lind", "given": "K"}], "year": 2010, "volume": "3", "pages": "1-9"}
    permuterm.add(folder, file := jsonl(paper | {"title": r"Tidal mixng in \\Kelp fjords"}))
    permuterm.add(folder, jsonl(paper | {"title": "Tidal mixing in kelp fjords"}))
    downgrade()
    file = tmp_path / "copy.jsonl" if renamed else file
    file.write_text(json.dumps(paper | {"title": "Tidal mixng in Kelp fjords", "section": "Notes"}) + "\n")
    reporter = permuterm.Reporter()
    permuterm.add(folder, file, reporter=reporter)
    assert [(r["title"], r["section"]) for r in permuterm.export(folder, "records")] == [
        ("Tidal mixing in kelp fjords", "Notes")
    ]
    assert "corrections stand" in str(reporter.warnings)


def test_records_that_come_back_are_settled_against_later_imports_of_format_1(as_format_1, jsonl):
    folder, downgrade = as_format_1
    kelp = {"title": "Kelp forests", "authors": "Lind, K", "year": 2010}
    permuterm.add(
        folder, jsonl({"id": "1", "title": "Tides"}, {"id": "2", "title": "Peat"}, kelp | {"id": "3"})
    )
    permuterm.add(folder, jsonl({"id": "1", "title": "Tides"}), replace=1)
    # Format 1 did not look at replaced imports, and so it is with one that cannot be read.
    hidden = (segment := folder / "store" / "import-000001.parquet").rename(folder / "hidden")
    permuterm.add(folder, jsonl({"id": "2", "title": "Gravel"}, kelp | {"id": "4"}))
    hidden.rename(segment)
    downgrade()
    permuterm.remove(folder, imports=2)
    assert sorted(column(folder, "records", "title")) == ["Gravel", "Kelp forests", "Peat", "Tides"]


def test_adding_a_file_again_fills_in_the_fields_that_format_1_lacked(as_format_1, jsonl):
    folder, downgrade = as_format_1
    permuterm.add(folder, jsonl({"title": "Fucus", "year": 2010, "month": 3}))
    downgrade()
    again = jsonl({"title": "<i>Fucus</i>", "year": 2010, "month": 3, "day": 9})
    assert [permuterm.add(folder, again).number for _ in range(2)] == [2, None]
    assert [(r["title_markup"], r["day"]) for r in permuterm.export(folder, "records")] == [
        ("<i>Fucus</i>", 9)
    ]
