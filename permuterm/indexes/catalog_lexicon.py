"""A catalog's lexicon, apart from its terms so that a look-up need not import numpy or pyarrow."""

from pathlib import Path

from permuterm.catalog.folder import Catalog
from permuterm.model.settings import Settings
from permuterm.words.lexicon import Lexicon
from permuterm.words.term_decisions import Decision, read_decisions, read_thesaurus


def lexicon_of(catalog: Catalog, settings: Settings | None = None) -> Lexicon:
    """The lists and the editors' decisions in force. A mistake in one is reported with its line."""
    return Lexicon((settings or catalog.settings).words, catalog.stoplists, decisions_of(catalog))


def decisions_of(catalog: Catalog, coming: dict[Path, list[Decision]] | None = None) -> list[Decision]:
    """Those of the thesaurus files, with any that are `coming`, and then those of terms.txt, which win."""
    path = catalog.decisions("terms")
    thesauri = {file: read_thesaurus(file) for file in path.parent.glob("thesaurus*.txt")} | (coming or {})
    return [decision for file in sorted(thesauri, key=str) for decision in thesauri[file]] + read_decisions(
        path
    )
