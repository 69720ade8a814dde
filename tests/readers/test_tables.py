"""Delimited text and workbooks."""

import datetime
import io

import msgspec
import openpyxl
import pytest

from permuterm.model.diagnostics import PermutermError
from permuterm.model.record import Name, Record
from permuterm.model.tabular import write_rows
from tests.workbooks import workbook


@pytest.mark.parametrize("format", ["csv", "jsonl"])
def test_exported_records_read_back_whole(read_text, format):
    record = Record(
        "=SUM of tides; a review",
        [Name("McRae", "Tom", "Jr."), Name("Food Council, Oslo"), Name("Acme Widgets")],
        *("Tide", "T", "1234-567X", "@Sea", 1999, 3, "4.0", "1-2", "12-19", "10.5555/a;b", "letter", "de"),
        keywords=["salt, ice"],
        descriptors=["A; B", "-C"],
        addresses=["Dept 1; Univ Lund."],
        identifiers=["pmid:1", "wos:000000000000001"],
        references=["Ito R.; Lind K., Kelp, (1999)", "LIND K, NOTES"],
        reference_count=2,
        id="r1",
    )
    out = io.StringIO()
    write_rows([msgspec.to_builtins(record) | {"heading": "MCRAE T", "code": None}], out, format)
    assert read_text(out.getvalue()).only == record


def test_columns_can_be_named(read_text):
    table = "Title,Paper name,Who\nDr,Kelp,Ito R\n"
    record = read_text(table, title="paper name", authors="Who").only
    assert (record.title, record.authors) == ("Kelp", [Name("Ito", "R")])
    with pytest.raises(PermutermError, match=r"no column is headed 'Subject'.*Rank, What, Who"):
        read_text(table.replace("Title", "Rank").replace("Paper name", "What"), title="Subject")
    assert read_text(table.replace("Dr", "Eels"), year="When").warns("no column is headed 'When'")


def test_one_column_of_titles_keeps_its_commas(read_text):
    assert read_text("Title\nSalt, ice and tides\nKelp\n").titles == ["Salt, ice and tides", "Kelp"]


def test_authors_in_several_columns(read_text):
    expected = [Name("Ito", "Ren")]
    assert read_text("Title,Author 1,Author 2\nKelp,Ren Ito,\n").only.authors == expected
    assert read_text("Title,Last name,First name\nKelp,Ito,Ren\n").only.authors == expected


def test_springer_runs_names_together(read_text):
    record = read_text("Item Title,Publication Title,Item DOI,Authors\nKelp,Tide,,Tom McRaeRen Ito\n").only
    assert (record.venue, record.authors) == ("Tide", [Name("McRae", "Tom"), Name("Ito", "Ren")])


def test_pubmed_keeps_the_rest_in_its_citation(read_text):
    record = read_text("PMID,Title,Citation\n7,Kelp,Tide. 2020 Sep 10;38(11):e88. doi: 10.5555/k.\n").only
    assert (record.year, record.month, record.volume, record.issue, record.pages) == (
        2020,
        9,
        "38",
        "11",
        "e88",
    )


def test_what_spreadsheets_do_to_cells_is_undone(read_text):
    result = read_text(
        'Title;Year;Volume;Issue;Pages;PMID;Journal\n\'-Kelp;1999,0;1.2E+01;="01";Dec-19;21.004.834;#N/A\n'
    )
    expected = Record(
        "-Kelp", year=1999, volume="12", issue="01", pages="12-19", identifiers=["pmid:21004834"]
    )
    assert result.records == [expected]
    assert result.warns("turned the pages into the date")


def test_a_column_of_dates_settles_its_own_order(read_text):
    assert [each.month for each in read_text("Title,Date\nA,01/02/2024\nB,25/02/2024\n").records] == [2, 2]
    assert [each.month for each in read_text("Title,Date\nA,01/02/2024\nB,02/25/2024\n").records] == [1, 2]
    result = read_text("Title,Date\nA,01/02/2024\n")
    assert (result.records[0].year, result.records[0].month) == (2024, None)
    assert result.warns("line 2: the date 01/02/2024 could have the day or the month first")


def test_a_stray_quote_swallows_no_rows(read_text):
    table = (
        'Title,Authors,Year\n"Kelp,Ito R,1999\nSalt,Ito R,2000\n"Ice\nfloes",Ito R,2001\n'
        '"A "big" wave",,2002\n'
    )
    assert read_text(table).titles == ['"Kelp', "Salt", "Ice floes", 'A "big" wave']
    assert read_text('TI\tAU\tPY\n"Kelp\tIto, R\t1999\nPipes of 3"\tIto, R\t2000\n').titles == [
        '"Kelp',
        'Pipes of 3"',
    ]


def test_shifted_rows_are_realigned_with_a_warning(read_text):
    result = read_text(
        "Title,Funding,Year,DOI\nKelp,A,B,1999,10.5555/k\nSalt, ice,,2000,10.5555/s\n"
        "Ice,2001,10.5555/i\nSand,,2002\n"
    )
    read = [(record.title, record.year) for record in result.records]
    assert read == [("Kelp", 1999), ("Salt, ice", 2000), ("Ice", 2001), ("Sand", 2002)]
    assert [warning.line for warning in result.warnings] == [2, 3, 4]


def test_rows_that_are_not_records_are_rejected_with_their_lines(read_text):
    result = read_text(
        'Title,Authors,Year\n"Kelp\nbeds",Ito R,1999\nSalt,Ice,Ito R,2000\n,Ito R,2001\nTotal,,6000\n'
    )
    assert result.titles == ["Kelp beds"]
    assert [each.line for each in result.rejections] == [4, 5, 6]


def test_joined_tables_may_have_other_columns(read_text):
    result = read_text("Title,Year\nKelp,1999\nYear,Journal,Title\n2000,Tide,Salt\n")
    assert [(each.title, each.year) for each in result.records] == [("Kelp", 1999), ("Salt", 2000)]


def test_every_sheet_of_titles_is_read(read_text):
    rows = [["Our papers"], [], ["TITLE", "Date", "Volume"], ["Kelp", datetime.date(1999, 2, 1), 4], [1984]]
    result = read_text(workbook(Notes=[["Ask the printer"]], First=rows, Second=[["Title"], ["Salt"]]))
    assert result.records == [
        Record("Kelp", year=1999, month=2, day=1, volume="4"),
        Record("1984"),
        Record("Salt"),
    ]
    assert result.accepted[0].line == 4
    assert result.warns("'Notes' has no column of titles")


def test_a_far_flung_cell_is_refused(read_text):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1048576"] = "Title", "x"
    book.save(content)
    with pytest.raises(PermutermError, match="spans more than the limit"):
        read_text(content.getvalue())


def test_a_markdown_table_with_seasons_for_issues(read_text):
    record = read_text("| Title | Year | Issue |\n|:--|---|---|\n| Kelp | 2019 | Spring |\n").only
    assert record == Record("Kelp", year=2019, month=4, issue="Spring")
