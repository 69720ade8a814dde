"""Gathering a catalog's references and records into the pool that is unified."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import combinations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.citations.parsing.footnotes import IN_FULL, MAY_BE_SHORT, MAY_POINT_BACK, standing_alone
from permuterm.citations.reference import Reference, describe_record
from permuterm.citations.reference_table import TaskRows, batches, joined, to_table
from permuterm.citations.unify import Pool
from permuterm.citations.work_decisions import RECORD, Decision
from permuterm.indexes.item_finder import find_item
from permuterm.model.arrays import firsts, inverse
from permuterm.model.record import Name
from permuterm.names.name_lists import NameLists
from permuterm.workers.runner import Workers

_BATCH = 20_000
_MOST_NAMES = 12  # under one ISSN; with more, it is a series of books or meetings
_DESCRIBING = ("year", "volume", "pages", "title", "doi", "identifiers", "type")


def gather_pool(scope: Scope, decisions: Sequence[Decision], workers: Workers) -> tuple[Pool, pa.Table]:
    """The pool, and the `item` and `variant` of each reference.

    A reference that only a decision names goes in too, uncited, and so finds its work as any variant does.
    """
    mentioned = sorted({text for decision in decisions for text in decision.references})
    quoted = pa.array([text for text in mentioned if not text.startswith(RECORD)], pa.large_string())
    texts, items, variants = _distinct_references(scope, quoted)
    named = dict(
        zip(quoted.to_pylist(), pc.index_in(quoted, texts).to_pylist() if quoted else (), strict=True)
    )
    rows = {text: find_item(scope, text) for text in mentioned if text.startswith(RECORD)}
    named |= {text: -1 - row for text, row in rows.items() if row is not None}

    pairs = np.sort(variants.astype(np.int64) << 32 | items)
    counts = np.bincount(pairs[firsts(pairs)] >> 32, minlength=len(texts))
    pa.default_memory_pool().release_unused()
    source_items = scope.items if len(texts) else scope.items.slice(0, 0)
    fields = source_items.select([*_DESCRIBING, "authors", "venue", "venue_abbreviation"])
    tasks = [partial(_records_table, rows, scope.name_lists) for rows in batches(fields, _BATCH)]
    pool = Pool(
        texts,
        counts,
        joined(workers.run("Describing source items", tasks)),
        source_items["id"].combine_chunks(),
        named,
        journal_names(source_items),
    )
    return pool, pa.table({"item": items, "variant": variants})


def _distinct_references(scope: Scope, more: pa.Array) -> tuple[pa.Array, np.ndarray, np.ndarray]:
    """The distinct strings in order, `more` among them; and each reference's row and string, by row."""
    order, items, batches_read = scope.stored_order(), [], []
    # A batch at a time, since most of the text is repeats.
    for rows in np.split(order, range(_BATCH, len(order), _BATCH)):
        lists = scope.reference_lists(rows)
        items.append(rows[pc.list_parent_indices(lists).to_numpy()].astype(np.int32))
        texts = lists.flatten().cast(pa.large_string())
        batches_read.append(_standing_alone(texts, items[-1], scope.name_lists).dictionary_encode())
    encoded = pa.chunked_array([*batches_read, more.dictionary_encode()]).unify_dictionaries()
    del batches_read
    distinct, item = encoded.chunk(0).dictionary, np.concatenate(items)
    which = np.concatenate([chunk.indices.to_numpy() for chunk in encoded.chunks])
    alphabetical, by_row = pc.sort_indices(distinct).to_numpy(), np.argsort(item, kind="stable")
    return distinct.take(alphabetical), item[by_row], inverse(alphabetical)[which[by_row]]


def _standing_alone(texts: pa.Array, items: np.ndarray, lists: NameLists) -> pa.Array:
    """Single-space each string, as a line of decisions is, and spell out those that point to earlier ones."""
    untidy = _rows_matching(texts, r"^ | $|  |[^\P{Z} ]|\p{Cc}")
    changed = {at: " ".join(texts[at].as_py().split()) for at in untidy.tolist()}
    others = np.flatnonzero(~pc.match_substring_regex(texts, IN_FULL).to_numpy(zero_copy_only=False))
    short = others[_rows_matching(texts.take(others), MAY_BE_SHORT)]
    pointing = np.concatenate([_rows_matching(texts, MAY_POINT_BACK), short])
    starts = np.append(np.flatnonzero(firsts(items)), len(items))
    for which in np.unique(np.searchsorted(starts, pointing, "right")).tolist():
        start, end = starts[which - 1 : which + 1].tolist()
        listed = [changed.get(at, text) for at, text in enumerate(texts[start:end].to_pylist(), start)]
        for at, (text, alone) in enumerate(zip(listed, standing_alone(listed, lists), strict=True), start):
            if alone != text:
                changed[at] = alone
    if not changed:
        return texts
    mask = np.zeros(len(texts), bool)
    mask[list(changed)] = True
    return pc.replace_with_mask(texts, mask, pa.array([changed[at] for at in sorted(changed)], texts.type))


def _rows_matching(texts: pa.Array, pattern: str) -> np.ndarray:
    return np.flatnonzero(pc.match_substring_regex(texts, pattern).to_numpy(zero_copy_only=False))


def journal_names(items: pa.Table) -> list[tuple[str, str]]:
    """The pairs of names that one record, or two with one ISSN, give for a journal."""
    columns = ["issn", "venue", "venue_abbreviation"]
    names: defaultdict[str, set[str]] = defaultdict(set)
    pairs = set()
    for issn, *given in zip(
        *items.group_by(columns).aggregate([]).select(columns).to_pydict().values(), strict=True
    ):
        if all(given):
            pairs.add((given[0], given[1]))
        if issn:
            names[issn].update(filter(None, given))
    for found in names.values():
        if len(found) <= _MOST_NAMES:
            pairs.update(combinations(sorted(found), 2))
    return sorted(pairs)


def record_references(items: pa.Table, lists: NameLists) -> list[Reference]:
    """Each source item as a reference to it would be."""
    references = []
    for batch in items.to_batches(_BATCH):
        authors = batch["authors"]
        first = authors.values.take(pa.array(authors.offsets.to_numpy()[:-1], mask=_is_empty(authors)))
        names = zip(*(pc.struct_field(first, part).to_pylist() for part in ("family", "given")), strict=True)
        venues = pc.coalesce(batch["venue"], batch["venue_abbreviation"]).to_pylist()
        columns = (batch[field].to_pylist() for field in _DESCRIBING)
        for (family, given), venue, *fields in zip(names, venues, *columns, strict=True):
            references.append(describe_record(lists, Name(family, given) if family else None, venue, *fields))
    return references


def _records_table(items: TaskRows, lists: NameLists) -> pa.Table:
    return to_table(record_references(items.taken(), lists))


def _is_empty(lists: pa.Array) -> np.ndarray:
    empty: np.ndarray = np.diff(lists.offsets.to_numpy()) == 0
    return empty
