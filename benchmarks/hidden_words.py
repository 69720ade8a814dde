"""Check that every title word on no stop list leads to its item, directly or by one cross-reference.

    python benchmarks/hidden_words.py CATALOG

Words are cut out here without the product's tokenizer: any run of letters, with any digits, less a possessive
or an elided article. A word leads directly to the headings that begin with it.
"""

import re
import sys
import unicodedata
from collections import defaultdict
from functools import cache

from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.indexes.catalog_lexicon import lexicon_of
from permuterm.indexes.title_terms import title_terms
from permuterm.model.diagnostics import Reporter
from permuterm.model.filing import fold

CLITIC = re.compile(r"\w+n't\b|'(?:s|re|ve|ll|d|m)\b|\b(?:[cdl]|qu|[dn]ell)'(?=[aeiouyh])|\(s\)")
WORD = re.compile(r"[a-z0-9]+(?:(?:'|(?<=\d)[.,/](?=\d))[a-z0-9]+)*")


def words(text):
    text = fold(unicodedata.normalize("NFKC", re.sub("[™®]", " ", re.sub("[’‘´`′]", "'", text))))
    return [word.replace("'", "") for word in WORD.findall(CLITIC.sub(" ", text.replace("ph.d", "phd")))]


def hidden_words(scope):
    """How many words were checked, and each (word, title) that cannot be found."""
    found, lexicon = title_terms(scope, Reporter()), lexicon_of(scope.catalog)
    foreign = frozenset().union(*lexicon.foreign.values())
    listed = cache(lambda word: word in foreign or lexicon.status(lexicon.key(word)) != "accept")
    ways_in = defaultdict(set)
    for term in found.terms:
        ways_in[term].update(words(term)[:1])
    for source, target, _ in found.crossrefs:
        ways_in[target].update(words(source)[:1])

    checked, hidden = 0, []
    for place, title in enumerate(scope.items["title"].take(scope.rows).to_pylist()):
        ranks = found.ranks[found.offsets[place] : found.offsets[place + 1]]
        headings = [found.terms[rank] for rank in ranks[found.primary[ranks]].tolist()]
        for word in dict.fromkeys(words(title)):
            if not listed(word):
                checked += 1
                if not any(word in ways_in[heading] for heading in headings):
                    hidden.append((word, title))
    return checked, hidden


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    checked, hidden = hidden_words(Scope(Catalog.open(sys.argv[1])))
    for word, title in hidden:
        print(f"{word}\t{title}")
    print(f"{len(hidden):,} of {checked:,} words are hidden")
    sys.exit(bool(hidden))
