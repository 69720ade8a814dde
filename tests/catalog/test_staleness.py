"""What the cache gives is what would be made afresh."""

from permuterm.catalog import cache
from permuterm.model.diagnostics import Reporter
from permuterm.reports.review.word_questions import misspellings, new_terms


def asked(questions, scope):
    return [question.about[0] for question in questions(scope, Reporter())]


def test_a_question_comes_back_when_its_decision_is_undone(desk):
    desk.add(*(f"Tuberculosis of {organ}" for organ in ("bone", "skin", "lung")), "Tubercolosis of spine")
    desk.scope().catalog.decide("terms", "accept TUBERCOLOSIS")
    assert asked(misspellings, desk.scope()) == []
    desk.scope().catalog.undo()
    assert asked(misspellings, desk.scope()) == ["TUBERCOLOSIS"]


def test_a_period_that_holds_everything_is_not_taken_for_no_period(desk):
    desk.add({"title": "Owls", "year": 2001}, {"title": "Elk", "year": 2002})
    assert asked(new_terms, desk.scope("2001-2002")) == []
    assert asked(new_terms, desk.scope()) == ["ELK"]


def test_nothing_outlives_the_code_that_made_it(tmp_path, monkeypatch):
    def fetch(text):
        def write(value, entry):
            (entry / "value").write_bytes(value)

        return cache.cached(
            tmp_path, "key", lambda: text, write, lambda entry: (entry / "value").read_bytes()
        )

    assert [fetch(b"old"), fetch(b"new")] == [b"old", b"old"]
    monkeypatch.setattr(cache, "code_digest", lambda *packages: "upgraded")
    assert fetch(b"new") == b"new"
