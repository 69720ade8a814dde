"""Matching references from outside with the catalog's records, and failing that with the works they cite."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.citations.matching.clusters import Link, best_matches
from permuterm.citations.parsing.footnotes import standing_alone
from permuterm.citations.parsing.parse import parse
from permuterm.citations.reference import Reference
from permuterm.indexes.cited_works import CitedWorks
from permuterm.indexes.reference_pool import journal_names, record_references
from permuterm.reports.work_matching import matching_works
from permuterm.reports.work_search import record_as_reference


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
    references = [parse(text, scope.name_lists) for text in standing_alone(texts, scope.name_lists)]
    least = scope.settings.citations.min_score
    preprints = cited.unified.preprints.to_pydict()
    papers = dict(zip(preprints["item"], preprints["published"], strict=True))
    records = best_matches(
        record_references(scope.items, scope.name_lists),
        references,
        least,
        scope.name_lists,
        papers,
        journal_names(scope.items),
    )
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
    return replace(result, match=record_as_reference(scope, row), record=scope.items["id"][row].as_py())


def _as_work(result: Resolved, work: pa.Table) -> Resolved:
    found = work.to_pylist()[0]
    return replace(
        result, match=found["text"], record=found["record"], work=found["work"], citations=found["citations"]
    )


def _scored(result: Resolved, link: Link, least: float) -> Resolved:
    status = "doubtful" if link.score < least else "resolved" if result.record else "cited"
    return replace(result, status=status, score=link.score, reason=link.reason)
