"""Matching references from outside with the catalog's records, and failing that with the works they cite."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.citations.authors import listed_author
from permuterm.citations.clusters import Link, best_matches
from permuterm.citations.parse import parse
from permuterm.citations.reference import Reference
from permuterm.citations.repeats import spelled_out
from permuterm.indexes.pool import record_references
from permuterm.indexes.works import CitedWorks
from permuterm.reports.cited import record_text
from permuterm.reports.resolution import times_cited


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
    times = times_cited(scope, cited)
    papers = dict(zip(*(column.to_pylist() for column in cited.unified.preprints.columns), strict=True))
    records = best_matches(record_references(scope.items), references, least, papers)
    results = []
    for text, reference, held, works in zip(
        texts, references, records, matching_works(cited, references, least), strict=True
    ):
        if held and (held[0].score >= least or not works or held[0].score >= works[0].score):
            best, row = held[0], papers.get(held[0].other, held[0].other)
            work = cited.works["work"].filter(pc.equal(cited.works["item"], row)).to_pylist()
            match = (
                record_text(scope, row),
                scope.items["id"][row].as_py(),
                work[0] if work else None,
                int(times[row]),
            )
        elif works:
            best, found = works[0], cited.works.slice(works[0].other, 1).to_pylist()[0]
            match = found["text"], found["record"], found["work"], found["citations"]
        else:
            results.append(
                Resolved(text, "not found" if reference.parsed else "unparsed", *_fields(reference))
            )
            continue
        status = "doubtful" if best.score < least else "resolved" if match[1] else "cited"
        results.append(
            Resolved(text, status, *_fields(reference), match[0], best.score, best.reason, *match[1:])
        )
    return results


Text = str | None


def _fields(r: Reference) -> tuple[Text, int | None, Text, Text, Text, Text, Text]:
    return (
        r.author.heading or None,
        r.year or None,
        r.source or None,
        r.volume or None,
        r.page or None,
        r.doi or None,
        r.title or None,
    )


def matching_works(cited: CitedWorks, references: Sequence[Reference], least: float = 0) -> list[list[Link]]:
    """For each reference, the works that it may be, best first; `other` is a row of `cited.works`."""
    works = cited.works

    def among(column: pa.ChunkedArray, values: list[str]) -> pa.ChunkedArray:
        return pc.is_in(column, pa.array([value for value in values if value], column.type))

    # A match shares at least one of these, and they leave few works to be read.
    near = among(pc.utf8_slice_codeunits(works["heading"], 0, 3), [r.author.heading[:3] for r in references])
    placed = pc.and_(
        among(works["page"], [r.page for r in references]),
        among(works["volume"], [r.volume for r in references]),
    )
    rows = np.flatnonzero(
        pc.or_(pc.or_(near, placed), among(works["doi"], [r.doi for r in references])).to_numpy()
    )
    known = [
        Reference(
            listed_author(work["heading"] or ""),
            work["year"] or 0,
            work["source"] or "",
            work["volume"] or "",
            work["page"] or "",
            title=work["title"] or "",
            identifiers=(f"doi:{work['doi']}",) if work["doi"] else parse(work["text"]).identifiers,
        )
        for work in works.take(rows).to_pylist()
    ]
    found = best_matches(known, references, least)
    return [[link._replace(other=int(rows[link.other])) for link in links] for links in found]
