"""Services that throttle, fail, hang, miscount or repeat themselves; and harvests that are stopped."""

import gzip
import logging
import random
import subprocess
import sys
import threading

import pytest

import permuterm
from permuterm.harvesting import client
from tests.harvesting.loopback import ISSN, Loopback, answering, cut_off, from_request, hanging

SECOND_PAGE = {"crossref": 2, "openalex": 2, "oai": 4}


def is_empty(journal):
    return not permuterm.status(journal.folder).imports


@pytest.mark.parametrize("fault", [answering(500), answering(502, "<html>"), cut_off, hanging])
def test_a_passing_failure_is_tried_again(journal, server, service, waits, fault):
    server.faults = {SECOND_PAGE[service]: fault}
    journal.first(service, timeout=1 if fault is hanging else 60)
    assert journal.is_as_served()
    assert 1 in waits


@pytest.mark.parametrize("asked", ["42", "Sun, 01 Mar 2026 00:00:42 GMT"])
@pytest.mark.parametrize("status", [429, 503])
def test_retry_after_is_obeyed(journal, server, waits, status, asked):
    server.faults = {2: answering(status, headers={"Retry-After": asked})}
    journal.first()
    assert max(waits) == 42


def test_requests_keep_to_the_rate_that_the_service_names(journal, server, waits, monkeypatch):
    monkeypatch.setattr(client.time, "monotonic", lambda: 0)
    server.rate, server.faults = "4", {2: answering(429)}
    journal.first()
    assert waits == [0, 0.25, 1, 0.5, 0.5]


def test_a_spent_budget_stops_the_run_and_says_for_how_long(journal, server):
    server.faults = {2: answering(429, headers={"X-RateLimit-Remaining": "0", "X-RateLimit-Reset": "7200"})}
    with pytest.raises(permuterm.PermutermError, match="asks for a wait of 120 minutes"):
        journal.first("openalex")
    assert len(server.requests) == 2


def test_a_lasting_failure_stores_nothing_and_the_next_run_goes_on(journal, server, service, waits):
    server.faults = from_request(SECOND_PAGE[service], answering(500))
    with pytest.raises(permuterm.PermutermError, match="answered 500 Internal Server Error, in 6 attempts"):
        journal.first(service)
    assert [wait for wait in waits if wait >= 1] == [1, 2, 4, 8, 16]
    assert is_empty(journal)
    server.faults = {}
    assert (journal.again().added, server.sent) == (25, 25)


def test_a_killed_harvest_goes_on_with_nothing_lost_or_doubled(journal, server):
    reached = threading.Event()
    server.faults = {3: lambda handler: (reached.set(), hanging(handler))}
    arguments = ["-C", journal.folder, "harvest", "--issn", ISSN, "--endpoint", server.url]
    with subprocess.Popen([sys.executable, "-m", "permuterm", *arguments]) as process:
        assert reached.wait(120)
        process.kill()
    assert is_empty(journal)
    assert (journal.again().added, server.sent) == (25, 25)
    assert journal.is_as_served()


def test_a_cursor_that_has_expired_begins_the_list_again(journal, server, service):
    expired = '<OAI-PMH><error code="badResumptionToken"/></OAI-PMH>'
    server.faults = {
        SECOND_PAGE[service] + 1: answering(200, expired) if service == "oai" else answering(404)
    }
    assert journal.first(service).added == 25
    assert (server.sent, permuterm.status(journal.folder).imports[0].read) == (45, 25)


def test_one_cursor_for_every_page_is_followed_and_a_skipped_page_is_made_good(journal, server):
    server.scrolls, server.faults = True, {2: cut_off}
    journal.first()
    assert journal.is_as_served()
    assert not journal.warnings


def test_a_list_that_repeats_a_page_for_ever_is_given_up(journal, server, service):
    def first_page(handler):
        handler.reply(*server.answer(server.requests[SECOND_PAGE[service] - 2]))

    server.faults = from_request(SECOND_PAGE[service], first_page)
    with pytest.raises(permuterm.PermutermError, match="the same records over and over, after 10 of 25"):
        journal.first(service)
    assert is_empty(journal)


def test_a_short_list_is_said_to_be_so_and_deletes_nothing(journal, server, service):
    journal.first(service)
    server.a_week_later()
    del server.papers[7]
    server.miscount = 1
    assert not journal.again(everything=True).withdrawn
    assert "the service counts 25 records, but sent 24" in journal.warnings
    server.miscount = 0
    assert len(journal.again().withdrawn) == 1


def test_an_empty_list_withdraws_nothing(journal, server, service):
    journal.first(service)
    server.papers = {}
    with pytest.raises(permuterm.PermutermError, match="lists no records"):
        journal.again(everything=True)
    assert len(journal.titles()) == 25


