"""Every text format, as people and their programs save it."""

import bz2
import gzip
import lzma

import pytest

from permuterm.model.record import Name
from tests.readers.samples import SAMPLES, TITLES

SAVINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "Mac Roman": lambda text: text.encode("mac_roman"),
    "decoded wrongly once": lambda text: text.encode().decode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "blank lines around": lambda text: f"\n\n{text}\n \n",
    "separate accents": lambda text: text.replace("é", "e\u0301"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
}
every_format = pytest.mark.parametrize("text", SAMPLES.values(), ids=SAMPLES)


@every_format
def test_formats_agree(read_text, text):
    result = read_text(text)
    assert (result.titles, result.rejections, result.warnings) == (TITLES, [], [])
    second = result.records[1]
    assert second.authors == [Name("de Roth", "Uwe")]
    assert (second.venue, second.year, second.month) == ("Bulletin", 1999, 3)
    assert (second.volume, second.pages) == ("4", "12-19")


@every_format
def test_the_way_of_saving_changes_nothing(read_text, text):
    expected = read_text(text).records
    for way, save in SAVINGS.items():
        result = read_text(save(text))
        assert (result.records, result.rejections) == (expected, []), way
        assert not result.warns("truncated"), way


@every_format
@pytest.mark.parametrize("joint", ["\n", "\n\ufeff", "", "\ufeff"])
def test_exports_joined_end_to_end(read_text, text, joint):
    if not joint.startswith("\n") and text.startswith(("%", "RT")):
        joint = "\n" + joint  # these have no mark for the end of a record
    result = read_text(text.rstrip("\n") + joint + text)
    assert (result.records, result.rejections) == (read_text(text).records * 2, [])


def test_joined_exports_may_differ_in_encoding(read_text):
    assert read_text(SAMPLES["ris"].encode() + SAMPLES["ris"].encode("cp1252")).titles == TITLES * 2


@pytest.mark.parametrize(("first", "second"), [("ris", "bibtex"), ("bibtex", "ris"), ("wos", "medline")])
def test_records_of_a_second_format_are_not_lost_in_silence(read_text, first, second):
    result = read_text(SAMPLES[first] + SAMPLES[second])
    assert result.titles == TITLES
    assert [each.message for each in result.rejections] == ["a record in another format begins here"] * 2


@every_format
def test_a_truncated_file_gets_a_warning(read_text, text):
    result = read_text(text[: text.index("Harbour") + 4])
    assert result.titles[0] == TITLES[0]
    assert result.warns("truncated")


def test_truncated_gzip_gives_what_it_holds(read_text):
    lines = "".join(f'{{"title": "Paper {number**3}"}}\n' for number in range(2000))
    result = read_text(gzip.compress(lines.encode())[:-2000])
    assert 500 < len(result.records) < 2000
    assert result.warns("truncated")


@pytest.mark.parametrize(
    ("encoding", "title"),
    [
        ("cp1252", "L’été à Besançon – “études”"),
        ("cp1252", "Über die Größe der Zellen bei 4 °C"),
        ("mac_roman", "Über die Größe der Zellen"),
        ("cp850", "Über die Größe der Zellen"),
        ("cp1250", "Przegląd badań nad żubrem w Białowieży"),
        ("cp1251", "Приливное перемешивание в мелких фьордах"),
        ("cp932", "浅いフィヨルドにおける潮汐混合の研究について"),
        ("gb18030", "浅水峡湾中的潮汐混合研究及其对生态环境的影响"),
    ],
)
def test_legacy_encodings_are_guessed_with_a_warning(read_text, encoding, title):
    result = read_text(f"TY  - JOUR\nTI  - {title}\nER  - \n".encode(encoding))
    assert result.titles == [title]
    assert result.warns("not UTF-8")


@every_format
def test_records_are_whole_across_the_blocks_in_which_a_file_is_read(read_text, monkeypatch, text):
    many = text * 40
    expected = read_text(many)
    monkeypatch.setattr("permuterm.readers.files.unpacking._BLOCK", 997)
    assert read_text(many) == expected
    assert len(expected.records) == 80
