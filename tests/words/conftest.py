from dataclasses import dataclass

import pyarrow as pa
import pytest

from permuterm.api.catalog import add, init
from permuterm.model.settings.words import WordSettings
from permuterm.model.textfile import Line
from permuterm.words.lexicon import Lexicon
from permuterm.words.see_references import cross_references
from permuterm.words.term_decisions import parse_decision
from permuterm.words.vocabulary import learn

NAMES = pa.list_(pa.string())
ITEMS = pa.schema({"title": pa.string(), "language": pa.string(), "keywords": NAMES, "descriptors": NAMES})


@dataclass
class Index:
    titles: list[set[str]]
    headings: list[str]
    crossrefs: set[tuple[str, str, str]]


@pytest.fixture(scope="session")
def index():
    """The terms of some records, given as dictionaries or bare titles, without a catalog."""

    def index(*records, decisions=(), stoplists=None, **settings):
        rows = [{"title": record} if isinstance(record, str) else record for record in records]
        lexicon = Lexicon(WordSettings(**settings), stoplists, [parse_decision(Line(d)) for d in decisions])
        known = learn(pa.Table.from_pylist(rows, ITEMS), lexicon)
        counts = zip(known.terms, known.item_counts().tolist(), known.primary, strict=True)
        headings = {term: count for term, count, primary in counts if primary and count}
        ranks = [known.ranks[known.offsets[row] : known.offsets[row + 1]] for row in range(len(rows))]
        return Index(
            [{known.terms[rank] for rank in own} for own in ranks],
            list(headings),
            set(cross_references(known, known.forms, headings, lexicon)),
        )

    return index


@pytest.fixture
def catalog(tmp_path, jsonl):
    """Make a catalog, with an import for each list of records."""

    def catalog(*imports):
        folder = init(tmp_path / "catalog")
        for records in imports:
            add(folder, jsonl(*records))
        return folder

    return catalog
