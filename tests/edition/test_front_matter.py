import pypdf
import pytest

from permuterm.api.build import build, build_files
from permuterm.model.diagnostics import PermutermError

SMALL = {"edition.parts": ["subject", "source"], "layout.paper": "A5"}


@pytest.mark.usefixtures("pango")
@pytest.mark.parametrize("volume_pages", [500, 24])
def test_the_contents_give_the_folio_of_a_preface_in_the_current_folder(
    catalog, tmp_path, monkeypatch, volume_pages
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "p.txt").write_text('The *Annals* -- "our" <b>society\'s</b> -- 2 * 3.', encoding="utf-8")
    settings = SMALL | {"edition.preface": "p.txt", "edition.volume_pages": volume_pages}
    edition = build(catalog, settings=settings)
    pages = [page.extract_text() for page in pypdf.PdfReader(edition.folder / "volume-1.pdf").pages[:4]]
    assert "Preface iv" in " ".join(pages[2].split()) and "Preface" in pages[3]
    assert any(
        "The <i>Annals</i> – “our” &lt;b&gt;society’s&lt;/b&gt; – 2 * 3." in page.read_text(encoding="utf-8")
        for page in edition.folder.glob("*.html")
    )


@pytest.mark.parametrize("content", [b"PK\x03\x04\x14\0", b"{\\rtf1 Hello}"])
def test_a_word_processors_file_is_no_preface(catalog, content):
    (catalog / "p.doc").write_bytes(content)
    with pytest.raises(PermutermError, match="must be plain text"):
        build(catalog, settings={"edition.preface": "p.doc"})


def test_volumes_are_made_up_to_whole_sheets(catalog, plain):
    more = {"edition.page_multiple": 16, "edition.volume_pages": 40, "edition.formats": ["pdf"]}
    edition = build(catalog, settings=SMALL | more)
    for volume in edition.volumes:
        assert volume.pages in (16, 32)
        assert len(pypdf.PdfReader(edition.folder / volume.file).pages) == volume.pages


def test_the_key_explains_only_what_the_edition_has(tmp_path, jsonl, plain):
    edition = build_files(jsonl("Kelp forests", "Eel traps"), out=tmp_path / "out")
    text = "".join(page.extract_text() for page in pypdf.PdfReader(edition.folder / "volume-1.pdf").pages)
    assert "Order" in text
    assert not [row for row in ("WORD-WORD", "Third terms", "lasting code", "co-term only") if row in text]


def test_a_sheet_of_more_pages_than_a_volume_is_refused(catalog):
    with pytest.raises(PermutermError, match=r"page_multiple is more than edition\.volume_pages"):
        build(catalog, settings={"edition.page_multiple": 32, "edition.volume_pages": 16})
