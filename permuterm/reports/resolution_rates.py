"""How many references lead to the catalog's own records, and what it most lacks (Accomazzi et al. 2006)."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.indexes.cited_works import cited_works
from permuterm.indexes.text_columns import numbers
from permuterm.model.diagnostics import Reporter

_SOURCES_GROUPED = 300  # the most cited titles, among which abbreviations of one journal are sought


@dataclass(frozen=True, slots=True)
class ImportResolution:
    number: int
    references: int
    resolved: int
    unparsed: int


@dataclass(frozen=True, slots=True)
class Lacking:
    """A work or a journal that is cited but not held."""

    text: str
    citations: int


@dataclass(frozen=True, slots=True)
class Resolution:
    references: int
    resolved: int
    unparsed: int
    imports: tuple[ImportResolution, ...]
    """By the import that first brought the citing record."""
    lacking_works: tuple[Lacking, ...]
    lacking_journals: tuple[Lacking, ...]


def resolution(scope: Scope, reporter: Reporter, top: int = 5) -> Resolution:
    cited = cited_works(scope, reporter)
    work = cited.reference_works()[cited.counted]
    citing = numbers(cited.unified.references["item"])[cited.counted]
    resolved = (numbers(cited.works["item"]) >= 0)[work]
    unparsed = ~cited.works["parsed"].to_numpy().astype(bool)[work]
    imports, which = np.unique(numbers(scope.items["added_by"])[citing], return_inverse=True)
    totals = [
        np.bincount(part, minlength=len(imports)).tolist()
        for part in (which, which[resolved], which[unparsed])
    ]
    absent = cited.works.filter(pc.and_(cited.works["item"].is_null(), cited.works["parsed"]))
    most_cited = absent.take(np.argsort(-numbers(absent["citations"]), kind="stable")[:top])
    return Resolution(
        len(work),
        int(resolved.sum()),
        int(unparsed.sum()),
        tuple(ImportResolution(*row) for row in zip(imports.tolist(), *totals, strict=True)),
        tuple(Lacking(**row) for row in most_cited.select(["text", "citations"]).to_pylist()),
        _lacking_journals(scope, absent, top),
    )


def _lacking_journals(scope: Scope, absent: pa.Table, top: int) -> tuple[Lacking, ...]:
    """The most cited serials of which the catalog has no item, each with its abbreviations counted in."""
    from permuterm.names.journal_matching import same_journal

    serials = absent.filter(pc.and_(absent["source"].is_valid(), absent["volume"].is_valid()))
    totals = serials.group_by("source").aggregate([("citations", "sum")])
    totals = totals.sort_by([("citations_sum", "descending"), ("source", "ascending")])
    journals: Counter[str] = Counter()
    for row in totals.slice(0, _SOURCES_GROUPED).to_pylist():
        same = (known for known in journals if same_journal(known, row["source"], scope.name_lists))
        journals[next(same, row["source"])] += row["citations_sum"]
    held = [
        name
        for column in ("venue", "venue_abbreviation")
        for name in scope.items[column].unique().drop_null().to_pylist()
    ]
    lacking: list[Lacking] = []
    for source, citations in journals.most_common():
        if len(lacking) < top and not any(same_journal(source, name, scope.name_lists) for name in held):
            lacking.append(Lacking(source, citations))
    return tuple(lacking)
