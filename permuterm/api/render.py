"""Results as files: typeset reports, spectrograms, bulletins, feeds and lists of references."""

from collections.abc import Sequence
from typing import Final

from permuterm.api.arguments import StrPath, check_choice, period_of
from permuterm.catalog.folder import Catalog
from permuterm.indexes.record_text import RecordText
from permuterm.model.diagnostics import PermutermError, Reporter, UsageError
from permuterm.model.periods import Period
from permuterm.reports.alerts.clippings import Alert
from permuterm.reports.spectroscopy import Spectrum
from permuterm.reports.terms.term_results import TermHistory, TermList
from permuterm.search.lookup_results import Lookup
from permuterm.search.result_formats import FORMATS, formatted
from permuterm.typeset.design import Design

_PICTURES: Final = ("svg", "png", "pdf")


def render(
    catalog: StrPath,
    result: Lookup | TermList | TermHistory | Spectrum | Sequence[Alert],
    *,
    format: str,
    link: str | None = None,
    reporter: Reporter | None = None,
) -> bytes:
    """A result as the content of one file, on the catalog's paper and in its typeface. Text is UTF-8.

    A look-up may be json, xml, ris or bibtex; a term report html or pdf; a spectrum svg, png, pdf or html;
    and alerts text, html, atom or rss. `link` is the address at which a feed will be served.
    """
    opened = Catalog.open(catalog)
    match result:
        case Lookup():
            check_choice("look-up format", format, FORMATS)
            return "".join(formatted(result.items, format)).encode()
        case TermList() | TermHistory():
            return _term_report(opened, result, format, reporter or Reporter())
        case Spectrum():
            return _spectrogram(opened, result, format)
        case [*alerts] if all(isinstance(alert, Alert) for alert in alerts):
            return _bulletin(opened, alerts, format, link).encode()
    raise UsageError("only the results of lookup, terms, term_history, rpys and alerts can be rendered")


def _term_report(catalog: Catalog, report: TermList | TermHistory, format: str, reporter: Reporter) -> bytes:
    from permuterm.report_pages.term_pages import report_html, report_pdf

    check_choice("term report format", format, ("html", "pdf"))
    design = Design.of(catalog.settings, catalog.path)
    html = report_html(report, design, _collection(catalog, report))
    return html.encode() if format == "html" else report_pdf(html, design, reporter)


def _collection(catalog: Catalog, report: TermList | TermHistory) -> str:
    """What a report is of: its journals, the edition's title or a few periodicals; and any years."""
    import numpy as np

    from permuterm.catalog.scope import Scope
    from permuterm.reports.terms.journals import journal_named, titles_of

    period = report.period
    scope = Scope(catalog, period_of(period))
    periodicals = scope.periodicals()
    few = len(periodicals) <= 3 and sum(each.items for each in periodicals) == len(scope.rows)
    name = catalog.settings.edition.title or "; ".join(each.title for each in periodicals if few)
    years = scope.items["filed_year"].drop_null().to_numpy()
    if isinstance(report, TermList):
        journals = [report.journal, report.against_journal if report.compares else None]
    else:
        journals = [usage.journal for usage in report.usages]
    if named := list(dict.fromkeys(filter(None, journals))):
        whole = Scope(catalog)
        among = np.any([titles_of(whole, journal_named(whole, each)) for each in named], axis=0)
        name, years = "; ".join(named), whole.items["filed_year"].filter(among).drop_null().to_numpy()
    span = Period(int(years.min()), int(years.max())).in_words if len(years) and not period else ""
    return ", ".join(filter(None, [name, span]))


def _spectrogram(catalog: Catalog, spectrum: Spectrum, format: str) -> bytes:
    """As HTML, the picture comes with the works behind the peaks."""
    from permuterm.plots.spectrogram import spectrogram
    from permuterm.report_pages.roots_page import roots_html

    if not any(year.count for year in spectrum.years):
        raise PermutermError("there are no citations of dated works to draw")
    design = Design.of(catalog.settings, catalog.path)
    for picture in _PICTURES:
        if format == picture:
            return spectrogram(spectrum, design, picture)
    check_choice("spectrogram format", format, (*_PICTURES, "html"))
    return roots_html(spectrum, design).encode()


def _bulletin(catalog: Catalog, alerts: Sequence[Alert], format: str, link: str | None) -> str:
    from permuterm.report_pages.alerts_page import alerts_html
    from permuterm.reports.alerts import feeds

    periodicals = catalog.manifest.periodicals
    sole = periodicals[0].names[0] if len(periodicals) == 1 else None
    title = catalog.settings.edition.title or sole or catalog.path.resolve().name
    citing = RecordText(catalog.name_lists)
    writers = {
        "text": lambda: feeds.alerts_text(alerts, citing),
        "html": lambda: alerts_html(alerts, title, citing, Design.of(catalog.settings, catalog.path)),
        "atom": lambda: feeds.atom_feed(alerts, title, citing, link),
        "rss": lambda: feeds.rss_feed(alerts, title, citing, link),
    }
    check_choice("alert format", format, writers)
    return writers[format]()
