"""Writing tables and files, and finding the shipped templates, for the command line and the workbench."""

from permuterm.catalog.storage.atomic_files import replacing
from permuterm.model.resources import shipped
from permuterm.model.tabular import Row, write_rows

__all__ = ["Row", "replacing", "shipped", "write_rows"]
