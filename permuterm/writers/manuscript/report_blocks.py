"""The headings, paragraphs and tables of a report, read from its HTML."""

import base64
import re
from collections.abc import Iterator
from typing import Any

import lxml.html

from permuterm.entries.entry_model import Emphasis
from permuterm.writers.manuscript.manuscript_model import Block, Cell, Run, StyledParagraph, Table, printable

_STYLES = {"h1": "Report Heading", "h2": "Report Heading", "figcaption": "Report Caption"} | dict.fromkeys(
    ["h3", "h4", "h5", "h6"], "Report Subheading"
)
_BLOCKS = {*_STYLES, "p", "li", "table"}
_STRONG = {"b", "strong", "dfn", "mark"}
_EMPHASES = dict.fromkeys(["i", "em", "cite"], Emphasis.ITALIC) | {
    "sub": Emphasis.SUBSCRIPT,
    "sup": Emphasis.SUPERSCRIPT,
}
_PLAIN = Run("", "")
_SPACES = re.compile("[ \t\r\n]+")
_SVG = "data:image/svg+xml;base64,"
_CHARACTER, _PADDING = 0.58, 1.2  # ems, for the width of a column
_SHORT = 12  # characters; a column of no more is never narrowed


def report_blocks(html: str, title: str, measure: float) -> Iterator[Block]:
    """All but the charts, and the heading that is the part's `title`. `measure` is in ems."""
    for element in _outermost_blocks(_body(html)):
        if element.tag == "table":
            if element.xpath(".//tr/*"):
                yield _table(element, measure)
        elif (runs := _runs(element)) and "".join(run.text for run in runs) != title:
            style = "Report Entry" if "entry" in element.classes else _STYLES.get(element.tag, "Report Text")
            yield StyledParagraph(style, runs)


def report_charts(html: str) -> list[bytes]:
    """Each chart as an SVG file."""
    sources = _body(html).xpath(".//img/@src")
    return [base64.b64decode(source.removeprefix(_SVG)) for source in sources if source.startswith(_SVG)]


def _body(html: str) -> Any:
    parser = lxml.html.HTMLParser(huge_tree=True, remove_comments=True)
    return lxml.html.document_fromstring("\n".join(map(printable, html.split("\n"))), parser).body


def _outermost_blocks(element: Any) -> Iterator[Any]:
    for child in element:
        if child.tag in _BLOCKS:
            yield child
        else:
            yield from _outermost_blocks(child)


def _runs(element: Any) -> list[Run]:
    """The text of an element, with its white space collapsed as a browser would."""
    runs: list[Run] = []
    for run in _pieces(element, _PLAIN):
        text = _SPACES.sub(" ", run.text)
        if text := text if runs and not runs[-1].text.endswith(" ") else text.lstrip(" "):
            runs.append(run._replace(text=text))
    if runs:
        runs[-1] = runs[-1]._replace(text=runs[-1].text.rstrip(" "))
    return [run for run in runs if run.text]


def _pieces(element: Any, look: Run) -> Iterator[Run]:
    emphasis = Emphasis.ITALIC if "semi" in element.classes else _EMPHASES.get(element.tag, look.emphasis)
    look = Run("Strong" if element.tag in _STRONG else look.style, "", emphasis)
    yield look._replace(text=" " if element.tag == "br" else element.text or "")
    for child in element:
        yield from _pieces(child, look)
        yield look._replace(text=child.tail or "")


def _table(table: Any, measure: float) -> Table:
    head = [_cells(row, "Table Head") for row in table.xpath("thead/tr")]
    body = [_cells(row, "Table Text") for row in table.xpath("tr | tbody/tr | tfoot/tr")]
    count = max(map(len, head + body))
    for row in head + body:
        row += [Cell("Table Text", ())] * (count - len(row))
    return Table(head, body, _widths(head, body, count, measure))


def _cells(row: Any, style: str) -> list[Cell]:
    cells = []
    for cell in row:
        runs = _runs(cell)
        if "semi" in row.classes:
            runs = [run._replace(emphasis=run.emphasis or Emphasis.ITALIC) for run in runs]
        flush_right = "number" in cell.classes or "left" in cell.classes  # the words before a keyword
        cells.append(Cell(f"{style} Right" if flush_right else style, runs))
        cells += [Cell(style, ())] * (int(cell.get("colspan", 1)) - 1)
    return cells


def _widths(head: list[list[Cell]], body: list[list[Cell]], count: int, measure: float) -> list[float]:
    """Each column is as wide as its text. Where that is too much, the long ones share what is left."""

    def text(cell: Cell) -> str:
        return "".join(run.text for run in cell.runs)

    longest = [
        max(
            map(
                len, ["", *(text(row[n]) for row in body), *(w for row in head for w in text(row[n]).split())]
            )
        )
        for n in range(count)
    ]
    wanted = [(length * _CHARACTER + _PADDING) / measure for length in longest]
    fixed = sum(width for width, length in zip(wanted, longest, strict=True) if length <= _SHORT)
    if sum(wanted) <= 1 or fixed > 0.8:
        return [width / max(1, sum(wanted)) for width in wanted]
    scale = (1 - fixed) / (sum(wanted) - fixed)
    return [width * (1 if length <= _SHORT else scale) for width, length in zip(wanted, longest, strict=True)]
