import json
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from permuterm.citations.unify import Pool
from permuterm.model.diagnostics import Reporter
from permuterm.model.settings.citations import CitationSettings
from permuterm.workers.runner import Workers
from tests.shipped_lists import unify

CASES = Path(__file__).parent.parent / "cases"
WORK = "Marlow IK, 1997, J MAR RES, V34, P347"
TITLED = "Marlow IK. Tidal mixing in shallow fjords. J Mar Res. 1997;34(2):347-56."
NEAR_NAMES = ["Marlow I", "Marlow IK", "Marlow IKA", "Marlowe IK", "Mariow IK", "Demarlow I", "Marlow"]


def unified(*texts, **settings):
    counts = Counter(texts)
    pool = Pool(
        pa.array(sorted(counts), pa.large_string()), np.array([counts[text] for text in sorted(counts)])
    )
    return unify(pool, [], CitationSettings(**settings), Workers(Reporter()))


def groups(*texts, **settings):
    found = defaultdict(set)
    for variant in unified(*texts, **settings)["variants"].to_pylist():
        found[variant["work"]].add(variant["text"])
    return list(found.values())


def headings(*texts):
    return {work["heading"] for work in unified(*texts)["works"].to_pylist()}


@pytest.mark.parametrize("case", [c for c in json.loads((CASES / "cases.json").read_bytes()) if "works" in c])
def test_the_shared_cases(case):
    found = groups(*(text for work in case["works"] for text in work))
    assert sorted(map(sorted, found)) == sorted(map(sorted, case["works"]))


@pytest.mark.parametrize(
    "variant",
    [
        "Marlow IK, 1998, J MAR RES, V34, P347",
        "Marlow IK, 1997, J MAR RES, V34, pS347",
        "Marlow IK, 1997, J MAR RES, VA34, P347",
        "Marlow IK, 1997, J MAR RES, V341, P347",
        "Marlow IK, 1997, J MAR RES, P347",
        "Marlowe I., 1997, JOURNAL OF MARINE RE, V34, P347",
        "Ivy M, 1997, J MAR RES, V34, P347",
        "[Anonymous], 1997, J MAR RES, V34, P347",
        "Marlow I.K., Tidal mixing in shallow fjords, J. Mar. Res., 34, (1997)",
        "Marlow IK, 1997, J MAR RES, V347, P356",
        "1997JMR....34..347M",
    ],
)
def test_a_slip_does_not_part_variants(variant):
    assert len(groups(WORK, variant)) == 1


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (WORK, "Marlow IK, 1997, J MAR RES, V34, P357"),
        (WORK, "Quist J, 1997, J MAR RES, V34, P347"),
        (WORK, "Marlow IK, 1998, J MAR RES, V35, P347"),
        (WORK, "Marlow IK, 1997, J MAR RES"),
        ("Marlow IK, 1997, ApJ, V34, pL347", "Marlow IK, 1997, ApJ, V34, pS347"),
        (
            "Wang Y, 2009, APPL PHYS LETT, V95, DOI 10.5555/1",
            "Wang Y, 2009, APPL PHYS LETT, V95, DOI 10.5555/2",
        ),
        ("Lee J, 2009, APPL PHYS LETT, V94", "Lee JH, 2009, APPL PHYS LETT, V94"),
        (f"{WORK}, DOI 10.5555/wrong", "Quist J, 1985, SHORE SCI, V8, P567, DOI 10.5555/wrong"),
        ("Ito R, 2004, SHORE LIFE, P12, DOI 10.5555/book", "Roth U, 2004, SHORE LIFE, P80, DOI 10.5555/book"),
        ("Ito R, 2004, CHEM COMMUN, P12", "Ito R, 2004, CHEM COMMUN, P80"),
        ("Ito R, 1963, SHORE LIFE", "Ito R, 1986, SHORE LIFE"),
        (TITLED, "Marlow IK. Tidal mixing in shallow fjords. Technical Report 12, Univ. Oslo, 1997."),
        ("Ito R (2004) Shore life in winter. I. Birds", "Ito R (2004) Shore life in winter. II. Seals"),
        (
            "Ito R (2004) Tidal mixing in fjords of Norway. Shore Sci",
            "Ito R (2004) Tidal mixing in fjords of Chile. Shore Sci",
        ),
    ],
)
def test_different_works_stay_apart(first, second):
    assert len(groups(first, second)) == 2


