import csv
import io
import json
import math
from collections import Counter

import pypdfium2
import pytest
from lxml import html
from typer.testing import CliRunner

from permuterm.api.build import build
from permuterm.api.catalog import add, init
from permuterm.api.export import export
from permuterm.api.render import render
from permuterm.api.terms import term_history, terms
from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.cli import app
from permuterm.model.diagnostics import PermutermError, Reporter, UsageError
from permuterm.model.periods import Period
from permuterm.parts.terms.compiling import edition_reports
from permuterm.plots.plotting import plot
from permuterm.typeset.design import Design

DATED = [
    (2012, 5, "Leeches for gout"),
    (2012, 6, "Birth control and gout"),
    (2013, 2, "Gout in sailors"),
    (2013, 8, "Gout and asthma: methods"),
    (2013, 11, "Birth control clinics"),
    (2013, 12, "Gout, again"),
    (2014, 7, "Zika and brain tumours"),
    (2014, 1, "Is <Zika> a risk at $5 & more?"),
    (2014, 8, "Zika, asthma, leeches: methods"),
    (2014, 9, "Tumor after Zika, in 2014"),
    (2014, 10, "Tumors of mosquitoes at birth"),
    (2014, 11, "Gout; birth control"),
]
SOURCE = {"authors": [{"family": "de Wied", "given": "David"}], "venue": "Fjord Res", "volume": "3"}


def make(folder, records, noun_phrases):
    file = folder / "records.jsonl"
    file.write_text("".join(json.dumps(each) + "\n" for each in records), encoding="utf-8")
    init(folder / "catalog")
    settings = folder / "catalog" / "permuterm.toml"
    settings.write_text(settings.read_text().replace("noun_phrases = true", f"noun_phrases = {noun_phrases}"))
    add(folder / "catalog", [file])
    return folder / "catalog"


@pytest.fixture(scope="module", params=["true", "false"])
def noun_phrases(request):
    return request.param


@pytest.fixture(scope="module")
def catalog(tmp_path_factory, noun_phrases):
    records = [
        {"id": f"r{n}", "title": title, "year": year, "month": month, "pages": f"{n}-99", **SOURCE}
        for n, (year, month, title) in enumerate(DATED)
    ]
    return make(tmp_path_factory.mktemp("terms"), records, noun_phrases)


def spaced(term):
    """A bound term has hyphens unless noun phrases are on."""
    return term.replace("-", " ")


def by_term(report):
    return {spaced(count.term): count for count in report.terms}


def pdf_text(pdf):
    return " ".join(
        " ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf)).split()
    )


@pytest.mark.parametrize("period", [None, "2013", "2014Q3"])
def test_terms_and_pairs_are_counted_as_the_subject_index_prints_them(tmp_path, period, noun_phrases):
    records = [{"title": title, "year": year, "month": month} for year, month, title in DATED]
    catalog = make(tmp_path, records, noun_phrases)
    entries = list(export(catalog, "entries", period=period))
    items = Counter(term for term, _ in {(entry["primary"], entry["record"]) for entry in entries})
    postings = {(frozenset([e["primary"], e["coterm"]]), e["record"]) for e in entries if e["coterm"]}
    assert {c.term: c.items for c in terms(catalog, period=period).terms if c.primary} == items
    pairs = terms(catalog, "pairs", period=period, min_items=1).terms
    assert {frozenset([c.term, c.coterm]): c.items for c in pairs} == Counter(pair for pair, _ in postings)


def test_a_list_gives_rates_and_first_years_the_most_frequent_first(catalog):
    report = terms(catalog, limit=2)
    assert [(c.term, c.items, c.per_thousand, c.first_year) for c in report.terms] == [
        ("GOUT", 6, 500.0, 2012),
        ("ZIKA", 4, 333.333, 2014),
    ]
    assert report.found > 2
    assert [(y.year, y.items, y.total_items) for y in report.curves[0].years] == [
        (2012, 2, 2),
        (2013, 3, 4),
        (2014, 1, 6),
    ]
    assert next(iter(by_term(terms(catalog, "phrases")))) == "BIRTH CONTROL"


