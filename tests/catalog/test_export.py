import csv
import io
import json
from dataclasses import fields

import pytest

from permuterm.api.export import TABLES, export
from permuterm.model.diagnostics import UsageError
from permuterm.model.record import Record
from permuterm.model.tabular import write_rows

FULL = {
    "id": "mine",
    "title": "=Tides, “fjords” and Łódź",
    "authors": [
        {"family": "de Wied", "given": "Dirk", "suffix": "Jr.", "orcid": "0000-0002-1825-0097"},
        {"family": "Ministry of Food, Oslo", "given": None, "suffix": None},
    ],
    "venue": "Annals",
    "venue_abbreviation": "Ann",
    "issn": "1751-1577",
    "publisher": "Roth",
    "year": 2010,
    "month": 3,
    "volume": "3",
    "issue": "2",
    "pages": "1-9",
    "doi": "10.5555/a.1",
    "type": "review",
    "language": "en",
    "keywords": ["tides", "ice"],
    "descriptors": ["Fjords"],
    "identifiers": ["pmid:7"],
    "addresses": ["Univ Lund, Lund, Sweden"],
    "references": [
        "Roth U.; Ito R., Peat, Annals, 3, pp. 1-2, (2008)",
        "Selye H, 1946, J CLIN ENDOCRINOL, V6, P117",
    ],
    "reference_count": 5,
    "title_markup": "=Tides, “<i>fjords</i>” and Łódź",
    "day": 31,
    "section": "Letters",
    "reviewed": [
        {
            "title": "Peat",
            "authors": [{"family": "Roth", "given": "Uwe", "suffix": None}],
            "details": "Oslo, 2008",
        },
        {"title": "Clay", "authors": [], "details": None},
    ],
    "concerns": [{"kind": "reply", "item": "10.5555/a.0"}, {"kind": "correction", "item": "Annals 2: 7"}],
}


def written(rows, format, columns=None):
    out = io.StringIO()
    write_rows(rows, out, format, columns)
    return out.getvalue()


@pytest.mark.parametrize("format", ["jsonl", "csv"])
def test_every_field_of_a_record_is_exported_and_reads_back(format, desk, new_desk, tmp_path):
    assert FULL.keys() == {field.name for field in fields(Record)}
    desk.add(FULL)
    assert desk.records() == [FULL | {"heading": "DEWIED D", "code": "1-3-1"}]
    file = tmp_path / f"out.{format}"
    file.write_text(written(desk.records(), format, TABLES["records"].columns), encoding="utf-8")
    copy = new_desk()
    copy.add_files(file)
    assert copy.records() == desk.records()


@pytest.mark.parametrize("table", TABLES)
def test_every_table_has_its_columns_and_is_empty_for_an_empty_period(table, desk, paper):
    desk.add(FULL, paper(by="Lind, K; Ito, R", references=FULL["references"]))
    rows = list(export(desk.path, table))
    assert rows and all(row.keys() == set(TABLES[table].columns) for row in rows)
    if table != "rpys":
        assert list(export(desk.path, table, period="1900")) == []


def test_references_lead_to_their_works(desk, paper):
    desk.add(FULL, paper(references=FULL["references"][1:]))
    works = {work["work"]: work["citations"] for work in export(desk.path, "works")}
    assert sorted(works[row["work"]] for row in export(desk.path, "references")) == [1, 2, 2]


def test_an_unknown_table_is_a_usage_error(desk):
    with pytest.raises(UsageError, match="records, entries"):
        export(desk.path, "recrods")


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+1", "@SUM(A1)", "\t=1", " =1", "\r=1", "＝1", "'=1"])
def test_no_cell_runs_as_a_formula(text):
    content = written([{"text": text, "list": [text], "number": -2}], "csv")
    assert content.startswith("\ufefftext,")
    _, row = csv.reader(io.StringIO(content))
    assert [row[0][0], row[1][0], row[2]] == ["'", "'", "-2"]


def test_a_cell_too_long_for_a_spreadsheet_says_that_it_is_cut():
    cell = written([{"text": "x" * 40_000}], "csv").splitlines()[1]
    assert len(cell) < 32_767 and "jsonl" in cell


def test_a_json_line_is_one_line_to_every_program():
    lines = written([{"text": "a\u2028b\x85c\n"}], "jsonl").splitlines()
    assert list(map(json.loads, lines)) == [{"text": "a b c\n"}]


def test_a_table_lines_up_and_passes_no_control_codes():
    rows = [{"term": "地震", "items": 5}, {"term": "A\x1b[0m", "items": 120}]
    assert written(rows, "table").splitlines() == [
        "term  items",
        "----  -----",
        "地震      5",
        "A       120",
    ]
