"""The task that makes up and writes one volume. It gives the same bytes wherever it runs."""

from dataclasses import dataclass
from typing import NamedTuple

from permuterm.edition.composed_parts import Galleys
from permuterm.model.part_table import REPORTS, Part
from permuterm.model.settings import Settings
from permuterm.model.writer_table import OutputFormat
from permuterm.typeset.book import AnchorPositions, Book, VolumeSection
from permuterm.typeset.document import Document
from permuterm.typeset.line_breaking import LineBreaker
from permuterm.typeset.pages import Pages, make_up
from permuterm.typeset.styles import Type
from permuterm.workers.scratch import Scratch
from permuterm.writers import load_writer
from permuterm.writers.writer_types import VolumeContent

JOB, POSITIONS = "job", "positions.npy"
_FEW_VOLUMES = 8


@dataclass(frozen=True)
class Job:
    """What every volume's task needs. It is saved once, under JOB, beside the anchors' POSITIONS."""

    book: Book
    settings: Settings
    galleys: dict[Part, Galleys]


class VolumeFiles(NamedTuple):
    """What one task writes: a volume in some formats."""

    number: int
    pages: int
    formats: tuple[OutputFormat, ...]

    @property
    def name(self) -> str:
        return "-".join([str(self.number), *self.formats])


def volume_files(book: Book, settings: Settings, side_by_side: bool) -> list[VolumeFiles]:
    """The work of each task. A few volumes keep the processes evenly busy only if each format is a task."""
    formats = tuple(
        name for name in dict.fromkeys(settings.edition.formats) if load_writer(name).write_volume
    )
    apart = side_by_side and len(book.volumes) <= _FEW_VOLUMES
    groups = [(name,) for name in formats] if apart else [formats]
    return [
        VolumeFiles(volume.number, volume.pages, group)
        for volume in book.volumes
        for group in groups
        if group
    ]


def set_volume(scratch: Scratch, files: VolumeFiles) -> None:
    job: Job = scratch.load(JOB)
    volume, positions = job.book.volumes[files.number - 1], AnchorPositions.load(scratch.work / POSITIONS)
    sections = [_pages(job, scratch, section) for section in volume.sections]
    content = VolumeContent(job.settings, job.book, volume, positions, sections, scratch)
    folder = scratch.draft()
    folder.mkdir()
    for write in filter(None, (load_writer(name).write_volume for name in files.formats)):
        write(content, folder)
    scratch.keep_volume(files.name, folder)


def _pages(job: Job, scratch: Scratch, section: VolumeSection) -> Pages | Document:
    galleys = job.galleys[section.part]
    if section.part in REPORTS:
        report: Document = scratch.load(galleys.name)
        return report
    galley, offset = galleys.load(scratch, section.starts[0], section.starts[-1])
    breaker = LineBreaker(Type(job.book.design), section.grid.measure)
    return make_up(galley, section.starts - offset, section.grid, breaker)
