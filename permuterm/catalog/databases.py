"""A second database's record of an item is no correction of the first one's, however late it comes."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.candidates import schemes_of
from permuterm.catalog.holdings import Holdings
from permuterm.catalog.merging import merge
from permuterm.catalog.segments import FIELDS, GROUP_ROWS, Rows, to_records, with_columns

_FOLLOWING = {"references_held": "references", "references_digest": "references"}


def beside_other_databases(rows: pa.Table, holdings: Holdings, before: pa.Table) -> pa.Table:
    """`rows`, stored so that two databases merge as they would within one import.

    Such a row becomes two: one whole, which corrects nothing, and one with just the fields in which it says
    more. So either import can still be undone, and leave the other's record as it was read.
    """
    known = np.flatnonzero(pc.and_not(pc.is_in(rows["id"], before["id"]), rows["repeat"]).to_numpy())
    if not len(known):
        return rows
    places = pc.index_in(rows["id"].take(known), holdings.table["id"]).to_numpy()
    ours = schemes_of(rows.select(["identifiers"]).take(known))
    theirs = schemes_of(holdings.table.select(["identifiers"]).take(places))
    other = (ours & ~theirs > 0) & (theirs & ~ours > 0)
    known, places = known[other], places[other]
    spans = (slice(start, start + GROUP_ROWS) for start in range(0, len(known), GROUP_ROWS))
    gains = [_gains(rows.take(known[span]), holdings, places[span]) for span in spans]
    repeat = rows["repeat"].to_numpy().copy()
    repeat[known] = True
    return pa.concat_tables([with_columns(rows, repeat=repeat), *gains])


def _gains(rows: pa.Table, holdings: Holdings, places: Rows) -> pa.Table:
    """`rows`, blank wherever the records held at `places` say as much."""
    held = holdings.table.take(places)
    held = with_columns(held, references=holdings.references(held["references_at"].to_numpy()))
    stated = to_records(rows)
    merged = [merge(pair) for pair in zip(to_records(held), stated, strict=True)]
    wins = {
        name: [getattr(a, name) == getattr(b, name) for a, b in zip(merged, stated, strict=True)]
        for name in FIELDS
        if name not in ("id", "identifiers")
    }
    columns = {"sources": pa.array([[]] * len(rows), rows["sources"].type)}
    for name in [*wins, *_FOLLOWING]:
        kind = rows[name].type
        blank = pa.scalar([] if pa.types.is_list(kind) else 0 if name == "references_held" else None, kind)
        columns[name] = pc.if_else(wins[_FOLLOWING.get(name, name)], rows[name], blank)
    return with_columns(rows, **columns)
