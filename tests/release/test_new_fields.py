"""A field is added by one line in `Record`: tried on a copy of the package that has some more."""

import json
import shutil
from pathlib import Path

import pytest

import permuterm
from permuterm.model.resources import shipped

STORED = Path(__file__).with_name("format-1")
NEW = {"sponsor": None, "prizes": [], "words": None}


@pytest.fixture(scope="module")
def extended(tmp_path_factory, run):
    """Runs a command in the extended copy, and gives the lines of JSON that it prints."""
    root = tmp_path_factory.mktemp("extended")
    shutil.copytree(Path(permuterm.__file__).parent, root / "permuterm")
    for name in "templates", "stoplists":
        shutil.copytree(shipped(name), root / name)
    model = root / "permuterm/model/record.py"
    fields = "    sponsor: str | None = None\n    prizes: list[str] = field(default_factory=list)\n"
    text = model.read_text(encoding="utf-8").replace(
        "\n\n# The stored", f"{fields}    words: int | None = None\n\n\n# The stored"
    )
    model.write_text(
        text.replace(
            "\n\n\n@dataclass(slots=True)\nclass ReviewedWork",
            "\n    title: str | None = None\n\n\n@dataclass(slots=True)\nclass ReviewedWork",
        ),
        encoding="utf-8",
    )
    return lambda catalog, *words: run("-C", catalog, *words, cwd=root).stdout


def records(extended, catalog):
    return list(map(json.loads, extended(catalog, "export", "records", "--format", "jsonl").splitlines()))


def test_a_format_1_catalog_opens_with_the_new_fields_empty(extended, tmp_path):
    catalog = shutil.copytree(STORED / "catalog", tmp_path / "catalog")
    before = list(permuterm.export(catalog, "records"))
    assert len(before) > 5
    expected = [
        row | NEW | {"authors": [name | {"title": None} for name in row["authors"]]} for row in before
    ]
    assert records(extended, catalog) == expected


def test_an_empty_new_field_changes_no_digest_and_a_filled_one_does(extended, tmp_path, jsonl):
    record = {"title": "Kelp forests", "authors": [{"family": "Lind", "given": "K"}], "year": 1999}
    permuterm.add(catalog := permuterm.init(tmp_path / "c"), file := jsonl(record))
    assert json.loads(extended(catalog, "add", file, "--json"))["number"] is None  # it brings nothing new

    filled = {"sponsor": "Tide  Fund", "prizes": ["Gold", "Gold"], "words": 900}
    assert json.loads(extended(catalog, "add", jsonl(record | filled), "--json"))["corrected"] == 1
    (row,) = records(extended, catalog)
    assert {name: row[name] for name in NEW} == {"sponsor": "Tide Fund", "prizes": ["Gold"], "words": 900}
    assert json.loads(extended(catalog, "lookup", "kelp", "--format", "json"))[0]["sponsor"] == "Tide Fund"
