"""Each profile's promises, checked in the PDF itself."""

import os
import re
import shutil
import subprocess

import pdfplumber
import pytest
from pypdf import PdfReader

from permuterm.api.build import build_files
from permuterm.typeset.design import MM

FOREIGN = {
    "title": "Ψυχή, Москва, ∮ ⊗ ≤ and שלום",
    "authors": [{"family": "Ωμέγα", "given": "Α"}],
    "year": 2015,
}


@pytest.fixture(scope="module")
def editions(invented_file, tmp_path_factory):
    from tests.invented import write_records

    folder, built = tmp_path_factory.mktemp("profiles"), {}
    files = [invented_file, write_records(folder / "foreign.jsonl", [FOREIGN])]

    def edition(profile):
        if profile not in built:
            settings = [
                f"edition.profile={profile}",
                "edition.formats=pdf",
                "edition.title=Shore <b>Science</b> & Co",
            ]
            built[profile] = build_files(files, out=folder / profile, settings=settings)
        return built[profile]

    return edition


def volume(edition):
    return edition.folder / edition.volumes[0].file


def tool(name):
    """CI installs every tool, so there its absence is a failure."""
    if not (path := shutil.which(name)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return path


def test_screen_has_bookmarks_labels_and_links(editions):
    pdf = PdfReader(volume(editions("screen")))
    marks = {mark.title: n for n, mark in enumerate(pdf.outline) if not isinstance(mark, list)}
    assert {"Contents", "How to use this index", "Citation Index", "Source Index"} <= marks.keys()
    first = pdf.get_destination_page_number(pdf.outline[marks["Permuterm Subject Index"]])
    assert pdf.page_labels[first - 2 : first + 2] == ["v", "vi", "1", "2"]
    letters = {
        mark.title: pdf.get_destination_page_number(mark)
        for mark in pdf.outline[marks["Permuterm Subject Index"] + 1]
    }
    assert "KELP" in pdf.pages[letters["K"]].extract_text()
    assert pdf.metadata.title.startswith("Shore <b>Science</b> & Co")
    assert "Shore <b>Science</b> & Co" in " ".join(pdf.pages[0].extract_text().split())


def test_a_linked_locator_leads_to_the_line_of_its_source_entry(editions):
    path = volume(editions("screen"))
    reader = PdfReader(path)
    with pdfplumber.open(path) as pdf:
        checked = 0
        for link in reader.pages[7]["/Annots"][::10]:
            left, bottom, right, top = link["/Rect"]
            page = pdf.pages[7]
            label = page.within_bbox(
                (left - 0.2, page.height - top - 1, right + 0.2, page.height - bottom + 1)
            ).extract_text()
            if ordinal := re.search(r" (\d+)$", label):
                target, _, x, y, _ = link["/Dest"]
                page = pdf.pages[reader.get_page_number(target.get_object())]
                line = page.within_bbox((x, page.height - y + 6, x + 60, page.height - y + 18)).extract_text()
                assert line.startswith(f"{ordinal[1]} ")
                checked += 1
        assert checked > 10


def test_each_part_opens_on_a_right_hand_page_that_the_contents_give(editions):
    edition = editions("screen")
    pdf = PdfReader(volume(edition))
    assert len(pdf.pages) == edition.volumes[0].pages
    assert len(pdf.pages) % 2 == 0
    contents = pdf.pages[2].extract_text()
    for title in "Permuterm Subject Index", "Citation Index", "Source Index", "Corporate Index":
        page = pdf.page_labels.index(re.search(rf"{title}\s+(\d+)", contents)[1])
        assert page % 2 == 0
        assert pdf.pages[page].extract_text().startswith(title)


def test_links_stop_past_the_limit(jsonl, tmp_path, plain):
    edition = build_files(jsonl("Kelp and otters"), out=tmp_path / "out", settings=["edition.link_limit=1"])
    assert not any("/Annots" in page for page in PdfReader(volume(edition)).pages)


def test_print_is_black_opaque_trimmed_and_legible(editions, pango):
    edition = editions("print")
    for path in volume(edition), edition.folder / edition.volumes[0].cover:
        assert not re.search(rb"/(Annots|SMask|Group|ca|CA)\b", path.read_bytes().split(b"stream")[0])
        for page in PdfReader(path).pages:
            assert "/Annots" not in page
            assert float(page.trimbox.left) == pytest.approx(3 * MM, abs=0.01)
            assert float(page.trimbox.height) == pytest.approx(297 * MM, abs=0.02)
            forms = [form.get_object() for form in page["/Resources"].get("/XObject", {}).values()]
            for stream in page["/Contents"].get_object(), *forms:
                operators = re.sub(rb"\[\(.*?\)\]TJ", b"", stream.get_data(), flags=re.DOTALL).split()
                assert not {b"rg", b"RG", b"k", b"K", b"sc", b"scn", b"SC", b"SCN", b"sh"} & set(operators)
            for form in forms:
                states = form["/Resources"].get("/ExtGState", {}).get_object().values()
                assert not any({"/ca", "/CA", "/SMask"} & set(state.get_object()) for state in states)
    with pdfplumber.open(volume(edition)) as pdf:
        assert min(c["size"] for page in pdf.pages for c in page.chars) >= 6.99


def test_the_spine_is_as_thick_as_the_leaves(editions, pango):
    edition = editions("print")
    cover = PdfReader(edition.folder / edition.volumes[0].cover).pages[0]
    assert float(cover.trimbox.width) / MM == pytest.approx(
        2 * 210 + edition.volumes[0].pages / 2 * 0.1, abs=0.02
    )


@pytest.mark.parametrize("profile", ["screen", "print", "archive"])
def test_fonts_are_embedded_and_qpdf_finds_no_fault(editions, profile):
    edition = editions(profile)
    assert not edition.warnings or all("no font" not in warning for warning in edition.warnings)
    pdf = PdfReader(volume(edition))
    for font in pdf.pages[-2]["/Resources"]["/Font"].values():
        assert "/FontFile2" in font.get_object()["/DescendantFonts"][0]["/FontDescriptor"]
    assert "Ψυχή, Москва, ∮ ⊗ ≤" in " ".join("".join(page.extract_text() for page in pdf.pages).split())
    for path in edition.folder.rglob("*.pdf"):
        assert subprocess.run([tool("qpdf"), "--check", path], capture_output=True).returncode == 0


def test_archive_passes_verapdf(editions):
    paths = list(editions("archive").folder.rglob("*.pdf"))
    report = subprocess.run(
        [tool("verapdf"), "-f", "2b", "--format", "text", "-v", *paths], capture_output=True, text=True
    )
    assert report.stdout.count("PASS ") == len(paths) == 2, report.stdout + report.stderr
