"""Any input gives records or a diagnostic. The examples are what fuzzing has found."""

import contextlib
import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from permuterm.model.diagnostics import PermutermError
from permuterm.readers.tidy import tidy
from tests.readers.samples import SAMPLES
from tests.readers.test_xml_and_marc import marc_record

DEBRIS = [
    *(bytes([byte]) for byte in b'\n"{}[],;\\<>&$@#\t\0\xff=-'),
    b"",
    b"null",
    b"\\ud800",
    b"&#0;",
    b"9" * 30,
]
EDITS = st.lists(st.tuples(st.integers(0, 600), st.integers(0, 9), st.sampled_from(DEBRIS)), max_size=5)


@settings(max_examples=120)
@given(st.sampled_from([*(text.encode() for text in SAMPLES.values()), marc_record().as_marc()]), EDITS)
def test_a_damaged_export_gives_tidy_records_or_a_diagnostic(read_text, content, edits):
    for place, length, debris in edits:
        content = content[:place] + debris + content[place + length :]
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