def test_two_dois_are_one_work_only_if_all_else_agrees():
    assert len(groups(f"{WORK}, DOI 10.5555/a", f"{WORK}, DOI 10.2307/b")) == 1
    assert len(groups(f"{WORK}, DOI 10.5555/a", f"{WORK.replace('1997', '1998')}, DOI 10.2307/b")) == 2


def test_a_rare_page_is_a_slip_only_beside_a_well_cited_work():
    cut = "Marlow IK, 1997, J MAR RES, V34, P34"
    assert len(groups(*[WORK] * 12, cut)) == 1
    assert len(groups(WORK, cut)) == 2
    assert unified(WORK, cut)["doubts"].num_rows == 1


def test_a_variant_without_a_doi_does_not_bridge_two_dois():
    bare = "Wang Y, 2009, APPL PHYS LETT, V95"
    vague = {bare, "Wang Y., 2009, Appl Phys Lett, V95", "Wang Y., Appl. Phys. Lett., 95, (2009)"}
    found = groups(f"{bare}, DOI 10.5555/1", f"{bare}, DOI 10.5555/2", *vague)
    assert len(found) == 3
    assert vague in found


def test_a_work_left_in_two_does_not_split_further():
    twins = [
        f"{WORK}, DOI 10.5555/a, “Tidal mixing in fjords”",
        f"{WORK}, DOI 10.5555/b, “Marées et mélange”",
    ]
    assert len(groups(*twins, WORK, WORK.upper(), WORK.replace("IK", "I."))) == 2


def test_a_preprint_server_is_not_a_book():
    texts = [f"{author}, 2023, Arxiv" for author in ("Wang S", "Tang S", "Wang SH", "Wang P")]
    assert len(groups(*texts * 5, "Wang S, 2023, Arxiv, DOI arXiv:2302.01398")) == 5


@given(st.lists(st.tuples(st.sampled_from(NEAR_NAMES), st.integers(1, 4)), min_size=1, max_size=30))
def test_headings_that_point_at_one_another_come_to_rest(citations):
    texts = [f"{name}, 199{n}, J MAR RES, V3{n}, P{n}47" for name, n in citations]
    assert headings(*texts) <= {name.upper() for name, _ in citations}


def test_pages_of_a_book_are_places_in_one_work():
    book = "Husserl E, 1913, IDEEN REINEN PHANOME"
    works = unified(book, book, *[f"{book}, P12"] * 3, f"{book}, P300")["works"].to_pylist()
    assert [(work["text"], work["page"]) for work in works] == [(f"{book}, P12", None)]


def test_the_most_cited_variant_represents_the_work_and_others_fill_its_gaps():
    tables = unified("10.5555/jmr.347", "10.5555/jmr.347", f"{WORK}, DOI 10.5555/jmr.347", TITLED)
    [work] = tables["works"].to_pylist()
    assert work["text"] == "10.5555/jmr.347"
    assert (work["heading"], work["page"], work["title"]) == (
        "MARLOW IK",
        "347",
        "Tidal mixing in shallow fjords",
    )
    assert sum(reason is None for reason in tables["variants"]["reason"].to_pylist()) == 1


def test_initials_are_completed_where_the_evidence_is_clear():
    other = "Marlow I, 2001, SHORE SCI, V2, P5"
    evidence = [WORK, WORK, WORK.replace("IK", "I")]
    assert headings(*evidence, other) == {"MARLOW IK"}
    assert headings(WORK, other) == {"MARLOW IK", "MARLOW I"}
    assert headings(*evidence, other, "Marlow IA, 1980, ICE, V1, P9") == {
        "MARLOW IK",
        "MARLOW I",
        "MARLOW IA",
    }


