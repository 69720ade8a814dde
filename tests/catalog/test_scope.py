import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from permuterm.model.diagnostics import UsageError
from permuterm.model.periods import Period

YEARS = st.integers(0, 5) | st.integers(0, 9999)


def dated(title, year=None, month=None, **more):
    return {"title": title, "year": year, "month": month, **more}


@pytest.fixture
def years(desk):
    desk.add(
        dated("Old", 2013),
        dated("Spring", 2014, 4),
        dated("Winter", 2014, 12),
        dated("Sometime", 2014),
        "Never",
    )
    return desk


@pytest.mark.parametrize(
    ("period", "inside", "up_to", "unplaced"),
    [
        ("2014Q1", [], 1, 1),
        ("2014Q2", ["Spring"], 2, 1),
        ("2014Q4", ["Winter"], 4, 1),
        ("2014", ["Sometime", "Spring", "Winter"], 4, 0),
        ("2010-2013", ["Old"], 1, 0),
        (None, ["Never", "Old", "Sometime", "Spring", "Winter"], 5, 0),
    ],
)
def test_a_scope_holds_its_period_and_all_before(years, period, inside, up_to, unplaced):
    scope = years.scope(period)
    assert (years.titles(period), len(scope.items), scope.unplaced) == (inside, up_to, unplaced)
    assert len(scope.omissions()) == bool(unplaced) + bool(period)


def test_an_empty_catalog_has_an_empty_scope(desk):
    scope = desk.scope("2014Q1")
    assert (len(scope.items), len(scope.references()), scope.records([]), scope.periodicals()) == (
        0,
        0,
        [],
        [],
    )


def test_an_issue_overrules_the_date(desk):
    desk.add(dated("Late", 2014, 12), "Undated", issue="2015Q1")
    desk.add(dated("May", 2015, 5), issue="2015")
    assert (desk.titles("2014"), desk.titles("2015Q1"), desk.titles("2015Q2")) == (
        [],
        ["Late", "Undated"],
        ["May"],
    )


def test_overlapping_exports_leave_a_printed_quarter_alone(desk, paper):
    desk.add(paper(), issue="2015Q1")
    printed = desk.scope("2015Q1").fingerprint
    desk.add(paper(), "New", issue="2015Q2")
    assert (desk.scope("2015Q1").fingerprint, desk.titles("2015Q2")) == (printed, ["New"])
    assert "left there" in desk.warnings


def test_the_same_file_under_another_issue_moves(desk, jsonl):
    file = jsonl(dated("Moths", 2015, 11))
    desk.add_files(file)
    for issue in "2015Q1", "2015Q2":
        desk.add_files(file, issue=issue)
        assert f"moved to {issue}" in desk.warnings
    assert (desk.titles("2015Q1"), desk.titles("2015Q2")) == ([], ["Moths"])
    assert desk.add_files(file, issue="2015Q2").number is None


def test_the_fingerprint_changes_just_when_the_period_does(desk, paper):
    desk.add(paper(month=1, references=["A"]))
    first = desk.scope("2010Q1").fingerprint
    desk.add(paper(title="Peat", month=5, pages="1", venue="J Mar Res"))
    assert desk.add(paper(month=None)).number == 3
    assert desk.scope("2010Q1").fingerprint == first
    desk.add(paper(references=["B"]))
    assert desk.scope("2010Q1").fingerprint != first


def test_references_follow_their_rows_across_imports_and_row_groups(desk):
    def citing(number):
        return {
            "id": f"n{number}",
            "title": f"T{number}",
            "references": [f"{number}z", f"{number}a"][: number % 3],
        }

    desk.add(*map(citing, range(4200)))
    desk.add(*map(citing, range(4200, 4210)))
    scope = pickle.loads(pickle.dumps(desk.scope()))
    lists = [citing(int(name[1:]))["references"] for name in scope.items["id"].to_pylist()]
    assert scope.references().to_pylist() == [
        {"item": row, "text": text} for row, texts in enumerate(lists) for text in texts
    ]
    rows = [4209, 7, 7, 3600, 0]
    assert [record.references for record in scope.records(rows)] == [lists[row] for row in rows]


def test_the_quarters_of_a_real_journal(desk, joi_files):
    desk.add_files(*joi_files)
    periods = "2014Q1", "2014Q2", "2014Q3", "2014Q4", "2014", "2013Q1"
    assert [len(desk.scope(period).rows) for period in periods] == [27, 14, 30, 19, 90, 28]
    assert desk.scope("2013Q1").unplaced == 75


@given(
    st.text("0125Qq-– 9٣", max_size=11)
    | st.builds("{:04}{}{}".format, YEARS, st.sampled_from(["Q", "q", "-"]), YEARS)
)
def test_any_text_is_a_period_that_reads_back_or_a_usage_error(text):
    try:
        period = Period.parse(text)
    except UsageError as error:
        assert error.diagnostic.hint
    else:
        assert Period.parse(str(period)) == period
        assert period.first <= period.last and period.in_words
