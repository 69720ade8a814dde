"""Formatting where an item appeared: its periodical, short or in full, and its volume, pages and year."""

from permuterm.model.wording import Wording
from permuterm.names.journal_titles import in_title_case
from permuterm.names.name_lists import NameLists
from permuterm.names.page_ranges import printed_pages


def details(
    volume: str | None, issue: str | None, pages: str | None, year: int | None, wording: Wording
) -> str:
    """Volume, issue, pages and year: "2(7):12–19, 1971"."""
    number = (volume or "") + (f"({issue})" if issue else "")
    pages = printed_pages(pages)
    if pages and not number:
        pages = wording("entries.pages", pages=pages) if "–" in pages else wording("entries.page", page=pages)
    return ", ".join(filter(None, [":".join(filter(None, [number, pages])), str(year or "")]))


def published_in(
    venue: str | None, abbreviation: str | None, publisher: str | None, lists: NameLists
) -> str | None:
    return in_title_case(venue or "", lists) or abbreviation or publisher