def test_garfields_rule_allows_one_title_in_the_year_before(catalog):
    new = by_term(terms(catalog, new=True))
    assert next(iter(new)) == "ZIKA"
    assert [(new[t].items_before, new[t].unseen) for t in ("ZIKA", "ASTHMA", "LEECHES")] == [
        (0, True),
        (1, False),
        (0, False),
    ]
    assert not new.keys() & {"GOUT", "METHODS", "2014"}


def test_a_word_is_not_unseen_if_it_stood_in_a_phrase(catalog):
    assert {"ZIKA", "TUMOR", "MOSQUITOES"} <= by_term(terms(catalog, unseen=True)).keys()
    assert not {"BIRTH", "LEECHES", "ASTHMA"} & by_term(terms(catalog, unseen=True)).keys()
    assert by_term(terms(catalog))["BIRTH"].first_year == 2012


def test_for_a_quarter_the_year_before_is_the_four_quarters_before(catalog):
    assert by_term(terms(catalog, period="2014Q3", new=True))["ASTHMA"].items_before == 1
    assert "TUMOR" not in by_term(terms(catalog, period="2014Q4", new=True))


def test_it_warns_that_all_is_new_in_the_first_year(catalog):
    reporter = Reporter()
    assert "GOUT" in by_term(terms(catalog, period="2012", new=True, reporter=reporter))
    assert "every term is new" in str(reporter.warnings[0])


def test_keyness_is_the_log_likelihood_ratio(catalog):
    rising, falling = terms(catalog, period="2014", against="2012-2013", limit=2).terms
    assert (rising.term, rising.items, rising.items_before, rising.log_ratio) == ("ZIKA", 4, 0, 3.0)
    assert rising.keyness == pytest.approx(
        2 * (4 * math.log(4 / 2) + 2 * math.log(2 / 4) + 6 * math.log(6 / 4)), abs=1e-3
    )
    assert falling.term == "GOUT"
    assert falling.keyness == pytest.approx(-4 * (5 * math.log(5 / 3) + math.log(1 / 3)), abs=1e-3)


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"period": "2013", "against": "2012-2013"}, UsageError),
        ({"new": True, "against": "2012"}, UsageError),
        ({"kind": "verbs"}, UsageError),
        ({"limit": 0}, UsageError),
        ({"against": "1900"}, PermutermError),
    ],
)
def test_impossible_requests_are_refused(catalog, options, error):
    with pytest.raises(error):
        terms(catalog, **options)


def test_the_dictionary_may_be_in_filing_order_and_quotes_the_earliest_title(catalog):
    entries = by_term(terms(catalog, "dictionary", sort="alphabet", everything=True))
    assert list(entries) == sorted(entries) and "LEECHES" not in entries
    earliest = entries["ZIKA"].earliest
    assert (earliest.record.id, earliest.left, earliest.keyword) == ("r7", "Is <", "Zika")
    assert set(entries["TUMOR"].variants) == {"TUMORS", "TUMOURS"}
    assert entries["TUMOR"].earliest.keyword == "tumours"
    revived = by_term(terms(catalog, "dictionary", new=True, everything=True))["BIRTH"]
    assert (revived.earliest.year, *map(spaced, revived.phrases)) == (2012, "BIRTH CONTROL")


def test_a_history_has_years_phrases_companions_and_contexts(catalog):
    history = term_history(catalog, "births")
    assert (history.term, history.items, history.first_year) == ("BIRTH", 4, 2012)
    assert [(year.year, year.items) for year in history.years] == [(2012, 1), (2013, 1), (2014, 2)]
    assert [(spaced(each.term), each.items) for each in history.phrases] == [("BIRTH CONTROL", 3)]
    assert (history.companions[0].term, history.companions[0].share) == ("GOUT", 50.0)
    assert [each.record.id for each in history.contexts] == ["r1", "r4", "r10", "r11"]
    assert all(c.left + c.keyword + c.right == c.record.title for c in history.contexts)


