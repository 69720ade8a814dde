"""Years, months and days from dates as databases, spreadsheets and people write them."""

import calendar
import datetime
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple

from permuterm.model.filing import fold

Order = Literal["day first", "month first"]

# English, French, German, Spanish, Portuguese, Italian and Dutch. Seasons fall as PubMed has them, one
# in each quarter.
_MONTH_NAMES = (
    "january janvier januar janner enero janeiro gennaio januari winter hiver invierno inverno",
    "february fevrier februar febrero fevereiro febbraio februari",
    "march mars marz maerz mrz marzo marco maart mrt",
    "april avril abril aprile spring printemps fruhjahr fruhling primavera",
    "may mai mayo maio maggio mei",
    "june juin juni junio junho giugno",
    "july juillet juli julio julho luglio summer ete sommer verano",
    "august aout agosto augustus",
    "september septembre septiembre setembro settembre",
    "october octobre oktober octubre outubro ottobre fall autumn automne herbst otono autunno",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dezembro dicembre",
)
_MONTHS = {
    name[:length]: month
    for month, names in reversed(list(enumerate(_MONTH_NAMES, 1)))
    for name in names.split()
    for length in (3, 4, len(name))
}
_SEASON_NAMES = """winter hiver invierno inverno spring printemps fruhjahr fruhling primavera
    summer ete sommer verano fall autumn automne herbst otono autunno"""
_SEASONS = {name[:length] for name in _SEASON_NAMES.split() for length in (3, 4, len(name))}
_ORDINALS = {"first": 1, "second": 2, "third": 3, "fourth": 4}
_QUARTER = re.compile(
    r"(?<![a-z])q(?:uarter|tr)? ?([1-4])(?!\d)|\b([1-4]|first|second|third|fourth)(?:st|nd|rd|th)?[ -]?q"
)
_YEAR = re.compile(r"(?<!\d)(?:1\d|20)\d\d(?!\d)")
_TIME = re.compile(r"[t ]\d\d?:\d\d.*")
_YEAR_FIRST = re.compile(r"\d{4} ?[-/.年년 ] ?(\d\d?)(?!\d)(?: ?[-/.月월 ] ?(\d\d?)(?![\d:]))?")
_IN_FIGURES = re.compile(r"\d{4}([-/])(\d\d?)\1(\d\d?)?(?=[/ ])")
_WITHOUT_YEAR = re.compile(r"(\d\d?)/(\d\d?)?(/)?")
_DAY_AND_MONTH = re.compile(
    r"(?:(?<![\d.])(\d\d?)(?:st|nd|rd|th|er|\.)?(?:[-–]\d\d?)?[ -]?(?:of |de )?)?([a-z]+)"
    r"(?:\.? (\d\d?)(?:st|nd|rd|th)?(?!\w))?"
)
_YEAR_LAST = re.compile(r"(?<!\d)(?:(\d\d?)([-/. ]) ?)?(\d\d?)[-/. ] ?(\d{4}|\d\d)(?![\d/.-])")
SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)
_LAST_SHORT_YEAR = 39  # "03/15/39" is in 2039, and "03/15/40" in 1940


class Date(NamedTuple):
    year: int | None = None
    month: int | None = None
    ambiguous: bool = False
    """The month is left out because the date could be read day first or month first."""
    day: int | None = None


@lru_cache(maxsize=4096)
def parse_date(text: str | None, order: Order | None = None) -> Date:
    """The year, month and day in `text`. Of a range, such as "JAN-MAR", the first month counts."""
    text = _TIME.sub("", fold((text or "")[:100]).strip())
    if found := re.fullmatch(r"(\d)[,. '](\d{3})|(\d+)[.,]0+", text):  # as a spreadsheet shows a number
        text = found[3] or found[1] + found[2]
    if text.isascii() and text.isdigit():
        return _from_digits(text)
    year = int(found[0]) if (found := _YEAR.search(text)) else None
    if year and (date := _in_figures(text, year)):
        return date
    if month := _named_month(text):
        short = re.fullmatch(r"(?:\d\d?[- ][a-z]+[- ]|[a-z]+-)(\d\d)", text)
        year = _full_year(short[1]) if short and "-" in text else year
        return _dated(year, month, _day_beside_month(text))
    if year and (found := _YEAR_FIRST.search(text)):
        return _dated(year, _month(found[1]), found[2])
    if (found := _YEAR_LAST.search(text)) and (found[1] or year):
        return _from_numbers(found, order)
    pair = _WITHOUT_YEAR.fullmatch(text)
    return Date(year, ambiguous=bool(pair and pair[2] and _in_year(text, 2000, order).ambiguous))


def parse_month(text: str | None) -> int | None:
    """The month in a field that is meant to hold one: "7", "07", "Jul.", "Summer" or a whole date."""
    found = re.fullmatch(r"(\d\d?)(?:\.0*|[-/–]\d\d?)?", (text or "").strip())
    return _month(found[1]) if found else parse_date(text).month


