import shutil
from concurrent.futures import ThreadPoolExecutor

import feedparser
import lxml.html
import pytest
from fastapi.testclient import TestClient

from permuterm.api.alerts import alerts, profiles, watch
from permuterm.api.catalog import add, init, remove
from permuterm.api.cited import cited
from permuterm.api.render import render
from permuterm.model.diagnostics import PermutermError, Reporter, UsageError
from permuterm.web.app import create_app
from tests.commands import command

SELYE = "Selye H, 1946, J CLIN ENDOCRINOL, V6, P117"
MARKUP = 'Stress at T<5 & "p" <script>alert(1)</script> ]]>'


def paper(title, *authors, references=(), **fields):
    names = [{"family": family, "given": "A"} for family in authors]
    return {"title": title, "authors": names, "year": 1950, "references": list(references), **fields}


OLD = paper("Birth control in rural clinics", "Lind", references=[SELYE], doi="10.5555/old")
NEW = [
    paper("Control of births in towns", "Okafor", doi="10.5555/towns"),
    paper("Adrenal weight in the rat", "Quist", references=["SELYE H., 1946, J CLIN ENDOCR, V6, P117"]),
    paper("A survey of midwives", "Marlow", "Lind"),
    paper("Clinics revisited", "Roth", references=["10.5555/old"]),
    paper("Tidal mixing", "Ueda"),
]


@pytest.fixture
def catalog(tmp_path, jsonl):
    folder = init(tmp_path / "catalog")
    add(folder, jsonl(OLD))
    watch(folder, "Ward", authors="Lind A", works=SELYE, words="birth control")
    return folder


def titles(found):
    return sorted(clipping.record.title for alert in found for clipping in alert.clippings)


def tell(catalog, *names, **options):
    return titles(alerts(catalog, names, deliver=lambda found: None, **options))


def test_each_new_item_is_told_once_with_its_reason(catalog, jsonl):
    assert tell(catalog) == []
    add(catalog, jsonl(*NEW))
    (alert,) = alerts(catalog)
    assert {c.record.title: [reason.kind for reason in c.reasons] for c in alert.clippings} == {
        "Control of births in towns": ["words"],
        "Adrenal weight in the rat": ["cites"],
        "A survey of midwives": ["by"],
        "Clinics revisited": ["cites"],
    }
    assert tell(catalog) == titles([alert])
    shutil.rmtree(catalog / "cache", ignore_errors=True)  # Windows keeps the open look-up index
    assert tell(catalog) == []
    assert len(titles(alerts(catalog, everything=True))) == 5


def test_profiles_are_told_separately_and_a_limit_loses_nothing(catalog, jsonl):
    watch(catalog, "Sea", words=["tidal", "midwives"])
    add(catalog, jsonl(*NEW))
    assert tell(catalog, "sea") == ["A survey of midwives", "Tidal mixing"]
    first, rest = tell(catalog, limit=3), tell(catalog)
    assert (len(first), len(rest)) == (3, 1) and "A survey of midwives" in first + rest


def test_nothing_is_lost_if_delivery_fails(catalog, jsonl):
    def fail(found):
        raise OSError("disk full")

    add(catalog, jsonl(*NEW))
    with pytest.raises(OSError, match="disk full"):
        alerts(catalog, deliver=fail)
    assert len(tell(catalog)) == 4


def test_two_runs_at_once_tell_each_item_once(catalog, jsonl):
    add(catalog, jsonl(*NEW))
    with ThreadPoolExecutor(2) as pool:
        assert sorted(map(len, pool.map(tell, [catalog, catalog]))) == [0, 4]


def test_an_undone_import_made_again_from_another_export_is_not_news(catalog, jsonl):
    add(catalog, jsonl(*NEW))
    tell(catalog)
    remove(catalog, imports=["last"])
    assert tell(catalog) == []
    other = [r | {"title": r["title"].upper(), "venue": "Lancet", "id": f"n{n}"} for n, r in enumerate(NEW)]
    add(catalog, jsonl(*other, paper("Birth control abroad", "Voss")))
    assert tell(catalog) == ["Birth control abroad"]


