"""Copying pages that were set from HTML into a file, with their tags if it is tagged."""

from permuterm.typeset.document import LINE, OPENING, Content, Document, Link, Tag
from permuterm.typeset.pdf.index_tags import IndexTags
from permuterm.typeset.pdf.objects import numbers, string
from permuterm.typeset.pdf.pdf_file import PdfFile
from permuterm.typeset.pdf.structure import Element, Structure


class SheetCopier:
    """Copies the sheets of one document. An element is made once, however many of them it runs over.

    `rank` is that of its highest heading. If it has pages of an `index`, they begin with `first_line`.
    """

    def __init__(
        self,
        file: PdfFile,
        document: Document,
        rank: int,
        index: IndexTags | None = None,
        first_line: int = 0,
    ) -> None:
        self._file, self.document, self.importer = file, document, file.importer(document.pdf)
        self._index, self._first_line = index, first_line
        levels = (tag.level for sheet in document.sheets for each in sheet.contents for tag in each.tags)
        self._rank_shift = rank - min(filter(None, levels), default=0)
        self._elements: dict[Tag, Element | None] = {}

    def copy(self, number: int, to_page: int, links: dict[Link, bytes]) -> tuple[list[bytes], list[bytes]]:
        """The forms and links that put a sheet on a page. `links` has the entries of its annotations."""
        if (structure := self._file.structure) is None:
            return [self.importer.form(number)], list(links.values())
        page = self._file.page_reference(to_page)
        marks, drawn = structure.form_marks(page), self.importer.marks(number)
        contents, renumbered = self.document.sheets[number].contents, {}
        live = {content.tags[-1] for content in contents if content.link in links}
        for content in contents:
            if (owner := self._owner(structure, content, live)) is None:
                continue
            if content.mark is not None and content.mark in drawn:
                renumbered[content.mark] = marks.add(owner)
            if content.link and content.link in links:
                structure.annotate(owner, page, links[content.link])
        return [self.importer.tagged_form(number, marks, renumbered)], []

    def _owner(self, structure: Structure, content: Content, live: set[Tag]) -> Element | None:
        """The innermost element of some content. A link that is not `live` is only text."""
        owner = structure.document
        tags = [tag for tag in content.tags if tag.name != "Link" or tag in live]
        if self._index:  # its lines are regrouped as paragraphs, whatever columns and pages hold them
            inner = [n for n, tag in enumerate(tags) if tag.name in (LINE, OPENING)]
            if not inner:
                return None
            tags = tags[inner[0] :]
        for tag in tags:
            if tag not in self._elements:
                self._elements[tag] = self._made(structure, tag, owner)
            if (element := self._elements[tag]) is None:
                return None
            if tag.name == "Link":
                element.text += content.text
            owner = element
        return owner

    def _made(self, structure: Structure, tag: Tag, parent: Element) -> Element | None:
        if self._index and tag.name == LINE:
            return self._index.paragraph(self._first_line + tag.key)
        if self._index and tag.name == OPENING:
            return self._index.opening(tag.text)
        if tag.level:
            return structure.heading(parent, tag.level + self._rank_shift)
        return parent.child(tag.name.encode(), _entries(tag))


def _entries(tag: Tag) -> bytes:
    if tag.name == "Figure":
        return b"/Alt%b/A<</O/Layout/BBox[%b]>>" % (string(tag.text), numbers(*tag.box))
    if tag.name in ("TH", "TD") and (tag.text or tag.spans != (1, 1)):
        scope = b"/Scope/%b" % tag.text.encode() * bool(tag.text)
        return b"/A<</O/Table%b/ColSpan %d/RowSpan %d>>" % (scope, *tag.spans)
    return b""
