import json
import re
import sys

import pytest

from permuterm.api.build import build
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


def test_an_ending_that_names_another_format_is_refused(desk, run, tmp_path):
    desk.add("Kelp")
    refused = run("-C", desk.path, "export", "records", "--out", tmp_path / "x.rtf", status=2)
    assert "cannot be written as rtf" in refused.stderr and not (tmp_path / "x.rtf").exists()
    run("-C", desk.path, "export", "records", "--out", tmp_path / "x.txt")


@pytest.mark.parametrize("parts", ["subject,sauce", "sauce", '["subject", "sauce"]'])
def test_an_unknown_part_is_named(desk, parts):
    with pytest.raises(UsageError, match=r'"sauce" is not one of .*"citation"'):
        build(desk.path, settings=[f"edition.parts={parts}"])


def test_no_control_or_direction_character_leaves(desk, run, jsonl, tmp_path):
    odd = "\x1b]0;x\x07\x9b\u202e\u2066"
    record = {"title": f"Kelp{odd}", "doi": f"10.5555/a{odd}", "references": [f"Ito R{odd}, 1999"], "id": "a"}
    file = jsonl(record, {"id": odd}).rename(tmp_path / "a\u202eb.jsonl")
    commands = [
        ["add", file],
        ["status"],
        ["status", "--json"],
        ["edit", "a"],
        ["lookup", "kelp*"],
        ["cited"],
    ]
    commands += [
        ["export", table, "--format", form] for table in ("records", "works") for form in ("csv", "jsonl")
    ]
    said = "".join(done.stdout + done.stderr for words in commands for done in [run("-C", desk.path, *words)])
    assert "Kelp" in said and not re.search(r"[\x1b\x07\x9b\u202e\u2066]|\\u001b", said)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on the size of a process's files")
@pytest.mark.parametrize(
    ("command", "named"),
    [(["build"], "builds"), (["add", "-"], "a copy of standard input"), (["init", "new"], "stoplists")],
)
def test_a_file_too_large_for_the_disk_is_named(desk, run, tmp_path, command, named):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))

    desk.add("Kelp forests")
    options = {"preexec_fn": limit, "cwd": tmp_path, "input": "Title\n" + "Peat\n" * 2000}
    said = run("-C", desk.path, *command, status=1, **options).stderr
    assert re.search(f"({named}|permuterm.toml).*: cannot be written", said)
