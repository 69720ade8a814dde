"""The DOCX and the LaTeX, opened by LibreOffice and by TeX, and read back beside the PDF."""

import json
import os
import re
import shutil
import subprocess
from itertools import zip_longest
from pathlib import Path
from zipfile import ZipFile

import docx
import pdfplumber
import pytest
from lxml import etree

from permuterm.model.settings import Settings
from permuterm.model.settings.toml_file import with_overrides
from permuterm.typeset.design import Design

EXAMPLE = Path(__file__).parents[2] / "examples/citation-indexing.jsonl"
PARTS = {
    "sci": "subject,kwic,citation,source,corporate,periodicals",
    "journal": "subject,authors,reviewed,issues",
}
MARKUP = r"""[x] *a* 50% $5 & #1 a_b x^2 ~y <b |c> "q" ``d'' !`e ?`f g -- h 1---2 ,,i ^^M"""
FIELD = r"{ PAGE \* MERGEFORMAT } Ölfeld"
HEADNOTE = r"*\input{none}</w:t>}"  # readers would clean these out of a title
W = {"w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main"}


def tool(name):
    if not (path := shutil.which(name)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return path


def compiled(folder, engine="lualatex", name="index"):
    command = [tool(engine), "-interaction=nonstopmode", "-halt-on-error", f"-jobname={engine}", name]
    done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace", timeout=300)
    assert done.returncode == 0, done.stdout[-2000:]
    assert "Missing character" not in done.stdout
    return folder / f"{engine}.pdf"


def opened(folder):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [tool("soffice"), profile, "--headless", "--convert-to", "pdf", "index.docx"]
    subprocess.run(command, cwd=folder, capture_output=True, check=True, timeout=300)
    return folder / "index.pdf"


def pages(path):
    with pdfplumber.open(path) as pdf:
        return [page.chars for page in pdf.pages]


def printed(path):
    return "".join(c["text"] for page in pages(path) for c in page).replace(" ", "")


def bare(text):
    """Without spaces, leaders, and the commas that take the place of a tab where a line is full."""
    return re.sub(r"[\s.:\-]", "", text)


def word_paragraphs(folder):
    return [(each.style.name, each.text) for each in docx.Document(folder / "index.docx").paragraphs]


def text_block(path, design):
    """The text between the running heads and the footlines, as it was drawn, without continued headings."""
    text = []
    for page in pages(path):
        lines, before = [], None
        for c in page:
            x, y = c["matrix"][4:]
            if design.bottom - 2 < y < design.height - design.top and c["tag"] != "Artifact":
                if before is None or abs(y - before[1]) > 0.8 * design.size:
                    if before is None or y > before[1]:
                        text.append(lines := [])  # a new column
                    lines.append("")
                lines[-1] += c["text"]
                before = x, y
    for column in text:
        repeats = [n for n, line in enumerate(column) if line.strip().endswith("(continued)")]
        del column[: max(repeats, default=-1) + 1]
    return bare("".join(line for column in text for line in column))


@pytest.fixture(scope="module")
def build(run, tmp_path_factory):
    def build(source, *options, **settings):
        folder = tmp_path_factory.mktemp("edition")
        changes = [f"--set={name.replace('__', '.')}={value}" for name, value in settings.items()]
        run("build", source, "--format", "pdf,docx,latex", "--out", folder, *options, *changes)
        return folder

    return build


@pytest.fixture(scope="module", params=PARTS)
def edition(request, build, tmp_path_factory):
    """The folder and the design of an edition in each preset."""
    preset, source = request.param, tmp_path_factory.mktemp("records") / "items.jsonl"
    review = {"title": "Review of Little Science, Big Science, by Derek Price", "type": "book-review"}
    review |= {"authors": ["Okafor, Ada"], "year": 1964, "volume": "3", "pages": "10-12"}
    source.write_text(EXAMPLE.read_text("utf-8") + json.dumps(review) + "\n", "utf-8")
    changes = {"edition__front_matter": "false", "edition__cover": "false", "layout__first_page": 242}
    folder = build(source, "--preset", preset, edition__parts=PARTS[preset], **changes)
    style = ["layout.style=journal"] if preset == "journal" else []
    return folder, Design.of(with_overrides(Settings(), style), folder)


def test_all_three_have_the_same_entries_and_locators(edition):
    folder, design = edition
    paragraphs = word_paragraphs(folder)
    in_word = bare("".join(text for _, text in paragraphs))
    assert len(paragraphs) > 500 and "Okafor".upper() in in_word.upper()
    for path in folder / "volume-1.pdf", compiled(folder), opened(folder):
        found = text_block(path, design)
        same = next((n for n, (a, b) in enumerate(zip_longest(found, in_word)) if a != b), 0)
        around = slice(max(0, same - 40), same + 40)
        assert found[around] == in_word[around], path.name


def test_word_has_styles_columns_and_heads_but_no_direct_formatting(edition):
    folder, design = edition
    with ZipFile(folder / "index.docx") as package:
        parts = {name: etree.fromstring(package.read(name)) for name in package.namelist() if ".xml" in name}
    defined = set(parts["word/styles.xml"].xpath("//@w:styleId", namespaces=W))
    for name, part in parts.items():
        if re.match("word/(document|header|footer)", name):
            formats = part.xpath("//w:pPr/* | //w:rPr/*", namespaces=W)
            assert {etree.QName(each).localname for each in formats} <= {"pStyle", "rStyle", "sectPr"}
            assert set(part.xpath("//w:pStyle/@w:val | //w:rStyle/@w:val", namespaces=W)) <= defined
    text = parts["word/document.xml"]
    assert text.xpath("//w:cols/@w:num", namespaces=W)[:2] == ["1", str(design.columns)]
    assert text.xpath("//w:pgNumType/@w:start", namespaces=W) == ["242"]
    document = docx.Document(folder / "index.docx")
    assert document.styles["Entry Heading"].paragraph_format.first_line_indent < 0
    head = document.sections[0].header.paragraphs[0]
    assert "subject index" in head.text.lower()
    assert ("STYLEREF" in head.part.element.xml) == (design.style != "journal")


def test_the_manifest_lists_the_files(edition):
    files = json.loads((edition[0] / "edition.json").read_bytes())["files"]
    assert {"index.docx", "index.tex", "index-entries.tex", "index-macros.tex"} <= set(files)


def test_two_builds_have_the_same_bytes(build):
    first, second = (build(EXAMPLE, "--preset", "journal") for _ in range(2))
    for name in json.loads((first / "edition.json").read_bytes())["files"]:
        assert (first / name).read_bytes() == (second / name).read_bytes(), name


def test_record_text_stays_text(build, jsonl):
    titles = [MARKUP, FIELD, "Decay of β in Москва"]
    source = jsonl(*({"title": title, "authors": ["Lee, A"], "year": 2020} for title in titles))
    heads = {"layout__left_head": "{title} #%", "edition__heading": "[A] & B_\x07"}
    heads["edition__headnote"] = HEADNOTE
    folder = build(source, "--preset", "journal", "--title", "R&D {x}", edition__parts="source", **heads)
    items = [text.split("\t")[-1] for style, text in word_paragraphs(folder) if style == "Source Item"]
    assert len(items) == 3 and any(MARKUP in item for item in items)
    with ZipFile(folder / "index.docx") as package:
        assert b"fldChar" not in package.read("word/document.xml")
    in_lualatex, in_pdflatex = (printed(compiled(folder, engine)) for engine in ("lualatex", "pdflatex"))
    for item in (item.replace(" ", "") for item in items):
        assert item in in_lualatex
        assert item in in_pdflatex or "Москва" in item
    assert ("Headnote", HEADNOTE) in word_paragraphs(folder)
    assert HEADNOTE in in_lualatex and HEADNOTE in in_pdflatex
    assert "[A]&B_[U+0007]" in in_lualatex
    assert "[U+041C][U+043E]" in in_pdflatex


def test_other_scripts_print_or_show_their_codes(build, jsonl):
    source = jsonl({"title": "Maps of 北京 and שלום ∮ \U00030edd", "authors": ["Lee, A"], "year": 2020})
    text = printed(compiled(build(source, "--preset", "journal", edition__parts="source")))
    for character in "北京ש∮\U00030edd":
        assert character in text or f"[U+{ord(character):04X}]" in text


def test_a_house_document_redefines_the_macros(build):
    folder = build(EXAMPLE, "--preset", "journal", edition__parts="authors")
    (folder / "house.tex").write_text(
        r"\documentclass{book}\input{index-macros}\RenewDocumentCommand\ptmHeadword{m}{HOUSE#1}"
        r"\begin{document}\input{index-entries}\end{document}"
    )
    assert "HOUSEGarfield" in printed(compiled(folder, name="house"))


def test_reports_keep_their_tables_and_warn_of_their_charts(build, pango):
    folder = build(EXAMPLE, edition__parts="terms,roots")
    manifest = json.loads((folder / "edition.json").read_bytes())
    assert sum("charts/" in warning for warning in manifest["warnings"]) == 1
    assert "charts/roots-1.svg" in manifest["files"]
    tables, in_latex = docx.Document(folder / "index.docx").tables, printed(compiled(folder))
    assert [cell.text for cell in tables[0].rows[0].cells][1:3] == ["Term", "Titles"]
    for row in tables[0].rows:
        assert "".join(cell.text for cell in row.cells).replace(" ", "") in in_latex
