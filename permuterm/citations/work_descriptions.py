"""Choosing each work's name, its preferred variant and the fields to print."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from hashlib import blake2b

import msgspec
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from permuterm.citations.cited_headings import Headings, Key, brief
from permuterm.citations.reference import Reference
from permuterm.citations.work_decisions import Decision
from permuterm.names.cited_authors import Author
from permuterm.names.name_lists import NameLists

_BATCH = 50_000
_SCHEMA = pa.schema(
    [
        ("work", pa.string()),
        ("text", pa.large_string()),
        ("heading", pa.string()),
        ("year", pa.int32()),
        *((name, pa.string()) for name in ("source", "volume", "page", "doi", "title", "record")),
        ("item", pa.int32()),
        ("parsed", pa.bool_()),
    ]
)


@dataclass(frozen=True)
class ClusteredNodes:
    """Nodes, which are the records and then the variants, gathered into works."""

    references: Sequence[Reference]
    counts: Sequence[int]
    ids: Sequence[str]
    """Of the records."""
    texts: pa.Array
    variants: NDArray[np.int64]
    """For each node after the records, its place in `texts`."""
    founder: Sequence[int]
    resolved: Sequence[int]
    """Each node's founder by the evidence rule, which is a record if the reference resolves to one."""
    books: AbstractSet[tuple[str, str]]


def describe_works(
    nodes: ClusteredNodes, decisions: Sequence[Decision], named: Mapping[str, int], lists: NameLists
) -> tuple[pa.Table, NDArray[np.int32]]:
    """A row for each work that has a variant, and each variant's row."""
    records = len(nodes.ids)
    founders, work_of = np.unique(np.asarray(nodes.founder)[records:], return_inverse=True)
    disputed = np.flatnonzero(np.bincount(work_of)[work_of] > 1) + records
    support = _support(nodes, disputed, work_of[disputed - records])
    # By work, the most cited first; among equals, the one that most others bear out.
    members = np.lexsort((-support[records:], -np.asarray(nodes.counts)[records:], work_of))
    starts = np.searchsorted(work_of[members], np.arange(len(founders) + 1))
    preferred = members[starts[:-1]]
    items = np.where(founders < records, founders, np.asarray(nodes.resolved)[preferred + records])

    headings = Headings(
        (record.author for record in nodes.references[:records]), _written(nodes, disputed), lists
    )
    works = [
        _described(nodes, group, item if item < records else None, headings, support)
        for group, item in zip(_groups(members + records, starts), map(int, items), strict=True)
    ]
    edits = [decision for decision in decisions if decision.verb == "heading"]
    corrected = headings.corrections([(e.parts[0], e.parts[1].upper()) for e in edits if not e.references])
    for edit in edits:
        if edit.references and named.get(edit.parts[0], -1) >= records:
            row = work_of[named[edit.parts[0]] - records]
            works[row] = msgspec.structs.replace(works[row], author=Author(edit.parts[1].upper(), "", ""))

    del headings  # at scale its tallies are as large as the table that comes next
    spans = (slice(start, start + _BATCH) for start in range(0, len(works), _BATCH))
    batches = [
        _batch(
            works[s], nodes.texts.take(nodes.variants[preferred[s]]), items[s].tolist(), nodes.ids, corrected
        )
        for s in spans
    ]
    return _named_apart(pa.Table.from_batches(batches, _SCHEMA)), work_of.astype(np.int32)


def _support(
    nodes: ClusteredNodes, disputed: NDArray[np.int64], works: NDArray[np.int64]
) -> NDArray[np.int32]:
    """For each node, how often its work is cited with that node's title, volume and page."""
    support = np.array(nodes.counts, np.int32)
    said = [
        hash((work, (each := nodes.references[node]).title.lower(), each.volume, each.page))
        for node, work in zip(disputed.tolist(), works.tolist(), strict=True)
    ]
    which = np.unique(np.array(said, np.int64), return_inverse=True)[1]
    support[disputed] = np.bincount(which, support[disputed])[which]
    return support


def _written(nodes: ClusteredNodes, disputed: NDArray[np.int64]) -> Counter[Key]:
    """How often, in all, the name in each of these variants is cited."""
    written = Counter({brief(nodes.references[node].author): 0 for node in disputed.tolist()})
    surnames = {surname for surname, _ in written}
    for reference, count in zip(nodes.references, nodes.counts, strict=True):
        if reference.author.surname in surnames and (name := brief(reference.author)) in written:
            written[name] += count
    return written


