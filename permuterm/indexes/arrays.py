"""Array idioms that the indexes share."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from permuterm.model.filing import filing_key

Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]

# About how many lines one block of an index holds. It is the unit of work, so it bounds a worker's memory.
BLOCK_LINES = 120_000


def firsts(*columns: NDArray[Any]) -> Flags:
    """Which rows differ from the row before in any of the columns."""
    first = np.zeros(len(columns[0]), bool)
    first[:1] = True
    for column in columns:
        first[1:] |= column[1:] != column[:-1]
    return first


def run_lengths(first: Flags) -> Ints:
    """For each row, the length of the run that it is in; `first` marks where runs begin."""
    lengths = np.diff(np.flatnonzero(first), append=len(first))
    return np.repeat(lengths, lengths)


def latest(marked: Flags) -> Ints:
    """For each row, the last marked row up to it, or -1."""
    return np.maximum.accumulate(np.where(marked, np.arange(len(marked)), -1))


def ranges(starts: Ints, lengths: Ints) -> Ints:
    """start, start + 1, ... for each start and length, end to end."""
    return np.repeat(starts - np.cumsum(lengths) + lengths, lengths) + np.arange(lengths.sum())


def inverse(order: Ints) -> Ints:
    ranks = np.empty(len(order), np.int32)
    ranks[order] = np.arange(len(order))
    return ranks


def filing_ranks(texts: Sequence[str]) -> Ints:
    """The place of each text in filing order."""
    table = pa.table(
        [pa.array(map(filing_key, texts), pa.string()), pa.array(texts, pa.string())], ["key", "text"]
    )
    return inverse(pc.sort_indices(table, [("key", "ascending"), ("text", "ascending")]).to_numpy())


def encoded(column: pa.Array | pa.ChunkedArray) -> tuple[list[str], Ints]:
    """The distinct strings of a column, a null counted as "", and which of them each row holds."""
    whole = column.combine_chunks() if isinstance(column, pa.ChunkedArray) else column
    coded = whole.fill_null("").dictionary_encode()
    return coded.dictionary.to_pylist(), coded.indices.to_numpy()


def leading_number(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """The first number in each volume or page, so that they sort by value."""
    return pc.struct_field(pc.extract_regex(column, r"(?P<n>[0-9]{1,15})"), "n").cast(pa.int64())


def blocks(weights: NDArray[Any]) -> Iterator[tuple[int, int]]:
    """Cut headings, weighed in lines, into ranges. The cuts depend on nothing else, so neither do pages."""
    before = np.cumsum(weights) - weights
    yield from pairwise([*np.flatnonzero(firsts(before // BLOCK_LINES)).tolist(), len(weights)])
