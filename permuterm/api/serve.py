"""What the workbench needs beyond the commands' own functions. It is not part of the public library."""

import re
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, TYPE_CHECKING, Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

import msgspec

from permuterm.api.arguments import StrPath
from permuterm.catalog.folder import Catalog
from permuterm.citations.work_decisions import decision_line
from permuterm.edition.edition_summary import Edition, Input, SettingChange, recorded_inputs
from permuterm.edition.page_budget import EVERY_TERM
from permuterm.edition.publish import MANIFEST, PUBLISHING, read_manifest
from permuterm.model.diagnostics import Reporter
from permuterm.model.part_table import INDEXES, PARTS, Part
from permuterm.model.settings import Settings
from permuterm.model.wording import english
from permuterm.typeset.book import PartName, part_name

if TYPE_CHECKING:
    from permuterm.edition.outdating import Comparer

__all__ = [
    "EVERY_TERM",
    "LATEX_ARCHIVE",
    "PUBLISHING",
    "Overview",
    "Published",
    "decision_line",
    "edition_file",
    "editions",
    "latex_archive",
    "overview",
    "part_choices",
]

LATEX_ARCHIVE = "latex.zip"
_LATEX = re.compile(r"index[\w-]*\.tex|(latex-fonts|charts)/.+")
_FOR_TYPESETTER = re.compile(r"index\.(docx|tex)|charts/.+")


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
    typesetter_files: tuple[str, ...]
    """Those of index.docx, latex.zip and the charts to place in them that it has."""
    settings: dict[str, Any] | None
    """Its preset, and its settings that differ from the preset's. None if it does not record them."""
    changed: tuple[Input, ...] | None
    """What is different in the catalog now, so that it is out of date. None if that cannot be told."""
    changed_settings: tuple[SettingChange, ...]


def overview(catalog: StrPath) -> Overview:
    opened = Catalog.open(catalog)
    title = opened.settings.edition.title or opened.path.resolve().name
    return Overview(title, not opened.manifest.in_force, opened.settings)


def editions(catalog: StrPath, reporter: Reporter | None = None) -> list[Published]:
    """The editions in the catalog's `output` folder, the latest first."""
    from permuterm.edition.outdating import Comparer

    comparer, folders = Comparer(Path(catalog), reporter or Reporter()), Path(catalog, "output").glob("[!.]*")
    found = filter(None, (_published(folder, comparer) for folder in sorted(folders)))
    return sorted(found, key=lambda published: published.built, reverse=True)


def edition_file(catalog: StrPath, name: str, file: str) -> Path | None:
    """A file that a build wrote into `output/name`. No other is given, however it is named or linked."""
    folder, names = _listed(catalog, name)
    return _inside(folder, file) if file in names else None


def latex_archive(catalog: StrPath, name: str) -> IO[bytes] | None:
    """A temporary zip file of the LaTeX files in `output/name`, with their fonts and charts."""
    folder, names = _listed(catalog, name)
    files = {file: path for file in names if _LATEX.fullmatch(file) and (path := _inside(folder, file))}
    if "index.tex" not in files:
        return None
    archive = TemporaryFile()  # noqa: SIM115 (the caller closes it)
    with ZipFile(archive, "w", ZIP_DEFLATED, strict_timestamps=False) as zipped:
        for path in files.values():
            zipped.write(path, path.relative_to(folder))
    archive.seek(0)
    return archive


def _listed(catalog: StrPath, name: str) -> tuple[Path, list[str]]:
    """The folder `output/name`, and the names of the files that a build wrote there."""
    output = Path(catalog, "output").resolve()
    folder = next((folder for folder in output.glob("[!.]*") if folder.name == name), None)
    if not folder or not (manifest := read_manifest(folder)):
        return output, []
    return folder, [*(file for file in manifest["files"] if isinstance(file, str)), MANIFEST]


def _inside(folder: Path, file: str) -> Path | None:
    path = (folder / file).resolve()
    return path if folder in path.parents and path.is_file() else None


def _published(folder: Path, comparer: "Comparer") -> Published | None:
    if folder.is_symlink() or not (manifest := read_manifest(folder)):
        return None
    try:
        edition = msgspec.convert(manifest | {"folder": None}, Edition)
        built = datetime.fromtimestamp((folder / MANIFEST).stat().st_mtime).astimezone()
        files = {volume.file: folder / volume.file for volume in edition.volumes}
        sizes = {name: path.stat().st_size for name, path in files.items() if path.is_file()}
    except (msgspec.ValidationError, OSError):  # edited by hand, or being replaced just now
        return None
    inputs = recorded_inputs(manifest)
    changed, changed_settings = comparer.changes(inputs, edition.period)
    return Published(
        name=folder.name,
        built=built,
        edition=edition,
        has_html="index.html" in manifest["files"],
        sizes=sizes,
        typesetter_files=_typesetter_files(folder, manifest["files"]),
        settings=inputs.settings if inputs else None,
        changed=changed,
        changed_settings=changed_settings,
    )


def _typesetter_files(folder: Path, listed: list[object]) -> tuple[str, ...]:
    names = (name for name in map(str, listed) if _FOR_TYPESETTER.fullmatch(name))
    return tuple(
        LATEX_ARCHIVE if name == "index.tex" else name for name in names if (folder / name).is_file()
    )


def part_choices() -> dict[Part, PartChoice]:
    """Every part that an edition can have, in the order of the table."""
    return {name: PartChoice(part_name(name, english()), name in INDEXES) for name in PARTS}
