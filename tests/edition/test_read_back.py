"""The PDF, read back by position, against the exported entries."""

from collections import Counter
from itertools import groupby
from operator import itemgetter

import pytest

from permuterm.api.build import build
from permuterm.api.catalog import add, init
from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.model.diagnostics import Reporter
from permuterm.model.settings.toml_file import with_overrides
from permuterm.parts.export_rows import entry_rows
from permuterm.typeset.design import Design
from tests.reading_back import index_lines


def bare(text):
    """Without spaces and hyphens, so that leaders and turnovers make no difference."""
    return "".join(text.split()).replace("-", "")


def entry_lines(lines, design):
    """All but letters and continued headings."""
    for _, column in groupby(lines, lambda line: (line.page, line.column)):
        column = list(column)
        repeats = [n for n, line in enumerate(column) if line.text.endswith("(continued)")]
        yield from (line for line in column[max(repeats, default=-1) + 1 :] if line.size < 1.9 * design.size)


def expected_text(rows):
    """For each primary term, its first line and then all its postings, as the key describes them."""
    for primary, group in groupby(rows, itemgetter("primary")):
        postings = list(group)
        if len({row["record"] for row in postings}) == 1:
            yield primary + postings[0]["locator"]
            coterms = [row["coterm"] or "" for row in postings]
            yield (";" if "," in "".join(coterms) else ",").join(coterms)
            continue
        text, met, before = "", set(), (None, None)
        for row in postings:
            terms = row["coterm"], row["third"]
            text += (terms[0] or "") * (terms[0] != before[0]) + (terms[1] or "") * (terms != before)
            text += "•" * (row["record"] not in met and any(r["coterm"] for r in postings)) + row["locator"]
            met, before = met | {row["record"]}, terms
        yield from (primary, text)


def source_entries(lines):
    """The locator and the text of each entry, from its heading and its ordinal."""
    entries, heading, in_heading = [], "", False
    for line in lines:
        if line.bold and not line.bold.isdigit():
            heading, in_heading = (
                f"{heading} {line.bold}" if line.indent > 0.1 else line.bold,
                line.text == line.bold,
            )
        elif line.bold or in_heading:
            entries.append([bare(heading + line.bold), line.text])
            in_heading = False
        elif entries:
            entries[-1][1] += line.text
    return entries


def check(folder, out, *settings):
    edition = build(folder, out=out, settings=["edition.formats=pdf", *settings])
    catalog = Catalog.open(folder)
    scope = Scope(catalog, settings=with_overrides(catalog.settings, settings))
    design, rows = Design.of(scope.settings, folder), list(entry_rows(scope, Reporter()))
    parts = {}
    for volume in edition.volumes:
        for part, lines in index_lines(out / volume.file, design).items():
            parts.setdefault(part, []).extend(entry_lines(lines, design))

    assert edition.entries == len(rows)
    printed, position = bare("".join(line.text for line in parts["subject"])), 0
    for text in map(bare, expected_text(rows)):
        position = printed.index(text, position) + len(text)

    sources = source_entries(parts["source"])
    assert len(sources) == edition.items
    assert set(Counter(locator for locator, _ in sources).values()) == {1}
    titles, by_locator = (
        dict(zip(*scope.items.select(["id", "title"]).to_pydict().values(), strict=True)),
        dict(sources),
    )
    for row in rows:
        assert bare(titles[row["record"]]) in bare(by_locator[bare(row["locator"])])
    return edition, rows, parts


@pytest.mark.parametrize(
    "settings",
    [(), ("layout.paper=6x9in", "edition.profile=print", "edition.volume_pages=24", "layout.style=dense")],
    ids=["default", "small volumes for the press"],
)
def test_every_entry_is_printed_and_every_locator_resolves(catalog, tmp_path, settings):
    edition, rows, parts = check(catalog, tmp_path / "out", *settings)
    assert any(row["third"] for row in rows)
    assert (len(edition.volumes) > 1) == bool(settings)
    citation = bare("".join(line.text for line in parts["citation"]))
    assert "SELYEH1946JCLINENDOCRINOL6117:ANON1(" in citation
    assert "Anonymousworks" in citation


def test_joi(joi_files, tmp_path):
    folder = init(tmp_path / "catalog")
    add(folder, joi_files)
    edition, rows, _ = check(folder, tmp_path / "out", "edition.parts=subject,source")
    assert edition.items == 545
    assert edition.parts["subject"] <= 70
    assert any(row["primary"] == "H-INDEX" for row in rows)
