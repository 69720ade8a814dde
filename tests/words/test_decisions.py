import pytest
from hypothesis import given
from hypothesis import strategies as st

from permuterm.model.diagnostics import PermutermError
from permuterm.model.textfile import Line
from permuterm.words.term_decisions import parse_decision, read_decisions, read_thesaurus


@pytest.mark.parametrize(
    ("decisions", "titles", "headings"),
    [
        (
            ["correct tubercolosis -> tuberculosis"],
            ["Anti-tubercolosis", "Tubercolosis"],
            ["ANTI-TUBERCULOSIS", "TUBERCULOSIS"],
        ),
        (["correct tumor -> neoplasm"], ["Tumours", "Tumor"], ["NEOPLASM"]),
        (["correct tumor -> tumour"], ["Tumor", "Tumor"], ["TUMOUR"]),
        (["correct owl -> bird", "correct bird -> animal"], ["Owl", "Birds"], ["ANIMAL"]),
        (["correct heart attack -> myocardial infarction"], ["Heart attacks"], ["MYOCARDIAL-INFARCTION"]),
        (["correct MI -> myocardial infarction"], ["MI", "Myocardial infarction"], ["MYOCARDIAL-INFARCTION"]),
        (["correct h-index -> hirsch"], ["The h index"], ["HIRSCH"]),
        (["correct owl -> bird", "accept owl"], ["Owl"], ["OWL"]),
        (["stop owl"], ["Owls and bats", "OWL"], ["BATS"]),
        (["stop WHO"], ["WHO on bats"], ["BATS"]),
        (["stop barn owl"], ["Barn owls and barns"], ["BARNS"]),
        (["semi-stop owls"], ["Owl and bat", "Owls"], ["BAT"]),
        (["accept method"], ["Methods"], ["METHODS"]),
        (["accept without"], ["Without"], ["WITHOUT"]),
        (["bind birds of prey"], ["Birds of prey"], ["BIRDS-OF-PREY"]),
        (["bind case study"], ["A case study"], ["CASE-STUDY"]),
        (["unbind birth control"], ["Birth control", "Birth-control"], ["BIRTH", "CONTROL"]),
        (["bind barn owl", "unbind BARN-OWL"], ["Barn owl"], ["BARN", "OWL"]),
        (["distinct windows"], ["Window", "Windows"], ["WINDOW", "WINDOWS"]),
        (["distinct grey"], ["Grey", "Gray"], ["GRAY", "GREY"]),
    ],
)
def test_decisions_change_the_headings(index, decisions, titles, headings):
    assert index(*titles, decisions=decisions).headings == headings


def test_corrections_and_see_also_are_printed_where_their_target_is(index):
    decisions = "correct heart attack -> infarct", "see also cancers -> tumour", "see also owl -> absent"
    found = index("Heart attack", "Cancer", "Tumor", "Owl", decisions=decisions)
    assert {("HEART-ATTACK", "INFARCT", "see"), ("CANCER", "TUMOR", "see also")} <= found.crossrefs
    assert all(source != "OWL" for source, _, _ in found.crossrefs)


def test_a_struck_cross_reference_stays_struck_under_a_new_name(index):
    titles, decisions = ("Birth-control", "Control"), ["strike see control -> birth control"]
    assert index(*titles).crossrefs == {("CONTROL", "BIRTH-CONTROL", "see also")}
    assert not index(*titles, decisions=decisions).crossrefs
    renamed = index(*titles, decisions=[*decisions, "print birth control -> Contraception"])
    assert "CONTROL" not in {source for source, _, _ in renamed.crossrefs}


def test_corrections_may_not_go_round(index):
    with pytest.raises(PermutermError, match="already corrected"):
        index("Owl", decisions=["correct owl -> bird", "correct bird -> bat", "correct bat -> owl"])


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("acept OWL", "not a decision"),
        ("correct OWL", "two terms"),
        ("stop A -> B", "one term"),
        ("bind OWL", "two words"),
        ("correct OWL ->", "missing"),
        ("stop ???", "no word"),
    ],
)
def test_a_mistake_is_reported_with_its_line(tmp_path, line, complaint):
    path = tmp_path / "terms.txt"
    path.write_text(f"\ufeff# ours\r\nSemi-stop C#  # a language\r\n{line}\r\n", encoding="utf-8", newline="")
    with pytest.raises(PermutermError, match=f"terms.txt, line 3: .*{complaint}"):
        read_decisions(path)


@pytest.mark.parametrize("read", [read_thesaurus, read_decisions])
@pytest.mark.parametrize(
    "text",
    [
        "label\treplace by\nhirsch index\th-index\nstop sign\t\nresult\t\n",
        'Label,Replace by\n"hirsch, index",h-index\nstop sign,\nresult,',
    ],
)
def test_a_vosviewer_thesaurus(tmp_path, read, text):
    (tmp_path / "t.txt").write_text(text, encoding="utf-8")
    assert list(map(str, read(tmp_path / "t.txt"))) == [
        "correct HIRSCH-INDEX -> H-INDEX",
        "stop STOP-SIGN",
        "stop RESULT",
    ]


@given(st.sampled_from(["", "stop ", "correct ", "see also ", "bind "]), st.text() | st.text("ab ->#\t'β"))
def test_any_line_gives_a_decision_or_a_diagnostic(verb, rest):
    try:
        decision = parse_decision(Line(verb + rest, "terms.txt", 7))
    except PermutermError as error:
        assert error.diagnostic.line == 7
    else:
        assert decision.term
