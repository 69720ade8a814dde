"""Patterns, case, collocates, concordances and comparisons, whether or not titles are bound into phrases."""

import csv
import io
import math
import random
import re

import pytest
from fastapi.testclient import TestClient
from lxml import html
from nltk.metrics import BigramAssocMeasures

from permuterm.api.render import render
from permuterm.api.terms import served_history, term_history, terms
from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import PermutermError, Reporter, UsageError
from permuterm.web.app import create_app
from tests.commands import command
from tests.reports.test_term_reports import by_term, make, noun_phrases, pdf_text  # noqa: F401

NORTH, SOUTH = "Northern Medicine & More", "Southern Surgery"
TITLES = [
    (1955, NORTH, "Isotopes as aids in diagnosis"),
    (1955, SOUTH, "Partial gastrectomy for ulcers due to aspirin"),
    (1964, NORTH, "HEARING AIDS FOR CHILDREN"),
    (1964, SOUTH, "Two gastrectomies and a splenectomy"),
    (1964, NORTH, "Fever due to ticks in patients who travel at T<5"),
    (1983, NORTH, "AIDS in infants"),
    (1983, NORTH, "Pneumonia due to fungi in AIDS"),
    (1984, SOUTH, "SPLENECTOMY AND AIDS"),
    (1984, NORTH, "Rent is due; to pay is hard, says WHO"),
    (1985, NORTH, "Brain tumours in AIDS patients"),
    (1985, SOUTH, "Post-operative tumor growth in in-patients"),
    (1985, SOUTH, "Postoperative care of inpatients after splenectomy"),
    (1985, NORTH, "Human immunodeficiency virus (HIV) in Thomas More's time"),
    (1986, NORTH, "HIV and TNFα in the U.S.A."),
]


@pytest.fixture(scope="module")
def catalog(tmp_path_factory, noun_phrases):  # noqa: F811
    records = [{"title": title, "year": year, "venue": venue} for year, venue, title in TITLES]
    return make(tmp_path_factory.mktemp("concordancer"), records, noun_phrases)


def keywords(history):
    return sorted(context.keyword for context in history.contexts)


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("due to", ["due to"] * 3),
        ("DUE TO", ["due to"] * 3),
        ("due to f*", ["due to fungi"]),
        ("*ectomy", ["SPLENECTOMY", "gastrectomies", "gastrectomy", "splenectomy"]),
        ("g*tomy", ["gastrectomies", "gastrectomy"]),
        ("tumour", ["tumor", "tumours"]),
        ("postoperative", ["Post-operative", "Postoperative"]),
        ("post-operative care", ["Postoperative care"]),
        ("inpatient", ["in-patients", "inpatients"]),
        ("in-patients", ["in-patients", "inpatients"]),
        ("HIV", ["HIV", "HIV"]),
        ("human immunodeficiency virus", ["Human immunodeficiency virus"]),
        ("More's time", ["More's time"]),
        ("TNF-alpha", ["TNFα"]),
        ("usa", ["U.S.A"]),
        ("who", ["WHO"]),
        ("patients who", ["patients who"]),
    ],
)
def test_a_term_is_found_in_the_running_words(catalog, query, found):
    assert keywords(term_history(catalog, query)) == found


def test_a_pattern_lists_its_forms(catalog):
    def forms(query, **options):
        return [(v.text, v.items, v.first_year) for v in term_history(catalog, query, **options).variants]

    assert forms("*ectomy") == [
        ("SPLENECTOMY", 3, 1964),
        ("GASTRECTOMIES", 1, 1964),
        ("GASTRECTOMY", 1, 1955),
    ]
    assert forms("*ectomy", period="1985") == [("SPLENECTOMY", 1, 1964)]
    assert [text for text, *_ in forms("due to *")] == ["DUE TO ASPIRIN", "DUE TO FUNGI", "DUE TO TICKS"]
    assert forms("tumor") == [("TUMOR", 1, 1985), ("TUMOURS", 1, 1985)]


