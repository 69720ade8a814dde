"""The parts of an edition as one manuscript, whatever volumes the PDF has."""

from collections.abc import Iterable
from pathlib import Path

from permuterm.model.diagnostics import Diagnostic, counted
from permuterm.typeset.book import Book
from permuterm.writers.manuscript.index_paragraphs import index_paragraphs
from permuterm.writers.manuscript.manuscript_model import (
    Block,
    ManuscriptPart,
    Run,
    StyledParagraph,
    printable,
)
from permuterm.writers.manuscript.report_blocks import report_blocks, report_charts
from permuterm.writers.writer_types import EditionContent

_CHARTS = "charts"


def manuscript_parts(edition: EditionContent) -> list[ManuscriptPart]:
    design, parts = edition.book.design, list[ManuscriptPart]()
    for part in edition.parts:
        own = [each for volume in edition.book.volumes for each in volume.sections if each.part == part]
        name, is_report = own[0].name, part in edition.reports
        blocks: Iterable[Block]
        if is_report:
            blocks = report_blocks(edition.reports[part], name.title, design.text_width / design.size)
        else:
            blocks = index_paragraphs(part, edition.entries(part), design)
        new_page = bool(parts) and (is_report or not edition.settings.layout.run_on)
        guides = ("", "") if is_report else (printable(own[0].first), printable(own[-1].last))
        columns = 1 if is_report else design.grid_of(part).columns
        parts.append(ManuscriptPart(part, name, columns, new_page, guides, blocks))
    return parts


def edition_opening(edition: EditionContent) -> list[StyledParagraph]:
    """What stands above the first part. An edition with front matter has that elsewhere."""
    return [
        *paragraphs_of("Main Heading", edition.book.heading),
        *paragraphs_of("Headnote", edition.book.headnote),
    ]


def paragraphs_of(style: str, text: str) -> list[StyledParagraph]:
    """A paragraph for each line of `text`."""
    lines = (printable(" ".join(line.split())) for line in text.splitlines())
    return [StyledParagraph(style, [Run("", line)]) for line in lines if line]


def save_charts(edition: EditionContent, folder: Path) -> None:
    """Save the charts of the reports as files, and say so. Only the first writer to ask does it."""
    charts = {
        f"{part}-{number}.svg": chart
        for part, html in edition.reports.items()
        for number, chart in enumerate(report_charts(html), 1)
    }
    if not charts or (folder / _CHARTS).exists():
        return
    (folder / _CHARTS).mkdir()
    for name, chart in charts.items():
        (folder / _CHARTS / name).write_bytes(chart)
    edition.compilation.reporter.warn(
        Diagnostic(
            f"the files for the typesetter have the reports' text and tables, but not their "
            f"{counted(len(charts), 'chart')}",
            hint=f"place each SVG file in {_CHARTS}/ above its caption",
        )
    )


def edition_caption(book: Book) -> str:
    """The title and the period in one line."""
    return printable(" · ".join(filter(None, [book.title, book.period])))
