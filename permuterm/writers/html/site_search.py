"""The data behind the site's search: the look-up's own tables, cut into scripts that load on demand."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from operator import sub
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from msgspec import Raw, json

from permuterm.entries.anchors import ITEM, headings_of
from permuterm.indexes.catalog_lexicon import lexicon_of
from permuterm.indexes.compilation import Compilation
from permuterm.model.arrays import Ints
from permuterm.model.part_table import Part
from permuterm.parts.source.compiling import SourceIndex
from permuterm.parts.subject.compiling import SubjectIndex
from permuterm.search.index_builder import IndexBuilder, Rows
from permuterm.writers.html.data_scripts import write_script, write_table
from permuterm.writers.html.search_rules import lexicon_rules, query_rules
from permuterm.writers.html.site_urls import SiteUrls
from permuterm.writers.html.source_links import own_works

_COAUTHORS = 4  # a result names one fewer, and then says "and others"
_BATCH = 8192


def write_search(assets: Path, compilation: Compilation, parts: list[Part], urls: SiteUrls) -> None:
    """Write the search tables, and assets/tables.js, which lists them.

    Items are numbered as in the look-up.
    """
    catalog = compilation.scope.catalog
    lexicon = lexicon_of(catalog, compilation.scope.settings)
    builder = IndexBuilder(compilation, lexicon)
    tables = builder.word_tables()
    terms, ranks = list(tables["term"]), builder.ranks.tolist()
    headings = np.array([compilation.index(SubjectIndex).number[text] for _, text, *_ in terms], np.int64)
    places = urls.anchors(headings_of("subject").anchor(headings)).to_pylist()
    by_number: dict[str, Iterable[object]] = {
        "terms": ((text, primary, place) for (_, text, primary, _), place in zip(terms, places, strict=True)),
        "postings": (_steps(items) for *_, items in terms),
        "lengths": builder.lengths[builder.order].tolist(),
        "ranks": (ranks[start:stop] for start, stop in pairwise(builder.offsets.tolist())),
        "titles": builder.title_words.lines(),
        "items": _items(compilation, compilation.locators.numbers[builder.order], parts, urls),
    }
    starts = {
        name: write_table(assets, f"search/{name}", rows)
        for name, rows in (_by_word(tables) | by_number).items()
    }
    write_script(
        assets,
        "search/index",
        {
            "starts": starts,
            "size": len(builder.rows),
            "rules": query_rules(),
            "lexicon": lexicon_rules(lexicon, catalog.stoplists),
        },
    )


def _by_word(tables: dict[str, Rows]) -> dict[str, Iterable[object]]:
    spellings, related = defaultdict(list), defaultdict(list)
    for text, key, uses in tables["spelling"]:
        spellings[text].append((key, uses))
    for key, term in tables["related"]:
        related[key].append(term)
    words = {  # encoded at once, since millions of numbers would be slow to keep as objects
        key: Raw(json.encode((_steps(terms), _steps(items), alone, _steps(plain))))
        for key, terms, items, alone, plain in tables["word"]
    }
    bonds = {f"{first} {second}": _steps(items) for first, second, items in tables["bond"]}
    long_forms = defaultdict(list)
    for key, _, text, sure in tables["long_form"]:
        long_forms[key].append((text, sure))
    keyed = {key: _steps(items) for key, items in tables["field"]}
    return {
        "words": words,
        "spellings": spellings,
        "related": related,
        "bonds": bonds,
        "longForms": long_forms,
        "keyed": keyed,
    }


def _items(compilation: Compilation, numbers: Ints, parts: list[Part], urls: SiteUrls) -> Iterator[object]:
    """What assets/results.js shows of each item."""
    (work, times), items = own_works(compilation, parts), compilation.index(SourceIndex).items
    columns = [
        compilation.index(SourceIndex).labels,
        items["title"],
        pc.list_slice(items["authors"], 1, 1 + _COAUTHORS),
        items["published_in"],
        *(items[name] for name in ("volume", "issue", "pages", "year", "doi")),
        urls.anchors(ITEM.anchor(np.arange(len(items)))),
        pa.array(times),
        urls.anchors(work),
    ]
    for start in range(0, len(numbers), _BATCH):
        yield from zip(
            *(column.take(numbers[start : start + _BATCH]).to_pylist() for column in columns), strict=True
        )


def _steps(stored: bytes) -> list[int]:
    """Ascending numbers as the step from each to the next, which is shorter to write."""
    numbers = memoryview(stored).cast("i").tolist()
    return numbers if len(numbers) < 2 else [numbers[0], *map(sub, numbers[1:], numbers)]
