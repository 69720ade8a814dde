"""The items that meet a profile, each with its reasons."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np
import pyarrow.compute as pc

from permuterm.catalog.storage.segments import to_records
from permuterm.model.arrays import Ints
from permuterm.model.filing import filing_key
from permuterm.model.record import Record
from permuterm.names.author_headings import ANONYMOUS, heading
from permuterm.names.name_lists import NameLists
from permuterm.reports.alerts.profiles import Interest
from permuterm.reports.selection import Selector
from permuterm.reports.work_search import find_works
from permuterm.search.query_syntax import is_plain

_NEEDLESS_DOI = re.compile(r"(, V\w+, P\w+), DOI [^“]*$")  # after a volume and a page
_YEAR = re.compile(r"\b\d{4}\b")


@dataclass(frozen=True, slots=True)
class Reason:
    kind: Literal["by", "cites", "words"]
    text: str
    """The author, the work cited or the title words."""

    def __str__(self) -> str:
        return f"title words: {self.text}" if self.kind == "words" else f"{self.kind} {self.text}"


@dataclass(frozen=True, slots=True)
class Clipping:
    record: Record
    """Without its references."""
    reasons: tuple[Reason, ...]
    arrival: int = 0
    """The number of the import that brought the item."""


@dataclass(frozen=True, slots=True)
class Alert:
    profile: str
    interests: tuple[Interest, ...]
    clippings: tuple[Clipping, ...]
    """The latest first, up to the limit."""
    found: int


def clippings(selector: Selector, interests: Sequence[Interest]) -> list[Clipping]:
    """Every item in the catalog that meets any of `interests`, the latest first."""
    reasons: defaultdict[int, dict[Reason, None]] = defaultdict(dict)
    for interest in interests:
        for row, reason in _meeting(selector, interest):
            reasons[row][reason] = None
    items = selector.scope.items.take(np.array(list(reasons), np.int64))
    found = map(Clipping, to_records(items), map(tuple, reasons.values()), items["added_by"].to_pylist())
    return sorted(found, key=partial(latest_first, lists=selector.scope.name_lists))


def _meeting(selector: Selector, interest: Interest) -> Iterator[tuple[int, Reason]]:
    if interest.kind in ("words", "query"):
        rows = selector.titled(interest.text, plain=interest.kind == "words")
        yield from ((row, Reason("words", interest.text)) for row in rows.tolist())
        return
    if interest.kind == "author":
        chosen = selector.author(interest.text)
        yield from ((row, Reason("by", interest.text)) for row in chosen.items.tolist())
        works = chosen.works
    else:
        works = _works(selector, interest.text)
    work, item = selector.citing(works)
    for row, text in zip(item.tolist(), selector.cited.works["text"].take(work).to_pylist(), strict=True):
        yield row, Reason("cites", _NEEDLESS_DOI.sub(r"\1", text))


def saved_form(selector: Selector, interest: Interest) -> Interest:
    """The form in which to save an interest. A work's name can change with an import, and its text cannot."""
    if interest.kind == "words" and not is_plain(interest.text):  # a `words` line has no operators
        return Interest("query", interest.text)
    if interest.kind != "work":
        return interest
    works = selector.cited.works
    texts = works["text"].filter(pc.equal(works["work"], interest.text)).to_pylist()
    return Interest("work", " ".join(texts[0].split())) if texts else interest


def _works(selector: Selector, text: str) -> Ints:
    """The cited works that `text` names.

    With a year it is not matched loosely, or "Smith 2010" could find Smithson's.
    """
    return find_works(selector.scope, selector.cited, text, by_words=not _YEAR.search(text))


def last_added_first(found: Iterable[Clipping], lists: NameLists) -> list[Clipping]:
    """The order of a feed, whose limit would otherwise hide an old paper that has only now been added."""
    return sorted(found, key=lambda clipping: (-clipping.arrival, latest_first(clipping, lists)))


def latest_first(clipping: Clipping, lists: NameLists) -> tuple[int, int, str, str]:
    record = clipping.record
    first = heading(record.authors[0], lists) if record.authors else ANONYMOUS
    return -(record.year or 0), -(record.month or 0), filing_key(first), record.id or ""