@pytest.mark.parametrize(
    ("query", "term", "keywords"),
    [
        ("birth control", "BIRTH CONTROL", ["Birth control", "Birth control", "birth control"]),
        ("tumour", "TUMOR", ["tumours", "Tumor", "Tumors"]),
        ("mosq*", "MOSQ*", ["mosquitoes"]),
        ("leeches for gout", "LEECHES FOR GOUT", ["Leeches for gout"]),
    ],
)
def test_the_keyword_is_found_however_it_is_written(catalog, query, term, keywords):
    history = term_history(catalog, query)
    assert (spaced(history.term), [context.keyword for context in history.contexts]) == (term, keywords)


def test_a_history_keeps_to_its_period_and_limit_but_knows_the_first_use(catalog):
    history = term_history(catalog, "gout", period="2013-2014", limit=2)
    assert (history.items, history.total_items, history.first_year) == (4, 10, 2012)
    assert [context.record.id for context in history.contexts] == ["r2", "r11"]
    with pytest.raises(PermutermError, match="did you mean “asthma”"):
        term_history(catalog, "astma")
    with pytest.raises(PermutermError, match="is stopped"):
        term_history(catalog, "the")


@pytest.fixture
def attested(tmp_path, noun_phrases):
    titles = {
        1950: ["Postoperative pain", "Cooperative study of fetal acid", "Acid, retinoic and other"],
        1960: ["Post-operative care", "13-cis-retinoic acid in acne", "The foetus", "School children"],
        1970: ["Operative risk", "Retinoic-acid cream", "Retinoic-acid receptors", "A fetus", "Fetuses"],
        1980: ["HTLV-III/LAV antibodies"],
    }
    return make(
        tmp_path, [{"title": title, "year": year} for year in titles for title in titles[year]], noun_phrases
    )


@pytest.mark.parametrize(
    ("query", "items", "first_year"), [("retinoic acid", 3, 1960), ("operative", 2, 1960)]
)
def test_a_history_and_a_list_count_the_titles_that_have_the_very_words(
    attested, noun_phrases, query, items, first_year
):
    history = term_history(attested, query)
    assert (history.items, history.first_year) == (items, first_year)
    if noun_phrases == "false":  # else they are only within the longer terms that the list has
        assert by_term(terms(attested))[spaced(history.term)].first_year == first_year


def test_words_that_never_stand_together_have_no_history(attested):
    with pytest.raises(PermutermError, match="1 title with these words in any order"):
        term_history(attested, "cooperative acid")


def test_a_phrase_may_have_punctuation_and_stars(attested):
    assert term_history(attested, "HTLV-III/LAV").first_year == 1980
    assert term_history(attested, "retinoic ac*").items == 3


def test_each_spelling_has_its_count_and_first_year(attested):
    variants = term_history(attested, "foetus").variants
    assert {(each.text, each.items, each.first_year) for each in variants} == {
        ("FOETUS", 1, 1960),
        ("FETUS", 1, 1970),
        ("FETUSES", 1, 1970),
    }


def test_undated_records_are_counted_but_nothing_is_new_among_them(tmp_path, noun_phrases):
    catalog = make(tmp_path, [{"title": "Gout in 图书馆"}], noun_phrases)
    assert (by_term(terms(catalog))["GOUT"].items, by_term(terms(catalog))["GOUT"].first_year) == (1, None)
    assert term_history(catalog, "图书").contexts[0].keyword == "图书"
    for report in terms(catalog), terms(catalog, "pairs"), term_history(catalog, "gout"):
        assert b"</html>" in render(catalog, report, format="html")
    with pytest.raises(PermutermError, match="no record has a year"):
        terms(catalog, new=True)


