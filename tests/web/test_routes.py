import json
import threading
from pathlib import Path
from xml.etree import ElementTree

import msgspec
import pytest

from permuterm.api.analysis import rpys
from permuterm.api.catalog import add, init
from permuterm.api.export import export as export_rows
from permuterm.api.lookup import lookup
from permuterm.api.status import status
from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.web.stale_fallback import StaleFallback
from tests.web.cases import MARKUP, SELYE, decisions

BROWSER = {"Accept": "text/html"}
SCREENS = [
    "status",
    "lookup",
    "cited",
    "resolve",
    "review",
    "terms",
    "rpys",
    "measures",
    "alerts",
    "build",
    "editions",
]


def result(answer):
    assert answer.status_code == 200, answer.text
    return answer.json()["result"]


def test_every_route_is_described_on_a_page_and_in_the_manual(reader):
    described = reader.get("/openapi.json").json()["paths"]
    routes = {(method, path[1:]) for path, methods in described.items() for method in methods}
    assert routes >= {("get", name) for name in SCREENS}
    page, manual = reader.get("/openapi").text, Path(__file__).parents[2] / "docs" / "routes.md"
    for method, name in routes:
        assert f"/{name}</h2>" in page
        assert f"`{method.upper()} /{name}`" in manual.read_text(encoding="utf-8")


def test_json_is_the_librarys_result(reader, filled):
    for path, expected in [
        ("/lookup?q=kelp+storm&period=2015&limit=3", lookup(filled, "kelp storm", period="2015", limit=3)),
        ("/rpys?years=1940-1950&window=3&period=", rpys(filled, years="1940-1950", window=3)),
    ]:
        assert result(reader.get(f"{path}&format=json")) == json.loads(msgspec.json.encode(expected))


@pytest.mark.parametrize("screen", SCREENS)
def test_every_query_can_be_had_as_xml(reader, screen):
    root = ElementTree.fromstring(reader.get(f"/{screen}?q=kelp&format=xml").content)
    assert root.find("records/record" if screen == "lookup" else "warnings") is not None
    assert root.find("error") is None


@pytest.mark.parametrize(
    ("path", "start"),
    [
        ("/lookup?q=kelp&format=ris", b"TY  - "),
        ("/lookup?q=kelp&format=bibtex", b"@article"),
        ("/terms?format=csv", b"\xef\xbb\xbfterm,items"),
        ("/terms?q=kelp&format=csv", b"\xef\xbb\xbfterm,year"),
        ("/rpys?list=years&format=csv", b"\xef\xbb\xbfyear,count"),
    ],
)
def test_files(reader, path, start):
    answer = reader.get(path)
    assert answer.content.startswith(start)
    assert answer.headers["Content-Disposition"].startswith("attachment")


def test_a_profile_has_feeds_that_mark_nothing_as_told(editor):
    result(editor.post("/watch", data={"name": "Dr Lind", "words": "cormorant", "author": ""}))
    for format, entry in ("atom", "{*}entry"), ("rss", "channel/item"), ("atom", "{*}entry"):
        feed = ElementTree.fromstring(
            editor.get("/alerts", params={"name": "Dr Lind", "format": format}).content
        )
        assert [each.findtext("{*}title")[:9] for each in feed.findall(entry)] == ["Cormorant"]
    assert result(editor.post("/watch", data={"name": "Dr Lind", "remove": "true"}))["profile"] is None


def test_record_text_stays_text(editor):
    result(editor.post("/watch", data={"name": MARKUP, "words": "cormorant"}))
    (item,) = result(editor.get("/lookup?q=cormorant&format=json"))["items"]
    paths = ["lookup?q=cormorant", f"record?id={item['record']['id']}", "cited?q=1920", "terms?q=cormorant"]
    paths += [
        "rpys?years=1920",
        "measures?q=cormorant",
        "alerts",
        "review",
        "lookup?q=<blink>&period=<blink>",
    ]
    for path in paths:
        page = editor.get(f"/{path}", headers=BROWSER).text
        assert "&lt;blink" in page.lower(), path
        assert "<blink" not in page.lower(), path


def test_every_screen_of_an_empty_catalog_says_what_to_do(connect, tmp_path):
    client = connect(init(tmp_path / "new"))
    for screen in SCREENS:
        answer = client.get(f"/{screen}", headers=BROWSER)
        invitation = {"status": "Drop export files", "editions": "Build one"}.get(screen, "Add some exports")
        assert (answer.status_code, invitation in answer.text) == (200, True), screen


@pytest.mark.parametrize(
    ("path", "code", "message"),
    [
        ("/lookup?q=kelp&period=2015Q5", 400, "not a period"),
        ("/lookup?q=kelp&limit=many", 400, "should be a valid integer"),
        ("/rpys?window=4", 400, "cannot be centred"),
        ("/terms?q=zebra", 422, "zebra"),
        ("/record?id=none", 422, "no record with the id"),
        ("/preview?paper=A0", 422, "not a paper size"),
        ("/add", 405, "not for that method"),
        ("/nothing", 404, "no such page"),
    ],
)
def test_a_failure_is_a_message_for_the_eye_or_for_a_program(reader, path, code, message):
    page, data = reader.get(path, headers=BROWSER), reader.get(path)
    assert (page.status_code, data.status_code) == (code, code)
    assert message in page.text and 'role="alert"' in page.text
    assert message in data.json()["error"]["message"]


