import pytest

from permuterm.api.catalog import remove
from permuterm.api.status import status
from permuterm.model.diagnostics import PermutermError


def test_undoing_an_import_undoes_its_records_and_its_corrections(desk, paper):
    desk.add(paper(id="pmid:7"))
    before = desk.records(), desk.scope().fingerprint
    desk.add(paper(id="pmid:7", title="Wrong"), "Stray")
    assert remove(desk.path, imports=["last"]).records == 1
    assert (desk.records(), desk.scope().fingerprint) == before


def test_a_record_that_another_import_also_brought_stays(desk, jsonl):
    file = jsonl("Moths", "Peat")
    desk.add_files(file)
    desk.add("Moths", "Voles")
    remove(desk.path, imports=[file.name])
    assert desk.titles() == ["Moths", "Voles"]


def test_a_record_can_join_two_held_ones_until_its_import_is_undone(desk, paper):
    desk.add(paper(title="Tides", identifiers=["pmid:7"]), paper(title="Gezeiten", identifiers=["pmc:PMC1"]))
    assert desk.add(paper(title="Tides", identifiers=["pmid:7", "pmc:PMC1"], month=2)).duplicates == 1
    assert desk.titles() == ["Tides"]
    remove(desk.path, imports=[2])
    assert desk.titles() == ["Gezeiten", "Tides"]


@pytest.mark.parametrize("name", ["mine", "https://doi.org/10.5555/A.1", "1-3-1", "PMID:7"])
def test_a_withdrawn_record_stays_out_until_it_is_restored(name, desk, paper):
    desk.add(paper(id="mine", doi="10.5555/a.1", identifiers=["pmid:7"]), "Moths")
    assert remove(desk.path, name).titles == status(desk.path).withdrawn == {"mine": paper()["title"]}
    assert desk.add(paper(month=4)).duplicates == 1
    assert desk.titles() == ["Moths"]
    assert "--restore mine" in desk.warnings
    remove(desk.path, name, restore=True)
    assert desk.records()[1]["month"] == 4


def test_a_withdrawal_outlasts_its_import_but_takes_no_stranger(desk):
    desk.add({"id": "1", "title": "Retracted"})
    remove(desk.path, "1")
    remove(desk.path, imports=[1])
    desk.add({"id": "1", "title": "Innocent"})
    desk.add({"id": "1", "title": "Retracted"})
    assert desk.titles() == ["Innocent"]
    assert "withdrawn" in desk.warnings


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"records": ["a", "nothing"]}, "no record 'nothing'"),
        ({"records": ["10.5555/book"]}, "fits 2 records"),
        ({"records": ["a"], "restore": True}, "not withdrawn"),
        ({"imports": [9]}, "no import '9'"),
        ({}, "name either"),
    ],
)
def test_a_doubtful_removal_changes_nothing(arguments, message, desk):
    desk.add({"id": "a", "title": "Clay", "doi": "10.5555/book"}, {"title": "Gravel", "doi": "10.5555/book"})
    before = desk.stored()
    with pytest.raises(PermutermError, match=message):
        remove(desk.path, **arguments)
    assert desk.stored() == before


def test_a_reader_that_opened_earlier_survives_a_removal(desk):
    desk.add({"title": "Moths", "references": ["A"]})
    scope = desk.scope()
    remove(desk.path, imports=[1])
    desk.add("Peat")
    assert [(record.title, record.references) for record in scope.records(scope.rows)] == [("Moths", ["A"])]
