"""Choosing each work's name, its preferred variant and the fields to print."""

from collections import Counter
from collections.abc import Mapping, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from hashlib import blake2b
from itertools import pairwise

import msgspec
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from permuterm.citations.cited_headings import Headings, Key
from permuterm.citations.reference import Reference
from permuterm.citations.reference_table import (
    AUTHOR,
    or_null,
    tally,
    to_references,
    to_table,
    totals,
    values,
)
from permuterm.citations.work_decisions import Decision
from permuterm.model.arrays import Ints, take_rows
from permuterm.names.cited_authors import Author
from permuterm.names.name_lists import NameLists

_BATCH = 20_000


@dataclass(frozen=True)
class ClusteredNodes:
    """Nodes, which are the records and then the variants, gathered into works."""

    references: pa.Table
    counts: Ints
    ids: pa.Array
    """Of the records."""
    texts: pa.Array
    variants: NDArray[np.int64]
    """For each node after the records, its place in `texts`."""
    founder: Sequence[int]
    """For each node, the first node of its work."""
    resolved: Sequence[int]
    """Each node's founder by the evidence rule, which is a record if the reference resolves to one."""
    books: AbstractSet[tuple[str, str]]
    """As `monographs` gives them."""


def describe_works(
    nodes: ClusteredNodes, decisions: Sequence[Decision], named: Mapping[str, int], lists: NameLists
) -> tuple[pa.Table, NDArray[np.int32]]:
    """A row for each work that has a variant, and each variant's row."""
    records = len(nodes.ids)
    founders, work_of = np.unique(np.asarray(nodes.founder)[records:], return_inverse=True)
    disputed = np.flatnonzero(np.bincount(work_of)[work_of] > 1) + records
    support = _support(nodes, disputed, work_of[disputed - records])
    # By work, the most cited first; among equals, the one that most others bear out.
    members = np.lexsort((-support[records:], -nodes.counts[records:], work_of))
    starts = np.searchsorted(work_of[members], np.arange(len(founders) + 1))
    preferred = members[starts[:-1]]
    items = np.where(founders < records, founders, np.asarray(nodes.resolved)[preferred + records])

    headings = Headings(_written(nodes, disputed), lists)
    # Most works have one variant and no source item, and are just what that variant says.
    plain = (np.diff(starts) == 1) & (items >= records)
    others = np.flatnonzero(~plain)
    described = [
        _described_batch(nodes, take_rows(starts, members + records, some), items[some], headings, support)
        for some in np.split(others, range(_BATCH, len(others), _BATCH))
    ]
    rows = np.where(plain, preferred + records, len(nodes.references) + np.cumsum(~plain) - 1)
    works = pa.concat_tables([nodes.references, *described]).take(rows)

    filed = _filed_headings(nodes, works, work_of, headings, decisions, named)
    texts, item = nodes.texts.take(nodes.variants[preferred]), pa.array(items, pa.int32(), items >= records)
    table = _printed(works, filed, texts, item, nodes.ids.take(item))
    return _named_apart(table), work_of.astype(np.int32)


def _filed_headings(
    nodes: ClusteredNodes,
    works: pa.Table,
    work_of: Ints,
    headings: Headings,
    decisions: Sequence[Decision],
    named: Mapping[str, int],
) -> pa.ChunkedArray:
    """The heading under which each work files, after the corrections that were learnt and the editor's."""
    records = len(nodes.ids)
    edits = [decision for decision in decisions if decision.verb == "heading"]
    corrected = headings.corrections(
        totals(works, AUTHOR, np.bincount(work_of, nodes.counts[records:]).astype(np.int64)),
        totals(nodes.references.slice(0, records), AUTHOR, np.ones(records, np.int64)),
        [(edit.parts[0], edit.parts[1].upper()) for edit in edits if not edit.references],
    )
    own = {
        int(work_of[named[edit.parts[0]] - records]): edit.parts[1].upper()
        for edit in edits
        if edit.references and named.get(edit.parts[0], -1) >= records
    }
    return _headings(works, corrected, own)


def _key(*columns: pa.Array | pa.ChunkedArray) -> pa.ChunkedArray:
    """One text for each row, which differs if any of the columns does."""
    texts = (column.cast(pa.large_string()) for column in columns)
    return pc.binary_join_element_wise(*texts, pa.scalar("\0", pa.large_string()))


