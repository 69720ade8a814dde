"""A document's text without its style sheet, set by the direct engine where WeasyPrint cannot run."""

import io
from collections.abc import Iterator
from itertools import count
from typing import Any

import lxml.html

from permuterm.typeset.design import Design
from permuterm.typeset.document import Content, Document, Sheet, Tag
from permuterm.typeset.galley import Piece
from permuterm.typeset.line_breaking import LineBreaker
from permuterm.typeset.pdf.pdf_file import PdfFile
from permuterm.typeset.styles import Style, Type

_STYLES = {"h1": Style.TITLE, "h2": Style.LETTER, "h3": Style.SECTION, "dt": Style.HEADING}
_LEVELS = {"h1": 1, "h2": 2, "h3": 3}
_BLOCKS = {*_STYLES, "p", "li", "tr", "dd", "figcaption", "caption"}
_SCALE = 1.35  # of the index's type


def set_plainly(html: str, design: Design) -> Document:
    """Each section of the body begins a page; each heading, paragraph or table row is a paragraph."""
    type_, file, sheets = Type(design, _SCALE), PdfFile(design.width, design.height), []
    margin = design.prose_margin
    breaker = LineBreaker(type_, design.width - 2 * margin)
    keys = count()
    body = lxml.html.document_fromstring(html).body
    for section in body.findall("section") or [body]:
        pages: list[list[bytes]] = [[]]
        contents: list[list[Content]] = [[]]
        y, around = design.height - design.top, Tag(next(keys), "Sect")
        for name, text in _paragraphs(section):
            style, level = _STYLES.get(name, Style.TEXT), _LEVELS.get(name, 0)
            tag = Tag(next(keys), "H" if level else "P", level=level)
            y -= type_.sizes[style] / 2
            for line in breaker.lines([Piece(style, text)], 0, 0):
                y -= 1.3 * type_.sizes[style]
                if y < design.bottom:
                    pages.append([])
                    contents.append([])
                    y = design.height - design.top - 1.3 * type_.sizes[style]
                font, size = type_.fonts[style], type_.sizes[style]
                shown = file.text.placed(
                    font, size, line.pieces[0].text + " " * (not line.mid_word), margin, y
                )
                contents[-1].append(Content((around, tag), len(pages[-1])))
                pages[-1].append(b"/Span <</MCID %d>> BDC\n%bEMC\n" % (len(pages[-1]), shown))
        for n, page in enumerate(pages):
            file.add_page(b"".join(page))
            sheets.append(Sheet([section.get("id", "")] * (n == 0), [], contents[n]))
    output = io.BytesIO()
    file.write(output, "")
    return Document(output.getvalue(), sheets)


def _paragraphs(element: Any) -> Iterator[tuple[str, str]]:
    for child in element.iterchildren("*"):
        if child.tag in _BLOCKS:
            cells = child.iterchildren("td", "th") if child.tag == "tr" else [child]
            if text := "   ".join(filter(None, (" ".join(cell.text_content().split()) for cell in cells))):
                yield child.tag, text
        elif child.tag not in ("svg", "style", "script"):
            yield from _paragraphs(child)
