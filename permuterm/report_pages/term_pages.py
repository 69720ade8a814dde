"""The term reports as typeset documents, with their plots."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import groupby

from permuterm.indexes.record_text import RecordText
from permuterm.model.diagnostics import Diagnostic, Reporter
from permuterm.model.filing import letter_group
from permuterm.model.periods import Period
from permuterm.model.record import Record
from permuterm.model.wording import Wording
from permuterm.names.name_lists import load_name_lists
from permuterm.names.page_ranges import first_page
from permuterm.plots.term_plots import Report, plot_of
from permuterm.reports.terms.term_results import TermCount
from permuterm.reports.terms.term_tables import years_abreast
from permuterm.typeset.design import Design
from permuterm.typeset.html_documents import set_document
from permuterm.typeset.styles import Style, Type
from permuterm.typeset.templating import render
from permuterm.typeset.weasyprint_loading import PANGO_HINT, weasyprint_works

# The concordance, in points, as terms.css sets it.
_CONTEXT_SIZE, _SOURCE_SIZE, _SOURCE_WIDTH, _YEAR_WIDTH = 8, 7, 84, 22
_BEFORE_INITIALS = re.compile(r" (?=(?:[A-Z]{1,4}|al)(?:,|$))")  # a space at which a line must not break


def report_html(report: Report, design: Design, collection: str) -> str:
    """One report as a document of its own. `collection` names the catalog, and may be empty."""
    return _html([report], design, collection=collection, locators={}, appendix=False)


def reports_html(reports: Sequence[Report], design: Design, locators: Mapping[str, str]) -> str:
    """Several reports as a part of an edition, which numbers the pages. `locators` are by record id."""
    return _html(reports, design, collection="", locators=locators, appendix=True)


def report_pdf(html: str, design: Design, reporter: Reporter) -> bytes:
    if not weasyprint_works():
        reporter.warn(Diagnostic("the report is set plainly and without its plots", hint=PANGO_HINT))
    with reporter.stage("Setting the report"):
        return set_document(html, design).pdf


def _html(reports: Sequence[Report], design: Design, **context: object) -> str:
    margin = max(design.inside + design.binding, design.outside + 6)
    width = design.width - 2 * margin
    citing = RecordText(load_name_lists(design.folder / "stoplists"), design.wording)
    return render(
        "reports/terms.html",
        design,
        reports=reports,
        margin=margin,
        width=width,
        plot_of=partial(plot_of, design, width),
        fitted=partial(_fitted, Type(design), (width - _SOURCE_WIDTH - _YEAR_WIDTH) / _CONTEXT_SIZE),
        by_letter=lambda terms: groupby(terms, lambda count: letter_group(count.term)),
        by_lasting=partial(_by_lasting, design.wording),
        years_abreast=years_abreast,
        in_words=lambda period: Period.parse(period).printed(design.wording),
        year_before=partial(_year_before, design.wording),
        citing=citing,
        with_initials=partial(_BEFORE_INITIALS.sub, "\u00a0"),
        source=partial(_source, Type(design), citing),
        **context,
    )


def _by_lasting(wording: Wording, entries: Sequence[TermCount]) -> Iterator[tuple[str, Iterator[TermCount]]]:
    """The entries under headings. Where none is used later, as in the latest year, the coinages need none."""
    any_lasted = any(entry.items_after for entry in entries)

    def heading(entry: TermCount) -> str:
        key = "others" if entry.left_out else "lasted" if entry.items_after else "not_lasted"
        return wording(f"terms.dictionary.{key}") if any_lasted or entry.left_out else ""

    return groupby(entries, heading)


def _year_before(wording: Wording, period: str) -> str:
    span = Period.parse(period)
    return wording("terms.year_before") if span.quarter else str(span.first - 1)


def _source(type_: Type, citing: RecordText, record: Record) -> str:
    """Enough to find the title of a context: its periodical, or else its author, and its volume and page."""
    place = ":".join(filter(None, [record.volume, first_page(record.pages)]))
    name = record.venue_abbreviation or record.venue or citing.authors_of(record, 1)
    room = _SOURCE_WIDTH - type_.width(Style.TEXT, f" {place}") * _SOURCE_SIZE / type_.em
    return f"{type_.shortened(Style.TEXT, name, max(room, 20) * type_.em / _SOURCE_SIZE)} {place}"


def _fitted(type_: Type, ems: float, text: str, share: float, keep_end: bool, beside: str = "") -> str:
    """As many whole words of a context as fill its share of the line, with an ellipsis for the rest."""
    room = 1000 * share * ems - type_.fonts[Style.HEADING].width(beside)
    width = type_.fonts[Style.TEXT].width
    if width(text) <= room:
        return text
    step = -1 if keep_end else 1
    kept = text[::step][: int(room / 150)]
    while kept and width(kept[::step] + " …") > room:
        kept = kept.rpartition(" ")[0] if " " in kept else kept[:-1]
    return (kept + " …")[::step]
