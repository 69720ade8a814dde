"""Historical Roots, the spectrogram of cited years, as a part of an edition."""

from permuterm.indexes.compilation import Compilation
from permuterm.parts.part_types import ReportPart, WhyEmpty
from permuterm.report_pages.roots_page import roots_html
from permuterm.reports.spectroscopy import spectrum
from permuterm.typeset.design import Design


def _html(compilation: Compilation, design: Design) -> str | None:
    if not compilation.has_references:
        return None
    found = spectrum(compilation.scope, compilation.works)
    return roots_html(found, design, appendix=True) if found.years else None


PART = ReportPart(html=_html, needs_works=True, why_empty=WhyEmpty("no item lists a reference with a year"))
