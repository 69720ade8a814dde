"""Corrected spreadsheets, second databases, and what `add` says of them."""

from itertools import permutations

import pytest

from permuterm import part, remove
from permuterm.model.diagnostics import PermutermError

HEADER = "Title,Author,Journal,Year,Volume,Pages,Remarks"
ROWS = [
    "Kelp forests,Ida Marlow,Shore Science,2019,4,1-9,late",
    "Limpets,Bo Qvist,Shore Science,2019,4,10-19,",
    "Eel traps,Ken Ito,Shore Science,2019,4,20-29,",
    "Salt pans,Mia Sand,Shore Science,2019,4,30-39,",
    "Withdrawn note,Jo Hale,Shore Science,2019,4,40,",
]
MENDED = [ROWS[0], ROWS[1].replace("Qvist", "Berg"), ROWS[2].replace("20-29", "120-129"), ROWS[3]]


@pytest.fixture
def sheet(tmp_path):
    def sheet(rows, name="papers.csv"):
        (tmp_path / name).write_text("\n".join([HEADER, *rows]) + "\n", encoding="utf-8")
        return tmp_path / name

    return sheet


def test_a_replacing_file_keeps_ids_and_issues_and_names_what_it_drops(desk, sheet):
    desk.add_files(sheet(ROWS), issue="2019Q3")
    before = desk.records()
    added = desk.add_files(sheet(MENDED), replace="papers.csv")
    assert (added.added, added.corrected, list(added.dropped.values())) == (0, 2, ["Withdrawn note"])
    after = desk.records("2019Q3")
    assert [row["id"] for row in after] == [row["id"] for row in before[:-1]]
    assert (after[0]["pages"], after[2]["heading"], after[2]["code"]) == ("120-129", "BERG B", "1-4-10")
    remove(desk.path, imports="last")
    assert desk.records() == before


def test_a_replacing_file_may_blank_a_field_or_go_back_to_an_old_value(desk, sheet):
    for pages in "1-9", "1-8", "1-9", "":
        desk.add_files(
            sheet([ROWS[0].replace("1-9", pages)]), replace=["papers.csv"] if desk.titles() else ()
        )
        assert [row["pages"] for row in desk.records()] == [pages or None]


def test_an_unchanged_row_overrules_no_later_correction(desk, sheet):
    desk.add_files(sheet(ROWS))
    desk.add(desk.records()[1] | {"title": "Kelp forests of Norway"})
    for _ in range(2):
        desk.add_files(sheet(MENDED), replace="papers.csv")
        assert "Kelp forests of Norway" in desk.titles()


def test_a_replaced_file_is_still_known_as_old(desk, sheet):
    desk.add_files(sheet(ROWS[:4]))
    desk.add_files(sheet(MENDED, "mended.csv"), replace=1)
    assert desk.add_files(sheet(ROWS[:4])).number is None


def test_replacing_a_cumulative_sheet_moves_no_quarter(desk, sheet):
    desk.add_files(sheet(ROWS[:2]), issue="2019Q1")
    desk.add_files(sheet(MENDED), issue="2019Q2", replace="last")
    desk.add_files(sheet(ROWS[:4]), issue="2019Q2", replace="last")
    assert desk.titles("2019Q1") == ["Kelp forests", "Limpets"]


def test_a_revised_file_that_replaces_nothing_is_noticed_and_can_still_be_put_right(desk, sheet):
    desk.add_files(sheet(ROWS))
    mended = sheet([*ROWS[:1], MENDED[1], *ROWS[2:]])
    desk.add_files(mended)
    assert "1 was taken as new" in desk.warnings and "--replace 1 --replace last" in desk.warnings
    with pytest.raises(PermutermError, match="was in imports 1, 2"):  # they could be two years' exports
        desk.add_files(mended, replace="papers.csv")
    desk.add_files(mended, replace=[1, "last"])
    assert len(desk.titles()) == len(ROWS)


def test_columns_and_merges_are_told(desk, sheet):
    (table,) = desk.add_files(sheet(ROWS)).tables
    assert (table.fields["venue"], table.unread) == (("Journal",), ("Remarks",))
    added = desk.add_files(sheet([ROWS[1], ROWS[0].replace("forests", "forrests")]))
    assert [(each.line, each.title, each.other_title) for each in added.merges] == [
        (3, "Kelp forrests", "Kelp forests")
    ]
    assert added.merges[0].record == desk.records()[1]["id"]


@pytest.mark.parametrize(
    ("one", "other", "items"),
    [
        ("Obituary: John Smith", "Obituary: Joan Smith", 2),
        ("A Bronze Age axe from Clun", "A Bronze Age adze from Clun", 2),
        ("Tumour growth in shallow fjords", "Tumor growth in shallow fjrods", 1),
        ("The role of beta blockers in northern winters", "The role of β-blockers in northern winters", 1),
    ],
)
def test_notes_that_share_a_page_differ_by_a_word(desk, paper, one, other, items):
    assert desk.add(paper(title=one, pages="7"), paper(title=other, pages="7-8")).added == items


