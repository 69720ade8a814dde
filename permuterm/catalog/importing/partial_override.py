"""Storing a record so that it overrules the earlier versions in only some of its fields.

Its row becomes two: one whole, which corrects nothing, and one with just those fields. So any other import
can still be undone, and leave the record as it was read.
"""

from collections.abc import Mapping, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.storage.segments import Rows, with_columns
from permuterm.model.record import FIELDS

CONTESTED = [name for name in FIELDS if name not in ("id", "identifiers")]
_OF_REFERENCES = {"references_held": 0, "references_digest": None}


def partly_overruling(rows: pa.Table, chosen: Rows, wins: Mapping[str, Sequence[bool]]) -> pa.Table:
    """`wins` says, for each of CONTESTED, in which of the `chosen` rows it overrules."""
    if not len(chosen):
        return rows
    parts = rows.take(chosen)
    columns = {"sources": pa.array([[]] * len(parts), parts["sources"].type), "repeat": [False] * len(parts)}
    for name in [*CONTESTED, *_OF_REFERENCES]:
        kind = parts[name].type
        blank = pa.scalar([] if pa.types.is_list(kind) else _OF_REFERENCES.get(name), kind)
        columns[name] = pc.if_else(wins["references" if name in _OF_REFERENCES else name], parts[name], blank)
    repeat = rows["repeat"].to_numpy().copy()
    repeat[chosen] = True
    return pa.concat_tables([with_columns(rows, repeat=repeat), with_columns(parts, **columns)])


def agreeing(a: pa.Table, b: pa.Table) -> dict[str, list[bool]]:
    """For each of CONTESTED, row for row, whether two tables say the same."""
    columns = {name: "references_digest" if name == "references" else name for name in CONTESTED}
    return {
        name: [x == y for x, y in zip(a[column].to_pylist(), b[column].to_pylist(), strict=True)]
        for name, column in columns.items()
    }
