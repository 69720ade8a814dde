"""What each piece of text that WeasyPrint draws is, found from the HTML elements around it.

WeasyPrint's own tags end at each page's foot, and know nothing of the lines of an index.
"""

import re
from collections.abc import Iterator
from itertools import count
from typing import Any

from permuterm.typeset.document import LINE, OPENING, Content, Link, Tag

POINTS = 0.75  # in a CSS pixel
_NAMES = {
    **dict.fromkeys(["section", "article"], ("Sect",)),
    **dict.fromkeys(["div", "figure", "header", "footer", "dl"], ("Div",)),
    **dict.fromkeys(["p", "pre", "address", "dt", "dd"], ("P",)),
    **dict.fromkeys(["ul", "ol"], ("L",)),
    **dict.fromkeys(["caption", "figcaption"], ("Caption",)),
    "li": ("LI", "LBody"),
    "blockquote": ("BlockQuote",),
    "table": ("Table",),
    "thead": ("THead",),
    "tbody": ("TBody",),
    "tfoot": ("TFoot",),
    "tr": ("TR",),
}
_HEADING = re.compile(r"h[1-6]")
_JOINED = re.compile(r"(?: |\S[-‐/—]|[\u3000-\u9fff])$")  # what may end a line with no space lost


class Reading:
    """Follows one document as it is drawn. Make it before the PDF is written, and read it after."""

    def __init__(self, root: Any, pages: list[Any]) -> None:
        self._keys, self._lines = count(), count()
        self._tags: dict[Any, tuple[Tag, ...]] = {}
        self._heads: set[Any] = set()
        self._note(root, (), None)
        self._marks = {page: _numbering(page) for page in pages}
        for page in pages:
            _restore_spaces(page._page_box)

    def contents(self, page: Any, links: dict[Any, Link]) -> list[Content]:
        """All on a page that is read, in order. `links` are by the boxes that have them."""
        found = []
        for box in self._read(page._page_box):
            tags, mark = self._tags.get(box.element), self._marks[page].get(box, {}).get("mcid")
            text = getattr(box, "text", None)
            if tags is None or (text is not None and not text.strip()):
                continue
            if text is not None:
                if box.element_tag.endswith("::before") and not text.strip("- "):  # a leader
                    continue
                found.append(Content(tags, mark, text=box.pango_layout.text))
            elif mark is not None:
                if alternative := _alternative(box.element):
                    figure = Tag(next(self._keys), "Figure", alternative, box=_bounds(box, page))
                    found.append(Content((*tags, figure), mark, text=alternative))
            elif box in links or box.element_tag in ("td", "th"):  # an empty cell keeps its place
                found.append(Content(tags, None, links.get(box)))
        return found

    def _read(self, box: Any) -> Iterator[Any]:
        from weasyprint.formatting_structure import boxes

        box = getattr(box, "_box", box)  # one that is positioned has a stand-in
        if isinstance(box, boxes.MarginBox):
            return
        if isinstance(box, boxes.TableRowGroupBox) and (box.is_header or box.is_footer):
            if box.element in self._heads:  # repeated over a later page or column
                return
            self._heads.add(box.element)
        yield box
        for child in box.children:
            yield from self._read(child)

    def _note(self, element: Any, above: tuple[Tag, ...], parent: Any) -> None:
        if element.get("aria-hidden") != "true":
            self._tags[element] = tags = above + self._own(element, above, parent)
            for child in element:
                if isinstance(child.tag, str):
                    self._note(child, tags, element)

    def _own(self, element: Any, above: tuple[Tag, ...], parent: Any) -> tuple[Tag, ...]:
        name, key = element.tag, next(self._keys)
        if any(tag.name == "Sect" and tag.text == "page" for tag in above):
            if "column" in _classes(parent):
                return (Tag(next(self._lines), LINE),)
            if {"part-title", "opening-lines"} & _classes(parent):
                return (Tag(key, OPENING, element.get("class", "").replace("name", "title")),)
        if name == "section" and "page" in _classes(element) and element.get("data-letter") is not None:
            return (Tag(key, "Sect", "page"),)
        if name == "a" and element.get("href"):
            return (Tag(key, "Link"),)
        if _HEADING.fullmatch(name):
            return (Tag(key, "H", level=int(name[1])),)
        if name in ("td", "th"):
            in_head = any(tag.name == "THead" for tag in above[-2:]) or "col" in element.get("scope", "")
            scope = ("Column" if in_head else "Row") * (name == "th")
            return (Tag(key, name.upper(), scope, spans=(_span(element, "col"), _span(element, "row"))),)
        return tuple(Tag(key, each) for each in _NAMES.get(name, ()))


def _numbering(page: Any) -> dict[Any, dict[str, Any]]:
    """Have WeasyPrint mark and number what it draws on a page. The result is filled, by box, as it does."""
    marks: dict[Any, dict[str, Any]] = {}
    paint = page.paint

    def marking(stream: Any, scale: float) -> None:
        stream._tags = marks
        paint(stream, scale)

    page.paint = marking
    return marks


def _restore_spaces(block: Any) -> None:
    """Have the spaces drawn that WeasyPrint leaves out: at the end of a line, and alone between elements."""
    from weasyprint.formatting_structure import boxes

    last = None

    def space() -> None:
        if last is not None and last.style["direction"] == "ltr" and not last.pango_layout.text.endswith(" "):
            last.pango_layout.text = last.text.rstrip(" ") + " "

    def visit(box: Any, inline: bool) -> None:
        nonlocal last
        box = getattr(box, "_box", box)
        if isinstance(box, boxes.TextBox):
            if box.text.strip():
                last = box
            elif box.text:
                space()
        for child in box.children:
            visit(child, isinstance(box, boxes.InlineBlockBox))
        if isinstance(box, boxes.LineBox) and not inline:
            if last is not None and not _JOINED.search(last.text):
                space()
            last = None

    visit(block, False)


def _classes(element: Any) -> set[str]:
    return set(element.get("class", "").split())


def _span(cell: Any, direction: str) -> int:
    given = cell.get(f"{direction}span", "").strip()
    return max(int(given), 1) if given.isdecimal() else 1


def _alternative(element: Any) -> str:
    title = element.findtext("{http://www.w3.org/2000/svg}title")
    return str(element.get("alt") or element.get("aria-label") or title or "").strip()


def _bounds(box: Any, page: Any) -> tuple[float, ...]:
    left, top = box.content_box_x(), page.height - box.content_box_y()
    return tuple(POINTS * side for side in (left, top - box.height, left + box.width, top))
