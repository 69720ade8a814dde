"""HTML to pages, for all that is not columns of entries: by WeasyPrint, or plainly where it cannot run."""

from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import url2pathname

from permuterm.model.garbage_collection import no_collection
from permuterm.typeset.design import Design
from permuterm.typeset.document import Document, Link, Sheet
from permuterm.typeset.fonts.faces import Face
from permuterm.typeset.html_structure import POINTS, Reading
from permuterm.typeset.styles import Style, Type
from permuterm.typeset.templating import template_folders
from permuterm.typeset.weasyprint_loading import load_weasyprint

PANGO_HINT = (
    "install Pango (Debian, Ubuntu: apt install libpango-1.0-0 libpangoft2-1.0-0; macOS: brew install pango; "
    "Windows: see WeasyPrint's installation guide)"
)


@cache
def weasyprint_works() -> bool:
    return load_weasyprint()


def set_document(html: str, design: Design) -> Document:
    """Pages from HTML, in which the CSS variable --typeface is the design's typeface with its fallbacks."""
    if not weasyprint_works():
        from permuterm.typeset.plain_documents import set_plainly

        return set_plainly(html, design)
    with no_collection():
        return _set_by_weasyprint(html, design)


def _set_by_weasyprint(html: str, design: Design) -> Document:
    from weasyprint import CSS, HTML
    from weasyprint.text.fonts import FontConfiguration

    type_, characters = Type(design), set(html) - set("\n\r\t")
    text = type_.fonts[Style.TEXT]
    html = html.translate({ord(c): text.legible(c) for c in characters if not text.has(c)})
    sheet, faces = font_sheet(type_, characters)
    folders = template_folders(design.folder)
    refused: list[str] = []
    fetcher, fonts = _fetcher(folders, {face.path.resolve() for face in faces}, refused), FontConfiguration()
    page = HTML(string=html, base_url=folders[0].as_uri() + "/", url_fetcher=fetcher)
    laid_out = page.render(fonts, stylesheets=[CSS(string=sheet, font_config=fonts, url_fetcher=fetcher)])
    reading = None if design.profile == "print" else Reading(page.etree_element, laid_out.pages)
    pdf = laid_out.write_pdf()
    return Document(pdf, [_sheet(page, reading) for page in laid_out.pages], tuple(refused))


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


def _sheet(page: Any, reading: Reading | None) -> Sheet:
    links = {
        box: Link(
            url,
            (POINTS * left, POINTS * (page.height - bottom), POINTS * right, POINTS * (page.height - top)),
        )
        for kind, url, (left, top, right, bottom), box in page.links
        if kind == "external" and box.element_tag == "a"  # each element within a link repeats it
    }
    return Sheet(list(page.anchors), list(links.values()), reading.contents(page, links) if reading else [])


def _fetcher(folders: list[Path], fonts: set[Path], refused: list[str]) -> Any:
    from weasyprint.urls import URLFetcher

    own, shipped = (folder.resolve() for folder in folders)

    class OwnAssets(URLFetcher):  # type: ignore[misc]
        """A URL fetcher for templates and fonts alone.

        WeasyPrint's own opens any file or URL that a page names.
        """

        def fetch(self, url: str, headers: Any = None) -> Any:
            parts = urlsplit(url)
            if parts.scheme == "data":
                return super().fetch(url, headers)
            path = Path(url2pathname(parts.path)).resolve()
            if own in path.parents and not path.exists():
                path = shipped / path.relative_to(own)
            allowed = path in fonts or {own, shipped} & set(path.parents)
            if parts.scheme != "file" or parts.netloc or not allowed or not path.is_file():
                refused.append(url)
                raise ValueError(f"{url} is not among the templates")
            return super().fetch(path.as_uri(), headers)

    return OwnAssets()