def test_an_id_that_passes_to_another_item_does_not_hide_it(catalog, jsonl):
    add(catalog, jsonl(paper("Birth control abroad", "Voss", id="1")))
    tell(catalog)
    remove(catalog, imports=["last"])
    add(catalog, jsonl(paper("Midwives in winter", "Lind", id="1")))
    assert tell(catalog) == ["Midwives in winter"]


def test_items_with_one_title_are_each_told(catalog, jsonl):
    def editorial(issue):
        return paper("Editorial", "Lind", venue="Lancet", volume="2", issue=issue, pages="1")

    add(catalog, jsonl(editorial("1")))
    tell(catalog)
    remove(catalog, imports=["last"])
    add(catalog, jsonl(editorial("1"), editorial("2")))
    assert [clipping.record.issue for clipping in alerts(catalog)[0].clippings] == ["2"]


def test_a_corrected_or_restored_item_is_not_news_and_a_withdrawn_one_waits(catalog, jsonl):
    add(catalog, jsonl(OLD | {"title": "Birth control in rural clinics: a survey"}, NEW[0]))
    remove(catalog, ["10.5555/old", "10.5555/towns"])
    assert tell(catalog) == []
    remove(catalog, ["10.5555/old", "10.5555/towns"], restore=True)
    assert tell(catalog) == [NEW[0]["title"]]


def test_references_that_come_later_are_news(catalog, jsonl):
    add(catalog, jsonl(NEW[1] | {"references": []}))
    assert tell(catalog) == []
    add(catalog, jsonl(NEW[1]))
    assert tell(catalog) == [NEW[1]["title"]]


def test_adding_to_a_profile_keeps_what_awaits_telling(catalog, jsonl):
    add(catalog, jsonl(*NEW))
    assert watch(catalog, "ward", words=["midwives", "tidal"]).held == 1
    assert len(told := tell(catalog)) == 4 and "Tidal mixing" not in told


def test_a_work_may_be_watched_before_it_is_cited(catalog, jsonl):
    watch(catalog, "Early", works=["10.5555/x1", "Smith 1940"], reporter=(reporter := Reporter()))
    assert len(reporter.warnings) == 2
    near = paper("Near", "Voss", references=["10.5555/x12", "Smithson B, 1940, NATURE, V3, P4"])
    add(catalog, jsonl(near, paper("Exact", "Ueda", references=["doi:10.5555/X1"])))
    assert tell(catalog, "Early") == ["Exact"]


def test_a_works_name_is_saved_as_its_text(catalog):
    profile = watch(catalog, "Named", works=cited(catalog, "Selye").works[0].work).profile
    assert [interest.text for interest in profile.interests] == [SELYE]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_editors_lines_are_read_and_kept(catalog, encoding):
    file = catalog / "alerts" / "profiles.txt"
    file.write_bytes("# Løn's list\r\n[Løn]\r\nAuthor  Lind\r\n\r\n[Sea]\r\nwords tidal".encode(encoding))
    watch(catalog, "løn", words="rat")
    watch(catalog, "Løn", authors="lind", remove=True)
    watch(catalog, "Sea", remove=True)
    assert file.read_text(encoding="utf-8").split("\n")[:3] == ["# Løn's list", "[Løn]", "words rat"]
    assert [profile.name for profile in profiles(catalog)] == ["Løn"]


@pytest.mark.parametrize("name", ["profiles.txt", "told.jsonl"])
def test_a_damaged_line_is_named_and_nothing_changes(catalog, name):
    file = catalog / "alerts" / name
    file.write_bytes(damaged := file.read_bytes() + b"autor Lind\n")
    with pytest.raises(PermutermError, match=f"{name}, line {len(damaged.splitlines())}"):
        watch(catalog, "Ward", words="rat")
    assert file.read_bytes() == damaged


