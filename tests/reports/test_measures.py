"""A network small enough to count. Acta is the journal; X is a book by Lind that the catalog does not hold.

    item  year  journal  type       authors       title word  cites
    A     2010  Acta     article    Lind, Okafor  tides       X
    B     2010  Acta     article    Okafor        tides       A
    C     2011  Acta     article    Lind          fjords      A B X
    D     2011  Acta     editorial  Marlow        editor      A
    E     2012  Nova     review     Quist         currents    A B C D X
    F     2012  Acta     article    Okafor        tides       A C
    G     2013  Nova     letter     Marlow        comment     A F

So A is cited 6 times, X 3, B and C twice, D and F once.
"""

import json
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from permuterm.api.analysis import measures
from permuterm.api.catalog import add, init
from permuterm.model.diagnostics import PermutermError, UsageError
from permuterm.reports.measures import Tally, h_index
from tests.commands import command

ACTA, NOVA = "Acta Marina Borealis", "Nova Oceanographica"
BOOK = "Lind A, 1999, NORTHERN WATERS"
NETWORK = {
    "A": (2010, ACTA, "article", ["Lind", "Okafor"], "Tides in shallow seas", "X"),
    "B": (2010, ACTA, "article", ["Okafor"], "Spring tides", "A"),
    "C": (2011, ACTA, "article", ["Lind"], "Mixing in fjords", "ABX"),
    "D": (2011, ACTA, "editorial", ["Marlow"], "From the editor", "A"),
    "E": (2012, NOVA, "review", ["Quist"], "Coastal currents", "ABCDX"),
    "F": (2012, ACTA, "article", ["Okafor"], "Neap tides", "AC"),
    "G": (2013, NOVA, "letter", ["Marlow"], "A comment", "AF"),
}


def record(name):
    year, venue, kind, authors, title, cites = NETWORK[name]
    return {
        "id": name,
        "title": title,
        "authors": [{"family": family, "given": "Anna"} for family in authors],
        "venue": venue,
        "year": year,
        "type": kind,
        "doi": f"10.5555/{name.lower()}",
        "references": [BOOK if other == "X" else f"10.5555/{other.lower()}" for other in cites],
    }


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    folder = tmp_path_factory.mktemp("network")
    (folder / "in.jsonl").write_text("\n".join(json.dumps(record(n)) for n in NETWORK), encoding="utf-8")
    add(init(folder / "catalog"), folder / "in.jsonl")
    return folder / "catalog"


def ranking(entries):
    return {entry.record or "X": entry.count for entry in entries}


@pytest.mark.parametrize("name", ["Lind", "lind a", "Lind, Anna", "Anna Lind"])
def test_an_author(catalog, name):
    lind = measures(catalog, author=name)
    assert (lind.items, lind.other_works, lind.names) == (2, 1, ("LIND A",))
    assert lind.total == Tally(citations=6 + 3 + 2, citing_items=7, h_index=2)
    assert lind.refereed == Tally(citations=4 + 3 + 2, citing_items=5, h_index=2)  # not from D or G
    assert lind.without_self == Tally(citations=5 + 1 + 2, citing_items=5, h_index=2)  # not from A or C
    assert list(map(astuple, lind.by_year)) == [
        (2010, 2, 2, 1),
        (2011, 3, 2, 1),
        (2012, 5, 5, 5),
        (2013, 1, 0, 1),
    ]
    assert [(entry.record, entry.count) for entry in lind.most_cited] == [("A", 6), (None, 3), ("C", 2)]


def test_a_second_author_has_the_paper_too(catalog):
    okafor = measures(catalog, author="Okafor")
    assert ranking(okafor.most_cited) == {"A": 6, "B": 2, "F": 1}
    assert okafor.without_self.citations == 4 + 2 + 1  # not B's or F's of A


