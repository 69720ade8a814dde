"""Questions in ordinary language, with and without a model of meaning; and related items."""

import json
import os
import shutil

import pytest

import permuterm
from permuterm import PermutermError, UsageError, lookup, related
from permuterm.search import meaning
from tests.commands import command


def paper(name, title, *cites, author="Lind"):
    references = [f"DOI 10.5555/{each}" for each in cites]
    return {
        "id": name,
        "title": title,
        "authors": [{"family": author}],
        "doi": f"10.5555/{name}",
        "references": references,
    }


RECORDS = [
    paper("target", "Scheduling in time-sharing systems", "older", "outside", "elsewhere"),
    paper("older", "Queues with feedback"),
    paper("later", "Round robin revisited", "target", "beside"),
    paper("beside", "Paging drums"),
    paper("sibling", "Swapping policies", "outside", "elsewhere"),
    paper("cousin", "Disk arms", "outside", "older", "other"),
    paper("stem", "A scheduler for compilers", author="Prieve"),
    paper("kidney", "Kidney failure in infants"),
    paper("renal", "Renal insufficiency after surgery"),
    paper("cars", "Automobiles and smog"),
]


@pytest.fixture(scope="module")
def catalog(catalog_of):
    return catalog_of(RECORDS)


def ranked(catalog, question, **options):
    return [item.record.id for item in lookup(catalog, question, ranked=True, **options).items]


def test_a_question_needs_only_some_words_and_citations_bring_in_more(catalog):
    found = ranked(catalog, "I'm interested in articles on how timesharing systems are scheduled (or NOT?")
    assert found[0] == "target"
    assert {"stem", "older", "later"} <= set(found)
    assert "kidney" not in found


@pytest.mark.parametrize("question", ["anything written by Prieve", "compiling", "10.5555/stem"])
def test_authors_stems_and_dois_are_evidence(catalog, question):
    assert ranked(catalog, question)[0] == "stem"


def test_a_question_may_be_long(catalog):
    assert ranked(catalog, "smog " + " ".join(f"word{n}" for n in range(600))) == ["cars"]


def test_related_items_are_ranked_with_their_reasons(catalog):
    found = related(catalog, "10.5555/TARGET")
    assert {each.item.record.id: each.reason for each in found.relations} == {
        "older": "is cited by it",
        "later": "cites it",
        "beside": "is cited with it by 1 item",
        "sibling": "shares 2 references",
        "cousin": "shares 2 references",
    }
    scores = [each.score for each in found.relations]
    assert scores == sorted(scores, reverse=True)
    assert (len(related(catalog, "target", limit=2).relations), found.found) == (2, 5)
    assert "older" not in {each.item.record.id for each in related(catalog, ["target", "older"]).relations}
    assert related(catalog, "cars").found == 0
    with pytest.raises(PermutermError, match="there is no record 'nothing'"):
        related(catalog, "nothing")


def test_the_command_gives_the_reasons_as_text_and_as_json(catalog):
    assert "Shares 2 references." in command(catalog, "related", "target")
    rows = {row["id"]: row for row in json.loads(command(catalog, "related", "target", "--json"))}
    assert (rows["later"]["cites"], rows["later"]["reason"]) == (True, "cites it")


def test_without_the_extra_meaning_is_refused_and_review_is_as_before(catalog, monkeypatch):
    monkeypatch.setattr(meaning, "find_spec", lambda name: None)
    with pytest.raises(PermutermError, match=r"permuterm\[meaning\]"):
        ranked(catalog, "cars", meaning=True)
    with pytest.raises(UsageError, match="add --ranked"):
        lookup(catalog, "cars", meaning=True)
    assert not [each for each in permuterm.review(catalog) if each.kind == "like meaning"]


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    """The files of the default model, which is downloaded once."""
    try:
        return meaning._files(
            permuterm.model.settings.Settings().meaning.model, tmp_path_factory.mktemp("none")
        )
    except PermutermError as error:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(error))


def test_meaning_finds_a_synonym_and_reads_each_title_once(catalog_of, model, jsonl, monkeypatch):
    catalog = catalog_of(RECORDS)
    assert ranked(catalog, "motor cars") == []
    assert ranked(catalog, "motor cars", meaning=True)[0] == "cars"
    permuterm.add(catalog, jsonl({"id": "heart", "title": "Myocardial infarction"}))
    read, vectors = [], meaning._Model.vectors
    monkeypatch.setattr(
        meaning._Model, "vectors", lambda self, texts: read.extend(texts) or vectors(self, texts)
    )
    assert ranked(catalog, "heart attack", meaning=True)[0] == "heart"
    assert read == ["Myocardial infarction", "heart attack"]


def test_a_model_may_lie_in_a_folder(catalog_of, model):
    catalog = catalog_of(RECORDS)
    settings = catalog / "permuterm.toml"
    settings.write_text(settings.read_text().partition("[meaning]")[0] + '[meaning]\nmodel = "own"\n')
    (catalog / "own").mkdir()
    with pytest.raises(PermutermError, match=r"lacks model\.onnx"):
        ranked(catalog, "motor cars", meaning=True)
    for file in model:
        shutil.copy(file, catalog / "own")
    assert ranked(catalog, "motor cars", meaning=True)[0] == "cars"


@pytest.mark.parametrize(("key", "printed"), [("s", True), ("a", False)])
def test_review_suggests_see_also_and_nothing_is_printed_unasked(catalog_of, model, key, printed):
    catalog = catalog_of(RECORDS)

    def asked():
        return [each for each in permuterm.review(catalog) if each.kind == "like meaning"]

    def references():
        return {(row["from"], row["to"]) for row in permuterm.export(catalog, "crossrefs")}

    assert not asked()
    (question,) = permuterm.review(catalog, kinds="like-meaning")
    assert set(question.about) == {"KIDNEY FAILURE", "RENAL INSUFFICIENCY"}
    assert asked() == [question]
    assert question.about not in references()
    permuterm.decide(catalog, next(choice.line for choice in question.choices if choice.key == key))
    assert (question.about in references(), asked()) == (printed, [])