def test_mistakes(catalog):
    with pytest.raises(PermutermError, match="no profile 'Nobody'"):
        alerts(catalog, "Nobody")
    with pytest.raises(PermutermError, match="does not watch"):
        watch(catalog, "Ward", words="rat", remove=True)
    for name, wrong in ("Ward", {}), (" ", {"words": "rat"}), ("Ward", {"words": "?!"}):
        with pytest.raises(UsageError):
            watch(catalog, name, **wrong)
    assert len(profiles(catalog)[0].interests) == 3


@pytest.mark.parametrize(("format", "version"), [("atom", "atom10"), ("rss", "rss20")])
def test_feeds_parse_and_keep_text_as_text(catalog, jsonl, format, version):
    assert not feedparser.parse(render(catalog, alerts(catalog), format=format)).bozo
    watch(catalog, "R&D", authors="Lind")
    add(catalog, jsonl(paper(MARKUP, "Lind", doi="10.5555/a<b>#c", month=3), NEW[2] | {"year": None}))
    found = alerts(catalog)
    feed = feedparser.parse(render(catalog, found, format=format, link="http://localhost/f"))
    assert (feed.bozo, feed.version, len(feed.entries)) == (False, version, 2)
    entry = feed.entries[0]
    is_html = entry.title_detail.type == "text/html"
    title = lxml.html.fromstring(entry.title).text_content() if is_html else entry.title
    assert title == found[0].clippings[0].record.title and "T<5" in title
    assert entry.link == "https://doi.org/10.5555/a%3Cb%3E%23c"
    assert [tag.term for tag in entry.tags] == ["Ward", "R&D"]
    tell(catalog)
    standing = feedparser.parse(render(catalog, alerts(catalog, everything=True), format=format))
    assert {entry.id for entry in feed.entries} < {entry.id for entry in standing.entries}


def test_the_page_keeps_text_as_text(catalog, jsonl):
    watch(catalog, "<i>Ward</i>", authors="Lind")
    add(catalog, jsonl(paper(MARKUP, "Lind")))
    page = lxml.html.fromstring(render(catalog, alerts(catalog), format="html"))
    assert not page.xpath("//script | //i")
    assert "T<5" in page.text_content() and "<i>Ward</i>" in page.text_content()


def test_the_command_saves_lists_and_deletes_profiles(catalog):
    command(catalog, "watch", "Sea", "--words", "tidal", "--author", "Ueda")
    command(catalog, "watch", "ward", "--remove")
    assert command(catalog, "watch").splitlines() == ["Sea", "  author Ueda", "  words tidal"]
    assert (catalog / "alerts" / "told.jsonl").read_bytes() == b""


def test_the_command_marks_items_only_once_they_are_written(catalog, jsonl, tmp_path):
    add(catalog, file := jsonl(*NEW))
    with pytest.raises(OSError):
        command(catalog, "alerts", "--out", file / "under-a-file.html")
    assert "A survey of midwives" in command(catalog, "alerts", "--dry-run")
    command(catalog, "alerts", "--out", tmp_path / "news.atom")
    assert len(feedparser.parse((tmp_path / "news.atom").read_bytes()).entries) == 4
    assert render(catalog, alerts(catalog), format="text") == b""


@pytest.mark.parametrize("format", ["atom", "rss"])
def test_a_feed_under_a_limit_has_the_items_last_added_however_old(catalog, jsonl, format):
    add(catalog, jsonl(paper("Birth control today", "Roth", year=1990)))
    add(catalog, jsonl(paper("Birth control in antiquity", "Ueda", year=1921)))
    expected = ["Birth control in antiquity", "Birth control today"]
    written = command(catalog, "alerts", "--all", "--limit", 2, "--format", format)
    with TestClient(create_app(catalog, None), base_url="http://127.0.0.1:8642") as client:
        served = client.get(f"/alerts?format={format}&limit=2").content
    for feed in written, served:
        assert [entry.title for entry in feedparser.parse(feed).entries] == expected
    assert titles(alerts(catalog, everything=True, limit=1)) == ["Birth control today"]
