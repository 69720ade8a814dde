"""Volume, issue, pages and date from the text that places an item in a journal.

It is written in many languages and layouts: "Vol. 4, no. 2 (Mar. 1998), p. 12-19", "17 (1998), 2, S. 78-89".
"""

import re
from functools import lru_cache
from typing import NamedTuple

from permuterm.readers.fields.dates import parse_month

_VOLUME_WORDS = """v vol vols volume volumen volum volumul t tom tome tomo bd band jg jahrg jahrgang jaargang
    jrg årg årgang vsk cilt roč ročník svazek sv svezak god letn letnik évf köt sēj tập jilid т том τόμ τόμος
    مجلد المجلد دوره جلد כרך ปีที่ 卷 巻 권"""
_ISSUE_WORDS = """n no nos nr nro num núm number numero número numéro nummer n.º nº n° n.° № iss issue h heft
    fasc sayı sayi č číslo br broj št sz szám zeszyt số nomor bil вып выпуск вип випуск номер бр брой αρ τεύχ
    τεύχος عدد العدد شماره גיליון ฉบับที่ 期 号 號 호"""
_PAGE_WORDS = "p pp pg pgs page pages pág págs pag s seite seiten str blz hal с стр"
_LONGEST = 500  # characters; more is no numbering

_NUMBER = r"(?=[^\s,;:()]{0,12}?\d)\w[\w./–-]{0,20}(?<![./–-])|(?-i:[IVXLC]{1,8})\b"
_SHORT = r"\d{1,3}(?:[-/]\d{1,3})?"  # an issue's number, and no year
_RANGE = r"\[?(?:[a-z]{0,2}\d{1,9}[a-z]?|[ivxlc]{1,8})\b\]?(?: ?[-–—]{1,2} ?\[?\w{1,12}\]?)?"
_YEAR = r"(?:1[6-9]|20)\d\d"  # earlier ones are of the Islamic and Persian calendars


def _label(words: str) -> str:
    forms = "|".join(map(re.escape, sorted(words.split(), key=len, reverse=True)))
    return rf"(?<![^\W\d_])(?:{forms})(?:\.? ?: ?|\. ?| |(?<=[^\W\d_]{{2}}|.[№°º])(?=\d))"


_VOLUME = re.compile(rf"{_label(_VOLUME_WORDS)}({_NUMBER})", re.IGNORECASE)
_ISSUE = re.compile(
    rf"{_label(_ISSUE_WORDS)}([^,;:()]{{1,20}}?(?: ?\(\d{{1,3}}\))?(?= \({_YEAR}\))|{_NUMBER})", re.IGNORECASE
)
# Hungarian, Chinese, Japanese and Korean put the number first.
_NUMBER_FIRST = re.compile(
    r"(?:第 ?)?(\d{1,4})(?:\. ?(?:évf|köt)\w*\.?| ?[卷巻권]),? ?"
    r"(?:第 ?)?(\d{1,4}(?:-\d{1,4})?)(?:\. ?sz\w*| ?[期号號호])"
)
_PAGES = re.compile(rf"{_label(_PAGE_WORDS)}({_RANGE})", re.IGNORECASE)
_ONLY_PAGES = re.compile(
    rf"(?:{_label(_PAGE_WORDS)})?((?:{_RANGE})(?:, ?{_RANGE}){{0,5}}|e[\w.-]*\d[\w.-]*)\.?", re.IGNORECASE
)
_CLOSING_PAGES = re.compile(r"[,:] ?([A-Za-z]?\d{1,7}[-–][A-Za-z]?\d{1,7}|e\d{1,9})(?=\.?$| \()")
_UNLABELLED = [
    re.compile(pattern)
    for pattern in (
        rf"^(\d{{1,4}}) ?(?:\([^()]*{_YEAR}[^()]*\)|\.{_YEAR})(?:,? ?({_SHORT})(?![\d-]))?",
        rf"^(\d{{1,4}}) ?\(({_SHORT})\)",
        rf"^[^\d\s]{{1,12}} (\d{{1,4}}),? [^\d\s]{{1,12}} (\d{{1,4}}(?:[-/]\d{{1,4}})?) \({_YEAR}\)",
    )
]
_DATE = re.compile(rf"\(([^()]*\b{_YEAR}\b[^()]*)\)|\b({_YEAR})\b")
_SECOND_YEAR = re.compile(r"(?<=\d{4})[/–]\d\d\b(?!/)")
_DATE_FILLER = frozenset(["a", "and", "de", "del", "e", "edition", "et", "issue", "to", "und", "y"])
_ISSUE_TITLE = re.compile(rf"(?:(?<=\))|^{_YEAR}): ")


