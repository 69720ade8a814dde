"""A catalog's lexicon, apart from its terms so that a look-up need not import numpy or pyarrow."""

from functools import lru_cache
from pathlib import Path

from permuterm.catalog.folder import Catalog
from permuterm.model.resources import shipped
from permuterm.model.settings import Settings
from permuterm.model.settings.words import WordSettings
from permuterm.words.lexicon import Lexicon
from permuterm.words.term_decisions import Decision, read_decisions, read_thesaurus


def lexicon_of(catalog: Catalog, settings: Settings | None = None) -> Lexicon:
    """The lists and the editors' decisions in force. A mistake in one is reported with its line."""
    words, decisions = (settings or catalog.settings).words, tuple(decisions_of(catalog))
    return _lexicon(words, catalog.stoplists, decisions, list_contents(catalog))


def list_contents(catalog: Catalog) -> tuple[tuple[str, bytes], ...]:
    """The name and the content of each word list, shipped or the catalog's."""
    files = (
        file for folder in (shipped("stoplists"), catalog.stoplists) for file in sorted(folder.rglob("*.txt"))
    )
    return tuple((file.name, file.read_bytes()) for file in files if file.is_file())


@lru_cache(maxsize=4)
def _lexicon(
    words: WordSettings, stoplists: Path, decisions: tuple[Decision, ...], contents: object
) -> Lexicon:
    """`contents` is part of the cache key, so that an edited list is read again."""
    return Lexicon(words, stoplists, decisions)


def decisions_of(catalog: Catalog, coming: dict[Path, list[Decision]] | None = None) -> list[Decision]:
    """Those of the thesaurus files, with any that are `coming`, and then those of terms.txt, which win."""
    path = catalog.decisions("terms")
    thesauri = {file: read_thesaurus(file) for file in path.parent.glob("thesaurus*.txt")} | (coming or {})
    return [decision for file in sorted(thesauri, key=str) for decision in thesauri[file]] + read_decisions(
        path
    )
