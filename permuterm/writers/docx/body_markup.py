"""Paragraphs and tables as WordprocessingML text. A tree of them would not fit a large edition in memory."""

from collections.abc import Sequence
from xml.sax.saxutils import escape

from permuterm.model.part_table import Part
from permuterm.typeset.design import Design
from permuterm.typeset.fonts.shaping import Memo
from permuterm.typeset.styles import Style, Type
from permuterm.writers.docx.word_styles import TABLE_STYLE, WordStyles
from permuterm.writers.manuscript.manuscript_model import Block, Cell, Run, StyledParagraph, Table
from permuterm.writers.manuscript.style_table import WITH_LEAD, entry_look

_TAB = "<w:r><w:tab/></w:r>"
_SPACE = '<w:r><w:t xml:space="preserve"> </w:t></w:r>'
_SHORT = 10  # characters; more always reach past a hanging indent
_TOLERANCE = 0.25  # ems by which Word's type may differ from ours; spaces take such text past the indent
_UNBROKEN = 30  # characters; a longer locator at the right edge may turn over
_MOST_CACHED = 200_000  # runs


class BodyMarkup:
    def __init__(self, styles: WordStyles, design: Design) -> None:
        self._styles, self._design, self._type = styles, design, Type(design)
        self._run = Memo(self._new_run)

    def block(self, part: Part, block: Block, section: str = "") -> str:
        """`section` is the markup of the section that this block ends, if it ends one."""
        if len(self._run) > _MOST_CACHED:
            self._run.clear()
        if isinstance(block, Table):  # the paragraph keeps it from joining the next table
            return self._table(part, block) + self.block(part, StyledParagraph("End Space", ()), section)
        text = self._runs(block.runs)
        if (part, block.style) in WITH_LEAD:
            text = _TAB + self._runs(block.lead) + (_TAB + text if text else "")
        if block.right:
            text += self._tabs_to_right(part, block) + self._runs([_unbroken(run) for run in block.right])
        style = self._styles.paragraph(part, block.style)
        return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{section}</w:pPr>{text}</w:p>\n'

    def _tabs_to_right(self, part: Part, paragraph: StyledParagraph) -> str:
        """A hanging indent is a tab stop too, so text that ends before it needs a second tab."""
        text = "".join(run.text for run in paragraph.runs)
        if len(text) > _SHORT:
            return _SPACE + _TAB
        look = entry_look(self._design, part, paragraph.style)
        style = Style.HEADING if paragraph.style.endswith("Heading") else Style.TEXT
        past = look.first + self._type.width(style, f"{text} ") / self._design.size - look.hang
        if text and abs(past) < _TOLERANCE:
            return _SPACE * 4 + _TAB
        return _SPACE * bool(text) + _TAB * (1 + (past < 0))

    def _runs(self, runs: Sequence[Run]) -> str:
        return "".join(map(self._run.__getitem__, runs))

    def _new_run(self, run: Run) -> str:
        style = self._styles.character(run.style, run.emphasis)
        properties = f'<w:rPr><w:rStyle w:val="{style}"/></w:rPr>' if style else ""
        return f'<w:r>{properties}<w:t xml:space="preserve">{escape(run.text)}</w:t></w:r>'

    def _table(self, part: Part, table: Table) -> str:
        widths = [int(20 * share * self._design.text_width) for share in table.widths]
        grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        rows = [self._row(part, row, "<w:tblHeader/>") for row in table.head]
        rows += [self._row(part, row) for row in table.body]
        return (
            f'<w:tbl><w:tblPr><w:tblStyle w:val="{TABLE_STYLE}"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
            f'<w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid>{grid}</w:tblGrid>{"".join(rows)}</w:tbl>'
        )

    def _row(self, part: Part, cells: list[Cell], properties: str = "") -> str:
        inner = "".join(f"<w:tc>{self.block(part, StyledParagraph(*cell))}</w:tc>" for cell in cells)
        return f"<w:tr><w:trPr><w:cantSplit/>{properties}</w:trPr>{inner}</w:tr>"


def _unbroken(run: Run) -> Run:
    if run.style == "Locator" and len(run.text) <= _UNBROKEN:
        return Run(run.style, run.text.replace(" ", "\xa0"), run.emphasis)
    return run
