"""Link annotations: from locators and cross-references to their entries, and from DOIs to the web."""

from typing import TYPE_CHECKING

import numpy as np

from permuterm.entries.anchors import NONE
from permuterm.model.identifiers import doi_url
from permuterm.typeset.book import AnchorPositions, Book, Volume
from permuterm.typeset.pdf.columns import Columns
from permuterm.typeset.pdf.objects import escaped, numbers
from permuterm.typeset.pdf.pdf_file import PdfFile

if TYPE_CHECKING:
    from permuterm.typeset.document import Link

ANCHOR_SCHEME, PAGE_SCHEME = "anchor:", "page:"  # how a template links into the volumes: page:VOLUME:FOLIO


class Linker:
    def __init__(self, file: PdfFile, book: Book, volume: Volume, positions: AnchorPositions) -> None:
        self.file, self.book, self.volume, self.positions = file, book, volume, positions

    def of_columns(self, columns: Columns) -> list[list[bytes]]:
        """The links of each page."""
        by_span = self.of_spans(columns)
        links: list[list[bytes]] = [[] for _ in range(len(columns.pages))]
        pages = columns.page[columns.galley.spans["line"][list(by_span)]].tolist()
        for page, link in zip(pages, by_span.values(), strict=True):
            links[page].append(link)
        return links

    def of_spans(self, columns: Columns) -> dict[int, bytes]:
        """The link of each span that has one."""
        galley, size = columns.galley, self.book.design.size
        linked = np.flatnonzero((galley.spans["link"] >= 0) | (galley.spans["url"] != NONE))
        spans, x = galley.spans[linked], columns.x[linked]
        y, actions = columns.y[spans["line"]], self._to_anchors(spans["link"].tolist())
        boxes = np.stack(
            [x, y - 0.2 * size, x + galley.widths[spans["run"]], y + 0.8 * size], axis=1
        ).tolist()
        targets = spans[["link", "url"]].tolist()
        return {
            span: b"/Rect[%.1f %.1f %.1f %.1f]" % tuple(box) + action
            for span, box, (link, url) in zip(linked.tolist(), boxes, targets, strict=True)
            if (action := actions[link] if url == NONE else _to_web(doi_url(galley.texts[url])))
        }

    def of_sheet(self, links: list["Link"]) -> dict["Link", bytes]:
        anchors = [int(url.removeprefix(ANCHOR_SCHEME)) for url, _ in links if url.startswith(ANCHOR_SCHEME)]
        actions = {f"{ANCHOR_SCHEME}{anchor}": action for anchor, action in self._to_anchors(anchors).items()}
        for url, _ in links:
            if url.startswith(PAGE_SCHEME):
                volume, folio = map(int, url.removeprefix(PAGE_SCHEME).split(":"))
                actions[url] = self._to_page(volume, folio, b"null " + numbers(self.book.design.height))
            elif url.startswith(("https:", "http:", "mailto:")):
                actions[url] = _to_web(url)
        return {
            link: b"/Rect[%b]%b" % (numbers(*link.box), actions[link.url])
            for link in links
            if actions.get(link.url)
        }

    def _to_anchors(self, anchors: list[int]) -> dict[int, bytes]:
        design, distinct = self.book.design, sorted(set(anchors))
        actions = dict.fromkeys(distinct, b"")
        for anchor, place in zip(
            distinct, self.positions.find(np.array(distinct, np.int64)).tolist(), strict=True
        ):
            number, folio, section, column, row = place
            if number:
                volume = self.book.volumes[number - 1]
                step = volume.sections[section].grid.measure + design.gutter
                x = design.left(folio % 2 == 1, volume.pages) + column * step - design.gutter
                y = design.height - design.top - (row - 1) * design.leading
                actions[anchor] = self._to_page(number, folio, b"%d %d" % (x, y))
        return actions

    def _to_page(self, volume: int, folio: int, corner: bytes) -> bytes:
        page = self.book.volumes[volume - 1].page_of(folio)
        if volume == self.volume.number:
            return b"/Dest[%b/XYZ %b null]" % (self.file.page_reference(page), corner)
        return b"/A<</S/GoToR/F(%b)/D[%d/XYZ %b null]>>" % (self.book.file(volume).encode(), page, corner)


def _to_web(url: str) -> bytes:
    return b"/A<</S/URI/URI(%b)>>" % escaped(url.encode("ascii", "ignore"))
