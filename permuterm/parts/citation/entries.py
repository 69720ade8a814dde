"""The entries of the Citation Index: cited author, cited work and citing items."""

from operator import add
from typing import Any

import numpy as np

from permuterm.entries.anchors import ITEM, NONE, WORK, headings_of
from permuterm.entries.entry_builder import RUN_IN, EntryBuilder, cross_reference_at, entry_at, heading_at
from permuterm.entries.entry_model import Entries, Paragraph, Role, Span
from permuterm.model.arrays import Flags, Ints
from permuterm.model.record import TYPE_LETTERS
from permuterm.names.page_ranges import first_page
from permuterm.parts.citation.compiling import CitationBlock, Section, group_of
from permuterm.parts.part_types import EntryOptions
from permuterm.typeset.fonts.shaping import FIGURE_SPACE

IS_SOURCE = "="


def citation_entries(block: CitationBlock, options: EntryOptions) -> Entries:
    builder, is_short = EntryBuilder(options.wording), "short" in block.citing.column_names
    run_in = options.economy.citing_locators_only or is_short
    heading = block.works["heading"].to_numpy() - block.start
    first_work = block.works["number"][0].as_py() if len(block.works) else 0
    cited = block.citations["work"].to_numpy() - first_work
    # Works and citations are numbered in one sequence: each work, and then its citations.
    works_before, citations_before = np.arange(len(heading)), np.arange(len(cited))
    work_at = entry_at(heading, works_before + np.searchsorted(cited, works_before))
    citation_at = entry_at(heading[cited], (cited + 1) + citations_before)
    groups = [group_of(*each, options.wording) for each in zip(block.sections, block.headings, strict=True)]
    _add_headings(builder, block, groups, has_works=np.isin(np.arange(len(block.headings)), heading))
    # In the last sections the heading is the whole reference, so the work has no text of its own.
    described = np.array(block.sections)[heading] < Section.IDENTIFIERS
    _add_works(builder, block, work_at, described, run_in)

    citing = block.citations["citing"].to_numpy()
    locator = builder.runs_for(Role.LOCATOR, block.citing["label"].to_pylist(), citing)
    link = ITEM.anchor(block.citing["item"].to_numpy()[citing])
    if run_in:
        builder.add_spans(work_at[described], builder.run(Role.TEXT, RUN_IN))
        details = (
            block.citing["short"].to_pylist() if is_short and not options.economy.citing_locators_only else []
        )
        after = builder.runs_for(Role.DETAILS, details, citing) if any(details) else NONE
        builder.add_list(work_at[cited], locator, link, after=after)
    else:
        builder.add_paragraphs(citation_at, Paragraph.LOCATOR, depth=2)
        builder.add_spans(citation_at, locator, link=link)
        _add_citing_details(builder, block, citation_at, citing)
    return builder.finish(groups, block.group_before)


def _add_headings(builder: EntryBuilder, block: CitationBlock, groups: list[str], has_works: Flags) -> None:
    numbers = np.arange(len(block.headings))
    roles = [Role.HEADING if section < Section.IDENTIFIERS else Role.SUBHEADING for section in block.sections]
    runs = np.array(list(map(builder.run, roles, block.headings)))
    guides = np.where(block.sections, builder.runs(Role.TEXT, groups), runs)
    anchors = headings_of("citation").anchor(numbers + block.start)
    builder.add_headings(numbers, runs, anchor=anchors, keep=has_works, guide=guides)

    pointing = np.array(sorted(block.pointers), np.int64) - block.start
    at = np.where(has_works, cross_reference_at(numbers), heading_at(numbers))
    builder.add_paragraphs(at[pointing[has_works[pointing]]], Paragraph.CROSS_REFERENCE, depth=1)
    spans: list[tuple[int, Span]] = []
    for n in pointing.tolist():
        pointers = block.pointers[n + block.start]
        spans += builder.cross_reference(
            at[n], pointers, headings_of("citation"), after_text=not has_works[n]
        )
    builder.add_text(spans)


def _add_works(builder: EntryBuilder, block: CitationBlock, at: Ints, described: Flags, run_in: bool) -> None:
    years = block.works["year"].to_pylist()
    places = [place and f" {place}" for place in block.works["place"].to_pylist()]
    year, place, whole = (
        np.where(described, builder.runs(role, texts), NONE)
        for role, texts in [
            (Role.SUBHEADING, years),
            (Role.VENUE, places),
            (Role.TEXT, map(add, years, places)),
        ]
    )
    shown, anchors = described | run_in, WORK.anchor(block.works["number"].to_numpy())
    role = Paragraph.RUN_IN if run_in else Paragraph.SUBENTRY
    builder.add_paragraphs(
        at[shown], role, depth=1, label=whole[shown], anchor=anchors[shown], keep=not run_in
    )
    builder.add_spans(at, year)
    builder.add_spans(at, place)

    items = block.works["item"].to_numpy()
    held = np.flatnonzero((items >= 0) & described)
    builder.add_spans(at[held], builder.run(Role.TEXT, f" {IS_SOURCE} "))
    labels = builder.runs(Role.LOCATOR, block.works["label"].take(held).to_pylist())
    builder.add_spans(at[held], labels, link=ITEM.anchor(items[held]))


def _add_citing_details(builder: EntryBuilder, block: CitationBlock, at: Ints, citing: Ints) -> None:
    items = block.citing.to_pylist()
    builder.add_spans(at, builder.runs(Role.DETAILS, map(_condensed, items))[citing], right=True)
    letters = (TYPE_LETTERS.get(item["type"]) for item in items)
    types = np.array([builder.run(Role.TYPE, f" {letter}") if letter else NONE for letter in letters], int)
    builder.add_spans(at, types[citing], right=True)


def _condensed(item: dict[str, Any]) -> str:
    """Periodical, volume, first page and year, padded so that the figures stand in columns."""
    volume, page = item["volume"] or "", first_page(item["pages"])
    cells = volume.rjust(2, FIGURE_SPACE), page.rjust(4, FIGURE_SPACE), str(item["year"] or "")
    return f"{item['venue']} {'  '.join(cells)}".strip()
