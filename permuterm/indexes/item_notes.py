"""What a journal's index says of an item: its kind, what it reviews or corrects, and its serial."""

import re
from collections import defaultdict
from functools import cached_property
from typing import Any, NamedTuple

from permuterm.catalog.scope import Scope
from permuterm.indexes.page_locators import PageLocators
from permuterm.model.filing import filing_key
from permuterm.model.record import Name
from permuterm.model.style_marks import marked_title
from permuterm.names.name_parsing import parse_name
from permuterm.names.page_ranges import first_page
from permuterm.names.written_names import WrittenName, written_name
from permuterm.words.reviewed_works import reviewed_work
from permuterm.words.title_pieces import reads_as_obituary, reads_as_review, without_notes

_FIELDS = [
    "title",
    "title_markup",
    "type",
    "volume",
    "pages",
    "doi",
    "identifiers",
    "reviewed",
    "concerns",
    "authors",
    "periodical",
]
_TYPED_DASH = re.compile(r"(?<=[^\W\d]{2})--(?=[^\W\d])")  # PubMed has "manpower--the challenge"
_NOTICE = re.compile(
    r"""\W*(?:(?P<retraction>retraction)|correction)(?:\ not(?:e|ice))?(?:\ (?:to|for|on|of))?\s*[:"“'‘]
    |\W*(?:errat(?:um|a)|corrigend(?:um|a))\b(?:\ (?:to|for|on)\b)?""",
    re.IGNORECASE | re.VERBOSE,
)
_ORIGINAL_PLACE = re.compile(r"\((retraction of )?vol\.? (\w+), (?:pg|art\. no\.) (\w+)", re.IGNORECASE)
_SOURCE_OF_ORIGINAL = re.compile(r"\[[^\[\]]*\d[^\[\]]*\]\W*$")  # "[J. Tides 3 (2001) 12–19]"
_PART = re.compile(
    r"(?i:\bp(?:ar)?t\.? (?:[IVX]+|\d\d?|one|two|three|four|five)\b)"
    r"| \.\d\d?\.|[.:,–—-] [IVX]{1,4}(?:[.:]|$)|\([IVX]{1,4}\)"
)


class Book(NamedTuple):
    title: str
    authors: list[WrittenName]


class Place(NamedTuple):
    """A locator, and what is said beside it."""

    label: str
    mark: str = ""
    """A key under [marks] in the wording, or ""."""
    notices: tuple["Place", ...] = ()
    """The errata and retractions of the item."""
    doi: str | None = None


def printed_title(title: str, markup: str | None) -> str:
    """A title with its dashes, and with marks for its italics, subscripts and superscripts."""
    return _TYPED_DASH.sub("—", marked_title(title, markup))


class ItemNotes:
    """An item is named by its place in `scope.rows`."""

    def __init__(self, scope: Scope, labels: list[str], pages: PageLocators) -> None:
        self._scope, self._labels, self._seniority = scope, labels, pages.seniority.tolist()
        self._items: list[dict[str, Any]] = scope.items.select(_FIELDS).take(scope.rows).to_pylist()
        self._marks = list(map(_mark, self._items))
        self.originals = self._originals()
        """From each erratum or retraction to the item that it is about, if that is in the period."""
        self._notices = defaultdict(list)
        for notice in sorted(self.originals, key=self._seniority.__getitem__):
            self._notices[self.originals[notice]].append(notice)

    def title(self, item: int) -> str:
        return printed_title(self._items[item]["title"], self._items[item]["title_markup"])

    def place(self, item: int) -> Place:
        mark = self._marks[item] * self._scope.settings.entries.marks
        notices = tuple(Place(self._labels[each], self._marks[each]) for each in self._notices.get(item, ()))
        return Place(self._labels[item], mark, notices, self._items[item]["doi"])

    def order(self, item: int) -> tuple[int, int]:
        """A key that sorts items as they appeared, except that the parts of a serial follow its first."""
        return self._seniority[self.first_parts.get(item, item)], self._seniority[item]

    def books(self, item: int) -> list[Book]:
        """The works that an item reviews."""
        fields, lists = self._items[item], self._scope.name_lists
        if fields["reviewed"]:
            return [
                Book(work["title"], [written_name(Name(**author), lists) for author in work["authors"] or ()])
                for work in fields["reviewed"]
            ]
        if self._marks[item] != "review":
            return []
        title, authors = reviewed_work(fields["title"], fields["title_markup"])
        names = (parse_name(text.replace(",", ", "), lists) for text in authors)
        return [Book(title, [written_name(name, lists) for name in names if name])]

    @cached_property
    def first_parts(self) -> dict[int, int]:
        """From each part of a serial to its first: titles that agree up to a part's number, by one author."""
        serials = defaultdict(list)
        for item, fields in enumerate(self._items):
            found = _PART.search(fields["title"])
            if (
                found
                and item not in self.originals
                and (stem := filing_key(fields["title"][: found.start()]))
            ):
                serials[stem, *(filing_key(author["family"]) for author in fields["authors"][:1])].append(
                    item
                )
        firsts = (
            (parts, min(parts, key=self._seniority.__getitem__))
            for parts in serials.values()
            if len(parts) > 1
        )
        return {part: first for parts, first in firsts for part in parts}

    def _originals(self) -> dict[int, int]:
        notices = [item for item, mark in enumerate(self._marks) if mark in ("correction", "retraction")]
        if not notices:
            return {}
        known: defaultdict[object, list[int]] = defaultdict(list)
        for item, fields in enumerate(self._items):
            if self._marks[item] not in ("correction", "retraction"):
                place = fields["periodical"], fields["volume"], first_page(fields["pages"])
                for name in fields["doi"], *(fields["identifiers"] or ()), place, _bare_title(fields):
                    known[name].append(item)
        found = {}
        for notice in notices:
            fields = self._items[notice]
            names: list[object] = [concern["item"] for concern in fields["concerns"] or ()]
            names += [
                (fields["periodical"], *place[1:]) for place in _ORIGINAL_PLACE.findall(fields["title"])
            ]
            fitting = (
                known[name] for name in [*names, _bare_title(fields)] if name and len(known[name]) == 1
            )
            if original := next(fitting, None):
                found[notice] = original[0]
        return found


def _mark(item: dict[str, Any]) -> str:
    title, kind = item["title"], item["type"]
    concerns = {concern["kind"] for concern in item["concerns"] or ()}
    notice, place = _NOTICE.match(title), _ORIGINAL_PLACE.search(title)
    if "retraction" in concerns or (notice and notice["retraction"]) or (place and place[1]):
        return "retraction"
    if kind == "correction" or "correction" in concerns or notice or place:
        return "correction"
    if kind == "book review" or item["reviewed"] or reads_as_review(title):
        return "review"
    if reads_as_obituary(title) or (kind == "biography" and re.search(r"\d{4} ?[-–] ?\d{2}|†", title)):
        return "obituary"
    return "letter" if kind == "letter" else ""


def _bare_title(item: dict[str, Any]) -> str:
    """A title without the label of an erratum or a database's notes, to compare with others."""
    (_, title), *_ = without_notes(item["title"])
    notice = _NOTICE.match(title)
    return filing_key(_SOURCE_OF_ORIGINAL.sub("", title[notice.end() :]) if notice else title)