@pytest.mark.parametrize("kind", ["terms", "phrases", "pairs", "dictionary"])
def test_an_empty_period_gives_an_empty_report(catalog, kind):
    report = terms(catalog, kind, period="1900")
    assert report.terms == ()
    assert b"In 0 titles there are 0" in render(catalog, report, format="html")


def test_typeset_titles_stay_text_and_the_page_stands_alone(catalog):
    for report in terms(catalog, "dictionary"), term_history(catalog, "zika"):
        page = html.fromstring(render(catalog, report, format="html"))
        assert "Is <Zika> a risk at $5 & more?" in " ".join(page.body.text_content().split())
        assert {source.partition(",")[0] for source in page.xpath("//@src")} == {"data:image/svg+xml;base64"}


def test_the_pdf_dictionary_has_every_headword_and_cites_in_full(catalog):
    report = terms(catalog, "dictionary", everything=True)
    pdf = render(catalog, report, format="pdf")
    text = pdf_text(pdf)
    assert all(count.term in text for count in report.terms)
    assert "2014 de Wied D. Zika and brain tumours. Fjord Res 3:6–99." in text
    assert pdf == render(catalog, report, format="pdf")


@pytest.mark.parametrize("format", ["svg", "png", "pdf"])
def test_a_plot_is_the_same_every_time_and_takes_no_text_for_a_formula(catalog, format):
    def draw(figure):
        figure.text(0, 0, r"$\nonsense{$ ∮")

    design = Design.of(Catalog.open(catalog).settings, catalog)
    assert plot(draw, design, format, 60, 20) == plot(draw, design, format, 60, 20) != b""


@pytest.mark.parametrize(
    ("period", "expected"),
    [
        (None, [("terms", "2013-2014", "2012"), ("dictionary", "2014", None)]),
        ("2014", [("terms", "2014", "2013"), ("dictionary", "2014", None)]),
        ("2012", []),
    ],
)
def test_an_edition_compares_with_what_went_before(catalog, period, expected):
    reports = edition_reports(Scope(Catalog.open(catalog), period and Period.parse(period)), Reporter())
    assert [(r.kind, r.period, r.against) for r in reports if r.against or r.novelty] == expected


def test_the_part_of_an_edition_leads_to_its_source_index(catalog, tmp_path):
    build(
        catalog, period="2014", out=tmp_path / "out", settings=["edition.parts=source,terms", "build.jobs=1"]
    )
    text = pdf_text((tmp_path / "out" / "volume-1.pdf").read_bytes())
    assert "Rising and Falling Terms" in text and "Dictionary of New Terms" in text
    assert "→ DEWIED D 1" in text


def test_the_command_writes_each_shape(catalog, run, tmp_path):
    def written(*arguments):
        return CliRunner().invoke(
            app, ["-C", str(catalog), "terms", *map(str, arguments)], catch_exceptions=False
        )

    first = json.loads(written("--new", "--format", "jsonl").stdout.splitlines()[0])
    assert first.items() >= {"term": "ZIKA", "items": 4, "first_year": 2014}.items()
    assert written("--limit", 1).stdout.splitlines()[-1].split() == ["GOUT", "6", "500.00", "2012", "yes"]
    written("--list", "dictionary", "--out", tmp_path / "new.csv")
    rows = csv.DictReader(io.StringIO((tmp_path / "new.csv").read_text(encoding="utf-8-sig")))
    assert list(rows)[-1]["citation"] == "de Wied D. Is <Zika> a risk at $5 & more? Fjord Res 3:7–99, 2014."
    lines = written("zika").stdout.split("\n\n")[-1].splitlines()[2:]
    assert len(lines) == 4 and len({line.index("Zika") for line in lines}) == 1
    assert "needs a term" in run("-C", catalog, "terms", "--list", "years", status=2).stderr
