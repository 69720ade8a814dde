"""The Word file. python-docx makes its styles, heads and packaging, and the text is streamed into that."""

import shutil
from collections.abc import Iterable, Iterator
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import docx
from docx.document import Document
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from permuterm.model.part_table import Part
from permuterm.typeset.book import Book
from permuterm.writers.docx.body_markup import BodyMarkup
from permuterm.writers.docx.embedded_fonts import embed_fonts
from permuterm.writers.docx.word_sections import WordSections
from permuterm.writers.docx.word_styles import WordStyles
from permuterm.writers.manuscript.font_files import text_fonts
from permuterm.writers.manuscript.manuscript_model import Block, StyledParagraph, printable
from permuterm.writers.manuscript.manuscript_parts import edition_opening, manuscript_parts, paragraphs_of
from permuterm.writers.writer_types import EditionContent

_TEXT = "word/document.xml"
_KEPT = {
    RELATIONSHIP_TYPE.OFFICE_DOCUMENT,
    RELATIONSHIP_TYPE.CORE_PROPERTIES,
    RELATIONSHIP_TYPE.STYLES,
    RELATIONSHIP_TYPE.SETTINGS,
}
# Compatibility mode 15 is that of Word 2013 and later.
_SETTINGS = f"""<w:settings {nsdecls("w")}><w:embedTrueTypeFonts/><w:mirrorMargins/>
<w:defaultTabStop w:val="100"/><w:evenAndOddHeaders/><w:compat><w:compatSetting w:name="compatibilityMode"
w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat></w:settings>"""


def write_word_file(edition: EditionContent, path: Path) -> None:
    book, fonts = edition.book, text_fonts(edition.book.design)
    document = _empty_document(book)
    embed_fonts(document, fonts, edition.characters)
    styles = WordStyles(document, book.design, fonts["Regular"].face.family, not book.heading)
    sections = WordSections(document, styles, book, edition.settings.layout.first_page)
    with TemporaryFile(dir=path.parent) as text:
        text.writelines(map(str.encode, _text(edition, BodyMarkup(styles, book.design), sections)))
        _pack(document, text, path)


def _empty_document(book: Book) -> Document:
    """The library's template, without its theme, thumbnail, author and dates."""
    document = docx.Document()
    for relations in document.part.rels, document.part.package.rels:
        for key in [key for key, relation in relations.items() if relation.reltype not in _KEPT]:
            del relations[key]
    document.settings.element[:] = list(parse_xml(_SETTINGS))
    package_part = document.part.package.part_related_by(RELATIONSHIP_TYPE.CORE_PROPERTIES)
    package_part.element[:] = []
    document.core_properties.title = printable(book.heading or book.title)[:255]  # the most that it takes
    document.core_properties.language = book.design.wording.language
    return document


def _text(edition: EditionContent, markup: BodyMarkup, sections: WordSections) -> Iterator[str]:
    def section(part: Part, blocks: Iterable[Block], properties: str) -> Iterator[str]:
        """A section's properties go in its last paragraph."""
        rest = iter(blocks)
        held = next(rest, StyledParagraph("End Space", ()))
        for block in rest:
            yield markup.block(part, held)
            held = block
        yield markup.block(part, held, properties)

    yield '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    yield f"<w:document {nsdecls('w', 'r')}><w:body>\n"
    above = edition_opening(edition)
    for part in manuscript_parts(edition):
        above += paragraphs_of("Part Title", part.name.title) + paragraphs_of("Part Note", part.name.note)
        yield from section(part.part, above, sections.opening(part))
        yield from section(part.part, part.blocks, sections.columns(part))
        above = []
    yield markup.block("", StyledParagraph("End Space", ()))
    yield f"{sections.closing()}</w:body></w:document>\n"


def _pack(document: Document, text: IO[bytes], path: Path) -> None:
    """Write the document's files, with `text` as its text and with no dates."""
    frame = BytesIO()
    document.save(frame)
    with ZipFile(frame) as source, ZipFile(path, "w") as target:
        for name in source.namelist():
            member = ZipInfo(name)
            member.compress_type, member.create_system = ZIP_DEFLATED, 0
            if name != _TEXT:
                target.writestr(member, source.read(name))
                continue
            member.file_size = text.tell()  # by which it is decided whether ZIP64 is needed
            text.seek(0)
            with target.open(member, "w") as file:
                shutil.copyfileobj(text, file)
