"""The numbers in a free-text reference: year, volume and pages."""

import re
from typing import NamedTuple

from permuterm.citations.lexicon import MONTHS

_YEAR = r"(?:1[5-9]\d\d|20[0-4]\d)"
_DASH = r" ?(?:[-–—‐‑−?]|--) ?"
_PAGE = r"(?:[A-Za-z]{1,3}-?)?\d{1,9}[A-Za-z]?\b"
_RANGE = rf"{_PAGE}(?:{_DASH}{_PAGE})?"
_ROMAN = r"(?=[IVXLC])C{0,3}(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})\b"
_VOLUME = rf"(?:(?:[A-Z]{{1,3}}-|[A-Z])?\d{{1,4}}[A-Za-z]?(?:[-–/]\d{{1,4}}(?= ?[:(,]))?\b|{_ROMAN})"
_ISSUE_WORD = (
    r"(?i:nos?|nr|n|num|number|numéro|núm|issue|iss|heft|h|part|pt|suppl(?:ement)?|fasc)\b\.? ?|[nN] ?[°º] ?"
)
_ISSUE = rf"(?: ?\([^()]{{1,40}}\)|[,.]? (?:{_ISSUE_WORD})[\w/–-]{{0,9}}|[/.]\d{{1,2}}\b)"
_PAGE_WORD = r"(?:\b(?:[Pp]p?|[Pp]ages?|pgs?|págs?|S)(?:\.:? ?| )|\bpp?(?=\d))"
# A year is replaced by this, so that the patterns need not tell it from a volume or a page.
_GAP = "¤"

_ANY_YEAR = re.compile(
    rf"(?<![\d/.–—-])(?<!\w\w\w)({_YEAR})[a-z]?(?![\w])|(?<=[a-zA-Z.])({_YEAR})(?=[;,:)]|\.?$)|(?<=\D[/–-])({_YEAR})\b"
)
_OPENING_YEAR = re.compile(
    rf"[(\[]?({_YEAR})[a-z]?(?:[,/ –-][^()]{{0,22}}[)\]]| ?[)\]]|\b(?![-–]\d))[ .,:;]*"
)
_DAY_AND_MONTH = re.compile(
    rf"(?i:(?:(?<![\w:(–-])(?:[0-2]?\d|3[01]) )?\b(?:{MONTHS})\b\.?(?: ?[-/–] ?(?:{MONTHS})\b\.?)?"
    rf"(?: (?:[0-2]?\d|3[01])\b(?![:(]| \(|[-–]\d+\b(?!,? {_GAP})))?)"
)
_LABELLED_VOLUME = re.compile(
    rf"(?:\b(?i:vol(?:ume|umen|s)?|bd|band|tome|tomo|jg)\b\.?:? ?|\b[Vv]ol(?=\d)|(?<=[,.] )[vVt]\. ?)({_VOLUME})"
)
_LABELLED_PAGES = re.compile(rf"{_PAGE_WORD}({_RANGE})")
_BETWEEN = rf"(?:{_ISSUE}){{0,2}}(?:[ ,.;:]{{0,3}}\(?{_GAP}\)?)?(?:{_ISSUE})?"
_OPENS = r"(?<![\w/–-])(?<!\d\.)(?<![Nn]o\. )(?<![Nn]o\.)(?<!pp\. )(?<! p\. )(?<![°º])(?<![°º] )"
_CLOSES = rf"(?= ?(?:[.,;:()\[{_GAP}]|$|f+\b))"
_VOLUME_AND_PAGES = re.compile(
    rf"{_OPENS}({_VOLUME})(?:[:,] ?\d{{1,2}}(?:[-–/]\d\d?)?(?=,? \(?{_GAP}\)?[,:]? (?:{_PAGE_WORD})?\d|[,:] ?(?:{_PAGE_WORD}|\d+{_DASH}\d)))?"
    rf"{_BETWEEN}(?:[ ,.;:]{{1,4}}|(?<=\)))(?:{_PAGE_WORD}|(?i:art(?:icle)?\.?(?: no\.| id| number)?) )?({_RANGE}){_CLOSES}"
)
_VOLUME_ALONE = re.compile(
    rf"(?:(?<=[^\W\d][ ])|(?<=[,.;{_GAP}] )|(?<=[;,])){_OPENS}(\d{{1,4}})(?:{_ISSUE})*(?=[ ,.]*(?:$|\(?{_GAP})|(?<=\))[.,:])"
)
_PAGES_AFTER = re.compile(rf"{_BETWEEN}(?:[ ,.;:]{{1,4}}|(?<=\)))({_RANGE}){_CLOSES}")
_PAGES_ALONE = re.compile(
    rf"(?<=[,:.)] |[:,;)].|.[:,])(?<![\w-])(\d{{1,6}}{_DASH}\d{{1,6}})(?=[ ,.)]*(?:$|\(?{_GAP}))"
)


