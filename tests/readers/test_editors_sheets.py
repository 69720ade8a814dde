"""A society's own workbook, kept for people and not for a program."""

import pytest

from permuterm.model.names import heading
from permuterm.readers.names import split_names
from tests.workbooks import workbook


@pytest.mark.parametrize("inverted", [False, True])
@pytest.mark.parametrize(
    ("cell", "headings"),
    [
        ("Tom Reed, Ann Fisher and Li Wei", ["REED T", "FISHER A", "WEI L"]),
        ("Reed, Tom and Fisher, Ann", ["REED T", "FISHER A"]),
        ("Łukasz Wójcik / Eva Novák", ["WÓJCIK Ł", "NOVÁK E"]),
        ("Sir Peter Hall OBE; Dame Ida Marlow", ["HALL P", "MARLOW I"]),
        ("Garcia Lopez MBE; Dame RT; Sir J K", ["GARCIA LOPEZ MBE", "DAME RT", "SIR JK"]),
    ],
)
def test_authors_as_people_type_them(cell, headings, inverted):
    assert list(map(heading, split_names(cell, inverted=inverted))) == headings


def test_what_is_no_paper_is_named_and_left_out(read_text):
    papers = [["Title", "Authors"], ["Kelp", "Ida Marlow"], [None, "DAY TWO"], ["Total: 41 papers"]]
    catering = [["Name", "Title", "Diet"], ["Ashby", "Mrs", "vegan"], ["Hall", "Sir", "any"]]
    result = read_text(workbook(Papers=papers, Catering=catering))
    assert result.titles == ["Kelp"]
    assert result.warns("the sheet 'Catering' has no column of titles")
    untitled, totals = map(str, result.rejections)
    assert untitled.endswith("sheet 'Papers', line 3: the record 'DAY TWO' has no title")
    assert "a row of totals" in totals


def test_a_named_column_chooses_the_sheets(read_text):
    result = read_text(workbook(Papers=[["Talk"], ["Kelp"]], Rooms=[["Title"], ["Aula"]]), title="Talk")
    assert (result.titles, len(result.warnings)) == (["Kelp"], 1)
    assert result.warns("the sheet 'Rooms'")
