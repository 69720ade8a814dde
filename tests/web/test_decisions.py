"""Recording decisions once each, listing them in plain words, and undoing and redoing any one."""

# ruff: noqa: F811 (the fixtures are imported)

import pytest

from permuterm.api.corrections import edit, join
from permuterm.api.decisions import decisions, redo
from permuterm.api.review import decide, undo
from permuterm.model.diagnostics import PermutermError
from permuterm.web.screen_wording import SCREEN_HEADER
from tests.web.cases import APART, SELYE
from tests.web.cases import decisions as lines_of
from tests.web.proof_cases import journal, untouched  # noqa: F401

WORDED = {
    "accept WINTER": "“WINTER” is kept as a heading.",
    "stop TRIVIA": "“TRIVIA” is struck from the index.",
    "semi-stop SALT": "“SALT” is struck as a heading, and stands only under others.",
    "correct EGRETS -> HERONS": "“EGRETS” is merged into “HERONS”.",
    "bind birds of prey": "“birds of prey” is bound as one term.",
    "unbind ST ALBANS": "The words of “ST ALBANS” are kept apart.",
    "distinct SEALS": "“SEALS” is kept apart from its other forms.",
    "see also OTTERS -> SEALS": "“OTTERS” has a cross-reference to “SEALS”.",
    "see SEAWEED -> KELP": "“SEAWEED” has a cross-reference to “KELP”.",
    "strike see ALBANS -> ST ALBANS": "The cross-reference from “ALBANS” to “ST ALBANS” is struck.",
    "unlike VOLES -> OTTERS": "“VOLES” and “OTTERS” need no cross-reference.",
    "never KELP -> URCHINS": "“KELP” and “URCHINS” are not printed under each other.",
    "print MUDFLATS -> Flats, tidal": "“MUDFLATS” is renamed “Flats, tidal”.",
    "file BELLS -> Chimes": "“BELLS” is filed as if it were “Chimes”.",
    "add heading kelp | algae": "“Kelp and urchins” is added under the heading “algae”.",
    "strike heading seal | TIDES": "“Kelp, seals and tides” no longer has the term “TIDES”.",
    "qualify town | Reading (town)": (
        "“Floods at Reading” has the heading “Reading (town)” in place of the plain one."
    ),
    "join people Lindh, Anna | Lind, Anna": "The author “Lindh, Anna” is the same person as “Lind, Anna”.",
    "part people Quist, U. | Quist, Ulla": "The authors “Quist, U.” and “Quist, Ulla” are different people.",
    "keep person Ito, Ren": "The author “Ito, Ren” is joined to no other.",
    "rename person Vaneck, Nees | van Eck, Nees": "The author “Vaneck, Nees” is renamed “van Eck, Nees”.",
    "identify town | Smith, John | Smith, Jo": (
        "In “Floods at Reading”, the author “Smith, John” is “Smith, Jo”."
    ),
    f"same {SELYE} | {APART}": f"These references are one work: “{SELYE}”; “{APART}”.",
    "heading SELYE H | SEYLE H": "In the Citation Index, “SELYE H” is moved to “SEYLE H”.",
}


def standing(catalog):
    return [each.line for each in decisions(catalog).standing]


def test_each_kind_is_listed_in_plain_words_the_latest_first(journal):
    for line in WORDED:
        decide(journal, line)
    edit(journal, "fjord", ["title=Plankton in fjords", "pages="])
    join(journal, "heron", "egret")
    listed = decisions(journal)
    assert [each.text for each in listed.standing[::-1]] == [
        *WORDED.values(),
        "In “Plankton in fjrods”, the title is now “Plankton in fjords”; the pages are removed.",
        "“Herons in winter” is joined with another record of the same item.",
    ]
    assert [each.record for each in listed.standing[:3]] == ["heron", "fjord", None]
    of_people = decisions(journal, subject="people", limit=2)
    assert (len(of_people.standing), of_people.total) == (2, 5)


