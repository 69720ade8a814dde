"""The works cited in a period, and who cites them."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.citations.decisions import RECORD, Decision
from permuterm.indexes.unification import Unification, find_item, numbers, unification
from permuterm.model.crossrefs import CrossReference
from permuterm.model.diagnostics import Diagnostic, Reporter
from permuterm.model.filing import filing_key

_LEFT_OUT = -1


@dataclass(frozen=True)
class CitedWorks:
    works: pa.Table
    """`work` (its name), `text`, `heading`, `year`, `source`, `volume`, `page`, `doi`, `title`, `record`, `item`,
    `parsed` and `citations`."""
    citations: pa.Table
    """Distinct pairs of `work` (a row of `works`) and `item` (the citing row), in that order."""
    references: pa.Table
    """`item`, `text` and `work` for each reference in the period; `work` is null if struck or left out."""
    crossrefs: list[CrossReference]
    unified: Unification
    """The variants, reasons and doubts behind the works."""
    unified_rows: np.ndarray
    """For each of `works`, its row in `unified.works`, ascending."""


def cited_works(scope: Scope, reporter: Reporter) -> CitedWorks:
    """Works are unified over all references up to the end of the period, and counted within it."""
    unified = unification(scope, reporter)
    in_period = np.zeros(len(scope.items) + 1, bool)  # the extra place is for _LEFT_OUT
    in_period[scope.rows] = True
    items, variants = numbers(unified.references["item"]), numbers(unified.references["variant"])
    citing = _credited(scope, unified)[items]
    pairs = numbers(unified.variants["work"])[variants] << 32 | (citing & 0xFFFFFFFF)
    added, struck = _edits(scope, unified, reporter)
    counts = in_period[citing] & ~np.isin(pairs, struck)
    cited = np.unique(np.concatenate([pairs[counts], added[in_period[added & 0xFFFFFFFF]]]))

    rows, work, citations = np.unique(cited >> 32, return_inverse=True, return_counts=True)
    works = unified.works if len(rows) == len(unified.works) else unified.works.take(rows)
    works = works.append_column("citations", pa.array(citations, pa.int32()))
    references = scope.references().append_column(
        "work", pa.array(np.searchsorted(rows, pairs >> 32).astype(np.int32), mask=~counts)
    )
    return CitedWorks(
        works,
        pa.table({"work": work.astype(np.int32), "item": (cited & 0xFFFFFFFF).astype(np.int32)}),
        references if scope.period is None else references.filter(in_period[items]),
        _crossrefs(unified, np.unique(variants[counts]), works),
        unified,
        rows,
    )


def _credited(scope: Scope, unified: Unification) -> np.ndarray:
    """The row that each row's references count for (Accomazzi et al. 2006, section 3).

    A published paper's references replace its preprint's. If it has none, it takes the preprint's as its own.
    """
    credited = np.arange(len(scope.items))
    preprints, papers = numbers(unified.preprints["item"]), numbers(unified.preprints["published"])
    if scope.settings.citations.drop_stale_preprints:
        credited[_stale_preprints(scope)] = _LEFT_OUT
    credited[preprints] = np.where(numbers(scope.items["references_held"])[papers] > 0, _LEFT_OUT, papers)
    return credited


def _stale_preprints(scope: Scope) -> np.ndarray:
    """Preprints over a year old at the period's end, or with no period at the date of the latest record."""
    from permuterm.citations.reference import is_preprint_server

    years, months = numbers(scope.items["year"], 0), numbers(scope.items["month"], 0)
    if period := scope.period:
        now = 12 * period.last + 3 * (period.quarter or 4)
    else:
        now = int((12 * years + months).max(initial=0))
    kinds = zip(scope.items["type"].to_pylist(), scope.items["venue"].to_pylist(), strict=True)
    is_preprint = np.array(
        [kind == "preprint" or is_preprint_server(venue or "") for kind, venue in kinds], bool
    )
    ages = now - (12 * years + np.where(months, months, 12))
    return np.flatnonzero(is_preprint & (years > 0) & (ages > 12))


def _edits(scope: Scope, unified: Unification, reporter: Reporter) -> tuple[np.ndarray, np.ndarray]:
    """The citations that the editor adds, and those struck, each as work << 32 | item."""
    works = unified.named_works()
    verdicts: dict[int, str] = {}
    for decision in unified.decisions:
        item = find_item(scope, decision.parts[0]) if decision.verb in ("add", "strike") else None
        if item is not None and decision.parts[1] in works:
            verdicts[works[decision.parts[1]] << 32 | item] = decision.verb
        # An earlier period rightly lacks much that the decisions name.
        if scope.period is None and (problem := _idle(decision, item, unified, works)):
            file = str(scope.catalog.decisions("works"))
            reporter.warn(Diagnostic(f"this decision changes nothing: {problem}", file, decision.line))
    added, struck = (
        [pair for pair, verb in verdicts.items() if verb == wanted] for wanted in ("add", "strike")
    )
    return np.array(added, np.int64), np.array(struck, np.int64)


def _idle(decision: Decision, item: int | None, unified: Unification, works: dict[str, int]) -> str | None:
    """Why a decision has nothing to act on, if it has not."""
    if decision.verb in ("add", "strike") and item is None:
        return f"no record has the id, DOI or code {decision.parts[0]!r}"
    if decision.verb == "add":
        return None
    named = dict(zip(unified.named["text"].to_pylist(), unified.named["like"].to_pylist(), strict=True))
    variants = unified.variants
    for text in decision.references:
        if text.startswith(RECORD):
            if text not in named:
                return f"there is no {text!r}"
        elif not variants["count"][named[text]].as_py():
            if decision.verb in ("different", "extract"):
                return f"no reference reads exactly {text!r}"
            if variants["like"][named[text]].as_py() is None and text in works:
                return f"nothing cites {text!r}"
    return None


def _crossrefs(unified: Unification, variants: np.ndarray, works: pa.Table) -> list[CrossReference]:
    """A pointer from each corrected heading, which stays in print (Garfield 1981).

    One that is also a heading in its own right gets "see also", unless it is the better known of the two.
    """
    written = unified.variants.select(["heading", "work"]).take(variants)
    moves = pa.table({"source": written["heading"], "target": unified.works["heading"].take(written["work"])})
    moves = moves.filter(pc.not_equal(moves["source"], moves["target"]))
    pairs = set(zip(moves["source"].to_pylist(), moves["target"].to_pylist(), strict=True))
    involved = pa.array({heading for pair in pairs for heading in pair}, pa.string())
    filed = works.select(["heading", "citations"]).filter(pc.is_in(works["heading"], involved))
    totals = filed.group_by("heading").aggregate([("citations", "sum")]).to_pydict()
    cited = dict(zip(totals["heading"], totals["citations_sum"], strict=True))
    keyed = sorted((filing_key(source), source, filing_key(target), target) for source, target in pairs)
    return [
        CrossReference(source, target, "see also" if source in cited else "see")
        for source_key, source, target_key, target in keyed
        if source_key != target_key and cited.get(source, 0) <= cited[target]
    ]
