"""Saving settings: what is written, what is refused, and what holds afterwards."""

import codecs
import errno
import tomllib

import pytest

from permuterm.api.build import build
from permuterm.api.catalog import add
from permuterm.api.settings import change_settings
from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import PermutermError, UsageError
from permuterm.model.settings.toml_file import settings_text
from permuterm.web.guard import Access
from permuterm.web.screen_wording import SCREEN_HEADER
from permuterm.web.setting_controls import CONTROLS
from tests.web.cases import MARKUP

BY_HAND = """\
# Ours, since 1998.
economy.rare_items = 2

[layout]
paper = "B5"  # the printer's
# first_page = 99
tabs = false

[edition]
parts = [
    "source",
    "subject",
]
"""


@pytest.fixture(scope="module")
def editor(connect, folder, export):
    add(folder, export)
    with connect(folder) as client:
        yield client


@pytest.fixture
def catalog(folder):
    """The one catalog of these tests, with the default settings again."""
    for path in folder.glob("preface*"):
        path.unlink()
    (folder / "permuterm.toml").write_text(settings_text(), encoding="utf-8")
    return folder


def save(client, **fields):
    answer = client.post("/settings", data=fields)
    assert answer.status_code == 200, answer.text
    return {name: setting["value"] for name, setting in answer.json()["result"].items()}


def stored(catalog):
    return {path.name: path.read_bytes() for path in catalog.iterdir() if path.is_file()}


def test_a_setting_takes_the_line_of_its_default_and_gives_it_back(editor, catalog):
    file = catalog / "permuterm.toml"
    before = file.read_text(encoding="utf-8")
    save(editor, paper="A5", first_page="241", formats=["pdf"])
    lines = file.read_text(encoding="utf-8").splitlines()
    changed = [new for old, new in zip(before.splitlines(), lines, strict=True) if old != new]
    assert changed == ['formats = ["pdf"]', 'paper = "A5"', "first_page = 241"]
    save(editor, paper="A4", first_page="", formats=["html", "pdf"])
    assert file.read_text(encoding="utf-8") == before


@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_a_file_written_by_hand_keeps_its_comments_and_its_encoding(editor, catalog, encoding, end):
    file = catalog / "permuterm.toml"
    file.write_bytes(BY_HAND.replace("\n", end).encode(encoding))
    save(editor, paper="A5", title="Årbok")
    expected = BY_HAND.replace("B5", "A5") + 'title = "Årbok"\n'
    assert file.read_bytes() == expected.replace("\n", end).encode(encoding)
    save(editor, paper="A4", first_page="7", locator="year")
    assert all(comment in file.read_text(encoding) for comment in ("# the printer's", "# first_page = 99"))
    assert file.read_bytes().startswith(codecs.BOM_UTF8) == (encoding == "utf-8-sig")
    settings = Catalog.open(catalog).settings
    assert (settings.layout.paper, settings.layout.first_page, settings.entries.locator) == ("A4", 7, "year")
    assert (settings.economy.rare_items, settings.edition.parts) == (2, ("source", "subject"))


@pytest.mark.parametrize(
    "text", [None, 'layout = {paper = "B5", tabs = false}', 'layout.paper = "B5"\n[words]']
)
def test_any_way_of_writing_a_table_can_be_changed(editor, catalog, text):
    file = catalog / "permuterm.toml"
    file.write_text(text, encoding="utf-8") if text else file.unlink()
    save(editor, paper="A4", first_page="3", title="Kelp")
    tables = tomllib.loads(file.read_text(encoding="utf-8"))
    assert tables["layout"] == {"first_page": 3} | ({"tabs": False} if "tabs" in str(text) else {})
    assert tables["edition"] == {"title": "Kelp"}


@pytest.mark.parametrize("title", ['"Quoted"', "1984", "true", MARKUP, 'a\\b # c"\t[layout] 𝔄', ""])
def test_text_stays_as_it_was_typed(editor, catalog, title):
    save(editor, title="Earlier")
    save(editor, title=title, preface=title)
    assert Catalog.open(catalog).settings.edition.title == title.replace("\t", " ")
    assert editor.get("/settings?format=json").json()["result"]["preface"]["value"] == title
    assert "<blink" not in editor.get("/settings").text + editor.get("/build").text


