"""What the folder of a writer must define as `WRITER`, and what a build gives it to write."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from permuterm.entries.entry_model import Entries
from permuterm.indexes.compilation import Compilation
from permuterm.model.diagnostics import Reporter
from permuterm.model.part_table import Part
from permuterm.model.settings import Settings
from permuterm.typeset.book import AnchorPositions, Book, Volume
from permuterm.typeset.document import Document
from permuterm.typeset.front_matter import FrontMatter
from permuterm.typeset.pages import Pages
from permuterm.workers.scratch import Scratch


@dataclass(frozen=True)
class EditionContent:
    """A whole edition, once it has been compiled and divided into volumes."""

    compilation: Compilation
    settings: Settings
    parts: list[Part]
    """Those that have anything in them, in order."""
    entries: Callable[[Part], Iterator[Entries]]
    """The entries of an index, a block at a time, for a writer that does not use our pages."""
    reports: dict[Part, str]
    """The HTML of each report."""
    book: Book
    positions: AnchorPositions
    characters: frozenset[str]
    """Those that the indexes print."""
    front: FrontMatter
    front_context: dict[str, Any]
    """What the templates of the front matter see."""
    scratch: Scratch
    fingerprint: str = ""
    """A digest of all that the edition is made from."""
    in_series: bool = False
    """Whether the folder above the edition's has the page that lists a series."""


@dataclass(frozen=True)
class VolumeContent:
    """One volume, with its entries set as pages."""

    settings: Settings
    book: Book
    volume: Volume
    positions: AnchorPositions
    sections: list[Pages | Document]
    """For each of the volume's sections, the pages of an index or the whole of a report."""
    scratch: Scratch


@dataclass(frozen=True, kw_only=True)
class Writer:
    """A function that is given a folder writes its files there."""

    prepare: Callable[[EditionContent], None] = lambda edition: None
    """It runs first, and saves in the scratch folder what `write_volume` will need."""
    write_edition: Callable[[EditionContent, Path], None] = lambda edition, folder: None
    """It runs in the main process, while the volumes are being set."""
    write_volume: Callable[[VolumeContent, Path], None] | None = None
    """It runs in each volume's task, on any machine."""
    check: Callable[[Settings, Reporter], None] = lambda settings, reporter: None
    """Refuse, or warn of, what this machine cannot write, before any work is done."""
