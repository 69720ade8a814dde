"""The sections of the Word document: paper, margins, columns, running heads and folios."""

from string import Formatter
from typing import Any

from docx.document import Document
from docx.enum.section import WD_ORIENTATION, WD_SECTION_START
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.section import Section
from docx.shared import Pt
from lxml import etree

from permuterm.entries.entry_model import Emphasis
from permuterm.typeset.book import Book
from permuterm.writers.docx.word_styles import WordStyles
from permuterm.writers.manuscript.manuscript_model import ManuscriptPart, printable
from permuterm.writers.manuscript.manuscript_parts import edition_caption

# Word finds the first text on the page that has this style, or with \l the last.
_GUIDES = {"first": 'STYLEREF "Index Headword"', "last": 'STYLEREF "Index Headword" \\l'}


class WordSections:
    """Each part has a section for its title, and another for its columns."""

    def __init__(self, document: Document, styles: WordStyles, book: Book, first_page: int) -> None:
        self._document, self._styles, self._book, self._first_page = document, styles, book, first_page
        self._is_first = True

    def opening(self, part: ManuscriptPart) -> str:
        """The markup of the section across the page, which carries the part's running heads."""
        if self._is_first:
            section = self._document.sections[0]
            self._set_page(section)
        else:
            starts = WD_SECTION_START.ODD_PAGE if part.new_page else WD_SECTION_START.CONTINUOUS
            section = self._document.add_section(starts)
        has_own_heads = any(self._book.design.heads)
        # Only the first part opens without a head: LibreOffice would drop all the heads of a later one.
        section.different_first_page_header_footer = self._is_first
        for recto in False, True:
            (self._own_head if has_own_heads else self._guide_words)(section, part, recto)
        if self._is_first:
            self._line(section.first_page_header, "Running Head")
            _add_field(self._line(section.first_page_footer, "Drop Folio"), "PAGE", str(self._first_page))
        markup = self._markup(1, self._first_page if self._is_first else None)
        self._is_first = False
        return markup

    def columns(self, part: ManuscriptPart) -> str:
        section = self._document.add_section(WD_SECTION_START.CONTINUOUS)
        section.different_first_page_header_footer = False
        return self._markup(part.columns, None)

    def closing(self) -> str:
        """A last section of one column, without which Word would not balance the columns before it."""
        self._document.add_section(WD_SECTION_START.CONTINUOUS)
        return self._markup(1, None)

    def _markup(self, count: int, first_page: int | None) -> str:
        design, properties = self._book.design, self._document.element.body.sectPr
        for old in properties.xpath("w:pgNumType | w:docGrid"):
            properties.remove(old)
        columns = properties.xpath("w:cols")[0]
        columns.set(qn("w:num"), str(count))
        columns.set(qn("w:space"), str(int(20 * design.gutter)))
        columns.set(qn("w:sep"), str(int(design.ruled)))
        if first_page:
            columns.addprevious(OxmlElement("w:pgNumType", {qn("w:start"): str(first_page)}))
        alone = etree.fromstring(etree.tostring(properties))
        etree.cleanup_namespaces(alone)
        return str(etree.tostring(alone, encoding="unicode"))

    def _set_page(self, section: Section) -> None:
        design = self._book.design
        section.page_width, section.page_height = Pt(design.width), Pt(design.height)
        if design.width > design.height:
            section.orientation = WD_ORIENTATION.LANDSCAPE
        section.top_margin, section.bottom_margin = Pt(design.top), Pt(design.bottom)
        section.left_margin, section.right_margin = Pt(design.inside + design.binding), Pt(design.outside)
        section.header_distance = Pt(max(design.top - 2.8 * design.size, 0))
        section.footer_distance = Pt(max(design.bottom - 2.5 * design.size, 0))

    def _line(self, margin: Any, style: str) -> Any:
        """The one paragraph of a new header or footer."""
        margin.is_linked_to_previous = False
        self._styles.paragraph("", style)
        margin.paragraphs[0].style = style
        return margin.paragraphs[0]

    def _own_head(self, section: Section, part: ManuscriptPart, recto: bool) -> None:
        """The editor's running head in the middle, and the folio at the outer edge."""
        line = self._line(section.header if recto else section.even_page_header, "Running Head")
        self._line(section.footer if recto else section.even_page_footer, "Footline")
        if not recto:
            _add_field(line, "PAGE", str(self._first_page))
        line.add_run("\t")
        self._add_head(line, self._book.design.heads[recto], part, "Running Head")
        if recto:
            line.add_run("\t")
            _add_field(line, "PAGE", str(self._first_page))

    def _guide_words(self, section: Section, part: ManuscriptPart, recto: bool) -> None:
        """Guide words and the folio at the outer edge; the names of the part and the edition at the inner."""
        head = self._line(section.header if recto else section.even_page_header, "Running Head")
        foot = self._line(section.footer if recto else section.even_page_footer, "Footline")
        title, caption = printable(part.name.title.upper()), edition_caption(self._book)
        if recto:
            head.add_run(f"{title}\t")
            foot.add_run(f"{caption}\t")
        self._add_head(head, "{first} – {last}" if any(part.guides) else "", part, "Strong")
        _add_field(foot, "PAGE", str(self._first_page), self._character_style("Strong"))
        if not recto:
            head.add_run(f"\t{title}")
            foot.add_run(f"\t{caption}")

    def _add_head(self, line: Any, template: str, part: ManuscriptPart, look: str) -> None:
        book, style = self._book, self._character_style(look)
        named = {"title": book.title, "period": book.period, "heading": book.heading or book.title}
        named |= {"part": part.name.title, "first": part.guides[0], "last": part.guides[1]}
        for text, name, _, _ in Formatter().parse(template):
            value = printable(named.get(name or "", ""))
            if text:
                line.add_run(printable(text), style)
            if value and name in _GUIDES:
                self._character_style("Headword")
                _add_field(line, _GUIDES[name], value, style)
            elif value:
                line.add_run(value, style)

    def _character_style(self, name: str) -> str:
        self._styles.character(name, Emphasis.NONE)
        return f"Index {name}"


def _add_field(line: Any, code: str, result: str, style: str | None = None) -> None:
    """Add a field. A program that does not know its code shows `result`."""

    def mark(kind: str) -> None:
        line.add_run(style=style).element.append(OxmlElement("w:fldChar", {qn("w:fldCharType"): kind}))

    instruction = OxmlElement("w:instrText")
    instruction.text = code
    mark("begin")
    line.add_run(style=style).element.append(instruction)
    mark("separate")
    line.add_run(result, style)
    mark("end")
