"""Printing the term reports on a terminal, and summing each up in a line."""

import shutil
from dataclasses import replace
from typing import TextIO

from permuterm.api.files import write_rows
from permuterm.api.lookup_output import RecordText
from permuterm.api.messages import counted, printable, shortened
from permuterm.api.term_output import (
    Aspect,
    Table,
    TermHistory,
    TermList,
    history_table,
    list_table,
    years_abreast,
)
from permuterm.cli.output import Rounded

_OF_ONE: tuple[Aspect, ...] = ("years", "variants", "phrases", "companions", "collocates", "contexts")
_OF_SEVERAL: tuple[Aspect, ...] = ("years", "totals")
_SHORT = 24  # lines, for the variants and collocates among the other tables


def show_list(report: TermList, citing: RecordText, out: TextIO) -> None:
    hidden = {"record", "phrases"}
    if report.kind == "dictionary":
        hidden |= {"per_thousand", "years_after", *["items_before", "unseen"] * (report.novelty == "unseen")}
        hidden |= set() if any(entry.left_out for entry in report.terms) else {"left_out"}
    columns, rows = list_table(report, citing)
    _show(Table(sorted(columns, key="citation".__eq__), rows), hidden, out)  # the widest comes last


def show_history(report: TermHistory, only: Aspect | None, citing: RecordText, out: TextIO) -> None:
    shown = replace(report, years=tuple(y for y in report.years if y.year >= (report.first_year or 0)))
    if only is None:
        shown = replace(shown, variants=report.variants[:_SHORT], collocates=report.collocates[:_SHORT])
    empty = {
        "variants": len(report.variants) < 2,
        "phrases": not report.phrases,
        "collocates": not report.collocates,
    }
    aspects = [only] if only else _OF_SEVERAL if report.versus else [a for a in _OF_ONE if not empty.get(a)]
    for number, aspect in enumerate(aspects):
        out.write("\n" if number else "")
        hidden = {"record", "citation"} | ({"first_year"} if aspect == "years" else set())
        if aspect != "totals":
            hidden |= {
                name for name in ("term", "journal") if len({getattr(u, name) for u in report.usages}) == 1
            }
        abreast = aspect == "years" and report.versus
        _show(_abreast(report) if abreast else history_table(shown, aspect, citing), hidden, out)


def list_summary(report: TermList) -> str:
    noun = "term" if report.kind == "dictionary" else report.kind[:-1]
    which = {"new": " new since the year before", "unseen": " never seen before", None: ""}[report.novelty]
    if report.compares:
        change = (
            f"rose or fell since {report.against}"
            if report.against
            else f"differ from {report.against_journal}"
        )
        which = f" {change}, by log-likelihood (G²),"
    elif report.against_journal:
        which += f", here or in {report.against_journal},"
    text = f"{counted(report.found, noun)}{which} in the {_titles(report)}."
    if len(report.terms) < report.found:
        text += f" The list has {len(report.terms):,}; --limit 0 gives them all."
    if report.left_out and not any(entry.left_out for entry in report.terms):
        text += f" Left out as ordinary words, names and the like: {report.left_out:,}; --all gives them."
    return text


def history_summary(report: TermHistory, only: Aspect | None, citing: RecordText, on_terminal: bool) -> str:
    text = f"{report.term} is in {report.items:,} of the {_titles(report)}."
    if only in (None, "contexts") and len(report.contexts) < report.items and (only or not report.versus):
        text += f" Contexts are given for {len(report.contexts):,}; --limit 0 gives them all."
    if only == "collocates" and len(report.collocates) < report.collocates_found:
        text += f" It has {report.collocates_found:,} collocates; --limit 0 gives them all."
    if only is None and on_terminal and not report.versus and len(report.variants) > _SHORT:
        text += f" It has {len(report.variants):,} forms; --list variants gives them all."
    return f"{text}\nThe earliest: {printable(citing.full_citation(report.earliest.record))}"


def _titles(report: TermList | TermHistory) -> str:
    of = ", ".join(filter(None, [report.journal, report.period]))
    return counted(report.total_items, "title") + (f" of {of}" if of else "")


def _abreast(report: TermHistory) -> Table:
    """A line for each year, with the titles of each term and its rate per thousand."""
    names = [(f"{number}. {label}", f"{number}. ‰") for number, label in enumerate(report.labels, 1)]
    rows = []
    for year, figures in years_abreast(report):
        row: dict[str, object] = {"year": year}
        for (items, rate), each in zip(names, figures, strict=True):
            row |= {items: each and each.items, rate: each and each.per_thousand}
        rows.append(row)
    return Table(["year", *(name for pair in names for name in pair)], iter(rows))


def _show(table: Table, hidden: set[str], out: TextIO) -> None:
    """Print a table, without the columns that repeat one value or that only a program needs."""
    cut = {"left", "keyword", "right"} if "keyword" in table.columns else set()
    columns = [name for name in table.columns if name not in hidden | cut]
    rows = [{name: _cell(value) for name, value in row.items()} for row in table.rows]
    if cut:
        columns.append("context")
        rows = [
            row | {"context": _aligned(str(row["left"]), f"{row['keyword']}{row['right']}")} for row in rows
        ]
    write_rows(rows, out, "table", columns)


def _aligned(left: str, right: str) -> str:
    """One line of a concordance, cut to the terminal, with every keyword in the same place."""
    width = max(shutil.get_terminal_size((110, 0)).columns - len("2015  "), 40)
    before = 2 * width // 5
    left = left if len(left) <= before else "…" + left[1 - before :]
    return shortened(left.rjust(before) + right, width)


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return Rounded(value) if isinstance(value, float) else value
