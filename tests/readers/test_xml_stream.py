"""XML that is large, damaged or cut short."""

import contextlib
import copy
import re
import tracemalloc

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.readers import read
from permuterm.readers.numbering import parse_source
from tests.readers.publisher_samples import (
    MARCXML,
    SAMPLES,
    crossref_article,
    crossref_journal,
    deposit,
    dublin_core,
    oai_record,
    oai_reply,
    ojs_article,
    ojs_issue,
)
from tests.shipped_lists import tidy

DEBRIS = [*'\n"/;:<>&\0(', "", "<![CDATA[", "]]>", "<!--", "&#0;", "9" * 30, "<embed>", "</record>", "²"]
EDITS = st.lists(st.tuples(st.integers(0, 1200), st.integers(0, 9), st.sampled_from(DEBRIS)), max_size=4)
VALUES = ["", "-", "0", "²", "9" * 5000, "2019-13-45", ";;", "<i/>", "Vol. ; (", "'"]


def check_tidy_or_diagnosed(read_text, content):
    with contextlib.suppress(PermutermError):
        result = read_text(content)
        assert result.records or result.rejections or result.warnings
        for record in result.records:
            again = copy.deepcopy(record)
            tidy(again)
            assert record.title
            assert again == record


@settings(max_examples=200)
@given(st.sampled_from(list(SAMPLES.values())), EDITS)
def test_damaged_markup_gives_tidy_records_or_a_diagnostic(read_text, content, edits):
    for place, length, debris in edits:
        content = content[:place] + debris + content[place + length :]
    check_tidy_or_diagnosed(read_text, content)


@settings(max_examples=200)
@given(st.sampled_from(list(SAMPLES.values())), st.dictionaries(st.integers(0, 30), st.sampled_from(VALUES)))
def test_odd_values_give_tidy_records_or_a_diagnostic(read_text, content, values):
    pieces = re.split(r'((?<=>)[^<\n]+|(?<==")[^"]+)', content)
    pieces[1::2] = [values.get(at, piece) for at, piece in enumerate(pieces[1::2])]
    check_tidy_or_diagnosed(read_text, "".join(pieces))


@settings(max_examples=200)
@given(st.lists(st.sampled_from([*"; ,():.-/1٤²", "Vol", "No", "2019", "p", "期", "May", "IV"]), max_size=30))
def test_any_source_gives_numbers_from_its_own_text(pieces):
    text = "".join(pieces)
    found, plain = parse_source(text), text.replace("٤", "4")
    assert (found.volume or "") in plain
    assert (found.pages or "").replace("٤", "4").replace(" ", "") in plain.replace(" ", "")


@pytest.mark.parametrize("block", [7, 2**20])
@pytest.mark.parametrize("damage", [("</title>", ""), ("</article>", "</artcle>"), ("<pages>", "<pages a>")])
def test_records_after_a_damaged_one_keep_their_own_issue(read_text, monkeypatch, damage, block):
    whole = ojs_issue(ojs_article("Café &eacute; <![CDATA[& ]]>one"), ojs_article("Two").replace(*damage))
    content = f"<issues>{whole}{ojs_issue(ojs_article('Three'), number=2)}</issues>"
    pieces = [content[at : at + block] for at in range(0, len(content), block)]
    monkeypatch.setattr("permuterm.readers.files.input_source.Source.pieces", lambda source: iter(pieces))
    result = read_text(content)
    assert [(each.title, each.issue) for each in result.records] == [("Café é & one", "1"), ("Three", "2")]
    assert ([each.line for each in result.accepted], [each.line for each in result.rejections]) == (
        [6, 22],
        [15],
    )


def test_a_damaged_record_in_a_reply_gives_its_identifier_to_no_other(read_text):
    result = read_text(oai_reply(oai_record(MARCXML.replace("</leader>", ""), "1"), oai_record(MARCXML, "2")))
    assert ([each.identifiers for each in result.records], len(result.rejections)) == ([["oai:2"]], 1)


def test_a_file_that_is_cut_short(read_text):
    content = deposit(crossref_journal(crossref_article("One"), crossref_article("Two")))
    result = read_text(content[: content.index("Two")])
    assert (result.titles, [each.message for each in result.rejections]) == (
        ["One"],
        ["the record is cut short"],
    )
    assert result.warns("it ends inside <title>")


def test_an_element_among_records_that_is_none_is_rejected(read_text):
    result = read_text(SAMPLES["doaj"].replace("</records>", "\n<record><note/></record></records>"))
    assert [each.message for each in result.rejections] == ["the <record> has none of a record's fields"]


def peak_memory(path):
    tracemalloc.start()
    try:
        return sum(1 for _ in read([path], Reporter())), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.fixture
def small_limits(monkeypatch, read_text):
    monkeypatch.setattr("permuterm.readers.files.unpacking._BLOCK", 2**15)
    monkeypatch.setattr("permuterm.readers.limits.RECORD", 2**18)
    for content in SAMPLES.values():  # so that no import or list is loaded while memory is measured
        read_text(content)


@pytest.mark.parametrize("line_end", ["", "\n"])
def test_embedded_files_are_neither_held_nor_counted(tmp_path, small_limits, line_end):
    embedded = f'<file><embed encoding="base64">{("QUJD" * 19 + line_end) * 60_000}</embed></file>'
    (path := tmp_path / "issue").write_text(ojs_issue(*[ojs_article(before=embedded)] * 2), encoding="utf-8")
    count, peak = peak_memory(path)
    assert (count, peak < len(embedded) / 3) == (2, True)


def test_other_text_still_counts_towards_the_limit(read_text, small_limits):
    with pytest.raises(PermutermError, match="the record is longer than the limit"):
        read_text(ojs_issue(ojs_article(inside=f"<abstract>{'mud ' * 2**17}</abstract>")))


def test_envelopes_are_not_held(tmp_path, small_limits):
    content = oai_reply(*[oai_record(dublin_core(), after=f"<about>{'x' * 9000}</about>")] * 400)
    (path := tmp_path / "reply").write_text(content, encoding="utf-8")
    count, peak = peak_memory(path)
    assert (count, peak < len(content) / 3) == (400, True)
