"""Locators: the first author's heading, with an ordinal where that heading has several items."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.indexes.people import People
from permuterm.indexes.text_columns import encoded, filing_ranks, leading_number
from permuterm.model.arrays import Ints, firsts, inverse, latest, run_lengths, take_rows
from permuterm.model.filing import in_capitals
from permuterm.model.record import Name
from permuterm.names.author_headings import ANONYMOUS, heading, heading_key
from permuterm.names.name_lists import NameLists
from permuterm.names.written_names import filing_form


@dataclass(frozen=True)
class Locators:
    """Each list and `numbers` has one value for each of `scope.rows`."""

    labels: list[str]
    author_labels: list[str]
    """The labels that lead to the Source Index, even where `labels` lead to pages."""
    headings: list[str]
    ordinals: list[int]
    """0 where the heading alone is the locator."""
    numbers: Ints
    """The item's place in the Source Index. Entries name items by it, so sorting by it files them."""
    order: Ints
    """The inverse of `numbers`."""


class AuthorHeadings:
    """The headings of the Source Index. Given `people`, those who would share one have their forenames."""

    def __init__(self, scope: Scope, people: People | None = None) -> None:
        self._scope, self._people = scope, people

    def of_rows(self, rows: Ints, first_only: bool = False) -> tuple[list[str], Ints]:
        """The distinct headings of the rows' authors, and which of them each author has."""
        if self._people is None:
            authors = self._scope.items["authors"].take(rows)
            return author_headings(
                pc.list_flatten(pc.list_slice(authors, 0, 1) if first_only else authors),
                self._scope.name_lists,
            )
        offsets, numbers = take_rows(self._people.offsets, self._people.numbers, rows)
        distinct, which = np.unique(
            numbers[offsets[:-1][np.diff(offsets) > 0]] if first_only else numbers, return_inverse=True
        )
        return [self._of_people[number] for number in distinct.tolist()], which

    @cached_property
    def _of_people(self) -> list[str]:
        people, lists = self._people.people if self._people else [], self._scope.name_lists
        names = [person.name for person in people]
        short = [heading(Name(name.surname, name.forenames or None), lists) or ANONYMOUS for name in names]
        shared = Counter(map(heading_key, short))
        return [
            in_capitals(f"{filing_form(name, lists)} {person.qualifier}".replace(".", "").strip())
            if shared[heading_key(text)] > 1 and not name.is_body
            else text
            for person, name, text in zip(people, names, short, strict=True)
        ]


def locators(scope: Scope, authors: AuthorHeadings | None = None) -> Locators:
    items = scope.items.select(["id", "title", "authors", "year", "month", "venue", "volume", "pages"])
    items = items.take(scope.rows)
    written, which = (authors or AuthorHeadings(scope)).of_rows(scope.rows, first_only=True)
    has_author = pc.list_value_length(items["authors"]).fill_null(0).to_numpy() > 0
    own = np.full(len(items), len(written))
    own[has_author] = which
    written.append(ANONYMOUS)
    preferred = preferred_headings(
        zip(written, np.bincount(own, minlength=len(written)).tolist(), strict=True)
    )
    names, name_of = encoded(pa.array([preferred[text] for text in written], pa.string()))
    name = name_of[own]

    order = _filed(items, filing_ranks(names, scope.alphabet.author_key)[name])
    first = firsts(name[order])
    ordinal = np.arange(len(order)) - latest(first) + 1
    # A body whose name ends in a number always gets an ordinal, or it could pass for another's locator.
    numbered = np.array([text[-1].isdigit() for text in names])[name[order]]
    ordinal[(run_lengths(first) == 1) & ~numbered] = 0

    numbers = inverse(order)
    headings, ordinals = [names[n] for n in name.tolist()], ordinal[numbers].tolist()
    labels = [f"{text} {n}" if n else text for text, n in zip(headings, ordinals, strict=True)]
    return Locators(labels, labels, headings, ordinals, numbers, order)


def author_headings(authors: pa.ChunkedArray, lists: NameLists) -> tuple[list[str], Ints]:
    """The headings of the distinct names among `authors`, and which of them each author has."""
    fields = [pc.struct_field(authors, field).fill_null("") for field in ("family", "given", "suffix")]
    names, which = encoded(pc.binary_join_element_wise(*fields, "\0"))
    parts = (name.rsplit("\0", 2) for name in names)
    return [heading(Name(f, g or None, s or None), lists) or ANONYMOUS for f, g, s in parts], which


def preferred_headings(counts: Iterable[tuple[str, int]]) -> dict[str, str]:
    """The form under which each heading files, where one name is written in several ways."""
    uses: dict[str, int] = defaultdict(int)
    for text, count in counts:
        uses[text] += count
    # Databases drop accents and never add them, so an accented form is the author's own.
    best: dict[str, str] = {}
    return {
        text: best.setdefault(heading_key(text), text)
        for _, _, text in sorted((text.isascii(), -count, text) for text, count in uses.items())
    }


def _filed(items: pa.Table, heading_rank: Ints) -> Ints:
    keys = {
        "heading": heading_rank,
        "year": items["year"],
        "month": items["month"],
        "venue": pc.utf8_lower(items["venue"]),
        "volume": leading_number(items["volume"]),
        "page": leading_number(items["pages"]),
        "title": pc.utf8_lower(items["title"]),
        "id": items["id"],
    }
    order: Ints = pc.sort_indices(pa.table(keys), [(key, "ascending") for key in keys]).to_numpy()
    return order.astype(np.int64)
