"""Contents by Issue: every item in the order in which it appeared."""

from permuterm.parts.issues.compiling import issue_blocks
from permuterm.parts.issues.entries import issue_entries
from permuterm.parts.part_types import IndexPart
from permuterm.parts.running_text import compose_running_text

PART = IndexPart(blocks=issue_blocks, entries=issue_entries, compose=compose_running_text)
