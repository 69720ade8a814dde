"""Gathering a catalog's references and records into the pool that is unified."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.citations.parsing.ibid import MAY_REPEAT, spelled_out
from permuterm.citations.reference import Reference, describe_record
from permuterm.citations.unify import Pool
from permuterm.citations.work_decisions import RECORD, Decision
from permuterm.indexes.item_finder import find_item
from permuterm.model.arrays import firsts, inverse
from permuterm.model.record import Name
from permuterm.names.name_lists import NameLists

_BATCH = 20_000
_DESCRIBING = ("year", "volume", "pages", "title", "doi", "identifiers", "type")


def gather_pool(scope: Scope, decisions: Sequence[Decision]) -> tuple[Pool, pa.Table]:
    """The pool, and the `item` and `variant` of each reference.

    A reference that only a decision names goes in too, uncited, and so finds its work as any variant does.
    """
    references = scope.references()
    items = references["item"].to_numpy()
    mentioned = sorted({text for decision in decisions for text in decision.references})
    quoted = [text for text in mentioned if not text.startswith(RECORD)]
    read = _standing_alone(
        references["text"].cast(pa.large_string()).combine_chunks(), items, scope.name_lists
    )
    del references
    texts, variants = _distinct(pa.chunked_array([read, pa.array(quoted, pa.large_string())]))
    del read
    named = dict(zip(quoted, variants[len(items) :].tolist(), strict=True))
    variants = variants[: len(items)]
    rows = {text: find_item(scope, text) for text in mentioned if text.startswith(RECORD)}
    named |= {text: -1 - row for text, row in rows.items() if row is not None}

    pairs = np.sort(variants.astype(np.int64) << 32 | items)
    counts = np.bincount(pairs[firsts(pairs)] >> 32, minlength=len(texts))
    pa.default_memory_pool().release_unused()
    source_items = scope.items if len(texts) else scope.items.slice(0, 0)
    pool = Pool(
        texts,
        counts,
        record_references(source_items, scope.name_lists),
        source_items["id"].to_pylist(),
        named,
    )
    return pool, pa.table({"item": items, "variant": variants})


def _distinct(texts: pa.ChunkedArray) -> tuple[pa.Array, np.ndarray]:
    """The distinct strings in order, and the place among them of each one given."""
    encoded = pc.dictionary_encode(texts).combine_chunks()
    order = pc.sort_indices(encoded.dictionary).to_numpy()
    return encoded.dictionary.take(order), inverse(order)[encoded.indices.to_numpy()]


def _standing_alone(texts: pa.Array, items: np.ndarray, lists: NameLists) -> pa.Array:
    """Single-space each string, as a line of decisions is, and spell out each "ibid." and ditto dash."""
    untidy = pc.match_substring_regex(texts, rf"{MAY_REPEAT}|^ | $|  |[^\P{{Z}} ]|\p{{Cc}}")
    changed: dict[int, str] = {}
    for at in np.flatnonzero(untidy.to_numpy(zero_copy_only=False)).tolist():
        changed[at] = " ".join(texts[at].as_py().split())
        if at and items[at - 1] == items[at]:
            changed[at] = spelled_out(changed[at], changed.get(at - 1) or texts[at - 1].as_py(), lists)
    return pc.replace_with_mask(texts, untidy, pa.array(changed.values(), texts.type)) if changed else texts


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


def _is_empty(lists: pa.Array) -> np.ndarray:
    empty: np.ndarray = np.diff(lists.offsets.to_numpy()) == 0
    return empty
