"""Which of a table's dates counts, and dates that a workbook stores as something else."""

import io
import zipfile

import pytest

NAMESPACE = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def workbook(header, numbers, *, as_dates, from_1904=False):
    def text(place, words):
        return f'<c r="{place}" t="inlineStr"><is><t>{words}</t></is></c>'

    rows = f'<row r="1">{text("A1", "Title")}{text("B1", header)}</row>' + "".join(
        f'<row r="{at}">{text(f"A{at}", "Kelp")}<c r="B{at}" s="{as_dates:d}"><v>{number}</v></c></row>'
        for at, number in enumerate(numbers, 2)
    )
    parts = {
        "workbook.xml": f'<workbook {NAMESPACE} xmlns:r="{RELATIONS}"><workbookPr date1904="{from_1904:d}"/>'
        '<sheets><sheet name="S" sheetId="1" r:id="a"/></sheets></workbook>',
        "_rels/workbook.xml.rels": f'<Relationships><Relationship Id="a" Type="{RELATIONS}/worksheet" '
        'Target="worksheets/sheet1.xml"/></Relationships>',
        "styles.xml": f'<styleSheet {NAMESPACE}><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs>'
        "</styleSheet>",
        "worksheets/sheet1.xml": f"<worksheet {NAMESPACE}><sheetData>{rows}</sheetData></worksheet>",
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")
        archive.writestr(
            "_rels/.rels",
            f'<Relationships><Relationship Id="b" Type="{RELATIONS}/officeDocument" '
            'Target="xl/workbook.xml"/></Relationships>',
        )
        for name, xml in parts.items():
            archive.writestr(f"xl/{name}", xml)
    return content.getvalue()


@pytest.mark.parametrize("as_dates", [False, True])
@pytest.mark.parametrize(("days", "from_1904"), [(43539, False), (42077, True)])
def test_days_are_counted_from_the_workbooks_own_start(read_text, as_dates, days, from_1904):
    record = read_text(workbook("Date", [days], as_dates=as_dates, from_1904=from_1904)).only
    assert (record.year, record.month, record.day) == (2019, 3, 15)


@pytest.mark.parametrize("from_1904", [False, True])
def test_a_year_typed_into_a_cell_for_dates(read_text, from_1904):
    result = read_text(workbook("Year", [1987], as_dates=True, from_1904=from_1904))
    assert (result.records[0].year, result.records[0].month) == (1987, None)
    assert result.warns("read as 1987")
    assert read_text(workbook("Date", [1987], as_dates=True, from_1904=from_1904)).warns(
        "may be the year 1987"
    )


def test_real_dates_of_1905_raise_no_alarm(read_text):
    result = read_text(workbook("Date", [1987, 2150], as_dates=True))
    assert ([each.year for each in result.records], result.warnings) == ([1905, 1905], [])


def test_dimensions_gives_the_date_of_the_issue(read_text):
    text = "Title,Publication date,PubYear,Publication date (online),Publication date (print)\n"
    text += "Kelp,2018-11-02,2018,2018-11-02,2019-03\nSalt,2018-11-02,2018,2018-11-02,\n"
    assert [(each.year, each.month) for each in read_text(text).records] == [(2019, 3), (2018, 11)]
    assert read_text(text, year="PubYear").records[0].year == 2018


def test_a_year_that_may_be_two(read_text):
    result = read_text("Title,Year\nKelp,2009-10\nSalt,2009-03\n")
    assert [(each.year, each.month) for each in result.records] == [(2009, None), (2009, 3)]
    assert result.warns("2009-10 could be two years")


def test_jstors_constellate(read_text):
    header = "title,isPartOf,docType,docSubType,datePublished"
    record = read_text(f"{header}\nKelp,Tides,article,book-review,1954-03-01\n").only
    assert (record.venue, record.type, record.year, record.month) == ("Tides", "book review", 1954, 3)
