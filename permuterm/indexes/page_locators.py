"""Locators that lead straight to the page, such as 41:113–140."""

from collections import defaultdict
from functools import cached_property
from itertools import pairwise
from statistics import median_low
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.indexes.publication_details import published_in
from permuterm.indexes.text_columns import leading_number
from permuterm.model.arrays import Ints, inverse
from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter, counted
from permuterm.names.journal_titles import in_title_case
from permuterm.names.page_ranges import first_page, printed_pages

_FIELDS = [
    "id",
    "title",
    "venue",
    "venue_abbreviation",
    "publisher",
    "periodical",
    "year",
    "volume",
    "issue",
    "pages",
    "doi",
]

Item = dict[str, Any]


class PageLocators:
    """Each list has a value for each of `scope.rows`."""

    def __init__(self, scope: Scope, sole_periodical: str, reporter: Reporter) -> None:
        self._scope, self._wording, self._settings = scope, scope.wording, scope.settings.entries
        self._table = scope.items.select([*_FIELDS, "month"]).take(scope.rows)
        self._items: list[Item] = self._table.to_pylist()
        for item in self._items:
            if item["pages"] and not any(map(str.isalnum, item["pages"])):  # "??"
                item["pages"] = None
        self._names = {} if sole_periodical else self._short_names()
        self._form = "volume" if self._settings.locator == "author" else self._settings.locator
        self._paged_by_issue = _paged_by_issue(self._items)
        if self._form == "page" and len({_volume(item) for item in self._items if item["pages"]}) > 1:
            hint = 'build one volume, with --period, or set entries.locator = "volume"'
            raise PermutermError(
                "a page alone cannot lead to an item, since there are several volumes", hint=hint
            )
        self.labels = list(map(self._label, self._items))
        if lost := [item for item in self._items if not (item["pages"] or item["doi"])]:
            some = f"{counted(len(lost), 'item has', 'items have')} no page, article number or DOI to lead to"
            hint = "give one with `permuterm edit`"
            reporter.warn(
                Diagnostic(f"{some}, such as {lost[0]['id']}, “{lost[0]['title'][:60]}”", hint=hint)
            )

    @cached_property
    def seniority(self) -> Ints:
        """Each item's place when all are ordered by periodical, volume, issue and page."""
        table = self._table
        keys = {
            "periodical": pa.array([self._name(item) for item in self._items], pa.string()),
            "volume": pc.coalesce(
                leading_number(table["volume"]).cast(pa.float64()), table["year"].cast(pa.float64())
            ),
            "year": table["year"],
            "issue": leading_number(table["issue"]),
            "page": leading_number(table["pages"]),
            "month": table["month"],
            "pages": table["pages"],
            "id": table["id"],
        }
        order = pc.sort_indices(pa.table(keys), [(key, "ascending") for key in keys]).to_numpy()
        return inverse(order.astype(np.int64))

    def pages(self, place: int) -> str:
        """The end of an item's locator: its pages, article number or DOI."""
        return self._pages(self._items[place])

    def issue(self, place: int) -> str:
        """The issue that an item is in, in words."""
        item = self._items[place]
        volume = item["volume"] and self._wording("locators.volume", volume=item["volume"])
        issue = item["issue"] and self._wording("locators.issue", issue=item["issue"])
        words = ", ".join(filter(None, [self._name(item), volume, issue]))
        words = f"{words} ({item['year']})" if words and item["year"] else words or str(item["year"] or "")
        return words[:1].upper() + words[1:] or self._wording("locators.no_issue")

    def explanation(self) -> str:
        """The headnote, which reads out one of the locators."""
        paged = [item for item in self._items if item["pages"]]
        with_range = [item for item in paged if first_page(item["pages"]).isdigit() and "-" in item["pages"]]
        sentences = []
        if examples := sorted(with_range or paged, key=lambda item: (not item["volume"], self._label(item))):
            example = examples[len(examples) // 4]
            locator = self._label(example)
            key = "headnote.pages" if locator == self._pages(example) else "headnote.example"
            sentences.append(self._wording(key, locator=locator, meaning=self._meaning(example)))
        if any(item["doi"] and not item["pages"] for item in self._items):
            sentences.append(self._wording("headnote.doi"))
        return " ".join([*sentences, self._wording("headnote.order")])

    def _meaning(self, item: Item) -> str:
        volume, issue, year = self._place(item)
        pages = self._pages(item)
        words = [
            self._name(item),
            volume and self._wording("locators.volume", volume=volume),
            issue and self._wording("locators.issue", issue=issue),
            year,
            self._wording(
                "locators.pages"
                if "–" in pages
                else "locators.page"
                if pages.isdigit()
                else "locators.article",
                pages=pages,
            ),
        ]
        return ", ".join(filter(None, words))

    def _label(self, item: Item) -> str:
        volume, issue, year = self._place(item)
        place = volume + (f"({issue})" if issue else "")
        place = f"{place} ({year})" if place and year and volume else year + place
        pages = self._pages(item)
        joint = ":" if item["pages"] else ", "
        label = " ".join(filter(None, [self._name(item), joint.join(filter(None, [place, pages]))]))
        return label or self._wording("locators.none")

    def _place(self, item: Item) -> tuple[str, str, str]:
        """The volume, issue and year, or "" for each that the locator need not give."""
        form, bare = self._form, not item["pages"]
        with_issue = form in ("issue", "full") or _volume(item) in self._paged_by_issue or bare
        with_year = form in ("year", "full") or (not item["volume"] and (form != "page" or bare))
        return (
            (item["volume"] or "") * (form != "page" or bare),
            (item["issue"] or "") * with_issue,
            str(item["year"] or "") * with_year,
        )

    def _pages(self, item: Item) -> str:
        if item["pages"]:
            return printed_pages(item["pages"]) if self._settings.last_pages else first_page(item["pages"])
        return self._wording("entries.doi", doi=item["doi"]) if item["doi"] else ""

    def _short_names(self) -> dict[int, str]:
        lists = self._scope.name_lists
        names = {
            each.number: in_title_case(each.abbreviation or each.title, lists)
            for each in self._scope.periodicals()
        }
        return names | {0: ""}

    def _name(self, item: Item) -> str:
        """The periodical or book that an item is in, if there is more than one."""
        if not self._names:
            return ""
        own = item["venue"], item["venue_abbreviation"], item["publisher"]
        return self._names[item["periodical"] or 0] or published_in(*own, self._scope.name_lists) or ""


def _volume(item: Item) -> tuple[object, ...]:
    return (item["venue"] or "").lower(), item["volume"] or item["year"]


def _paged_by_issue(items: list[Item]) -> set[tuple[object, ...]]:
    """The volumes in which each issue has page numbers of its own, so that a locator must name the issue."""
    pages: defaultdict[tuple[object, ...], dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for item in items:
        if item["issue"] and (page := first_page(item["pages"])).isdecimal():
            pages[_volume(item)][item["issue"]].append(int(page[:9]))
    found = set()
    for volume, issues in pages.items():
        spans = sorted(sorted(each) for each in issues.values())
        # Medians, since one item may well be continued on a later page or be listed under the wrong issue.
        if any(
            median_low(later) <= earlier[-1] and later[0] <= median_low(earlier)
            for earlier, later in pairwise(spans)
        ):
            found.add(volume)
    return found
