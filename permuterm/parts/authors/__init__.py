"""The Author Index: each person's name in full, with the titles and locators of that person's items."""

import pyarrow as pa

from permuterm.indexes.compilation import Compilation
from permuterm.parts.authors.compiling import AuthorIndex
from permuterm.parts.authors.entries import author_entries
from permuterm.parts.part_types import IndexPart, PartFacts, WhyEmpty
from permuterm.parts.running_text import compose_running_text


def _headings(compilation: Compilation) -> pa.Array:
    return pa.array([heading.text for heading in compilation.index(AuthorIndex).headings], pa.string())


PART = IndexPart(
    blocks=lambda compilation: compilation.index(AuthorIndex).blocks(),
    entries=author_entries,
    compose=compose_running_text,
    why_empty=WhyEmpty("no item has an author"),
    facts=lambda compilation: PartFacts({"authors": compilation.index(AuthorIndex).author_count}),
    headings=_headings,
)
