"""Front matter and covers. They are set once for the whole set, and each volume takes its pages."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from permuterm.model.part_table import PARTS
from permuterm.model.record import TYPE_LETTERS
from permuterm.model.settings import Settings
from permuterm.model.wording import Wording
from permuterm.typeset.book import Book, Volume, even
from permuterm.typeset.document import Document
from permuterm.typeset.galley import Piece
from permuterm.typeset.html_documents import set_document
from permuterm.typeset.templating import render
from permuterm.typeset.weasyprint_loading import weasyprint_works

# The ids of the sections that follow each volume's title page, and the keys of their bookmarks' wording.
_SECTIONS = {"contents": "contents", "preface": "preface", "guide": "guide", "stop-lists": "stop_lists"}


class ExcerptLine(NamedTuple):
    indent: float
    """In ems."""
    left: list[Piece]
    right: list[Piece]
    leader: bool
    marked: bool
    """It is the line that the example speaks of."""


class Excerpt(NamedTuple):
    """Lines just as an index prints them; None stands for lines left out."""

    volume: int
    folio: int
    anchor: int
    lines: list[ExcerptLine | None]


@dataclass(frozen=True)
class Example:
    """One item of the edition, followed through the indexes."""

    primary: str
    coterm: str | None
    locator: str
    subject: Excerpt | None
    source: Excerpt | None
    cited: str | None
    """The heading of a cited work: the item itself, or else one that it cites."""
    cited_is_item: bool
    citation: Excerpt | None


@dataclass(frozen=True)
class Facts:
    """The figures, stop lists and features that the front matter prints."""

    item_count: int
    figures: list[tuple[str, int]]
    types: list[str]
    full_stop: list[str]
    semi_stop: list[str]
    """Those that the edition's titles have."""
    preface: list[str]
    features: set[str]
    """Those that the key may explain, such as "phrases", "third terms" and "codes"."""


@dataclass(frozen=True)
class FrontMatter:
    document: Document
    starts: dict[str, int]
    """The first page of each section, by id."""
    wording: Wording

    def sections(self, volume: int) -> list[tuple[str, range]]:
        """The bookmark and the pages of each section that this volume has."""
        wanted = {f"title-{volume}": "title_page"} | _SECTIONS
        ends = [*self.starts.values(), len(self.document.sheets)][1:]
        return [
            (self.wording(f"front.{wanted[name]}"), range(start, end))
            for (name, start), end in zip(self.starts.items(), ends, strict=True)
            if name in wanted and (name != "preface" or volume == 1)
        ]

    def pages(self, volume: int) -> int:
        return even(sum(len(pages) for _, pages in self.sections(volume)))

    def pages_before(self, volume: Volume) -> int:
        """Its pages in a volume, with one more if the first folio is that of a left-hand page."""
        pages = self.pages(volume.number)
        return pages + (pages > 0 and volume.first_folio % 2 == 0)


def front_context(book: Book, settings: Settings, facts: Facts, example: Example | None) -> dict[str, Any]:
    """What the templates of front matter see, in print and in HTML."""
    parts = {section.part: section.name for volume in book.volumes for section in volume.sections}
    return {
        "book": book,
        "edition": settings.edition,
        "entries": settings.entries,
        "economy": settings.economy,
        "facts": facts,
        "example": example,
        "parts": parts,
        "part_rows": PARTS,
        "letters": sorted((TYPE_LETTERS[name], name) for name in facts.types if TYPE_LETTERS[name]),
    }


def set_front_matter(book: Book, context: dict[str, Any]) -> FrontMatter:
    document = set_document(render("front/front.html", book.design, **context), book.design)
    names = {f"title-{volume.number}" for volume in book.volumes} | _SECTIONS.keys()
    starts = {
        name: n
        for n, sheet in reversed(list(enumerate(document.sheets)))
        for name in sheet.ids
        if name in names
    }
    return FrontMatter(
        document, dict(sorted(starts.items(), key=lambda start: start[1])), book.design.wording
    )


def set_covers(book: Book, context: dict[str, Any], leaf_mm: float) -> Document | None:
    """One page for each volume, or None where WeasyPrint cannot run."""
    if not weasyprint_works():
        return None
    spines = [volume.spine(leaf_mm) for volume in book.volumes]
    return set_document(render("front/covers.html", book.design, spines=spines, **context), book.design)
