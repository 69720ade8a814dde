"""The short form of citing items, for an edition of one periodical, whose name would fill every line."""

from typing import Any

import pyarrow as pa

from permuterm.indexes.compilation import Compilation
from permuterm.model.record import TYPE_LETTERS
from permuterm.names.page_ranges import first_page


def has_short_form(compilation: Compilation) -> bool:
    entries = compilation.scope.settings.entries
    return entries.locator != "author" or (entries.short_citing and bool(compilation.sole_periodical))


def short_details(compilation: Compilation, items: pa.Table) -> list[str]:
    """What follows each item's locator, such as " (7:158 R)". A locator that gives the page needs nothing."""
    if compilation.scope.settings.entries.locator != "author":
        return [""] * len(items)
    with_year = _years_of_volumes(compilation) is None
    return [f" ({text})" if (text := _details(item, with_year)) else "" for item in items.to_pylist()]


def short_note(compilation: Compilation) -> str | None:
    """The note under the title, which gives what the entries leave out."""
    scope = compilation.scope
    if (
        not has_short_form(compilation)
        or scope.settings.entries.locator != "author"
        or scope.settings.economy.citing_locators_only
    ):
        return None
    note = scope.wording("parts.citation.note_short", periodical=compilation.sole_periodical)
    if years := _years_of_volumes(compilation):
        note += " " + scope.wording(
            "parts.citation.years" if "–" in years[0] else "parts.citation.year",
            volumes=years[0],
            years=years[1],
        )
    return note


def _details(item: dict[str, Any], with_year: bool) -> str:
    place = ":".join(filter(None, [item["volume"], first_page(item["pages"])]))
    dated = ", ".join(filter(None, [place, str(item["year"] or "") * with_year]))
    return "\xa0".join(filter(None, [dated, TYPE_LETTERS.get(item["type"])]))


def _years_of_volumes(compilation: Compilation) -> tuple[str, str] | None:
    """The ranges of volumes and of years, if there is one volume a year, so that either tells the other."""
    items = compilation.scope.items.select(["volume", "year"]).take(compilation.scope.rows)
    pairs = [
        (each["volume"], each["year"])
        for each in items.group_by(["volume", "year"]).aggregate([]).to_pylist()
    ]
    if not all(volume and volume.isdecimal() and year for volume, year in pairs):
        return None
    numbered = sorted((int(volume), year) for volume, year in pairs)
    if len({year - volume for volume, year in numbered}) > 1:
        return None
    volumes, years = (
        "–".join(map(str, dict.fromkeys(ends))) for ends in zip(numbered[0], numbered[-1], strict=True)
    )
    return volumes, years
