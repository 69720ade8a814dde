"""The shipped translations of the message catalogue."""

import re
from collections import Counter
from pathlib import Path

import pytest

import permuterm
from permuterm.model.resources import shipped
from permuterm.model.wording import _read, english, load_wording

EXAMPLE = Path(__file__).parents[2] / "examples" / "citation-indexing.jsonl"
AUTHOR_INDEX = {
    "de": "Autorenregister",
    "fr": "Index des auteurs",
    "es": "Índice de autores",
    "pt": "Índice de autores",
}

pytestmark = pytest.mark.parametrize("language", AUTHOR_INDEX)


def own_messages(language):
    """The file alone, since a loaded wording has English in its gaps."""
    return _read(shipped("templates") / "messages" / f"{language}.toml")


def markup(message):
    return Counter(re.findall(r"\{[^}]*\}|<[^>]*>", message))


def test_it_has_exactly_the_keys_of_english(language):
    assert own_messages(language).keys() == english().messages.keys()


def test_it_loads(language, tmp_path):
    assert load_wording(language, tmp_path).messages == own_messages(language)


def test_it_keeps_every_placeholder_and_tag(language):
    model = english().messages
    assert [key for key, text in own_messages(language).items() if markup(text) != markup(model[key])] == []


def test_no_group_is_named_wholly_in_capitals(language, tmp_path):
    assert not any(name.isupper() for name in load_wording(language, tmp_path).table("groups").values())


def test_a_journal_edition_is_in_the_language(language, tmp_path):
    settings = ["edition.preset=journal", "edition.formats=html", f"edition.language={language}"]
    permuterm.build_files(EXAMPLE, out=tmp_path / "out", settings=settings)
    site = "".join(path.read_text(encoding="utf-8") for path in (tmp_path / "out").rglob("*.html"))
    assert AUTHOR_INDEX[language] in site
    assert "Author Index" not in site
    assert own_messages(language)["entries.see also"] in site
    assert "see also" not in site.lower()


def test_numbers_have_the_languages_separators(tmp_path, language):
    wording, printed = (
        load_wording(language, tmp_path),
        "1.200,5" if language in ("de", "pt") else "1\xa0200,5",
    )
    assert (wording.number(1200.5), english().number(1200.5)) == (printed, "1,200.5")
    assert wording("counts.items", count=1200).startswith(printed[:-2])
