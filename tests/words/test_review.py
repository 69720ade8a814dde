import json

import pytest

from permuterm.api.catalog import add
from permuterm.api.review import Thesaurus, add_thesaurus, decide, review, undo
from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.indexes.title_terms import title_terms
from permuterm.model.diagnostics import PermutermError, Reporter, UsageError

FIRST = [f"Tuberculosis of {organ}" for organ in ("bone", "skin", "lung", "ileum", "spine")]
SECOND = ["Tubercolosis of bone", "Remdesivir in lung", "Remdesivir and skin"]


def terms(folder):
    return title_terms(Scope(Catalog.open(folder)), Reporter())


def asked(folder, kinds, **options):
    return [question.about for question in review(folder, kinds=kinds, **options)]


def test_a_misspelling_is_merged_only_when_the_editor_says_so(catalog, jsonl):
    folder = catalog(FIRST, SECOND)
    (question,) = review(folder, kinds="misspelling")
    assert (question.about, question.evidence) == (
        ("TUBERCOLOSIS", "TUBERCULOSIS"),
        ("Tubercolosis of bone",),
    )
    assert "TUBERCOLOSIS" in terms(folder).terms

    decide(folder, question.choices[0].line)
    add(folder, jsonl("Tubercolosis again"))
    assert "TUBERCOLOSIS" not in terms(folder).terms
    assert ("TUBERCOLOSIS", "TUBERCULOSIS", "see") in terms(folder).crossrefs
    assert asked(folder, "misspelling") == []

    assert undo(folder) == "correct TUBERCOLOSIS -> TUBERCULOSIS"
    assert "TUBERCOLOSIS" in terms(folder).terms


def test_new_terms_wait_through_later_imports_until_decided(catalog):
    folder = catalog(FIRST, SECOND, ["Lockdown and WHO"])
    assert asked(folder, "new-term") == [("REMDESIVIR",), ("LOCKDOWN",), ("TUBERCOLOSIS",)]
    decide(folder, "accept remdesivir")
    assert asked(folder, "new-term", limit=2) == [("LOCKDOWN",), ("TUBERCOLOSIS",)]


def test_new_terms_of_a_period(catalog):
    folder = catalog(
        [{"title": title, "year": year} for year, title in enumerate(["Owls", "Owl, bat", "Elk"], 2001)]
    )
    assert asked(folder, "new term") == [("ELK",)]
    assert asked(folder, "new term", period="2002") == [("BAT",)]


def entries(folder):
    found = terms(folder)
    titles = [found.ranks[start:end] for start, end in zip(found.offsets, found.offsets[1:], strict=False)]
    return sum(int(found.primary[ranks].sum()) * max(len(ranks) - 1, 1) for ranks in titles)


@pytest.mark.parametrize(("kind", "term"), [("semi-stop", "ACUTE"), ("phrase", "RENAL-COLIC")])
def test_a_suggestion_saves_what_it_says(catalog, kind, term):
    folder = catalog(
        ["Acute gout and renal colic", "Renal colic in acute pain", "Acute anger of owls"], noun_phrases=False
    )
    question, before = review(folder, kinds=kind)[0], entries(folder)
    decide(folder, question.choices[0].line)
    assert question.about == (term,) and question.pages > 0
    assert f"({before - entries(folder)} lines)" in question.reason
    assert (term,) not in asked(folder, kind)


@pytest.mark.parametrize(
    "line", ["", "# no", "frob OWL", "correct bird -> owl", "stop A\nstop B", "same A |"]
)
def test_an_unsound_decision_is_not_stored(catalog, line):
    folder = catalog(["Owl"])
    decide(folder, "correct owl -> bird")
    with pytest.raises(PermutermError):
        decide(folder, line)
    assert [undo(folder), undo(folder)] == ["correct owl -> bird", None]


def test_a_decision_on_works_goes_to_its_own_file(catalog):
    folder = catalog(["Owl"])
    decide(folder, "same Lind A, 1971 | Lind A, 1972")
    assert "same Lind" in (folder / "decisions" / "works.txt").read_text(encoding="utf-8")


def test_a_thesaurus_is_adopted_and_later_decisions_overrule_it(catalog, tmp_path):
    folder, file = catalog(["Hirsch index of owls and bats"]), tmp_path / "vos.txt"
    file.write_text("label\treplace by\nhirsch index\th-index\nowl\t\nbat\t\n", encoding="utf-8")
    assert add_thesaurus(folder, file) == Thesaurus(folder / "decisions" / "thesaurus-vos.txt", 3)
    decide(folder, "accept bat")
    assert terms(folder).terms == ["BATS", "H-INDEX"]


def test_an_unknown_kind_is_refused_and_an_empty_catalog_has_no_questions(catalog):
    folder = catalog()
    with pytest.raises(UsageError, match="misspelling"):
        review(folder, kinds="typos")
    assert review(folder) == []


def test_a_sitting_in_the_terminal(catalog, run):
    folder = catalog(FIRST, SECOND)
    listed = json.loads(run("-C", folder, "review", "--json", "--kind", "terms").stdout)
    assert {question["kind"] for question in listed} >= {"misspelling", "new term"}

    done = run(
        "-C",
        folder,
        "review",
        "--kind",
        "misspelling",
        "--kind",
        "new-term",
        input="?\nc ???\nc\nveklury\na\nu\nc\n",
    )
    assert "Took back: accept TUBERCOLOSIS" in done.stdout and "2 decisions recorded" in done.stdout
    assert "not one of the answers" in done.stderr and "Not recorded" in done.stderr
    lines = (folder / "decisions" / "terms.txt").read_text(encoding="utf-8").splitlines()
    assert lines[-2:] == ["correct REMDESIVIR -> veklury", "correct TUBERCOLOSIS -> TUBERCULOSIS"]
