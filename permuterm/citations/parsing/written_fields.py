"""From the fields as a style writes them to a Reference, in the one spelling that is compared and printed."""

import re
from sys import intern

from permuterm.citations.parsing.title_and_source import tidy
from permuterm.citations.reference import Reference, normal_volume, page_range

_ABBREVIATION_STOP = re.compile(r"(?<=[^\W\d])\.(?: |(?=[A-ZА-Я]))")
_ODD_DASH = re.compile(r"(?<=\d) ?[‐‑−?~] ?")  # "?" is what a faulty export leaves for one
_AFTER_PREFIX = re.compile(r"(?<=[A-Za-z])(?<!\d.)[-–_](?=\d)")
_IN_SECTION = re.compile(r"(\w{1,4})[-–](\w+)[-–]+\1[-–](\w+)")  # C4-123–C4-125


def fill(
    reference: Reference, year: int, title: str, source: str, volume: str | None, pages: str | None
) -> None:
    """Set these fields of `reference`."""
    reference.year, reference.title = year, tidy(title)
    reference.source = intern(_ABBREVIATION_STOP.sub(" ", tidy(source)))  # J Mar Res, as indexes print it
    reference.volume = intern(normal_volume(volume or ""))
    pages = _AFTER_PREFIX.sub("", _ODD_DASH.sub("-", pages or ""))
    if section := _IN_SECTION.fullmatch(pages):
        pages = f"{section[2]}-{section[3]}"
    reference.page, reference.last_page = page_range(pages)
