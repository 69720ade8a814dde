"""The list of periodicals covered, each with its code number."""

from dataclasses import replace

from permuterm.catalog.periodicals import Periodical
from permuterm.indexes.compilation import Compilation
from permuterm.parts.part_types import IndexPart
from permuterm.parts.periodicals.composition import compose_periodicals
from permuterm.parts.periodicals.entries import periodical_entries


def _blocks(compilation: Compilation) -> list[list[Periodical]]:
    """The whole list is one block."""
    covered = compilation.scope.periodicals()
    if not compilation.scope.settings.entries.codes:
        covered = [replace(each, number=0) for each in covered]
    return [covered] if covered else []


PART = IndexPart(
    blocks=_blocks,
    entries=periodical_entries,
    compose=compose_periodicals,
    note=lambda compilation: None if compilation.scope.settings.entries.codes else "",
)
