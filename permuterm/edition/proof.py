"""The proof: every block set as a galley, and the measured outline that volumes are planned from."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa

from permuterm.catalog import cache
from permuterm.edition.manuscript import Manuscript, block_name
from permuterm.edition.scratch import Scratch
from permuterm.edition.workers import Workers
from permuterm.model.arrays import Ints, firsts
from permuterm.model.settings import Settings
from permuterm.model.settings.edition import EconomySettings, Part
from permuterm.typeset.book import REPORTS
from permuterm.typeset.breaking import Breaker
from permuterm.typeset.compose.citation import compose_citation
from permuterm.typeset.compose.lists import compose_corporate, compose_periodicals
from permuterm.typeset.compose.source import compose_source
from permuterm.typeset.compose.subject import compose_subject
from permuterm.typeset.design import Design, Grid
from permuterm.typeset.documents import set_document
from permuterm.typeset.galley import NONE, Galley
from permuterm.typeset.pages import skeleton
from permuterm.typeset.paginator import OPENS
from permuterm.typeset.styles import Style, Type


@dataclass(frozen=True)
class Outline:
    """What planning needs to know of a run of lines: about two bytes for each."""

    skeleton: bytes
    headings: pa.ChunkedArray
    """One for each line that OPENS."""
    groups: list[tuple[int, str]]
    """Each letter group, with its first line."""
    anchors: Ints
    anchor_lines: Ints
    postings: int = 0
    missing: frozenset[str] = frozenset()
    """Characters that no font has."""


@dataclass(frozen=True)
class Galleys:
    """Where the galleys of one part are saved."""

    name: str
    bounds: Ints
    """The first line of each, and last, the number of lines."""

    def load(self, scratch: Scratch, start: int, stop: int) -> tuple[Galley, int]:
        """Whole galleys that hold these lines, and the line that they begin with."""
        first, last = (
            np.searchsorted(self.bounds, start, side="right") - 1,
            np.searchsorted(self.bounds, stop),
        )
        return Galley.joined([scratch.load(f"{self.name}-{n}") for n in range(first, last)]), int(
            self.bounds[first]
        )


@dataclass(frozen=True)
class Strip:
    """One part, set as a single long column. For a report, each page counts as one line."""

    part: Part
    grid: Grid
    outline: Outline
    galleys: Galleys


class Compositor:
    """Sets a manuscript under any settings, and sets a part again only if they change its lines."""

    def __init__(self, manuscript: Manuscript, scratch: Scratch, workers: Workers, memory_limit: str) -> None:
        self._manuscript, self._scratch, self._workers = manuscript, scratch, workers
        self._memory_limit = memory_limit
        self._strips: dict[str, Strip] = {}

    def strips(self, settings: Settings, design: Design) -> list[Strip]:
        names = {part: _galley_name(part, design, settings.economy) for part in self._manuscript.parts}
        wanted = {part: name for part, name in names.items() if name not in self._strips}
        blocks = [(part, n) for part in wanted for n in range(self._manuscript.blocks.get(part, 0))]
        shared = self._scratch, design, settings.economy, self._memory_limit
        tasks = [partial(_set_block, part, n, wanted[part], *shared) for part, n in blocks]
        outlines = list(zip(blocks, self._workers.run("Setting lines", tasks), strict=True))
        for part, name in wanted.items():
            if part in REPORTS:
                self._strips[name] = self._report(part, name, design)
            else:
                own = [outline for block, outline in outlines if block[0] == part]
                bounds = np.cumsum([0, *(len(outline.skeleton) for outline in own)])
                self._strips[name] = Strip(
                    part, grid_of(part, design), _joined(own, bounds), Galleys(name, bounds)
                )
        return [self._strips[name] for name in names.values()]

    def _report(self, part: Part, name: str, design: Design) -> Strip:
        document = set_document(self._manuscript.reports[part], design)
        self._scratch.save(name, document)
        pages, none = len(document.sheets), np.zeros(0, np.int64)
        outline = Outline(bytes([OPENS]) * pages, pa.chunked_array([[""] * pages]), [], none, none)
        return Strip(part, Grid(1, 1, 1, design.text_width), outline, Galleys(name, np.array([0, pages])))


def grid_of(part: Part, design: Design) -> Grid:
    return design.grid(design.columns if part == "subject" else design.wide_columns)


def _galley_name(part: Part, design: Design, economy: EconomySettings) -> str:
    subject = (
        economy.third_terms_from,
        economy.run_in_single_items,
        economy.rare_items,
        economy.run_in_locators,
    )
    matters = {"subject": subject, "citation": economy.citing_locators_only}.get(part)
    return f"galley-{part}-{cache.key(repr(design), matters)}"


def _set_block(
    part: Part,
    number: int,
    name: str,
    scratch: Scratch,
    design: Design,
    economy: EconomySettings,
    memory_limit: str,
) -> Outline:
    block: Any = scratch.load(block_name(part, number))
    breaker, postings = Breaker(Type(design), grid_of(part, design).measure), 0
    match part:
        case "subject":
            pairs = block.postings(economy, memory_limit, scratch.draft())
            galley, postings = compose_subject(block, pairs, economy, breaker), len(pairs.item)
        case "citation":
            galley = compose_citation(block, economy, breaker)
        case "source":
            galley = compose_source(block, breaker)
        case "corporate":
            galley = compose_corporate(block, breaker)
        case _:
            galley = compose_periodicals(block, breaker)
    scratch.save(f"{name}-{number}", galley)
    return outline_of(galley, breaker, postings)


def outline_of(galley: Galley, breaker: Breaker, postings: int = 0) -> Outline:
    lines, texts = galley.lines, galley.texts
    headings = lines["guide"][lines["guide"] != NONE]
    anchored, font = np.flatnonzero(lines["anchor"] >= 0), breaker.type.fonts[Style.TEXT]
    return Outline(
        skeleton(galley, breaker),
        pa.chunked_array([[texts[run] for run in headings.tolist()]], pa.string()),
        [(line, texts[lines["group"][line]]) for line in np.flatnonzero(firsts(lines["group"])).tolist()],
        lines["anchor"][anchored],
        anchored.astype(np.int32),
        postings,
        frozenset(c for c in set("".join(texts)) if not font.has(c) and not c.isspace()),
    )


def _joined(outlines: list[Outline], bounds: Ints) -> Outline:
    placed = list(zip(outlines, bounds.tolist(), strict=False))
    groups = [(line + start, name) for outline, start in placed for line, name in outline.groups]
    return Outline(
        b"".join(outline.skeleton for outline in outlines),
        pa.chunked_array([chunk for outline in outlines for chunk in outline.headings.chunks]),
        [group for n, group in enumerate(groups) if group[1] and (not n or group[1] != groups[n - 1][1])],
        np.concatenate([outline.anchors for outline in outlines]),
        np.concatenate([outline.anchor_lines + start for outline, start in placed]),
        sum(outline.postings for outline in outlines),
        frozenset().union(*(outline.missing for outline in outlines)),
    )
