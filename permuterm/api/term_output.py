"""The term reports' results, and their tables. It is quick to import."""

from permuterm.reports.terms.term_results import Kind, TermHistory, TermList
from permuterm.reports.terms.term_tables import Aspect, Table, history_table, list_table

__all__ = ["Aspect", "Kind", "Table", "TermHistory", "TermList", "history_table", "list_table"]
