"""The task that sets one volume. It paginates alone, so it gives the same bytes wherever it runs."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from permuterm.edition import site
from permuterm.edition.proof import Galleys
from permuterm.edition.scratch import Scratch
from permuterm.model.settings import Settings
from permuterm.model.settings.edition import Part
from permuterm.typeset.book import REPORTS, Atlas, Book, Stretch, Volume
from permuterm.typeset.breaking import Breaker
from permuterm.typeset.documents import Document
from permuterm.typeset.front import FrontMatter
from permuterm.typeset.pages import Pages, make_up
from permuterm.typeset.pdf.volume import VolumePdf, write_cover
from permuterm.typeset.styles import Type

JOB, ATLAS = "job", "atlas.npy"


@dataclass(frozen=True)
class Job:
    """What every volume's task needs. It is saved once, under JOB, beside the atlas."""

    book: Book
    settings: Settings
    galleys: dict[Part, Galleys]
    front: FrontMatter | None
    covers: Document | None
    date: datetime | None


def cover_file(book: Book, volume: int) -> str:
    return f"covers/{book.file(volume).replace('volume', 'cover')}"


def set_volume(scratch: Scratch, number: int) -> None:
    job: Job = scratch.load(JOB)
    book, volume, atlas = job.book, job.book.volumes[number - 1], Atlas.load(scratch.work / ATLAS)
    folder = scratch.draft()
    folder.mkdir()
    made_up = {n: _pages(job, scratch, s) for n, s in enumerate(volume.stretches) if s.part not in REPORTS}
    if "html" in job.settings.edition.formats:
        for n, pages in made_up.items():
            site.write_pages(folder, scratch, book, volume, volume.stretches[n], pages, atlas)
    if job.front:
        _pdf(job, job.front, scratch, volume, made_up, atlas).write(folder / book.file(number), job.date)
    if job.covers:
        (folder / "covers").mkdir()
        write_cover(folder / cover_file(book, number), book, volume, job.covers, number - 1, job.date)
    scratch.volume(number).parent.mkdir(exist_ok=True)
    if not scratch.volume(number).exists():  # a cluster may run a task twice
        folder.rename(scratch.volume(number))


def _pages(job: Job, scratch: Scratch, stretch: Stretch) -> Pages:
    galley, offset = job.galleys[stretch.part].load(scratch, stretch.starts[0], stretch.starts[-1])
    return make_up(
        galley, stretch.starts - offset, stretch.grid, Breaker(Type(job.book.design), stretch.grid.measure)
    )


def _pdf(
    job: Job, front: FrontMatter, scratch: Scratch, volume: Volume, made_up: dict[int, Pages], atlas: Atlas
) -> VolumePdf:
    links = sum(np.count_nonzero(pages.galley.spans["link"] >= 0) for pages in made_up.values())
    linked = job.book.design.profile != "print" and links <= job.settings.edition.link_limit
    pdf = VolumePdf(job.book, volume, atlas, bool(linked))
    pdf.add_front(front)
    for n, stretch in enumerate(volume.stretches):
        pdf.begin(stretch)
        if stretch.part in REPORTS:
            report = scratch.load(job.galleys[stretch.part].name)
            pdf.add_sheets(report, range(stretch.starts[0], stretch.starts[-1]), with_folios=True)
        elif job.settings.build.engine == "weasyprint":
            for chunk in site.restyled(job.book, volume, stretch, made_up[n]):
                pdf.add_sheets(chunk, range(len(chunk.sheets)), with_folios=False)
        else:
            pdf.add_columns(stretch, made_up[n])
    return pdf
