"""The entry point for unifying reference strings and records into tables of variants, works and doubts."""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from permuterm.citations.matching.clusters import Clusters, Link, exactness
from permuterm.citations.matching.crexplorer import crexplorer_clusters
from permuterm.citations.matching.editor_constraints import EditorConstraints
from permuterm.citations.matching.preprints import published_versions
from permuterm.citations.parsing.parse import parse
from permuterm.citations.reference import Reference
from permuterm.citations.work_decisions import Decision
from permuterm.citations.work_descriptions import ClusteredNodes, describe_works
from permuterm.model.diagnostics import Reporter
from permuterm.model.settings.citations import CitationSettings
from permuterm.names.name_lists import NameLists

_BATCH = 20_000


@dataclass(frozen=True)
class Pool:
    """The distinct reference strings and the records that are to be unified."""

    texts: pa.Array
    """Distinct strings, sorted. A "variant" is an index into these."""
    counts: NDArray[np.int64]
    """How many items cite each."""
    records: Sequence[Reference] = ()
    ids: Sequence[str] = ()
    """Of the records."""
    named: Mapping[str, int] | None = None
    """The variant for each reference that a decision names, or for a record -1 minus its row."""
    journal_names: Sequence[tuple[str, str]] = ()
    """Pairs of names that the records give for one journal."""


def unify(
    pool: Pool,
    decisions: Sequence[Decision],
    settings: CitationSettings,
    reporter: Reporter,
    lists: NameLists,
) -> dict[str, pa.Table]:
    """Four tables. In them, `like` is a variant, or for a record -1 minus its row.

    variants:  `text`, `count`, `work` (a row of works), `heading`, and why: `like`, `score`, `reason`
    works:     see `describe_works`
    doubts:    `variant`, `like`, `score`, `reason`, for pairs that were left apart
    preprints: `item` and `published`, both rows of the records
    """
    records = len(pool.records)
    variants, references = _in_matching_order(pool, reporter, lists)
    nodes = np.empty(len(variants), np.int64)
    nodes[variants] = np.arange(records, len(references))
    counts = array("q", bytes(8 * records) + pool.counts[variants].astype(np.int64).tobytes())
    named = {text: int(nodes[at]) if at >= 0 else -1 - at for text, at in (pool.named or {}).items()}
    constraints = EditorConstraints(decisions, named)
    published = published_versions(pool.records, lists)

    clusters = Clusters(
        references,
        counts,
        records,
        settings.min_score,
        lists,
        constraints.apart,
        constraints.extracted,
        pool.journal_names,
    )
    for preprint, paper in published.items():
        clusters.founder[preprint] = paper
    with reporter.stage("Unifying references", len(references)) as advance:
        clusters.gather(advance)
    founder, links, doubts = clusters.founder, clusters.links, clusters.doubts
    if settings.rule == "crexplorer":
        (founder, links), doubts = crexplorer_clusters(references, records, settings, constraints), []
    constraints.join(founder, links)

    gathered = ClusteredNodes(
        references, counts, pool.ids, pool.texts, variants, founder, clusters.founder, clusters.scorer.books
    )
    with reporter.stage("Describing cited works"):
        works, work_of = describe_works(gathered, decisions, named, lists)
    written = pa.array((reference.author.heading or None for reference in references[records:]), pa.string())
    del references[records:]
    like = np.concatenate([-1 - np.arange(records), variants]).astype(np.int32)
    own = {"text": pool.texts, "count": pool.counts.astype(np.int32), "work": work_of[nodes - records]}
    joins = _links_table([link for link in links.values() if link.node >= records], like)
    why = joins.take(_positions(joins["variant"].to_numpy(), len(variants))).drop_columns("variant")
    return {
        "variants": pa.table(
            own
            | {"heading": written.take(nodes - records)}
            | dict(zip(why.column_names, why.columns, strict=True))
        ),
        "works": works,
        "doubts": _links_table(constraints.open_doubts(doubts, founder), like),
        "preprints": pa.table(
            {"item": pa.array(published, pa.int32()), "published": pa.array(published.values(), pa.int32())}
        ),
    }


def _in_matching_order(
    pool: Pool, reporter: Reporter, lists: NameLists
) -> tuple[NDArray[np.int64], list[Reference]]:
    """The variants, most exact and most cited first; and the records followed by those variants, parsed."""
    parsed = list(_parse_all(pool.texts, reporter, lists))
    turns = np.fromiter(map(exactness, parsed), np.int8, len(parsed))
    variants = np.lexsort((-pool.counts, turns))
    return variants, [*pool.records, *map(parsed.__getitem__, variants)]


def _parse_all(texts: pa.Array, reporter: Reporter, lists: NameLists) -> Iterator[Reference]:
    with reporter.stage("Parsing references", len(texts)) as advance:
        for start in range(0, len(texts), _BATCH):
            batch = texts.slice(start, _BATCH).to_pylist()
            yield from map(partial(parse, lists=lists), batch)
            advance(len(batch))


def _links_table(links: Sequence[Link], like: NDArray[np.int32]) -> pa.Table:
    return pa.table(
        {
            "variant": like[np.array([link.node for link in links], np.int64)],
            "like": like[np.array([link.other for link in links], np.int64)],
            "score": pa.array([link.score for link in links], pa.float64()),
            "reason": pa.array([link.reason for link in links], pa.string()).dictionary_encode(),
        }
    )


def _positions(values: NDArray[np.int32], size: int) -> pa.Array:
    """For each number below `size`, where it stands in `values`; null if nowhere."""
    positions = np.full(size, -1)
    positions[values] = np.arange(len(values))
    return pa.array(positions, mask=positions < 0)
