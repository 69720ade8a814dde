"""The term reports as rows, for model.tabular."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Literal, NamedTuple

from permuterm.indexes.record_text import RecordText
from permuterm.model.tabular import Row
from permuterm.reports.terms.term_results import Context, TermCount, TermHistory, TermList, TermUsage, Year

Aspect = Literal["years", "variants", "phrases", "companions", "collocates", "contexts", "totals"]
_COLUMNS: dict[Aspect, list[str]] = {
    "years": ["year", "items", "total_items", "per_thousand", "first_year"],
    "variants": ["variant", "items", "first_year"],
    "phrases": ["phrase", "items", "share"],
    "companions": ["coterm", "items", "share"],
    "collocates": [
        "collocate",
        "items",
        "together",
        "left",
        "right",
        "frequency",
        "log_dice",
        "log_likelihood",
    ],
    "contexts": ["year", "left", "keyword", "right", "record", "citation"],
    "totals": ["items", "total_items", "per_thousand", "first_year"],
}


class Table(NamedTuple):
    columns: list[str]
    rows: Iterator[Row]


def list_table(report: TermList, citing: RecordText) -> Table:
    columns = ["term", *["coterm"] * (report.kind == "pairs"), "items", "per_thousand", "first_year"]
    if report.compares:
        other = "before" if report.against else "other"
        columns += [f"items_{other}", f"per_thousand_{other}", "keyness", "log_ratio"]
    else:
        columns += ["items_before", "unseen"] if report.novelty else ["primary"]
    source = ["variants", "phrases", "record", "citation"] * (report.kind == "dictionary")
    judged = ["items_after", "years_after", "left_out"] * (report.kind == "dictionary")
    return Table(columns + source + judged, (_row(count, columns + judged, citing) for count in report.terms))


def history_table(history: TermHistory, aspect: Aspect, citing: RecordText) -> Table:
    """The rows of each term in turn, and of each journal."""
    columns = ["term", *["journal"] * bool(history.journal), *_COLUMNS[aspect]]
    if aspect == "totals" and any(usage.keyness is not None for usage in history.usages):
        columns += ["keyness", "log_ratio"]
    rows = (
        {"first_year": usage.first_year} | row | {"term": usage.term, "journal": usage.journal}
        for usage in history.usages
        for row in _rows(usage, aspect, citing)
    )
    return Table(columns, rows)


def years_abreast(history: TermHistory) -> list[tuple[int, list[Year | None]]]:
    """Each year from the first use of any term, with the figures of each. A journal may lack a year."""
    known = [{year.year: year for year in usage.years} for usage in history.usages]
    first = min(usage.first_year or 0 for usage in history.usages if usage.earliest)
    years = sorted({year for own in known for year in own if year >= first})
    return [(year, [own.get(year) for own in known]) for year in years]


def _rows(usage: TermUsage, aspect: Aspect, citing: RecordText) -> Iterable[dict[str, object]]:
    match aspect:
        case "years":
            return (asdict(year) | {"per_thousand": year.per_thousand} for year in usage.years)
        case "variants":
            return (asdict(each) | {"variant": each.text} for each in usage.variants)
        case "phrases":
            return (asdict(each) | {"phrase": each.term} for each in usage.phrases)
        case "companions":
            return (asdict(each) | {"coterm": each.term} for each in usage.companions)
        case "collocates":
            return (asdict(each) | {"collocate": each.word} for each in usage.collocates)
        case "contexts":
            return (_context(context, citing) for context in usage.contexts)
        case "totals":
            return [{name: getattr(usage, name) for name in [*_COLUMNS[aspect], "keyness", "log_ratio"]}]


def _row(count: TermCount, columns: list[str], citing: RecordText) -> Row:
    row = {name: getattr(count, name.replace("_other", "_before")) for name in columns}
    if count.earliest:
        row |= {"variants": count.variants, "phrases": count.phrases} | _context(count.earliest, citing)
    return row


def _context(context: Context, citing: RecordText) -> dict[str, object]:
    cut = {"year": context.year, "left": context.left, "keyword": context.keyword, "right": context.right}
    return {**cut, "record": context.record.id, "citation": citing.full_citation(context.record)}
