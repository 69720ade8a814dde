"""The output formats, a folder to each. `permuterm/model/writer_table.py` lists them."""

from importlib import import_module

from permuterm.model.settings import Settings
from permuterm.model.writer_table import OutputFormat
from permuterm.writers.writer_types import Writer


def load_writer(name: OutputFormat) -> Writer:
    writer: Writer = import_module(f"{__name__}.{name}").WRITER
    return writer


def load_writers(settings: Settings) -> list[Writer]:
    """The writer of each format that the settings ask for."""
    return list(map(load_writer, dict.fromkeys(settings.edition.formats)))
