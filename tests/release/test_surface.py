"""What a release promises: the commands, settings, tables, library and routes in surface.txt."""

import ast
import inspect
import os
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import pytest

import permuterm
from permuterm.cli.console import TerminalReporter
from tests.release.surface import commands, promised, surface


@pytest.fixture(scope="module")
def present():
    return set(surface())


def modules_after(code):
    script = f"import atexit, sys; atexit.register(lambda: print(*sys.modules)); {code}"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8", check=True)
    return set(done.stdout.splitlines()[-1].split())


def test_every_promise_is_kept(present):
    broken = [line for line in promised() if line not in present]
    assert not broken, "These were released, and must not be changed or removed:\n" + "\n".join(broken)


def test_every_addition_is_listed(present):
    new = "\n".join(sorted(present - set(promised())))
    assert not new, f"To promise these for good, run `python -m tests.release.surface`:\n{new}"


def test_type_checkers_see_the_names_that_are_loaded():
    tree = ast.parse(Path(permuterm.__file__).read_text(encoding="utf-8"))
    (typed,) = (node for node in tree.body if isinstance(node, ast.If))
    seen = {alias.name: node.module for node in typed.body for alias in node.names}
    assert seen == {name: getattr(permuterm, name).__module__ for name in permuterm.__all__}
    assert not hasattr(permuterm, "preview")


def test_functions_take_their_shared_arguments_alike():
    for function in filter(inspect.isfunction, (getattr(permuterm, name) for name in permuterm.__all__)):
        parameters = inspect.signature(function).parameters
        assert function.__doc__
        assert next(iter(parameters)) == ("files" if function is permuterm.build_files else "catalog")
        for name in parameters.keys() & {"period", "limit", "format", "out", "reporter"}:
            assert parameters[name].kind == inspect.Parameter.KEYWORD_ONLY


def test_commands_take_their_shared_options_alike():
    helps = defaultdict(set)
    for name, command in commands().items():
        options = {each.opts[0]: each for each in command.params}
        assert command.help and all(each.help for each in options.values())
        assert "--format" not in options or "--out" in options
        assert "--limit" not in options or "0 for all" in options["--limit"].help
        for flag, each in options.items():
            helps[flag] |= {each.help} if (name, flag) != ("build", "--out") else set()
    assert all(len(helps[flag]) == 1 for flag in ("--period", "--json", "--out", "--strict", "--column"))


def test_importing_the_package_loads_nothing_else():
    assert {name for name in modules_after("import permuterm") if "permuterm" in name} == {"permuterm"}


def test_a_lookup_loads_only_what_it_needs(tmp_path, jsonl):
    permuterm.add(catalog := permuterm.init(tmp_path / "c"), jsonl("Kelp forests"))
    permuterm.lookup(catalog, "kelp")
    arguments = ["-C", str(catalog), "lookup", "kelp"]
    loaded = modules_after(f"sys.argv[1:] = {arguments!r}; from permuterm.cli import main; main()")
    assert "permuterm.cli.lookup" in loaded
    assert not loaded & {"permuterm.cli.build", "pydantic", "pyarrow", "duckdb", "jinja2"}


def test_a_mistyped_command_gets_a_suggestion(run):
    assert "'lookup'" in run("lokup", status=2).stderr


def test_one_value_serves_as_a_list_of_one(tmp_path, jsonl):
    catalog = permuterm.init(tmp_path / "c")
    for title in "Kelp forests", "Tidal flats", "Salt marshes":
        permuterm.add(catalog, jsonl(title))
    assert permuterm.remove(catalog, imports="last").imports == (3,)
    assert permuterm.remove(catalog, imports=1).imports == (1,)
    assert permuterm.lookup(catalog, ["flats", "tidal"]) == permuterm.lookup(catalog, "flats tidal")
    assert permuterm.build(catalog, settings="edition.title=Flats", dry_run=True).title == "Flats"


@pytest.mark.parametrize("name", ["cited", "measures", "review", "rpys", "terms"])
@pytest.mark.parametrize("wrong", [{"period": ""}, {"period": "2015Q5"}, {"limit": 0}])
def test_wrong_periods_and_limits_are_refused_alike(tmp_path, name, wrong):
    with pytest.raises(permuterm.UsageError):
        getattr(permuterm, name)(permuterm.init(tmp_path), **wrong)


def test_a_decision_on_no_work_is_warned_of_at_once(tmp_path, jsonl):
    catalog, reporter = permuterm.init(tmp_path / "c"), permuterm.Reporter()
    permuterm.add(catalog, jsonl({"title": "Kelp", "references": ["Vale H, 1946, J KELP, V6, P117"]}))
    permuterm.decide(catalog, "same Lotka 1926 | Lotkka 1962", reporter=reporter)
    assert reporter.warnings


def test_text_survives_a_locale_that_is_not_utf8(run, tmp_path, jsonl):
    title, catalog = "Æsir and β-carotene in Tromsø", tmp_path / "c"
    plain = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    run("init", catalog, env=plain)
    (catalog / "permuterm.toml").write_text('[edition]\ntitle = "Årbok"\n', encoding="utf-8")
    run("-C", catalog, "add", jsonl(title), env=plain)
    assert title in run("-C", catalog, "export", "records", env=plain).stdout
    assert "Wrote" in run("-C", catalog, "lookup", "aesir", "--out", tmp_path / "a.ris", env=plain).stderr
    assert f"TI  - {title}" in (tmp_path / "a.ris").read_text(encoding="utf-8")
    assert "Årbok" in run("-C", catalog, "build", env=plain).stdout


def test_nested_stages_share_one_display(monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    reporter = TerminalReporter()
    with reporter.stage("Compiling"), reporter.stage("Finding terms", 2) as advance:
        advance(1)
    shown = capsys.readouterr().err
    assert "Compiling" in shown and "Finding terms" in shown
    assert shown.count("\x1b[?25l") == shown.count("\x1b[?25h") == 1  # the cursor is hidden, and shown again
