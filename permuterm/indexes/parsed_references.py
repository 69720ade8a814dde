"""Parsed references kept in the cache, so that after an import or a decision only new ones are parsed."""

import uuid
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog import cache
from permuterm.citations.reference_table import SCHEMA
from permuterm.citations.unify import parse_all
from permuterm.names.name_lists import NameLists
from permuterm.workers.runner import Workers

_FILES = 8  # with more than these, all are replaced by one


def parse_new(cache_folder: Path, texts: pa.Array, lists: NameLists, workers: Workers) -> pa.Table:
    """What `parse_all` gives. Each entry of the cache has the texts that were new to one call."""
    folder = cache_folder / "references"
    entries = [entry for entry in cache.entries(folder) if entry.name.startswith(lists.digest[:16])]
    kept = [tables["parsed"] for entry in entries if (tables := cache.tables_of(entry))]
    known = pa.concat_tables([SCHEMA.append(pa.field("text", texts.type)).empty_table(), *kept])
    rows = pc.index_in(texts, known["text"]).fill_null(-1).to_numpy().astype(np.int64)
    new = texts.filter(rows < 0)
    rows[rows < 0] = len(known) + np.arange(len(new))
    parsed = parse_all(new, lists, workers).append_column("text", new)
    found = pa.concat_tables([known, parsed]).take(rows) if len(new) < len(texts) else parsed
    if len(new):
        is_full = len(entries) >= _FILES
        name = lists.digest[:16] + uuid.uuid4().hex
        cache.cached_tables(
            folder, name, lambda: {"parsed": found if is_full else parsed}, 1 if is_full else _FILES
        )
    return found.drop_columns("text")