def test_an_unknown_issn_is_named_and_not_remembered(journal, server):
    with pytest.raises(permuterm.PermutermError, match="knows no journal with the ISSN 0000-0019"):
        journal.again(issn="0000-0019", endpoint=server.url)
    with pytest.raises(permuterm.UsageError, match="nothing to harvest"):
        journal.again()


def test_a_series_that_is_no_journal_is_found_by_a_filter(journal, server):
    server.faults = {1: answering(404, "Resource not found.")}
    assert journal.first().added == 25


@pytest.mark.parametrize("fault", [answering(200, "<html>Creek Studies</html>"), answering(403)])
def test_what_is_no_oai_server_is_asked_only_once(journal, server, fault):
    server.faults = {1: fault}
    with pytest.raises(permuterm.PermutermError, match="check the address"):
        journal.first("oai")
    assert len(server.requests) == 1


def test_a_reply_may_not_unpack_past_the_limit(journal, server, monkeypatch):
    monkeypatch.setattr(client, "LARGEST_REPLY", 2**20)
    server.faults = {1: answering(200, gzip.compress(b" " * 2**21), {"Content-Encoding": "gzip"})}
    with pytest.raises(permuterm.PermutermError, match="longer than the limit of 1 MB"):
        journal.first()


@pytest.mark.parametrize(
    ("service", "variable", "header"),
    [
        ("crossref", "CROSSREF_API_KEY", "crossref-plus-api-token"),
        ("openalex", "OPENALEX_API_KEY", "authorization"),
    ],
)
def test_a_key_reaches_only_its_service(journal, server, monkeypatch, caplog, service, variable, header):
    monkeypatch.setenv(variable, "s3cret")
    monkeypatch.setenv("PERMUTERM_MAILTO", "editor@creek.example")
    caplog.set_level(logging.DEBUG)
    other = Loopback(25)
    server.faults = {
        1: lambda handler: handler.reply(302, "", {"Location": other.url + handler.path}),
        2: answering(401, '{"error": "Invalid key", "message": "s3cret is not known"}'),
    }
    with pytest.raises(permuterm.PermutermError, match=rf"401: \[key\] is not known; check {variable}"):
        journal.first(service)
    other.close()
    journal.again()
    assert {request.headers[header] for request in server.requests} == {"Bearer s3cret"}
    assert "mailto:editor@creek.example" in server.requests[0].headers["user-agent"]
    assert header not in other.requests[0].headers
    assert "s3cret" not in caplog.text
    assert not any(b"s3cret" in file.read_bytes() for file in journal.folder.rglob("*") if file.is_file())


def test_a_damaged_reply_gives_records_or_a_clear_error(tmp_path, journal, server, service):
    chance, outcomes = random.Random(5), set()

    def damaged(handler):
        body = bytearray(server.answer(handler.asked)[1].encode())
        at = chance.randrange(len(body))
        body[at : at + chance.choice([0, 1, 30])] = chance.choice(
            [b"", b"<", b"&", b'"', b"\xff", b"\0", b"]"]
        )
        handler.reply(200, bytes(body))

    for _ in range(25):
        server.requests, server.faults = [], {chance.randint(1, SECOND_PAGE[service]): damaged}
        try:
            outcomes.add(journal.first(service, everything=True).sources[0].listed >= 24 or journal.warnings)
        except permuterm.PermutermError as error:
            outcomes.add(str(error))
    assert all(outcomes)
    server.faults = {}
    journal.first(service, everything=True)
    assert len(journal.titles()) == 25


def test_the_recorded_replies_are_harvested(journal, server, corpora):
    def recorded(status, name):
        return answering(status, (corpora / "publishers" / name).read_bytes())

    pages = [recorded(200, f"crossref-rest/plosone-cursor-{number}.json") for number in (1, 2, 3)]
    server.papers, server.scrolls = {}, True
    server.faults = dict(enumerate([*pages, recorded(404, "crossref-rest/error-cursor.json"), *pages], 1))
    server.miscount = 274_684
    assert journal.first().added == 90
    assert "counts 274,684 records, but sent 90" in journal.warnings
    server.a_week_later()
    server.faults = {1: recorded(200, "openalex/batch-1.json"), 2: recorded(200, "openalex/batch-2-end.json")}
    assert journal.first("openalex").added == 2
    for service, status, name, words in [
        ("crossref", 400, "crossref-rest/error-400.json", "must be a positive integer"),
        ("openalex", 400, "openalex/error-400.json", "is not a valid field"),
        ("openalex", 401, "openalex/error-401.json", "API key not found"),
    ]:
        server.requests, server.faults = [], {1: recorded(status, name)}
        with pytest.raises(permuterm.PermutermError, match=words):
            journal.first(service)
