"""Rows with more or fewer cells than their header has, put back under the right columns."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from permuterm.readers.fields.dates import parse_date
from permuterm.readers.fields.headers import Columns
from permuterm.readers.fields.types_and_languages import item_type, language_code

_MOST_SHIFT = 40
_WIDEST = 400
_NUMBER = re.compile(r"\D{0,12}\d.{0,20}|[-+&ivxlcIVXLC]+|[A-Z]").fullmatch
_WORDS = re.compile(r"(?!10\.\d{4}|http).{0,200}?[^\W\d_]{2}", re.DOTALL).match

# What a cell of each field looks like.
_SHAPES: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(["volume", "issue", "pages", "first_page", "last_page", "article_number"], _NUMBER),
    **dict.fromkeys(["title", "authors", "venue"], _WORDS),
    **dict.fromkeys(["pmid", "reference_count"], re.compile(r"\d+(?:\.0)?").fullmatch),
    "year": re.compile(r"\d{4}(?:\.0)?").fullmatch,
    "date": lambda cell: len(cell) < 30 and any(parse_date(cell)),
    "doi": re.compile(r"\S*10\.\d{4,9}/\S+").fullmatch,
    "eid": re.compile(r"2-s2\.0-\d+").fullmatch,
    "link": re.compile(r"https?://").match,
    "issn": re.compile(r"\d{4}-?\d{3}[\dX]").match,
    "type": lambda cell: item_type(cell) != "other",
    "language": lambda cell: len(cell) < 40 and language_code(cell),
    "references": re.compile(r"\(\d{4}\)|, \d{4}, |\d{3}-\d{3}-|W\d+").search,
}


class Reading(NamedTuple):
    cells: list[str]
    likelihood: float
    """A small prior, which decides only between readings that fit the columns equally well."""
    change: str | None


def realigned(cells: list[str], header: list[str], columns: Columns, separator: str) -> Reading | None:
    """The one best way to fit `cells` to `header`; None if different ways are equally good."""
    extra = len(cells) - len(header)
    padded = cells[: len(header)] + [""] * -extra
    if not any(map(str.strip, cells[len(header) :])) and not _misfits(padded, columns):
        return Reading(padded, 0, None)
    if abs(extra) > _MOST_SHIFT or len(header) > _WIDEST:
        return Reading(padded, 0, None) if extra < 0 else None
    used = sorted(place for places in columns.values() for place in places)
    readings = _too_long(cells, header, used, separator) if extra > 0 else _too_short(cells, header)
    scored = [(_fit(reading.cells, columns) + reading.likelihood, reading) for reading in readings]
    top = max(score for score, _ in scored)
    best = [reading for score, reading in scored if score == top]
    return best[0] if len({tuple(reading.cells[place] for place in used) for reading in best}) == 1 else None


def _too_long(cells: list[str], header: list[str], used: list[int], separator: str) -> Iterator[Reading]:
    extra = len(cells) - len(header)
    if any(map(str.strip, cells[-extra:])):
        yield Reading(cells[:-extra], 0.1, "the cells after the last column were left out")
    else:
        yield Reading(cells[:-extra], 0.9, None)
    if extra == 1 and cells[0].strip().isdigit():
        yield Reading(cells[1:], 0.7, "its first cell was taken for a row number")
    for place, name in enumerate(header):
        run = cells[place : place + extra + 1]
        spaced = all(cell.startswith(" ") for cell in run[1:]) and not run[0].startswith(" ")  # "Salt, ice"
        # Among columns that are not kept, the last: it leaves the most cells where they stand.
        likelihood = 0.5 if spaced else 0.3 + place / 10_000 if place not in used else 0
        joined = [*cells[:place], separator.join(run), *cells[place + extra + 1 :]]
        yield Reading(joined, likelihood, f"it was realigned at the column {name.strip()!r}")


def _too_short(cells: list[str], header: list[str]) -> Iterator[Reading]:
    gap = [""] * (len(header) - len(cells))
    yield Reading(cells + gap, 0.9, None)
    for place in range(len(cells)):
        yield Reading(
            cells[:place] + gap + cells[place:],
            0,
            f"it was realigned at the column {header[place].strip()!r}",
        )


def _verdicts(cells: list[str], columns: Columns) -> Iterator[bool]:
    for field, places in columns.items():
        if field in _SHAPES and (cell := cells[places[0]].strip()):
            yield bool(_SHAPES[field](cell[:500]))


def _misfits(cells: list[str], columns: Columns) -> bool:
    return not all(_verdicts(cells, columns))


def _fit(cells: list[str], columns: Columns) -> int:
    return sum(1 if fits else -2 for fits in _verdicts(cells, columns))
