"""Filing the records of an import under the quarter or year that --issue names."""

import pyarrow as pa
import pyarrow.compute as pc

from permuterm.model.diagnostics import Diagnostic, Reporter, counted
from permuterm.model.periods import Period


def filing(
    ids: pa.Array, held: pa.Table, issue: Period | None, moving: bool, reporter: Reporter
) -> tuple[pa.Array, bool]:
    """The issue to store with each of the records, and whether that changes any record.

    A record stays in the issue that it has, so that overlapping exports leave a printed quarter as it is.
    Only a batch that adds and replaces nothing is `moving`: that is how a mistaken --issue is put right.
    """
    if issue is None:
        return pa.nulls(len(ids), pa.string()), False
    name, places = str(issue), pc.index_in(ids, held["id"])
    present = held["filed"].take(places).to_pylist()
    elsewhere = [other is not None and other not in (name, name[:4]) for other in present]
    if any(elsewhere):
        others = ", ".join(sorted({other for other, away in zip(present, elsewhere, strict=True) if away}))
        fate = f"moved to {name}" if moving else "left there"
        reporter.warn(Diagnostic(f"{counted(sum(elsewhere), 'record')} filed under {others} already: {fate}"))
    if redated := _redated(held, issue):
        message = f"{counted(redated, 'record')} held under another period, by date: moved to {name}"
        reporter.warn(Diagnostic(message, hint="`permuterm remove --import last` takes that back"))
    filed = [None if away and not moving else name for away in elsewhere]
    return pa.array(filed, pa.string()), any(
        new and new != old for new, old in zip(filed, present, strict=True)
    )


def _redated(held: pa.Table, issue: Period) -> int:
    """How many records that were filed by their dates `issue` takes out of their year or quarter."""
    dated = held.select(["filed_year", "filed_quarter"]).filter(held["filed"].is_null())
    away = pc.not_equal(dated["filed_year"], issue.first)
    if issue.quarter:
        away = pc.or_kleene(away, pc.not_equal(dated["filed_quarter"], issue.quarter))
    return int(pc.sum(away, min_count=0).as_py())
