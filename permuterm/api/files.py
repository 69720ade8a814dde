"""Writing tables and files, and finding the shipped templates, for the command line and the workbench."""

from permuterm.catalog.storage.atomic_files import replacing
from permuterm.model.field_text import record_row, value_text
from permuterm.model.resources import shipped
from permuterm.model.tabular import Row, write_rows

__all__ = ["Row", "record_row", "replacing", "shipped", "value_text", "write_rows"]