def test_broken_settings_are_named_with_their_line(editor, catalog):
    (catalog / "permuterm.toml").write_text("[layout]\ncolumns = many\n", encoding="utf-8")
    for screen in SCREENS:
        page = editor.get(f"/{screen}", headers=BROWSER)
        assert (page.status_code, "<b>permuterm.toml, line 2:</b>" in page.text) == (422, True), screen


def test_a_fault_of_our_own_shows_no_traceback(reader, monkeypatch, caplog):
    monkeypatch.setattr("permuterm.api.cited.cited", lambda *_, **__: 1 / 0)
    page = reader.get("/cited", headers=BROWSER)
    assert (page.status_code, "Unexpected ZeroDivisionError" in page.text) == (500, True)
    assert "Traceback" not in page.text + caplog.text


def test_decisions_are_checked_and_go_into_the_same_files(editor, catalog):
    result(
        editor.post(
            "/decide", data={"line": "same", "reference": [SELYE, "Roth U, 1931, REED | FERN, V2, P3"]}
        )
    )
    assert editor.post("/decide", data={"line": "correct KELP"}).json()["error"]["hint"]
    line = rf"same {SELYE} | Roth U, 1931, REED \| FERN, V2, P3"
    assert decisions(catalog) == {"terms": [], "records": [], "works": [line], "people": []}
    assert [result(editor.post("/undo")) for _ in range(2)] == [line, None]


def test_an_upload_keeps_its_bare_name_and_can_be_undone(editor, catalog):
    sent = [
        ("../../week.jsonl", b'{"title": "Walrus"}\n{"year": 1}\n'),
        ("week.jsonl", b'{"title": "Narwhal"}\n'),
    ]
    added = result(editor.post("/add", files=[("files", file) for file in sent], data={"issue": "2016Q1"}))
    assert (added["read"], added["added"], added["rejected"]) == (3, 2, 1)
    assert [(each["file"], each["line"]) for each in added["rejections"]] == [("week.jsonl", 2)]
    latest = status(catalog, brief=True).imports[-1]
    assert ({*latest.files}, latest.issue) == ({"week.jsonl", "week (2).jsonl"}, "2016Q1")
    assert result(editor.post("/remove", data={"import": "2"}))["records"] == 62


def test_it_answers_while_another_writes_and_then_sees_the_change(editor, catalog, jsonl):
    with Catalog.open(catalog).writing():
        assert result(editor.get("/lookup?q=walrus&format=json"))["found"] == 0
        assert editor.get("/status").status_code == 200
        assert result(editor.post("/decide", data={"line": "stop KELP"}))
    add(catalog, jsonl("The walrus"))
    editor.app.state.workbench.fallback.seconds = 120
    assert result(editor.get("/lookup?q=walrus&format=json"))["found"] == 1


def test_while_an_index_is_made_the_earlier_one_answers_and_says_so():
    made, fallback, reporter = threading.Event(), StaleFallback(0.01), Reporter()

    def ask(wait):
        return "new" if (made.wait(60) if wait else made.is_set()) else "earlier"

    assert fallback.answer(None, ask, reporter) == "earlier"
    assert "from before the change" in str(reporter.warnings.pop())
    made.set()
    fallback.seconds = 60
    assert (fallback.answer(None, ask, reporter), reporter.warnings) == ("new", [])


def test_the_earlier_index_never_says_that_there_is_no_such_thing():
    for earlier in "", None:
        asked = threading.Event()

        def ask(wait, earlier=earlier, asked=asked):
            if wait:
                return asked.wait(60) and "new"
            asked.set()
            if earlier is None:
                raise PermutermError("no such record")
            return earlier

        reporter = Reporter()
        assert (StaleFallback(0.01).answer(None, ask, reporter, bool), reporter.warnings) == ("new", [])


def test_records_are_edited_joined_and_parted_and_each_is_undone(editor, catalog):
    before = list(export_rows(catalog, "records"))
    first, second = (row["id"] for row in before[:2])
    edited = result(editor.post("/edit", data={"record": first, "change": [f"title={MARKUP}", "pages="]}))
    assert edited["records"] == result(editor.get(f"/edit?record={first}"))["records"]
    assert edited["records"][0]["origins"]["pages"]["correction"] == 1
    assert editor.post("/edit", data={"record": first, "change": "year=soon"}).status_code == 400
    assert result(editor.post("/join", data={"record": first, "other": second}))["number"] == 2
    assert len(result(editor.post("/part", data={"record": first}))["records"]) == 2
    assert "3 corrections" in editor.get("/status", headers=BROWSER).text
    assert result(editor.post("/undo")) == f"part {first} | {second}"
    result(editor.post("/remove", data={"correction": ["1", "2"]}))
    assert list(export_rows(catalog, "records")) == before
