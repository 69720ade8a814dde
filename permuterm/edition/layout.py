"""Laying out the compiled parts under given settings: the plan of volumes, and the front matter."""

from dataclasses import dataclass, replace
from typing import Any

from permuterm.edition.composed_parts import ComposedPart, Compositor
from permuterm.edition.facts import EditionFacts
from permuterm.edition.volume_plan import Planner
from permuterm.edition.worked_example import worked_example
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.model.settings import Settings
from permuterm.typeset.book import AnchorPositions, Book, even
from permuterm.typeset.design import Design
from permuterm.typeset.document import Document
from permuterm.typeset.front_matter import FrontMatter, front_context, set_front_matter
from permuterm.workers.scratch import Scratch

_USUAL_FRONT = 6  # pages; a guess that is right spares a pass
_PASSES = 5


@dataclass(frozen=True)
class Layout:
    settings: Settings
    parts: list[ComposedPart]
    book: Book
    positions: AnchorPositions
    context: dict[str, Any]
    front: FrontMatter

    @property
    def characters(self) -> frozenset[str]:
        """Those that the indexes print."""
        return frozenset[str]().union(*(composed.outline.characters for composed in self.parts))

    @property
    def entries(self) -> int:
        return sum(composed.outline.postings for composed in self.parts)


def lay_out(
    facts: EditionFacts, compositor: Compositor, scratch: Scratch, reporter: Reporter, settings: Settings
) -> Layout:
    """The front matter lists the volumes and takes pages from them, so the two are settled in turn.

    An edition of HTML alone is laid out so too, which gives it the volumes and folios of its PDF.
    """
    design = Design.of(settings, facts.book.design.folder)
    parts = compositor.compose(settings, design)
    multiple, has_front = settings.edition.page_multiple, settings.edition.front_matter
    room = settings.edition.volume_pages // multiple * multiple
    with reporter.stage("Planning volumes"):
        known = facts.printed(sum(composed.outline.postings for composed in parts))
        titled, item = replace(facts.book, design=design), facts.example
        planner = Planner(parts, facts.names, titled, settings.layout)
        allowed = (_USUAL_FRONT * has_front,) * 2
        for _ in range(_PASSES):
            volumes = [replace(each, multiple=multiple) for each in planner.volumes(room, *allowed)]
            book, positions = replace(titled, volumes=volumes), planner.positions(volumes)
            example = worked_example(item, parts, positions, scratch, design.size) if item else None
            context = front_context(book, settings, known, example)
            front = (
                set_front_matter(book, context)
                if has_front
                else FrontMatter(Document(b"", []), {}, design.wording)
            )
            # Folios count from the end of the front matter, so its length changes nothing that it prints.
            book.volumes[:] = [replace(volume, front_pages=front.pages_before(volume)) for volume in volumes]
            if all(volume.pages <= settings.edition.volume_pages for volume in book.volumes):
                return Layout(settings, parts, book, positions, context, front)
            allowed = (
                max(allowed[0], even(book.volumes[0].front_pages)),
                max(allowed[1], front.pages(len(volumes))),
            )
    raise PermutermError(
        "the front matter outgrows the volumes that it lists", hint="raise edition.volume_pages"
    )
