"""The works cited in a period, and who cites them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.citations.work_decisions import BY_THE_EDITOR, Decision
from permuterm.indexes.item_finder import find_item
from permuterm.indexes.text_columns import numbers
from permuterm.indexes.unification import Unification, unification
from permuterm.model.arrays import firsts
from permuterm.model.cross_references import CrossReference
from permuterm.model.diagnostics import Diagnostic, Reporter
from permuterm.model.filing import filing_key
from permuterm.workers.runner import Workers

_LEFT_OUT = -1
_ITEM = 0xFFFFFFFF  # a citation is one number: work << 32 | item


@dataclass(frozen=True)
class CitedWorks:
    scope: Scope
    works: pa.Table
    """`work` (its name), `text`, `heading`, `year`, `source`, `volume`, `page`, `doi`, `title`, `record`,
    `item`, `parsed` and `citations`."""
    citations: pa.Table
    """Distinct pairs of `work` (a row of `works`) and `item` (the citing row), in that order."""
    unified: Unification
    """The variants, reasons and doubts behind the works."""
    unified_rows: np.ndarray
    """For each of `works`, its row in `unified.works`, ascending."""
    counted: np.ndarray
    """Which of `unified.references` are in the period, and neither struck nor left out."""

    @cached_property
    def references(self) -> pa.Table:
        """`item`, `text` and `work` for each reference in the period; `work` is null if it is not counted."""
        works = pa.array(self.reference_works(), mask=~self.counted)
        references = self.scope.references().append_column("work", works)
        if self.scope.period is None:
            return references
        return references.filter(np.isin(references["item"].to_numpy(), self.scope.rows))

    def reference_works(self) -> np.ndarray:
        """For each of `unified.references` that is counted, its row in `works`."""
        rows = np.zeros(len(self.unified.works), np.int32)
        rows[self.unified_rows] = np.arange(len(self.works))
        return rows.take(numbers(self.unified.variants["work"])).take(
            numbers(self.unified.references["variant"])
        )

    @cached_property
    def crossrefs(self) -> list[CrossReference]:
        used = np.zeros(len(self.unified.variants), bool)
        used[self.unified.references["variant"].to_numpy()[self.counted]] = True
        return _crossrefs(self.unified, np.flatnonzero(used), self.works)


def cited_works(scope: Scope, reporter: Reporter) -> CitedWorks:
    """Works are unified over all references up to the end of the period, and counted within it."""
    unified = unification(scope, Workers(reporter))
    in_period = np.zeros(len(scope.items) + 1, bool)  # the extra place is for _LEFT_OUT
    in_period[scope.rows] = True
    citing = _credited(scope, unified)[unified.references["item"].to_numpy()]
    pairs = numbers(unified.variants["work"])[unified.references["variant"].to_numpy()] << 32 | (
        citing & _ITEM
    )
    added, struck = _edits(scope, unified, reporter)
    counted = in_period[citing] & ~np.isin(pairs, struck)
    pairs = np.sort(np.concatenate([pairs[counted], added[in_period[added & _ITEM]]]))
    pairs = pairs[firsts(pairs)]  # a paper cites a work once

    opens = firsts(pairs >> 32)
    rows = pairs[opens] >> 32
    works = unified.works if len(rows) == len(unified.works) else unified.works.take(rows)
    totals = pa.array(np.diff(np.flatnonzero(opens), append=len(pairs)), pa.int32())
    citations = pa.table(
        {"work": np.cumsum(opens, dtype=np.int32) - 1, "item": (pairs & _ITEM).astype(np.int32)}
    )
    return CitedWorks(scope, works.append_column("citations", totals), citations, unified, rows, counted)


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
    """The citations that the editor adds, and those struck."""
    works = unified.named_works()
    verdicts: dict[int, str] = {}
    for decision in unified.decisions:
        item = find_item(scope, decision.parts[0]) if decision.verb in ("add", "strike") else None
        if item is not None and decision.parts[1] in works:
            verdicts[works[decision.parts[1]] << 32 | item] = decision.verb
        # An earlier period rightly lacks much that the decisions name.
        if scope.period is None and (problem := _idle(decision, item, unified)):
            file = str(scope.catalog.decisions("works"))
            reporter.warn(Diagnostic(f"this decision changes nothing: {problem}", file, decision.line))
    added, struck = (
        [pair for pair, verb in verdicts.items() if verb == wanted] for wanted in ("add", "strike")
    )
    return np.array(added, np.int64), np.array(struck, np.int64)


def _idle(decision: Decision, item: int | None, unified: Unification) -> str | None:
    """Why a decision has nothing to act on, if it has not."""
    if decision.verb in ("add", "strike") and item is None:
        return f"no record has the id, DOI or code {decision.parts[0]!r}"
    if (
        decision.verb == "heading"
        and pc.index(unified.works["heading"], decision.parts[1].upper()).as_py() < 0
    ):
        return f"no cited work has the heading {decision.parts[0]!r}"
    for text in decision.references if decision.verb != "add" else ():
        like = unified.named_likes.get(text)
        if like is None:
            return f"there is no {text!r}"
        if like >= 0 and not unified.variants["count"][like].as_py():
            if decision.verb in ("different", "extract"):
                return f"no reference reads exactly {text!r}"
            if not _matched(unified.variants, like):
                return f"nothing cites {text!r}"
    return None


def _matched(variants: pa.Table, variant: int) -> bool:
    """Whether the rules, with no help from the editor, joined this variant with anything."""
    links = [variant, *np.flatnonzero(numbers(variants["like"]) == variant)]
    reasons = variants["reason"].take(links).to_pylist()
    return any(reason and not reason.startswith(BY_THE_EDITOR) for reason in reasons)


def _crossrefs(unified: Unification, variants: np.ndarray, works: pa.Table) -> list[CrossReference]:
    """A cross-reference from each corrected heading, which stays in print (Garfield 1981).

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


def times_cited(scope: Scope, cited: CitedWorks) -> np.ndarray:
    """How many items of the period cite each row of `scope.items`. A preprint shares its paper's count."""
    times = np.zeros(len(scope.items), np.int64)
    items = numbers(cited.works["item"])
    np.add.at(times, items[items >= 0], numbers(cited.works["citations"])[items >= 0])
    preprints = cited.unified.preprints
    times[numbers(preprints["item"])] = times[numbers(preprints["published"])]
    return times
