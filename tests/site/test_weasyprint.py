"""`--engine weasyprint` sets the direct engine's pages."""

import pypdf
import pypdfium2
import pytest

from permuterm.api.build import build
from permuterm.model.diagnostics import PermutermError
from tests.site.page_comparison import assert_same_page

pytestmark = pytest.mark.usefixtures("pango")

SMALL = ['edition.formats=["pdf"]', "layout.paper=130x130mm", 'edition.parts=["subject", "source"]']


def volume(catalog, engine, *settings):
    edition = build(catalog, out=catalog / engine, settings=[*SMALL, f"build.engine={engine}", *settings])
    return edition.folder / edition.volumes[0].file


def links(page):
    return [note.get_object() for note in page.get("/Annots", [])]


@pytest.mark.parametrize(
    ("profile", "style"), [("screen", "readable"), ("print", "readable"), ("archive", "dense")]
)
def test_same_pages_and_links_as_the_direct_engine(small_catalog, monkeypatch, profile, style):
    monkeypatch.setattr("permuterm.typeset.html.sheets._CHUNK", 150)
    settings = f"edition.profile={profile}", f"layout.style={style}"
    files = [volume(small_catalog, engine, *settings) for engine in ("weasyprint", "direct")]
    ours, direct = map(pypdfium2.PdfDocument, files)
    assert len(ours) == len(direct)
    numbered = [
        n
        for n in range(len(ours))
        if direct.get_page_label(n).isdigit() and direct[n].get_textpage().count_chars()
    ]
    assert len(numbered) >= 2
    readers = [pypdf.PdfReader(file) for file in files]
    for n in numbered:
        assert_same_page(ours[n], direct[n])
        targets = [
            {repr(link.get("/A") or link["/Dest"][1:]) for link in links(each.pages[n])} for each in readers
        ]
        assert targets[0] == targets[1] and bool(targets[0]) == (profile != "print")
    if profile == "print":  # the thumb tab runs into the bleed on both sides
        for n, side in (numbered[0], -1), (numbered[1], 0):
            assert ours[n].render(grayscale=True).to_numpy()[:, [side + (1 if side == 0 else -1)]].min() == 0


def test_a_style_sheet_restyles_the_pages_but_may_not_break_them(small_catalog):
    own = small_catalog / "templates/site/custom.css"
    own.parent.mkdir(parents=True)
    own.write_text("b.heading { color: #f00 }", encoding="utf-8")
    book = pypdfium2.PdfDocument(volume(small_catalog, "weasyprint", 'edition.parts=["source"]'))
    first = next(n for n in range(len(book)) if book.get_page_label(n) == "1")
    pixels = book[first].render(scale=3, rev_byteorder=True).to_numpy()[..., :3]
    assert (pixels == (255, 0, 0)).all(axis=2).any()

    own.write_text(".page { break-after: right }", encoding="utf-8")
    with pytest.raises(PermutermError, match="the style sheets make"):
        volume(small_catalog, "weasyprint", 'edition.parts=["source"]')
