"""The task that makes up and writes one volume. It gives the same bytes wherever it runs."""

from dataclasses import dataclass

from permuterm.edition.composed_parts import Galleys
from permuterm.model.part_table import REPORTS, Part
from permuterm.model.settings import Settings
from permuterm.typeset.book import AnchorPositions, Book, VolumeSection
from permuterm.typeset.document import Document
from permuterm.typeset.line_breaking import LineBreaker
from permuterm.typeset.pages import Pages, make_up
from permuterm.typeset.styles import Type
from permuterm.workers.scratch import Scratch
from permuterm.writers import load_writers
from permuterm.writers.writer_types import VolumeContent

JOB, POSITIONS = "job", "positions.npy"


@dataclass(frozen=True)
class Job:
    """What every volume's task needs. It is saved once, under JOB, beside the anchors' POSITIONS."""

    book: Book
    settings: Settings
    galleys: dict[Part, Galleys]


def set_volume(scratch: Scratch, number: int) -> None:
    job: Job = scratch.load(JOB)
    volume, positions = job.book.volumes[number - 1], AnchorPositions.load(scratch.work / POSITIONS)
    sections = [_pages(job, scratch, section) for section in volume.sections]
    folder = scratch.draft()
    folder.mkdir()
    for writer in load_writers(job.settings):
        writer.write_volume(
            VolumeContent(job.settings, job.book, volume, positions, sections, scratch), folder
        )
    scratch.keep_volume(number, folder)


def _pages(job: Job, scratch: Scratch, section: VolumeSection) -> Pages | Document:
    galleys = job.galleys[section.part]
    if section.part in REPORTS:
        report: Document = scratch.load(galleys.name)
        return report
    galley, offset = galleys.load(scratch, section.starts[0], section.starts[-1])
    breaker = LineBreaker(Type(job.book.design), section.grid.measure)
    return make_up(galley, section.starts - offset, section.grid, breaker)
