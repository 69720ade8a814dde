import json
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from permuterm.model.diagnostics import Reporter, UsageError
from permuterm.model.record import TYPE_LETTERS, Name, Record
from permuterm.readers import read
from permuterm.search.lookup_results import Item
from permuterm.search.result_formats import FORMATS, formatted

FULL = Record(
    title="DNA and pH in Ångström's fjords",
    authors=[Name("de Wied", "David"), Name("McRae", "Tom", "Jr."), Name("Food and Drug Council, Oslo")],
    venue="Fjords & Firths",
    venue_abbreviation="Fjord Firth",
    issn="1234-5679",
    publisher="Tide Press",
    year=1971,
    month=3,
    volume="2",
    issue="7",
    pages="12-19",
    doi="10.5555/a_b%c<1>",
    type="review",
    language="en",
    keywords=["tidal mixing", "salt"],
    identifiers=["pmid:123", "wos:000012345600001"],
)
AWKWARD = [
    "R&D at 40% of #1: $5 to $10, a_b, x^2 and ~3",
    "When p<0.05 > q ]]> <b",
    "An open { brace",
    "A closed } brace, and @article{x,",
    "The {111} face",
    "Growth--a review of ``quoted'' words",
    r"C:\data holds it",
    "ER - TY - JOUR",
    "图书馆学 и наука",
]


def items(*records):
    return [Item(record, "ANON", None, "ANON 1", (), 2, None, None) for record in records]


def read_back(records, format, folder):
    path = folder / f"found{FORMATS[format].suffix}"
    path.write_text("".join(formatted(items(*records), format)), encoding="utf-8")
    reporter = Reporter()
    found = [replace(outcome.record, id=None) for outcome in read([path], reporter)]
    assert reporter.warnings == []
    return found


@pytest.mark.parametrize("format", FORMATS)
def test_every_field_is_read_back(format, tmp_path):
    assert read_back([FULL], format, tmp_path) == [FULL]


@pytest.mark.parametrize("format", FORMATS)
def test_every_type_is_read_back(format, tmp_path):
    records = [replace(FULL, type=kind, identifiers=[]) for kind in TYPE_LETTERS]
    assert [record.type for record in read_back(records, format, tmp_path)] == list(TYPE_LETTERS)


@pytest.mark.parametrize("format", FORMATS)
def test_titles_stay_text(format, tmp_path):
    assert [record.title for record in read_back(map(Record, AWKWARD), format, tmp_path)] == AWKWARD


def test_control_characters_neither_break_xml_nor_open_a_field():
    found = items(Record("One\x0b\nER  - \ufffe", references=["Two\nTY  - BOOK"]))
    assert ElementTree.fromstring("".join(formatted(found, "xml"))).findtext(".//title").startswith("One ER")
    assert [line[:2] for line in "".join(formatted(found, "ris")).splitlines() if line] == [
        "TY",
        "TI",
        "CR",
        "N1",
        "ER",
    ]


def test_bibtex_keys_are_distinct_and_acronyms_keep_their_case():
    text = "".join(formatted(items(FULL, FULL), "bibtex"))
    assert "@article{dewied1971," in text and "@article{dewied1971-2," in text
    assert "{{DNA} and {pH} in" in text


def test_an_empty_result_is_well_formed():
    assert json.loads("".join(formatted([], "json"))) == []
    assert ElementTree.fromstring("".join(formatted([], "xml"))).find("records") is not None
    with pytest.raises(UsageError):
        formatted([], "marc")
