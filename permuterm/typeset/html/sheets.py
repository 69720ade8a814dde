"""Whole pages for the templates: their columns, and the heads, folios and tabs around them."""

import gc
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from markupsafe import Markup

from permuterm.model.diagnostics import PermutermError, counted
from permuterm.model.garbage_collection import no_collection
from permuterm.typeset.book import TABS, Book, Volume, VolumeSection, letter_of, tab
from permuterm.typeset.document import Document
from permuterm.typeset.html.lines import STEPS, Lines
from permuterm.typeset.html.slots import NOTHING, glued, strings
from permuterm.typeset.html_documents import set_document
from permuterm.typeset.openings import OPENING_TYPE
from permuterm.typeset.pages import Pages
from permuterm.typeset.pdf.columns import DASH, HAIRLINE
from permuterm.typeset.pdf.links import ANCHOR_SCHEME
from permuterm.typeset.pdf.page_furniture import HEAD_RISE, guide_words, own_head
from permuterm.typeset.styles import LOOKS, Style, Type
from permuterm.typeset.templating import render, template_folders

_CHUNK = 3000  # lines that WeasyPrint sets at a time; it holds some 50 kB for each

# What the style sheets need to know of the typesetter.
MEASURES = {
    "looks": {style.name.lower(): look for style, look in LOOKS.items()},
    "steps": STEPS,
    "dash": DASH,
    "hairline": HAIRLINE,
    "tabs": TABS,
    "head_rise": HEAD_RISE,
    "opening_type": OPENING_TYPE,
}


class Sheet(NamedTuple):
    """What `site/pages.html` sees of a page."""

    folio: int
    guides: tuple[str, str]
    head: str
    """The guide words, shortened to fit the running head."""
    own_head: str
    """The editor's running head."""
    letter: str
    tab: tuple[int, str] | None
    rows: int
    columns: list[Markup]


class Sheets:
    """The pages of one section. `after` has markup to follow each of their lines."""

    def __init__(
        self,
        book: Book,
        volume: Volume,
        section: VolumeSection,
        lines: Lines,
        after: pa.Array | None = None,
    ) -> None:
        self.book, self.volume, self.section, self.pages = book, volume, section, lines.pages
        self._lines, self._columns = lines, lines.columns(after)

    def context(self, folios: range) -> dict[str, Any]:
        """What the templates see of some of the pages."""
        first, across = folios.start - self.section.folio, self.pages.grid.columns
        start, stop = self.pages.starts[[first * across, (first + len(folios)) * across]]
        return MEASURES | {
            "book": self.book,
            "volume": self.volume,
            "section": self.section,
            "pages": [self._sheet(folio) for folio in folios],
            "fitted": self._fitted,
            "lengths": self._lines.lengths(start, stop),
        }

    def _fitted(self, text: str, style: str, room: float, scale: float = 1.0) -> str:
        return Type(self.book.design, scale).shortened(Style[style.upper()], text, room)

    def _sheet(self, folio: int) -> Sheet:
        pages, across, n = self.pages, self.pages.grid.columns, folio - self.section.folio
        return Sheet(
            folio,
            pages.guides[n],
            guide_words(self.book.design, self.section.name.title, pages.guides[n]),
            own_head(self.book, self.section, folio % 2 == 1, pages.guides[n]),
            letter_of(pages.groups[n], self.book.design.wording),
            tab(pages.groups[n], self.book.design.wording) if self.book.design.tabs else None,
            int(np.diff(pages.starts[n * across : (n + 1) * across + 1]).max()),
            list(map(Markup, self._columns[n * across : (n + 1) * across].to_pylist())),
        )


def set_with_weasyprint(
    book: Book, volume: Volume, section: VolumeSection, pages: Pages
) -> Iterator[Document]:
    """The pages as WeasyPrint sets them from the templates, a few at a time."""
    linked = book.design.profile != "print"
    lines = Lines(
        pages,
        book.design,
        lambda anchors: pc.if_else((anchors >= 0) & linked, glued(ANCHOR_SCHEME, strings(anchors)), NOTHING),
        with_dois=linked,
    )
    sheets, step = (
        Sheets(book, volume, section, lines),
        max(1, _CHUNK // (pages.grid.rows * pages.grid.columns)),
    )
    folios = range(section.folio, section.folio + len(pages))
    for chunk in (folios[n : n + step] for n in range(0, len(folios), step)):
        with no_collection():
            html = render("site/volume.html", book.design, **sheets.context(chunk))
            document = set_document(html, book.design)
        gc.collect()  # WeasyPrint's boxes hold one another
        if len(document.sheets) != len(chunk):
            raise PermutermError(
                f"the style sheets make {counted(len(document.sheets), 'page')} "
                f"of {counted(len(chunk), 'page')} of the {section.name.short}",
                str(template_folders(book.design.folder)[0]),
                hint="each .page must fill exactly one sheet; change sizes under [layout] instead",
            )
        yield document
