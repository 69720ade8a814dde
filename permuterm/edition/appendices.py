"""The parts of an edition that are reports, set whole from a template."""

from permuterm.indexes.compilation import Compilation
from permuterm.model.settings.edition import Part
from permuterm.typeset.design import Design


def appendix_html(part: Part, indexes: Compilation, design: Design) -> str | None:
    """The report as a whole HTML document, or None if the period gives it nothing to say."""
    return _terms(indexes, design) if part == "terms" else _roots(indexes, design)


def _terms(indexes: Compilation, design: Design) -> str | None:
    from permuterm.reports.terms.digest import digest
    from permuterm.typeset.term_reports import digest_html

    scope = indexes.scope
    reports = digest(scope, indexes.reporter)
    ids = scope.items["id"].take(scope.rows).to_pylist()
    return (
        digest_html(reports, design, dict(zip(ids, indexes.locators.labels, strict=True)))
        if reports
        else None
    )


def _roots(indexes: Compilation, design: Design) -> str | None:
    from permuterm.reports.spectroscopy import spectrum
    from permuterm.typeset.roots import roots_html

    if not indexes.has_references:
        return None
    found = spectrum(indexes.scope, indexes.works)
    return roots_html(found, design, appendix=True) if found.years else None
