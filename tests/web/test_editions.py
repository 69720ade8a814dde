"""What the list of editions knows: how each was made, whether it is out of date, and its files."""

import io
import json
import shutil
import zipfile

import pytest

from permuterm.api.build import build
from permuterm.api.catalog import add, remove
from permuterm.api.serve import editions
from permuterm.api.settings import change_settings
from permuterm.edition.edition_summary import SettingChange
from permuterm.edition.page_budget import _ECONOMIES
from permuterm.web.edition_wording import economy

SETTINGS = {"edition.preset": "journal", "edition.formats": ["pdf", "docx", "latex"]}


@pytest.fixture(scope="module")
def built(filled, tmp_path_factory):
    folder = shutil.copytree(filled, tmp_path_factory.mktemp("built") / "shore")
    change_settings(folder, SETTINGS)
    build(folder, period="2015", settings=["build.jobs=1", "edition.formats=latex,pdf,docx"])
    return folder


@pytest.fixture
def catalog(built, tmp_path):
    return shutil.copytree(built, tmp_path / "shore")


def changed(catalog):
    return editions(catalog)[0].changed


def rewrite(catalog, **keys):
    path = catalog / "output/2015/edition.json"
    manifest = json.loads(path.read_bytes()) | keys
    path.write_text(json.dumps({key: value for key, value in manifest.items() if value is not None}))


def test_each_kind_of_change_is_told_and_its_undoing_too(editor, catalog, jsonl):
    assert changed(catalog) == ()
    add(catalog, jsonl({"title": "Walrus", "year": 2016}))
    assert changed(catalog) == ()
    add(catalog, jsonl({"title": "Narwhal", "year": 2015}))
    editor.post("/decide", data={"line": "stop KELP"})
    assert changed(catalog) == ("records", "decisions")
    remove(catalog, imports="last")
    editor.post("/undo")
    assert changed(catalog) == ()
    (catalog / "stoplists/full-stop.txt").write_text("kelp\n")
    (catalog / "templates").mkdir()
    (catalog / "templates/document.css").write_text("p {}")
    change_settings(catalog, {"edition.preface": "Words."})
    assert changed(catalog) == ("stoplists", "templates", "preface")


def test_only_the_settings_that_were_changed_are_named(catalog):
    change_settings(catalog, {"edition.preset": "sci", "edition.max_pages": "40"})
    assert editions(catalog)[0].changed_settings == (
        SettingChange("edition.preset", "journal", "sci"),
        SettingChange("edition.max_pages", 0, 40),
    )


@pytest.mark.parametrize("inputs", [None, {"records": 1}])
def test_an_edition_that_does_not_record_its_inputs_is_listed_and_not_replaced_unasked(
    editor, catalog, inputs
):
    assert 'id="replacing"' not in editor.get("/build?period=2015").text
    rewrite(catalog, inputs=inputs)
    (listed,) = editor.get("/editions?format=json").json()["result"]
    assert (listed["name"], listed["settings"], listed["changed"]) == ("2015", None, None)
    page = editor.get("/build?period=2015-2015").text
    assert all(text in page for text in ("Download the PDF", "may be out of date", 'id="replacing"'))
    assert 'id="replacing"' not in editor.get("/build?period=2014").text


def test_a_mistake_in_the_settings_hides_no_edition_from_a_program(editor, catalog):
    (catalog / "permuterm.toml").write_text("[layout]\ncolumns = many\n", encoding="utf-8")
    answer = editor.get("/editions?format=json").json()
    assert (answer["result"][0]["changed"], answer["warnings"][0]["line"]) == (None, 2)


def test_latex_comes_with_all_that_it_needs(editor, catalog):
    folder = catalog / "output/2015"
    (folder / "latex-fonts/notes.txt").write_text("No build wrote this")
    archive = zipfile.ZipFile(io.BytesIO(editor.get("/editions/2015/latex.zip").content))
    needed = [*folder.glob("*.tex"), *folder.glob("latex-fonts/*.?tf")]
    assert len(needed) > 3
    assert {name: archive.read(name) for name in archive.namelist()} == {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in needed
    }
    (folder / "index.tex").unlink()
    assert editor.get("/editions/2015/latex.zip").status_code == 404
    assert editions(catalog)[0].typesetter_files == ("index.docx",)


def test_every_economy_and_every_warning_can_be_read(editor, catalog):
    rewrite(catalog, economies=_ECONOMIES, warnings=[f"warning {number}" for number in range(101)])
    assert len({*map(economy, _ECONOMIES)}) == len(_ECONOMIES)
    page = editor.get("/editions").text
    assert "a term with up to 3 items lists only" in page and "economy." not in page
    assert "Warning 100" not in page and "/editions?name=2015" in page
    assert "Warning 100" in editor.get("/editions?name=2015").text
