"""The term reports' results, and their tables. It is quick to import."""

from permuterm.reports.terms.term_results import (
    ContextOrder,
    EntryOrder,
    Kind,
    Measure,
    Side,
    TermHistory,
    TermList,
)
from permuterm.reports.terms.term_tables import Aspect, Table, history_table, list_table, years_abreast

__all__ = [
    "Aspect",
    "ContextOrder",
    "EntryOrder",
    "Kind",
    "Measure",
    "Side",
    "Table",
    "TermHistory",
    "TermList",
    "history_table",
    "list_table",
    "years_abreast",
]
