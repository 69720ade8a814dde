"""The values of a record's fields as text and as rows, in the forms that exports and `edit` use."""

from collections.abc import Mapping
from typing import Any

import msgspec

from permuterm.model.record import Record

WORK_SEPARATOR = " | "


def value_text(value: object, between: str = "; ") -> str:
    """A value, given as JSON would hold it. `between` parts the items of a list."""
    if value is None:
        return ""
    if isinstance(value, list | tuple):
        return between.join(map(value_text, value))
    if not isinstance(value, Mapping):
        return str(value)
    if "family" in value:
        return _name(value)
    if "kind" in value:
        return f"{value['kind']}: {value['item']}"
    return WORK_SEPARATOR.join(map(value_text, value.values())).rstrip(WORK_SEPARATOR)


def _name(name: Mapping[str, str | None]) -> str:
    """A person as "Lind, Karl". A body with a comma gets another at its end, as EndNote marks one."""
    parts = [part for key, part in name.items() if part is not None and key != "orcid"]
    text = f"{parts[0]}," if len(parts) == 1 and "," in parts[0] else ", ".join(parts)
    return f"{text} ({name['orcid']})" if name.get("orcid") else text


def record_row(record: Record) -> dict[str, Any]:
    """A record as `export records` gives it, with its id first.

    Only a name that has an ORCID has that key.
    """
    row: dict[str, Any] = {"id": record.id} | msgspec.to_builtins(record)
    for holder in row, *row["reviewed"]:
        for name in holder["authors"]:
            if name["orcid"] is None:
                del name["orcid"]
    return row
