"""Looking up the works that references name only by an identifier."""

import pytest

import permuterm
from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.model.periods import Period
from tests.harvesting.loopback import Paper, answering, from_request


@pytest.fixture(autouse=True)
def citing(server):
    server.elsewhere = {number: Paper(number, server.now) for number in range(900, 1020)}
    server.papers[0].cites = [*range(900, 1010), 5000]


def look_ups(server):
    return [each for each in server.requests if each.query.get("filter", "").startswith(("doi", "openalex"))]


def references(journal):
    return journal.scope.references()["text"].to_pylist()


@pytest.mark.parametrize("service", ["crossref", "openalex"])
def test_bare_references_become_works_in_batches_and_are_asked_for_once(journal, server, service):
    assert journal.first(service).bare_references == 111
    before = references(journal)
    harvested = journal.again(references=True)
    assert (harvested.number, harvested.described, harvested.not_found) == (2, 110, 1)
    assert len(look_ups(server)) == 3
    assert references(journal)[0].startswith(
        "Marshson A, 2020, Creek Studies, V4, P9001, DOI 10.5555/creek.900"
    )
    assert len(permuterm.cited(journal.folder, "Marshson A").works) == 7
    server.a_week_later()
    assert journal.again().number is None
    assert not look_ups(server)
    permuterm.remove(journal.folder, imports=2)
    assert references(journal) == before


def test_later_harvests_look_up_what_is_new_and_leave_earlier_quarters_alone(journal, server):
    journal.first(references=True)
    first_quarter = Scope(Catalog.open(journal.folder), Period.parse("2020Q1")).fingerprint
    server.a_week_later()
    server.publish(35, cites=[900, 1015])
    assert journal.again().described == 1
    assert [each.query["filter"] for each in look_ups(server)] == ["doi:10.5555/creek.1015"]
    assert Scope(Catalog.open(journal.folder), Period.parse("2020Q1")).fingerprint == first_quarter


def test_references_from_files_are_looked_up_and_an_interrupted_run_goes_on(journal, server, jsonl):
    cited = [
        "https://doi.org/10.5555/CREEK.900",
        "W100901",
        "doi:10.5555/a,b",
        "Quill B, 2001, DOI 10.5555/creek.902",
    ]
    permuterm.add(journal.folder, jsonl({"title": "Weirs", "references": cited}))
    server.faults = from_request(2, answering(500))
    with pytest.raises(permuterm.PermutermError, match="OpenAlex answered 500"):
        journal.again(references=True, endpoint=server.url)
    server.a_week_later()
    assert journal.again().described == 2
    assert [each.query["filter"] for each in server.requests] == ["openalex:W100901"]
    assert [text.split()[0] for text in references(journal)] == ["Marshson", "Heronson", cited[2], "Quill"]


def test_a_lost_file_of_works_is_named(journal):
    journal.first(references=True)
    (journal.folder / "store" / "works-000001.parquet").unlink()
    with pytest.raises(permuterm.PermutermError, match=r"works-000001.parquet: is missing"):
        references(journal)