class Numbering(NamedTuple):
    volume: str
    pages: str
    start: int
    """Where it begins in the text; the text's length if there is none."""


def take_opening_year(text: str) -> tuple[int, str]:
    """The year that follows the authors in author-date styles, and the rest; or 0 and the text."""
    found = _OPENING_YEAR.match(text)
    return (int(found[1]), text[found.end() :]) if found else (0, text)


def take_year(text: str) -> tuple[int, str]:
    """The year of publication, and the text with a mark in its place and without its day and month."""
    years = [found for found in _ANY_YEAR.finditer(text) if not re.match(_DASH + r"\d", text[found.end() :])]
    if not years:
        return 0, text
    found = max(years, key=lambda found: (_merit(text, found), found.start()))
    return int(found[found.lastindex or 0]), without_dates(
        f"{text[: found.start()]}{_GAP}{text[found.end() :]}"
    )


def _merit(text: str, year: re.Match[str]) -> int:
    """How much a number looks like the date, and not like a page or a part of the title."""
    before, after = text[max(year.start() - 24, 0) : year.start()], text[year.end() : year.end() + 24]
    if re.search(r"(?:\bpp?\.|:|\bno\.|\bvol\.) ?$", before, re.IGNORECASE) and re.search(
        r"\d|p\.", before[-8:]
    ):
        return 0
    if re.match(r"[^()]{0,12}\)", after) and re.search(r"\((?:[^()]*[ ,])?$", before):
        return 4
    if re.match(rf"(?: (?i:{MONTHS})[^;]{{0,8}})? ?; ?\w|[,:] \d+ ?[,(:] ?\w", after):
        return 3
    return 2 if re.match(r" ?[.,;:)]|$", after) else 1


def without_dates(text: str) -> str:
    """Drop days and months where they stand by the year or among the numbers, and not in a title."""

    def dropped(found: re.Match[str]) -> str:
        before, after = text[: found.start()].rstrip(" ,"), text[found.end() :].lstrip(" ,")
        return "" if before.endswith(_GAP) or after.startswith(_GAP) else found[0]

    return _DAY_AND_MONTH.sub(dropped, text)


def find_numbering(text: str) -> Numbering:
    """The volume and the pages, in a text from which the year has been taken."""
    pages = _LABELLED_PAGES.search(text)
    if volume := _LABELLED_VOLUME.search(text):
        pages = _LABELLED_PAGES.search(text, volume.end()) or _PAGES_AFTER.match(text, volume.end()) or pages
        return Numbering(volume[1], pages[1] if pages else "", min(volume.start(), (pages or volume).start()))
    both = list(_VOLUME_AND_PAGES.finditer(text))
    if both:
        best = max(
            both, key=lambda found: (bool(re.search(_DASH, found[2])), found[1][-1].isdigit(), found.start())
        )
        if not pages or pages.start(1) <= best.start(2):
            return Numbering(best[1], best[2], best.start())
    if pages := pages or _PAGES_ALONE.search(text):
        return Numbering("", pages[1], pages.start())
    if volume := _VOLUME_ALONE.search(text):
        return Numbering(volume[1], "", volume.start())
    return Numbering("", "", len(text))


def split_at_year(text: str) -> tuple[str, str]:
    head, _, tail = text.partition(_GAP)
    return head, tail
