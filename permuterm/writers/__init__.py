"""The output formats, a folder to each. `permuterm/model/writer_table.py` lists them."""

from importlib import import_module

from permuterm.model.settings import Settings
from permuterm.writers.writer_types import Writer


def load_writers(settings: Settings) -> list[Writer]:
    """The `WRITER` of each format that the settings ask for."""
    return [import_module(f"{__name__}.{name}").WRITER for name in dict.fromkeys(settings.edition.formats)]
