"""Any input gives records or a diagnostic. The examples are what fuzzing has found."""

import contextlib
import copy
import io
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from permuterm.model.diagnostics import PermutermError
from permuterm.model.markup import plain_text
from tests.readers.samples import BIBLIOGRAPHY, MACROS, SAMPLES
from tests.readers.test_bibliographies import word_document
from tests.readers.test_xml_and_marc import marc_record
from tests.shipped_lists import split_references, tidy

DEBRIS = [
    *(bytes([byte]) for byte in b'\n"{}[],;\\<>&$@#\t\0\xff=-'),
    b"",
    b"null",
    b"\\ud800",
    b"&#0;",
    b"9" * 30,
]
EDITS = st.lists(st.tuples(st.integers(0, 600), st.integers(0, 9), st.sampled_from(DEBRIS)), max_size=5)
WORD = word_document(*BIBLIOGRAPHY.split("\n"))


@settings(max_examples=120)
@given(st.sampled_from([*(text.encode() for text in SAMPLES.values()), marc_record().as_marc()]), EDITS)
def test_a_damaged_export_gives_tidy_records_or_a_diagnostic(read_text, content, edits):
    check_reading(read_text, damaged(content, edits))


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.sampled_from([BIBLIOGRAPHY, MACROS, SAMPLES["eric"]]), EDITS)
def test_a_damaged_bibliography_or_preamble(read_text, text, edits):
    check_reading(read_text, damaged(text.encode(), edits))


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.sampled_from(["word/document.xml", "_rels/.rels", "[Content_Types].xml", "word/styles.xml"]), EDITS)
def test_a_damaged_word_document(read_text, part, edits):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(WORD)) as whole, zipfile.ZipFile(content, "w") as archive:
        for name in whole.namelist():
            text = whole.read(name)
            start = text.find(b"<w:body") + 1
            archive.writestr(name, text[:start] + damaged(text[start:], edits if name == part else []))
    check_reading(read_text, content.getvalue())


def damaged(content, edits):
    for place, length, debris in edits:
        content = content[:place] + debris + content[place + length :]
    return content


def check_reading(read_text, content):
    with contextlib.suppress(PermutermError):
        result = read_text(content)
        assert result.records or result.rejections or result.warnings
        for record in result.records:
            again = copy.deepcopy(record)
            tidy(again)
            assert record.title
            assert again == record


def test_marc_with_spoilt_offsets_is_not_garbled(read_text, capfd):
    record = read_text(marc_record().as_marc().replace(b"Broglie, Louis", b"Broglie, Louis Victor")).only
    assert (record.title, record.authors[0].given) == ("Les marées: une revue", "Louis Victor")
    assert capfd.readouterr().err == ""


def test_a_run_of_dashes_in_pages_is_one(read_text):
    assert read_text("Title,Pages\nKelp,12 - - 19\n").only.pages == "12-19"


def test_unclosed_document_types_do_not_take_quadratic_time(read_text):
    with pytest.raises(PermutermError):
        read_text("<!DOCTYPE [" * 100_000 + ">")


def test_a_blank_id_is_none_and_half_a_character_ends_a_doi(read_text):
    records = read_text('{"title": "A", "id": ""}\n{"title": "B", "doi": "10.5555/b\\ud800"}\n').records
    assert (records[0].id, records[1].doi) == (None, "10.5555/b")


def test_an_endless_list_of_authors_is_rejected(read_text):
    assert "limit" in read_text("Title,Authors\nKelp," + "a;" * 600_000 + "\n").rejections[0].message


@pytest.mark.parametrize(
    "export",
    [
        '[{"itemType": "book", "title": "Kelp", "date": "03/04/2020"}]',
        '[{"title": "Kelp", "issued": {"raw": "03/04/2020"}}]',
        "<xml><record><titles><title>Kelp</title></titles>"
        "<dates><pub-dates><date><style>03/04/2020</style></date></pub-dates></dates></record></xml>",
    ],
)
def test_an_ambiguous_date_never_loses_its_month_silently(read_text, export):
    result = read_text(export)
    assert [(record.year, record.month) for record in result.records] == [(2020, None)]
    assert result.warns("the day or the month first")


def ods(rows_between, cells_before):
    def row(text, before=""):
        cell = f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
        return f"<table:table-row>{before}{cell}</table:table-row>"

    def blank(cells):
        return f'<table:table-cell table:number-columns-repeated="{cells}"/>'

    gap = f'<table:table-row table:number-rows-repeated="{rows_between}">{blank(16384)}</table:table-row>'
    rows = row("Title") + row("Kelp") + gap + (row("x", blank(cells_before)) if cells_before else "")
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f'<book><table:table table:name="s">{rows}</table:table></book>')
    return content.getvalue()


def test_a_far_flung_cell_is_refused_in_ods_but_blank_padding_is_not(read_text):
    assert read_text(ods(1_000_000, 0)).only.title == "Kelp"
    with pytest.raises(PermutermError, match="spans more than the limit"):
        read_text(ods(1_000_000, 80))


def test_markup_is_not_peeled_for_ever():
    assert plain_text("\\'" * 15_000 + "a").count("\\'") == 15_000
    assert plain_text("<" * 5000 + "i>" * 5000).count("<") > 4900
    assert plain_text("Nguy\\~\\^en") == "Nguyễn"


@pytest.mark.parametrize("blank", " \n")
def test_a_field_left_open_before_much_white_space(read_text, blank):
    result = read_text("@article{k, title = {{Kelp" + blank * 400_000)
    assert result.warns("truncated")


@pytest.mark.parametrize("date", ["2008", "2008a", "in press"])
def test_references_that_scopus_ran_together(date):
    references = [f"Lind, K. ({date}). Kelp. Journal of Fjords", "Roth, U. (2006). Dues", "Quist, B. (2001)."]
    assert split_references(f"{references[0]}{references[1]}; {references[2]}") == references
