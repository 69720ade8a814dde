"""What to ask an editor about records: the pairs that may be duplicates, but are too close to call."""

import numpy as np
import pyarrow as pa

from permuterm.catalog import cache
from permuterm.catalog.duplicates.grouping import Comparison
from permuterm.catalog.scope import Scope
from permuterm.indexes.record_text import RecordText, with_final_period
from permuterm.model.diagnostics import Reporter
from permuterm.model.questions import Choice, Question
from permuterm.model.record import Record
from permuterm.model.wording import english

_AUTHORS_SHOWN = 3


def possible_duplicates(scope: Scope, reporter: Reporter, limit: int | None) -> list[Question]:
    """The unsettled pairs of which one is in the period, those of the latest imports first."""
    key = cache.key(scope.fingerprint, scope.name_lists.digest)
    folder = scope.catalog.cache / "duplicates"
    pairs = cache.cached_tables(folder, key, lambda: _doubts(scope, reporter))["pairs"]
    ids, added_by = scope.items["id"], scope.items["added_by"].to_numpy()
    apart, inside = scope.catalog.stored.identity.apart(), set(scope.rows.tolist())
    unsettled = [
        (*sorted((a, b), key=added_by.__getitem__), reason)
        for a, b, reason in zip(*pairs.to_pydict().values(), strict=True)
        if {a, b} & inside and {ids[a].as_py(), ids[b].as_py()} not in apart
    ]
    unsettled = sorted(unsettled, key=lambda pair: -added_by[pair[1]])[:limit]
    records = iter(scope.records([row for *rows, _ in unsettled for row in rows]))
    text = RecordText(scope.name_lists, english())
    return [_question(next(records), next(records), reason, text) for *_, reason in unsettled]


def _doubts(scope: Scope, reporter: Reporter) -> dict[str, pa.Table]:
    with reporter.stage("Comparing records"):
        items = scope.items.append_column("digest", pa.array(np.zeros(len(scope.items), np.int64)))
        found = list(Comparison(items[:0], items, scope.name_lists, twins=True).doubts())
    schema = pa.schema([("a", pa.int64()), ("b", pa.int64()), ("reason", pa.string())])
    return {
        "pairs": pa.Table.from_pylist([dict(zip(schema.names, row, strict=True)) for row in found], schema)
    }


def _question(earlier: Record, later: Record, reason: str, text: RecordText) -> Question:
    def described(record: Record) -> str:
        parts = text.authors_of(record, _AUTHORS_SHOWN), text.place_of(record), record.doi
        return f"{record.id}: {' '.join(with_final_period(part) for part in parts if part)}"

    pair = f"{earlier.id} | {later.id}"
    choices = Choice("s", "Same", f"join {pair}"), Choice("d", "Different", f"part {pair}")
    evidence = described(earlier), described(later)
    # It is listed under its terms, and under the works that it cites.
    lines = 2 * len(later.title.split()) + len(later.references)
    return Question(
        "records",
        "possible duplicate",
        (earlier.title, later.title),
        reason,
        evidence,
        choices,
        lines=lines,
        records=(str(earlier.id), str(later.id)),
    )
