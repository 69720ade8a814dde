"""The numbers in a free-text reference: year, volume and pages.

The year is taken out first. In the examples below, ¤ is the GAP that it leaves.
"""

import re
from typing import NamedTuple

from permuterm.model.months import MONTHS

# The year is replaced by this mark, so that the patterns need not tell it from a volume or a page.
GAP = "¤"

_YEAR = r"(?:1[5-9]\d\d|20[0-4]\d)"
_DASH = r" ?(?:--|[-–—‐‑−?]) ?"  # "?" is what a faulty export leaves for a dash
# 347, S12, A-215, e104, 3S75, 261A, and 134.2 for the second item on a page
_PAGE = r"(?:[A-Za-z]{1,4}[-–_]?|\d{1,3}[A-Za-z]{1,2})?\d{1,12}(?:\.\d(?=[-–]))?[A-Za-z]?\b"
# Pages in Roman numerals: "iv-xii".
_FRONT_PAGE = r"(?:[ivxl]{1,7}[-–][ivxl]{1,7}|(?<=[.,)] )[ivx]{1,5}(?= \(|\.$)|(?<=p\.)[ivxl]{1,7})\b"
_RANGE = rf"(?:{_PAGE}(?:{_DASH}{_PAGE}){{0,3}}|{_FRONT_PAGE})"
_ROMAN = r"(?=[IVXLC])C{0,3}(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})(?<=[IVXLC])\b"
_ARABIC = (
    r"(?:s\d{1,2}-(?:\d{1,3}|[IVXL]+)"  # a series and its volume
    r"|(?:[A-Z]{1,4}-|[A-Z])?\d{1,4}[A-Za-z]?(?:[-–/]\d{1,4}(?= ?[:(]|, (?:pp?\. ?)?[A-Z]?\d))?)\b"
)
_ISSUE_WORD = (
    r"(?i:nos?|nr|n|num|number|numéro|núm|issue|iss|heft|h|part|pt|suppl(?:ement)?|fasc)\b\.? ?|[nN] ?[°º] ?"
)
# After a volume: "(2)", ", no. 2" or ".2".
_ISSUE = (
    rf"(?:,? ?\([^(){GAP}]{{1,40}}\)|[,.]? (?>(?:{_ISSUE_WORD})[\w/–-]{{0,9}})"
    rf"|\.\w[\w/ –-]{{0,20}}(?= \({GAP})|[/.]\d{{1,2}}\b)"
)
_PAGE_WORD = r"(?:\b(?:[Pp]p?|[Pp]ages?|pgs?|págs?|S)(?:\.:? ?| )|\bpp?(?=\d))"
_ARTICLE_WORD = r"(?i:art(?:icle)?\.?(?: no\.| id| number)?) "
# All that may stand between a volume and its pages: issues, the year and punctuation.
_BEFORE_PAGES = rf"{_ISSUE}{{0,2}}(?:[ ,.;:]{{0,3}}\(?{GAP}\)?)?{_ISSUE}?(?:[ ,.;:]{{1,4}}|(?<=\)))"
# An issue with no word or brackets, known by the date or the pages that follow it: "34, 2, pp. 347-356".
_BARE_ISSUE = (
    rf"[:, ] ?(?:\d{{1,4}}(?=,? \(?{GAP}\)?[,:]? (?:{_PAGE_WORD})?\d|: ?\d)"
    rf"|\d{{1,4}}(?:[-–/]\d\d?)?(?=[,: ] ?(?:{_PAGE_WORD}|\d+{_DASH}\d)))"
)
# A volume is not within a word or a range, and does not follow a label for an issue, page or version.
_NUMBER_OPENS = (
    r"(?<![\w/–°º-])(?<!\d\.)(?<![Nn][or]\. )(?<![Nn]o\.)(?<![Nn]r )(?<!pp\. )(?<! p\. )(?<![°º] )"
)
_NUMBER_OPENS += r"(?<![Vv]ersion )"
# "DITA 1.2" is part of a name. MLA's "94.5 (1985)" and "94.5: 12" are a volume and its issue.
_DECIMAL = rf"[A-Z]?\d{{1,2}}\.\d++[a-z]?+(?![-–/:( ]|, (?:{GAP}, )?(?:{_PAGE_WORD})?\d)"
_NUMBER_CLOSES = rf"(?= ?(?:[.,;:()\[{GAP}]|$|f+\b))"

