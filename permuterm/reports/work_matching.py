"""Matching a reference from outside with the works that the catalog cites."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.citations.matching.clusters import Link, best_matches
from permuterm.citations.parsing.parse import parse
from permuterm.citations.reference import Reference
from permuterm.indexes.cited_works import CitedWorks
from permuterm.model.filing import fold
from permuterm.names.cited_authors import listed_author
from permuterm.names.journal_matching import source_words
from permuterm.names.name_lists import NameLists


def matching_works(cited: CitedWorks, references: Sequence[Reference], least: float = 0) -> list[list[Link]]:
    """For each reference, the works that it may be, best first; `other` is a row of `cited.works`."""
    rows = _candidate_works(cited.works, references, cited.scope.name_lists)
    known = [_as_reference(work, cited.scope.name_lists) for work in cited.works.take(rows).to_pylist()]
    found = best_matches(known, references, least, cited.scope.name_lists)
    return [[link._replace(other=int(rows[link.other])) for link in links] for links in found]


def _candidate_works(works: pa.Table, references: Sequence[Reference], lists: NameLists) -> np.ndarray:
    """The few works that share with some reference a DOI, a place, or the opening of a name or a title."""

    def among(column: pa.ChunkedArray, values: Iterable[object]) -> np.ndarray:
        wanted = pa.array([value for value in values if value], column.type)
        return np.asarray(pc.is_in(column, wanted).to_numpy(), bool)

    def opening(column: str) -> pa.ChunkedArray:
        return pc.utf8_upper(pc.utf8_slice_codeunits(works[column], 0, 3))

    named = among(opening("heading"), (fold(r.author.heading)[:3].upper() for r in references))
    named |= among(opening("heading"), (r.author.heading[:3] for r in references))
    titled = among(
        opening("source"), ("".join(source_words(r.title or r.source, lists))[:3].upper() for r in references)
    )
    dated = among(works["year"], (r.year for r in references))
    placed = among(works["volume"], (r.volume for r in references))
    placed &= among(works["page"], (r.page for r in references))
    identified = among(works["doi"], (r.doi for r in references))
    for value in {known.partition(":")[2] for r in references if not r.doi for known in r.identifiers}:
        identified |= pc.match_substring(works["text"], value, ignore_case=True).to_numpy()
    return np.flatnonzero(named | (titled & dated) | placed | identified)


def _as_reference(work: dict[str, Any], lists: NameLists) -> Reference:
    doi = (f"doi:{work['doi']}",) if work["doi"] else ()
    return Reference(
        listed_author(work["heading"] or "", lists),
        work["year"] or 0,
        work["source"] or "",
        work["volume"] or "",
        work["page"] or "",
        title=work["title"] or "",
        identifiers=tuple(dict.fromkeys(doi + parse(work["text"], lists).identifiers)),
    )