def _groups(members: NDArray[np.int64], starts: NDArray[np.int64]) -> Iterator[list[int]]:
    for first in range(0, len(starts) - 1, _BATCH):
        bounds = starts[first : first + _BATCH + 1]
        batch, cuts = members[bounds[0] : bounds[-1]].tolist(), (bounds - bounds[0]).tolist()
        yield from (batch[cuts[at] : cuts[at + 1]] for at in range(len(cuts) - 1))


def _described(
    nodes: ClusteredNodes, group: list[int], item: int | None, headings: Headings, support: NDArray[np.int32]
) -> Reference:
    if len(group) == 1 and item is None:
        work = nodes.references[group[0]]
        headings.note(work.author, nodes.counts[group[0]])
        return work
    votes: Counter[Author] = Counter()
    for node in group:
        votes[nodes.references[node].author] += nodes.counts[node]
    work = _consensus([(nodes.references[node], int(support[node])) for node in group], nodes.books)
    work.author = headings.likeliest(votes)
    if item is not None:
        _correct(work, nodes.references[item])
    headings.note(work.author, votes.total(), votes)
    return work


def _consensus(variants: list[tuple[Reference, int]], books: AbstractSet[tuple[str, str]]) -> Reference:
    """The most cited variant, with its gaps filled from the others."""
    first, most = next((pair for pair in variants if pair[0].source or pair[0].title), variants[0])
    work = msgspec.structs.replace(first)
    known_book = (first.author.surname, first.source) in books  # a series' volume is no better name for it
    for other, count in variants:
        credible = not known_book and (bool(other.doi) or work.preprint or 3 * count >= most)
        if other.volume and not work.volume and other.source and credible:  # it has since appeared in print
            work.year, work.source, work.volume, work.page = (
                other.year,
                other.source,
                other.volume,
                other.page,
            )
        if other.volume and other.volume == work.volume and credible:
            work.page = work.page or other.page
        work.year, work.title = work.year or other.year, work.title or other.title
        if other.identifiers and not work.doi and (other.doi or not work.identifiers):
            work.identifiers = other.identifiers
    is_book = any((variant.author.surname, variant.source) in books for variant, _ in variants)
    if is_book and not work.volume and any(variant.page != work.page for variant, _ in variants):
        work.page = ""
    return work


def _correct(work: Reference, record: Reference) -> None:
    """Correct a work's fields from its source item, but keep the references' journal abbreviation."""
    if record.source and (not work.source or work.preprint != record.preprint):
        work.source = record.source
    if record.author.surname:
        work.author = record.author
    work.year, work.title = record.year or work.year, record.title
    work.volume, work.page = record.volume or work.volume, record.page or work.page
    if record.doi:
        work.identifiers = record.identifiers


def _batch(
    works: list[Reference],
    texts: pa.Array,
    items: list[int],
    ids: Sequence[str],
    corrected: Mapping[Author, str],
) -> pa.RecordBatch:
    records = [ids[item] if item < len(ids) else None for item in items]
    dois = [work.doi or None for work in works]
    columns = {
        "work": [_name(a or b or c) for a, b, c in zip(records, dois, texts.to_pylist(), strict=True)],
        "text": texts,
        "heading": [corrected.get(work.author, work.author.heading) or None for work in works],
        "year": [work.year or None for work in works],
        "source": [work.source or None for work in works],
        "volume": [work.volume or None for work in works],
        "page": [work.page or None for work in works],
        "doi": dois,
        "title": [work.title or None for work in works],
        "record": records,
        "item": [item if item < len(ids) else None for item in items],
        "parsed": [work.parsed for work in works],
    }
    return pa.RecordBatch.from_pydict(columns, _SCHEMA)


def _name(basis: str) -> str:
    """A work's name. One made from a record or a DOI outlasts a change of preferred variant."""
    return "w" + blake2b(basis.encode(), digest_size=6).hexdigest()


def _named_apart(works: pa.Table) -> pa.Table:
    """Number the later of any works that came by one name, as chapters with their book's DOI do."""
    names = works["work"].combine_chunks()
    earlier = pc.subtract(pc.rank(names, tiebreaker="first"), pc.rank(names, tiebreaker="min"))
    repeats = pc.greater(earlier, 0)
    numbered = pc.binary_join_element_wise(
        names.filter(repeats), earlier.filter(repeats).cast(pa.string()), "-"
    )
    return works.set_column(0, "work", pc.replace_with_mask(names, repeats, numbered))
