"""What stands around the columns: titles, guide words, folios and thumb tabs."""

from itertools import groupby

from permuterm.typeset.book import TABS, Book, OpeningLine, Volume, VolumeSection, tab
from permuterm.typeset.design import MM, Design
from permuterm.typeset.openings import OPENING_TYPE
from permuterm.typeset.pdf.columns import HAIRLINE, rule
from permuterm.typeset.pdf.objects import artifact
from permuterm.typeset.pdf.text_operators import TextWriter
from permuterm.typeset.styles import Style, Type

_HEAD = 1.25  # the size of guide words and folios, against the index's type
HEAD_RISE = 1.8  # ems from the text block up to the baseline of an editor's running head
_TAB_DEPTH = 6.5 * MM
_PAGINATION = b"Pagination"


class PageFurniture:
    def __init__(self, book: Book, volume: Volume, text: TextWriter) -> None:
        self.book, self.design, self.volume, self.text = book, book.design, volume, text
        self.small, self.large = Type(book.design), Type(book.design, _HEAD)
        self.caption = book.caption(volume.number)

    def index_page(
        self,
        section: VolumeSection,
        folio: int,
        guides: tuple[str, str],
        group: str,
        opening: bytes | None = None,
    ) -> bytes:
        """All but the columns. A section that runs on adds only its title to the page.

        `opening` is what `self.opening` gives, once it has been tagged.
        """
        recto, opens, title = folio % 2 == 1, folio == section.folio, b""
        if opens:
            title = opening or b"".join(operators for _, operators in self.opening(section))
            title += self._opening_rule(section)
        if opens and section.top:
            return title
        if any(self.design.heads):
            is_first = folio == self.volume.first_folio
            head = self._drop_folio(folio) if is_first else self._own_head(section, folio, guides)
        else:
            head = b"" if opens else self._head(section.name.title, guides, recto)
            head += self._foot(str(folio), *self._edges(recto))
        return title + artifact(head + self._tab(group, recto), _PAGINATION)

    def text_page(self, folio: str, recto: bool) -> bytes:
        left, right = self.design.prose_margin, self.design.width - self.design.prose_margin
        foot = self._foot(folio, left, right) if recto else self._foot(folio, right, left)
        return artifact(foot, _PAGINATION)

    def opening(self, section: VolumeSection) -> list[tuple[str, bytes]]:
        """The kind and the operators of each title and note above a section's columns."""
        design, (left, top) = self.design, self._opening_corner(section)
        if section.opening:
            return [
                (kind, b"".join(self._opening_line(line, left, top) for line in lines))
                for kind, lines in groupby(section.opening.lines, lambda line: line.kind)
            ]
        width = design.text_width
        title = self._text(
            self.small, Style.TITLE, section.name.title, width, left, top - 2.4 * design.leading
        )
        note = self._text(self.large, Style.ITALIC, section.note, width, left, top - 4.6 * design.leading)
        return [("title", title)] + [("note", note)] * bool(section.note)

    def _opening_rule(self, section: VolumeSection) -> bytes:
        if section.opening:
            return b""
        left, top = self._opening_corner(section)
        return artifact(rule(left, top - 5.9 * self.design.leading, self.design.text_width, 2 * HAIRLINE))

    def _opening_corner(self, section: VolumeSection) -> tuple[float, float]:
        design = self.design
        left = design.left(section.folio % 2 == 1, self.volume.pages)
        return left, design.height - design.top - section.top * design.leading

    def _opening_line(self, line: OpeningLine, left: float, top: float) -> bytes:
        style, scale, *_ = OPENING_TYPE[line.kind]
        type_, y = Type(self.design, scale), top - line.baseline * self.design.leading
        text = line.text if line.text.endswith(("-", "/", "—")) else f"{line.text} "
        return self.text.placed(type_.fonts[style], type_.sizes[style], text, left, y)

    def _own_head(self, section: VolumeSection, folio: int, guides: tuple[str, str]) -> bytes:
        """The editor's running head in the middle, and the folio at the outer edge."""
        design, recto = self.design, folio % 2 == 1
        (inner, outer), y = self._edges(recto), design.height - design.top + HEAD_RISE * design.size
        head = own_head(self.book, section, recto, guides)
        x = (inner + outer - self.small.width(Style.ITALIC, head)) / 2
        number = self._text(
            self.small, Style.TEXT, str(folio), design.text_width, outer, y, flush_right=recto
        )
        return self._text(self.small, Style.ITALIC, head, design.text_width, x, y) + number

    def _drop_folio(self, folio: int) -> bytes:
        x = (sum(self._edges(folio % 2 == 1)) - self.small.width(Style.TEXT, str(folio))) / 2
        y = self.design.bottom - 2.2 * self.design.size
        return self._text(self.small, Style.TEXT, str(folio), self.design.text_width, x, max(y, 3 * MM))

    def _head(self, title: str, guides: tuple[str, str], recto: bool) -> bytes:
        design, (inner, outer) = self.design, self._edges(recto)
        line = design.height - design.top + 0.6 * design.size
        y, width, words = line + 0.6 * design.size, design.text_width, guide_words(design, title, guides)
        return (
            self._text(self.large, Style.HEADING, words, width, outer, y, flush_right=recto)
            + self._text(self.small, Style.TEXT, title.upper(), width, inner, y, flush_right=not recto)
            + rule(min(inner, outer), line, design.text_width, HAIRLINE)
        )

    def _foot(self, folio: str, inner: float, outer: float) -> bytes:
        recto, y = outer > inner, max(self.design.bottom - 2.2 * self.design.size, 3 * MM)
        room = abs(outer - inner) - 5 * self.design.size
        caption = self._text(self.small, Style.TEXT, self.caption, room, inner, y, flush_right=not recto)
        return caption + self._text(self.large, Style.HEADING, folio, room, outer, y, flush_right=recto)

    def _tab(self, group: str, recto: bool) -> bytes:
        if not (self.design.tabs and (found := tab(group, self.design.wording))):
            return b""
        design, (slot, mark) = self.design, found
        depth = min(_TAB_DEPTH, design.outside - 2.5 * MM)
        height = (design.height - design.top - design.bottom) / TABS
        y = design.height - design.top - (slot + 1) * height
        x = design.width - depth if recto else 0
        block = rule(x - design.bleed * (not recto), y, depth + design.bleed, height)
        type_ = self.large if len(mark) == 1 else self.small
        x += (depth - type_.width(Style.HEADING, mark)) / 2
        letter = self._text(type_, Style.HEADING, mark, design.width, x, y + height / 2 - 0.35 * type_.em)
        return b"%b1 g %b0 g\n" % (block, letter)

    def _edges(self, recto: bool) -> tuple[float, float]:
        """The inner and the outer edge of the text block."""
        left = self.design.left(recto, self.volume.pages)
        return (left, left + self.design.text_width) if recto else (left + self.design.text_width, left)

    def _text(
        self, type_: Type, style: Style, text: str, room: float, x: float, y: float, flush_right: bool = False
    ) -> bytes:
        text = type_.shortened(style, text, room)
        x -= type_.width(style, text) * flush_right
        return self.text.placed(type_.fonts[style], type_.sizes[style], text, x, y)


def own_head(book: Book, section: VolumeSection, recto: bool, guides: tuple[str, str]) -> str:
    """The editor's running head, shortened if it would run into the folio."""
    room = book.design.text_width - 7 * book.design.size
    return Type(book.design).shortened(Style.ITALIC, book.running_head(section, recto, guides), room)


def guide_words(design: Design, title: str, guides: tuple[str, str]) -> str:
    """A page's first and last heading, shortened if they would run into the name of the index."""
    large, (first, last) = Type(design, _HEAD), guides
    room = design.text_width - Type(design).width(Style.TEXT, title.upper()) - 3 * design.size
    spare = max(room / 2, room - large.width(Style.HEADING, last) - design.size)
    words = first if first == last else f"{large.shortened(Style.HEADING, first, spare)} – {last}"
    return large.shortened(Style.HEADING, words, room)
