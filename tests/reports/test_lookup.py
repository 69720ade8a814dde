import json
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from permuterm.api.catalog import add, init
from permuterm.api.export import export
from permuterm.api.lookup import lookup, record, served_lookup
from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import PermutermError, Reporter, UsageError
from permuterm.search import index_cache
from permuterm.search.index_cache import matching_ids

TITLES = {
    "rural": "Methods of birth control in rural clinics",
    "bare": "Birth control",
    "apart": "Control of sepsis at birth",
    "mosquito": "Mosquito control",
    "british": "Brain tumours in Ångström's laboratory",
    "american": "Tumor markers",
    "vitamin-a": "Vitamin A and night blindness",
    "vitamin-d": "A trial of vitamin D",
    "who": "Malaria guidelines from WHO",
    "smokers": "Guidelines for patients who smoke",
    "hyphen": "Co-author networks and IL-2",
    "closed": "Preeclampsia and β-blockers",
    "compound": "IL2-dependent coauthor-based growth",
    "chinese": "图书馆学研究",
    "classify": "Classifiers of galaxies",
    "classification": "Classification of stars",
}
ASPIRIN = [f"Aspirin and {word}" for word in ["stroke"] * 5 + ["ulcers"] * 4 + ["asthma", "gout", "fever"]]
LIND = {"authors": [{"family": "Lind", "given": "A"}], "venue": "Fjord Res", "volume": "3"}
CITING = ["Lind A, 1970, Fjord Res, V3, P20"]
RECORDS = [
    *({"id": id_, "title": title, "year": 1971} for id_, title in TITLES.items()),
    *({"id": f"aspirin-{n}", "title": title, "year": 1950 + n} for n, title in enumerate(ASPIRIN)),
    {"id": "german", "title": "Die Heilung der Tuberkulose", "language": "de", "year": 1960},
    {"id": "die", "title": "Why cells die", "language": "en", "year": 1960},
    {"id": "cited", "title": "Tidal mixing", "year": 1970, "pages": "20-29", **LIND},
    {"id": "uncited", "title": "Tidal flats", "year": 1972, "month": 2, "pages": "90", **LIND},
    {"id": "citing", "title": "Estuaries", "year": 1972, "references": CITING},
]


def make(folder, records):
    init(folder / "catalog")
    return grow(folder / "catalog", records)


def grow(catalog, records):
    file = catalog.parent / "records.jsonl"
    file.write_text("".join(json.dumps(each) + "\n" for each in records), encoding="utf-8")
    add(catalog, [file])
    return catalog


def ids(catalog, query, **options):
    return [item.record.id for item in served_lookup(catalog, query, **{"limit": None} | options).items]


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    return make(tmp_path_factory.mktemp("lookup"), RECORDS)


@pytest.fixture
def small(tmp_path):
    return make(tmp_path, [{"id": "first", "title": "Tidal mixing"}])


@pytest.mark.parametrize(
    "query", ["birth control", "CONTROL Birth", "birth-control", "the controls of births"]
)
def test_the_whole_title_comes_first_then_the_phrase_then_the_words_apart(catalog, query):
    assert ids(catalog, query) == ["bare", "rural", "apart"]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("control", "bare rural apart mosquito"),
        ("tumors", "british american"),
        ("TUMOUR", "british american"),
        ("angstrom", "british"),
        ("tumou*", "british american"),
        ("classif* star*", "classification"),
        ("coauthors networks", "hyphen"),
        ("il2 network", "hyphen"),
        ("il-2 author", "hyphen compound"),
        ("pre-eclampsia", "closed"),
        ("beta blocker", "closed"),
        ("图书馆", "chinese"),
        ("馆", "chinese"),
        ("vitamin a", "vitamin-a"),
        ("a vitamin", "vitamin-a"),
        ("a vitamin trial", "vitamin-d"),
        ("who", "who"),
        ("WHO guidelines", "who"),
        ("who guidelines", "who smokers"),
        ("die", "die"),
        ("die heilung der tuberkulose", "german"),
        ("method", "rural"),
        ("birth mosquito", ""),
        ("tidal'; DROP TABLE item; --", ""),
    ],
)
def test_words_are_found_in_any_form(catalog, query, expected):
    assert set(ids(catalog, query)) == set(expected.split())


def test_every_title_finds_itself(catalog):
    assert [each["id"] for each in RECORDS if each["id"] not in ids(catalog, each["title"])] == []


@given(st.lists(st.sampled_from(["aspirin", "stroke", "birth", "control", "tidal", "rural"]), min_size=1))
def test_it_agrees_with_reading_every_title(catalog, words):
    expected = {each["id"] for each in RECORDS if set(words) <= set(each["title"].lower().split())}
    assert set(ids(catalog, words)) == expected
    assert ids(catalog, words[::-1]) == ids(catalog, words)


@given(st.text(st.sampled_from("a*-' \0\udc80图β.%()\":") | st.characters(), max_size=12))
def test_any_text_gets_an_answer_or_a_usage_error(catalog, text):
    try:
        found = lookup(catalog, text)
    except UsageError as error:
        assert error.diagnostic.hint
    else:
        assert len(found.items) <= found.found <= len(RECORDS)


def test_it_says_how_each_word_was_taken(catalog):
    words = lookup(catalog, "the methods aspirin zebra").words
    assert [(w.status, w.items) for w in words] == [
        ("stopped", 0),
        ("co-term only", 1),
        ("found", 12),
        ("unknown", 0),
    ]
    assert lookup(catalog, "of the").found == 0


