"""The print profile against the rules of PDF/X-1a:2001, and the clear margin that printers ask for."""

import base64
import io
import random

import pdfplumber
import pytest
from PIL import Image
from pypdf import PdfReader
from pypdf.generic import ContentStream, IndirectObject, StreamObject

from permuterm.api.build import build, build_files
from permuterm.api.catalog import add, init
from permuterm.typeset.design import MM
from tests.edition.test_profiles import volume
from tests.edition.test_tags import ALL_PARTS, JOURNAL
from tests.invented import invented_records, write_records

PRINT = ["edition.formats=pdf", "edition.profile=print"]
FORBIDDEN_KEYS = {
    *("/Annots", "/AcroForm", "/AA", "/OpenAction", "/A", "/JavaScript", "/EmbeddedFiles", "/Encrypt"),
    *("/SMask", "/Group", "/ca", "/CA", "/BM", "/TR", "/TR2", "/HT", "/HTP"),
    *("/OPI", "/Ref", "/Alternates", "/OCProperties", "/ArtBox"),
}
FORBIDDEN_NAMES = {
    *("/DeviceRGB", "/CalRGB", "/CalGray", "/Lab", "/ICCBased"),
    *("/LZWDecode", "/JBIG2Decode", "/JPXDecode", "/PS", "/ObjStm", "/OpenType"),
}


@pytest.fixture(scope="module")
def items(tmp_path_factory):
    return write_records(
        tmp_path_factory.mktemp("press") / "items.jsonl", invented_records(random.Random(1), 40)
    )


def everything(item, seen):
    """All the objects that can be reached from one."""
    if isinstance(item, IndirectObject):
        if item.idnum in seen:
            return
        seen.add(item.idnum)
        item = item.get_object()
    yield item
    for each in item.values() if isinstance(item, dict) else item if isinstance(item, list) else ():
        yield from everything(each, seen)


def check_pdf_x(path):
    pdf = PdfReader(path)
    info = pdf.metadata
    assert pdf.pdf_header == "%PDF-1.3"
    assert (info["/GTS_PDFXVersion"], info["/GTS_PDFXConformance"]) == ("PDF/X-1:2001", "PDF/X-1a:2001")
    assert info["/Trapped"] == "/False"
    assert all([info.title, info.creation_date, info.modification_date, len(pdf.trailer["/ID"]) == 2])
    (intent,) = (each.get_object() for each in pdf.root_object["/OutputIntents"])
    assert (intent["/S"], intent["/OutputConditionIdentifier"]) == ("/GTS_PDFX", "CGATS TR 001")
    assert intent["/RegistryName"] == "http://www.color.org"
    objects = list(everything(pdf.trailer, set()))
    dictionaries = [each for each in objects if isinstance(each, dict)]
    assert not FORBIDDEN_KEYS & {key for each in dictionaries for key in each}
    assert not FORBIDDEN_NAMES & {each for each in objects if isinstance(each, str)}
    for font in dictionaries:
        if font.get("/Type") == "/Font" and font["/Subtype"] != "/Type0":
            assert {"/FontFile2", "/FontFile3"} & font["/FontDescriptor"].keys()
    for page in pdf.pages:
        media, bleed, trim = (page[box] for box in ("/MediaBox", "/BleedBox", "/TrimBox"))
        assert all(
            media[n] <= bleed[n] <= trim[n] < trim[n + 2] <= bleed[n + 2] <= media[n + 2] for n in (0, 1)
        )
    forms = [each for each in objects if isinstance(each, StreamObject) and "/BBox" in each]
    for stream in [*forms, *(page["/Contents"] for page in pdf.pages)]:
        for operands, operator in ContentStream(stream, pdf).operations:
            assert operator not in (b"rg", b"RG", b"k", b"K")
            assert operator not in (b"cs", b"CS") or operands == ["/Pattern"]


def clearance(path, bleed=3 * MM):
    """How near in mm any text comes to the trim, but for the white letters of tabs."""
    least = []
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            for c in page.chars:
                across = min(c["x0"], page.width - c["x1"]) - bleed
                on_tab = c["non_stroking_color"] in (1, (1,)) and across < 7 * MM and len(pdf.pages) > 1
                if c["text"].strip() and not on_tab:
                    least.append(min(across, c["y0"] - bleed, page.height - c["y1"] - bleed))
    return min(least) / MM


@pytest.mark.parametrize(
    "settings",
    [
        [ALL_PARTS, "layout.style=dense", "edition.paper_thickness=1", "edition.volume_pages=20"],
        [ALL_PARTS, "layout.paper=110x178mm", "edition.paper_thickness=0.5", "edition.publisher=Shore Press"],
        ["layout.paper=A5", "layout.type_size=10", "edition.parts=subject", "build.engine=weasyprint"],
        [*JOURNAL, "layout.paper=6x9in", "layout.type_size=12"],
    ],
    ids=["dense volumes", "pocket", "weasyprint", "journal"],
)
def test_volumes_and_covers_are_pdf_x_with_text_clear_of_the_trim(items, tmp_path, pango, settings):
    edition = build_files([items], out=tmp_path / "out", settings=[*PRINT, *settings])
    assert not any("trim" in warning for warning in edition.warnings)
    for path in edition.folder.rglob("*.pdf"):
        check_pdf_x(path)
        assert clearance(path) >= 13, path.name


def test_the_date_is_fixed_unless_one_is_given(items, tmp_path, plain, monkeypatch):
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)
    undated = volume(build_files([items], out=tmp_path / "undated", settings=PRINT))
    check_pdf_x(undated)
    assert clearance(undated) >= 13
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1500000000")
    dated = volume(build_files([items], out=tmp_path / "dated", settings=PRINT))
    assert [PdfReader(path).metadata.modification_date.year for path in (undated, dated)] == [1970, 2017]


def test_a_narrow_margin_is_kept_with_a_warning_whose_advice_is_enough(items, tmp_path, plain):
    def built(top):
        return build_files([items], out=tmp_path / "out", settings=[*PRINT, f"layout.margin_top={top}"])

    narrow = built(12)
    assert (
        "layout.margin_top leaves text less than 13 mm inside the trim; use 20 mm or more" in narrow.warnings
    )
    assert clearance(volume(narrow)) < 13
    wide = built(20)
    assert not any("trim" in warning for warning in wide.warnings)
    assert clearance(volume(wide)) >= 13


def test_an_editors_colours_and_pictures_turn_grey(items, tmp_path, pango):
    catalog, png = init(tmp_path / "catalog"), io.BytesIO()
    add(catalog, items)
    picture = Image.new("RGBA", (2, 1), (255, 0, 0, 255))
    picture.putpixel((1, 0), (0, 0, 0, 0))
    picture.save(png, "PNG")
    (catalog / "templates" / "front").mkdir(parents=True, exist_ok=True)
    (catalog / "templates" / "front" / "front.html").write_text(
        '{% extends "document.html" %}{% block body %}<section id="title-1">'
        f'<img src="data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}">'
        '<p style="color: lab(50 40 20); opacity: .5; background: linear-gradient(red, blue)">Ours</p>'
        "</section>{% endblock %}"
    )
    path = volume(build(catalog, out=tmp_path / "out", settings=[*PRINT, "edition.cover=false"]))
    check_pdf_x(path)
    assert PdfReader(path).pages[0].images[0].image.tobytes() == bytes([76, 255])
