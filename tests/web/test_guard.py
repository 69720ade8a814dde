import json

import pytest

from permuterm.web import screens
from permuterm.web.guard import MEGABYTE, Access
from tests.web.cases import decisions

DECISION = {"line": "stop KELP"}
NONE = {"terms": [], "works": [], "records": [], "people": []}


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:80", "127.0.0.1:8642", "[::1]:8642"])
def test_loopback_names_are_answered(reader, host):
    assert reader.get("/editions", headers={"Host": host}).status_code == 200


@pytest.mark.parametrize(
    "host",
    ["other.example", "localhost.other.example", "127.0.0.1.other.example", "192.0.2.1", "a@localhost", ""],
)
def test_a_foreign_host_is_told_nothing(reader, host):
    answer = reader.get("/status", headers={"Host": host, "Accept": "text/html"})
    assert answer.status_code == 421
    assert "shore" not in answer.text


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://other.example"},
        {"Origin": "http://127.0.0.1:9000"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_another_site_cannot_write(reader, filled, headers):
    assert reader.post("/decide", data=DECISION, headers=headers).status_code == 403
    assert decisions(filled) == NONE


def test_its_own_pages_can_write(editor, catalog):
    own = {"Origin": "http://127.0.0.1:8642", "Sec-Fetch-Site": "same-origin"}
    assert editor.post("/decide", data=DECISION, headers=own).status_code == 200
    assert decisions(catalog)["terms"] == ["stop KELP"]


@pytest.mark.parametrize(
    "access",
    [Access("192.0.2.1"), Access("0.0.0.0"), Access(read_only=True), Access(names=("index.example",))],
)
def test_beyond_loopback_every_write_is_refused(connect, filled, reader, access):
    client, routes = connect(filled, access), reader.get("/openapi.json").json()["paths"]
    writes = [(method, path) for path, methods in routes.items() for method in methods if method != "get"]
    assert {client.request(method, path, data=DECISION).status_code for method, path in writes} == {403}
    for screen in "status", "cited", "review", "alerts", "build":
        page = client.get(f"/{screen}").text
        assert "read-only" in page
        assert not any(
            control in page for control in ('method="post"', 'class="pick"', "data-line", "Build the")
        )


def test_beyond_loopback_only_addresses_and_given_names_are_answered():
    access = Access("0.0.0.0", ("Index.example",))
    assert access.answers_to("192.0.2.1:8642") and access.answers_to("index.example")
    assert not access.answers_to("other.example")


def test_a_long_upload_is_refused_whether_or_not_it_states_its_length(connect, catalog):
    client = connect(catalog, Access(upload_limit=MEGABYTE))
    stated = client.build_request("POST", "/add", files={"files": ("long.ris", b"x" * MEGABYTE)})
    unstated = client.build_request(
        "POST",
        "/add",
        content=iter([stated.read()]),
        headers={"Content-Type": stated.headers["Content-Type"]},
    )
    assert "Content-Length" not in unstated.headers
    for request in stated, unstated:
        answer = client.send(request)
        assert (answer.status_code, answer.json()["error"]["message"][:17]) == (413, "no more than 1 MB")


def test_only_the_files_of_an_edition_are_served(editor, catalog):
    edition = catalog / "output" / "all"
    edition.mkdir(parents=True)
    for name in "index.html", "notes.txt":
        (edition / name).write_text(name, encoding="utf-8")
    (edition / "link.txt").symlink_to(catalog / "permuterm.toml")
    listed = ["index.html", "link.txt", "../../permuterm.toml", str(catalog / "permuterm.toml")]
    (edition / "edition.json").write_text(json.dumps({"files": listed}), encoding="utf-8")
    assert editor.get("/editions/all/").text == "index.html"
    refused = [
        "all/notes.txt",
        "all/link.txt",
        "all/..%2F..%2Fpermuterm.toml",
        "%2E%2E/permuterm.toml",
        "all/%00",
    ]
    for path in [*refused, f"all/{catalog}/permuterm.toml"]:
        assert editor.get(f"/editions/{path}").status_code == 404, path
    assert editor.get("/assets/..%2Fbase.html").status_code == 404


def test_every_answer_forbids_foreign_and_inline_scripts(reader):
    for path in "/status", "/nothing", "/lookup?q=kelp&format=ris", "/assets/page.js":
        headers = reader.get(path).headers
        assert "default-src 'none'; script-src 'self';" in headers["Content-Security-Policy"]
        assert headers["X-Content-Type-Options"] == "nosniff"
    assert "unsafe" not in reader.get("/status").headers["Content-Security-Policy"]


def test_the_editions_frame_can_be_served_as_it_is():
    frame = screens.assets()["frame.css"].read_text(encoding="utf-8")
    assert "--paper" in frame and "{{" not in frame and "{%" not in frame
