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
from permuterm.typeset.pages import Pages
from permuterm.typeset.pdf.metadata import source_date
from permuterm.typeset.pdf.promises import is_tagged
from permuterm.typeset.weasyprint_loading import PANGO_HINT, weasyprint_works
from permuterm.writers.pdf.volume_pdf import VolumePdf, write_cover
from permuterm.writers.writer_types import EditionContent, VolumeContent, Writer

_SHARED = "pdf-shared"


class _Shared(NamedTuple):
    """What is set once for all the volumes."""

    front: FrontMatter
    covers: Document | None
    date: datetime | None


def _check(settings: Settings, reporter: Reporter) -> None:
    needed = settings.edition.front_matter or settings.edition.cover or settings.build.engine == "weasyprint"
    if needed and not weasyprint_works():
        if settings.build.engine == "weasyprint":
            raise PermutermError("WeasyPrint cannot run without Pango", hint=PANGO_HINT)
        message = "WeasyPrint cannot run without Pango, so the front matter is plain and there are no covers"
        reporter.warn(Diagnostic(message, hint=PANGO_HINT))


def _set_shared(edition: EditionContent) -> None:
    settings, covers = edition.settings.edition, None
    if settings.cover:
        covers = set_covers(edition.book, edition.front_context, settings.paper_thickness)
    edition.scratch.save(_SHARED, _Shared(edition.front, covers, source_date()))


def _write_volume(content: VolumeContent, folder: Path) -> None:
    book, volume = content.book, content.volume
    front, covers, date = content.scratch.load(_SHARED)
    tagged = is_tagged(content.settings.edition, book)
    with no_collection():  # tags are an object for each paragraph and link
        _drawn(content, front, tagged).write(folder / book.file(volume.number), date)
    if covers:
        path = folder / book.cover_file(volume.number)
        path.parent.mkdir()
        write_cover(path, book, volume, covers, date, tagged)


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


WRITER = Writer(check=_check, prepare=_set_shared, write_volume=_write_volume)