class Numbering(NamedTuple):
    journal: str | None = None
    volume: str | None = None
    issue: str | None = None
    pages: str | None = None
    date: str | None = None
    """The year, with any month or season, for `parse_date`."""


def parse_numbering(text: str) -> Numbering:
    """The numbers in a text that does not name the journal."""
    text = re.sub(r"[^\D0-9]", lambda digit: str(int(digit[0])), " ".join(text[:_LONGEST].split()))
    pages, text = _taken(_PAGES, text)
    if not pages:
        pages, text = _taken(_CLOSING_PAGES, text)
    if found := _NUMBER_FIRST.search(text):
        volume, issue, rest = found[1], found[2], text.replace(found[0], "")
    else:
        volume, rest = _taken(_VOLUME, text)
        issue, rest = _taken(_ISSUE, rest)
    if not (volume and issue) and (
        found := next(filter(None, (each.search(text) for each in _UNLABELLED)), None)
    ):
        volume, issue = volume or found[1], issue or found[2]
    if volume and not issue and (found := re.match(rf"\W*\(({_SHORT})\)", rest)):
        issue = found[1]
    dated = _DATE.search(rest)
    date = _SECOND_YEAR.sub("", dated[1] or dated[2]) if dated else None  # 2009/10 is no October
    return Numbering(None, volume, issue, pages and re.sub(r"[\[\]]", "", pages), date)


@lru_cache(maxsize=256)
def parse_issue_label(label: str) -> Numbering:
    """The numbers in the name that OJS gives an issue: "Vol. 4 No. 1 (2019): Title of the issue"."""
    title = _ISSUE_TITLE.search(label)
    numbers, name = (label[: title.end() - 2], label[title.end() :]) if title else (label, label)
    found = parse_numbering(numbers)
    if title and not (found.volume or found.issue):
        found = parse_numbering(name)._replace(date=found.date)
    month = parse_month(name) if is_date(name) else None
    return found._replace(
        date=f"{found.date}-{month}" if month and (found.date or "").isdigit() else found.date
    )


def parse_source(text: str) -> Numbering:
    """A journal and a place in it: OJS's "Journal; issue; pages", or "Journal, Vol 4, Pp 1-9 (2019)"."""
    parts = [part.strip() for part in text[: 4 * _LONGEST].split(";")]
    if len(parts) == 1:
        return _run_on(parts[0])
    last = _ONLY_PAGES.fullmatch(parts[-1])
    pages = last[1] if last and (len(parts) > 2 or not re.fullmatch(rf"{_YEAR}(?:-\d+)?", last[1])) else None
    parts = parts[:-1] if pages else parts
    # The journal's name and the issue's title may hold semicolons of their own.
    start = next((at for at, part in enumerate(parts) if at and any(parse_issue_label(part))), 1)
    found = parse_issue_label("; ".join(parts[start:]))
    return found._replace(journal="; ".join(parts[:start]), pages=pages or found.pages)


def is_date(text: str) -> bool:
    """Whether an issue's title is no more than its date, as "Spring 2019" and "enero-junio" are."""
    words = [word for word in re.findall(r"[^\W\d_]+", text.lower()) if word not in _DATE_FILLER]
    return bool(words) and all(map(parse_month, words))


def _run_on(text: str) -> Numbering:
    signs = (_VOLUME.search(text), _ISSUE.search(text), re.search(r"(?<=\s)\d{1,4} ?\(\d", text))
    start = min((found.start() for found in signs if found), default=len(text))
    return parse_numbering(text[start:])._replace(journal=text[:start].strip(" ,.:—–-") or None)


def _taken(pattern: re.Pattern[str], text: str) -> tuple[str | None, str]:
    """What `pattern` captures, and the text without the match."""
    found = pattern.search(text)
    return (found[1], text[: found.start()] + text[found.end() :]) if found else (None, text)