@pytest.mark.parametrize(
    ("query", "items", "first_year"),
    [
        ("AIDS", 4, 1983),
        ("Aids", 4, 1983),
        ("aids (acronym)", 4, 1983),
        ("aids", 2, 1955),
        ("AIDS (WORD)", 2, 1955),
        ("aid", 2, 1955),
        ("aids patients", 1, 1985),
    ],
)
def test_case_tells_an_acronym_from_a_word_even_in_titles_of_capitals(catalog, query, items, first_year):
    history = term_history(catalog, query)
    assert (history.items, history.first_year) == (items, first_year)


def test_the_other_sense_is_mentioned_and_has_another_name(catalog):
    reporter = Reporter()
    both = term_history(catalog, "AIDS", versus="aids", reporter=reporter)
    assert both.term == "AIDS" != both.versus[0].term
    assert [warning.message for warning in reporter.warnings] == [
        "the word “aids”, in 2 titles of the catalog, is counted apart",
        "the acronym AIDS, in 4 titles of the catalog, is counted apart",
    ]


def test_the_lists_and_the_dictionary_date_an_acronym_by_its_own_uses(catalog):
    assert by_term(terms(catalog))["AIDS"].first_year == 1983
    entry = by_term(terms(catalog, "dictionary", period="1983", everything=True))["AIDS"]
    assert (entry.items, entry.items_after, entry.earliest.keyword) == (2, 2, "AIDS")


def test_capitals_that_a_database_opens_titles_with_make_no_acronyms(tmp_path, noun_phrases):  # noqa: F811
    words = ["aids", "cats", "dogs", "hats", "maps", "nets", "oars", "pens", "rugs", "saws", "tents"]
    titles = {1950: [f"{word.upper()} for the blind" for word in words] + [f"On {word}" for word in words]}
    titles[1983] = ["AIDS in infants", "Fever in AIDS"]
    catalog = make(
        tmp_path, [{"title": t, "year": year} for year in titles for t in titles[year]], noun_phrases
    )
    acronym = term_history(catalog, "AIDS")
    assert (acronym.items, acronym.first_year, term_history(catalog, "cats").items) == (2, 1983, 2)


def test_an_editors_decisions_hold_and_a_change_is_noticed(tmp_path, noun_phrases):  # noqa: F811
    titles = ["Heart attack in Thomas More", "Cardiac infarct weekly", "A hart attack"]
    catalog = make(tmp_path, [{"title": title} for title in titles], noun_phrases)
    assert term_history(catalog, "heart attack").items == 1
    for line in "correct CARDIAC INFARCT -> HEART ATTACK", "correct HART -> HEART", "stop WEEKLY":
        Catalog.open(catalog).decide("terms", line)
    assert served_history(catalog, "heart attack", wait=False).items == 1
    assert keywords(term_history(catalog, "heart attack")) == [
        "Cardiac infarct",
        "Heart attack",
        "hart attack",
    ]
    with pytest.raises(PermutermError, match="is stopped"):
        term_history(catalog, "weekly")


def test_every_heading_has_a_history(catalog):
    for count in terms(catalog).terms:
        if count.primary:
            assert term_history(catalog, count.term.title()).items > 0


@pytest.mark.parametrize(
    ("sort", "years"),
    [("date", [1955, 1964, 1983]), ("left", [1964, 1983, 1955]), ("right", [1955, 1983, 1964])],
)
def test_contexts_sort_outwards_from_the_keyword(catalog, sort, years):
    assert [context.year for context in term_history(catalog, "due to", sort=sort).contexts] == years