def test_a_long_result_offers_co_terms_whose_counts_come_true(catalog):
    narrower = lookup(catalog, "aspirin").narrower
    assert [(each.word, each.items) for each in narrower[:2]] == [("STROKE", 5), ("ULCERS", 4)]
    assert all(lookup(catalog, each.query).found == each.items for each in narrower)
    assert lookup(catalog, "control").narrower == ()


def test_an_empty_result_offers_other_spellings_and_fewer_words(catalog):
    assert [(s.query, s.items) for s in lookup(catalog, "asprin storke").did_you_mean] == [
        ("aspirin stroke", 5)
    ]
    assert [(s.query, s.items) for s in lookup(catalog, "birth mosquito").broader] == [
        ("birth", 3),
        ("mosquito", 1),
    ]
    assert [each.word for each in lookup(catalog, "classifiers").see_also] == ["CLASSIFICATION"]


def test_a_cited_item_comes_first_and_leads_into_the_citation_index(catalog):
    cited, uncited = lookup(catalog, "tidal").items
    assert (cited.citations, cited.cited_as.upper()) == (1, "LIND A 1970 FJORD RES 3 20")
    assert cited.work in {work["work"] for work in export(catalog, "works")}
    assert (uncited.citations, uncited.cited_as) == (0, None)


@pytest.mark.parametrize(("period", "expected"), [(None, ["LIND A 1", "LIND A 2"]), ("1972", ["LIND A"])])
def test_locators_are_those_of_the_periods_edition(catalog, period, expected):
    printed = {entry["record"]: entry["locator"] for entry in export(catalog, "entries", period=period)}
    items = lookup(catalog, "tidal", period=period).items
    assert [item.locator for item in items] == [printed[item.record.id] for item in items] == expected


def test_a_quarter_says_each_time_what_it_left_out(catalog):
    for reporter in Reporter(), Reporter():
        assert ids(catalog, "tidal", period="1972Q1", reporter=reporter) == ["uncited"]
        assert "1 record of 1972 without a month" in str(reporter.warnings[0])


def test_pages_ids_and_single_records(catalog):
    every = ids(catalog, "aspirin")
    assert ids(catalog, "aspirin", offset=10, limit=5) == every[10:]
    assert matching_ids(Catalog.open(catalog), None, "aspirin", Reporter()) == every
    assert record(catalog, "citing").record.references == CITING
    with pytest.raises(PermutermError, match="no record with the id 'nobody'"):
        record(catalog, "nobody")


def test_an_empty_catalog_or_period_finds_nothing(catalog, tmp_path):
    init(tmp_path)
    assert ids(tmp_path, "tidal") == ids(catalog, "tidal", period="1900") == []


def test_an_import_a_decision_and_its_undoing_are_noticed(small):
    assert ids(small, "tidal") == ["first"]
    grow(small, [{"id": "second", "title": "Tidel flats"}])
    assert ids(small, "tidel") == ["second"]
    Catalog.open(small).decide("terms", "correct TIDEL -> TIDAL")
    assert ids(small, "tidal") == ids(small, "tidel") == ["first", "second"]
    Catalog.open(small).undo()
    assert ids(small, "tidal") == ["first"]


def test_without_waiting_the_earlier_index_serves_until_the_next_is_ready(small):
    assert ids(small, "tidal", wait=False) == ["first"]
    grow(small, [{"id": "second", "title": "Tidal flats"}])
    assert ids(small, "tidal", wait=False) == ["first"]
    deadline = time.monotonic() + 120
    while len(ids(small, "tidal", wait=False)) == 1 and time.monotonic() < deadline:
        time.sleep(0.05)
    assert ids(small, "tidal", wait=False) == ["first", "second"]


def test_threads_share_one_making_and_get_one_answer(small):
    stages = []

    class Listener(Reporter):
        def stage(self, name, total=None):
            stages.append(name)
            return super().stage(name, total)

    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda _: ids(small, "mixing", reporter=Listener()), range(32)))
    assert answers == [["first"]] * 32
    assert stages.count("Indexing for look-up") == 1


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:4096] + bytes(len(data) - 4096)])
def test_a_damaged_index_is_made_again(small, damage):
    ids(small, "tidal")
    index_cache._OPEN.discard(Catalog.open(small), None)
    [file] = small.glob("cache/lookup/*/*.sqlite")
    file.write_bytes(damage(file.read_bytes()))
    assert ids(small, "tidal") == ["first"]


def test_it_works_where_no_cache_can_be_written(small):
    shutil.rmtree(small / "cache", ignore_errors=True)
    (small / "cache").touch()
    assert ids(small, "tidal") == ["first"]


def test_the_command_gives_exported_records_and_imports_nothing_heavy(catalog):
    ids(catalog, "tidal")
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "permuterm",
        "-C",
        catalog,
        "lookup",
        "tidal",
        "--json",
    ]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    exported = {row["id"]: json.loads(json.dumps(row)) for row in export(catalog, "records")}
    found = json.loads(done.stdout)
    assert [row["id"] for row in found] == ["cited", "uncited"]
    assert all(row.items() >= exported[row["id"]].items() for row in found)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert not imported & {"numpy", "pyarrow", "duckdb", "nltk", "matplotlib"}


def test_the_command_lists_items_and_advises_apart_from_them(catalog, run):
    done = run("-C", catalog, "lookup", "the", "tidal", "--limit", "1")
    assert done.stdout.splitlines()[:2] == [
        "LIND A 1  Tidal mixing",
        "          Fjord Res 3:20–29, 1970  (id cited)",
    ]
    assert "Cited 1 time: Citation Index, LIND A 1970" in done.stdout
    assert "Stopped, so not looked for: “the”." in done.stderr and "1 of 2 items" in done.stderr
    assert "Did you mean: aspirin (12)?" in run("-C", catalog, "lookup", "asprin").stderr