def test_a_preset_changes_only_what_was_not_chosen(editor, catalog):
    save(editor, locator="year")
    journal = save(editor, preset="journal")
    assert (journal["style"], journal["left_head"], journal["locator"]) == ("journal", "{title}", "year")
    assert {"pdf", "docx"} <= set(journal["formats"])
    assert save(editor, left_head="", style="readable")["left_head"] == ""
    save(editor, preset="sci")
    again = save(editor, preset="journal")
    assert (again["style"], again["left_head"], again["right_head"]) == ("readable", "", "{part}")


@pytest.mark.parametrize(
    ("wrong", "said"),
    [
        ({"paper": "A0"}, "not a paper size"),
        ({"first_page": "0"}, "“First page”: expected a whole number of at least 1"),
        ({"max_pages": "many"}, "“Page limit”: expected a whole number"),
        ({"margin_top": "2"}, "“Top margin (mm)” is too narrow"),
        ({"margin_top": "inf"}, "expected a number"),
        ({"type_size": "1e-320"}, "so small"),
        ({"columns": "40"}, "“Subject columns” = 40 leaves"),
        ({"left_head": "{volume}"}, "“Left running head”: braces may hold"),
        ({"language": "xx"}, "no wording in the language"),
        ({"parts": ""}, "“Parts”: expected"),
        ({"preset": "other"}, "“Preset”"),
        ({"typeface": "own.ttf"}, "typeface"),
    ],
)
def test_one_wrong_setting_leaves_all_as_it_was(editor, catalog, wrong, said):
    before = stored(catalog)
    answer = editor.post(
        "/settings", data={"title": "New", "preface": "Words."} | wrong, headers={SCREEN_HEADER: "true"}
    )
    assert (answer.status_code in (400, 422), said in answer.json()["error"]["message"]) == (True, True)
    assert stored(catalog) == before


def test_no_file_is_named_and_a_full_disk_changes_nothing(catalog, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = stored(catalog)
    with pytest.raises(UsageError, match="cannot be set here"):
        change_settings(catalog, {"layout.fallback_fonts": ["own.ttf"]})
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(PermutermError, match="No space left"):
        change_settings(catalog, {"edition.title": "New", "edition.preface": "Words."})
    assert stored(catalog) == before


def test_a_typed_preface_overwrites_only_the_catalogs_own(editor, catalog):
    (catalog / "preface.txt").write_text("Notes", encoding="utf-8")
    (catalog.parent / "shared.txt").write_text("Shared", encoding="utf-8")
    (catalog / "permuterm.toml").write_text('edition.preface = "../shared.txt"', encoding="utf-8")
    assert save(editor, title="Kelp")["preface"] == "Shared"
    for typed, kept in ("permuterm.toml", "permuterm.toml"), ("One.\r\n\r\nTwo.", "One.\n\nTwo."), ("", ""):
        assert save(editor, preface=typed)["preface"] == kept
        assert Catalog.open(catalog).settings.edition.preface == "preface-2.txt"
    assert (stored(catalog)["preface.txt"], stored(catalog.parent)["shared.txt"]) == (b"Notes", b"Shared")
    (catalog / "preface-2.txt").unlink()
    assert "The preface cannot be read" in editor.get("/settings").text


def test_a_page_limit_holds_for_the_library_unless_another_is_given(editor, catalog):
    save(editor, preset="journal", max_pages="1")
    with pytest.raises(PermutermError, match="does not fit in 1 page"):
        build(catalog, dry_run=True)
    assert build(catalog, max_pages=99, dry_run=True).economies == ()


def test_every_setting_that_is_offered_has_a_field_but_not_when_read_only(reader, connect, filled):
    page = reader.get("/settings").text
    assert [name for name in CONTROLS if f' name="{name}"' not in page] == []
    assert "<fieldset disabled>" in connect(filled, Access(read_only=True)).get("/settings").text


def test_a_list_is_offered_in_the_order_in_which_it_was_chosen():
    offered = CONTROLS["parts"].offered(("source", "subject"))
    assert [name for name, _, chosen in offered if chosen] == ["source", "subject"]
    assert sorted(name for name, _, _ in offered) == sorted(CONTROLS["parts"].options)
