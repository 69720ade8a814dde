"""The PDF edition: a file for each volume, and one for its cover."""

from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np

from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter
from permuterm.model.garbage_collection import no_collection
from permuterm.model.settings import Settings
from permuterm.typeset.document import Document
from permuterm.typeset.front_matter import FrontMatter, set_covers
from permuterm.typeset.html.sheets import set_with_weasyprint
from permuterm.typeset.html_documents import PANGO_HINT, weasyprint_works
from permuterm.typeset.pages import Pages
from permuterm.typeset.pdf.metadata import source_date
from permuterm.typeset.pdf.promises import is_tagged
from permuterm.writers.pdf.volume_pdf import VolumePdf, write_cover
from permuterm.writers.writer_types import EditionContent, VolumeContent, Writer

_SHARED = "pdf-shared"


class _Shared(NamedTuple):
    """What is set once for all the volumes."""

    front: FrontMatter
    date: datetime | None


def _check(settings: Settings, reporter: Reporter) -> None:
    needed = settings.edition.front_matter or settings.edition.cover or settings.build.engine == "weasyprint"
    if needed and not weasyprint_works():
        if settings.build.engine == "weasyprint":
            raise PermutermError("WeasyPrint cannot run without Pango", hint=PANGO_HINT)
        message = "WeasyPrint cannot run without Pango, so the front matter is plain and there are no covers"
        reporter.warn(Diagnostic(message, hint=PANGO_HINT))


def _share_front(edition: EditionContent) -> None:
    edition.scratch.save(_SHARED, _Shared(edition.front, source_date()))


def _write_covers(edition: EditionContent, folder: Path) -> None:
    book, settings = edition.book, edition.settings.edition
    if settings.cover and (covers := set_covers(book, edition.front_context, settings.paper_thickness)):
        for volume in book.volumes:
            path = folder / book.cover_file(volume.number)
            path.parent.mkdir(exist_ok=True)
            write_cover(path, book, volume, covers, source_date(), is_tagged(settings, book))


def _write_volume(content: VolumeContent, folder: Path) -> None:
    front, date = content.scratch.load(_SHARED)
    tagged = is_tagged(content.settings.edition, content.book)
    with no_collection():  # tags are an object for each paragraph and link
        _drawn(content, front, tagged).write(folder / content.book.file(content.volume.number), date)


def _drawn(content: VolumeContent, front: FrontMatter, tagged: bool) -> VolumePdf:
    book, volume, settings = content.book, content.volume, content.settings
    indexes = [pages for pages in content.sections if isinstance(pages, Pages)]
    links = sum(np.count_nonzero(pages.galley.spans["link"] >= 0) for pages in indexes)
    linked = book.design.profile != "print" and links <= settings.edition.link_limit
    pdf = VolumePdf(book, volume, content.positions, bool(linked), tagged)
    pdf.add_front(front)
    for section, pages in zip(volume.sections, content.sections, strict=True):
        pdf.begin(section)
        if isinstance(pages, Document):
            pdf.add_report(section, pages)
        elif settings.build.engine == "weasyprint":
            pdf.add_set_columns(section, pages, set_with_weasyprint(book, volume, section, pages))
        else:
            pdf.add_columns(section, pages)
    return pdf


WRITER = Writer(check=_check, prepare=_share_front, write_edition=_write_covers, write_volume=_write_volume)
