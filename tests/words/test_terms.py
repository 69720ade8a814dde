import subprocess
import sys

import pytest

from benchmarks.hidden_words import hidden_words
from permuterm.api.catalog import add, init
from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.indexes.title_terms import title_terms
from permuterm.model.diagnostics import Reporter
from permuterm.model.periods import Period


def terms_of(folder, period=None, reporter=None):
    return title_terms(Scope(Catalog.open(folder), period and Period.parse(period)), reporter or Reporter())


def test_a_period_learns_from_earlier_records_and_never_from_later_ones(catalog):
    titles = {
        2001: ["Tumour of bone", "Tumour"],
        2002: ["Tumors of skin"],
        2003: ["Tumor", "A tumor", "Tumor size"],
    }
    folder = catalog([{"title": title, "year": year} for year in titles for title in titles[year]])
    assert "TUMOR" in terms_of(folder).terms
    assert terms_of(folder, "2002").terms == ["SKIN", "TUMOUR"]
    assert terms_of(folder, "2002").crossrefs == [("TUMORS", "TUMOUR", "see")]


def test_the_cache_gives_the_same_terms_until_a_list_or_a_decision_changes(catalog):
    folder = catalog(["Owls of the United States (USA)"], noun_phrases=False)
    first, second = terms_of(folder), terms_of(folder)
    assert first.terms == second.terms == ["OWLS", "UNITED-STATES", "USA"]
    assert (second.ranks.tolist(), second.never, second.crossrefs) == (
        [0, 1, 2],
        {(1, 2), (2, 1)},
        first.crossrefs,
    )
    with (folder / "stoplists" / "semi-stop.txt").open("a", encoding="utf-8") as file:
        file.write("owl\n")
    assert terms_of(folder).primary.tolist() == [False, True, True]
    Catalog.open(folder).decide("terms", "stop USA")
    assert terms_of(folder).terms == ["OWLS", "UNITED-STATES"]
    assert "USA" in terms_of(folder).full_stop


def test_a_title_past_the_limit_is_cut_and_named_each_time(catalog):
    folder = catalog([{"id": "long", "title": ", ".join(f"w{number}x" for number in range(250))}])
    for reporter in Reporter(), Reporter():
        assert terms_of(folder, reporter=reporter).terms[-1] == "W199X"
        assert "long" in str(reporter.warnings[0]) and "250 terms" in str(reporter.warnings[0])


def test_the_lexicon_is_light():
    script = "import sys, permuterm.indexes.catalog_lexicon\n"
    script += "sys.exit(bool({'numpy', 'pyarrow', 'nltk'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script], timeout=60).returncode == 0


@pytest.fixture(scope="module")
def joi(joi_files, tmp_path_factory):
    folder = init(tmp_path_factory.mktemp("joi"))
    add(folder, joi_files)
    return folder


def test_joi_binds_what_an_editor_would(joi):
    terms = set(terms_of(joi).terms)
    assert {"IMPACT FACTOR", "H-INDEX", "PEER REVIEW", "WEB OF SCIENCE"} <= terms
    assert "DIFFERENT SCIENTIFIC" not in terms


def test_nothing_in_joi_is_hidden(joi):
    checked, hidden = hidden_words(Scope(Catalog.open(joi)))
    assert checked > 2000 and hidden == []


def test_nothing_in_eco_is_hidden(corpora, tmp_path):
    add(init(tmp_path), sorted(corpora.glob("wos-plain/ecology-*")))
    checked, hidden = hidden_words(Scope(Catalog.open(tmp_path)))
    assert checked > 30000 and hidden == []


@pytest.mark.parametrize(
    ("record", "terms"),
    [
        ({"title": "Uptake of As and Cd by rice"}, "UPTAKE|AS|CD|RICE"),
        ({"title": "Rice As a Crop"}, "RICE|CROP"),
        ({"title": "Benzo[k]fluoranthene in mud"}, "BENZO[K]FLUORANTHENE|MUD"),
        ({"title": "RETRACTED: Dyes (Retracted article. See vol. 12, pg. 44, 2015)"}, "DYES"),
        ({"title": "Deniz iklimi ve ırmak", "language": "tr"}, "DENİZ|İKLİMİ|IRMAK"),
        ({"title": "Climate of the Pontic hills", "language": "tr"}, "CLIMATE|PONTIC|HILLS"),
        ({"title": "Ο λόγος και η ψυχή", "language": "el"}, "ΛΟΓΟΣ|ΨΥΧΗ"),
        ({"title": "Een onderzoek naar het weer op een dijk"}, "ONDERZOEK|WEER|DIJK"),
        ({"title": "Om fisket i Mälaren och dess historia", "language": "sv"}, "FISKET|MÄLAREN|HISTORIA"),
        ({"title": "Z dziejów Łodzi oraz okolic", "language": "pl"}, "DZIEJÓW|ŁODZI|OKOLIC"),
        ({"title": "О рукописях из Новгорода", "language": "ru"}, "РУКОПИСЯХ|НОВГОРОДА"),
        ({"title": "Door hinges, ten vans, tin pods"}, "DOOR|HINGES|TEN|VANS|TIN|PODS"),
    ],
)
def test_symbols_notes_and_other_languages(index, record, terms):
    assert index(record).titles == [set(terms.split("|"))]


@pytest.mark.parametrize("noun_phrases", [False, True])
def test_a_keyword_is_one_term_with_its_commas_and_brackets(index, noun_phrases):
    record = {"title": "Wills", "keywords": ["Bath (Som.)", "baths, Roman", "(Meta)data"]}
    found = index(record, sources=("keywords",), noun_phrases=noun_phrases)
    assert found.under == [{"BATH (SOM.)", "BATHS, ROMAN", "(META)DATA"}]
