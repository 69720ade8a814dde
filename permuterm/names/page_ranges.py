"""Page ranges: reading them from any source, taking them apart, and printing them."""

import re
from typing import NamedTuple

_DASH = re.compile(r"(?: ?[-‐‑‒–—−])+ ?")
_LABEL = re.compile(r"^(?:pp?\.|pp |pages? |S\. ) ?", re.IGNORECASE)
_PLAIN = re.compile(r"([1-9]\d{0,8})(?:-(?!\1$)\d{1,9})?")  # a page, or a range of two different ones
# The hyphens of a publisher's item identifier part no range: S0140-6736(20)30749-2.
_ITEM_IDENTIFIER = r"S?\d{4}-\d{3}[\dX]\(\d\d\)[\w-]*"
_FIRST_AND_LAST = re.compile(rf"({_ITEM_IDENTIFIER}|[^-–—\s,;]+)(?:\s*[-–—]+\s*[A-Za-z]?(\d{{1,7}}))?")
_WORD_BEFORE = re.compile(r"(?i:art(?:icle)?\.?(?: no\.?)?|e|pp?\.?) (?=\d)")  # "Art. no. 12", "p. 12"
_RANGE = re.compile(r"(?<![^\s,;])([\w.:]++)-([\w.:]++)(?![^\s,;])")  # any range in a list of them
_MOST_DIGITS = 7


class PageRange(NamedTuple):
    first: str
    """The first page or the article number, as written. Empty if there is none."""
    last: int
    """The last page in full, or 0 if either end is missing or is no plain number."""


def parse_pages(pages: str | None) -> PageRange:
    """The ends of the first range in `pages`: "347-56" gives ("347", 356)."""
    text = (pages or "").strip()
    found = _FIRST_AND_LAST.match(text, word.end() if (word := _WORD_BEFORE.match(text)) else 0)
    if not found:
        return PageRange("", 0)
    first, last = found.groups()
    if not last or not first.isdecimal() or len(first) > _MOST_DIGITS:
        return PageRange(first, 0)
    return PageRange(first, int(first[: max(len(first) - len(last), 0)] + last))


def first_page(pages: str | None) -> str:
    return parse_pages(pages).first


def split_pages(pages: str | None) -> tuple[str, str]:
    """All before the range's hyphen and all after it, for formats that keep the two ends apart."""
    text = pages or ""
    if re.fullmatch(_ITEM_IDENTIFIER, text):
        return text, ""
    first, _, last = text.partition("-")
    return first, last


def join_pages(first: str | None, last: str | None) -> str | None:
    """A range from its two ends, either of which may be missing or hold the whole range."""
    if not first or not last or first == last or _DASH.search(first):
        return first or None
    return f"{first}-{last}"


def is_plain_range(pages: str) -> bool:
    """A quick test, true only of pages that `normal_pages` would leave as they are."""
    return bool(_PLAIN.fullmatch(pages))


def normal_pages(pages: str) -> str | None:
    """Pages as a record holds them: with plain hyphens, and with no "pp." or repeated end."""
    text = _DASH.sub("-", _LABEL.sub("", pages)).strip("-+& ")  # "12-+" is continued elsewhere
    first, last = split_pages(text)
    return (first if first == last else text) or None


def printed_pages(pages: str | None) -> str:
    """Pages with a dash in each range."""
    return _RANGE.sub(r"\1–\2", pages or "")
