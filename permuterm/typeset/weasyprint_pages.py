"""Setting HTML with WeasyPrint. It needs no other library, so a new process is soon ready for it."""

from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from permuterm.typeset.document import Document, Link, Sheet
from permuterm.typeset.html_structure import POINTS, Reading


def set_by_weasyprint(html: str, sheet: str, fonts: set[Path], folders: list[Path], tagged: bool) -> Document:
    """`sheet` is CSS that names the `fonts`. The page may open only those, and the templates in `folders`."""
    from weasyprint import CSS, HTML
    from weasyprint.text.fonts import FontConfiguration

    refused: list[str] = []
    fetcher, faces = _fetcher(folders, fonts, refused), FontConfiguration()
    page = HTML(string=html, base_url=folders[0].as_uri() + "/", url_fetcher=fetcher)
    laid_out = page.render(faces, stylesheets=[CSS(string=sheet, font_config=faces, url_fetcher=fetcher)])
    reading = Reading(page.etree_element, laid_out.pages) if tagged else None
    pdf = laid_out.write_pdf()
    return Document(pdf, [_sheet(page, reading) for page in laid_out.pages], tuple(refused))


def warm_up() -> None:
    """Set a line, since WeasyPrint puts off much of its loading until its first."""
    from weasyprint import HTML

    HTML(string="<p>Index</p>").write_pdf()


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
    from urllib.request import url2pathname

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
