"""Finding a table's header, and telling a table of records from one of people or of costs."""

import re
from collections.abc import Iterable, Sequence
from statistics import median
from typing import NamedTuple

from permuterm.readers.fields.headers import TITLE_KEYS, header_key, known_headers
from permuterm.readers.files.input_source import Source
from permuterm.readers.tables.ojs_layout import report_layout

HEADER_WITHIN = 40
"""Rows of titles and notices that may stand above the header."""
_WIDEST_REPORT = 20_000  # OJS has eight columns for each author
_VALUE = re.compile(r"\d[\d./–-]*|10\.\d{4,9}/\S+|[^\W\d]+, [A-Z]\w*\.?")  # a number, a DOI or a name
_PUBLISHED = {"venue", "volume", "issue", "pages", "first_page", "doi", "references"}
_OF_PEOPLE = re.compile(
    r"e?mail(?:address)?|(?:tele)?phone\w*|tel|mobile|post(?:al)?code|zip(?:code)?|(?:subscri|member|renew|expir)\w*"
)
_OF_COSTS = re.compile(
    r"(?:unit|total|net)?(?:amount|costs?|price|fees?|total|budget|paid|invoice|vat|quantity|qty)\w{0,4}"
)


class Opening(NamedTuple):
    """A table's header, and the rows that follow it."""

    place: str
    header: list[str]
    rows: Iterable[list[str]]


def header_score(
    source: Source, cells: list[str], above: Sequence[list[str]] = (), below: Sequence[list[str]] = ()
) -> int:
    """How many fields `cells` would name as a header; none, unless the title is one."""
    if len(cells) <= _WIDEST_REPORT and (layout := report_layout(cells)) and "title" in layout.columns:
        return len(layout.columns) + 1
    if len(cells) > 2000 or "title" not in (columns := source.choices.match(cells)):
        return 0
    title = columns["title"][0]
    sure = header_key(cells[title]) in TITLE_KEYS or "title" in source.choices.choice(cells).columns
    return len(columns) if sure or not _is_record(cells, title, above, below) else 0


def _is_record(cells: list[str], title: int, above: Sequence[list[str]], below: Sequence[list[str]]) -> bool:
    """Whether a row is a record, whose cell that says "Article" or "Paper" only gives its type."""
    known, filled = known_headers(cells), _filled(cells)
    if any(row[title : title + 1] == [cells[title]] and row != cells for row in below):
        return True
    if known < 3 and any(_VALUE.fullmatch(cell.strip()) for cell in cells):
        return True
    return any(
        _filled(row) >= max(2, filled) and (known == 1 or known_headers(row) >= known) for row in above
    )


def _filled(cells: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in cells)


def other_than_records(source: Source, header: list[str], rows: list[list[str]]) -> str | None:
    """What the table lists, if its column of titles is one of people's titles or of things paid for."""
    columns, keys = source.choices.match(header), set(map(header_key, header))
    titles = _cells_at(columns.get("title", ()), rows)
    if "title" in source.choices.choice(header).columns or not titles:
        return None
    if report_layout(header):
        return None
    if _are_forms_of_address(source, titles):
        return "people"
    if columns.keys() & _PUBLISHED or any(key.startswith("author") for key in keys):
        return None
    short = median(len(title.split()) for title in titles) <= 3 and all(map(str.isascii, titles))
    if short and any(map(_OF_PEOPLE.fullmatch, keys)):
        return "people"
    named = columns.keys() & {"authors", "family"}
    return "costs" if any(map(_OF_COSTS.fullmatch, keys)) and (short or not named) else None


def without_form_of_address(source: Source, header: list[str], rows: list[list[str]]) -> list[str]:
    """The header, with a Title column of "Dr" and "Prof" renamed, if another column has the real titles."""
    places = source.choices.match(header).get("title", ())
    renamed = ["Form of address" if at in places else cell for at, cell in enumerate(header)]
    has_other = not TITLE_KEYS.isdisjoint(map(header_key, renamed)) and "title" not in source.choices.given
    return renamed if has_other and _are_forms_of_address(source, _cells_at(places, rows)) else header


def _cells_at(places: Sequence[int], rows: list[list[str]]) -> list[str]:
    return [text for row in rows for at in places if at < len(row) and (text := row[at].strip())]


def _are_forms_of_address(source: Source, titles: list[str]) -> bool:
    ranks = {"mx", "profdr", *(header_key(rank) for each in source.name_lists.ranks for rank in each)}
    return 2 * sum(header_key(title) in ranks for title in titles) > len(titles)


def likeliest(scores: list[int]) -> int:
    """The place of the header: the first that names several fields, for a better may head a later export."""
    best = max(scores, default=0)
    return next((place for place, score in enumerate(scores) if score >= min(best, 2)), 0)


def first_full_row(rows: list[list[str]]) -> list[str]:
    """The first row that is over half as full as any, which is the header if no name in it is known."""
    most = max(map(_filled, rows), default=0)
    return next((cells for cells in rows if 2 * _filled(cells) > most), rows[0] if rows else [])


def no_title_column(source: Source, rows: list[list[str]]) -> Exception:
    header = first_full_row(rows)
    names = ", ".join(cell.strip()[:30] for cell in header[:12] if cell.strip())
    if "title" in source.choices.given:
        return source.error(
            f"no column is headed {source.choices.given['title']!r}", hint=f"the columns are {names}"
        )
    return source.unknown(f"no column of titles among {names}", hint="name it with --column title=HEADER")


def not_records(source: Source, kind: str) -> Exception:
    hint = "if its rows are items to index, name their column with --column title=HEADER"
    return source.unknown(f"this seems to be a list of {kind}, not of records", hint)
