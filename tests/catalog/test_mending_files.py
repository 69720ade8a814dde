"""A file that comes again: with a word mended, in place of one file among several, or by other columns."""

import json
import zipfile

import pytest

from permuterm import PermutermError, Reporter, edit, remove, status
from permuterm.api.corrections import enter, field_texts
from permuterm.api.served_imports import served_add
from permuterm.api.table_columns import table_choices, table_samples
from tests.workbooks import workbook

ROWS = [
    "Tidal mixing in shallow fjrods,Ida Marlow,Shore Science,2019",
    "Limpets,Bo Qvist,Shore Science,2019",
    "Eel traps,Ken Ito,Shore Science,2019",
    "Salt pans,Mia Sand,Shore Science,2019",
]


@pytest.fixture
def sheet(tmp_path):
    def sheet(rows, name="papers.csv", header="Title,Author,Journal,Year"):
        (tmp_path / name).write_text("\n".join([header, *rows]) + "\n", encoding="utf-8")
        return tmp_path / name

    return sheet


def zipped(file):
    with zipfile.ZipFile(archive := file.with_suffix(".zip"), "w") as out:
        out.write(file, file.name)
    return archive


def ids(desk):
    return {row["id"] for row in desk.records()}


@pytest.mark.parametrize("options", [{}, {"replace": "last"}])
@pytest.mark.parametrize(
    ("old", "new", "field"),
    [
        ("fjrods", "fjords", "title"),
        ("shallow", "deep", "title"),
        ("Limpets", "Limpits", "title"),
        ("Marlow", "Harlow", "authors"),
        ("Ito,Shore Science", "Ito,Shore Sceince", "venue"),
    ],
)
def test_a_mended_word_corrects_a_row_that_has_no_page(desk, sheet, old, new, field, options):
    desk.add_files(sheet(ROWS))
    before = ids(desk)
    added = desk.add_files(sheet([row.replace(old, new) for row in ROWS]), **options)
    (change,) = added.changes
    assert (added.added, added.corrected, ids(desk), change.field) == (0, 1, before, field)
    assert change.new == change.old.replace(old.split()[-1], new.split()[-1])


def test_the_only_row_of_a_file_can_be_mended(desk, sheet):
    desk.add_files(sheet(ROWS[:1]))
    desk.add_files(sheet([ROWS[0].replace("fjrods", "fjords")]))
    assert desk.titles() == ["Tidal mixing in shallow fjords"]
    assert desk.add_files(sheet([ROWS[0].replace("fjrods", "lagoons")])).added == 1


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Notes on the weir: part 1,Al Roy,,2019", "Notes on the weir: part 2,Al Roy,,2019"),
        ("Report of the Council to members,Al Roy,,2018", "Report of the Council to members,Al Roy,,2019"),
        ("Obituary: John Smith,Al Roy,,2019", "Obituary: Joan Smith,Al Roy,,2019"),
        ("Editorial,Al Roy,,2019", "Editorial,Jo Hale,,2019"),
    ],
)
def test_another_item_in_the_place_of_a_row_is_no_mending(desk, sheet, old, new):
    desk.add_files(sheet([*ROWS, old]))
    assert desk.add_files(sheet([*ROWS, new])).added == 1


def test_a_like_row_beside_the_old_one_is_no_mending(desk, sheet):
    desk.add_files(sheet(ROWS))
    assert desk.add_files(sheet([*ROWS, ROWS[0].replace("shallow", "deep")])).added == 1


@pytest.mark.parametrize("pack", [str, zipped])
def test_one_file_of_an_import_is_replaced_and_the_other_stays_as_it_was(desk, sheet, pack):
    desk.add_files(sheet(ROWS[:3]), pack(sheet(ROWS[2:], "zest.csv")), issue="2019Q1")
    desk.add(desk.records()[2] | {"title": "Salt pans of Essex"})
    before = desk.records()
    added = desk.add_files(sheet(ROWS[:1], "mended.csv"), replace="1:papers.csv", issue="2019Q2")
    assert (added.read, added.added, list(added.dropped.values())) == (1, 0, ["Limpets"])
    assert desk.titles("2019Q1") == ["Eel traps", "Salt pans of Essex"]
    assert desk.records("2019Q1") == [before[0], before[2]]
    assert [(each.file, each.line) for each in edit(desk.path, before[0]["id"]).records[0].sources] == [
        ("zest.csv", 2)
    ]
    assert len(status(desk.path, brief=True).imports[-1].files) == 2
    remove(desk.path, imports="last")
    assert desk.records() == before