def test_a_lone_initial_goes_to_a_prominent_author_with_a_rare_surname():
    texts = [*[WORK] * 10, "Marlow I, 2001, SHORE SCI, V2, P5"]
    assert headings(*texts) == {"MARLOW IK"}
    assert "MARLOW I" in headings(*texts, "Marlow A, 1950, ICE, V1, P9", "Marlow T, 1960, SNOW, V7, P55")


def test_one_name_has_one_spelling():
    texts = [
        "Schröder K, 1990, ICE, V1, P9",
        "Schröder K, 1991, ICE, V2, P30",
        "SCHROEDER K, 1970, SNOW, V7, P55",
    ]
    assert headings(*texts) == {"SCHRÖDER K"}


def test_a_copied_misprint_yields_to_the_usual_name():
    others = [f"Marlow IK, {year}, SHORE SCI, V{year - 1990}, P{year - 1900}" for year in range(2000, 2010)]
    assert headings(*[WORK.replace("Marlow", "Mariow")] * 2, WORK, *others) == {"MARLOW IK"}


def test_crexplorers_rule_and_its_switches():
    texts = [
        "Jacso P, 2008, ONLINE REV, V32, P266",
        "Jacso P, 2008, ONLINE REV, V32, P437",
        "Jackson M, 2008, ONLINE NETS",
    ]
    assert len(groups(*texts, texts[0].replace("2008", "2009"), rule="crexplorer")) == 3
    assert len(groups(*texts, rule="crexplorer", crexplorer_threshold=0.5)) == 1
    assert len(groups(*texts, rule="crexplorer", crexplorer_fields=("volume",))) == 2
    assert len(groups(*texts, rule="crexplorer", crexplorer_fields=("volume", "page"))) == 3


@given(
    st.lists(
        st.tuples(st.integers(0, 3), st.sampled_from(["", ", V34", ", V34, P{}00"]), st.booleans()),
        min_size=1,
    )
)
def test_works_with_their_own_pages_and_dois_are_never_joined(variants):
    exact = [f"Marlow IK, 1997, J MAR RES, V34, P{n + 1}00, DOI 10.5555/{n}" for n in range(4)]
    others = [
        f"Marlow IK, 1997, J MAR RES{place.format(n + 1)}" + f", DOI 10.5555/{n}" * doi
        for n, place, doi in variants
    ]
    assert all(len(group.intersection(exact)) <= 1 for group in groups(*exact, *others))


def test_a_weekly_columns_essays_stay_apart():
    essay = "Lind, A., {} ({}) Shore News, {}, pp. 5-9. , June 9".format
    essays = [
        essay("From kelp to limpets", 1980, 23),
        essay("Contract research at sea", 1992, 23),
        essay("Ida K. Marlow - author and editor. Part 1", 1983, 39),
        essay("Ida K. Marlow - author and editor. Part 2", 1983, 40),
        essay("On eels", 1985, 2),
        "Lind A, 1980, SHORE NEWS, V33, P5",
    ]
    assert len(groups(*essays)) == len(essays)


def test_newspapers_of_two_days_stay_apart():
    assert len(groups("Hsu T., 2023, The Shore TimesMay 18", "Hsu T., 2023, The Shore TimesJuly 18")) == 2


def test_a_garbled_variant_does_not_speak_for_the_work():
    book = "Ross, P.F., (1980) The management of salt marshes and their grazing, , {}".format
    garbled = (
        "Ross, P F 1980. The management of salt marshes and their grazing. Todd Pond, MA, USA: "
        "Ross CompanyRoy, P., Comment on a test (1991) Salt Bulletin Reprints, 1, pp. 110-112"
    )
    works = unified(garbled, *map(book, ["Oslo: A", "Oslo: B", "Bergen: C", "Bodø: D"]))["works"].to_pylist()
    assert [(work["volume"], work["text"] == garbled) for work in works if work["year"] == 1980] == [
        (None, False)
    ]
