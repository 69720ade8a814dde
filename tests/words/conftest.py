from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import pyarrow as pa
import pytest

from permuterm.api.catalog import add, init
from permuterm.model.settings.words import WordSettings
from permuterm.model.textfile import Line
from permuterm.words.division import COTERM, HEADING
from permuterm.words.lexicon import Lexicon
from permuterm.words.see_references import cross_references
from permuterm.words.term_decisions import parse_decision
from permuterm.words.vocabulary import learn

NAMES = pa.list_(pa.string())
AUTHORS = pa.list_(pa.struct({"family": pa.string(), "given": pa.string()}))
TEXTS = dict.fromkeys(["id", "title", "title_markup", "language", "type", "pages", "periodical"], pa.string())
ITEMS = pa.schema(TEXTS | {"keywords": NAMES, "descriptors": NAMES, "authors": AUTHORS})


@dataclass
class Index:
    titles: list[set[str]]
    headings: list[str]
    under: list[set[str]]
    """The headings of each title. `titles` has its co-terms too."""
    crossrefs: set[tuple[str, str, str]]


@pytest.fixture(scope="session")
def index():
    """The terms of some records, given as dictionaries or bare titles, without a catalog."""

    def index(*records, decisions=(), stoplists=None, **settings):
        rows = [{"title": record} if isinstance(record, str) else record for record in records]
        lexicon = Lexicon(WordSettings(**settings), stoplists, [parse_decision(Line(d)) for d in decisions])
        known = learn(pa.Table.from_pylist(rows, ITEMS), lexicon)

        def terms(least):
            own = (slice(*ends) for ends in pairwise(known.offsets))
            return [
                {known.terms[rank] for rank in known.ranks[each][known.uses[each] >= least]} for each in own
            ]

        counts = Counter(term for own in terms(HEADING) for term in own)
        headings = {term: counts[term] for term in known.terms if counts[term]}
        return Index(
            terms(COTERM),
            list(headings),
            terms(HEADING),
            set(cross_references(known, known.forms, headings, lexicon)),
        )

    return index


@pytest.fixture
def catalog(tmp_path, jsonl):
    """Make a catalog, with an import for each list of records."""

    def catalog(*imports, noun_phrases=True):
        folder = init(tmp_path / "catalog")
        if not noun_phrases:
            (folder / "permuterm.toml").write_text("")
        for records in imports:
            add(folder, jsonl(*records))
        return folder

    return catalog
