"""Filing the records of an import under the quarter or year that --issue names."""

import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.storage.record_versions import is_among
from permuterm.model.diagnostics import Diagnostic, Reporter, counted, shortened
from permuterm.model.periods import Period

_NAMED_AT_MOST = 3


def filing(
    ids: pa.Array, held: pa.Table, issue: Period | None, movable: set[str | None], reporter: Reporter
) -> tuple[pa.Array, bool]:
    """The issue to store with each of the records, and whether that changes any record.

    A record stays in the issue that it has, so that overlapping exports leave a printed quarter as it is,
    unless that is one of the `movable` issues.
    """
    if issue is None:
        return pa.nulls(len(ids), pa.string()), False
    name, places = str(issue), pc.index_in(ids, held["id"])
    present = held["filed"].take(places).to_pylist()
    elsewhere = set(present).difference([None, name, name[:4]])
    for issues, fate in (elsewhere & movable, f"moved to {name}"), (elsewhere - movable, "left there"):
        if len(records := held.filter(is_among(held["filed"], issues))):
            message = (
                f"{counted(len(records), 'record')} filed under {', '.join(sorted(issues))} already: {fate}"
            )
            reporter.warn(Diagnostic(message, hint=_naming(records)))
    if redated := _redated(held, issue):
        message = f"{counted(redated, 'record')} held under another period, by date: moved to {name}"
        reporter.warn(Diagnostic(message, hint="`permuterm remove --import last` takes that back"))
    filed = [None if other in elsewhere - movable else name for other in present]
    return pa.array(filed, pa.string()), any(
        new and new != old for new, old in zip(filed, present, strict=True)
    )


def _naming(records: pa.Table) -> str:
    first = records.select(["id", "title"])[:_NAMED_AT_MOST].to_pylist()
    named = ", ".join(f"{row['id']} “{shortened(row['title'], 40)}”" for row in first)
    return named + (", and others" if len(records) > len(first) else "")


def _redated(held: pa.Table, issue: Period) -> int:
    """How many records that were filed by their dates `issue` takes out of their year or quarter."""
    dated = held.select(["filed_year", "filed_quarter"]).filter(held["filed"].is_null())
    away = pc.not_equal(dated["filed_year"], issue.first)
    if issue.quarter:
        away = pc.or_kleene(away, pc.not_equal(dated["filed_quarter"], issue.quarter))
    return int(pc.sum(away, min_count=0).as_py())
