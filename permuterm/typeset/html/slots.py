"""Markup for millions of rows, from a template that runs only once for each distinct shape of row.

A template sees a slot as a mark, and array operations then put each row's own text in the mark's place.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from markupsafe import Markup
from numpy.typing import NDArray

from permuterm.model.arrays import Ints
from permuterm.model.diagnostics import PermutermError
from permuterm.typeset.design import Design
from permuterm.typeset.templating import render, template_folders

_END, _MARK = "\0", re.compile("\1([0-9])")
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;", "\0": "\ufffd"}
NOTHING = pa.scalar("", pa.large_string())


def filled(
    template: str,
    design: Design,
    shapes: Sequence[object],
    which: Ints,
    needed: Sequence[str],
    **slots: pa.Array,
) -> pa.Array:
    """The markup of each row, which has the shape `shapes[which]` and its own value of each of `slots`.

    The template may leave out any slot but those that are `needed`, whose text would be lost.
    """
    marks = {name: Markup(f"\1{number}") for number, name in enumerate(slots)}
    frames = render(template, design, shapes=shapes, end=Markup(_END), **marks).split(_END)[:-1]
    if len(frames) != len(shapes):
        raise _mistake(template, design, "it must write {{ end }} once for each of `shapes`")
    for name in needed:
        lacking = np.array([marks[name] not in frame for frame in frames], bool)
        if pc.binary_length(slots[name]).to_numpy()[lacking[which]].any():
            raise _mistake(template, design, f"it leaves out {{{{ {name} }}}}")
    values, rows = pa.concat_arrays([*slots.values(), strings([""])]), np.arange(len(which))
    parts = []
    # Split at its marks, a frame has its own markup and the number of a slot by turns.
    for place, column in enumerate(zip_longest(*map(_MARK.split, frames), fillvalue="")):
        if place % 2:
            slot = np.array([int(number or len(slots)) for number in column])[which]
            parts.append(values.take(np.minimum(slot * len(rows) + rows, len(values) - 1)))
        else:
            parts.append(strings(column).take(which))
    return glued(*parts) if parts else strings([])


def distinct(*columns: NDArray[Any]) -> tuple[list[tuple[int, ...]], Ints]:
    """The distinct rows of some columns of small numbers, and which of them each row is."""
    sizes = [int(column.max(initial=0)) + 1 for column in columns]
    coded = pa.array(
        np.ravel_multi_index([column.astype(np.int64) for column in columns], sizes)
    ).dictionary_encode()
    rows = np.stack(np.unravel_index(coded.dictionary.to_numpy(), sizes), axis=1)
    return list(map(tuple, rows.tolist())), coded.indices.to_numpy()


def strings(values: Iterable[str] | Ints | pa.Array) -> pa.Array:
    """Texts or numbers as the one type of array that is used here."""
    array = values.combine_chunks() if isinstance(values, pa.ChunkedArray) else pa.array(values)
    return array.cast(pa.large_string())


def escaped(texts: pa.Array) -> pa.Array:
    """As text, in an element or in a quoted attribute."""
    marked = pc.match_substring_regex(texts, f"[{''.join(_ESCAPES)}]")  # few are, so the rest are read once
    some = texts.filter(marked)
    for character, entity in _ESCAPES.items():
        some = pc.replace_substring(some, character, entity)
    return pc.replace_with_mask(texts, marked, some)


def glued(*parts: pa.Array | str) -> pa.Array:
    """For each row, its parts end to end."""
    columns = (pa.scalar(part, pa.large_string()) if isinstance(part, str) else part for part in parts)
    return pc.binary_join_element_wise(*columns, NOTHING)


def gathered(texts: pa.Array, bounds: Ints) -> pa.Array:
    """The texts from each bound to the next, end to end."""
    return pc.binary_join(pa.LargeListArray.from_arrays(bounds, texts), NOTHING)


def _mistake(template: str, design: Design, cause: str) -> PermutermError:
    return PermutermError(
        f"mistake in the template: {cause}", str(template_folders(design.folder)[0] / template)
    )
