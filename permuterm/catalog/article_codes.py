"""Article codes (Garfield 1955): periodical number, volume and first page, as 12-34-567.

The year stands in for a missing volume, and 0 for a missing page. Further articles on one page get .2, .3
and so on. A code once given is never given to another record, even if its import is undone.
"""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.periodicals import PeriodicalRegister
from permuterm.catalog.storage.manifest import PeriodicalNames
from permuterm.catalog.storage.record_versions import RecordVersions
from permuterm.names.name_lists import NameLists

_PART = re.compile(r"[A-Za-z]{0,2}\d{1,12}[A-Za-z]?|[^\W_]{1,12}")


class Codes(NamedTuple):
    periodicals: list[int | None]
    codes: list[str | None]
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
    records: pa.Table, periodicals: list[int | None], given: pa.Table, record_of: Callable[[str], str]
) -> list[str | None]:
    """A code for each of `records` that is in a periodical. `given` has each `id` and `code` of the past."""
    ids, volumes, years, pages = (records[name].to_pylist() for name in ("id", "volume", "year", "pages"))
    stems = [
        f"{number}-{_part(volume) or year or 0}-{_part(page) or 0}" if number else None
        for number, volume, year, page in zip(periodicals, volumes, years, pages, strict=True)
    ]
    known, used = _given_on(stems, given, record_of)
    codes: list[str | None] = [None] * len(stems)
    in_date_order = pc.sort_indices(records, [(name, "ascending") for name in ("year", "month", "id")])
    for row in in_date_order.to_pylist():
        if stem := stems[row]:
            codes[row] = known.get((ids[row], stem))
            if not codes[row]:
                used[stem] += 1
                codes[row] = f"{stem}.{used[stem]}" if used[stem] > 1 else stem
    return codes


def _given_on(
    stems: list[str | None], given: pa.Table, record_of: Callable[[str], str]
) -> tuple[dict[tuple[str, str], str], Counter[str]]:
    """The code of each record and stem, and the last tie-break of each stem.

    A code belongs to the first id that had it. A joined record prefers that of the id which it goes by.
    """
    theirs = pc.list_element(pc.split_pattern(given["code"], "."), 0)
    relevant = given.filter(pc.is_in(theirs, pa.array(stems, pa.string())))
    owners = dict(zip(relevant["code"].to_pylist()[::-1], relevant["id"].to_pylist()[::-1], strict=True))
    known, used = {}, Counter[str]()
    for code, name in sorted(owners.items(), key=lambda pair: record_of(pair[1]) == pair[1]):
        stem, _, tie = code.partition(".")
        known[record_of(name), stem] = code
        used[stem] = max(used[stem], int(tie or 1))
    return known, used


@lru_cache(maxsize=2**14)
def _part(text: str | None) -> str | None:
    found = _PART.search(text or "")
    return found[0].upper().lstrip("0") if found else None
