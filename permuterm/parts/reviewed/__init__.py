"""Books Reviewed: each book under its author, with the reviewer and a locator."""

from permuterm.parts.part_types import IndexPart
from permuterm.parts.reviewed.compiling import review_blocks
from permuterm.parts.reviewed.entries import review_entries
from permuterm.parts.running_text import compose_running_text

# Many journals review no books, so an empty list is no cause for a warning.
PART = IndexPart(blocks=review_blocks, entries=review_entries, compose=compose_running_text)
