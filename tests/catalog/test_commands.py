import json

import pytest

from permuterm.api.catalog import add
from permuterm.api.status import status
from permuterm.model.diagnostics import PermutermError, UsageError


def test_an_editors_round(run, tmp_path, jsonl, paper):
    catalog = tmp_path / "catalog"
    run("init", catalog)
    file = jsonl(
        paper(references=["Selye H, 1946, J CLIN ENDOCRINOL, V6, P117"]), paper(), "Moths", {"year": 1999}
    )
    added = run("-C", catalog, "add", file, "--json")
    counts = json.loads(added.stdout)
    assert [counts[key] for key in ("read", "added", "duplicates", "rejected", "references")] == [
        4,
        2,
        1,
        1,
        1,
    ]
    assert "line 4" in added.stderr and "1 record without authors" in added.stderr
    shown = run("-C", catalog, "status").stdout
    assert file.name in shown and "Selye H, 1946" in shown
    assert "holds 1 record" in run("-C", catalog, "remove", "1-3-1").stdout
    assert json.loads(run("-C", catalog, "export", "records").stdout)["title"] == "Moths"
    assert "is not a catalog" in run("-C", tmp_path, "status", status=1).stderr


def test_status_counts_by_quarter_and_by_import(desk, paper):
    desk.add(paper(month=5), {"title": "Moths", "year": 2010}, "Undated")
    desk.add({"title": "Peat", "references": ["Lind K, 2010, J MAR RES, V3, P1"]}, issue="2011Q1")
    found = status(desk.path)
    assert [(y.year, y.quarters, y.unplaced) for y in found.years] == [
        (2010, (0, 1, 0, 0), 1),
        (2011, (1, 0, 0, 0), 0),
    ]
    assert [(entry.added, entry.issue) for entry in found.imports] == [(3, None), (1, "2011Q1")]
    assert (found.records, found.coverage.years, found.resolution.resolved) == (4, 3, 1)


def test_a_failed_add_stores_nothing(desk, jsonl, tmp_path):
    before = desk.stored()
    with pytest.raises(PermutermError, match="1 record rejected"):
        desk.add("Moths", {"year": 1999}, strict=True)
    with pytest.raises(PermutermError, match="absent"):
        desk.add_files(jsonl("Moths"), tmp_path / "absent.ris")
    with pytest.raises(UsageError, match="one quarter or one year"):
        desk.add("Moths", issue="2010-2014")
    assert desk.stored() == before


def test_a_column_can_be_named(desk, tmp_path):
    file = tmp_path / "mine.csv"
    file.write_text("Beitrag,Year\nMoths,1999\n", encoding="utf-8")
    add(desk.path, file, columns={"title": "Beitrag"})
    assert desk.titles("1999") == ["Moths"]