def test_the_advice_on_a_revised_file_spares_the_other_files_of_its_import(desk, sheet):
    desk.add_files(sheet(ROWS[:3]), sheet(ROWS[3:], "notes.csv"))
    revised = sheet([*ROWS[:2], "Weirs,Al Roy,Shore Science,2019"])
    desk.add_files(revised)
    assert "--replace 1:OLD_FILE --replace last" in desk.warnings
    desk.add_files(revised, replace=["1:papers.csv", "last"])
    assert desk.titles() == ["Limpets", "Salt pans", "Tidal mixing in shallow fjrods", "Weirs"]


def test_one_of_two_archives_is_not_replaced_by_guessing(desk, sheet):
    desk.add_files(zipped(sheet(ROWS[:2])), zipped(sheet(ROWS[2:], "more.csv")))
    stored = desk.stored()
    with pytest.raises(PermutermError, match=r"read more\.zip too"):
        desk.add_files(sheet(ROWS[:1]), replace="papers.zip")
    assert desk.stored() == stored


def test_each_table_is_read_by_its_own_choice_of_columns_which_is_remembered(desk, sheet, tmp_path):
    book = tmp_path / "talks.xlsx"
    book.write_bytes(
        workbook(Talks=[["Our talks"], ["Wat", "", "Year", "Year"], ["Peat", "Ren Ito", 3, 2015]])
    )
    files = [sheet(ROWS[:1]), book]
    papers, talks = table_samples(desk.path, files, None, ())
    assert [(each.name, each.field, each.values) for each in talks.columns] == [
        ("Wat", None, ("Peat",)),
        ("column 2", None, ("Ren Ito",)),
        ("column 3", "year", ("3",)),
        ("column 4", "year", ("2015",)),
    ]
    columns = {"title": "Wat", "authors": "column 2", "volume": "column 3"}
    choices = [
        json.dumps({"header": papers.choice.header, "columns": {}, "ignored": ["Journal"]}),
        json.dumps({"header": talks.choice.header, "columns": columns}),
    ]
    chosen = table_samples(desk.path, files, None, table_choices(choices))
    assert [each.field for table in chosen for each in table.columns] == [
        *("title", "authors", None, "year"),
        *("title", "authors", "volume", "year"),
    ]
    served_add(desk.path, list(map(str, files)), None, (), False, None, choices, Reporter())
    assert [(row["heading"], row["venue"], row["volume"], row["year"]) for row in desk.records()] == [
        ("ITO R", None, "3", 2015),
        ("MARLOW I", None, None, 2019),
    ]
    assert desk.add_files(*files).number is None
    assert desk.add_files(files[0], columns={"venue": "Journal"}).changes[0].new == "Shore Science"


def test_a_list_is_typed_an_item_to_a_line_and_unchanged_items_stay_whole(desk, paper):
    authors = [{"family": "Kelp Watch"}, {"family": "Lind", "given": "Ana"}]
    desk.add(paper(authors=authors, addresses=["Dock 4; Oslo", "Bergen"]))
    (old,) = edit(desk.path, name := desk.records()[0]["id"]).records
    texts = field_texts(old)
    changes = {"authors": texts["authors"].replace("Ana", "Anna"), "addresses": texts["addresses"] + "\nLund"}
    (new,) = edit(desk.path, name, changes).records
    assert (new.record.authors[0], new.record.authors[1].given) == (old.record.authors[0], "Anna")
    assert new.record.addresses == ["Dock 4; Oslo", "Bergen", "Lund"]


def test_records_that_are_typed_in_are_not_taken_for_one_file_mended(desk):
    typed = ["authors=Roy, Al", "year=2019", "filed=2019Q2"]
    entered = [
        enter(desk.path, [f"title={title}", *typed]) for title in ("Eel traps", "Eel tarps", "Eel tarps")
    ]
    assert [(each.number, each.added) for each in entered] == [(1, True), (2, True), (None, False)]
    assert entered[1].details.record == entered[2].details.record
    assert desk.titles("2019Q2") == ["Eel tarps", "Eel traps"]
    with pytest.raises(PermutermError, match="must have a title"):
        enter(desk.path, typed)
