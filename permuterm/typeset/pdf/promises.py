"""Whether an edition's PDF is tagged, and warnings where it falls short of what its profile promises."""

import math
from collections.abc import Iterator

from permuterm.model.diagnostics import Diagnostic
from permuterm.model.settings.edition import TAGGED_PAGES, EditionSettings
from permuterm.typeset.book import Book
from permuterm.typeset.design import MM, SAFE_MM


def is_tagged(edition: EditionSettings, book: Book) -> bool:
    if edition.profile == "print":
        return False
    return book.pages <= TAGGED_PAGES if edition.tagged == "auto" else edition.tagged


def shortfalls(edition: EditionSettings, book: Book) -> Iterator[Diagnostic]:
    if "pdf" not in edition.formats:
        return
    if edition.profile != "print":
        if edition.tagged == "auto" and not is_tagged(edition, book):
            yield Diagnostic(
                f"the PDF is not tagged for screen readers, since it has more than {TAGGED_PAGES:,} pages",
                hint="set edition.tagged = true for tags and larger files, or false to go without",
            )
        return
    if edition.tagged is True:
        yield Diagnostic(
            "the print profile is never tagged", hint="use the screen or archive profile for tags"
        )
    for side, least in book.design.unsafe_margins().items():
        yield Diagnostic(
            f"layout.margin_{side} leaves text less than {SAFE_MM} mm inside the trim",
            hint=f"use {math.ceil(round(2 * least / MM, 2)) / 2:g} mm or more",
        )
