"""The second stage of a build: composing each block as a galley, with an outline for planning volumes."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa

from permuterm.catalog import cache
from permuterm.edition.compiled_parts import CompiledPart, block_name
from permuterm.edition.galley_cache import KEPT_BLOCKS, ComposedBlock, kept_galley
from permuterm.entries.anchors import NONE
from permuterm.entries.entry_model import Entries
from permuterm.model.arrays import Ints, firsts
from permuterm.model.part_table import INDEXES, REPORTS, Part
from permuterm.model.settings import Settings
from permuterm.model.settings.edition import EconomySettings
from permuterm.parts import load_index
from permuterm.parts.part_types import EntryOptions
from permuterm.typeset.design import Design, Grid
from permuterm.typeset.fonts.letter_pairs import characters_in
from permuterm.typeset.galley import Galley
from permuterm.typeset.html_documents import set_document
from permuterm.typeset.line_breaking import LineBreaker
from permuterm.typeset.pages import skeleton
from permuterm.typeset.paginator import OPENS
from permuterm.typeset.styles import Type
from permuterm.workers.runner import Workers
from permuterm.workers.scratch import Scratch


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
    characters: frozenset[str] = frozenset()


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
class ComposedPart:
    """One part, set as a single long column. For a report, each page counts as one line."""

    part: Part
    grid: Grid
    outline: Outline
    galleys: Galleys


class Compositor:
    """Composes the compiled parts under any settings.

    A part is composed again only if they change its lines. Galleys are kept for later builds in any `kept`.
    """

    def __init__(
        self,
        compiled: dict[Part, CompiledPart],
        scratch: Scratch,
        workers: Workers,
        memory_limit: str,
        kept: Path | None = None,
    ) -> None:
        self._compiled, self._scratch, self._workers = compiled, scratch, workers
        self._memory_limit = memory_limit
        self._kept = kept if sum(part.blocks for part in compiled.values()) <= KEPT_BLOCKS else None
        self._composed: dict[str, ComposedPart] = {}

    def compose(self, settings: Settings, design: Design) -> list[ComposedPart]:
        names = {part: _galley_name(part, design, settings.economy) for part in self._compiled}
        wanted = {part: name for part, name in names.items() if name not in self._composed}
        blocks = [(part, n) for part in wanted for n in range(self._compiled[part].blocks)]
        setter = self._setter(settings, design)
        tasks = [partial(setter.set_block, part, number, wanted[part]) for part, number in blocks]
        outlines = list(zip(blocks, self._workers.run("Setting lines", tasks), strict=True))
        for part, name in wanted.items():
            if part in REPORTS:
                self._composed[name] = self._report(part, name, design)
            else:
                own = [outline for block, outline in outlines if block[0] == part]
                bounds = np.cumsum([0, *(len(outline.skeleton) for outline in own)])
                self._composed[name] = ComposedPart(
                    part, design.grid_of(part), _joined(own, bounds), Galleys(name, bounds)
                )
        return [self._composed[name] for name in names.values()]

    def entries(self, settings: Settings, design: Design, part: Part) -> Iterator[Entries]:
        """The entries of an index, made again a block at a time."""
        for number in range(self._compiled[part].blocks):
            yield self._setter(settings, design).entries(part, self._scratch.load(block_name(part, number)))

    def _setter(self, settings: Settings, design: Design) -> "_BlockSetter":
        return _BlockSetter(self._scratch, design, settings.economy, self._memory_limit, self._kept)

    def _report(self, part: Part, name: str, design: Design) -> ComposedPart:
        document = set_document(self._compiled[part].html or "", design)
        self._scratch.save(name, document)
        pages, none = len(document.sheets), np.zeros(0, np.int64)
        outline = Outline(bytes([OPENS]) * pages, pa.chunked_array([[""] * pages]), [], none, none)
        return ComposedPart(
            part, Grid(1, 1, 1, design.text_width), outline, Galleys(name, np.array([0, pages]))
        )


def _galley_name(part: Part, design: Design, economy: EconomySettings) -> str:
    """A name that differs between two layouts only if the part's lines may."""
    economies = [getattr(economy, name) for name in load_index(part).economies] if part in INDEXES else []
    return f"galley-{part}-{cache.key(repr(design), economies)}"


@dataclass(frozen=True)
class _BlockSetter:
    """What the task of every block needs."""

    scratch: Scratch
    design: Design
    economy: EconomySettings
    memory_limit: str
    kept: Path | None

    def entries(self, part: Part, block: object) -> Entries:
        options = EntryOptions(self.economy, self.design.wording, self.memory_limit, self.scratch.draft())
        return load_index(part).entries(block, options)

    def set_block(self, part: Part, number: int, name: str) -> Outline:
        block = self.scratch.load(block_name(part, number))
        breaker = LineBreaker(Type(self.design), self.design.grid_of(part).measure)

        def compose() -> ComposedBlock:
            entries = self.entries(part, block)
            return ComposedBlock(load_index(part).compose(entries, breaker), entries.postings)

        galley, postings = (
            kept_galley(self.kept, name, block, breaker.type, compose) if self.kept else compose()
        )
        self.scratch.save(f"{name}-{number}", galley)
        return outline_of(galley, breaker, postings)


def outline_of(galley: Galley, breaker: LineBreaker, postings: int = 0) -> Outline:
    lines, texts = galley.lines, galley.texts
    headings = lines["guide"][lines["guide"] != NONE]
    anchored = np.flatnonzero(lines["anchor"] >= 0)
    return Outline(
        skeleton(galley, breaker),
        pa.chunked_array([[texts[run] for run in headings.tolist()]], pa.string()),
        [(line, texts[lines["group"][line]]) for line in np.flatnonzero(firsts(lines["group"])).tolist()],
        lines["anchor"][anchored],
        anchored.astype(np.int32),
        postings,
        characters_in(texts),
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
        frozenset().union(*(outline.characters for outline in outlines)),
    )
