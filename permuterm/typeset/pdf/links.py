"""Link annotations: from locators and cross-references to their entries, and from DOIs to the web."""

from functools import cache
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from permuterm.entries.anchors import NONE
from permuterm.model.arrays import Ints
from permuterm.model.identifiers import doi_url
from permuterm.typeset.book import AnchorPositions, Book, Volume
from permuterm.typeset.pdf.columns import Columns, Floats
from permuterm.typeset.pdf.objects import escaped, numbers
from permuterm.typeset.pdf.pdf_file import PdfFile

if TYPE_CHECKING:
    from permuterm.typeset.document import Link

ANCHOR_SCHEME, PAGE_SCHEME = "anchor:", "page:"  # how a template links into the volumes: page:VOLUME:FOLIO


class Linker:
    def __init__(self, file: PdfFile, book: Book, volume: Volume, positions: AnchorPositions) -> None:
        self.file, self.book, self.volume, self.positions = file, book, volume, positions
        self._to_column = cache(self._column_action)

    def of_columns(self, columns: Columns) -> list[list[bytes]]:
        """The links of each page."""
        spans, links = self._of_linked_spans(columns)
        pages = columns.page[columns.galley.spans["line"][spans]]
        bounds = np.searchsorted(pages, np.arange(len(columns.pages) + 1)).tolist()
        return [links[start:stop] for start, stop in pairwise(bounds)]

    def of_spans(self, columns: Columns) -> dict[int, bytes]:
        """The link of each span that has one."""
        spans, links = self._of_linked_spans(columns)
        return dict(zip(spans.tolist(), links, strict=True))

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

    def _of_linked_spans(self, columns: Columns) -> tuple[Ints, list[bytes]]:
        """The spans that lead somewhere, and the link of each."""
        galley, size = columns.galley, self.book.design.size
        linked = np.flatnonzero((galley.spans["link"] >= 0) | (galley.spans["url"] != NONE))
        spans = galley.spans.take(linked)
        x, y, actions = columns.x[linked], columns.y[spans["line"]], self._actions(spans, galley.texts)
        box = map(_tenths, (x, y - 0.2 * size, x + galley.widths[spans["run"]], y + 0.8 * size))
        corners = pc.binary_join_element_wise(*box, b" ")
        links = pc.binary_join_element_wise(b"/Rect[", corners, b"]", actions, b"")
        leads = pc.binary_length(actions).to_numpy() > 0
        return linked[leads], links.filter(leads).to_numpy(zero_copy_only=False).tolist()

    def _actions(self, spans: NDArray[Any], texts: list[str]) -> pa.Array:
        """Where each span leads, which is empty if its anchor is not printed."""
        anchors, which = np.unique(spans["link"], return_inverse=True)
        to_web = spans["url"] != NONE
        which[to_web] = len(anchors) + np.arange(to_web.sum())
        actions = list(self._to_anchors(anchors.tolist()).values())
        actions += [_to_web(doi_url(texts[run])) for run in spans["url"][to_web].tolist()]
        return pa.array(actions, pa.binary()).take(which)

    def _to_anchors(self, anchors: list[int]) -> dict[int, bytes]:
        """The action of each distinct anchor, in ascending order."""
        design, distinct = self.book.design, sorted(set(anchors))
        places = self.positions.find(np.array(distinct, np.int64))
        ys = design.height - design.top - (places["row"].astype(np.int64) - 1) * design.leading
        columns = places[["volume", "folio", "section", "column"]].tolist()
        return {
            anchor: self._to_column(*column) % y if column[0] else b""
            for anchor, column, y in zip(distinct, columns, ys.tolist(), strict=True)
        }

    def _column_action(self, number: int, folio: int, section: int, column: int) -> bytes:
        """The action that leads to a column, with %d for the height."""
        design, volume = self.book.design, self.book.volumes[number - 1]
        step = volume.sections[section].grid.measure + design.gutter
        x = design.left(folio % 2 == 1, volume.pages) + column * step - design.gutter
        return self._to_page(number, folio, b"%d %%d" % x)

    def _to_page(self, volume: int, folio: int, corner: bytes) -> bytes:
        page = self.book.volumes[volume - 1].page_of(folio)
        if volume == self.volume.number:
            return b"/Dest[%b/XYZ %b null]" % (self.file.page_reference(page), corner)
        return b"/A<</S/GoToR/F(%b)/D[%d/XYZ %b null]>>" % (self.book.file(volume).encode(), page, corner)


def _tenths(lengths: Floats) -> pa.Array:
    """Each length to one decimal place. Few are distinct, and only those are formatted."""
    coded = pa.array(lengths).dictionary_encode()
    return pa.array([b"%.1f" % length for length in coded.dictionary.to_pylist()], pa.binary()).take(
        coded.indices
    )


def _to_web(url: str) -> bytes:
    return b"/A<</S/URI/URI(%b)>>" % escaped(url.encode("ascii", "ignore"))
