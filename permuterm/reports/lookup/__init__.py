"""Finding target references by the words of their titles.

Nothing here imports numpy, pyarrow or DuckDB but `making`, which runs only when the catalog has changed.
"""

from permuterm.catalog.store import Catalog
from permuterm.model.diagnostics import Reporter
from permuterm.model.periods import Period
from permuterm.reports.lookup.keeping import consult
from permuterm.reports.lookup.search import best_first


def matching_ids(catalog: Catalog, period: Period | None, query: str, reporter: Reporter) -> list[str]:
    """The ids of all the items of the period that a look-up finds, best first."""
    return consult(catalog, period, reporter, lambda index: index.ids(best_first(index, query)))
