"""The entry point for unifying reference strings and records into tables of variants, works and doubts.

A *variant* is a distinct reference string. The *nodes* that are matched are the records and then the
variants, in order of exactness. A work's *founder* is the first of its nodes.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from permuterm.citations.matching.clusters import Link
from permuterm.citations.matching.collection import Collection
from permuterm.citations.matching.crexplorer import crexplorer_clusters
from permuterm.citations.matching.editor_constraints import EditorConstraints
from permuterm.citations.matching.partitions import Matching
from permuterm.citations.matching.preprints import published_versions
from permuterm.citations.parsing.parse import parse
from permuterm.citations.reference_table import (
    SCHEMA,
    TaskRows,
    batches,
    joined,
    or_null,
    release_memory_if_large,
    to_references,
    to_table,
    values,
)
from permuterm.citations.work_decisions import Decision
from permuterm.citations.work_descriptions import ClusteredNodes, describe_works
from permuterm.model.arrays import inverse
from permuterm.model.settings.citations import CitationSettings
from permuterm.names.name_lists import NameLists
from permuterm.workers.runner import Workers

BATCH = 20_000


@dataclass
class Pool:
    """The distinct reference strings and the records that are to be unified."""

    texts: pa.Array
    """Distinct strings, sorted. A "variant" is an index into these."""
    counts: NDArray[np.int64]
    """How many items cite each."""
    records: pa.Table = field(default_factory=SCHEMA.empty_table)
    """As a table of references."""
    ids: pa.Array = field(default_factory=lambda: pa.array([], pa.string()))
    """Of the records."""
    named: Mapping[str, int] | None = None
    """The variant for each reference that a decision names, or for a record -1 minus its row."""
    journal_names: Sequence[tuple[str, str]] = ()
    """Pairs of names that the records give for one journal."""


def parse_all(texts: pa.Array, lists: NameLists, workers: Workers) -> pa.Table:
    """A table of references, with a row for each text."""
    tasks = [partial(_parsed, rows, lists) for rows in batches(pa.table({"text": texts}), BATCH)]
    return joined(workers.run("Parsing references", tasks))


def _parsed(texts: TaskRows, lists: NameLists) -> pa.Table:
    return to_table([parse(text, lists) for text in values(texts.taken()["text"])])


def unify(
    pool: Pool,
    decisions: Sequence[Decision],
    settings: CitationSettings,
    workers: Workers,
    lists: NameLists,
    parser: Callable[[pa.Array, NameLists, Workers], pa.Table] = parse_all,
) -> dict[str, pa.Table]:
    """Four tables. In them, `like` is a variant, or for a record -1 minus its row.

    variants:  `text`, `count`, `work` (a row of works), `heading`, and why: `like`, `score`, `reason`
    works:     see `describe_works`
    doubts:    `variant`, `like`, `score`, `reason`, for pairs that were left apart
    preprints: `item` and `published`, both rows of the records
    """
    records = len(pool.records)
    variants, references = _in_matching_order(pool, parser(pool.texts, lists, workers))
    pool.records = references.slice(0, records)  # the same rows, which need not be held twice
    release_memory_if_large(references, workers)
    nodes = records + inverse(variants)
    counts = np.concatenate([np.zeros(records, np.int64), pool.counts[variants]])
    named = {text: int(nodes[at]) if at >= 0 else -1 - at for text, at in (pool.named or {}).items()}
    constraints = EditorConstraints(decisions, named)
    published = published_versions(pool.records, lists)
    collection = Collection.of(references, counts, records, lists, pool.journal_names)

    release_memory_if_large(references, workers)
    matching = Matching(collection, records, settings.min_score, constraints, published)
    founder, links, doubts = matching.works(references, counts, workers)
    release_memory_if_large(references, workers)
    resolved = founder
    if settings.rule == "crexplorer":
        founder, links = crexplorer_clusters(to_references(references), records, settings, constraints)
        doubts = []
    constraints.join(founder, links)

    gathered = ClusteredNodes(
        references, counts, pool.ids, pool.texts, variants, founder, resolved, collection.books
    )
    with workers.reporter.stage("Describing cited works"):
        works, work_of = describe_works(gathered, decisions, named, lists)
    like = np.concatenate([-1 - np.arange(records), variants]).astype(np.int32)
    joins = _links_table([link for link in links.values() if link.node >= records], like)
    return {
        "variants": _variants_table(pool, work_of[nodes - records], references["heading"].take(nodes), joins),
        "works": works,
        "doubts": _links_table(constraints.open_doubts(doubts, founder), like),
        "preprints": pa.table(
            {"item": pa.array(published, pa.int32()), "published": pa.array(published.values(), pa.int32())}
        ),
    }


def _in_matching_order(pool: Pool, parsed: pa.Table) -> tuple[NDArray[np.int64], pa.Table]:
    """The variants, most exact and most cited first; and the records followed by those variants, parsed."""
    variants = np.lexsort((-pool.counts, parsed["exactness"].to_numpy()))
    # A column at a time, so that there is never a third copy of the table.
    columns = [
        pa.concat_arrays(
            [*pool.records[name].chunks, *parsed[name].take(variants).chunks] or [pa.array([], kind)]
        )
        for name, kind in zip(SCHEMA.names, SCHEMA.types, strict=True)
    ]
    return variants, pa.table(columns, schema=SCHEMA)


def _variants_table(
    pool: Pool, works: NDArray[np.int32], headings: pa.ChunkedArray, joins: pa.Table
) -> pa.Table:
    own = {
        "text": pool.texts,
        "count": pool.counts.astype(np.int32),
        "work": works,
        "heading": or_null(headings),
    }
    why = joins.take(_positions(joins["variant"].to_numpy(), len(pool.texts))).drop_columns("variant")
    return pa.table(own | dict(zip(why.column_names, why.columns, strict=True)))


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
