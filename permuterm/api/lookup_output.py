"""Look-up results as text and as files. Unlike `report_output`, it is quick to import."""

from permuterm.indexes.record_text import authors_of, full_citation, place_of
from permuterm.search.lookup_results import Item, Lookup, Suggestion
from permuterm.search.result_formats import FORMATS, formatted

__all__ = ["FORMATS", "Item", "Lookup", "Suggestion", "authors_of", "formatted", "full_citation", "place_of"]
