"""The typography of the Citation Index."""

import re
from itertools import compress
from typing import Any

import numpy as np

from permuterm.indexes.citation import SECTIONS, CitationBlock, group_of
from permuterm.model.arrays import Ints
from permuterm.model.record import TYPE_LETTERS
from permuterm.model.settings.edition import EconomySettings
from permuterm.typeset.breaking import GAPS, Breaker
from permuterm.typeset.compose.copy import RUN_IN, Copy, place
from permuterm.typeset.fonts.shaping import FIGURE_SPACE
from permuterm.typeset.galley import NONE, Fill, Galley, Target
from permuterm.typeset.styles import Style

IS_SOURCE = "="
_STEP, _CITING, _HANG, _LETTER = 0.7, 1.9, 2.95, 1.1  # ems; the last is the width kept for a type letter
_LAST_LETTER = re.compile(r" (?=[A-Z]$)")  # a type letter must not turn over alone
_FIRST_PAGE = re.compile(r"[^-–,;]*")


def compose_citation(block: CitationBlock, economy: EconomySettings, breaker: Breaker) -> Galley:
    copy = Copy(breaker)
    works = {name: block.works[name].to_numpy() for name in ("number", "heading", "item")}
    heading, first = works["heading"] - block.start, works["number"][0] if len(block.works) else 0
    cited = block.citations["work"].to_numpy() - first
    # A work's slot comes after those of the citations of the works before it.
    work_at = place(heading, 2 + np.arange(len(heading)) + np.searchsorted(cited, np.arange(len(heading))))
    citation_at = place(heading[cited], 3 + cited + np.arange(len(cited)))

    _headings(copy, block, np.isin(np.arange(len(block.headings)), heading))
    # In the last sections the heading is the whole reference, so the work has no line of its own.
    described = np.array(block.sections)[heading] < 2
    _works(copy, block, works, work_at, described, economy.citing_locators_only)
    citing = block.citations["citing"].to_numpy()
    locator = copy.runs_for(Style.TERM, block.citing["label"].to_pylist(), citing)
    link = Target.ITEM.anchor(block.citing["item"].to_numpy()[citing])
    if economy.citing_locators_only:
        copy.spans(work_at[described], copy.run(Style.TEXT, RUN_IN))
        copy.listed(work_at[cited], locator, link)
    else:
        _citing_lines(copy, block, citation_at, citing, locator, link)
    return copy.galley(list(map(group_of, block.sections, block.headings)), block.group_before)


def _headings(copy: Copy, block: CitationBlock, has_works: Any) -> None:
    numbers = np.arange(len(block.headings))
    styles = [Style.HEADING if section < 2 else Style.SUBHEADING for section in block.sections]
    runs = np.array(list(map(copy.run, styles, block.headings)))
    guides = np.where(block.sections, copy.runs(Style.TEXT, SECTIONS)[block.sections], runs)
    anchors = Target.CITED_AUTHOR.anchor(numbers + block.start)
    copy.headings(numbers, runs, anchors, has_works, _HANG * copy.em, guide=guides)
    pointing = np.array(sorted(block.pointers), np.int64) - block.start
    below = pointing[has_works[pointing]]
    copy.paragraphs(place(below, 1), indent=_STEP * copy.em, hang=_HANG * copy.em, depth=1)
    pieces = []
    for n in pointing.tolist():
        at = place(n, int(has_works[n]))
        pieces += copy.pointers(at, block.pointers[n + block.start], Target.CITED_AUTHOR, not has_works[n])
    copy.pieces(pieces)


def _works(
    copy: Copy, block: CitationBlock, works: dict[str, Ints], at: Ints, described: Any, run_in: bool
) -> None:
    cuts = [text.partition(" ") for text in block.works["text"].to_pylist()]
    years = np.where(described, copy.runs(Style.SUBHEADING, (year for year, _, _ in cuts)), NONE)
    rests = np.where(described, copy.runs(Style.ITALIC, (space + rest for _, space, rest in cuts)), NONE)
    runs = np.where(described, copy.runs(Style.TEXT, map("".join, cuts)), NONE)
    own = described | run_in
    anchors = Target.WORK.anchor(works["number"])
    shape = {"indent": _STEP * copy.em, "hang": (_CITING if run_in else _HANG) * copy.em, "depth": 1}
    copy.paragraphs(at[own], label=runs[own], anchor=anchors[own], keep=not run_in, **shape)
    copy.spans(at, years)
    copy.spans(at, rests)
    sourced = np.flatnonzero((works["item"] >= 0) & described)
    copy.spans(at[sourced], copy.run(Style.TEXT, f" {IS_SOURCE} "))
    labels = copy.runs(Style.TERM, block.works["label"].take(sourced).to_pylist())
    copy.spans(at[sourced], labels, link=Target.ITEM.anchor(works["item"][sourced]))


def _citing_lines(
    copy: Copy, block: CitationBlock, at: Ints, citing: Ints, locator: Ints, link: Ints
) -> None:
    items = block.citing.to_pylist()
    letters = [f" {letter}" if (letter := TYPE_LETTERS.get(item["type"])) else "" for item in items]
    texts = [_condensed(item) + letter for item, letter in zip(items, letters, strict=True)]
    where = copy.runs(Style.TEXT, texts)
    inset = np.maximum(0, _LETTER * copy.em - copy.widths(copy.runs(Style.TEXT, letters)))
    copy.paragraphs(at, indent=_CITING * copy.em, hang=_HANG * copy.em, inset=inset[citing], depth=2)
    copy.spans(at, locator, link=link)
    room = copy.measure - (_CITING + GAPS[Fill.SPACE]) * copy.em - inset - 0.01
    room[citing] -= copy.widths(locator)
    # What cannot stand flush right beside its locator runs on from it, and turns over.
    long = copy.widths(where) > np.maximum(room, 0)
    copy.spans(at, np.where(long | (copy.widths(where) == 0), NONE, where)[citing], right=True)
    run_on = np.full(len(items), NONE)
    run_on[long] = copy.runs(
        Style.TEXT,
        (RUN_IN + _LAST_LETTER.sub("\xa0", text.replace(FIGURE_SPACE, "")) for text in compress(texts, long)),
    )
    copy.spans(at, run_on[citing])


def _condensed(item: dict[str, Any]) -> str:
    """Periodical, volume, first page and year, padded so that the figures stand in columns."""
    volume, page = item["volume"] or "", _FIRST_PAGE.findall(item["pages"] or "")[0].strip()
    cells = volume.rjust(2, FIGURE_SPACE), page.rjust(4, FIGURE_SPACE), str(item["year"] or "")
    return f"{item['venue']} {'  '.join(cells)}".strip()
