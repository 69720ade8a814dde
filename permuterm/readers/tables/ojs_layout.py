"""Telling the articles report of Open Journal Systems by its layout, for its headers may be in any language.

It has an id, a title and an abstract; a numbered group of columns for each author; columns about the
submission; and, from OJS 3.2 on, a numbered group for each editor.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from permuterm.readers.fields.headers import NOT_AUTHORS, Columns, header_key, match_header, numbered_group

_LEADING = 3
_GROUP_SIZES = range(7, 10)
# The places of the columns about the submission, counted from the first: from OJS 3.2 on, and before.
_LATER = {"section": 0, "language": 1, "descriptors": 5, "keywords": 8, "status": 10, "doi": 12, "date": 15}
_EARLIER = {"section": 0, "language": 1, "status": 3}
# Those that keep their meaning under their usual names, which an editor may also have added.
_BY_NAME = """title subtitle section language keywords descriptors doi volume issue pages first_page last_page
    year month date authors"""
_AUTHOR = re.compile(r"aut(?:h?or|eur)|penulis|yazar|автор")
_STATUS = re.compile(r"status|statut|estado|estat|stato|situacao|durum|статус")
_OWN_HEADER = re.compile(r"submissionid|datesubmitted|lastmodified|firstpublished|iddelenvio|iddasubmissao")
_WORKFLOW = re.compile(r"/workflow/access/\d|workflowSubmissionId=")


class AuthorColumns(NamedTuple):
    names: list[int]
    """The given name, in older reports the middle name, and the family name."""
    orcid: int | None
    affiliation: int | None


class ReportLayout(NamedTuple):
    columns: Columns
    authors: list[AuthorColumns]
    status: int | None


def report_layout(header: Sequence[str], row: Sequence[str] = ()) -> ReportLayout | None:
    """Where the report has what, or None for any other table. A `row` helps if columns were deleted."""
    numbered = {place: found for place, cell in enumerate(header) if (found := numbered_group(cell))}
    keys = ["" if place in numbered else header_key(cell) for place, cell in enumerate(header)]
    own_headers = sum(bool(_OWN_HEADER.fullmatch(key)) for key in keys)
    if not numbered and own_headers < 2:
        return None
    role, groups = _author_groups(numbered)
    sizes = set(map(len, groups))
    whole = len(sizes) == 1 and min(sizes) in _GROUP_SIZES
    placed: Columns = {}
    if whole and groups[0][0] == _LEADING:
        start = max(map(max, groups)) + 1
        placed = _by_place(keys, start, next((place for place in numbered if place >= start), len(header)))
    links = [place for place, cell in enumerate(row) if place and _WORKFLOW.search(cell)]
    statuses = [place for place, key in enumerate(keys) if _STATUS.fullmatch(key)]
    statuses += [place - 1 for place in links if row[place - 1].strip()]
    has_authors = max(sizes, default=0) > 1 and _AUTHOR.match(role)
    is_trimmed = (has_authors and (statuses or own_headers)) or (statuses and own_headers > 2)
    if not (placed or links or is_trimmed):
        return None
    status = next(iter(placed.pop("status", statuses)), None)
    authors = [_author(header, group, whole, placed) for group in groups]
    return ReportLayout(placed | _by_name(keys, placed), authors, status)


def _author_groups(numbered: dict[int, tuple[str, int]]) -> tuple[str, list[list[int]]]:
    """The word for an author, and the places of each one's columns."""
    roles = [role for role, _ in numbered.values()]
    role = next(filter(_AUTHOR.match, roles), roles[0] if roles else "")
    groups: dict[int, list[int]] = {}
    for place, (own_role, number) in numbered.items():
        if own_role == role and role not in NOT_AUTHORS:
            groups.setdefault(number, []).append(place)
    return role, [groups[number] for number in sorted(groups)]


def _by_place(keys: list[str], start: int, end: int) -> Columns:
    """The columns of a report whose part about the submission, from `start` to `end`, is as OJS wrote it."""
    about = keys[start:end]
    dois = [at for at, key in enumerate(about) if "doi" in key]
    if len(about) >= _LATER["date"] and (_LATER["doi"] in dois or (not dois and len(about) <= 16)):
        places = _LATER
    elif len(about) == len(_EARLIER) + 1 and end == len(keys):
        places = _EARLIER
    else:
        return {}
    if any(_STATUS.fullmatch(key) and at != places["status"] for at, key in enumerate(about)):
        return {}
    columns = {field: [start + at] for field, at in places.items() if at < len(about)}
    if "date" in columns and match_header((keys[columns["date"][0]],), {}).keys() - {"date"}:
        del columns["date"]  # a column that was added to a report without dates
    return columns | {"title": [1]}


def _by_name(keys: list[str], placed: Columns) -> Columns:
    taken = {place for places in placed.values() for place in places}
    free = tuple("" if place in taken else key for place, key in enumerate(keys))
    columns = {field: at for field, at in match_header(free, {}).items() if field in _BY_NAME.split()}
    if "firstpublished" in free:
        columns["date"] = [*columns.get("date", ()), free.index("firstpublished")]
    return {
        field: at + placed.get(field, []) for field, at in columns.items() if field != "title" or not placed
    }


def _author(header: Sequence[str], group: list[int], whole: bool, placed: Columns) -> AuthorColumns:
    orcid = next((place for place in group if "orcid" in header_key(header[place])), None)
    named = match_header(tuple(header[place] for place in group), {})
    if whole and (placed or "family" not in named):
        # It ends with the country, affiliation, e-mail address, home page and biography.
        orcid = group[2] if "doi" in placed else orcid
        return AuthorColumns([place for place in group[:-5] if place != orcid], orcid, group[-4])
    given, family, affiliation = (
        [group[at] for at in named.get(field, ())] for field in ("given", "family", "addresses")
    )
    middle = [place for place in group if header_key(header[place]).startswith("middle")]
    return AuthorColumns(
        given + middle + family if family else group[:2], orcid, next(iter(affiliation), None)
    )
