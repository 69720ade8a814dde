"""Look-up results as text and as files. Unlike `report_output`, it is quick to import."""

from dataclasses import fields
from pathlib import Path

from permuterm.api.arguments import StrPath
from permuterm.indexes.record_text import RecordText
from permuterm.names.name_lists import load_name_lists
from permuterm.search.lookup_results import Item, Lookup, Related, Relation, Suggestion
from permuterm.search.query_syntax import as_words
from permuterm.search.result_formats import FORMATS, as_row, formatted

__all__ = [
    "FORMATS",
    "Item",
    "Lookup",
    "RecordText",
    "Related",
    "Suggestion",
    "as_words",
    "formatted",
    "record_text",
    "relation_rows",
]


def record_text(catalog: StrPath) -> RecordText:
    """What writes the catalog's records as running text, in English."""
    return RecordText(load_name_lists(Path(catalog, "stoplists")))


def relation_rows(related: Related) -> list[dict[str, object]]:
    """Each item as a look-up gives it in JSON, with how it is related."""
    facts = [field.name for field in fields(Relation) if field.name != "item"]
    return [
        as_row(each.item) | {name: getattr(each, name) for name in (*facts, "reason")}
        for each in related.relations
    ]
