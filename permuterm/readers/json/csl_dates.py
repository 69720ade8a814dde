"""The date of a CSL-JSON item, or of one of Crossref's works."""

import re

from permuterm.readers.fields.dates import Date, first_date
from permuterm.readers.json.json_values import Value

# The date of the issue comes before that of appearing online, which Crossref gives as "issued".
_IN_PRINT = ("published-print", "journal-issue.published-print")
_FIRST_SEEN = ("issued", "published", "published-online", "posted", "approved")
_SEASONS = ("spring", "summer", "autumn", "winter")
# In place of a month, CSL numbers seasons from 13, 17 or 21, and Crossref numbers quarters from 31.
_PARTS_OF_YEAR = {str(13 + at): _SEASONS[at % 4] for at in range(12)} | {
    str(30 + quarter): f"Q{quarter}" for quarter in range(1, 5)
}
_NUMBERED_SEASONS = {str(number): season for number, season in enumerate(_SEASONS, 1)}
_ISO_SEASON = re.compile(r"(\d{4})-(2[1-4])(?![\d-])")


def date_of(item: Value) -> Date:
    in_print, first_seen = _texts(item, *_IN_PRINT), _texts(item, *_FIRST_SEEN)
    issue = _texts(item, "journal-issue.published-online")
    # An online issue that is dated before the item was still being filled, so the item's own date says more.
    is_later = issue and _month(first_date(*issue)) > _month(first_date(*first_seen))
    return first_date(*in_print, *(issue if is_later else ()), *first_seen)


def _month(date: Date) -> tuple[int, int]:
    return date.year or 0, date.month or 0


def _texts(item: Value, *keys: str) -> list[str]:
    dates = [date for key in keys if (date := item[key])]
    return [text for date in dates for text in (_from_parts(date), _as_typed(date)) if text]


def _from_parts(date: Value) -> str:
    parts = date["date-parts"]
    first = next(iter(parts), parts)
    numbers = (first if isinstance(first.raw, list) else parts).texts()
    year, month = [*numbers, "", ""][:2]
    if month in _PARTS_OF_YEAR:
        return f"{year} {_PARTS_OF_YEAR[month]}"
    if year and not month.strip("0") and (season := date.text("season")):  # Zotero keeps a time of day there
        return f"{year} {_NUMBERED_SEASONS.get(season, season)}"
    return "-".join(numbers)


def _as_typed(date: Value) -> str:
    text = date.text("raw", "literal") or date.text() or ""
    return f"{found[1]} {_PARTS_OF_YEAR[found[2]]}" if (found := _ISO_SEASON.match(text)) else text
