"""Bounds on input, far above real use, so that a damaged or hostile file is refused before it costs much."""

TITLE = 10_000
"""Characters in a title, markup included."""

FIELD = 50_000
"""Characters in any other kept value: one name, keyword, address or reference."""


RECORD = 32 * 2**20
"""Characters in one line, table row or record."""

REPEATS = 100_000
"""Times that one tag occurs in one record."""

NESTING = 256
"""Depth of XML elements or BibTeX braces."""

ARCHIVES = 3
"""Archives within one another."""

EXPANSION = 250
UNPACKED_FLOOR = 128 * 2**20
"""A packed file may unpack to EXPANSION times its size, or to this many bytes if that is more."""

WHOLE_FILE = 2**30
"""Bytes in a file that must be held whole: a workbook, a BibTeX file, an archive inside another."""

CELLS = 50_000_000
"""Rows times columns in one sheet of a workbook."""

DOCUMENT = 64 * 2**20
"""Characters in a plain bibliography, or bytes in one XML part of a Word document."""