@pytest.mark.parametrize(("side", "window"), [("both", 2), ("left", 1), ("right", 3)])
def test_collocates_agree_with_a_scan_and_with_nltk(tmp_path, noun_phrases, side, window):  # noqa: F811
    chance, words = random.Random(4), ["kelp", "storm", "of", "the", "tidal", "reef", "fjord", "in", "cold"]
    titles = {tuple(chance.choices(words, k=chance.randint(2, 9))) for _ in range(120)}
    records = [
        {"title": " ".join(t), "year": 2000 + len(t) % 2, "pages": str(n)}
        for n, t in enumerate(sorted(titles))
    ]
    catalog = make(tmp_path, records, noun_phrases)
    titles = [title for title in titles if len(title) % 2]
    steps = [*range(-window, 0)] * (side != "right") + [*range(1, window + 1)] * (side != "left")
    near = [
        (title, word)
        for title in titles
        for at, word in enumerate(title)
        if word != "kelp"
        and any(0 <= at - step < len(title) and title[at - step] == "kelp" for step in steps)
    ]
    running = [word for title in titles for word in title]
    options = {"period": "2001", "side": side, "window": window}
    found = term_history(catalog, "kelp", **options).collocates
    assert {each.word.lower() for each in found} == {word for _, word in near}
    for each in found:
        holding = [title for title, word in near if word == each.word.lower()]
        together, frequency, nodes = len(holding), running.count(each.word.lower()), running.count("kelp")
        assert (each.items, each.together, each.frequency) == (len(set(holding)), together, frequency)
        dice = BigramAssocMeasures.dice(together, (nodes, frequency), len(running))
        ratio = BigramAssocMeasures.likelihood_ratio(together, (len(near), frequency), len(running) - nodes)
        assert (each.log_dice, abs(each.log_likelihood)) == pytest.approx(
            (14 + math.log2(dice), ratio), abs=1e-3
        )
    assert [each.log_dice for each in found] == sorted((each.log_dice for each in found), reverse=True)
    likeliest = term_history(catalog, "kelp", measure="log-likelihood", limit=1, **options)
    assert likeliest.collocates == (max(found, key=lambda each: each.log_likelihood),)
    assert likeliest.collocates_found == len(found)


def test_a_collocate_is_a_word_on_one_side_or_the_other(catalog):
    found = term_history(catalog, "AIDS", window=1, min_items=2).collocates
    assert [(each.word, each.items, each.left, each.right) for each in found] == [("IN", 3, 2, 1)]


def test_terms_and_journals_are_set_side_by_side(catalog):
    history = term_history(
        catalog, "AIDS", versus=["*ectomy", "hiv"], journal=NORTH, against_journal="south surg"
    )
    assert [
        (each.term, each.journal, each.items, each.total_items, each.first_year) for each in history.usages
    ] == [
        ("AIDS", NORTH, 3, 9, 1983),
        ("AIDS", SOUTH, 1, 5, 1984),
        ("*ECTOMY", NORTH, 0, 9, None),
        ("*ECTOMY", SOUTH, 4, 5, 1955),
        ("HIV", NORTH, 2, 9, 1985),
        ("HIV", SOUTH, 0, 5, None),
    ]
    assert history.versus[1].keyness == pytest.approx(
        -BigramAssocMeasures.likelihood_ratio(4, (5, 4), 14), abs=1e-3
    )
    page = html.fromstring(render(catalog, history, format="html"))
    assert len(page.xpath("//img")) == 1 and f"*ECTOMY, {NORTH}" in page.text_content()
    assert f"HIV, {SOUTH}" in pdf_text(render(catalog, history, format="pdf"))


def test_a_list_keeps_to_a_journal_or_sets_it_against_another(catalog):
    own = by_term(terms(catalog, journal=SOUTH))
    assert (own["SPLENECTOMY"].items, own["SPLENECTOMY"].per_thousand, own["AIDS"].first_year) == (
        3,
        600,
        1984,
    )
    assert "FEVER" not in own
    report = terms(catalog, journal=SOUTH, against_journal=NORTH)
    assert (report.terms[0].term, report.terms[0].items_before, report.total_items_before) == (
        "SPLENECTOMY",
        0,
        9,
    )
    assert f"Commoner in {NORTH}" in html.fromstring(render(catalog, report, format="html")).text_content()
    assert "AIDS" in by_term(terms(catalog, period="1984", unseen=True, journal=SOUTH))
    assert "AIDS" not in by_term(
        terms(catalog, period="1984", unseen=True, journal=SOUTH, against_journal=NORTH)
    )
    assert terms(catalog, "dictionary", journal=SOUTH).period == "1985"


