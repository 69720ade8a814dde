"""Compiling the Author Index: people in filing order, their items, and references from their other names."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from permuterm.entries.anchors import NONE, headings_of
from permuterm.indexes.compilation import Compilation
from permuterm.indexes.item_notes import Book, Place
from permuterm.indexes.text_columns import blocks
from permuterm.names.written_names import WrittenName, filing_form, other_entry_points
from permuterm.words.furniture import is_furniture

_LINES_PER_ITEM = 12  # running text costs several times as much to set as a line of the Subject Index


class AuthorItem(NamedTuple):
    title: str
    place: Place
    books: list[Book]
    coauthors: list[str]
    """The surnames of the others."""
    first_author: tuple[str, int] | None
    """The heading that has the entry, and its number, if this is only a reference to it."""


class AuthorHeading(NamedTuple):
    text: str
    group: str
    person: int | None
    """None for a cross-reference, and for the unsigned items."""
    see: list[int]
    """The people that it leads to."""


@dataclass(frozen=True)
class AuthorBlock:
    start: int
    headings: list[AuthorHeading]
    items: list[list[AuthorItem]]
    targets: dict[int, tuple[str, int]]
    """The heading of each person whom a cross-reference names, and its number."""
    group_before: str


class AuthorIndex:
    """An item is named by its place in `scope.rows`."""

    def __init__(self, compilation: Compilation) -> None:
        self._scope, self._notes = scope, notes = compilation.scope, compilation.notes
        self._authors = [compilation.people.of_row(row) for row in scope.rows.tolist()]
        self._items: defaultdict[int | None, list[int]] = defaultdict(list)
        omitted = np.zeros(len(scope.rows), bool)
        if scope.settings.words.furniture == "omit":
            omitted = is_furniture(scope.items, scope.catalog.stoplists)[scope.rows]
        for item in sorted(np.flatnonzero(~omitted).tolist(), key=notes.order):
            original = notes.originals.get(item)
            people: list[int | None] = [*self._authors[item]] or [None]
            for person in people:  # an erratum stands with its original
                if original is None or (person is not None and person not in self._authors[original]):
                    self._items[person].append(item)
        self._people = {n: compilation.people.people[n] for own in self._authors for n in own}
        self._names = {n: person.name for n, person in self._people.items()}
        self.author_count = len(self._items.keys() - {None})
        self.headings = self._headings() if self.author_count else []
        self._numbers = {
            heading.person: n for n, heading in enumerate(self.headings) if heading.person is not None
        }

    def first_authors(self) -> list[int]:
        """For each item, the anchor of its first author's heading."""
        numbers = (self._numbers.get(authors[0], NONE) if authors else NONE for authors in self._authors)
        return [headings_of("authors").anchor(number) if number != NONE else NONE for number in numbers]

    def blocks(self) -> Iterator[AuthorBlock]:
        own = [self._items.get(heading.person, []) if not heading.see else [] for heading in self.headings]
        for start, stop in blocks(np.array([1 + _LINES_PER_ITEM * len(items) for items in own], int)):
            headings = self.headings[start:stop]
            yield AuthorBlock(
                start,
                headings,
                [
                    [self._item(item, heading.person) for item in items]
                    for heading, items in zip(headings, own[start:stop], strict=True)
                ],
                {person: self._target(person) for heading in headings for person in heading.see},
                self.headings[start - 1].group if start else "",
            )

    def _headings(self) -> list[AuthorHeading]:
        lists, alphabet = self._scope.name_lists, self._scope.alphabet
        people = [person for person in self._items if person is not None]
        see: defaultdict[WrittenName, list[int]] = defaultdict(list)
        for person in people:
            for name in self._other_names(person):
                see[name].append(person)
        filed = [
            (filing_form(self._names[n], lists), self._people[n].heading, n, list[int]()) for n in people
        ]
        others = [(filing_form(name, lists), name.inverted, None, targets) for name, targets in see.items()]
        headings = [
            AuthorHeading(text, alphabet.group(form), person, targets)
            for form, text, person, targets in sorted(
                [*filed, *others], key=lambda row: (alphabet.key(row[0]), row[1])
            )
        ]
        if None in self._items:
            headings.append(AuthorHeading(self._scope.wording("parts.authors.unsigned"), "", None, []))
        return headings

    def _other_names(self, person: int) -> list[WrittenName]:
        """The later parts of a compound surname, and any other surname that the person has written under."""
        name = self._names[person]
        former = {
            each.name.key[0]: each.name
            for each in sorted(self._people[person].uses)
            if each.name.key[0] != name.key[0]
        }
        return [*other_entry_points(name, self._scope.name_lists), *former.values()]

    @cached_property
    def _bearers(self) -> Counter[str]:
        """How many people have each surname. A co-author who shares one is named in full."""
        return Counter(name.surname for name in self._names.values())

    def _target(self, person: int) -> tuple[str, int]:
        return self.headings[self._numbers[person]].text, self._numbers[person]

    def _item(self, item: int, person: int | None) -> AuthorItem:
        notes, authors = self._notes, self._authors[item]
        refers = (
            self._scope.settings.entries.coauthors == "reference"
            and authors
            and person != authors[0]
            and authors[0] in self._numbers
        )
        names = (self._names[other] for other in authors if other != person)
        others = [name.direct if self._bearers[name.surname] > 1 else name.surname for name in names]
        return AuthorItem(
            notes.title(item),
            notes.place(item),
            notes.books(item),
            others,
            self._target(authors[0]) if refers else None,
        )
