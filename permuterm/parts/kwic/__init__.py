"""Luhn's keyword-in-context index: each title under each of its primary terms, aligned on the keyword."""

from collections.abc import Iterable
from functools import partial

import pyarrow as pa

from permuterm.indexes.compilation import Compilation
from permuterm.parts.kwic.compiling import KwicBlock, KwicIndex
from permuterm.parts.kwic.composition import compose_kwic
from permuterm.parts.kwic.entries import kwic_entries
from permuterm.parts.part_types import IndexPart
from permuterm.parts.title_words import ALL_STOPPED, term_facts, warn_of_unindexed


def _blocks(compilation: Compilation) -> Iterable[KwicBlock]:
    return compilation.index(KwicIndex).blocks() if compilation.terms.primary.any() else []


def _headings(compilation: Compilation) -> pa.Array:
    return pa.array(compilation.index(KwicIndex).subjects.headings, pa.string())


PART = IndexPart(
    blocks=_blocks,
    entries=kwic_entries,
    compose=compose_kwic,
    why_empty=ALL_STOPPED,
    facts=term_facts,
    headings=_headings,
    left_out=partial(warn_of_unindexed, "kwic"),
)
