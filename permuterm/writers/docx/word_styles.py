"""The style sheet of the Word document. A style is added when the text first asks for it."""

from functools import cache
from typing import Any, NamedTuple

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt

from permuterm.entries.entry_model import Emphasis
from permuterm.model.part_table import Part
from permuterm.typeset.design import Design
from permuterm.writers.manuscript.style_table import (
    ENTRY_STYLES,
    WITH_LEAD,
    EntryLook,
    character_looks,
    entry_look,
    has_leaders,
)

TABLE_STYLE = "ReportTable"
_LEFT, _CENTRE, _RIGHT = WD_ALIGN_PARAGRAPH.LEFT, WD_ALIGN_PARAGRAPH.CENTER, WD_ALIGN_PARAGRAPH.RIGHT


class _Look(NamedTuple):
    scale: float = 1.0
    bold: bool = False
    italic: bool = False
    before: float = 0.0
    after: float = 0.0
    """This and `before` are in lines of the index."""
    keep: bool = False
    align: WD_ALIGN_PARAGRAPH = _LEFT
    hang: float = 0.0
    outline: int | None = None


_LOOKS = {
    "Main Heading": _Look(1.9, after=0.7, keep=True),
    "Headnote": _Look(after=0.3),
    "Part Title": _Look(1.3, bold=True, before=1.2, after=0.4, keep=True, outline=0),
    "Part Note": _Look(italic=True, after=0.7, keep=True),
    "Letter": _Look(2.0, bold=True, before=0.7, after=0.3, keep=True, outline=1),
    "Letter Space": _Look(keep=True),
    "Group Name": _Look(1.25, bold=True, before=1, after=0.5, keep=True, outline=1),
    "Report Heading": _Look(1.5, bold=True, before=1.5, after=0.5, keep=True, outline=1),
    "Report Subheading": _Look(1.15, bold=True, before=1, after=0.4, keep=True, outline=2),
    "Report Text": _Look(after=0.5),
    "Report Entry": _Look(after=0.3, hang=1),
    "Report Caption": _Look(italic=True, after=0.7),
    "Table Head": _Look(bold=True, keep=True),
    "Table Head Right": _Look(bold=True, keep=True, align=_RIGHT),
    "Table Text": _Look(),
    "Table Text Right": _Look(align=_RIGHT),
    "End Space": _Look(),
    "Running Head": _Look(),
    "Footline": _Look(),
    "Drop Folio": _Look(align=_CENTRE),
}
_BOOK_TITLE = _Look(3.0, after=0.7, keep=True, outline=0)  # of a part, in an edition with front matter


