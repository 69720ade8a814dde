"""The table of rules, and what the rules learn from the whole catalog."""

import pytest

from permuterm.api.cited import resolve
from permuterm.citations.matching.rule_table import EVIDENCE
from permuterm.citations.matching.rules import PairContext, Rule
from tests.citations.test_unification import WORK, groups, unified

CHAPTER = "Pell, R., & Quist, J. (2015). Ladders for salmon. Handbook of Weirs, 503–562."


def rule_that_joins(*texts):
    [reason] = filter(None, unified(*texts)["variants"]["reason"].to_pylist())
    return reason.partition(":")[0]


def test_each_rule_has_a_name_of_its_own_and_can_ask_for_any_circumstance():
    names = [(kind.scope.name, rule.name) for kind in EVIDENCE for rule in kind.rules]
    assert len(set(names)) == len(names)
    assert set(PairContext._fields) <= set(Rule.__dataclass_fields__)


@pytest.mark.parametrize(
    ("variant", "rule"),
    [
        ("Marlow I, 1997, J MARINE RES, V34, P347", "condensed citation"),
        ("Marlow IK, 1998, J MAR RES, V34, P347", "condensed citation, year off by one"),
        ("Marlow IK, 1997, SEARS BULL, V34, P347", "condensed citation, another name for the source"),
        ("Marlow IK, 1997, J MAR RES, V2, P347", "condensed citation, wrong volume"),
        ("Marlows IK, 1996, J MAR RES, V34, P347", "condensed citation, year off by one"),
        ("Marlow IK, 1997, FJORDS NORWAY, P347", "similarity, page, under another name for the source"),
        ("Marlow IK, 1996, J MAR RES", "similarity, online the year before"),
    ],
)
def test_the_reason_names_the_rule(variant, rule):
    assert rule_that_joins(WORK, WORK, variant) == rule


@pytest.mark.parametrize(
    "texts",
    [
        (CHAPTER, "(1) Pell, R.; Quist, J. Handbook of Weirs 2015, 503–562."),
        (CHAPTER, "1 R. Pell and J. Quist, Handbook of Weirs 503 (2015)."),
        (CHAPTER, "[1] R. Pell, J. Quist, Handbook of Weirs (2015) 503."),
        ("K. Berg, JHEP 03 (2010) 045", "K. Berg, JHEP 1003 (2010) 045"),
        ("Ito R, 2009, SHORE SCI, V3, P290", "Ito R, 2009, SHORE SCI, V4, P290"),
        ("Ito, R. (2009). Judging Eels. Oslo: Fen Press.", "Ito, R. (2009). Judging Eels: A Guide. Oslo."),
        ("Ito, R. (1992). Wading into fens: Mud, eels and reeds. Oslo.", "Ito R, 1992, WADING FENS MUD EELS"),
        ("Ito R, 2003, BCS0123456 NAT SCI F", "Ito R, 2003, BCS0123456 NSF SHORE"),
        (
            "R.E. Pell. The Weirbook, vol. A of Rivers & Gates. Fen Press, 2nd ed., 1986.",
            "Pell, Rita E. The Weirbook. Reading, Massachusetts: Fen Press, 1986.",
        ),
        ("Ito R, 2010, ARXIV10041234V1", "Ito R, 2010, ARXIV10041234V1 OSLO"),
        (
            "Ito R (1983) Counting eels by night: marking and releasing young fish. In Shore Methods",
            "Ito R (1983) Marking young eels by night counting. In Shore Methods",
        ),
    ],
)
def test_one_work_in_two_forms(texts):
    assert len(groups(*texts)) == 1


