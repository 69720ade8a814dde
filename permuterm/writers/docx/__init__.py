"""The edition as one Word document, in which named styles do all the formatting."""

from pathlib import Path

from permuterm.writers.docx.word_file import write_word_file
from permuterm.writers.manuscript.manuscript_parts import save_charts
from permuterm.writers.writer_types import EditionContent, Writer


def _write(edition: EditionContent, folder: Path) -> None:
    write_word_file(edition, folder / "index.docx")
    save_charts(edition, folder)


WRITER = Writer(write_edition=_write)
