"""Columns of text as ranks and numbers, and the cutting of an index into blocks."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from permuterm.model.arrays import Ints, firsts, inverse

# About how many lines one block of an index holds. It is the unit of work, so it bounds a worker's memory.
BLOCK_LINES = 120_000


def filing_ranks(texts: Sequence[str], key: Callable[[str], str]) -> Ints:
    """The place of each text in filing order."""
    table = pa.table([pa.array(map(key, texts), pa.string()), pa.array(texts, pa.string())], ["key", "text"])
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


def numbers(column: pa.ChunkedArray, missing: int = -1) -> np.ndarray:
    """A column of integers as an array that may be changed."""
    return np.array(column.fill_null(missing).to_numpy(), np.int64)
