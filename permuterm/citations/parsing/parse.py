"""The entry point for parsing a reference string into fields."""

from permuterm.citations.parsing.condensed import parse_condensed
from permuterm.citations.parsing.free_text import parse_free_text
from permuterm.citations.reference import Reference
from permuterm.names.name_lists import NameLists

# A reference this long is a paragraph or several references run together. Its opening still names a work.
_LONGEST = 3000


def parse(text: str, lists: NameLists) -> Reference:
    """Read a reference in any style. What cannot be made out is left empty; see `Reference.parsed`."""
    if len(text) > _LONGEST:
        text = f"{text[: _LONGEST // 2]}, {text[-_LONGEST // 2 :]}"
    return parse_condensed(text, lists) or parse_free_text(text, lists)
