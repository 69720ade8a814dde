"""A command that builds the look-up index of a catalog and a period.

The server runs it as a child process.
"""

import sys

from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import Reporter
from permuterm.model.periods import Period
from permuterm.search.index_cache import fetch

if __name__ == "__main__":
    folder, period = sys.argv[1:]
    fetch(Catalog.open(folder), Period.parse(period) if period else None, Reporter())
