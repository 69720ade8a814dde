"""Laying out a manuscript under given settings: its volumes, and front matter that tells of them."""

from dataclasses import dataclass, replace
from typing import Any

import pyarrow.compute as pc

from permuterm.edition.example import worked_example
from permuterm.edition.manuscript import Manuscript, facts
from permuterm.edition.plan import Planner
from permuterm.edition.proof import Compositor, Strip
from permuterm.edition.scratch import Scratch
from permuterm.indexes.compilation import Compilation
from permuterm.indexes.venues import in_title_case
from permuterm.model.diagnostics import PermutermError
from permuterm.model.periods import Period
from permuterm.model.settings import Settings
from permuterm.typeset.book import Atlas, Book
from permuterm.typeset.design import Design
from permuterm.typeset.front import FrontMatter, front_context, set_front_matter

_USUAL_FRONT = 6  # pages; a guess that is right spares a pass
_PASSES = 5


@dataclass(frozen=True)
class Layout:
    settings: Settings
    strips: list[Strip]
    book: Book
    atlas: Atlas
    context: dict[str, Any]
    front: FrontMatter

    @property
    def entries(self) -> int:
        return sum(strip.outline.postings for strip in self.strips)


def lay_out(
    indexes: Compilation, manuscript: Manuscript, compositor: Compositor, scratch: Scratch, settings: Settings
) -> Layout:
    """The front matter lists the volumes and takes pages from them, so the two are settled in turn.

    An edition of HTML alone is laid out so too, which gives it the volumes and folios of its PDF.
    """
    design = Design.of(settings, indexes.scope.catalog.path)
    strips = compositor.strips(settings, design)
    multiple = settings.edition.page_multiple
    room = settings.edition.volume_pages // multiple * multiple
    with indexes.reporter.stage("Planning volumes"):
        known = facts(indexes, manuscript, sum(strip.outline.postings for strip in strips))
        planner, allowed = Planner(strips), (_USUAL_FRONT, _USUAL_FRONT)
        for _ in range(_PASSES):
            volumes = [replace(each, multiple=multiple) for each in planner.volumes(room, *allowed)]
            book, atlas = Book(*title_of(indexes), design, volumes), planner.atlas(volumes)
            context = front_context(
                book, settings, known, worked_example(indexes, strips, atlas, scratch, design.size)
            )
            front = set_front_matter(book, context)
            # Folios count from the end of the front matter, so its length changes nothing that it prints.
            book.volumes[:] = [replace(volume, front_pages=front.pages(volume.number)) for volume in volumes]
            if all(volume.pages <= settings.edition.volume_pages for volume in book.volumes):
                return Layout(settings, strips, book, atlas, context, front)
            allowed = max(allowed[0], front.pages(1)), max(allowed[1], front.pages(len(volumes)))
    raise PermutermError(
        "the front matter outgrows the volumes that it lists", hint="raise edition.volume_pages"
    )


def title_of(indexes: Compilation) -> tuple[str, str]:
    """The edition's title and its period in words, from the items themselves where none is given."""
    scope = indexes.scope
    periodicals = [] if scope.settings.edition.title else scope.periodicals()
    sole = periodicals[0].title if len(periodicals) == 1 and periodicals[0].items == len(scope.rows) else ""
    years = pc.min_max(scope.items["filed_year"]).as_py()
    period = scope.period or (Period(years["min"], years["max"]) if years["min"] else None)
    return (
        scope.settings.edition.title or in_title_case(sole) or "Index to the Literature",
        period.in_words if period else "",
    )
