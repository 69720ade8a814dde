"""The Term Reports, as a part of an edition."""

from permuterm.indexes.compilation import Compilation
from permuterm.parts.part_types import ReportPart
from permuterm.parts.terms.compiling import edition_reports
from permuterm.parts.title_words import ALL_STOPPED
from permuterm.report_pages.term_pages import reports_html
from permuterm.typeset.design import Design


def _html(compilation: Compilation, design: Design) -> str | None:
    scope = compilation.scope
    if not (reports := edition_reports(scope, compilation.reporter)):
        return None
    ids = scope.items["id"].take(scope.rows).to_pylist()
    return reports_html(reports, design, dict(zip(ids, compilation.locators.labels, strict=True)))


PART = ReportPart(html=_html, why_empty=ALL_STOPPED)
