"""Recognizing a row in which the editor has mended a word, though it has no page or number to be known by.

Its file has been read before, and now lacks a row that differs from it in that word alone.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from rapidfuzz import fuzz
from rapidfuzz.distance import Levenshtein

from permuterm.catalog.duplicates.title_comparison import RELATED, ComparedTitle, only_slips, similarity
from permuterm.catalog.importing.identification import Identification
from permuterm.catalog.importing.rereading import LEAST_SHARED
from permuterm.catalog.storage.record_versions import is_among
from permuterm.catalog.storage.segments import Rows, to_records
from permuterm.model.field_text import record_row, value_text

_Texts = dict[str, str]

_WORDS = ("title", "authors", "venue")
_PLACE = ("year", "month", "volume", "issue", "pages", "doi")
_MOST_TRIED = 200  # old rows for one new row
_MISSPELT = 85  # a RapidFuzz score


def match_mended_rows(search: Identification, files: set[str]) -> None:
    """Place the mended rows, if an earlier import of files shares at least half of its rows or of these."""
    for entry in reversed(search.stored.manifest.in_force):
        rows, versions = _unnumbered(search.rows, search.unplaced()), search.stored.versions
        if not len(rows) or not files:
            return
        own = np.flatnonzero(pc.equal(versions["added_by"], entry.number))
        found = is_among(versions["id"].take(own), set(search.ids) - {None}).to_numpy()
        shared, fewer = found.sum(), min(len(own), len(search.rows))
        same_name = not files.isdisjoint(entry.files)
        is_same_file = 2 * shared >= fewer and (same_name or shared >= LEAST_SHARED)
        may_be_mended = not entry.harvest and (is_same_file or (same_name and fewer == 1))
        if may_be_mended and len(gone := _unnumbered(versions, own[~found])):
            pairs = _pairs(_texts(search.rows, rows), _texts(versions, gone), is_same_file)
            search.place({row: versions["id"][version].as_py() for row, version in pairs})


def _unnumbered(table: pa.Table, rows: Rows) -> Rows:
    """An item with a database's number would have been found by it."""
    return rows[np.flatnonzero(pc.equal(pc.list_value_length(table["identifiers"].take(rows)), 0))]


def _texts(table: pa.Table, rows: Rows) -> dict[int, _Texts]:
    records = map(record_row, to_records(table.select([*_WORDS, *_PLACE]).take(rows)))
    texts = ({name: value_text(record[name]) for name in (*_WORDS, *_PLACE)} for record in records)
    return dict(zip(rows.tolist(), texts, strict=True))


def _pairs(news: dict[int, _Texts], olds: dict[int, _Texts], is_same_file: bool) -> list[tuple[int, int]]:
    """Each new row that is a mending of one old row, and the only one."""
    alike = defaultdict(list)
    for version, old in olds.items():
        for key in _keys(old):
            alike[key].append(version)
    pairs = [
        (row, version)
        for row, new in news.items()
        for key in _keys(new)
        for version in alike[key][:_MOST_TRIED]
        if _is_mended(key[0], new, olds[version], is_same_file)
    ]
    rows, versions = (Counter(pair[side] for pair in pairs) for side in (0, 1))
    return [(row, version) for row, version in pairs if rows[row] == versions[version] == 1]


def _keys(texts: _Texts) -> Iterator[tuple[str, ...]]:
    """For each field of words, its name and the values of all the other fields."""
    return ((field, *(text for name, text in texts.items() if name != field)) for field in _WORDS)


def _is_mended(field: str, new: _Texts, old: _Texts, is_same_file: bool) -> bool:
    """A slip of spelling may be mended in any file, but a word replaced only where the other rows agree."""
    ours, theirs = ComparedTitle.of(new["title"]), ComparedTitle.of(old["title"])
    if new[field] == old[field]:
        return False
    if field != "title":
        signs = fuzz.ratio(new[field], old[field]) >= _MISSPELT, is_same_file, ours.telling
        return sum(signs) >= 2
    one_word = is_same_file and ours.telling and Levenshtein.distance(ours.words, theirs.words) == 1
    return similarity(ours, theirs) >= RELATED and (one_word or only_slips(ours, theirs))
