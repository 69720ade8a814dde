"""A catalog's lexicon, apart from its terms so that a look-up need not import numpy or pyarrow."""

from permuterm.catalog.store import Catalog
from permuterm.model.settings import Settings
from permuterm.words.decisions import read_decisions
from permuterm.words.lexicon import Lexicon


def lexicon_of(catalog: Catalog, settings: Settings | None = None) -> Lexicon:
    """The lists and the editors' decisions in force. A mistake in one is reported with its line."""
    words = (settings or catalog.settings).words
    return Lexicon(words, catalog.stoplists, read_decisions(catalog.decisions("terms")))
