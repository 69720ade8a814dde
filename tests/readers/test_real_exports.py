"""The invented cases, and the real exports where they are at hand."""

import csv
import json
from collections import Counter
from pathlib import Path

import msgspec
import pytest

from tests.shipped_lists import heading

FOLDER = Path(__file__).parent.parent / "cases"
CASES = [
    case
    for case in json.loads((FOLDER / "cases.json").read_text(encoding="utf-8"))
    if case["group"] == "reading" and "duplicates" not in case["file"]
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_cases(read_paths, case):
    result = read_paths(FOLDER / case["file"])
    assert len(result.records) == len(case["records"])
    assert case.get("warns", "") in str(result.rejections)
    for record, wanted in zip(result.records, case["records"], strict=True):
        found = msgspec.to_builtins(record) | {"families": [name.family for name in record.authors]}
        found["heading"] = record.authors and heading(record.authors[0])
        assert {key: found[key] for key in wanted} == wanted


def test_the_smallest_export_of_each_format_is_read_whole(corpora, read_paths):
    with (corpora / "MANIFEST.tsv").open(encoding="utf-8") as lines:
        rows = list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))
    rows = [row for row in rows if not row["file"].startswith(("labelled", "large", "bibtex/iridia"))]
    rows.sort(key=lambda row: -(corpora / row["file"]).stat().st_size)
    for row in {row["format"]: row for row in rows}.values():
        result = read_paths(corpora / row["file"])
        assert (len(result.records), result.rejections) == (int(row["records"]), []), row["file"]
        if row["references"]:
            assert sum(len(each.references) for each in result.records) == int(row["references"]), row["file"]


def test_four_exports_of_one_search_agree(corpora, read_paths):
    def facts(record):
        return (
            record.identifiers[-1],
            record.doi,
            record.year,
            record.month,
            record.volume,
            bool(record.authors),
        )

    exports = [set(map(facts, read_paths(path).records)) for path in corpora.glob("*/genai-469.*")]
    assert len(exports) == 4
    assert all(export == exports[0] and len(export) == 469 for export in exports)


def test_six_bibtex_files_are_one_database(corpora, read_paths):
    result = read_paths(*sorted(corpora.glob("bibtex/iridia-*")))
    assert (len(result.records), result.rejections) == (3305, [])
    assert [each.message.rpartition(": ")[2] for each in result.warnings] == [r"\cite (1)"]


def test_shifted_scopus_rows_keep_their_references(corpora, read_paths):
    result = read_paths(corpora / "scopus-csv" / "litstudy-old-style.csv")
    assert len(result.records) == 58
    assert all(record.identifiers[0].startswith("eid:") for record in result.records)
    assert sum(bool(record.references) for record in result.records) == 48
    assert result.warns("realigned")


def test_quarters_of_joi(joi_files, read_paths):
    months = Counter((record.year, record.month) for record in read_paths(*joi_files).records)
    assert [months[2014, month] for month in (1, 4, 7, 10)] == [27, 14, 30, 19]
    assert (months[2013, 1], months[2013, None]) == (28, 75)
