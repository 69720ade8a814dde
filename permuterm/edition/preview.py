"""Drawing one page of a proof as the direct engine draws it in a volume, as a PDF or a picture."""

import io
import threading

from permuterm.edition.proof_pages import MadeUpPage
from permuterm.typeset.pdf.page_furniture import PageFurniture
from permuterm.typeset.pdf.pdf_file import PdfFile

_PIXELS = 2400  # along the longer side: 6 pt type on A4 is still sharp
_PDFIUM = threading.Lock()  # it must never be entered by two threads


def page_pdf(page: MadeUpPage) -> bytes:
    design = page.book.design
    file = PdfFile(design.width, design.height, design.profile, design.bleed)
    furniture, content = PageFurniture(page.book, page.volume, file.text), b""
    for each in page.sections:
        (columns,), pages = each.columns.content(file.text), each.columns.pages
        content += furniture.index_page(each.section, page.folio, pages.guides[0], pages.groups[0]) + columns
    file.add_page(content)
    file.write(pdf := io.BytesIO(), page.book.caption(page.volume.number))
    return pdf.getvalue()


def picture(pdf: bytes) -> bytes:
    """The first page as a PNG, which any browser can show at any size."""
    import pypdfium2

    with _PDFIUM, pypdfium2.PdfDocument(pdf) as document:
        bitmap = document[0].render(_PIXELS / max(document.get_page_size(0)), grayscale=True)
        bitmap.to_pil().save(png := io.BytesIO(), "PNG", compress_level=3)
        bitmap.close()
    return png.getvalue()