class WordStyles:
    """`paragraph` and `character` give the id of a style."""

    def __init__(self, document: Document, design: Design, typeface: str, is_book: bool) -> None:
        self._styles, self._design = document.styles, design
        self._looks = _LOOKS | ({"Part Title": _BOOK_TITLE} if is_book else {})
        self._character_looks = character_looks(design)
        self.paragraph, self.character = cache(self._paragraph), cache(self._character)
        self._reset(typeface)

    def _reset(self, typeface: str) -> None:
        """Drop the library's styles, which InDesign would import, and set the type of the rest."""
        sheet, design = self._styles.element, self._design
        for style in sheet.xpath("w:style[not(@w:default)] | w:latentStyles"):
            sheet.remove(style)
        fonts = sheet.xpath("w:docDefaults//w:rFonts")[0]
        fonts.attrib.clear()
        fonts.attrib.update({qn(f"w:{script}"): typeface for script in ("ascii", "hAnsi", "cs")})
        sheet.xpath("w:docDefaults//w:lang")[0].set(qn("w:val"), design.wording.language)
        normal = self._styles["Normal"]
        normal.font.size, normal.font.name = _half_points(design.size), typeface
        spacing = normal.paragraph_format
        spacing.line_spacing, spacing.space_after, spacing.widow_control = Pt(design.leading), Pt(0), True
        rules = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="auto"/>' for side in ("top", "bottom"))
        margins = "".join(f'<w:{side} w:w="50" w:type="dxa"/>' for side in ("left", "right"))
        sheet.append(
            parse_xml(
                f'<w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="{TABLE_STYLE}">'
                f'<w:name w:val="Report Table"/><w:tblPr><w:tblBorders>{rules}</w:tblBorders>'
                f"<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr></w:style>"
            )
        )

    def _paragraph(self, part: Part, name: str) -> str:
        if name in ENTRY_STYLES:
            return str(self._entry_style(part, name).style_id)
        return str((self._styles[name] if name in self._styles else self._plain_style(name)).style_id)

    def _add(self, name: str, kind: WD_STYLE_TYPE, base: str | None) -> Any:
        style = self._styles.add_style(name, kind)
        style.base_style, style.quick_style = base and self._styles[base], True
        return style

    def _plain_style(self, name: str) -> Any:
        design, look = self._design, self._looks[name]
        style = self._add(name, WD_STYLE_TYPE.PARAGRAPH, "Normal")
        font, layout = style.font, style.paragraph_format
        font.bold, font.italic, layout.keep_with_next = look.bold or None, look.italic or None, look.keep
        if look.scale != 1:
            font.size = _half_points(look.scale * design.size)
            layout.line_spacing = Pt(look.scale * design.leading)
        layout.space_before = Pt(look.before * design.leading)
        layout.space_after = Pt(look.after * design.leading)
        layout.alignment = look.align
        if look.hang:
            self._indent(layout, EntryLook(0, look.hang))
        if name in ("Running Head", "Footline"):
            if any(design.heads):
                layout.tab_stops.add_tab_stop(Pt(design.text_width / 2), WD_TAB_ALIGNMENT.CENTER)
            layout.tab_stops.add_tab_stop(Pt(design.text_width), WD_TAB_ALIGNMENT.RIGHT)
        if look.outline is not None:
            style.element.pPr.append(parse_xml(f'<w:outlineLvl {nsdecls("w")} w:val="{look.outline}"/>'))
        return style

    def _entry_style(self, part: Part, name: str) -> Any:
        """The style of one index, such as Subject Heading, which adds its tabs to Entry Heading."""
        design, common = self._design, f"Entry {name}"
        if common not in self._styles:
            layout = self._add(common, WD_STYLE_TYPE.PARAGRAPH, "Normal").paragraph_format
            self._indent(layout, ENTRY_STYLES[name])
        style = self._add(f"{part.title()} {name}", WD_STYLE_TYPE.PARAGRAPH, common)
        layout, look = style.paragraph_format, entry_look(design, part, name)
        if (part, name) in WITH_LEAD:
            self._indent(layout, look._replace(first=0))
            layout.tab_stops.add_tab_stop(Pt(look.first * design.size - 0.5), WD_TAB_ALIGNMENT.RIGHT)
            layout.tab_stops.add_tab_stop(Pt(look.first * design.size))
        elif look != ENTRY_STYLES[name]:
            self._indent(layout, look)
        if part != "source":  # where a very wide ordinal would send the text to it
            leader = WD_TAB_LEADER.DOTS if has_leaders(part) else WD_TAB_LEADER.SPACES
            layout.tab_stops.add_tab_stop(
                Pt(design.grid_of(part).measure - 0.1), WD_TAB_ALIGNMENT.RIGHT, leader
            )
        return style

    def _indent(self, layout: Any, look: EntryLook) -> None:
        em = self._design.size
        layout.left_indent, layout.first_line_indent = Pt(look.hang * em), Pt((look.first - look.hang) * em)
        layout.keep_with_next = look.keep

    def _character(self, name: str, emphasis: Emphasis) -> str:
        """Such as Index Title, or Index Title Italic, which is based on it. Empty for plain text."""
        if not name and not emphasis:
            return ""
        bold, italic = self._character_looks.get(name, (False, name == "Running Head"))
        if not emphasis:
            style = self._add(f"Index {name}", WD_STYLE_TYPE.CHARACTER, None)
            style.font.bold, style.font.italic = bold or None, italic or None
            return str(style.style_id)
        base = f"Index {name}" if self.character(name, Emphasis.NONE) else None
        style = self._add(f"{base or 'Index'} {emphasis.name.title()}", WD_STYLE_TYPE.CHARACTER, base)
        if emphasis == Emphasis.ITALIC:
            style.font.italic = not italic
        else:
            setattr(style.font, emphasis.name.lower(), True)
        return str(style.style_id)


def _half_points(size: float) -> Pt:
    """Word has no finer sizes of type."""
    return Pt(round(2 * size) / 2)
