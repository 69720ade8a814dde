"""Files in, records and diagnostics out: one module a format, and one table of formats."""

from permuterm.readers.reading import read
from permuterm.readers.source import Accepted, Rejected

__all__ = ["Accepted", "Rejected", "read"]
