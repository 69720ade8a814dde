"""A proof is the page that a build prints, and knows what each entry is about. Corrections are printed."""

# ruff: noqa: F811 (the fixtures are imported)

import io
import json

import docx
import pdfplumber
import pypdf

from permuterm.api.build import build
from permuterm.api.catalog import init
from permuterm.api.preview import preview
from permuterm.api.proof import PageLink, proof
from permuterm.api.review import decide, undo
from permuterm.api.settings import change_settings
from permuterm.edition import layout as layout_module
from permuterm.edition import proof as proof_module
from permuterm.edition import proof_entries
from permuterm.web.guard import Access
from permuterm.web.screen_wording import SCREEN_HEADER
from tests.web.cases import MARKUP
from tests.web.proof_cases import journal, untouched  # noqa: F401

BROWSER = {"Accept": "text/html"}
SMALL = {"layout.paper": "A5", "edition.formats": ["pdf"], "edition.parts": ["subject", "source"]}


def closed_up(text):
    return "".join(text.split())


def texts(pdf):
    return [closed_up(page.extract_text()) for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]


def entry(catalog, heading, part="subject"):
    return next(each for each in proof(catalog, part, heading=heading).entries if each.heading == heading)


def test_a_proof_under_a_page_limit_is_the_page_of_the_build(catalog, monkeypatch):
    change_settings(catalog, SMALL | {"layout.first_page": "257"})
    limit = build(catalog, dry_run=True).pages - 1
    change_settings(catalog, {"edition.max_pages": str(limit)})
    proof(catalog)
    decide(catalog, "stop URCHIN")
    edition = build(catalog)
    printed = texts((edition.folder / edition.volumes[0].file).read_bytes())

    settings, set_front = [], layout_module.set_front_matter
    monkeypatch.setattr(layout_module, "set_front_matter", lambda *own: settings.append(1) or set_front(*own))
    shown = proof(catalog, "source")
    assert shown.economies == edition.economies != ()
    assert shown.true_folios and shown.pages[0].folio > 257
    for part, pages in edition.parts.items():
        assert len(proof(catalog, part).pages) == pages
        assert texts(preview(catalog, part, page=pages).content)[0] in printed
    assert len(settings) <= 1  # the earlier proof has measured the front matter


def test_each_area_lies_over_its_own_words(untouched):
    entries = proof(untouched).entries
    with pdfplumber.open(io.BytesIO(preview(untouched).content)) as pdf:
        letters = pdf.pages[0].chars
    assert {each.part for each in entries} == {"subject", "authors"}
    for each in entries:
        under = [
            letter["text"]
            for x, y, width, height in each.boxes
            for letter in letters
            if x <= letter["x0"] + 0.5 < x + width and y < (letter["top"] + letter["bottom"]) / 2 < y + height
        ]
        assert closed_up("".join(under)).removesuffix("(continued)") == closed_up(each.text)


def test_an_entry_names_its_terms_people_and_records(untouched):
    kelp = [each for each in proof(untouched, heading="kelp").entries if each.heading == "kelp"]
    assert [([term.name for term in each.terms], [item.record for item in each.items]) for each in kelp] == [
        (["KELP"], ["kelp", "seal"]),
        (["KELP", "SEALS", "TIDES"], ["seal"]),
        (["KELP", "URCHINS"], ["kelp"]),
    ]
    quist = entry(untouched, "Quist, Ulla", "authors")
    assert (quist.people[0].name, quist.joined, quist.item_count) == ("Quist, Ulla", ("Quist, U.",), 2)


def test_every_line_under_a_heading_leads_to_records_and_a_long_list_says_so(filled, monkeypatch):
    monkeypatch.setattr(proof_entries, "_MOST_ITEMS", 3)
    entries = [
        each for each in proof(filled, "subject").entries if each.terms[0].name and "see" not in each.text
    ]
    assert entries and all(each.items or "co-term" in each.text for each in entries)
    run_in = [each for each in entries if ", " in each.text and not each.is_heading]
    assert run_in and all(", ".join(term.printed for term in each.terms[1:]) in each.text for each in run_in)
    assert all(len(each.items) == min(each.item_count, 3) for each in entries)
    assert max(each.item_count for each in entries) > 3


def test_a_renamed_heading_keeps_its_name_and_a_mere_pointer_has_none(journal):
    decide(journal, "print HERONS -> Ardeidae")
    decide(journal, "see WADERS -> HERONS")
    assert [(term.printed, term.name) for term in entry(journal, "waders").terms] == [
        ("waders", None),
        ("Ardeidae", "HERONS"),
    ]
    undo(journal)
    assert proof(journal, heading="waders").found is None


