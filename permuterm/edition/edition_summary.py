"""The summary of an edition that a build returns, and writes as edition.json."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import msgspec

Input = Literal["records", "decisions", "stoplists", "templates", "preface", "settings"]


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


@dataclass(frozen=True, slots=True)
class Inputs:
    """What an edition was made from: a digest of each kind of input, and the settings in full."""

    records: str
    decisions: str
    stoplists: str
    templates: str
    """With the catalog's fonts."""
    preface: str
    settings: dict[str, Any]
    """The preset, and those that differ from its defaults, by names such as "layout.paper"."""


@dataclass(frozen=True, slots=True)
class SettingChange:
    """A setting that an edition was made with, and that the catalog has otherwise."""

    name: str
    then: Any
    now: Any


def recorded_inputs(manifest: dict[str, Any]) -> Inputs | None:
    """Those in an edition.json. Release 1.0.0 recorded none."""
    try:
        return msgspec.convert(manifest.get("inputs"), Inputs)
    except msgspec.ValidationError:
        return None
