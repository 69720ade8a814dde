"""What the workbench needs beyond the commands' own functions. It is not part of the public library."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import msgspec

from permuterm.api.arguments import StrPath
from permuterm.catalog.corrections.correction_list import correction_status
from permuterm.catalog.decision_files import HEADERS, decisions_in
from permuterm.catalog.folder import Catalog
from permuterm.citations.work_decisions import decision_line
from permuterm.edition.edition_summary import Edition
from permuterm.edition.publish import MANIFEST, read_manifest
from permuterm.model.part_table import INDEXES, PARTS, Part
from permuterm.model.questions import Subject
from permuterm.model.settings import Settings
from permuterm.model.wording import english
from permuterm.typeset.book import PartName, part_name

__all__ = [
    "Overview",
    "Published",
    "decision_line",
    "decisions",
    "edition_file",
    "editions",
    "overview",
    "part_choices",
]


class PartChoice(NamedTuple):
    name: PartName
    has_preview: bool


@dataclass(frozen=True, slots=True)
class Overview:
    """What is known of a catalog without reading a record."""

    title: str
    empty: bool
    settings: Settings


@dataclass(frozen=True, slots=True)
class Published:
    """An edition in the catalog's `output` folder."""

    name: str
    """Of its own folder."""
    built: datetime
    edition: Edition
    has_html: bool
    sizes: dict[str, int]
    """Of the volumes that are there, in bytes."""


def overview(catalog: StrPath) -> Overview:
    opened = Catalog.open(catalog)
    title = opened.settings.edition.title or opened.path.resolve().name
    return Overview(title, not opened.manifest.in_force, opened.settings)


def decisions(catalog: StrPath) -> dict[Subject, list[str]]:
    """The lines of each decision file, and the corrections of records, in order."""
    opened = Catalog.open(catalog)
    lines = {subject: decisions_in(opened.decisions(subject)) for subject in HEADERS}
    return lines | {"records": [correction_status(each).text for each in opened.manifest.standing]}


def editions(catalog: StrPath) -> list[Published]:
    """The editions in the catalog's `output` folder, the latest first."""
    found = filter(None, map(_published, sorted(Path(catalog, "output").glob("[!.]*"))))
    return sorted(found, key=lambda published: published.built, reverse=True)


def edition_file(catalog: StrPath, name: str, file: str) -> Path | None:
    """A file that a build wrote into `output/name`. No other is given, however it is named or linked."""
    output = Path(catalog, "output").resolve()
    folder = next((folder for folder in output.glob("[!.]*") if folder.name == name), None)
    manifest = read_manifest(folder) if folder else None
    if not folder or not manifest or file not in [*manifest["files"], MANIFEST]:
        return None
    path = (folder / file).resolve()
    return path if folder in path.parents and path.is_file() else None


def _published(folder: Path) -> Published | None:
    if folder.is_symlink() or not (manifest := read_manifest(folder)):
        return None
    try:
        edition = msgspec.convert(manifest | {"folder": None}, Edition)
        built = datetime.fromtimestamp((folder / MANIFEST).stat().st_mtime).astimezone()
        files = {volume.file: folder / volume.file for volume in edition.volumes}
        sizes = {name: path.stat().st_size for name, path in files.items() if path.is_file()}
    except (msgspec.ValidationError, OSError):  # edited by hand, or being replaced just now
        return None
    return Published(folder.name, built, edition, "index.html" in manifest["files"], sizes)


def part_choices() -> dict[Part, PartChoice]:
    """Every part that an edition can have, in the order of the table."""
    return {name: PartChoice(part_name(name, english()), name in INDEXES) for name in PARTS}