# A year by itself, at the end of a word, after a word and a dash, or in a date such as "24/03/2020".
_ANY_YEAR = re.compile(
    rf"(?<![\d/.–—-])(?<!\w\w\w)({_YEAR})[a-z]?\b|(?<=[a-zA-Z.])({_YEAR})(?=[;,:)]|\.?$)"
    rf"|(?<=\D[/–-])({_YEAR})\b|\b\d\d?[/.]\d\d?[/.]({_YEAR})\b"
)
# Straight after the authors: "(1997a).", "(1997, March 3)." or "(in press).".
OPENING_YEAR = re.compile(
    rf"(?:[(\[]?({_YEAR})[a-z]?(?:[,/ –-][^()]{{0,22}}[)\]]| ?[)\]]|\b(?![-–]\d))"
    r"|\(?(?i:in press|n\. ?d\.|forthcoming|submitted|in preparation)[).])[ .,:;]*"
)
# A year that follows some names which were not taken for authors: "and colleagues (1997). A long title of a
# work".
_AFTER_STRAY_NAMES = re.compile(rf"[^()\d]{{1,40}}\(({_YEAR})[a-z]?\)[.,:] (?=\D{{20}})")
# "3 March", "Mar 3" or "Jan-Feb".
_DAY_AND_MONTH = re.compile(
    rf"(?i:(?:(?<![\w:(–-])(?<!no\. )(?<!vol\. )(?:[0-2]?\d|3[01]) )?\b(?:{MONTHS})\b\.?"
    rf"(?: ?[-/–] ?(?:{MONTHS})\b\.?)?(?: [0-3]?\d(?:[-–][0-3]?\d(?=,? {GAP}))?\b(?![:(–-]| \())?)"
)
# "vol. 34", "Bd. XII" or "34. Jg".
_LABELLED_VOLUME = re.compile(
    r"(?:\b(?i:vol(?:ume|umen|s)?|bd|band|tome|tomo)\b\.?:? ?|\b[Vv]ol(?=\d)"
    r"|(?<= )(?:v|(?<=, )t)\. ?|\bJg\. ?)"
    rf"({_ARABIC}|{_ROMAN})|\b(\d{{1,3}})\. ?(?:Jg|Jahrgang)\b"
)
_OWN_NUMBERS = re.compile(r"[A-Za-z]{3},? \d+ ?\(\d[^()]*\)(?:, |: ?)(?:pp?\.)?\w+[-–]")  # Res 34(2): 5-9
_LABELLED_PAGES = re.compile(rf"{_PAGE_WORD}({_RANGE})")
# With no label on the volume: "34(2):347-56", "34, 347 (¤)" or "34 (¤) 347".
_VOLUME_AND_PAGES = re.compile(
    rf"{_NUMBER_OPENS}(?!{_DECIMAL})({_ARABIC}|(?=\w\w){_ROMAN})(?:{_BARE_ISSUE})?"
    rf"{_BEFORE_PAGES}(?:{_PAGE_WORD}|{_ARTICLE_WORD})?(?!(?<=\d\.)[\d–-]+ \({GAP})({_RANGE}){_NUMBER_CLOSES}"
)
# With no pages after it: "Source 34 (¤)" or "Source, 34(2).".
_VOLUME_ALONE = re.compile(
    rf"(?:(?<=[^\W\d] )|(?<=[,.;){GAP}] )|(?<=[;,])){_NUMBER_OPENS}"
    rf"(?!{_DECIMAL})(\d{{1,4}}[a-z]?|(?<!\w )(?=\w\w){_ROMAN})"
    rf"{_ISSUE}{{0,3}}(?=[ ,.]*(?:$|\(?{GAP}(?!, \d))|(?<=\))[.,:]|(?<=no\. \d),)"
)
_PAGES_AFTER = re.compile(rf"{_BEFORE_PAGES}({_RANGE}){_NUMBER_CLOSES}")  # matched where a volume ends
# A range between marks of punctuation: "Source, 347-356.".
_PAGES_ALONE = re.compile(rf"(?:(?<=[,:.)] )|(?<=[:,;)]))(\d{{1,6}}{_DASH}\d{{1,6}})(?= ?[,.)]|$| \(?{GAP})")
# With no volume before them: "Source (1997) 347", "Source: S12–S15", "Source 347–356".
_CLOSING_PAGES = re.compile(
    rf"(?:(?<={GAP}\) )|(?<=: )|(?<=\):)|(?<=, )(?=\S+[-–])|(?<= )(?!{_YEAR}[-–])(?=\d+[-–]))({_RANGE})\.?$"
)
# With no volume: "Source, (2), 347-356.".
_ISSUE_AND_PAGES = re.compile(rf"(?<!\d), \([\w–-]{{1,9}}\), (?:{_PAGE_WORD})?({_RANGE})\.?$")
_NO_DATE = re.compile(r"(?<=\()n\. ?d\.(?=\))")
_YEAR_THEN_NAME = re.compile(r"\d{4} [^\W_]")
# A year that at most the pages follow: "Conference (2017), 5-9.".
_CLOSING_YEAR = re.compile(rf"(?:(?<![\d,:]) |\()({_YEAR})\)?(?:\.?$|[,:)] ?[\d–-]+\.?$)")
_PAGE_THEN_YEAR = re.compile(r"\d, \d+ \($")  # just before a year: "121, 610 ("
_RANGE_GOES_ON = re.compile(rf"{_DASH}\d")
# Just after a year: " Mar 3;34" or ", 34, 347".
_DATE_THEN_NUMBERS = re.compile(rf"(?: (?i:{MONTHS})[^;]{{0,8}})? ?; ?[\w(]|[,:] \d+ ?[,(:] ?[\w(]")
_LABELLED_ISSUE = re.compile(r"\b(?i:nos?|nr|n|num|number|issue|iss|heft)\b\.? ?([A-Z]?\d[\w/–-]{0,9})")
# Matched where a volume ends: "(2)", ".2", ", 2, pp. 347" or " Suppl 2:".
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


