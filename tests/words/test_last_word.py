"""The editor's decisions on single items and headings, and what the printed index does with them."""

import lxml.html
import pytest

import permuterm
from permuterm.model.diagnostics import PermutermError, Reporter

RECORDS = [
    {"id": "town", "title": "Floods at Reading", "doi": "10.1234/town"},
    {"id": "skill", "title": "Reading in prisons"},
    {"id": "saint", "title": "Bells of St Albans"},
    {"id": "joint", "title": "Rheumatoid arthritis in weavers"},
    {"id": "more", "title": "Thomas More and salt"},
]


class Warnings(Reporter):
    def __init__(self):
        super().__init__()
        self.said = []

    def warn(self, diagnostic):
        self.said.append(str(diagnostic))


def under(folder):
    """The records under each heading, in printed order."""
    found = {}
    for entry in permuterm.export(folder, "entries"):
        found.setdefault(entry["primary"], set()).add(entry["record"])
    return found


def printed(folder, tmp_path, *settings):
    edition = permuterm.build(folder, out=tmp_path / "out", settings=["edition.formats=html", *settings])
    pages = sorted(edition.folder.glob("pages/subject-*.html"))
    return " ".join(" ".join(lxml.html.parse(page).getroot().text_content() for page in pages).split())


def test_a_heading_is_added_struck_and_qualified_for_one_item(catalog):
    folder = catalog(RECORDS)
    assert (
        permuterm.decide(folder, "qualify 10.1234/town | Reading (town)") == "qualify town | Reading (town)"
    )
    permuterm.decide(folder, "add heading skill | literacy, adult")
    permuterm.decide(folder, "strike heading skill | prison")
    permuterm.decide(folder, "strike heading more | More, Thomas")
    found = under(folder)
    assert (found["READING"], found["READING (TOWN)"], found["LITERACY, ADULT"]) == (
        {"skill"},
        {"town"},
        {"skill"},
    )
    assert not {"PRISONS", "MORE, THOMAS"} & found.keys()
    assert [item.record.id for item in permuterm.lookup(folder, "prisons literacy").items] == ["skill"]
    permuterm.decide(folder, "add heading skill | prisons")
    assert under(folder)["PRISONS"] == {"skill"}


def test_a_heading_is_printed_and_filed_as_the_editor_says(catalog):
    folder = catalog(RECORDS)
    assert list(under(folder)).index("SALT") < list(under(folder)).index("ST ALBANS")
    permuterm.decide(folder, "print ST ALBANS -> St Albans <Herts.>")
    permuterm.decide(folder, "file ST ALBANS -> Saint Albans")
    assert list(under(folder)).index("St Albans <Herts.>") + 1 == list(under(folder)).index("SALT")


def test_a_word_that_no_title_has_leads_to_a_heading(catalog, tmp_path):
    folder = catalog(RECORDS)
    permuterm.decide(folder, "see GAOLS -> PRISONS")
    assert "GAOLS see PRISONS" in printed(folder, tmp_path)
    assert [each.word for each in permuterm.lookup(folder, "gaols").see_also] == ["PRISONS"]


def test_a_decision_that_finds_nothing_says_so(catalog):
    folder, reporter = catalog(RECORDS), Warnings()
    with pytest.raises(PermutermError, match="no record 'nowhere'"):
        permuterm.decide(folder, "add heading nowhere | PEAT")
    with pytest.raises(PermutermError, match="READING \\(town\\)"):
        permuterm.decide(folder, "qualify town | Reading")
    permuterm.decide(folder, "strike heading town | PEAT", reporter=reporter)
    assert "its terms are: FLOODS; READING" in reporter.said[0]
    (folder / "decisions" / "terms.txt").write_text("add heading gone | PEAT\n")
    list(permuterm.export(folder, "entries", reporter=reporter))
    assert "terms.txt, line 1" in reporter.said[-1]


def test_the_page_inverts_a_rare_phrase_and_parts_names_with_semicolons(catalog, tmp_path):
    folder = catalog([*RECORDS, {"title": "Hannah More, tea and slavery"}])
    assert under(folder)["ARTHRITIS, RHEUMATOID"] == under(folder)["RHEUMATOID ARTHRITIS"] == {"joint"}
    assert "MORE, HANNAH; SLAVERY" in printed(folder, tmp_path)


def test_a_reference_to_the_next_line_is_not_printed(catalog, tmp_path):
    folder = catalog(["Colour of ice", "Color of snow", "Color", "Colossi"])
    permuterm.decide(folder, "see ICBERG -> ICE")
    page = printed(folder, tmp_path)
    assert "COLOUR see COLOR" in page and "ICBERG" not in page


def test_furniture_is_counted_and_left_out_of_the_subject_index_only(catalog, tmp_path):
    signed = {"authors": [{"family": "Lind", "given": "A"}]}
    furniture = ["Inside front cover", "Calendar", "MAPS: contents of issue 40 (2010)", "Heron Works, Inc."]
    folder, reporter = catalog([*furniture, {"title": "The lunar calendar", **signed}, "Rain"]), Warnings()
    assert set(under(folder)) == {"LUNAR CALENDAR", "CALENDAR, LUNAR", "RAIN"}
    assert permuterm.lookup(folder, "heron").found == 1
    permuterm.build(folder, out=tmp_path / "out", settings=["edition.formats=html"], reporter=reporter)
    assert any("4 items have no headings, as furniture" in said for said in reporter.said)
    assert "HERON WORKS" in printed(folder, tmp_path, "words.furniture=keep")


def test_review_asks_about_a_doubtful_acronym_and_puts_the_most_lines_first(catalog):
    folder = catalog(
        ["Multiple sclerosis (MS) in twins", "Mass spectrometry (MS) of tea", "Fatigue in MS"],
        ["Peat", "Tin, lead, zinc"],
    )
    (question,) = permuterm.review(folder, kinds="acronym")
    assert question.reason == "MS may stand for MASS SPECTROMETRY or MULTIPLE SCLEROSIS"
    lines = [each.lines for each in permuterm.review(folder)]
    assert lines == sorted(lines, reverse=True) and lines[0] > lines[-1] > 0
    permuterm.decide(folder, question.choices[1].line)
    assert len(under(folder)["MULTIPLE SCLEROSIS"]) == 3 and not permuterm.review(folder, kinds="acronym")


def test_look_up_finds_an_item_by_the_words_that_are_not_printed(catalog):
    folder = catalog(["Erratum: Thomas More allegedly hoarded salt, Part II"])
    assert all(permuterm.lookup(folder, word).found for word in ("erratum", "thomas", "allegedly", "hoarded"))


def test_an_added_heading_keeps_its_capitals_and_its_qualifier_leads_nowhere(catalog, tmp_path):
    folder = catalog(RECORDS)
    for line in (
        "qualify town | Reading (town)",
        "add heading more | Star Chamber",
        "add heading joint | Wool",
    ):
        permuterm.decide(folder, line)
    text = printed(folder, tmp_path, "edition.preset=journal")
    assert all(heading in text for heading in ("Reading (town)", "Star Chamber", "wool"))
    assert "TOWN" not in {row["from"] for row in permuterm.export(folder, "crossrefs")}
