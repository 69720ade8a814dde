"""One page as a build would set it, from only as much of the manuscript as reaches that page."""

import io
import threading
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from permuterm.catalog.scope import Scope
from permuterm.edition.layout import title_of
from permuterm.edition.manuscript import Manuscript, block_name, blocks_of
from permuterm.edition.proof import Compositor, Strip
from permuterm.edition.scratch import Scratch
from permuterm.edition.workers import Workers
from permuterm.indexes.compilation import Compilation
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.model.settings.edition import Part
from permuterm.typeset.book import PARTS, Book, Stretch, Volume
from permuterm.typeset.breaking import Breaker
from permuterm.typeset.design import Design
from permuterm.typeset.pages import Pages, make_up
from permuterm.typeset.paginator import page_count, paginate
from permuterm.typeset.pdf.columns import Columns
from permuterm.typeset.pdf.file import PdfFile
from permuterm.typeset.pdf.furniture import Furniture
from permuterm.typeset.styles import Type

_PIXELS = 2400  # along the longer side: 6 pt type on A4 is still sharp
_PDFIUM = threading.Lock()  # it must never be entered by two threads


def preview_page(scope: Scope, part: Part, folio: int, reporter: Reporter) -> tuple[bytes, int]:
    """A PDF of this page of `part`, or of its last if it has fewer, and the number of the page given."""
    indexes, design = Compilation(scope, reporter), Design.of(scope.settings, scope.catalog.path)
    scope.require_records()
    with TemporaryDirectory(prefix="permuterm-", ignore_cleanup_errors=True) as folder:
        scratch = Scratch(Path(folder))
        scratch.work.mkdir()
        strip = _strip_to(folio, part, indexes, design, scratch)
        grid, lines = strip.grid, len(strip.outline.skeleton)
        starts = paginate(strip.outline.skeleton, 0, lines, grid)
        folio = min(folio, page_count(starts, grid))
        galley, _ = strip.galleys.load(scratch, 0, lines)
    stretch = Stretch(part, grid, starts[: folio * grid.columns + 1], 1, "", "", True, [])
    pages = make_up(galley, stretch.starts, grid, Breaker(Type(design), grid.measure))
    return _last_page(Book(*title_of(indexes), design, [Volume(1, 0, [stretch])]), pages), folio


def picture(pdf: bytes) -> bytes:
    """The first page as a PNG, which any browser can show at any size."""
    import pypdfium2

    with _PDFIUM, pypdfium2.PdfDocument(pdf) as document:
        bitmap = document[0].render(_PIXELS / max(document.get_page_size(0)), grayscale=True)
        bitmap.to_pil().save(png := io.BytesIO(), "PNG", compress_level=3)
        bitmap.close()
    return png.getvalue()


def _strip_to(folio: int, part: Part, indexes: Compilation, design: Design, scratch: Scratch) -> Strip:
    """The part from its beginning to beyond page `folio`, or to its end."""
    settings, blocks, count, strip = indexes.scope.settings, iter(blocks_of(part, indexes)), 0, None
    while more := list(islice(blocks, count or 1)):  # twice as many each time, since all are set again
        for block in more:
            scratch.save(block_name(part, count), block)
            count += 1
        manuscript = Manuscript({part: count}, parts=[part])
        compositor = Compositor(manuscript, scratch, Workers(indexes.reporter), settings.build.memory_limit)
        (strip,) = compositor.strips(settings, design)
        if len(strip.outline.skeleton) > folio * strip.grid.columns * strip.grid.rows:
            break
    if strip is None:
        raise PermutermError(f"these records give no {PARTS[part].short}")
    return strip


def _last_page(book: Book, pages: Pages) -> bytes:
    design, (volume,), folio = book.design, book.volumes, len(pages)
    file = PdfFile(design.width, design.height, design.profile, design.bleed)
    lefts = np.full(folio, design.left(folio % 2 == 1, volume.pages))
    *_, columns = Columns(pages, design, lefts).content(file.text)
    furniture = Furniture(book, volume, file.text)
    file.add_page(
        furniture.index_page(volume.stretches[0], folio, pages.guides[-1], pages.groups[-1]) + columns
    )
    file.write(pdf := io.BytesIO(), book.caption(1))
    return pdf.getvalue()
