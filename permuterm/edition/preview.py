"""One page as a build would set it, composing only the blocks up to that page."""

import io
import threading
from dataclasses import replace
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from permuterm.catalog.scope import Scope
from permuterm.edition.compiled_parts import CompiledPart, block_name
from permuterm.edition.composed_parts import ComposedPart, Compositor
from permuterm.edition.titles import part_names, titled_book
from permuterm.edition.volume_plan import Planner
from permuterm.indexes.compilation import Compilation
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.model.part_table import Part
from permuterm.model.wording import english
from permuterm.parts import load_index
from permuterm.typeset.book import Book, Volume
from permuterm.typeset.design import Design
from permuterm.typeset.line_breaking import LineBreaker
from permuterm.typeset.pages import Pages, make_up
from permuterm.typeset.pdf.columns import Columns
from permuterm.typeset.pdf.page_furniture import PageFurniture
from permuterm.typeset.pdf.pdf_file import PdfFile
from permuterm.typeset.styles import Type
from permuterm.workers.runner import Workers
from permuterm.workers.scratch import Scratch

_PIXELS = 2400  # along the longer side: 6 pt type on A4 is still sharp
_PDFIUM = threading.Lock()  # it must never be entered by two threads


def preview_page(scope: Scope, part: Part, folio: int, reporter: Reporter) -> tuple[bytes, int]:
    """A PDF of this page of `part`, or of its last if it has fewer, and the number of the page given."""
    compilation, design = Compilation(scope, reporter), Design.of(scope.settings, scope.catalog.path)
    scope.require_records()
    with TemporaryDirectory(prefix="permuterm-", ignore_cleanup_errors=True) as folder:
        scratch = Scratch(Path(folder))
        scratch.work.mkdir()
        composed = _composed_up_to(folio, part, compilation, design, scratch)
        galley, _ = composed.galleys.load(scratch, 0, len(composed.outline.skeleton))
    book = titled_book(compilation, design)
    names = part_names(scope, {part: load_index(part).note(compilation)})
    section = Planner([composed], names, book, scope.settings.layout).unbroken()
    folio, grid = min(folio, section.pages), section.grid
    section = replace(section, starts=section.starts[: folio * grid.columns + 1])
    pages = make_up(galley, section.starts, grid, LineBreaker(Type(design), grid.measure))
    return _last_page(replace(book, volumes=[Volume(1, 0, [section])]), pages), folio


def picture(pdf: bytes) -> bytes:
    """The first page as a PNG, which any browser can show at any size."""
    import pypdfium2

    with _PDFIUM, pypdfium2.PdfDocument(pdf) as document:
        bitmap = document[0].render(_PIXELS / max(document.get_page_size(0)), grayscale=True)
        bitmap.to_pil().save(png := io.BytesIO(), "PNG", compress_level=3)
        bitmap.close()
    return png.getvalue()


def _composed_up_to(
    folio: int, part: Part, compilation: Compilation, design: Design, scratch: Scratch
) -> ComposedPart:
    """The part from its beginning to beyond page `folio`, or to its end."""
    settings, blocks, count, composed = (
        compilation.scope.settings,
        iter(load_index(part).blocks(compilation)),
        0,
        None,
    )
    while more := list(islice(blocks, count or 1)):  # twice as many each time, since all are set again
        for block in more:
            scratch.save(block_name(part, count), block)
            count += 1
        compiled = {part: CompiledPart(count)}
        compositor = Compositor(compiled, scratch, Workers(compilation.reporter), settings.build.memory_limit)
        (composed,) = compositor.compose(settings, design)
        if len(composed.outline.skeleton) > folio * composed.grid.columns * composed.grid.rows:
            break
    if composed is None:
        raise PermutermError(f"these records give no {english()(f'parts.{part}.short')}")
    return composed


def _last_page(book: Book, pages: Pages) -> bytes:
    design, (volume,), folio = book.design, book.volumes, book.volumes[0].first_folio + len(pages) - 1
    file = PdfFile(design.width, design.height, design.profile, design.bleed)
    lefts = np.full(len(pages), design.left(folio % 2 == 1, volume.pages))
    *_, columns = Columns(pages, design, lefts).content(file.text)
    furniture = PageFurniture(book, volume, file.text)
    file.add_page(
        furniture.index_page(volume.sections[0], folio, pages.guides[-1], pages.groups[-1]) + columns
    )
    file.write(pdf := io.BytesIO(), book.caption(1))
    return pdf.getvalue()