@pytest.mark.parametrize(
    ("term", "options", "error", "message"),
    [
        ("*", {}, UsageError, "no word"),
        ("*a*b*c*", {}, UsageError, "stars"),
        ("*zzz", {}, PermutermError, "no title has"),
        ("fever", {"window": 0}, UsageError, "window"),
        ("fever", {"sort": "lasting"}, UsageError, "order of contexts"),
        ("fever", {"versus": "fevr"}, PermutermError, "no title has “fevr”"),
        ("fever", {"journal": "Nature"}, PermutermError, "no journal"),
        ("fever", {"journal": SOUTH}, PermutermError, f"no title of {SOUTH}"),
        ("fever", {"against_journal": SOUTH}, UsageError, "no journal to compare"),
        ("fever", {"journal": SOUTH, "against_journal": "South Surg"}, UsageError, "are both"),
    ],
)
def test_mistakes_are_explained(catalog, term, options, error, message):
    with pytest.raises(error, match=message):
        term_history(catalog, term, **options)


def test_the_command_has_one_table_for_several_terms(catalog, run):
    def rows(*arguments):
        written = command(catalog, "terms", *arguments, "--format", "csv")
        return list(csv.DictReader(io.StringIO(written.lstrip("\ufeff"))))

    lines = command(catalog, "terms", "AIDS", "--versus", "*ectomy").splitlines()
    assert re.split(r"\s\s+", lines[0].strip()) == ["year", "1. AIDS", "1. ‰", "2. *ECTOMY", "2. ‰"]
    assert lines[2].split() == ["1955", "0", "0.00", "1", "500.00"]
    totals = rows("AIDS", "--versus", "due to", "--journal", SOUTH, "--list", "totals")
    assert [(row["term"], row["journal"], row["items"]) for row in totals] == [
        ("AIDS", SOUTH, "1"),
        ("DUE TO", SOUTH, "1"),
    ]
    near = rows(
        "due to", "--list", "collocates", "--side", "right", "--window", 1, "--measure", "log-likelihood"
    )
    assert [row["collocate"] for row in near] == ["ASPIRIN", "FUNGI", "TICKS"]
    assert rows("--journal", SOUTH, "--against-journal", NORTH)[0]["items_other"] == "0"
    assert "--versus needs a term" in run("-C", catalog, "terms", "--versus", "fever", status=2).stderr
    idle = run("-C", catalog, "terms", "AIDS", "--list", "years", "--window", 2, status=2)
    assert "--window does nothing to --list years" in idle.stderr


def test_the_workbench_compares_and_keeps_text_as_text(catalog):
    with TestClient(create_app(catalog, None), base_url="http://127.0.0.1:8642") as client:
        asked = {"q": "AIDS", "versus": ["*ectomy", ""], "journal": NORTH, "against_journal": SOUTH}
        page = html.fromstring(client.get("/terms", params=asked).text)
        assert f"*ECTOMY, {NORTH}" in page.text_content()
        assert page.xpath("//year-plot/@data-curves")[0].count("[") == 1 + 4
        page = html.fromstring(client.get("/terms?q=due+to&sort=left").text)
        assert page.xpath("//td[@class='before']//text()")[0] == "Fever "
        assert "SPLENECTOMY,3,1964" in client.get("/terms?q=*ectomy&table=variants&format=csv").text
        for asked in (
            {"journal": SOUTH, "against_journal": NORTH},
            {"list": "dictionary", "period": "1983", "all": "true"},
        ):
            page = html.fromstring(client.get("/terms", params=asked).text)
            links = page.xpath("//td/a/@href")
            assert links and {client.get(link).status_code for link in links} == {200}