@pytest.mark.parametrize(
    "texts",
    [
        ("K. Berg, JHEP 03 (2010) 045", "K. Berg, JHEP 07 (2010) 045"),
        ("K. Berg, JHEP 10 (2010) 145", "K. Berg, JHEP 11 (2010) 145"),
        ("K. Berg, Shore Notes 1003 (2010) 045", "K. Berg, Shore Notes 1007 (2010) 045"),
        ("R. Pell, Weir J. 12, 12-19 (2004)", "R. Pell, Weir J. 12, S12-S15 (2004)"),
        (
            "Pell R. Weirs in winter. Weir J. 2004;12:12.",
            "Pell R. Salmon and their cost. Weir J. 2004;12:S12.",
        ),
        ("Moore M, 2010, SHORE ONE, V5", "Moore ME, 2010, SHORE ONE, V5"),
        ("Ito R, 2012, SHORE ONE, V7, P1", "2012, SHORE ONE, V7, P1"),
        (CHAPTER, "(1) Pell, R. Handbook of Weirs 2015, 88–102."),
        (CHAPTER, "[1] R. Pell, (2015)."),
        ("Harlow v. Fenwick, 412 U.S. 207 (1973)", "Harlow v. Fenwick, 412 U.S. 918 (1973)"),
    ],
)
def test_two_works_that_look_alike(texts):
    assert len(groups(*texts)) == 2


def test_a_source_with_many_volumes_in_a_year_numbers_its_issues():
    pair = "Ito R, 2009, SHORE NEWS, V3, P290", "Ito R, 2009, SHORE NEWS, V4, P290"
    others = [f"Quist J, 2009, SHORE NEWS, V{issue}, P{issue}7" for issue in (6, 8, 11)]
    assert len(groups(*pair, *others)) == 5


def test_a_name_that_many_bear_does_not_vouch_for_another_source():
    pair = "Wang Y, 2009, SHORE SCI, V34, P347", "Wang Y, 2009, ICE, V34, P347"
    namesakes = [f"Wang Y, 2009, KELP, V{100 + n}, P{1000 + 37 * n}" for n in range(20)]
    assert len(groups(*pair)) == 1
    assert len(groups(*pair, *namesakes)) == 22


def test_an_unsigned_reference_does_not_choose_between_two_items_on_its_page():
    assert len(groups(WORK, WORK.replace("Marlow IK", "Quist J"), WORK.replace("Marlow IK, ", ""))) == 3


RENAMED = "Ito R, 1994, J SHORE SOC D, V43, P169", "1994, BEACHCOMBER, V43, P169"


@pytest.mark.parametrize(("author", "proved"), [("Roth U", True), ("Quist J", False)])
def test_a_doi_proves_two_names_to_be_one_journals_unless_it_is_a_wrong_one(author, proved):
    proof = (
        "Roth U, 1990, Journal of the Shore Society D, V39, P55, DOI 10.5555/55",
        f"{author}, 1990, Beachcomber, V39, P55, DOI 10.5555/55",
    )
    assert set(RENAMED) not in groups(*RENAMED)
    assert (set(RENAMED) in groups(*RENAMED, *proof)) == proved


@pytest.mark.parametrize(
    "records",
    [
        [{"venue": "The Beachcomber", "venue_abbreviation": "J Shore Soc D"}],
        [{"venue": "The Beachcomber", "issn": "1234-5679"}, {"venue": "J Shore Soc D", "issn": "1234-5679"}],
    ],
)
def test_records_prove_two_names_to_be_one_journals(library, records):
    held = [record | {"title": f"Kelp {n}", "year": 1990 + n} for n, record in enumerate(records)]
    books = library(*held, *RENAMED)
    assert books.groups() == [set(RENAMED)]


def test_resolving_uses_the_records_names_for_a_journal(library):
    record = {"title": "Kelp", "authors": [{"family": "Ito", "given": "R"}], "year": 1994, "volume": "43"}
    books = library(record | {"pages": "169", "venue": "J Shore Soc D", "venue_abbreviation": "Beachcomber"})
    assert [found.status for found in resolve(books.folder, [RENAMED[1]])] == ["resolved"]