def test_an_anonymous_item_is_known_by_its_title_year_and_pages(desk, paper):
    report = paper(by="", title="Report of the Council", venue=None)
    desk.add(report | {"volume": None})
    assert desk.add(report).duplicates == 1


def test_one_paper_under_two_numbers_of_a_database_is_pointed_out(desk, paper):
    desk.add(paper(id="pmid:1", doi="10.5555/a"))
    assert desk.add(paper(id="pmid:2", doi="10.5555/a")).added == 1
    assert "held twice" in desk.warnings and "pmid:1 and pmid:2" in desk.warnings


def test_a_second_database_overrules_no_correction(desk, paper):
    desk.add(paper(by="Lind, K; Wrong, A", identifiers=["wos:000000000000001"], doi="10.5555/a"))
    desk.add(desk.records()[0] | {"year": 2011, "authors": [{"family": "Lind", "given": "K"}]})
    desk.add(paper(by="Lind, K; Wrong, A", identifiers=["eid:2-s2.0-1"], doi="10.5555/a", references=["A"]))
    (row,) = desk.records()
    assert (row["year"], len(row["authors"]), row["references"]) == (2011, 1, ["A"])


@pytest.mark.parametrize("identifier", ["eid:2-s2.0-1", "pmid:7"])
def test_two_databases_merge_alike_in_any_order_and_either_can_be_undone(new_desk, paper, identifier):
    one = paper(
        by="Lind, Karl", identifiers=["pmid:7", "wos:000000000000001"], references=["A", "B"], pages="1"
    )
    other = paper(by="Lind, K.", identifiers=[identifier], references=["C"], keywords=["tides"])

    def held(*imports, undone=None, again=None):
        desk = new_desk()
        for records in imports:
            desk.add(*records)
            assert not desk.warnings
        if again:
            desk.add(*imports[again - 1], replace=again)
        if undone:
            remove(desk.path, imports=undone)
        return [row | {"id": None} for row in desk.records()]

    together = held([one, other])
    assert (together[0]["authors"][0]["given"], together[0]["pages"]) == ("Karl", "1-9")
    for first, second in permutations([one, other]):
        assert all(held([first], [second], again=again) == together for again in (None, 1, 2))
        assert held([first], [second], undone=1) == held([second])
        assert held([first], [second], undone=2) == held([first])


@pytest.mark.parametrize(
    "other",
    ["Roman Lincoln,Uwe Roth,Shore Science,2019,4,10-22,", "Limpets,Uwe Roth,Shore Science,2020,5,70,"],
)
def test_another_paper_does_not_inherit_a_replaced_row(desk, sheet, other):
    desk.add_files(sheet(ROWS[:2]))
    remove(desk.path, "1-4-10")
    assert desk.add_files(sheet([ROWS[0], other]), replace="last").added == 1
    assert [row["heading"] for row in desk.records()] == ["MARLOW I", "ROTH U"]


def test_replacing_puts_a_wrong_issue_right(desk, sheet):
    desk.add_files(sheet(ROWS[:1]), issue="2019Q1")
    desk.add_files(sheet(ROWS[:2]), issue="2019Q3", replace="last")
    assert "filed under 2019Q1 already: left there" in desk.warnings and "Kelp forests" in desk.warnings
    desk.add_files(sheet(ROWS[:2]), issue="2019Q2", replace="last")
    assert (desk.titles("2019Q1"), desk.titles("2019Q2")) == (["Kelp forests"], ["Limpets"])


def test_one_row_in_two_quarters_can_be_parted(desk, sheet):
    editorial = "Editorial,Ida Marlow,Shore Science,2019,,,"
    desk.add_files(sheet([editorial, ROWS[0]], "q1.csv"), issue="2019Q1")
    desk.add_files(sheet([editorial, ROWS[1]], "q2.csv"), issue="2019Q2")
    part(desk.path, desk.records()[0]["id"])
    assert (desk.titles("2019Q1")[0], desk.titles("2019Q2")[0]) == ("Editorial", "Editorial")


def test_choices_of_columns_outlast_a_new_column_and_a_new_choice_is_noticed(desk, tmp_path):
    file = tmp_path / "a.csv"
    file.write_text("Name of talk,Chair,Guest,Title,Year\nKelp,Bo Kay,Ida Marlow,Session one,2015\n")
    desk.add_files(file, columns={"title": "Name of talk", "authors": "Chair"})
    file.write_text("Name of talk,Chair,Guest,Title,Year,Pages\nKelp,Bo Kay,Ida Marlow,Session one,2015,\n")
    assert desk.add_files(file).number is None
    desk.add_files(file, columns={"authors": "Guest"})
    assert "import 1 read a file of this name by other columns" in desk.warnings


def test_dividers_and_forms_of_address_are_not_titles(desk, tmp_path):
    file = tmp_path / "a.csv"
    file.write_text(
        "Title,Last name,Paper title,Year\n,,VOLUME 41 (2019),\nDr,Lind,Kelp,2019\nProf,Ito,Peat,2019\n"
    )
    assert desk.add_files(file).rejected == 1 and desk.titles() == ["Kelp", "Peat"]
