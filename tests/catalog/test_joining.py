"""`join`, `part`, and the review of possible duplicates."""

import pytest

from permuterm import PermutermError, decide, edit, join, part, remove, review, undo

SURVEY = "Tidal mixing in shallow northern fjords: a survey"


def ids(desk):
    return [record["id"] for record in desk.records()]


def test_the_first_of_two_joined_records_leads_and_the_other_fills_its_blanks(desk, paper):
    desk.add(paper(id="a", identifiers=["pmid:1"]))
    desk.add(paper(id="b", title="Gezeiten", pages="40", month=4, identifiers=["pmid:2"], references=["A"]))
    before = desk.records()
    join(desk.path, "a", "pmid:2")
    assert desk.records() == [
        before[1] | {"month": 4, "references": ["A"], "identifiers": ["pmid:1", "pmid:2"]}
    ]
    assert edit(desk.path, "b").records == edit(desk.path, "1-3-40").records == edit(desk.path, "a").records
    remove(desk.path, corrections=1)
    assert desk.records() == before


def test_what_was_imported_during_a_join_goes_with_its_own_item_afterwards(desk, paper):
    other = paper(title="Peat cores of the inner fjord", by="Roth, U", pages="40")
    desk.add(paper(id="a"), other | {"id": "b"})
    join(desk.path, "a", "b")
    assert desk.add(other | {"month": 4}).added == 0
    remove(desk.path, corrections=1)
    assert [(r["id"], r["month"], r["code"]) for r in desk.records()] == [
        ("b", 4, "1-3-40"),
        ("a", None, "1-3-1"),
    ]


@pytest.mark.parametrize("imports", [1, 2])
def test_parted_records_are_each_as_read_and_stay_apart(desk, paper, imports):
    first, second = paper(month=3, references=["A"]), paper(title=SURVEY, references=["B", "C"])
    for records in [[first, second]] if imports == 1 else [[first], [second]]:
        desk.add(*records)
    merged = desk.records()
    part(desk.path, merged[0]["id"])
    parted = [(r["id"] == merged[0]["id"], r["month"], r["references"], r["code"]) for r in desk.records()]
    assert parted == [(True, 3, ["A"], "1-3-1"), (False, None, ["B", "C"], "1-3-1.2")]

    assert desk.add(first | {"language": "en"}, second | {"language": "de"}).added == 0
    assert desk.add(first | {"issue": "1"}, second | {"issue": "2"}, replace=range(1, imports + 2)).added == 0
    assert [record["issue"] for record in desk.records()] == ["1", "2"]
    assert review(desk.path, kinds="records") == []
    remove(desk.path, corrections=1)
    assert ids(desk) == [merged[0]["id"]]


def test_records_that_an_import_joined_get_their_ids_back(desk, paper):
    desk.add(paper(id="a", identifiers=["pmid:7"]), paper(id="b", title="Gezeiten", identifiers=["pmc:PMC1"]))
    desk.add(paper(identifiers=["pmid:7", "pmc:PMC1"], month=2))
    part(desk.path, "a")
    assert ids(desk) == ["b", "a"]


def test_of_several_sources_the_editor_says_which_go(desk, paper):
    desk.add(paper(id="a"), paper(title=SURVEY), paper(title=f"{SURVEY} by boat"), "Moths")
    for sources, message in ((), "has 3 sources"), ([4], "no source 4"), ([1, 2, 3], "all the sources"):
        with pytest.raises(PermutermError, match=message):
            part(desk.path, "a", sources=sources)
    with pytest.raises(PermutermError, match="only one source"):
        part(desk.path, ids(desk)[0])
    assert [len(each.sources) for each in part(desk.path, "a", sources=[2, 3]).records] == [1, 2]


def test_a_withdrawn_record_is_neither_revived_nor_takes_another_with_it(desk, paper):
    desk.add(paper(id="a"), paper(title=SURVEY))
    other = part(desk.path, "a").records[1].record.id
    remove(desk.path, other)
    before = desk.stored()["manifest.json"]
    with pytest.raises(PermutermError, match="which is withdrawn"):
        remove(desk.path, corrections=1)
    with pytest.raises(PermutermError, match="is withdrawn"):
        join(desk.path, "a", other)
    assert desk.stored()["manifest.json"] == before


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"pages": "41-49"}, "the pages differ"),
        ({"title": "Tidal stirring of the shallow fjords"}, "the titles differ"),
        ({"by": "Roth, U"}, "the authors differ"),
        ({"title": SURVEY, "volume": None, "pages": None}, "much the same title"),
    ],
)
def test_a_pair_that_is_too_close_to_call_is_asked_about_until_it_is_settled(desk, paper, changes, reason):
    desk.add(paper(id="a"), "Moths")
    desk.add(paper(id="b", **changes))
    for key, left in ("s", 2), ("d", 3):
        (question,) = review(desk.path, kinds="possible-duplicate")
        assert reason in question.reason
        line = decide(desk.path, next(choice.line for choice in question.choices if choice.key == key))
        assert (review(desk.path, kinds="records"), len(desk.records())) == ([], left)
        assert undo(desk.path) == line


def test_one_paper_under_two_numbers_is_asked_about_and_plain_cases_are_not(desk, paper):
    desk.add(*(paper(id=f"pmid:{n}", doi="10.5555/a") for n in (1, 2)))
    desk.add(*(paper(title=f"Serum vitamin {letter} in ferry crews", pages="77") for letter in "DK"))
    desk.add(*(paper(title="Editorial", issue=str(n), pages=str(100 * n)) for n in (1, 2)))
    assert [each.choices[0].line for each in review(desk.path, kinds="records")] == ["join pmid:1 | pmid:2"]


def test_the_commands(desk, paper, run):
    desk.add(paper(id="a"), paper(id="b", pages="41-49"))
    assert (
        "Recorded: join a | b" in run("-C", desk.path, "review", "--kind", "records", input="s\nq\n").stdout
    )
    assert "Stored as correction 2" in run("-C", desk.path, "part", "a").stdout
    assert "Stored as correction 3" in run("-C", desk.path, "join", "b", "a").stdout
    assert ids(desk) == ["b"]