@pytest.mark.parametrize("title", [ACTA, "ACTA MAR BOREAL"])
def test_a_journal(catalog, title):
    acta = measures(catalog, journal=title)
    assert (acta.items, acta.total.citations, acta.without_self.citations) == (5, 12, 6)
    assert list(map(astuple, acta.impact_factors)) == [
        (2011, 3, 2, 1.5),  # C and D cite A, B and A; A and B are citable
        (2012, 6, 3, 2.0),  # the editorial's citation counts, but the editorial does not
        (2013, 1, 2, 0.5),  # A is too old
    ]


def test_a_topic(catalog):
    tides = measures(catalog, "tide")
    assert (tides.items, tides.total.citations, tides.impact_factors) == (3, 9, ())
    assert tides.without_self.citations == 3 + 2 + 1  # B, C and F share an author with A
    assert ranking(tides.most_cited) == {"A": 6, "B": 2, "F": 1}
    assert ranking(tides.most_useful) == {"A": 2, "X": 1, "C": 1}
    assert ranking(tides.most_instructive) == {"C": 2, "E": 2, "G": 2, "B": 1, "D": 1, "F": 1}


def test_the_whole_catalog_and_a_limit(catalog):
    whole = measures(catalog, limit=1)
    assert (whole.items, whole.total) == (7, Tally(12, 6, 2))
    assert (ranking(whole.most_cited), ranking(whole.most_instructive)) == ({"A": 6}, {"E": 4})


def test_a_period_chooses_the_citing_items(catalog):
    assert measures(catalog, author="Lind", period="2012").total.citations == 5
    assert measures(catalog, "tides", period="2011").items == 2
    assert [factor.year for factor in measures(catalog, journal=ACTA, period="2012").impact_factors] == [2012]


def test_a_preprint_and_its_paper_count_once(tmp_path, jsonl):
    paper = record("A") | {"title": "Tidal mixing in the shallow fjords of the north", "references": []}
    preprint = paper | {"id": "P", "type": "preprint", "venue": "arXiv", "doi": "10.48550/arxiv.1001.0001"}
    citing = record("G") | {"references": [preprint["doi"], paper["doi"]]}
    add(init(tmp_path / "c"), jsonl(paper, preprint, citing))
    lind = measures(tmp_path / "c", author="Lind")
    assert (lind.items, lind.total.citations) == (1, 1)


def test_a_misspelled_heading_finds_the_work_that_it_joined(tmp_path, jsonl):
    cites = [f"{name} H, 1946, J CLIN ENDOCRINOL, V6, P117" for name in ("Selye", "Selye", "Seyle")]
    add(
        init(tmp_path / "c"),
        jsonl(*({"title": f"Stress {n}", "references": [c]} for n, c in enumerate(cites))),
    )
    found = measures(tmp_path / "c", author="Seyle H")
    assert (found.names, found.total.citations, found.by_year[0].year) == (("SELYE H",), 3, None)


@pytest.mark.parametrize("subject", [{"author": "Lind B"}, {"journal": "Acta Botanica"}, {"words": "zebra"}])
def test_what_the_catalog_lacks_is_an_error_and_not_a_zero(catalog, subject):
    with pytest.raises(PermutermError, match=next(iter(subject.values()))):
        measures(catalog, **subject)


def test_one_subject_at_a_time(catalog):
    with pytest.raises(UsageError):
        measures(catalog, "tides", author="Lind")


def test_the_command_says_that_it_counts_only_this_catalog(catalog):
    text = command(catalog, "measures", "--journal", ACTA)
    assert "count only this catalog" in text and "1.50" in text
    result = json.loads(command(catalog, "measures", "--author", "Lind", "--json"))
    assert "only this catalog" in result["basis"] and result["total"]["h_index"] == 2


@given(st.lists(st.integers(0, 12), max_size=12))
def test_h_index_is_hirschs(citations):
    expected = max(h for h in range(13) if sum(count >= h for count in citations) >= h)
    assert h_index(np.array(citations, int)) == expected
