"""What the library says to a user of the command, as the workbench words it."""

import ast
import re
from pathlib import Path

import pytest

import permuterm
from permuterm.api.catalog_facts import setting_names
from permuterm.citations.work_decisions import BY_THE_EDITOR
from permuterm.web.screen_phrases import PHRASES
from permuterm.web.screen_wording import SCREEN_HEADER, ScreenWording, reworded

SOURCE = Path(permuterm.__file__).parent
SETTINGS = set(setting_names())
FOR_A_TERMINAL = re.compile(
    r"(?<![\w-])--[a-z]{2}| -[A-Z]\b|\bpermuterm [-a-z]|`[a-z][-a-z ]*`|\bpip install\b|\bedition\.json\b|"
    r"\bsame command\b|\brun it\b|" + "|".join(rf"\b{re.escape(name)}\b" for name in SETTINGS)
)
# The modules, and the texts within others, that no screen can show.
NEVER_SHOWN = {
    "cli/": "",
    "web/screen_phrases.py": "",
    "web/server.py": "",  # printed as the command starts
    "web/guard.py": "does not answer to this host name",  # for whoever runs a proxy
    "web/app.py": "Each route is named",  # for programs
    "workers/cluster.py": "",  # the workbench uses no cluster
    "edition/series.py": "",  # nor builds a series
    "api/alerts.py": "`deliver`",  # an argument of the library
    "api/lookup.py": "add --ranked",  # the route has no `meaning`
    "harvesting/harvest_plan.py": "add --oai URL",  # a screen harvests by ISSN
    "typeset/html/slots.py": "`shapes`",  # for whoever writes a template
    "typeset/html_documents.py": ":root {",
    "search/index_file.py": "CREATE TABLE",
    "catalog/decision_files.py": "# Editors' decisions",  # this and the next two are written into files
    "reports/alerts/profiles.py": "# Profiles for",
    "model/tabular.py": "cut to fit a spreadsheet",
}


def texts_in(path):
    """The module's strings of several words, but for docstrings. What an f-string fills in becomes 7."""
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    skipped = {id(node.value) for node in nodes if isinstance(node, ast.Expr)}
    skipped |= {id(part) for node in nodes if isinstance(node, ast.JoinedStr) for part in node.values}
    for node in nodes:
        if isinstance(node, ast.JoinedStr | ast.Constant) and id(node) not in skipped:
            parts = node.values if isinstance(node, ast.JoinedStr) else [node]
            text = "".join(str(part.value) if isinstance(part, ast.Constant) else "7" for part in parts)
            if " " in text:
                yield text


@pytest.fixture(scope="module")
def shown():
    """Each text that a screen may show, with its module."""
    texts = {
        (path.relative_to(SOURCE).as_posix(), text)
        for path in SOURCE.rglob("*.py")
        for text in texts_in(path)
    }
    return {
        (module, text)
        for module, text in texts
        if not any(module.startswith(start) and part in text for start, part in NEVER_SHOWN.items())
    }


def test_no_message_names_a_command_an_option_or_a_setting_on_screen(shown):
    named = sorted((module, text) for module, text in shown if FOR_A_TERMINAL.search(text))
    assert len(named) > 50
    left = [f"{module}: {text}" for module, text in named if FOR_A_TERMINAL.search(reworded(text))]
    assert not left, "Reword these in permuterm/web/screen_phrases.py:\n" + "\n".join(left)


def test_every_rewording_has_a_message(shown):
    source = "\n".join(text for _, text in shown)
    patterns = {phrase: re.escape(phrase).replace(r"\{\}", r"\S+") for phrase in PHRASES}
    assert [phrase for phrase, pattern in patterns.items() if not re.search(pattern, source)] == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("`permuterm remove --import 12` takes them out", "undo import 12 under Catalog to take them out"),
        ("layout.first_page: expected a number", "“First page”: expected a number"),
        ("margin_top is too narrow", "“Top margin (mm)” is too narrow"),
        ("raise edition.volume_pages", "raise “volume_pages” in the catalog’s settings file"),
        (
            "/my index/decisions/works.txt, line 9: this decision changes nothing: nothing cites 'Ek'",
            "a decision changes nothing: nothing cites 'Ek'; you can undo it under Decisions",
        ),
        (f"{BY_THE_EDITOR}, line 10", BY_THE_EDITOR),
        ("words.csv has no title “On --strict”", None),
        ("no title has “edition.title”", None),
    ],
)
def test_values_are_kept_and_so_is_the_editors_own_text(text, expected):
    assert reworded(text) == (expected or text)


def test_a_record_is_named_by_its_title(filled):
    (item,) = permuterm.lookup(filled, "heron stress").items
    name, wording = item.record.id, ScreenWording(filled)
    assert wording.text(f"record {name} has no term KELP") == "“Stress in the heron” has no term KELP"
    assert wording.text(f"{name} “Stress” is withdrawn") == "“Stress” is withdrawn"
    assert wording.text("there is no r0123456789") == "there is no r0123456789"


def test_programs_get_the_librarys_words_and_screens_their_own(reader):
    for path, told in ("/rpys?without=zebra", "error"), ("/cited?period=2015Q1", "warnings"):
        plain, scripted = (
            reader.get(f"{path}&format=json", headers=each).json() for each in ({}, {SCREEN_HEADER: "true"})
        )
        assert FOR_A_TERMINAL.search(str(plain[told]))
        assert "under C" in str(scripted[told]) and not FOR_A_TERMINAL.search(str(scripted[told]))
        assert plain.get("result") == scripted.get("result")
        page = reader.get(path, headers={"Accept": "text/html"}).text
        assert "under C" in page and not FOR_A_TERMINAL.search(page)
