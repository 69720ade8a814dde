import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from permuterm.model.diagnostics import PermutermError, UsageError
from permuterm.model.settings import Settings
from permuterm.model.settings.toml_file import load_settings, settings_text, with_overrides
from permuterm.model.settings.words import WordSettings

ALL_SET = re.sub(r"(?m)^# (?=\w+ = )", "", settings_text())


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    path = tmp_path_factory.mktemp("settings") / "permuterm.toml"

    def load(text, encoding="utf-8"):
        path.write_bytes(text.encode(encoding))
        return load_settings(path)

    return load


def test_a_new_file_shows_the_true_defaults(load):
    assert settings_text() != ALL_SET
    new = Settings(words=WordSettings(noun_phrases=True, furniture="omit"))
    assert load(settings_text()) == load(ALL_SET) == new
    assert (load("[words]").words.noun_phrases, load("").words.furniture) == (False, "keep")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_by_notepad(encoding, load):
    assert load('[edition]\r\ntitle = "Café"\r\n', encoding).edition.title == "Café"


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (
            '[edition]\n\ntitel = "A"',
            3,
            "edition.titel: there is no such setting; did you mean edition.title?",
        ),
        ('[layout]\ntitle = "A"', 2, "did you mean edition.title?"),
        ("# Mine\n[editon]", 2, "did you mean [edition]?"),
        ("[edition]\n# title = 1\ntitle = 2", 3, "edition.title: expected text in quotes"),
        ('\nedition.profile = "web"', 2, 'edition.profile: "web" is not one of "archive"'),
        ("[edition]\nvolume_pages = -1", 2, "edition.volume_pages: expected a whole number of at least"),
        ("[edition]\ntitle = Annals\n", 2, "not valid TOML"),
    ],
)
def test_a_mistake_is_named_with_its_file_line_and_key(text, line, words, load):
    with pytest.raises(PermutermError) as caught:
        load(text)
    assert f"permuterm.toml, line {line}: " in str(caught.value)
    assert words in str(caught.value)


def test_overrides_need_no_quotes():
    changes = ["edition.title=1984", "edition.volume_pages = 96", "edition.formats=html,pdf"]
    edition = with_overrides(Settings(), changes).edition
    assert (edition.title, edition.volume_pages, list(edition.formats)) == ("1984", 96, ["html", "pdf"])


@pytest.mark.parametrize("override", ["title", "title=A", "edition.titel=A", "edition.volume_pages=many"])
def test_a_wrong_override_is_a_usage_error(override):
    with pytest.raises(UsageError, match=override.partition("=")[0]):
        with_overrides(Settings(), [override])


@given(st.integers(0, len(ALL_SET)), st.integers(0, 9), st.text('[]{}=."#\n\\-019aé, ', max_size=6))
def test_any_damage_gives_settings_or_a_diagnostic(load, place, cut, insertion):
    try:
        assert isinstance(load(ALL_SET[:place] + insertion + ALL_SET[place + cut :]), Settings)
    except PermutermError as error:
        assert error.diagnostic.file
