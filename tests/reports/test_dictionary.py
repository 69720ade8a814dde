"""Which new words the dictionary takes for coinages, and in what order."""

import shutil

import pytest
from lxml import html

from permuterm.api.render import render
from permuterm.api.terms import term_history, terms
from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.model.diagnostics import Reporter, UsageError
from permuterm.model.periods import Period
from permuterm.parts.terms.compiling import edition_reports
from tests.reports.test_term_reports import make, noun_phrases  # noqa: F401

TITLES = {
    2000: [
        "Chronic tuberculosis of sailors",
        "Renal tuberculosis",
        "Old tuberculosis",
        "Severe glorbitis attacks",
    ],
    2001: [
        "Brain zorbaemia in sailors",
        "Chronic zorbemia of the liver",
        "Renal zorbemia",
        "Oral flumoxetine for gout",
        "Aplastic blivetosis and fever",
        "Aplastic blivetosis in a diver",
        "Glorbitis",
        "Changes afoot in the Bahamas, aimed at voters",
        "A visit to Quillbury",
        "The late Ruritz on unsailorly conduct",
        "Trial of XQ17 (ZAPTOR)",
        "Tubercolosis and governmant",
        "Infection with Vexilla marinensis",
        "Krovid-22 in nurses",
        "Masks and Krovid-22",
        "Fever of Krovid-22 patients",
        "Deaths from Krovid-22 among sailors",
        "Krovid-22 vaccines",
        "Life after Krovid-22",
    ],
    2002: ["Flumoxetine again", "Zorbemia again", "Zorbemia in goats"],
    2003: ["Flumoxetine withdrawn"],
}


@pytest.fixture(scope="module")
def catalog(tmp_path_factory, noun_phrases):  # noqa: F811
    records = [
        {"title": title, "year": year, "pages": str(page), "authors": [{"family": "Ruritz", "given": "A"}]}
        for year, titles in TITLES.items()
        for page, title in enumerate(titles, 1)
    ]
    return make(tmp_path_factory.mktemp("dictionary"), records, noun_phrases)


def entries(catalog, **options):
    return {entry.term: entry for entry in terms(catalog, "dictionary", period="2001", **options).terms}


def test_coinages_that_lasted_come_first_though_they_stand_only_within_phrases(catalog):
    assert [(e.term, e.items, e.items_after, e.years_after) for e in entries(catalog).values()] == [
        ("FLUMOXETINE", 1, 2, 2),
        ("ZORBEMIA", 3, 2, 1),
        ("KROVID-22", 6, 0, 0),
        ("BLIVETOSIS", 2, 0, 0),
        ("VEXILLA MARINENSIS", 1, 0, 0),
    ]
    assert list(entries(catalog, sort="alphabet", limit=3)) == ["FLUMOXETINE", "KROVID-22", "ZORBEMIA"]


def test_an_entry_has_the_spellings_within_phrases_and_agrees_with_the_history(catalog):
    entry = entries(catalog)["ZORBEMIA"]
    assert (entry.variants, entry.earliest.left, entry.earliest.keyword) == (
        ("ZORBAEMIA",),
        "Brain ",
        "zorbaemia",
    )
    for term, entry in entries(catalog).items():
        history = term_history(catalog, term, period="2001")
        assert (history.items, history.earliest) == (entry.items, entry.earliest)


def test_what_is_left_out_is_counted_and_can_be_had_with_the_reason(catalog, run):
    found = entries(catalog, everything=True)
    expected = {
        "ordinary word": ["AFOOT", "AIMED", "VOTERS", "UNSAILORLY"],
        "name": ["BAHAMAS", "QUILLBURY", "RURITZ"],
        "identifier": ["XQ17", "ZAPTOR"],
        "misspelling": ["TUBERCOLOSIS", "GOVERNMANT"],
        "part of a term": ["KROVID", "MARINENSIS"],
    }
    reasons = {word: reason for reason, words in expected.items() for word in words}
    assert {word: found[word].left_out for word in reasons} == reasons
    assert "GLORBITIS" not in found
    left_out = len(found) - len(entries(catalog))
    assert (
        f"the like: {left_out}; --all"
        in run("-C", catalog, "terms", "--list", "dictionary", "--period", 2001).stderr
    )


def test_an_editor_overrules_the_rules(catalog, tmp_path):
    copy = shutil.copytree(catalog, tmp_path / "copy")
    for line in "accept XQ17", "semi-stop BLIVETOSIS":
        Catalog.open(copy).decide("terms", line)
    assert "XQ17" in entries(copy) and "BLIVETOSIS" not in entries(copy)


def test_the_page_parts_those_that_lasted_from_the_rest(catalog):
    page = html.fromstring(render(catalog, terms(catalog, "dictionary", period="2001"), format="html"))
    assert page.xpath("//h3/text() | //dfn/text()")[:4] == [
        "Used since",
        "FLUMOXETINE",
        "ZORBEMIA",
        "Not used since",
    ]


def test_an_edition_files_its_entries_and_knows_nothing_of_later_years(catalog):
    printed = edition_reports(Scope(Catalog.open(catalog), Period.parse("2001")), Reporter())[-1].terms
    assert [entry.term for entry in printed] == sorted(entries(catalog))
    assert {entry.items_after for entry in printed} == {0}


@pytest.mark.parametrize(
    "options", [{"sort": "alphabet"}, {"everything": True}, {"kind": "dictionary", "sort": "left"}]
)
def test_its_options_are_its_own(catalog, options):
    with pytest.raises(UsageError):
        terms(catalog, **options)