def take_year(text: str, *, after_authors: bool = True) -> tuple[int, str]:
    """The year of publication, and the text without it.

    Straight after the authors it is cut off. Elsewhere it leaves a GAP, and any day and month beside it go.
    """
    opening = None if _opens_with_meeting(text) else OPENING_YEAR.match(text)
    if opening and not opening[1]:
        text = text[opening.end() :]
    elif opening := opening or (_AFTER_STRAY_NAMES.match(text) if after_authors else None):
        return int(opening[1]), text[opening.end() :]
    years = [found for found in _ANY_YEAR.finditer(text) if not _RANGE_GOES_ON.match(text, found.end())]
    if not years:
        return 0, _NO_DATE.sub(GAP, text, count=1)
    ranks = [_rank_as_date(text, found) for found in years]
    best = [found for found, rank in zip(years, ranks, strict=True) if rank == max(ranks)]
    # A note may go on to cite a second work, each closing with its year: "Science 121, 610 (1955)".
    year = next((found for found in best if _PAGE_THEN_YEAR.search(text[: found.start()][-12:])), best[-1])
    # Where the same year closes the reference too, the first is in a meeting's name.
    if years[-1][0] == year[0] and not text[years[-1].end() :].strip(".)"):
        year = years[-1]
    return int(year[year.lastindex or 0]), _without_dates(f"{text[: year.start()]}{GAP}{text[year.end() :]}")


def _opens_with_meeting(text: str) -> bool:
    """Whether an opening year is part of a name, since the date follows: "2017 Shore Conference (2017)"."""
    closing = _YEAR_THEN_NAME.match(text) and _CLOSING_YEAR.search(text, 5)
    return bool(closing and abs(int(closing[1]) - int(text[:4])) <= 1)


