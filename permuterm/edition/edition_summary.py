"""The summary of an edition that a build returns, and writes as edition.json."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, slots=True)
class EditionVolume:
    file: str
    pages: int
    cover: str | None
    spine: float
    """Its width in mm."""
    contents: tuple[str, ...]
    """Such as "Subject Index: ABDOMEN to GLUCOSE"."""


@dataclass(frozen=True, slots=True)
class Edition:
    folder: Path | None
    """None after a dry run."""
    title: str
    period: str | None
    items: int
    entries: int
    """The postings of the Subject Index."""
    pages: int
    """Of all volumes, front matter and blank pages included."""
    trim: tuple[float, float]
    """The width and height of a page in mm."""
    bleed: float
    """How far the file's pages run past that on each side, in mm."""
    parts: dict[str, int]
    """The pages of each part."""
    volumes: tuple[EditionVolume, ...]
    """Empty if no PDF was asked for."""
    economies: tuple[str, ...]
    """The settings that were changed to fit `max_pages`."""
    warnings: tuple[str, ...]
