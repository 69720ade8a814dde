"""The HTML edition's share of a build."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from permuterm.edition.manuscript import Manuscript
from permuterm.edition.scratch import Scratch
from permuterm.indexes.compilation import Compilation
from permuterm.typeset.book import Atlas, Book, Stretch, Volume
from permuterm.typeset.documents import Document
from permuterm.typeset.pages import Pages


def write_site(
    folder: Path,
    scratch: Scratch,
    indexes: Compilation,
    manuscript: Manuscript,
    book: Book,
    atlas: Atlas,
    context: dict[str, Any],
) -> None:
    """Write all but the index pages, before the volumes' tasks run. `context` is the front matter's."""


def write_pages(
    folder: Path, scratch: Scratch, book: Book, volume: Volume, stretch: Stretch, pages: Pages, atlas: Atlas
) -> None:
    """Write the pages of one stretch, within its volume's task."""


def restyled(book: Book, volume: Volume, stretch: Stretch, pages: Pages) -> Iterator[Document]:
    """The pages as WeasyPrint sets them from the templates, a few at a time."""
    raise NotImplementedError
