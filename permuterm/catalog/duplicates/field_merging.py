"""Merging the duplicates within one import into one record, by a rule in which their order plays no part.

The fullest record leads: the one with the most references, and then the most fields. The others fill its
blanks, and replace a field only where they plainly say more.
"""

from collections.abc import Callable, Sequence
from typing import Any

import msgspec

from permuterm.catalog.storage.schema import is_blank
from permuterm.model.record import FIELDS, Name, Record


def _well_cased(text: str) -> bool:
    return not text.isupper()


def _naming(authors: list[Name]) -> tuple[int, bool, int]:
    return len(authors), _well_cased(authors[0].family), sum(len(name.given or "") > 4 for name in authors)


_SAYS_MORE: dict[str, Callable[[Any], Any]] = {
    "title": _well_cased,
    "venue": lambda venue: (len(venue.split()), _well_cased(venue)),
    "authors": _naming,
    "pages": lambda pages: "-" in pages,
    "keywords": len,
    "descriptors": len,
    "addresses": len,
}


def merge(duplicates: Sequence[Record]) -> Record:
    ranked = sorted(duplicates, key=_fullness, reverse=True)
    fields = {}
    for name in FIELDS:
        if given := [value for record in ranked if not is_blank(value := getattr(record, name))]:
            fields[name] = max(given, key=_SAYS_MORE[name]) if name in _SAYS_MORE else given[0]
    fields["identifiers"] = sorted({identifier for record in ranked for identifier in record.identifiers})
    if months := [record.month for record in ranked if record.month and record.year == fields.get("year")]:
        fields["month"] = months[0]
    return Record(**fields)


def _fullness(record: Record) -> tuple[int, int, bytes]:
    filled = sum(not is_blank(getattr(record, name)) for name in FIELDS)
    return len(record.references), filled, msgspec.json.encode(record)
