"""What the folder of a part must define as `PART`: the functions that compile it and set it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

import pyarrow as pa

from permuterm.entries.entry_model import Entries
from permuterm.indexes.compilation import Compilation
from permuterm.model.settings.edition import EconomySettings
from permuterm.model.wording import Wording
from permuterm.typeset.design import Design
from permuterm.typeset.galley import Galley
from permuterm.typeset.line_breaking import LineBreaker

Block = TypeVar("Block")


class EntryOptions(NamedTuple):
    """What a part needs, besides a block, to make its entries."""

    economy: EconomySettings
    wording: Wording
    memory_limit: str
    spill_folder: Path


class WhyEmpty(NamedTuple):
    """The warning to give when a part that was asked for has nothing in it."""

    reason: str
    hint: str | None = None


@dataclass(frozen=True)
class PartFacts:
    """What the front matter says of one part."""

    figures: dict[str, int] = field(default_factory=dict)
    """By their keys under [figures] in the wording."""
    features: dict[str, bool] = field(default_factory=dict)
    """Whether each feature occurs in this edition; the printed key explains only those that do."""
    full_stop: list[str] = field(default_factory=list)
    semi_stop: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class IndexPart(Generic[Block]):
    """A part that is columns of entries."""

    blocks: Callable[[Compilation], Iterable[Block]]
    """Compile it into blocks. This is one task, and setting each block is another, on any machine."""
    entries: Callable[[Block, EntryOptions], Entries]
    compose: Callable[[Entries, LineBreaker], Galley]
    economies: tuple[str, ...] = ()
    """The [economy] settings that change its entries."""
    why_empty: WhyEmpty | None = None
    facts: Callable[[Compilation], PartFacts] = lambda _: PartFacts()
    note: Callable[[Compilation], str | None] = lambda _: None
    """What stands under its title, if the settings or the items call for other than the usual note."""
    headings: Callable[[Compilation], pa.Array] | None = None
    """For a part with guide words: its headings, numbered as their anchors are."""
    shared: Callable[[Compilation], object] | None = None
    """The compiled index that the guide and the writers read too, which its task then saves for them."""
    needs_works: bool = False
    """Whether it must wait until the references have been unified."""
    left_out: Callable[[Compilation], list[str]] = lambda _: []
    """Warn of the items that it leaves out, and give any warnings too many for the terminal."""


@dataclass(frozen=True, kw_only=True)
class ReportPart:
    """A part that is set whole from a template."""

    html: Callable[[Compilation, Design], str | None]
    """The report as an HTML document, or None if the period gives it nothing to say."""
    why_empty: WhyEmpty | None = None
    needs_works: bool = False
