"""Matching references from outside with the catalog's records, and failing that with the works they cite."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.citations.authors import listed_author
from permuterm.citations.clusters import Link, best_matches
from permuterm.citations.parse import parse
from permuterm.citations.reference import Reference
from permuterm.citations.repeats import spelled_out
from permuterm.citations.sources import source_words
from permuterm.indexes.pool import record_references
from permuterm.indexes.works import CitedWorks
from permuterm.model.filing import fold
from permuterm.reports.cited import record_text


@dataclass(frozen=True, slots=True)
class Resolved:
    """A reference, what was read from it, and its best match."""

    text: str
    status: str
    """"resolved" to a record, "cited" by the catalog's records, "doubtful", "not found" or "unparsed"."""
    heading: str | None
    year: int | None
    source: str | None
    volume: str | None
    page: str | None
    doi: str | None
    title: str | None
    match: str | None = None
    score: float | None = None
    reason: str | None = None
    record: str | None = None
    work: str | None = None
    citations: int | None = None


def resolve_references(scope: Scope, cited: CitedWorks, texts: Sequence[str]) -> list[Resolved]:
    alone: list[str] = []
    for text in texts:
        alone.append(spelled_out(text, alone[-1]) if alone else text)
    references = [parse(text) for text in alone]
    least = scope.settings.citations.min_score
    preprints = cited.unified.preprints.to_pydict()
    papers = dict(zip(preprints["item"], preprints["published"], strict=True))
    records = best_matches(record_references(scope.items), references, least, papers)
    works = matching_works(cited, references, least)
    results = []
    for text, reference, record, work in zip(texts, references, records, works, strict=True):
        result = _unmatched(text, reference)
        if record and (record[0].score >= least or not work or record[0].score >= work[0].score):
            row = papers.get(record[0].other, record[0].other)
            result = _scored(_as_record(result, scope, cited, row), record[0], least)
        elif work:
            result = _scored(_as_work(result, cited.works.slice(work[0].other, 1)), work[0], least)
        results.append(result)
    return results


def _unmatched(text: str, read: Reference) -> Resolved:
    return Resolved(
        text,
        status="not found" if read.parsed else "unparsed",
        heading=read.author.heading or None,
        year=read.year or None,
        source=read.source or None,
        volume=read.volume or None,
        page=read.page or None,
        doi=read.doi or None,
        title=read.title or None,
    )


def _as_record(result: Resolved, scope: Scope, cited: CitedWorks, row: int) -> Resolved:
    work = cited.works.filter(pc.equal(cited.works["item"], row))
    result = _as_work(result, work) if len(work) else replace(result, citations=0)
    return replace(result, match=record_text(scope, row), record=scope.items["id"][row].as_py())


def _as_work(result: Resolved, work: pa.Table) -> Resolved:
    found = work.to_pylist()[0]
    return replace(
        result, match=found["text"], record=found["record"], work=found["work"], citations=found["citations"]
    )


def _scored(result: Resolved, link: Link, least: float) -> Resolved:
    status = "doubtful" if link.score < least else "resolved" if result.record else "cited"
    return replace(result, status=status, score=link.score, reason=link.reason)


def matching_works(cited: CitedWorks, references: Sequence[Reference], least: float = 0) -> list[list[Link]]:
    """For each reference, the works that it may be, best first; `other` is a row of `cited.works`."""
    rows = _worth_reading(cited.works, references)
    known = [_as_reference(work) for work in cited.works.take(rows).to_pylist()]
    found = best_matches(known, references, least)
    return [[link._replace(other=int(rows[link.other])) for link in links] for links in found]


def _worth_reading(works: pa.Table, references: Sequence[Reference]) -> np.ndarray:
    """The few works that share with some reference a DOI, a place, or the opening of a name or a title."""

    def among(column: pa.ChunkedArray, values: Iterable[object]) -> np.ndarray:
        wanted = pa.array([value for value in values if value], column.type)
        return np.asarray(pc.is_in(column, wanted).to_numpy(), bool)

    def opening(column: str) -> pa.ChunkedArray:
        return pc.utf8_upper(pc.utf8_slice_codeunits(works[column], 0, 3))

    named = among(opening("heading"), (fold(r.author.heading)[:3].upper() for r in references))
    named |= among(opening("heading"), (r.author.heading[:3] for r in references))
    titled = among(
        opening("source"), ("".join(source_words(r.title or r.source))[:3].upper() for r in references)
    )
    dated = among(works["year"], (r.year for r in references))
    placed = among(works["volume"], (r.volume for r in references)) & among(
        works["page"], (r.page for r in references)
    )
    identified = among(works["doi"], (r.doi for r in references))
    for value in {known.partition(":")[2] for r in references if not r.doi for known in r.identifiers}:
        identified |= pc.match_substring(works["text"], value, ignore_case=True).to_numpy()
    return np.flatnonzero(named | (titled & dated) | placed | identified)


def _as_reference(work: dict[str, Any]) -> Reference:
    doi = (f"doi:{work['doi']}",) if work["doi"] else ()
    return Reference(
        listed_author(work["heading"] or ""),
        work["year"] or 0,
        work["source"] or "",
        work["volume"] or "",
        work["page"] or "",
        title=work["title"] or "",
        identifiers=tuple(dict.fromkeys(doi + parse(work["text"]).identifiers)),
    )
