"""Reading exports into records: one module for each format, and one table of formats."""

from permuterm.readers.files.input_source import Accepted, Rejected
from permuterm.readers.reading import read

__all__ = ["Accepted", "Rejected", "read"]
