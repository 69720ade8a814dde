"""The Source Index: each item in full under its first author, and cross-references from its co-authors."""

import pyarrow as pa

from permuterm.indexes.compilation import Compilation
from permuterm.parts.part_types import IndexPart, PartFacts
from permuterm.parts.source.compiling import SourceIndex
from permuterm.parts.source.composition import compose_source
from permuterm.parts.source.entries import source_entries


def _facts(compilation: Compilation) -> PartFacts:
    return PartFacts({"authors": compilation.index(SourceIndex).author_count})


def _headings(compilation: Compilation) -> pa.Array:
    return compilation.index(SourceIndex).headings


PART = IndexPart(
    blocks=lambda compilation: compilation.index(SourceIndex).blocks(),
    entries=source_entries,
    compose=compose_source,
    facts=_facts,
    headings=_headings,
    shared=SourceIndex,
)
