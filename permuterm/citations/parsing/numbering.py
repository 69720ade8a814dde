"""The numbers in a free-text reference: year, volume and pages."""

import re
from typing import NamedTuple

from permuterm.model.months import MONTHS

# The year is replaced by this mark, so that the patterns need not tell it from a volume or a page.
GAP = "¤"

_YEAR = r"(?:1[5-9]\d\d|20[0-4]\d)"
_DASH = r" ?(?:--|[-–—‐‑−?]) ?"
_PAGE = r"(?:[A-Za-z]{1,3}-?)?\d{1,9}[A-Za-z]?\b"
_RANGE = rf"{_PAGE}(?:{_DASH}{_PAGE})?"
_ROMAN = r"(?=[IVXLC])C{0,3}(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})(?<=[IVXLC])\b"
_ARABIC = r"(?:[A-Z]{1,3}-|[A-Z])?\d{1,4}[A-Za-z]?(?:[-–/]\d{1,4}(?= ?[:(]|, \d))?\b"
_ISSUE_WORD = (
    r"(?i:nos?|nr|n|num|number|numéro|núm|issue|iss|heft|h|part|pt|suppl(?:ement)?|fasc)\b\.? ?|[nN] ?[°º] ?"
)
_ISSUE = rf"(?:,? ?\([^(){GAP}]{{1,40}}\)|[,.]? (?>(?:{_ISSUE_WORD})[\w/–-]{{0,9}})|[/.]\d{{1,2}}\b)"
_PAGE_WORD = r"(?:\b(?:[Pp]p?|[Pp]ages?|pgs?|págs?|S)(?:\.:? ?| )|\bpp?(?=\d))"
_ARTICLE_WORD = r"(?i:art(?:icle)?\.?(?: no\.| id| number)?) "
_BEFORE_PAGES = rf"{_ISSUE}{{0,2}}(?:[ ,.;:]{{0,3}}\(?{GAP}\)?)?{_ISSUE}?(?:[ ,.;:]{{1,4}}|(?<=\)))"
# An issue with no word or brackets, known by the date or the pages that follow it: "34, 2, pp. 347-356".
_BARE_ISSUE = (
    rf"[:, ] ?(?:\d{{1,4}}(?=,? \(?{GAP}\)?[,:]? (?:{_PAGE_WORD})?\d|: ?\d)"
    rf"|\d{{1,4}}(?:[-–/]\d\d?)?(?=[,: ] ?(?:{_PAGE_WORD}|\d+{_DASH}\d)))"
)
_OPENS = r"(?<![\w/–°º-])(?<!\d\.)(?<![Nn][or]\. )(?<![Nn]o\.)(?<![Nn]r )(?<!pp\. )(?<! p\. )(?<![°º] )"
_CLOSES = rf"(?= ?(?:[.,;:()\[{GAP}]|$|f+\b))"

_ANY_YEAR = re.compile(
    rf"(?<![\d/.–—-])(?<!\w\w\w)({_YEAR})[a-z]?\b|(?<=[a-zA-Z.])({_YEAR})(?=[;,:)]|\.?$)"
    rf"|(?<=\D[/–-])({_YEAR})\b|\b\d\d?[/.]\d\d?[/.]({_YEAR})\b"
)
OPENING_YEAR = re.compile(
    rf"(?:[(\[]?({_YEAR})[a-z]?(?:[,/ –-][^()]{{0,22}}[)\]]| ?[)\]]|\b(?![-–]\d))"
    r"|\(?(?i:in press|n\. ?d\.|forthcoming|submitted|in preparation)[).])[ .,:;]*"
)
_AFTER_STRAY_NAMES = re.compile(rf"[^()\d]{{1,40}}\(({_YEAR})[a-z]?\)[.,:] (?=\D{{20}})")
_DAY_AND_MONTH = re.compile(
    rf"(?i:(?:(?<![\w:(–-])(?<!no\. )(?<!vol\. )(?:[0-2]?\d|3[01]) )?\b(?:{MONTHS})\b\.?"
    rf"(?: ?[-/–] ?(?:{MONTHS})\b\.?)?(?: [0-3]?\d(?:[-–][0-3]?\d(?=,? {GAP}))?\b(?![:(–-]| \())?)"
)
_LABELLED_VOLUME = re.compile(
    r"(?:\b(?i:vol(?:ume|umen|s)?|bd|band|tome|tomo)\b\.?:? ?|\b[Vv]ol(?=\d)"
    r"|(?<= )(?:v|(?<=, )t)\. ?|\bJg\. ?)"
    rf"({_ARABIC}|{_ROMAN})|\b(\d{{1,3}})\. ?(?:Jg|Jahrgang)\b"
)
_LABELLED_PAGES = re.compile(rf"{_PAGE_WORD}({_RANGE})")
_VOLUME_AND_PAGES = re.compile(
    rf"{_OPENS}({_ARABIC}|(?=\w\w){_ROMAN})(?:{_BARE_ISSUE})?"
    rf"{_BEFORE_PAGES}(?:{_PAGE_WORD}|{_ARTICLE_WORD})?({_RANGE}){_CLOSES}"
)
_VOLUME_ALONE = re.compile(
    rf"(?:(?<=[^\W\d] )|(?<=[,.;{GAP}] )|(?<=[;,])){_OPENS}(\d{{1,4}}){_ISSUE}{{0,3}}"
    rf"(?=[ ,.]*(?:$|\(?{GAP})|(?<=\))[.,:]|(?<=no\. \d),)"
)
_PAGES_AFTER = re.compile(rf"{_BEFORE_PAGES}({_RANGE}){_CLOSES}")
_PAGES_ALONE = re.compile(rf"(?:(?<=[,:.)] )|(?<=[:,;)]))(\d{{1,6}}{_DASH}\d{{1,6}})(?= ?[,.)]|$| \(?{GAP})")
_PAGE_THEN_YEAR = re.compile(r"\d, \d+ \($")
_RANGE_GOES_ON = re.compile(rf"{_DASH}\d")
_DATE_THEN_NUMBERS = re.compile(rf"(?: (?i:{MONTHS})[^;]{{0,8}})? ?; ?[\w(]|[,:] \d+ ?[,(:] ?[\w(]")
_LABELLED_ISSUE = re.compile(r"\b(?i:nos?|nr|n|num|number|issue|iss|heft)\b\.? ?([A-Z]?\d[\w/–-]{0,9})")
_ISSUE_AFTER_VOLUME = re.compile(
    rf",? ?\((?i:no\.? ?|issue )?((?!(?i:{MONTHS})\b|pp?\.)[^(){GAP}]{{1,24}})\)"
    r"|[./](\d{1,3}(?:[-–/]\d\d?)?)\b"
    rf"|(?={_BARE_ISSUE})[:, ] ?([\d/–-]+)| ((?i:suppl|pt)\.? ?\w{{0,3}})(?=:)"
)