def _support(nodes: ClusteredNodes, disputed: Ints, works: Ints) -> NDArray[np.int32]:
    """For each node, how often its work is cited with that node's title, volume and page."""
    support = np.array(nodes.counts, np.int32)
    title, volume, page = (nodes.references[name].take(disputed) for name in ("title", "volume", "page"))
    said = _key(pa.array(works), pc.utf8_lower(title), volume, page)
    which = pc.index_in(said, pc.unique(said)).to_numpy()
    support[disputed] = np.bincount(which, support[disputed])[which]
    return support


def _written(nodes: ClusteredNodes, disputed: Ints) -> Counter[Key]:
    """How often, in all, the name in each of these variants is cited."""
    initial = pc.utf8_slice_codeunits(nodes.references["initials"], 0, 1)
    names = pa.table({"surname": nodes.references["surname"], "initial": initial})
    keys = _key(*names.columns)
    wanted = np.asarray(pc.is_in(keys, pc.unique(keys.take(disputed))))
    return tally(names.filter(wanted), nodes.counts[wanted])


def _described_batch(
    nodes: ClusteredNodes, groups: tuple[Ints, Ints], items: Ints, headings: Headings, support: Ints
) -> pa.Table:
    """Some works as references. `groups` has the offsets and the nodes of their variants."""
    (offsets, members), is_held = groups, items < len(nodes.ids)
    variants = to_references(nodes.references.take(members))
    records = iter(to_references(nodes.references.take(items[is_held])))
    counts, borne_out, works = nodes.counts[members].tolist(), support[members].tolist(), []
    for (start, stop), has_record in zip(pairwise(offsets.tolist()), is_held.tolist(), strict=True):
        votes: Counter[Author] = Counter()
        for at in range(start, stop):
            votes[variants[at].author] += counts[at]
        work = _consensus(list(zip(variants[start:stop], borne_out[start:stop], strict=True)), nodes.books)
        work.author = headings.likeliest(votes)
        if has_record:
            _correct(work, next(records))
        headings.note(work.author, votes)
        works.append(work)
    return to_table(works)


def _consensus(variants: list[tuple[Reference, int]], books: AbstractSet[tuple[str, str]]) -> Reference:
    """The most cited variant, with its gaps filled from the others."""
    first, most = next((pair for pair in variants if pair[0].source or pair[0].title), variants[0])
    work = msgspec.structs.replace(first)
    known_book = (first.author.surname, first.source) in books  # a series' volume is no better name for it
    for other, count in variants:
        credible = not known_book and (bool(other.doi) or work.preprint or 3 * count >= most)
        if other.volume and not work.volume and other.source and credible:  # it has since appeared in print
            work.year, work.source = other.year, other.source
            work.volume, work.page = other.volume, other.page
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


def _headings(works: pa.Table, corrected: Mapping[Author, str], own: Mapping[int, str]) -> pa.ChunkedArray:
    """Each work's heading: its `own` by its row, or else its author's, corrected."""
    moved = pa.array(map("\0".join, corrected), pa.large_string())
    which = pc.index_in(_key(*(works[name] for name in AUTHOR)), moved).fill_null(-1).to_numpy().copy()
    which[list(own)] = len(corrected) + np.arange(len(own))
    others = pa.array([*corrected.values(), *own.values()], pa.large_string())
    return pc.coalesce(others.take(pa.array(which, mask=which < 0)), works["heading"])


def _printed(
    works: pa.Table, headings: pa.ChunkedArray, texts: pa.Array, items: pa.Array, records: pa.Array
) -> pa.Table:
    """The table of works. A field that is not known is null."""
    first = pc.extract_regex(works["identifiers"], r"^doi:(?P<doi>[^\x00]+)")
    dois = pc.struct_field(first, "doi").cast(pa.string())
    bases = pc.coalesce(*(each.cast(pa.large_string()) for each in (records, dois, texts)))
    names = [
        pa.array(map(_name, values(bases[start : start + _BATCH])), pa.string())
        for start in range(0, len(works), _BATCH)
    ]
    return pa.table(
        {"work": pa.chunked_array(names, pa.string()), "text": texts, "heading": or_null(headings)}
        | {"year": pc.if_else(pc.equal(works["year"], 0), None, works["year"])}
        | {name: or_null(works[name]) for name in ("source", "volume", "page")}
        | {"doi": dois, "title": or_null(works["title"]), "record": records.cast(pa.string())}
        | {"item": items, "parsed": works["parsed"]}
    )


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
