"""All that histories are read from, which a long-running process keeps while the catalog is unchanged."""

import threading
from pathlib import Path

from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.indexes.catalog_lexicon import lexicon_of
from permuterm.indexes.item_dates import Dates
from permuterm.indexes.title_terms import vocabulary
from permuterm.model.diagnostics import Reporter
from permuterm.model.garbage_collection import no_collection
from permuterm.reports.terms.concordance import Concordance
from permuterm.reports.terms.corpus import corpus_of
from permuterm.reports.terms.term_uses import UseFinder


class TermSource:
    """The whole catalog's words, terms and dates. Any number of threads may read one."""

    def __init__(self, catalog: Catalog, reporter: Reporter) -> None:
        self.scope, self.lexicon = Scope(catalog), lexicon_of(catalog)
        with no_collection():
            self.vocabulary = vocabulary(self.scope, reporter)
            self.corpus = corpus_of(self.scope, reporter)
        self.dates = Dates(self.scope.items)
        self.concordance = Concordance(self.lexicon)
        self.finder = UseFinder(self.corpus, self.vocabulary, self.lexicon)


_held: dict[Path, tuple[str, TermSource]] = {}  # of one catalog, since each may take much memory
_reading = threading.Lock()


def term_source(catalog: Catalog, reporter: Reporter, wait: bool = True) -> TermSource:
    """The catalog's source. Without `wait`, the one from before a change will do."""
    state, held = catalog.state, _held.get(catalog.path)
    if held and (held[0] == state or not wait):
        return held[1]
    with _reading:
        held = _held.get(catalog.path)
        if not held or held[0] != state:
            held = state, TermSource(catalog, reporter)
            _held.clear()
            _held[catalog.path] = held
        return held[1]