class Numbering(NamedTuple):
    volume: str
    pages: str
    start: int
    """Where it begins in the text; the text's length if there is none."""


def take_year(text: str) -> tuple[int, str]:
    """The year of publication, and the text without it.

    Straight after the authors it is cut off. Elsewhere it leaves a GAP, and any day and month beside it go.
    """
    opening = OPENING_YEAR.match(text)
    if opening and not opening[1]:
        text = text[opening.end() :]
    elif opening := opening or _AFTER_STRAY_NAMES.match(text):
        return int(opening[1]), text[opening.end() :]
    years = [found for found in _ANY_YEAR.finditer(text) if not _RANGE_GOES_ON.match(text, found.end())]
    if not years:
        return 0, text
    merits = [_merit(text, found) for found in years]
    best = [found for found, merit in zip(years, merits, strict=True) if merit == max(merits)]
    # A note may go on to cite a second work, each closing with its year: "Science 121, 610 (1955)".
    year = next((found for found in best if _PAGE_THEN_YEAR.search(text[: found.start()][-12:])), best[-1])
    return int(year[year.lastindex or 0]), _without_dates(f"{text[: year.start()]}{GAP}{text[year.end() :]}")


def _merit(text: str, year: re.Match[str]) -> int:
    """How much a number looks like the date, and not like a page or a part of the title."""
    before, after = text[max(year.start() - 24, 0) : year.start()], text[year.end() : year.end() + 24]
    if re.search(r"(?:\bpp?\.|[\d)] ?:|\bno\.|\bvol\.) ?$", before, re.IGNORECASE):
        return 0
    if re.match(r"[^()]{0,12}\)", after) and re.search(r"\((?:[^()]*[ ,])?$", before):
        return 4
    if _DATE_THEN_NUMBERS.match(after):
        return 3
    return 2 if re.match(r" ?[.,;:)]|$", after) else 1


def _without_dates(text: str) -> str:
    gap = text.index(GAP)
    for date in reversed(list(_DAY_AND_MONTH.finditer(text, max(gap - 40, 0), gap + 30))):
        if date.start() > gap and not text[gap + 1 : date.start()].strip(" ,"):
            text = text[: gap + 1] + text[date.end() :]
        elif date.end() <= gap and not text[date.end() : gap].strip(" ,"):
            text = text[: date.start()] + text[gap:]
    return text


def find_numbering(text: str) -> Numbering:
    """The volume and the pages, in a text from which the year has been taken."""
    pages = _LABELLED_PAGES.search(text)
    if volume := _LABELLED_VOLUME.search(text):
        after = volume.end()
        pages = _LABELLED_PAGES.search(text, after) or _PAGES_AFTER.match(text, after) or pages
        pages = pages or _PAGES_ALONE.search(text, after)
        start = min(volume.start(), (pages or volume).start())
        return Numbering(volume[1] or volume[2], pages[1] if pages else "", start)
    if both := list(_VOLUME_AND_PAGES.finditer(text)):
        best = max(both, key=lambda found: _likelihood(text, found))
        if not pages or pages.start(1) <= best.start(2):
            return Numbering(best[1], best[2], best.start())
    if pages := pages or _PAGES_ALONE.search(text):
        return Numbering("", pages[1], pages.start())
    if volume := _VOLUME_ALONE.search(text):
        return Numbering(volume[1], "", volume.start())
    return Numbering("", "", len(text))


def find_issue(text: str, numbering: Numbering) -> str:
    """The issue, in the text in which `numbering` was found."""
    after = text[numbering.start :].partition(numbering.volume)[2] if numbering.volume else text
    found = (_ISSUE_AFTER_VOLUME.match(after) if numbering.volume else None) or _LABELLED_ISSUE.search(after)
    return found[found.lastindex or 0].strip() if found else ""


def _likelihood(text: str, found: re.Match[str]) -> tuple[bool, bool, bool, int]:
    """Prefer numbers with the year after them, then a range of pages, an Arabic volume, the last."""
    dated = text.startswith(f" ({GAP})", found.end())
    return dated, not found[2].isalnum(), found[1][-1].isdigit(), found.start()
