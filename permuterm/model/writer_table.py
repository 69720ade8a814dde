"""The table of output formats. Each has a folder of its name in `permuterm/writers`.

The table lies in `model` so that settings can be checked without loading the typesetter.
"""

from typing import TYPE_CHECKING, Literal, NamedTuple


class WriterRow(NamedTuple):
    default: bool = False
    """It is written unless `edition.formats` says otherwise."""
    fixed_files: tuple[str, ...] = ()
    """Files that it always writes. A build stops at once if someone else's file has such a name."""


WRITERS = {
    "html": WriterRow(default=True, fixed_files=("index.html",)),
    "pdf": WriterRow(default=True),
    "docx": WriterRow(fixed_files=("index.docx",)),
    "latex": WriterRow(fixed_files=("index.tex", "index-entries.tex", "index-macros.tex")),
}

if TYPE_CHECKING:
    OutputFormat = str
else:  # settings check their values against this, which a type checker cannot work out
    OutputFormat = Literal[tuple(WRITERS)]
