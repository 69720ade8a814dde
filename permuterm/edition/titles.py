"""What an edition and its parts are called, and the notes that stand under those names."""

from dataclasses import replace

import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.indexes.compilation import Compilation
from permuterm.indexes.text_columns import leading_number
from permuterm.model.part_table import Part
from permuterm.model.periods import Period
from permuterm.typeset.book import Book, PartName, part_name
from permuterm.typeset.design import Design


def titled_book(compilation: Compilation, design: Design) -> Book:
    """The book without its volumes. Where no title is given, it comes from the items themselves."""
    scope, wording, edition = compilation.scope, design.wording, compilation.scope.settings.edition
    years = pc.min_max(scope.items["filed_year"]).as_py()
    period = scope.period or (Period(years["min"], years["max"]) if years["min"] else None)
    title = edition.title or compilation.sole_periodical or wording("book.untitled")
    printed = period.printed(wording) if period else ""
    book = Book(title, printed, design, locator_note=_locator_note(compilation))
    if edition.front_matter:
        return book
    heading = edition.heading or _heading(compilation, printed)
    return replace(book, heading=heading, headnote=edition.headnote or book.locator_note)


def part_names(scope: Scope, notes: dict[Part, str | None]) -> dict[Part, PartName]:
    """`notes` has each part, with its note if that is not the usual one."""
    names = {}
    for part, note in notes.items():
        name = part_name(part, scope.wording)
        name = name if note is None else name._replace(note=note)
        names[part] = name if scope.settings.edition.front_matter else name._replace(title=name.short)
    return names


def _heading(compilation: Compilation, period: str) -> str:
    """ "Index to Volumes 41–45 (2019–2023)"."""
    scope = compilation.scope
    volumes = pc.min_max(leading_number(scope.items["volume"].take(scope.rows))).as_py()
    if not compilation.sole_periodical or volumes["min"] is None:
        return " ".join(filter(None, [scope.wording("headnote.index"), period]))
    first, last = f"{volumes['min']:.0f}", f"{volumes['max']:.0f}"
    heading = scope.wording(
        "headnote.volume" if first == last else "headnote.volumes", first=first, last=last
    )
    return f"{heading} ({period})" if period else heading


def _locator_note(compilation: Compilation) -> str:
    if compilation.scope.settings.entries.locator == "author":
        return compilation.scope.wording("headnote.by_author")
    return compilation.page_locators.explanation()
