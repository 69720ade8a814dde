"""The message catalogue, as an editor changes it."""

import re

import pdfplumber
import pytest

from permuterm.api.build import build
from permuterm.model.diagnostics import PermutermError
from permuterm.model.wording import english, load_wording


def write_messages(catalog, language, text):
    path = catalog / "templates" / "messages" / f"{language}.toml"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def site_text(folder, pattern="**/*.html"):
    return "".join(path.read_text(encoding="utf-8") for path in sorted(folder.glob(pattern)))


def test_another_language_falls_back_on_english(catalog, tmp_path, plain):
    write_messages(
        catalog, "lb", '[entries]\n"see also" = "siehe"\n[parts.source]\ntitle = "Quellen <Register>"'
    )
    edition = build(catalog, out=tmp_path / "out", settings=["edition.language=lb", "edition.parts=source"])
    with pdfplumber.open(tmp_path / "out" / edition.volumes[0].file) as pdf:
        text = "\n".join(page.extract_text() for page in pdf.pages)
    for words in "Quellen <Register>", "siehe", "Contents":
        assert words in text
    assert "see also" not in text
    site = site_text(tmp_path / "out")
    assert "Quellen &lt;Register&gt;" in site
    assert "<Register>" not in site
    assert '<html lang="lb"' in site


def test_every_message_can_be_reworded_without_changing_a_link(catalog, tmp_path):
    def links(out):
        build(catalog, out=out, settings=["edition.formats=html"])
        return sorted(re.findall(r'#(a\d+)"', site_text(out, "pages/source-*.html")))

    before = links(tmp_path / "before")
    lines = (
        f"{'.'.join(f'{name!r}' for name in key.split('.'))} = '''{reworded(text)}'''"
        for key, text in english().messages.items()
    )
    write_messages(catalog, "en", "\n".join(lines))
    assert links(tmp_path / "after") == before
    assert not re.search(r">\s*see\b|Source Index", site_text(tmp_path / "after"))


def reworded(text):
    """Other letters of about the same width, with the placeholders and tags as they were."""
    return re.sub(r"\{[^}]*\}|<[^>]*>|e", lambda found: "o" if found[0] == "e" else found[0], text)


def test_a_count_chooses_its_form():
    assert [english()("counts.items", count=n) for n in (1, 1200)] == ["1 item", "1,200 items"]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ('[entries]\nsea = "v."', "entries.sea: there is no such message"),
        ("[entries]\nsee = 3", "entries.see: expected text"),
        ('[book]\nvolume = "Band {nummer}"', "{nummer} cannot be filled in"),
        ('[book]\nvolume = "Band {number.real}"', "{number.real} cannot be filled in"),
        ('[book]\nvolume = "Band {number"', "a brace has no partner"),
        ("[book\n", "is not valid TOML"),
    ],
)
def test_a_bad_message_is_named_with_its_file(tmp_path, text, complaint):
    path = write_messages(tmp_path, "en", text)
    with pytest.raises(PermutermError) as error:
        load_wording("en", tmp_path)
    assert complaint in str(error.value)
    assert str(path) in str(error.value)


def test_an_unknown_language_is_refused(tmp_path):
    with pytest.raises(PermutermError, match="no wording in the language 'xx'"):
        load_wording("xx", tmp_path)
