"""Folders, archives and standard input; files that are no exports; limits."""

import gzip
import io
import json
import tarfile
import tracemalloc
import zipfile
from types import SimpleNamespace

import pytest

from permuterm.model.diagnostics import PermutermError, Reporter, UsageError
from permuterm.readers import limits, read
from tests.readers.samples import SAMPLES, TITLES


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def test_a_folder_is_read_whole_and_what_is_no_export_is_named(tmp_path, read_paths):
    (tmp_path / "2015").mkdir()
    (tmp_path / "2015" / "a.txt").write_text(SAMPLES["wos"], encoding="utf-8")
    (tmp_path / "b.zip").write_bytes(zipped({"c.ris": SAMPLES["ris"], "__MACOSX/._c.ris": "\0\5\26"}))
    (tmp_path / "notes.txt").write_text("Ask the printer about covers.", encoding="utf-8")
    (tmp_path / ".DS_Store").write_bytes(b"\0\0\0\1Bud1")
    result = read_paths(tmp_path)
    assert result.titles == TITLES * 2
    assert result.accepted[-1].file.endswith("b.zip/c.ris")
    assert [warning.file for warning in result.warnings] == [str(tmp_path / "notes.txt")]


def test_a_packed_tar_file(read_text):
    content, data = io.BytesIO(), SAMPLES["csv"].encode()
    with tarfile.open(fileobj=content, mode="w:gz") as archive:
        member = tarfile.TarInfo("./a.csv")
        member.size = len(data)
        archive.addfile(member, io.BytesIO(data))
    assert read_text(content.getvalue()).titles == TITLES


def test_standard_input(monkeypatch, read_paths):
    monkeypatch.setattr("sys.stdin", SimpleNamespace(buffer=io.BytesIO(zipped({"a": SAMPLES["bibtex"]}))))
    assert read_paths("-").titles == TITLES


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("\ufeff \r\n", "empty"),
        (bytes(range(256)) * 8, "binary"),
        (b"%PDF-1.7\n", "PDF"),
        ("Dear editor,\nHere are the papers.\nYours", "not in any known format"),
        ("<!DOCTYPE html><html><body>Sign in</body></html>", "web page"),
        ("<svg><g/></svg>", "no records"),
        ("Name,Price\nTea,3\nRum,9\n", "--column title="),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"\x1f\x8b\x08\0\0\0\0\0\0\0\xff\xff\xff", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "not a workbook"),
        (zipped({"README": "Nothing here."}), "holds no exports"),
    ],
)
def test_a_named_file_that_is_no_export_is_an_error_in_one_line(read_text, content, cause):
    with pytest.raises(PermutermError, match=f"export-0: .*{cause}") as raised:
        read_text(content)
    assert "\n" not in str(raised.value)


def test_a_missing_file_and_an_unknown_field(tmp_path, read_paths):
    with pytest.raises(PermutermError, match=r"absent\.ris: no such file"):
        read_paths(tmp_path / "absent.ris")
    with pytest.raises(UsageError, match="no field 'headline'"):
        read_paths(tmp_path, headline="A")


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a": data})])
def test_what_unpacks_past_the_limit_is_refused(read_text, monkeypatch, pack):
    monkeypatch.setattr(limits, "UNPACKED_FLOOR", 2**20)
    with pytest.raises(PermutermError, match="unpacks to more than the limit"):
        read_text(pack(b"\n" * 2**22))


def test_archives_nested_past_the_limit_are_refused(read_text):
    content = SAMPLES["ris"].encode()
    for _ in range(limits.ARCHIVES):
        content = zipped({"a": content})
    assert read_text(content).titles == TITLES
    with pytest.raises(PermutermError, match="nested deeper"):
        read_text(gzip.compress(content))


@pytest.mark.parametrize("text", SAMPLES.values(), ids=SAMPLES)
def test_an_overlong_title_is_rejected_and_the_rest_are_read(read_text, text):
    result = read_text(text.replace("culture", "tide " * limits.TITLE))
    assert result.titles == TITLES[1:]
    assert "longer than the limit" in result.rejections[0].message


@pytest.mark.parametrize("name", ["jsonl", "csv", "ris", "csl", "endnote xml"])
def test_an_endless_record_is_refused(read_text, monkeypatch, name):
    monkeypatch.setattr(limits, "RECORD", 2**20)
    with pytest.raises(PermutermError, match="longer than the limit"):
        read_text(SAMPLES[name].replace("dues", "x" * 2**22))


def test_deep_nesting_is_refused(read_text):
    with pytest.raises(PermutermError, match="nested"):
        read_text("<a>" * 5000)
    with pytest.raises(PermutermError, match="nested"):
        read_text("[" * 100_000)
    assert "nested" in read_text("@book{a, title=" + "{" * 5000 + "}" * 5001).rejections[0].message
    deep = '{"title": "B", "x": ' + "[" * 100_000 + "]" * 100_000 + "}"
    assert "nested" in read_text('{"title": "A"}\n' + deep).rejections[0].message


def test_xml_loads_and_expands_no_entity(tmp_path, read_text):
    secret = tmp_path / "secret"
    secret.write_text("swordfish", encoding="utf-8")
    result = read_text(
        f'<!DOCTYPE xml [<!ENTITY out SYSTEM "{secret.as_uri()}"><!ENTITY a "ha"><!ENTITY b "&a;&a;">]>'
        "<xml><record><titles><title>Caf&eacute; &out; &b;</title></titles></record></xml>"
    )
    assert result.titles == ["Café &out; &b;"]
    assert result.warns("&out; is left")


@pytest.mark.parametrize("name", ["wos", "jsonl", "csl", "endnote xml"])
def test_memory_does_not_grow_with_the_file(tmp_path, monkeypatch, name):
    monkeypatch.setattr("permuterm.readers.files.unpacking._BLOCK", 2**15)
    text = SAMPLES[name].replace("culture", "x" * 9000)
    content = json.dumps(json.loads(text) * 300, indent=1) if name == "csl" else text * 300
    path = tmp_path / "large"
    path.write_text(content, encoding="utf-8")
    outcomes = read([path], Reporter())
    next(outcomes)
    tracemalloc.start()
    try:
        assert sum(1 for _ in outcomes) == 599
        assert tracemalloc.get_traced_memory()[1] < len(content) / 3
    finally:
        tracemalloc.stop()
