"""The manual against the product: all is documented, and all that is documented is there."""

import json
import re
import shlex
import shutil
import tomllib
from pathlib import Path

import msgspec
import pytest

import permuterm
from permuterm.model.settings import Settings
from tests.release.surface import commands, settings

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def text_of(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def flags(command):
    return {flag for each in command.params for flag in [*each.opts, *each.secondary_opts] if flag[0] == "-"}


def examples(page, language):
    return re.findall(rf"```{language}\n(.*?)```", text_of(page), re.DOTALL)


@pytest.fixture(scope="module")
def made():
    return commands()


def test_every_command_and_option_is_documented(made):
    opening, table, _, short_forms = text_of("commands.md").split("\n## ")
    rows = {"": opening.replace("`--help`", "")} | dict(re.findall(r"(?m)^\| `(\w+)(.*)", table))
    rows["build"] += short_forms
    documented = {name: set(re.findall(r"`(--?[\w-]+)`", row)) for name, row in rows.items()}
    assert documented == {name: flags(command) for name, command in made.items()}


def test_every_setting_is_documented_with_its_default():
    documented = {
        f"{table}.{name}": json.loads(default)
        for table, rows in re.findall(r"## `\[(\w+)\]`(.*?)(?=\n## |\Z)", text_of("settings.md"), re.DOTALL)
        for name, default in re.findall(r"(?m)^\| `(\w+)` \| `(.*?)` \|", rows)
    }
    assert documented == {name: json.loads(json.dumps(field.default)) for name, field in settings().items()}


def test_every_exported_name_is_documented():
    assert set(permuterm.__all__) <= set(re.findall(r"`(\w+)`", text_of("library.md")))


def test_the_librarys_examples_run(tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    exec("\n".join(examples("library.md", "python")), {})
    said = capsys.readouterr().out
    assert all(text in said for text in ("records added", "volume-1.pdf", "Dr Marlow", "missing.ris"))
    assert (tmp_path / "new-terms.html").is_file()


@each_page
def test_examples_use_only_public_names(page):
    for code in examples(page, "python"):
        assert set(re.findall(r"\bpermuterm\.(\w+)", code)) <= set(permuterm.__all__)


@each_page
def test_the_settings_that_a_page_names_exist(page):
    tables = "|".join(Settings.__struct_fields__)
    named = re.findall(rf"[` ]((?:{tables})\.(?!json|html|py|md|txt)[a-z_]+)[`= ]", text_of(page))
    assert set(named) <= set(settings())
    for example in examples(page, "toml"):
        if example.startswith("# templates/messages/"):  # wording, which is not settings
            continue
        msgspec.convert(tomllib.loads(example), Settings)


def command_lines(page):
    """Those in blocks, up to a remark or a shell's operator, and those in running text."""
    text = text_of(page).replace("\\\n", "")
    blocks = re.findall(r"(?m)^(?: {4,}|\$ )?permuterm (.*?)(?: {2,}.*)?$", text)
    for line in [*blocks, *re.findall(r"`permuterm\s([^`]*)`", text)]:
        if "[" not in line:  # a synopsis
            yield shlex.split(re.split(r" \d?[|<>&]+ (?=[^\"]*$)", line)[0], comments=True)


@each_page
def test_command_lines_parse(page, made):
    for words in command_lines(page):
        if {"--help", "--version"} & set(words):
            continue
        _, rest, _ = made[""].make_parser(made[""].context_class(made[""])).parse_args(list(words))
        assert rest[0] in made, words
        if rest[1:]:  # a bare name only mentions its command
            made[rest[0]].make_context(" ".join(words), rest[1:])


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        path = page.parent / target if target else page
        assert path.exists(), target
        assert not anchor or anchor in anchors(path), f"{target}#{anchor}"


@each_page
def test_paths_in_the_repository_exist(page):
    folders = "permuterm|benchmarks|docs|examples|tests|templates|stoplists"
    for path in re.findall(rf"(?<![\w/.-])(?:{folders})/[\w./*-]*[\w*]", text_of(page)):
        assert any(ROOT.glob(path)), path
