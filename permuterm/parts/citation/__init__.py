"""The Citation Index: cited author, then cited work, then the items that cite it."""

from collections.abc import Iterable

import numpy as np
import pyarrow as pa

from permuterm.indexes.compilation import Compilation
from permuterm.parts.citation.compiling import CitationBlock, CitationIndex
from permuterm.parts.citation.composition import compose_citation
from permuterm.parts.citation.entries import citation_entries
from permuterm.parts.citation.short_form import short_note
from permuterm.parts.part_types import IndexPart, PartFacts, WhyEmpty


def _has_works(compilation: Compilation) -> bool:
    return compilation.has_references and len(compilation.works.works) > 0


def _blocks(compilation: Compilation) -> Iterable[CitationBlock]:
    return compilation.index(CitationIndex).blocks() if _has_works(compilation) else []


def _facts(compilation: Compilation) -> PartFacts:
    scope, cited = compilation.scope, compilation.works
    figures = {
        "items_with_references": np.count_nonzero(scope.items["references_held"].to_numpy()[scope.rows]),
        "references": cited.counted.sum(),
        "cited_works": len(cited.works),
        "unparsed": np.sum(~cited.works["parsed"].to_numpy()),
    }
    features = {
        "held works": bool(np.isin(cited.works["item"].drop_null(), scope.rows).any()),
        "short citing": short_note(compilation) is not None,
        "anonymous works": cited.works["heading"].null_count > 0,
    }
    return PartFacts({name: int(count) for name, count in figures.items()}, features)


def _headings(compilation: Compilation) -> pa.Array:
    return compilation.index(CitationIndex).authors


PART = IndexPart(
    blocks=_blocks,
    entries=citation_entries,
    compose=compose_citation,
    economies=("citing_locators_only",),
    why_empty=WhyEmpty(
        "no item lists its references", "export them with their cited references, or see edition.parts"
    ),
    facts=_facts,
    note=short_note,
    headings=_headings,
    shared=CitationIndex,
    needs_works=True,
)
