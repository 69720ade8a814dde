"""Sequences of ordinary commands, and accidents to files, that must lose, double or revive no record."""

import csv
import shutil

import pytest

import permuterm
from permuterm import PermutermError, lookup, remove
from permuterm.api.export import TABLES
from permuterm.model import checksums
from permuterm.model.tabular import write_rows


@pytest.fixture
def sheet(tmp_path):
    def sheet(*rows, name="papers.csv"):
        with (tmp_path / name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
        return tmp_path / name

    return sheet


def test_cut_cells_of_an_exported_csv_correct_nothing(desk, new_desk, paper, tmp_path):
    references = [f"Author{n} A, {'A long title of a cited paper ' * 5}{n}, 1999" for n in range(250)]
    desk.add(paper(by="; ".join(f"Name{n}son, Ann" for n in range(3677)), references=references))
    before = desk.records()
    with (file := tmp_path / "all.csv").open("w", encoding="utf-8", newline="") as out:
        write_rows([before[0] | {"month": 4}], out, "csv", TABLES["records"].columns)
    desk.add_files(file)
    assert desk.records() == [before[0] | {"month": 4}]
    assert all(f"the cell of {field} was cut" in desk.warnings for field in ("authors", "references"))
    (copy := new_desk()).add_files(file)
    kept = copy.records()[0]["references"]
    assert kept == references[: len(kept)] != []


@pytest.mark.parametrize("issues", [12, 52])
@pytest.mark.parametrize("by", ["Smith, Jane", ""])
def test_a_recurring_column_is_known_in_a_sheet_with_one_more_column(desk, sheet, issues, by):
    header = ["Title", "Authors", "Journal", "Year", "Volume", "Issue", "Pages"]
    rows = [
        ["Editorial", by, "Shore Science", 2020 + y, y, n + 1, 3] for y in range(1, 6) for n in range(issues)
    ]
    desk.add_files(sheet(header, *rows))
    again = desk.add_files(sheet([*header, "Language"], *([*row, "English"] for row in rows), name="b.csv"))
    assert (again.added, len(desk.records())) == (0, 5 * issues)


def test_bare_titles_are_known_in_a_sheet_with_one_more_column(desk, sheet):
    titles = ["Editorial", "News", "Editorial", "Letters"]
    desk.add_files(sheet(["Title"], *zip(titles)))
    desk.add_files(sheet(["Title", "Keywords"], *zip(titles, "abcd", strict=True), name="b.csv"))
    assert sorted(row["keywords"] for row in desk.records()) == [["a"], ["b"], ["c"], ["d"]]


def test_an_old_sheet_with_one_more_column_undoes_no_correction(desk, paper):
    desk.add(paper(title="Tidal mixng in shallow northern fjords"))
    desk.add(paper())
    desk.add(paper(title="Tidal mixng in shallow northern fjords", month=4))
    assert [(row["title"], row["month"]) for row in desk.records()] == [(paper()["title"], 4)]
    assert "corrections stand" in desk.warnings


def test_undoing_a_replacement_doubles_nothing(desk, paper):
    kelp = paper(title="Kelp forests", by="Okafor, B", pages="11-19")
    desk.add(paper(), kelp)
    desk.add(paper(), replace=1)
    assert desk.add(kelp | {"month": 4}).added == 1
    remove(desk.path, imports=2)
    assert [(row["title"], row["month"]) for row in desk.records()] == [
        ("Kelp forests", 4),
        (paper()["title"], None),
    ]


def test_undoing_a_replacement_fuses_nothing(desk):
    desk.add({"id": "1", "title": "Tides"}, {"id": "2", "title": "Kelp"})
    desk.add({"id": "1", "title": "Tides"}, replace=1)
    desk.add({"id": "2", "title": "Gravel"})
    remove(desk.path, imports=2)
    assert desk.titles() == ["Gravel", "Kelp", "Tides"]


def test_a_withdrawn_record_is_known_after_its_import_is_undone(desk, paper):
    desk.add(paper(doi="10.5555/a"), "Kelp")
    remove(desk.path, "10.5555/a")
    remove(desk.path, imports="last")
    desk.add(paper(doi="10.5555/a", pages="1-10"), "Kelp")
    assert (desk.titles(), "was withdrawn, and stays so" in desk.warnings) == (["Kelp"], True)


def test_the_ids_of_an_undone_import_are_free_and_do_not_bring_it_back(desk):
    desk.add({"id": "1", "title": "Wrong file"})
    remove(desk.path, imports=1)
    desk.add({"id": "1", "title": "Right file"})
    remove(desk.path, "1")
    desk.add({"id": "1", "title": "Wrong file"})
    assert desk.titles() == ["Wrong file"]


@pytest.mark.parametrize("way_out", ["undo", "replace"])
def test_lost_segments_leave_a_way_out(desk, way_out):
    desk.add("Kelp")
    desk.add("Tidal mixng")
    desk.add("Tidal mixing", replace=2)
    desk.add("Peat")
    for number in 2, 3, 4:
        (desk.path / "store" / f"import-00000{number}.parquet").unlink()
    reporter = permuterm.Reporter()
    remove(desk.path, imports=4, reporter=reporter)
    assert "import-000003.parquet: is missing" in str(reporter.warnings[0])
    if way_out == "undo":
        remove(desk.path, imports=3)
    desk.add("Tidal mixing", replace=[3] * (way_out == "replace"))
    assert desk.titles() == ["Kelp", "Tidal mixing"]


def test_a_segment_is_named_wherever_it_is_damaged(desk, paper):
    desk.add(paper(references=["A"]))
    segment, records = desk.path / "store" / "import-000001.parquet", desk.records()
    content, refusals = segment.read_bytes(), []
    for place in range(0, len(content), len(content) // 150):
        segment.write_bytes(content[:place] + b"\xff\x00\xfe" + content[place + 3 :])
        try:
            assert desk.records() == records
        except PermutermError as error:
            refusals.append(error.diagnostic.file)
    assert set(refusals) == {str(segment)}


def test_a_segment_from_another_backup_is_refused(desk, new_desk):
    desk.add("Kelp")
    (other := new_desk()).add("Peat")
    shutil.copy(other.path / "store" / "import-000001.parquet", desk.path / "store")
    with pytest.raises(PermutermError, match="other records than the manifest says"):
        desk.titles()


def test_look_up_follows_a_restored_backup(desk, sheet, tmp_path):
    backup = shutil.copytree(desk.path / "store", tmp_path / "backup")
    desk.add_files(sheet(["Title"], ["Tidal swamps"]))
    assert lookup(desk.path, "tidal").found == 1
    shutil.rmtree(desk.path / "store")
    shutil.copytree(backup, desk.path / "store")
    desk.add_files(sheet(["Title"], ["Tidal fjords"]))
    assert lookup(desk.path, "tidal").items[0].record.title == "Tidal fjords"


@pytest.mark.parametrize("always_read", [checksums._ALWAYS_READ, 0])
def test_a_damaged_cache_file_is_made_again(desk, paper, monkeypatch, always_read):
    monkeypatch.setattr(checksums, "_ALWAYS_READ", always_read)
    desk.add(paper(references=[f"Ito R, {1950 + n}, SHORE SCI, V{n + 1}, P{n}" for n in range(50)]))
    works = list(permuterm.export(desk.path, "works"))
    files = list((desk.path / "cache").rglob("*.arrow"))
    for file in files:
        file.write_bytes(file.read_bytes().replace(b"SHORE", bytes(5)))
    assert files and list(permuterm.export(desk.path, "works")) == works


def test_a_series_deletes_the_edition_of_an_emptied_period_and_no_other_file(desk):
    def build():
        reporter = permuterm.Reporter()
        permuterm.build_series(desk.path, settings=["edition.formats=html"], reporter=reporter)
        return "\n".join(map(str, reporter.warnings))

    desk.add({"title": "Kelp forests", "year": 2020}, {"id": "r", "title": "Retracted tides", "year": 2021})
    build()
    (mine := desk.path / "output" / "2021" / "notes.txt").write_text("mine")
    remove(desk.path, "r")
    assert "2021 has no records now" in build()
    assert list(mine.parent.iterdir()) == [mine]
    assert not any(b"etracted" in file.read_bytes() for file in mine.parents[1].rglob("*.*"))


def test_columns_are_remembered_for_a_header_until_their_import_is_undone(desk, sheet):
    desk.add_files(
        sheet(["Beitrag", "Wer"], ["Kelp", "Lind, K"]), columns={"title": "Beitrag", "authors": "Wer"}
    )
    later = sheet(["WER ", "Beitrag"], ["Roth, U", "Peat"], name="later.csv")
    desk.add_files(later)
    assert [(row["title"], row["heading"]) for row in desk.records()] == [
        ("Kelp", "LIND K"),
        ("Peat", "ROTH U"),
    ]
    assert desk.add_files(sheet(["Title", "Wer"], ["Clay", "Ito, R"])).tables[0].unread == ("Wer",)
    remove(desk.path, imports=[1, 2])
    with pytest.raises(PermutermError, match="no column of titles"):
        desk.add_files(later)
