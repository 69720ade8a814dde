"""HTML to pages, for all that is not columns of entries: by WeasyPrint, or plainly where it cannot run."""

from functools import partial

from permuterm.typeset.design import Design
from permuterm.typeset.document import Document
from permuterm.typeset.fonts.faces import Face
from permuterm.typeset.styles import Style, Type
from permuterm.typeset.templating import template_folders
from permuterm.typeset.weasyprint_loading import weasyprint_works
from permuterm.typeset.weasyprint_pages import set_by_weasyprint
from permuterm.workers.runner import perform
from permuterm.workers.second_process import second_process


def set_document(html: str, design: Design) -> Document:
    """Pages from HTML, in which the CSS variable --typeface is the design's typeface with its fallbacks."""
    if not weasyprint_works():
        from permuterm.typeset.plain_documents import set_plainly

        return set_plainly(html, design)
    type_, characters = Type(design), set(html) - set("\n\r\t")
    text = type_.fonts[Style.TEXT]
    html = html.translate({ord(c): text.legible(c) for c in characters if not text.has(c)})
    sheet, faces = font_sheet(type_, characters)
    fonts, folders = {face.path.resolve() for face in faces}, template_folders(design.folder)
    task = partial(set_by_weasyprint, html, sheet, fonts, folders, design.profile != "print")
    return second.call(task) if (second := second_process()) else perform(task)


def font_sheet(type_: Type, characters: set[str]) -> tuple[str, list[Face]]:
    """CSS for the faces that these characters need, so that WeasyPrint picks what the direct engine would."""
    families: dict[str, str] = {}
    rules: dict[str, Face] = {}
    for style in Style.TEXT, Style.SUBHEADING, Style.HEADING, Style.ITALIC, Style.BOLD_ITALIC:
        font = type_.fonts[style]
        for face in filter(None, [font.face, *(font.face_for[c] for c in sorted(characters - font.plain))]):
            name = families.setdefault(face.family, f"Edition{len(families) or ''}")
            look = f"font-weight: {face.weight}; font-style: {'italic' if face.italic else 'normal'}"
            rules[f"@font-face {{ font-family: {name}; src: url('{face.path.as_uri()}'); {look} }}"] = face
    return "\n".join([*rules, f":root {{ --typeface: {', '.join(families.values())} }}"]), list(
        rules.values()
    )
