from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from permuterm.catalog.folder import Catalog
from permuterm.citations.work_decisions import decision_line, parse_line, read_decisions
from permuterm.model.cross_references import CrossReference
from permuterm.model.diagnostics import PermutermError
from permuterm.reports.review.work_questions import questions

WORK = "Roth U, 2008, ONLINE REV, V32, P102"
SLIP = "Roth U, 2009, ONLINE REV, V32, P102"
VAGUE = "Roth U, 2008, ONLINE REV, V32"
NEXT = "Roth U, 2008, ONLINE REV, V32, P103"
OTHER = "Ito R, 2014, SHORE SCI, V9, P4"
PRICE = [
    f"{author}, 1963, LITTLE SCI BIG SCI"
    for author in ("Price D.J.D.S.", "Price", "[Anonymous]", "de Solla Price Derek J")
]
CITER = {"title": "Kelp", "doi": "10.5555/kelp", "year": 2020, "references": [WORK]}


@given(st.lists(st.text("ab |\\#,", min_size=1).filter(str.strip), min_size=1, max_size=4))
def test_a_line_gives_back_its_parts(parts):
    assert parse_line(decision_line("extract", *parts)).parts == tuple(
        " ".join(part.split()) for part in parts
    )


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("sane a | b", "did you mean 'same'"),
        ("same a", "two references or more"),
        ("same a | ", "two references or more"),
        ("different a | a", "one reference twice"),
        ("add a | b | c", "takes 2 parts"),
        ("extract", "takes a reference"),
        ("same \udcff | b", "not UTF-8"),
    ],
)
def test_a_mistake_is_reported_with_its_line(tmp_path, line, message):
    path = tmp_path / "works.txt"
    path.write_text(
        f"\ufeff# a comment\r\n\r\n{line}\r\n", encoding="utf-8", errors="surrogateescape", newline=""
    )
    with pytest.raises(PermutermError, match=f"works.txt, line 3: .*{message}"):
        read_decisions(path)


@pytest.mark.parametrize("rule", ["evidence", "crexplorer"])
def test_same_different_and_undo(library, rule):
    books = library(WORK, WORK.upper(), OTHER)
    books.decide(f"same {WORK} | {OTHER}")
    assert len(books.groups(f"rule={rule}")) == 1
    books.decide(f"different {OTHER} | {WORK}", f"different {WORK} | {WORK.upper()}")
    assert len(books.groups(f"rule={rule}")) == 3
    for _ in range(3):
        Catalog.open(books.folder).undo("works")
    assert books.groups(f"rule={rule}") == [{OTHER}, {WORK, WORK.upper()}]


@pytest.mark.parametrize("picked", list(combinations(PRICE, 2)))
def test_different_parts_only_a_variant_that_it_names(library, picked):
    books = library(*[PRICE[0]] * 18, *PRICE[1:])
    books.decide(decision_line("different", *picked))
    assert [work["citations"] for work in books.works()] == [20, 1]
    assert min(books.groups(), key=len) < set(picked)


def test_extract_makes_a_work_of_its_own_until_a_later_same(library):
    books = library(WORK, SLIP, VAGUE)
    books.decide(f"same {WORK} | {SLIP}", f"extract {SLIP} | {VAGUE}")
    assert books.groups() == [{VAGUE, SLIP}, {WORK}]
    books.decide(f"same {VAGUE} | {WORK}")
    assert len(books.groups()) == 1


def test_a_citation_is_added_and_struck(library):
    books = library(CITER, OTHER)
    books.decide(
        "add 10.5555/KELP | R. Ito, Shore Science 9, 4 (2014)", f"strike 10.5555/kelp | {WORK}, DOI 10.5555/r"
    )
    assert [(work["text"], work["citations"]) for work in books.works()] == [(OTHER, 2)]
    assert {row["text"]: row["work"] for row in books.cited().references.to_pylist()} == {
        WORK: None,
        OTHER: 0,
    }
    assert books.reporter.warnings == []


def test_a_heading_is_corrected_for_an_author_or_for_one_work(library):
    books = library(WORK, NEXT, OTHER)
    books.decide("heading Ito R | Itoh R", f"heading {NEXT} | ROTHE U")
    assert {work["text"]: work["heading"] for work in books.works()} == {
        WORK: "ROTH U",
        NEXT: "ROTHE U",
        OTHER: "ITOH R",
    }
    assert CrossReference("ITO R", "ITOH R", "see") in books.cited().crossrefs


@pytest.mark.parametrize(
    "line",
    [
        f"add 10.5555/none | {WORK}",
        f"extract {SLIP}",
        f"same {WORK} | {OTHER}",
        f"same {WORK} | record:none",
        f"strike 10.5555/kelp | {OTHER}",
        "heading NOBODY A | SOMEBODY B",
    ],
)
def test_a_decision_with_nothing_to_act_on_is_warned_of(library, line):
    books = library(CITER)
    books.decide(line)
    assert [work["citations"] for work in books.works()] == [1]
    [warning] = books.reporter.warnings
    assert "changes nothing" in warning.message
    assert warning.line == len(
        books.scope().catalog.decisions("works").read_text(encoding="utf-8").splitlines()
    )


@pytest.mark.parametrize(("key", "works"), [("s", 3), ("d", 4)])
def test_doubtful_pairs_come_most_cited_first_and_go_once_answered(library, key, works):
    books = library(OTHER, OTHER.replace("P4", "P5"), WORK, WORK, NEXT)
    first, second = questions(books.scope(), books.reporter)
    assert (first.about, first.evidence) == ((WORK, NEXT), (f"2 × {WORK}", f"1 × {NEXT}"))
    books.decide(next(choice.line for choice in first.choices if choice.key == key))
    assert questions(books.scope(), books.reporter) == [second]
    assert len(books.works()) == works


def test_a_doubt_about_a_record_can_be_settled(library):
    record = {"title": "Kelp", "authors": [{"family": "Quist", "given": "J"}], "venue": "Online Review"}
    books = library(record | {"year": 2008, "volume": "32", "pages": "102"}, WORK)
    [question] = questions(books.scope(), books.reporter)
    books.decide(question.choices[0].line)
    assert [(work["heading"], work["title"]) for work in books.works()] == [("QUIST J", "Kelp")]


@pytest.mark.parametrize(("key", "works"), [("s", 1), ("e", 2)])
def test_a_weak_join_can_be_kept_or_extracted(library, key, works):
    books = library(*[WORK] * 10, "Roth U, 2008, ONLINE REV")
    [question] = questions(books.scope(), books.reporter)
    assert question.kind == "joined variant"
    books.decide(next(choice.line for choice in question.choices if choice.key == key))
    assert (len(books.works()), questions(books.scope(), books.reporter)) == (works, [])
