import json
import re
import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from permuterm.model.diagnostics import Reporter, UsageError
from permuterm.model.record import TYPE_LETTERS, Name, Record
from permuterm.readers import read
from permuterm.search.lookup_results import Item
from permuterm.search.result_formats import FORMATS, formatted

FULL = Record(
    title="DNA and pH in Ångström's fjords",
    authors=[Name("de Wied", "David"), Name("McRae", "Tom", "Jr."), Name("Food and Drug Council, Oslo")],
    venue="Fjords & Firths",
    venue_abbreviation="Fjord Firth",
    issn="1234-5679",
    publisher="Tide Press",
    year=1971,
    month=3,
    volume="2",
    issue="7",
    pages="12-19",
    doi="10.5555/a_b%c<1>",
    type="review",
    language="en",
    keywords=["tidal mixing", "salt"],
    identifiers=["pmid:123", "wos:000012345600001"],
)
AWKWARD = [
    "R&D at 40% of #1: $5 to $10, a_b, x^2 and ~3",
    "When p<0.05 > q ]]> <b",
    "An open { brace",
    "A closed } brace, and @article{x,",
    "The {111} face",
    "Growth--a review of ``quoted'' words",
    r"C:\data holds it",
    "ER - TY - JOUR",
    "图书馆学 и наука",
]


def items(*records):
    return [Item(record, "ANON", None, "ANON 1", (), 2, None, None) for record in records]


def read_back(records, format, folder):
    path = folder / f"found{FORMATS[format].suffix}"
    path.write_text("".join(formatted(items(*records), format)), encoding="utf-8")
    reporter = Reporter()
    found = [replace(outcome.record, id=None) for outcome in read([path], reporter)]
    assert reporter.warnings == []
    return found


@pytest.mark.parametrize("format", FORMATS)
def test_every_field_is_read_back(format, tmp_path):
    assert read_back([FULL], format, tmp_path) == [FULL]


@pytest.mark.parametrize("format", FORMATS)
def test_every_type_is_read_back(format, tmp_path):
    records = [replace(FULL, type=kind, identifiers=[]) for kind in TYPE_LETTERS]
    assert [record.type for record in read_back(records, format, tmp_path)] == list(TYPE_LETTERS)


@pytest.mark.parametrize("format", FORMATS)
def test_titles_stay_text(format, tmp_path):
    assert [record.title for record in read_back(map(Record, AWKWARD), format, tmp_path)] == AWKWARD


def test_control_characters_neither_break_xml_nor_open_a_field():
    found = items(Record("One\x0b\nER  - \ufffe", references=["Two\nTY  - BOOK"]))
    assert ElementTree.fromstring("".join(formatted(found, "xml"))).findtext(".//title").startswith("One ER")
    assert re.findall(r"(?m)^ *(\w\w)  -", "".join(formatted(found, "ris"))) == ["TY", "TI", "N1", "N1", "ER"]


def test_bibtex_keys_are_distinct_and_acronyms_keep_their_case():
    text = "".join(formatted(items(FULL, FULL), "bibtex"))
    assert "@article{dewied1971," in text and "@article{dewied1971-2," in text
    assert "{{DNA} and {pH} in" in text


def test_an_empty_result_is_well_formed():
    assert json.loads("".join(formatted([], "json"))) == []
    assert ElementTree.fromstring("".join(formatted([], "xml"))).find("records") is not None
    with pytest.raises(UsageError):
        formatted([], "marc")


PREPRINT = Record(
    "Silt near Ely in March", venue="MudRxiv", year=2019, type="preprint", identifiers=["arxiv:1903.99999"]
)


@pytest.mark.parametrize("format", FORMATS)
def test_a_preprint_and_a_keyword_with_a_comma_are_read_back(format, tmp_path):
    records = [PREPRINT, replace(FULL, keywords=["silt, fine"], identifiers=["pmc:PMC77", "pmid:123"])]
    assert read_back(records, format, tmp_path) == records


@pytest.mark.parametrize(
    "references",
    [["Lind A, 1999, Tide; with a note"], ["12345678", "ER", "Roth U, 2001, Tide, V3, P10;"], ["10.5555/a"]],
)
def test_references_are_read_back_from_ris(references, tmp_path):
    assert read_back([replace(FULL, references=references)], "ris", tmp_path)[0].references == references


def test_ris_of_the_first_release_is_still_read(tmp_path):
    (tmp_path / "old.ris").write_text(
        "TY  - UNPB\nTI  - Silt\nAU  - Fen Institute, Ely,\nM3  - preprint\nAN  - pmid:123\n"
        "CR  - Lind A, 1999, Tide\nCR  - Roth U, 2001, Tide\nN1  - Locator: FEN 1\nER  - \n"
    )
    ((record, *_),) = read([tmp_path / "old.ris"], Reporter())
    assert (record.type, record.identifiers) == ("preprint", ["pmid:123"])
    assert record.references == ["Lind A, 1999, Tide", "Roth U, 2001, Tide"]


def test_ris_and_xml_keep_clear_of_what_zotero_misreads():
    paper = replace(FULL, type="conference paper", references=["Lind A, 1999, Tide"])
    ris, xml = ("".join(formatted(items(paper, PREPRINT), format)) for format in ("ris", "xml"))
    assert not re.search("(?m)^(?:CR|AN|TY  - UNPB)", ris)
    assert "M2  - PMID: 123\n" in ris
    assert '<ref-type name="Conference Proceedings">10<' in xml
    assert all("Food and Drug Council\ufe50 Oslo," in text for text in (ris, xml))


@pytest.mark.skipif(not shutil.which("bibtex"), reason="BibTeX is not installed")
def test_the_plain_style_keeps_proper_names_and_shows_a_preprint(tmp_path):
    (tmp_path / "found.bib").write_text("".join(formatted(items(PREPRINT), "bibtex")))
    (tmp_path / "paper.aux").write_text("\\citation{*}\n\\bibstyle{plain}\n\\bibdata{found}\n")
    subprocess.run(["bibtex", "paper"], cwd=tmp_path, check=True, capture_output=True)
    printed = re.sub("[{}]", "", (tmp_path / "paper.bbl").read_text())
    assert all(text in printed for text in ("Silt near Ely in March", "MudRxiv, 2019", "arXiv:1903.99999"))