def _rank_as_date(text: str, year: re.Match[str]) -> int:
    """How much a number looks like the date, and not like a page or a part of the title: from 0 to 4."""
    before, after = text[max(year.start() - 24, 0) : year.start()], text[year.end() : year.end() + 24]
    if re.search(r"(?:\bpp?\.|[\d)] ?:|\bno\.|\bvol\.) ?$", before, re.IGNORECASE):
        return 0  # it is labelled as something else
    if re.match(r"[^()]{0,12}\)", after) and re.search(r"\((?:[^()]*[ ,])?$", before):
        return 4  # it is in brackets
    if _DATE_THEN_NUMBERS.match(after):
        return 3
    return 2 if re.match(r" ?[.,;:)]|$", after) else 1


def _without_dates(text: str) -> str:
    """The text without any day and month beside the GAP."""
    gap = text.index(GAP)
    for date in reversed(list(_DAY_AND_MONTH.finditer(text, max(gap - 40, 0), gap + 30))):
        if date.start() > gap and not text[gap + 1 : date.start()].strip(" ,"):
            text = text[: gap + 1] + text[date.end() :]
        elif date.end() <= gap and not text[date.end() : gap].strip(" ,"):
            text = text[: date.start()] + text[gap:]
    return text


def find_numbering(text: str) -> Numbering:
    """The volume and the pages, in a text from which the year has been taken."""
    if pages := _ISSUE_AND_PAGES.search(text):
        return Numbering("", pages[1], pages.start())
    pages = _LABELLED_PAGES.search(text)
    if volume := _labelled_volume(text):
        after = volume.end()
        pages = _LABELLED_PAGES.search(text, after) or _PAGES_AFTER.match(text, after) or pages
        pages = pages or _PAGES_ALONE.search(text, after)
        start = min(volume.start(), (pages or volume).start())
        return Numbering(volume[1] or volume[2], pages[1] if pages else "", start)
    if both := [found for found in _VOLUME_AND_PAGES.finditer(text) if not _ends_name(text, found)]:
        best = max(both, key=lambda found: _rank_as_numbering(text, found))
        if not pages or pages.start(1) <= best.start(2):
            return Numbering(best[1], best[2], best.start())
    if pages := pages or _PAGES_ALONE.search(text) or _CLOSING_PAGES.search(text):
        return Numbering("", pages[1], pages.start())
    if (volume := _VOLUME_ALONE.search(text)) and not _ends_name(text, volume):
        return Numbering(volume[1], "", volume.start())
    return Numbering("", "", len(text))


def _labelled_volume(text: str) -> re.Match[str] | None:
    """The volume after a word such as "vol.", unless that is in a title and the source's own comes later."""
    volume = _LABELLED_VOLUME.search(text, text.rfind(",”") + 1) or _LABELLED_VOLUME.search(text)
    return None if volume and _OWN_NUMBERS.search(text, volume.end()) else volume


def _ends_name(text: str, volume: re.Match[str]) -> bool:
    """Whether the number is the year of a meeting, with the date after it: "Pipelines 2011 2012, 5–9"."""
    after = text[volume.end(1) :]
    dated = after.startswith(f" {GAP}") or (after.rstrip(".") == f" ({GAP})" and volume[1] >= "1950")
    return dated and bool(re.fullmatch(_YEAR, volume[1]))


def find_issue(text: str, numbering: Numbering) -> str:
    """The issue, in the text in which `numbering` was found."""
    after = text[numbering.start :].partition(numbering.volume)[2] if numbering.volume else text
    found = (_ISSUE_AFTER_VOLUME.match(after) if numbering.volume else None) or _LABELLED_ISSUE.search(after)
    return found[found.lastindex or 0].strip() if found else ""


def _rank_as_numbering(text: str, found: re.Match[str]) -> tuple[bool, bool, bool, int]:
    """Prefer numbers with the year after them, then a range of pages, an Arabic volume, the last."""
    dated = text.startswith(f" ({GAP})", found.end())
    return dated, not found[2].isalnum(), found[1][-1].isdigit(), found.start()