def test_pages_are_turned_from_one_index_into_the_next_and_found_by_heading(filled):
    first, last = proof(filled), proof(filled, page=10**6)
    assert (first.part, first.previous, last.page) == ("subject", None, len(first.pages))
    assert last.next == PageLink("citation", 1)
    assert proof(filled, "citation").previous == PageLink("subject", last.page)
    assert (proof(filled, heading="ye").found, proof(filled, heading="ye").page) == ("YEW", last.page)
    assert (proof(filled, heading="zzz").found, proof(filled, heading="zzz").page) == (None, last.page)


def test_an_index_of_a_large_edition_is_set_by_itself(catalog, connect, monkeypatch):
    monkeypatch.setattr(proof_module, "WHOLE_UP_TO", 10)
    shown = proof(catalog, "source", heading="Roth")
    assert (shown.true_folios, shown.pages[0].folio, shown.found[:4]) == (False, 1, "ROTH")
    assert "its page numbers may differ" in connect(catalog).get("/proof?part=source").text


def test_the_screen_keeps_markup_as_text_and_offers_a_reader_no_correction(untouched, connect):
    page = connect(untouched).get("/proof?part=authors&q=Mark").text
    assert MARKUP not in page and "<blink" not in page and "data-decides" in page
    read_only = connect(untouched, Access(read_only=True)).get("/proof").text
    assert "see its records" in read_only and "data-decides" not in read_only and "/edit" not in read_only


def test_what_cannot_be_proofed_says_why(journal, connect, tmp_path):
    client = connect(journal)
    assert "No heading of the Subject Index begins with “zebra”" in client.get("/proof?q=zebra").text
    empty = client.get("/proof?period=1900", headers=BROWSER)
    assert (empty.status_code, "no records in 1900" in empty.text) == (422, True)
    assert (
        client.get("/proof?part=reviewed&format=json").json()["error"]["message"].startswith("these records")
    )
    assert "Add some exports" in connect(init(tmp_path / "new")).get("/proof").text


def test_a_previews_warnings_are_worded_for_whoever_asks(reader):
    plain, on_screen = (
        json.loads(
            reader.get("/preview?period=2015Q1&format=pdf", headers=each).headers["Permuterm-Warnings"]
        )
        for each in ({}, {SCREEN_HEADER: "true"})
    )
    assert "--issue" in plain[0]["hint"] and "File under one issue" in on_screen[0]["hint"]


# Each decision, what is then printed, and what no longer is.
CORRECTIONS = [
    ("stop TRIVIA", "otters, 2:50", "trivia:"),
    ("semi-stop WINTER", "winter, 2:10", "winter: herons"),
    ("stop MORE, THOMAS", "salt, 2:70", "More, Thomas"),
    ("print MUDFLATS -> Tidal flats", "Tidal flats:", "mudflats:"),
    ("correct EGRETS -> HERONS", "egrets see herons", "egrets:"),
    ("bind birds of prey", "birds of prey: voles", "prey: birds"),
    ("see also OTTERS -> SEALS", "see also seals", None),
    ("see SEAWEED -> KELP", "seaweed see kelp", None),
    ("strike see ALBANS -> ST ALBANS", "bells: campanology", "albans see"),
    ("never KELP -> URCHINS", "urchins, 2:90", "urchins: kelp"),
    ("qualify town | reading (town)", "reading (town): floods", "reading: floods"),
    ("add heading saint | campanology", "campanology:", None),
    ("strike heading seal | TIDES", "seals: kelp, 2:100", "tides:"),
    ("rename person Vaneck, Nees | van Eck, Nees", "van Eck, Nees", None),
    ("join people Lindh, Anna | Lind, Anna", "see Lind, Anna", "Lindh, Anna, Egrets"),
    ("part people Quist, U. | Quist, Ulla", "Quist, U., Bells", None),
    ("identify town | Smith, John | Smith, John (of Leeds)", "Smith, John (of Leeds), Floods", None),
]


def test_each_kind_of_correction_reaches_the_proof_the_pdf_and_the_word_file(journal, connect):
    def proofed():
        return closed_up(
            "".join(each.text for part in ("subject", "authors") for each in proof(journal, part).entries)
        )

    client, before = connect(journal), proofed()
    for line, _, _ in CORRECTIONS:
        assert client.post("/decide", data={"line": line}).json()["warnings"] == []
    assert client.post("/edit", data={"record": "fjord", "change": "title=Plankton in fjords"}).is_success
    edition = build(journal)
    word = docx.Document(edition.folder / "index.docx")
    outputs = {
        "proof": proofed(),
        "PDF": "".join(texts((edition.folder / edition.volumes[0].file).read_bytes())),
        "Word": closed_up("".join(paragraph.text for paragraph in word.paragraphs)),
    }
    for line, new, old in [*CORRECTIONS, ("the title", "Plankton in fjords", "fjrods")]:
        assert closed_up(new) not in before or old, line
        assert not old or closed_up(old) in before, line
        for name, text in outputs.items():
            assert closed_up(new) in text and not (old and closed_up(old) in text), (line, name, text)
