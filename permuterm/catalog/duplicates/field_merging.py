"""Choosing each field among duplicates that are equally new, by a rule in which their order plays no part.

The fullest record leads: the one with the most references, and then the most fields. The others fill its
blanks, and replace a field only where they plainly say more.
"""

from collections.abc import Callable, Sequence
from typing import Any

import msgspec

from permuterm.catalog.storage.schema import CONTESTED, is_blank

Row = dict[str, Any]
COLUMNS = [*CONTESTED.values(), "identifiers", "references_held"]
"""Those that a Row must have."""


def _well_cased(text: str) -> bool:
    return not text.isupper()


def _naming(authors: list[Row]) -> tuple[int, bool, int]:
    return (
        len(authors),
        _well_cased(authors[0]["family"]),
        sum(len(name["given"] or "") > 4 for name in authors),
    )


_SAYS_MORE: dict[str, Callable[[Any], Any]] = {
    "title": _well_cased,
    "venue": lambda venue: (len(venue.split()), _well_cased(venue)),
    "authors": _naming,
    "pages": lambda pages: "-" in pages,
    "keywords": len,
    "descriptors": len,
    "addresses": len,
}


def outranked(duplicates: Sequence[Row]) -> list[list[str]]:
    """For each of the duplicates, the fields in which another's value is to be taken."""
    ranked, chosen = sorted(duplicates, key=_fullness, reverse=True), dict[str, Any]()
    for name, column in CONTESTED.items():
        given = [row[column] for row in ranked if not is_blank(row[column])]
        chosen[name] = (
            max(given, key=_SAYS_MORE[name]) if given and name in _SAYS_MORE else next(iter(given), None)
        )
    months = (row["month"] for row in ranked if row["month"] and row["year"] == chosen["year"])
    chosen["month"] = next(months, chosen["month"])
    return [
        [
            name
            for name, column in CONTESTED.items()
            if row[column] != chosen[name] and not is_blank(row[column])
        ]
        for row in duplicates
    ]


def _fullness(row: Row) -> tuple[int, int, bytes]:
    values = [row[column] for column in COLUMNS]
    return row["references_held"], sum(not is_blank(value) for value in values), msgspec.json.encode(values)
