"""Article codes (Garfield 1955): periodical number, volume and first page, as 12-34-567.

The year stands in for a missing volume, and 0 for a missing page. Further articles on one page get .2, .3
and so on. A code once given is never given to another record, even if its import is undone.
"""

import re
from collections import Counter
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.storage.manifest import Manifest
from permuterm.catalog.storage.segments import read_segment
from permuterm.model.diagnostics import PermutermError

_PART = re.compile(r"[A-Za-z]{0,2}\d{1,12}[A-Za-z]?|[^\W_]{1,12}")


def article_codes(records: pa.Table, periodicals: list[int | None], given: pa.Table) -> list[str | None]:
    """A code for each of `records` that is in a periodical. `given` has each `id` and `code` of the past."""
    ids, volumes, years, pages = (records[name].to_pylist() for name in ("id", "volume", "year", "pages"))
    stems = [
        f"{number}-{_part(volume) or year or 0}-{_part(page) or 0}" if number else None
        for number, volume, year, page in zip(periodicals, volumes, years, pages, strict=True)
    ]
    known, used = _given_on(stems, given)
    codes: list[str | None] = [None] * len(stems)
    in_date_order = pc.sort_indices(records, [(name, "ascending") for name in ("year", "month", "id")])
    for row in in_date_order.to_pylist():
        if stem := stems[row]:
            codes[row] = known.get((ids[row], stem))
            if not codes[row]:
                used[stem] += 1
                codes[row] = f"{stem}.{used[stem]}" if used[stem] > 1 else stem
    return codes


def codes_given(store: Path, manifest: Manifest, versions: pa.Table) -> pa.Table:
    """Every `id` and `code` so far: those of `versions`, and those of undone imports."""
    undone = [store / entry.segment for entry in manifest.imports if entry.removed]
    tables = []
    for path in undone:
        with suppress(PermutermError):  # the import may have been undone because its segment was damaged
            tables.append(read_segment(path, ["id", "code"]))
    return pa.concat_tables([*tables, versions.select(["id", "code"])]).drop_null()


def _given_on(stems: list[str | None], given: pa.Table) -> tuple[dict[tuple[str, str], str], Counter[str]]:
    """The code of each record and stem, and the last tie-break of each stem."""
    theirs = pc.list_element(pc.split_pattern(given["code"], "."), 0)
    relevant = given.filter(pc.is_in(theirs, pa.array(stems, pa.string())))
    known, used = {}, Counter[str]()
    for name, code in zip(relevant["id"].to_pylist(), relevant["code"].to_pylist(), strict=True):
        stem, _, tie = code.partition(".")
        known[name, stem] = code
        used[stem] = max(used[stem], int(tie or 1))
    return known, used


@lru_cache(maxsize=2**14)
def _part(text: str | None) -> str | None:
    found = _PART.search(text or "")
    return found[0].upper().lstrip("0") if found else None
