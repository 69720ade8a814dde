"""Field values as an editor types them for `edit`.

Unlike a file's, one that is not understood is an error.
"""

import re
from collections.abc import Callable
from dataclasses import is_dataclass
from difflib import get_close_matches
from typing import Any

import msgspec

from permuterm.model.diagnostics import UsageError, shortened
from permuterm.model.field_text import value_text
from permuterm.model.identifiers import labelled_identifier
from permuterm.model.record import CONCERN_KINDS, FIELDS, TYPE_LETTERS, Name, Record
from permuterm.names.name_lists import NameLists
from permuterm.names.orcids import names_with_orcids, normal_orcid, written_orcids
from permuterm.readers.fields.dates import parse_date, parse_month
from permuterm.readers.fields.headers import field_named
from permuterm.readers.fields.multi_valued import count
from permuterm.readers.fields.related_items import concern_from, reviewed_work_from
from permuterm.readers.fields.tidy import TooLong, tidy
from permuterm.readers.fields.types_and_languages import item_type, language_code

EDITABLE = [*(name for name in FIELDS if name not in ("id", "title_markup")), "date"]
LISTS = [name for name in FIELDS if getattr(Record(""), name) == []]
_AT_SEMICOLONS = ("keywords", "descriptors", "addresses", "identifiers", "concerns")


def _year(text: str) -> int | None:
    return parse_date(text).year if re.fullmatch(r"\d{4}", text) else None


def _type(text: str) -> str | None:
    kind = text.lower() if text.lower() in TYPE_LETTERS else item_type(text)
    return kind if kind != "other" or text.lower() == "other" else None


# How the text of a field, or of one item of a list, is read, and what it should look like.
_READ: dict[str, tuple[Callable[[str], Any], str]] = {
    "year": (_year, "2015"),
    "month": (parse_month, "3 or March"),
    "day": (lambda text: count(text) or None, "a number from 1 to 31"),
    "reference_count": (count, "12"),
    "type": (_type, f"one of {', '.join(TYPE_LETTERS)}"),
    "language": (language_code, "de or German"),
    "identifiers": (labelled_identifier, "pmid:13054692"),
    "concerns": (concern_from, f'"correction: 10.5555/a.1", with {" or ".join(CONCERN_KINDS)}'),
    "doi": (str, "10.5555/a.1"),
    "issn": (str, "1234-5679"),
}


def editable_field(name: str) -> str:
    """The field that has this name, or that a column of this name would hold."""
    field = name if name in EDITABLE else field_named(name)
    if field == "title_markup":
        raise UsageError("styles are edited with the title", hint='write title="Kelp and <i>Fucus</i>"')
    if field not in EDITABLE:
        close = get_close_matches(name, [*EDITABLE, "filed"], 1)
        hint = f"did you mean {close[0]}?" if close else f"use one of {', '.join(EDITABLE)}, filed"
        raise UsageError(f"there is no field {name[:80]!r} to edit", hint=hint)
    return str(field)


def typed_values(field: str, given: object, lists: NameLists) -> dict[str, Any]:
    """The fields that `given` sets. A title also sets its markup, and a date its three parts."""
    if field == "date":
        return _date(value_text(given).strip())
    items = [value for each in _items(field, given) for value in _read(field, each, lists)]
    record = Record("Untitled", month=1)  # a month of 31 days; the caller checks a day against the real one
    setattr(record, field, items if field in LISTS else next(iter(items), "" if field == "title" else None))
    try:
        tidy(record, lists)
    except TooLong as error:
        raise UsageError(str(error)) from None
    if not record.title:
        raise UsageError("a record must have a title", hint="`permuterm remove` withdraws a record")
    if items and field in _READ and getattr(record, field) is None:
        raise _not_understood(field, str(items[0]))
    return {
        name: getattr(record, name) for name in (["title", "title_markup"] if field == "title" else [field])
    }


def _items(field: str, given: object) -> list[object]:
    if isinstance(given, list | tuple):
        if field not in LISTS:
            raise UsageError(f"{field} takes one value, not a list")
        return list(given)
    if field in LISTS and field != "authors" and isinstance(given, str):
        return list(re.split(r"\n|;(?: |$)" if field in _AT_SEMICOLONS else r"\n", given))
    return [given]


def _read(field: str, given: object, lists: NameLists) -> list[Any]:
    if field == "authors" and isinstance(given, Name | dict):
        try:
            name = msgspec.convert(msgspec.to_builtins(given), Name)
        except msgspec.ValidationError as error:
            raise UsageError(f"that is not an author ({error})") from None
        _check_orcids(name.orcid or "")
        return [name]
    text = value_text(msgspec.to_builtins(given) if is_dataclass(given) else given).strip()
    if not text:
        return []
    if field == "authors":
        _check_orcids(text)
        return names_with_orcids(text, lists, inverted=text.count(",") == 1)
    if field == "reviewed":
        return [reviewed_work_from(text, lists)]
    if (value := _READ[field][0](text) if field in _READ else text) is None:
        raise _not_understood(field, text)
    return [value]


def _date(text: str) -> dict[str, int | None]:
    date = parse_date(text)
    if text and (not date.year or date.ambiguous or (re.search(r"\d-\d+-\d", text) and not date.day)):
        raise UsageError(f"{shortened(text, 40)!r} is not a date", hint="write 2015-03-31, 2015-03 or 2015")
    return {"year": date.year, "month": date.month, "day": date.day}


def _check_orcids(text: str) -> None:
    if wrong := next((each for each in written_orcids(text) if not normal_orcid(each)), None):
        raise UsageError(f"{wrong} is not an ORCID: its last digit does not fit the others")


def _not_understood(field: str, text: str) -> UsageError:
    message = f"{shortened(text, 40)!r} cannot be the {field.replace('_', ' ')}"
    return UsageError(message, hint=f"write it as {_READ[field][1]}")
