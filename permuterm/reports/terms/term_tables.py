"""The term reports as rows, for model.tabular."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Literal, NamedTuple

from permuterm.indexes.record_text import RecordText
from permuterm.model.tabular import Row
from permuterm.reports.terms.term_results import Context, TermCount, TermHistory, TermList

Aspect = Literal["years", "variants", "phrases", "companions", "contexts"]


class Table(NamedTuple):
    columns: list[str]
    rows: Iterator[Row]


def list_table(report: TermList, citing: RecordText) -> Table:
    columns = ["term", *["coterm"] * (report.kind == "pairs"), "items", "per_thousand", "first_year"]
    if report.against:
        columns += ["items_before", "per_thousand_before", "keyness", "log_ratio"]
    else:
        columns += ["items_before", "unseen"] if report.novelty else ["primary"]
    source = ["variants", "phrases", "record", "citation"] * (report.kind == "dictionary")
    return Table(columns + source, (_row(count, columns, citing) for count in report.terms))


def history_table(history: TermHistory, aspect: Aspect, citing: RecordText) -> Table:
    term = {"term": history.term, "first_year": history.first_year}
    if aspect == "years":
        years = (term | asdict(year) | {"per_thousand": year.per_thousand} for year in history.years)
        return Table(["term", "year", "items", "total_items", "per_thousand", "first_year"], years)
    if aspect == "variants":
        variants = (term | asdict(each) | {"variant": each.text} for each in history.variants)
        return Table(["term", "variant", "items", "first_year"], variants)
    if aspect in ("phrases", "companions"):
        name, others = ("phrase", history.phrases) if aspect == "phrases" else ("coterm", history.companions)
        return Table(["term", name, "items", "share"], (asdict(o) | term | {name: o.term} for o in others))
    contexts = (term | _context(context, citing) for context in history.contexts)
    return Table(["term", "year", "left", "keyword", "right", "record", "citation"], contexts)


def _row(count: TermCount, columns: list[str], citing: RecordText) -> Row:
    row = {name: getattr(count, name) for name in columns}
    if count.earliest:
        row |= {"variants": count.variants, "phrases": count.phrases} | _context(count.earliest, citing)
    return row


def _context(context: Context, citing: RecordText) -> dict[str, object]:
    cut = {"year": context.year, "left": context.left, "keyword": context.keyword, "right": context.right}
    return {**cut, "record": context.record.id, "citation": citing.full_citation(context.record)}