@lru_cache(maxsize=4096)
def first_date(*texts: str | None, order: Order | None = None) -> Date:
    """The year from the first text that has one, and the month from the first that does not contradict it."""
    dates = [parse_date(text, order) for text in texts if text]
    year = next((date.year for date in dates if date.year), None)
    if year and not any(date.month and date.year in (year, None) for date in dates):
        dates += [_in_year(text.strip(), year, order) for text in texts if text]
    dates = [date for date in dates if date.year in (year, None)]
    if found := next((date for date in dates if date.month), None):
        return _dated(year, found.month, found.day)
    return Date(year, ambiguous=any(date.ambiguous for date in dates))


def spans_years(text: str | None) -> bool:
    """Whether a field for the year, holding "2009-10", may mean two years as well as a month."""
    found = re.fullmatch(r"20(\d\d)[-–](0[1-9]|1[0-2])", text or "")
    return bool(found and int(found[1]) + 1 == int(found[2]))


def year_proper(text: str | None) -> str | None:
    """A field for the year, without an ending that could be either the next year or a month."""
    return text[:4] if text and spans_years(text) else text


def with_month(date: Date, month: int | None, day: str | None = None) -> Date:
    """`date` with the month and the day that its source gives in fields of their own, if it does."""
    month = month or date.month
    stated = re.match(r"\d\d?(?!\d)", day or "")
    return _dated(
        date.year, month, stated[0] if stated else date.day if month == date.month else None
    )._replace(ambiguous=date.ambiguous and not month)


def is_day(year: int | None, month: int | None, day: int) -> bool:
    """Whether a month has this day. With no year, February has 29."""
    return bool(month and 1 <= day <= calendar.monthrange(year or 2000, month)[1])


def order_of(texts: Iterable[str]) -> Order | None:
    """The order of a column's dates, if some can be read only one way and none only the other."""
    pairs = [
        (int(found[1]), int(found[3])) for text in texts if (found := _YEAR_LAST.match(text)) and found[1]
    ]
    day_first, month_first = any(first > 12 for first, _ in pairs), any(second > 12 for _, second in pairs)
    return None if day_first == month_first else "day first" if day_first else "month first"


def _dated(year: int | None, month: int | None, day: int | str | None) -> Date:
    return Date(year, month, day=int(day) if day and is_day(year, month, int(day)) else None)


def _in_figures(text: str, year: int) -> Date | None:
    """The date in RIS's "2019/12/01/Winter". The words after it count only against a first of January."""
    if not (found := _IN_FIGURES.match(text)) or not (month := _month(found[2])):
        return None
    date = _dated(year, month, found[3])
    return None if (date.month, date.day) == (1, 1) and _named_month(text) else date


def _in_year(text: str, year: int, order: Order | None) -> Date:
    """A date that leaves its year to another field: "Mar-15", "3/15", or RIS's "03//" and "3/4/"."""
    if found := re.fullmatch(r"([^\W\d_]{3,12})-(\d\d)", text):
        return _dated(year, _MONTHS.get(fold(found[1])), found[2])
    if not (found := _WITHOUT_YEAR.fullmatch(text)):
        return Date()
    first, second, closed = found.groups()
    if not second or closed:
        return _dated(year, _month(first), second)
    if len(second) == 2 and int(second) == year % 100:
        return Date(year, _month(first))
    return parse_date(f"{first}/{second}/{year}", order)


def _day_beside_month(text: str) -> str | None:
    """The day in "15 Sep 2020" or "2020 Sep 15". A season has none, and the 19 of "Dec-19" is a year."""
    for found in _DAY_AND_MONTH.finditer(text):
        if found[2] in _MONTHS:
            return None if found[2] in _SEASONS else found[1] or found[3]
    return None


def _month(digits: str) -> int | None:
    return int(digits) if 1 <= int(digits) <= 12 else None


def _full_year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year <= _LAST_SHORT_YEAR else 1900)


def _named_month(text: str) -> int | None:
    if month := next((_MONTHS[word] for word in re.findall("[a-z]+", text) if word in _MONTHS), None):
        return month
    if found := _QUARTER.search(text):
        quarter = found[1] or found[2]
        return 3 * (_ORDINALS.get(quarter) or int(quarter)) - 2
    return None


def _from_digits(digits: str) -> Date:
    if len(digits) == 5:  # a spreadsheet's count of days
        day = SPREADSHEET_EPOCH + datetime.timedelta(int(digits))
        return Date(day.year, day.month, day=day.day) if day.year < 2100 else Date()
    if len(digits) in (4, 6, 8, 14) and _YEAR.match(digits[:4]):
        return _dated(int(digits[:4]), _month(digits[4:6] or "0"), digits[6:8])
    return Date()


def _from_numbers(found: re.Match[str], order: Order | None) -> Date:
    first, separator, second, year = found[1], found[2], found[3], _full_year(found[4])
    if not 1000 <= year < 2100:
        return Date()
    if not first or int(first) > 12 or int(first) == int(second):
        return _dated(year, _month(second), first)
    if int(second) > 12 or order == "month first":
        return _dated(year, _month(first), second)
    if order == "day first" or separator == ".":  # no country writes month.day.year
        return _dated(year, _month(second), first)
    return Date(year, ambiguous=True)


def known_date(date: str | None) -> str | None:
    """The date without a first day or a first month, which OpenAlex writes where it knows no more."""
    return re.sub(r"(?<=^\d{4})-01-01.*|(?<=^\d{4}-\d\d)-01.*", "", date) if date else date
