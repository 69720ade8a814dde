"""One PDF file: its pages, links, bookmarks and fonts, under the rules of a profile."""

from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

import pydyf

from permuterm.model.settings.edition import Profile
from permuterm.typeset.pdf.embedding import embed
from permuterm.typeset.pdf.metadata import describe
from permuterm.typeset.pdf.object_streams import write_packed
from permuterm.typeset.pdf.objects import Literal, Stream, add, numbers, string
from permuterm.typeset.pdf.structure import LINK, Structure
from permuterm.typeset.pdf.text_operators import TextWriter

if TYPE_CHECKING:
    from permuterm.typeset.pdf.imported_pages import Importer


class Bookmark(NamedTuple):
    title: str
    page: int
    children: Sequence["Bookmark"] = ()


class PdfFile:
    """Pages are counted from 0, and drawn in points from the lower left corner of the trimmed page.

    With a `language` the file is tagged, and its links are made through its `structure`.
    """

    def __init__(
        self,
        width: float,
        height: float,
        profile: Profile = "screen",
        bleed: float = 0,
        language: str | None = None,
    ) -> None:
        self.width, self.height, self.profile, self.bleed = width, height, profile, bleed
        self.text = TextWriter()
        self.page_count = 0
        self.bookmarks: list[Bookmark] = []
        self._pdf = pydyf.PDF()
        self._fonts = Literal()
        self._pdf.add_object(self._fonts)
        self._pages: list[pydyf.Dictionary] = []
        self.structure = Structure(self._pdf, language) if language else None

    def importer(self, source: bytes) -> "Importer":
        from permuterm.typeset.pdf.imported_pages import Importer  # pypdf is slow to import

        return Importer(source, self._pdf, for_press=self.profile == "print")

    def page_reference(self, number: int) -> bytes:
        """The reference to a page, which need not have been added yet."""
        while len(self._pages) <= number:
            self._pages.append(pydyf.Dictionary({"Type": "/Page", "Parent": self._pdf.pages.reference}))
            self._pdf.add_page(self._pages[-1])
        return bytes(self._pages[number].reference)

    def add_page(
        self,
        content: bytes = b"",
        forms: Sequence[bytes] = (),
        links: Sequence[bytes] = (),
        form_has_bleed: bool = False,
    ) -> None:
        """`forms` are imported pages to draw under `content`. `links` are the entries of annotations."""
        self.page_reference(self.page_count)
        page, bleed = self._pages[self.page_count], self.bleed
        self.page_count += 1
        page["MediaBox"] = b"[%b]" % numbers(0, 0, self.width + 2 * bleed, self.height + 2 * bleed)
        if self.profile == "print":
            page["BleedBox"] = page["MediaBox"]
            page["TrimBox"] = b"[%b]" % numbers(bleed, bleed, bleed + self.width, bleed + self.height)
        elif self.structure:
            self.structure.describe_page(page)
        elif links:
            opener = b"<<" + LINK
            page["Annots"] = add(self._pdf, Literal(b"[%b%b>>]" % (opener, (b">>" + opener).join(links))))
        named = b"".join(b"/Page%d %b" % pair for pair in enumerate(forms))
        page["Resources"] = b"<</Font %b%b>>" % (
            self._fonts.reference,
            b"/XObject<<%b>>" % named * bool(forms),
        )
        drawn = b"".join(b"/Page%d Do\n" % number for number in range(len(forms)))
        shift = b"1 0 0 1 %b cm\n" % numbers(bleed, bleed) if bleed and not form_has_bleed else b""
        page["Contents"] = add(self._pdf, Stream(shift + drawn + content))

    def label_pages(self, front_pages: int, first_folio: int) -> None:
        """Have viewers count the front matter in roman numerals, and the rest as the folios do."""
        roman, start = b"0<</S/r>>" * bool(front_pages), b"/St %d" % first_folio * (first_folio > 1)
        self._pdf.catalog["PageLabels"] = b"<</Nums[%b%d<</S/D%b>>]>>" % (roman, front_pages, start)

    def write(self, output: BinaryIO, title: str, date: datetime | None = None) -> None:
        pdf = self._pdf
        assert self.page_count == len(self._pages), "a link leads past the last page"
        faces = sorted(self.text.used, key=lambda face: face.resource)
        fonts = (
            b"/%b %b" % (face.resource.encode(), embed(pdf, face, self.text.used[face])) for face in faces
        )
        self._fonts.content = b"<<%b>>" % b"".join(fonts)
        if self.bookmarks:
            root = pydyf.Dictionary({"Type": "/Outlines", "Count": len(self.bookmarks)})
            pdf.catalog.update(Outlines=add(pdf, root), PageMode="/UseOutlines")
            self._outline(root, self.bookmarks)
        if self.structure:
            self.structure.finish()
        describe(pdf, title, date, self.profile, tagged=self.structure is not None)
        if self.profile == "print":
            pdf.write(output, version=b"1.3", identifier=True)  # the version of PDF/X-1a:2001
        else:
            write_packed(pdf, output)

    def _outline(self, parent: pydyf.Dictionary, bookmarks: Sequence[Bookmark]) -> None:
        items = [
            pydyf.Dictionary({"Title": string(mark.title), "Parent": parent.reference}) for mark in bookmarks
        ]
        references = [add(self._pdf, item) for item in items]
        parent.update(First=references[0], Last=references[-1])
        for n, (item, mark) in enumerate(zip(items, bookmarks, strict=True)):
            item["Dest"] = b"[%b/XYZ null %b null]" % (self.page_reference(mark.page), numbers(self.height))
            if n:
                item["Prev"], items[n - 1]["Next"] = references[n - 1], references[n]
            if mark.children:
                item["Count"] = -len(mark.children)  # closed
                self._outline(item, mark.children)
