"""The model of entries, as a writer that does not use our pages reads it."""

from permuterm.api.build import build
from permuterm.api.catalog import add, init
from permuterm.entries.entry_model import Paragraph, Role
from permuterm.writers.writer_types import Writer


def test_a_writer_gets_each_paragraph_and_span_with_its_role(tmp_path, jsonl, monkeypatch, plain):
    read = {}

    def write_edition(edition, folder):
        (folder / "index.txt").touch()
        for part in edition.parts:
            read[part] = [entry for block in edition.entries(part) for entry in block]

    writer = Writer(write_edition=write_edition)
    monkeypatch.setattr("permuterm.edition.build.load_writers", lambda _: [writer])
    monkeypatch.setattr("permuterm.edition.volume_task.load_writer", lambda _: writer)
    records = [
        {"title": "Kelp and otters", "authors": [{"family": "Lind"}, {"family": "Aho"}], "doi": "10.1234/k"},
        {"title": "Kelp and zinc", "authors": [{"family": "Berg"}]},
    ]
    add(folder := init(tmp_path / "catalog"), jsonl(*records))
    build(folder, out=tmp_path / "out", settings=["edition.parts=subject,source", "build.jobs=1"])

    def outline(entry):
        return entry.role, entry.depth, [(span.role, span.text) for span in entry.spans]

    assert list(map(outline, read["subject"][:4])) == [
        (Paragraph.GROUP_HEAD, 0, [(Role.LETTER, "K")]),
        (Paragraph.HEADING, 0, [(Role.HEADING, "KELP")]),
        (Paragraph.SUBENTRY, 1, [(Role.TERM, "OTTERS"), (Role.FIRST_MARK, "•"), (Role.LOCATOR, "LIND")]),
        (Paragraph.SUBENTRY, 1, [(Role.TERM, "ZINC"), (Role.FIRST_MARK, "•"), (Role.LOCATOR, "BERG")]),
    ]
    link = read["subject"][2].spans[-1].link
    (item,) = (entry for entry in read["source"] if entry.anchor == link)
    assert item.role == Paragraph.ITEM
    assert any(span.role == Role.TITLE and "Kelp and otters" in span.text for span in item.spans)
    assert "10.1234/k" in [span.doi for entry in read["source"] for span in entry.spans]
    coauthor = next(entry for entry in read["source"] if entry.spans[0].text == "AHO")
    assert [(span.role, span.link) for span in coauthor.spans[1:]] == [(Role.SEE, -1), (Role.LOCATOR, link)]
