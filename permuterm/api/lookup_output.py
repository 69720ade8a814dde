"""Look-up results as text and as files. Unlike `report_output`, it is quick to import."""

from pathlib import Path

from permuterm.api.arguments import StrPath
from permuterm.indexes.record_text import RecordText
from permuterm.names.name_lists import load_name_lists
from permuterm.search.lookup_results import Item, Lookup, Suggestion
from permuterm.search.result_formats import FORMATS, formatted

__all__ = ["FORMATS", "Item", "Lookup", "RecordText", "Suggestion", "formatted", "record_text"]


def record_text(catalog: StrPath) -> RecordText:
    """What writes the catalog's records as running text, in English."""
    return RecordText(load_name_lists(Path(catalog, "stoplists")))
