"""Article codes (Garfield 1955): periodical number, volume and first page, as 12-34-567.

The year stands in for a missing volume, and 0 for a missing page. Further articles on one page get .2, .3
and so on. A code once given is never given to another record, even if its import is undone.
"""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.periodicals import PeriodicalRegister
from permuterm.catalog.storage.manifest import PeriodicalNames
from permuterm.catalog.storage.record_versions import RecordVersions
from permuterm.model.arrays import firsts, latest
from permuterm.names.name_lists import NameLists

CODED = ["id", "type", "venue", "venue_abbreviation", "issn", "year", "month", "volume", "pages"]
"""The columns that a record's periodical and code are made from."""
_PART = re.compile(r"[A-Za-z]{0,2}\d{1,12}[A-Za-z]?|[^\W_]{1,12}")


class Codes(NamedTuple):
    periodicals: pa.Array
    codes: pa.Array
    register: list[PeriodicalNames]
    """The manifest's periodicals, with any new ones."""


def coded(records: pa.Table, stored: RecordVersions, lists: NameLists, joins: Mapping[str, str]) -> Codes:
    """The periodical and the code of each of `records`. `joins` are any that are not yet in the manifest."""
    register, manifest = PeriodicalRegister(stored.manifest.periodicals, lists), stored.manifest
    numbers = register.numbers(records)
    later = pa.table(
        {"id": list(manifest.codes.values()), "code": list(manifest.codes)}, stored.ever_given.schema
    )
    # A code that the manifest gave is its record's, whichever version of that has it in a segment.
    given = pa.concat_tables([later, stored.ever_given.drop_null()])

    def record_of(name: str) -> str:
        return joins.get(record := stored.identity.record_of(name), record)

    return Codes(numbers, _article_codes(records, numbers, given, record_of), register.entries)


def _article_codes(
    records: pa.Table, periodicals: pa.Array, given: pa.Table, record_of: Callable[[str], str]
) -> pa.Array:
    """A code for each of `records` that is in a periodical. `given` has each `id` and `code` of the past."""
    year = pc.if_else(pc.equal(records["year"], 0), None, records["year"]).cast(pa.string())
    volume, page = pc.coalesce(_parts(records["volume"]), year, "0"), _parts(records["pages"]).fill_null("0")
    stems = pc.binary_join_element_wise(periodicals.cast(pa.string()), volume, page, "-").combine_chunks()
    known, used = _given_on(stems, given, record_of)
    revisited = pc.is_in(stems, pa.array(used, pa.string()))
    names, old_stems = (column.filter(revisited).to_pylist() for column in (records["id"], stems))
    old = pa.array(map(known.get, zip(names, old_stems, strict=True)), pa.string())
    codes = pc.replace_with_mask(pa.nulls(len(stems), pa.string()), revisited, old)

    keys = records.select(["year", "month", "id"]).add_column(
        0, "stem", pc.if_else(codes.is_null(), stems, None)
    )
    ties = _turns(keys)
    ties[revisited.to_numpy(False)] += np.array([used[stem] for stem in old_stems], np.int64)
    tied = pc.binary_join_element_wise(stems, pa.array(ties).cast(pa.string()), ".")
    return pc.coalesce(codes, pc.if_else(ties > 1, tied, stems))


def _turns(keys: pa.Table) -> np.ndarray:
    """Each row's place, from 1, among those of its `stem`, in the order of the other columns."""
    stems = pc.index_in(keys["stem"], keys["stem"]).to_numpy()
    shared = np.flatnonzero((np.bincount(stems)[stems] > 1) & keys["stem"].is_valid().to_numpy())
    order = shared[pc.sort_indices(keys.take(shared), [(name, "ascending") for name in keys.column_names])]
    turns = np.ones(len(keys), np.int64)
    turns[order] += np.arange(len(order)) - latest(firsts(stems[order]))
    return turns


def _given_on(
    stems: pa.Array, given: pa.Table, record_of: Callable[[str], str]
) -> tuple[dict[tuple[str, str], str], Counter[str]]:
    """The code of each record and stem, and the last tie-break of each stem.

    A code belongs to the first id that had it. A joined record prefers that of the id which it goes by.
    """
    theirs = pc.list_element(pc.split_pattern(given["code"], "."), 0)
    relevant = given.filter(pc.is_in(theirs, stems)) if len(given) else given
    owners = dict(zip(relevant["code"].to_pylist()[::-1], relevant["id"].to_pylist()[::-1], strict=True))
    known, used = {}, Counter[str]()
    for code, name in sorted(owners.items(), key=lambda pair: record_of(pair[1]) == pair[1]):
        stem, _, tie = code.partition(".")
        known[record_of(name), stem] = code
        used[stem] = max(used[stem], int(tie or 1))
    return known, used


def _parts(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """Each volume or first page as a code has it, or null."""
    values = column.unique()
    found = (_PART.search(text or "") for text in values.to_pylist())
    parts = [each[0].upper().lstrip("0") or None if each else None for each in found]
    return pa.array(parts, pa.string()).take(pc.index_in(column, values))