def test_a_decision_that_finds_nothing_is_warned_of(journal, connect):
    answer = connect(journal).post(
        "/decide", data={"line": "bind HAERT FAILUER"}, headers={SCREEN_HEADER: "1"}
    )
    (warning,) = answer.json()["warnings"]
    assert warning["message"] == "no title has HAERT-FAILUER, so this decision changes nothing yet"
    assert warning["hint"] == "check the spelling; you can undo it under Decisions"


@pytest.mark.parametrize(
    ("line", "again"),
    [
        ("bind birds of prey", "BIND Birds-of-Prey"),
        ("never KELP -> URCHINS", "never urchins -> kelp"),
        (f"same {SELYE} | {APART}", f"same {APART} | {SELYE}"),
        ("part people Quist, U. | Quist, Ulla", "part people Quist, Ulla | Quist, U."),
        ("join heron | egret", "join heron | egret"),
    ],
)
def test_no_answer_is_stored_twice(journal, line, again):
    assert decide(journal, line) == decide(journal, again)
    assert sum(map(len, lines_of(journal).values())) == 1


def test_a_new_answer_replaces_the_old_until_it_is_undone(journal):
    for line in "correct FJRODS -> FJORDS", "stop TRIVIA", "accept FJRODS":
        decide(journal, line)
    assert standing(journal) == ["accept FJRODS", "stop TRIVIA"]
    undo(journal, "accept FJRODS")
    assert standing(journal) == ["stop TRIVIA", "correct FJRODS -> FJORDS"]


def test_any_one_is_undone_and_redone_and_asking_twice_changes_no_other(journal, connect):
    client = connect(journal)
    for line in "stop TRIVIA", "keep person Ito, Ren", "stop SALT":
        decide(journal, line)
    edit(journal, "fjord", ["volume=3"])

    def twice(route, **fields):
        return [client.post(route, data=fields).json()["result"] for _ in range(2)]

    assert twice("/undo", line="stop TRIVIA") == ["stop TRIVIA", None]
    assert twice("/undo", line="1", subject="records") == ["edit fjord volume=3", None]
    assert standing(journal) == ["stop SALT", "keep person Ito, Ren"]
    assert [each.line for each in decisions(journal).undone] == ["1", "stop TRIVIA"]
    assert twice("/redo", line="stop TRIVIA") == ["stop TRIVIA", None]
    assert twice("/redo") == ["edit fjord volume=3", None]
    assert standing(journal) == ["1", "stop TRIVIA", "stop SALT", "keep person Ito, Ren"]
    assert edit(journal, "fjord").records[0].record.volume == "3"


def test_a_correction_cannot_be_redone_over_a_later_one(journal):
    edit(journal, "fjord", ["volume=3"])
    undo(journal)
    edit(journal, "fjord", ["volume=4"])
    assert (decisions(journal).undone, redo(journal)) == ((), None)


def test_a_refused_decision_leaves_the_file_as_it_was(journal):
    decide(journal, "correct EGRETS -> HERONS")
    before = (file := journal / "decisions" / "terms.txt").read_bytes()
    with pytest.raises(PermutermError, match="already corrected"):
        decide(journal, "correct HERONS -> EGRETS")
    assert (file.read_bytes(), standing(journal)) == (before, ["correct EGRETS -> HERONS"])


def test_a_faulty_line_can_be_undone_on_screen_and_an_editors_note_is_kept(journal, connect):
    file, client = journal / "decisions" / "terms.txt", connect(journal)
    file.write_text("stop SALT  # says the board\nfrob <b>KELP\n", encoding="utf-8")
    assert 'href="/decisions"' in client.get("/proof", headers={"Accept": "text/html"}).text
    assert "cannot be read: “frob &lt;b&gt;KELP”" in client.get("/decisions").text
    for each in decisions(journal).standing:
        assert client.post("/undo", data={"line": each.line, "subject": each.subject}).json()["result"]
    assert file.read_text(encoding="utf-8") == "# taken back: stop SALT  # says the board\n"
    assert client.get("/proof").is_success
