"""Compiling Books Reviewed: the reviews in the order of the books' authors."""

import re
from typing import NamedTuple

from permuterm.indexes.compilation import Compilation
from permuterm.indexes.item_notes import Book, Place
from permuterm.names.written_names import filing_form

_ARTICLE = re.compile(r"^(?:the|an?) ", re.IGNORECASE)


class Review(NamedTuple):
    book: Book
    reviewers: list[str]
    place: Place


def review_blocks(compilation: Compilation) -> list[list[Review]]:
    """The whole list is one block. A book without an author files by its title."""
    scope, notes, people = compilation.scope, compilation.notes, compilation.people
    found = [
        (
            notes.order(item),
            Review(book, [people.people[n].name.direct for n in people.of_row(row)], notes.place(item)),
        )
        for item, row in enumerate(scope.rows.tolist())
        for book in notes.books(item)
    ]

    def key(book: Book) -> list[str]:
        names = [filing_form(name, scope.name_lists) for name in book.authors[:1]]
        return list(map(scope.alphabet.key, [*names, _ARTICLE.sub("", book.title)]))

    found.sort(key=lambda pair: (key(pair[1].book), pair[0]))
    return [[review for _, review in found]] if found else []
