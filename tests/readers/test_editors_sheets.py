"""A society's own workbook, kept for people and not for a program."""

from datetime import date

import pytest

from tests.shipped_lists import heading, split_names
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
    assert result.warns("the sheet 'Catering' seems to be a list of people")
    untitled, totals = map(str, result.rejections)
    assert untitled.endswith("sheet 'Papers', line 3: the record 'DAY TWO' has no title")
    assert "a row of totals" in totals


def test_a_named_column_chooses_the_sheets(read_text):
    result = read_text(workbook(Papers=[["Talk"], ["Kelp"]], Rooms=[["Title"], ["Aula"]]), title="Talk")
    assert (result.titles, len(result.warnings)) == (["Kelp"], 1)
    assert result.warns("the sheet 'Rooms'")


@pytest.mark.parametrize(
    ("cell", "headings"),
    [
        ("G. F. Underhill OBE", ["UNDERHILL GF"]),
        ("W. G. Hoskyns, F.S.A., and Anne Carter MA PhD", ["HOSKYNS WG", "CARTER A"]),
        ("The Rev. Canon Arthur Blythe; the late Miss E. M. Tindall", ["BLYTHE A", "TINDALL EM"]),
        ("Lt-Col. R. B. Ashworth, Lady Mary Clive & Miss Pugh", ["ASHWORTH RB", "CLIVE M", "PUGH"]),
        ("Mr and Mrs J. Pugh", ["PUGH J"]),
        ("Fiona Kerr with a contribution by David Jones", ["KERR F", "JONES D"]),
        ("Lord JM, van Dijk JP, Garcia Lopez MA", ["LORD JM", "VANDIJK JP", "GARCIA LOPEZ MA"]),
        ("Canon, D.; Hoskyns, F.S.A.; Major Greenwood", ["CANON D", "HOSKYNS FSA", "GREENWOOD M"]),
        ("Smith, John, PhD; Doe, Jane MSc; Roe, Ann, FRS", ["SMITH J", "DOE J", "ROE A"]),
        ("de Souza F.R.S., Doe J.", ["DESOUZA FRS", "DOE J"]),
        ("Ferreira Lima, F.R.A.S.; van Dijk, M.P.H.", ["FERREIRA LIMA FRAS", "VANDIJK MPH"]),
        ("Dr. Smith JA; Prof. Jean DUPONT; Prof. Dr.-Ing. Hans Meier", ["SMITH JA", "DUPONT J", "MEIER H"]),
        ("The Rt Hon. Lord Harlech; Dr. Henry Ford III", ["HARLECH", "FORD H"]),
        ("Thorne T, Stumpf MPH", ["THORNE T", "STUMPF MPH"]),
        ("Gen Suzuki and Hon Wah Chan", ["SUZUKI G", "CHAN HW"]),
        ("Major Trauma Study Group", ["MAJOR TRAUMA STUDY GROUP"]),
    ],
)
def test_ranks_and_honours_are_no_part_of_a_name(cell, headings):
    assert list(map(heading, split_names(cell))) == headings


def test_a_ditto_mark_repeats_the_cell_above(read_text):
    rows = [
        ["Title", "Author", "Vol. No."],
        ["Kelp", "Ida Marlow", 3],
        ["Ditto", '"', "do."],
        ["Eels", " DITTO ", 4],
    ]
    result = read_text(workbook(Papers=rows))
    assert result.titles == ["Kelp", "Ditto", "Eels"]
    assert [(r.authors[0].family, r.volume) for r in result.records] == [("Marlow", v) for v in "334"]
    assert result.warns("read as in the row above")


def test_pages_that_became_a_month_and_year_are_told_from_a_day_and_month(read_text):
    dates = [date(2019, 12, 3), date(2019, 11, 1), date(2015, 11, 1)]
    result = read_text(workbook(Papers=[["Title", "Pages"], *(["Kelp", each] for each in dates)]))
    assert [record.pages for record in result.records] == ["3-12", "1-11", "11-15"]
    assert result.warns("read as 11-15 and not 1-11")


def test_a_field_may_be_named_as_its_column_would_be(read_text):
    result = read_text(workbook(Papers=[["Title", "Where"], ["Kelp", "Shore Science"]]), journal="Where")
    assert result.records[0].venue == "Shore Science"
