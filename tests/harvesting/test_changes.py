"""A first harvest, and later ones that take in what has changed."""

import pytest

import permuterm
from tests.commands import command
from tests.harvesting.loopback import ISSN


def test_every_page_is_stored_as_one_import(journal, service):
    harvested = journal.first(service)
    assert (harvested.number, harvested.added, journal.warnings) == (1, 25, "")
    assert journal.is_as_served()
    record = journal.record(3)
    assert (record.venue, record.year, record.volume, record.pages) == ("Creek Studies", 2020, "4", "31-39")
    assert not list((journal.folder / "cache" / "harvest").rglob("*.page"))


def test_a_run_with_no_change_stores_nothing(journal, server, service):
    journal.first(service)
    server.a_week_later()
    assert journal.again().number is None
    assert len(permuterm.status(journal.folder).imports) == 1


@pytest.mark.parametrize("service", ["crossref", "oai"])
def test_only_changes_are_fetched_and_the_next_run_starts_from_the_last(journal, server, service):
    journal.first(service)
    server.a_week_later()
    server.publish(25)
    server.publish(3, title="Wholly other words")
    harvested = journal.again()
    assert (harvested.added, harvested.corrected, server.sent) == (1, 1, 2)
    assert harvested.sources[0].since == "2026-02-28"
    assert journal.is_as_served()
    for since in "2026-03-07", "2026-03-14":
        server.a_week_later()
        assert (journal.again().sources[0].since, server.sent) == (since, 0)


@pytest.mark.parametrize("deletions", ["persistent", "no"])
def test_corrections_and_deletions_are_one_import_that_can_be_undone(journal, server, service, deletions):
    server.deletions = deletions
    journal.first(service)
    before, gone = journal.titles(), journal.record(7)
    server.a_week_later()
    server.publish(7, deleted=True)
    server.publish(3, title="Wholly other words")
    server.publish(25)
    harvested = journal.again()
    assert (harvested.added, harvested.corrected, harvested.withdrawn) == (1, 1, {gone.id: gone.title})
    assert journal.is_as_served()
    assert permuterm.status(journal.folder).imports[-1].read == 2
    permuterm.remove(journal.folder, imports="last")
    assert journal.titles() == before
    journal.again()
    assert journal.is_as_served()


def test_a_record_that_comes_back_is_restored_under_its_id(journal, server, service):
    journal.first(service)
    name = journal.record(7).id
    for deleted in True, False:
        server.a_week_later()
        server.publish(7, deleted=deleted)
        harvested = journal.again()
        assert journal.is_as_served()
    assert (list(harvested.restored), journal.record(7).id) == ([name], name)
    assert "withdrawn" not in journal.warnings
    permuterm.remove(journal.folder, imports="last")
    assert len(journal.titles()) == 24


def test_a_source_may_go_back_to_an_earlier_value(journal, server, service):
    journal.first(service)
    for title in "A slip", "", "A slip":
        server.a_week_later()
        server.publish(3, title=title)
        assert journal.again().corrected == 1
        assert journal.is_as_served()


def test_the_editors_corrections_stand(journal, server, service, jsonl):
    journal.first(service)
    names = {number: journal.record(number).id for number in (1, 2, 3, 4)}
    permuterm.edit(journal.folder, names[1], {"title": "Edited"})
    permuterm.add(journal.folder, jsonl({"id": names[2], "title": "Corrected in a file"}))
    permuterm.remove(journal.folder, names[3])
    server.a_week_later()
    for number in 1, 2, 3:
        server.publish(number, pages=f"{10 * number + 1}-{10 * number + 5}")
    server.publish(4, deleted=True)
    journal.again()
    permuterm.remove(journal.folder, names[4], restore=True)
    journal.again(everything=True)
    assert [(journal.record(n).title, journal.record(n).pages) for n in (1, 2)] == [
        ("Edited", "11-15"),
        ("Corrected in a file", "21-25"),
    ]
    assert list(permuterm.status(journal.folder).withdrawn) == [names[3]]


def test_a_deletion_spares_a_record_that_another_source_has(journal, server, jsonl):
    journal.first("openalex")
    permuterm.add(journal.folder, jsonl(server.papers[7].crossref()))
    server.a_week_later()
    server.publish(7, deleted=True)
    assert not journal.again().withdrawn
    assert "was deleted at its source, but stays" in journal.warnings
    assert len(journal.titles()) == 25


def test_several_sources_make_one_record_and_are_all_asked_again(journal, server):
    for service in "crossref", "openalex", "oai":
        journal.first(service)
    assert journal.is_as_served()
    server.a_week_later()
    server.publish(7, deleted=True)
    harvested = journal.again()
    assert (harvested.number, len(harvested.sources), len(harvested.withdrawn)) == (4, 3, 1)


def test_all_is_fetched_again_once_an_earlier_harvest_is_undone(journal, server, service):
    journal.first(service)
    server.a_week_later()
    server.publish(25)
    journal.again()
    permuterm.remove(journal.folder, imports=1)
    assert journal.again().added == 25
    assert journal.is_as_served()


def test_the_richest_format_is_tried_first_and_a_set_is_kept(journal, server):
    server.formats, server.granularity = ["oai_dc", "rfc1807", "jats"], "YYYY-MM-DDThh:mm:ssZ"
    journal.again(oai=f"{server.url}/oai?verb=ListRecords&metadataPrefix=rfc1807", oai_set="creek")
    assert [each.query.get("metadataPrefix") for each in server.requests[2:4]] == ["jats", "oai_dc"]
    assert "cannot give every record as jats, so oai_dc is read" in journal.warnings
    server.a_week_later()
    journal.again()
    asked = {
        "verb": "ListRecords",
        "metadataPrefix": "oai_dc",
        "set": "creek",
        "from": "2026-02-28T00:00:00Z",
    }
    assert server.requests[-1].query == asked


def test_the_command_leads_from_an_issn_to_a_series(journal, server):
    server.publish(3, cites=[900])
    said = command(journal.folder, "harvest", "--issn", ISSN.replace("-", ""), "--endpoint", server.url)
    assert said.splitlines() == [
        f"Crossref {ISSN}: 25 records.",
        "25 added, 0 corrected, 0 withdrawn, 0 rejected. Stored as import 1.",
        "1 cited work is known only by a DOI or an id. `permuterm harvest --references` looks them up.",
    ]
    command(journal.folder, "build", "--series", "--format", "html")
    assert (journal.folder / "output" / "2020Q4" / "edition.json").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "nothing to harvest yet"),
        ({"issn": "1234-5678"}, "last digit"),
        ({"issn": "Creek"}, "not an ISSN"),
        ({"issn": ISSN, "source": "scopus"}, "use crossref or openalex"),
        ({"issn": ISSN, "oai": "http://127.0.0.1/oai"}, "not both"),
        ({"oai_set": "creek"}, "add --oai"),
        ({"oai": "file:///oai"}, "not a URL"),
        ({"oai": "http://ada:secret@127.0.0.1/oai"}, "password"),
        ({"issn": ISSN, "endpoint": "http://127.0.0.1/?api_key=secret"}, "environment"),
        ({"issn": ISSN, "timeout": 0}, "time-out"),
    ],
)
def test_wrong_options_are_refused_before_any_request(journal, server, options, message):
    with pytest.raises(permuterm.UsageError, match=message) as raised:
        journal.again(**options)
    assert "secret" not in str(raised.value)
    assert not server.requests
