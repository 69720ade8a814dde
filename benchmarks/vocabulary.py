"""What it costs to find the terms of a catalog, and random samples of its phrases and spelling merges.

    python benchmarks/vocabulary.py CATALOG [--quarter 2020Q1]
    python benchmarks/vocabulary.py CATALOG --sample 200 [--seed 1]

Each case runs in a new process. Its time leaves out reading the catalog; its memory does not. The peer is
NLTK's collocation finder, which only splits the same titles and scores their pairs of words.
"""

import argparse
import random
import re
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

from measure import measure

from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.indexes.catalog_lexicon import lexicon_of
from permuterm.indexes.title_terms import title_terms, vocabulary
from permuterm.model.diagnostics import Reporter
from permuterm.model.periods import Period
from permuterm.words.casing import folded


def run_case(folder, case, cache):
    catalog = Catalog.open(folder)
    catalog.cache = Path(cache)
    scope = Scope(catalog, None if case in ("all", "nltk") else Period.parse(case))
    _ = scope.items, scope.fingerprint
    started = time.process_time()
    if case == "nltk":
        from nltk.collocations import BigramAssocMeasures, BigramCollocationFinder

        titles = (re.findall(r"\w+", title.lower()) for title in scope.items["title"].to_pylist())
        finder = BigramCollocationFinder.from_documents(titles)
        finder.apply_freq_filter(3)
        found = f"{len(finder.score_ngrams(BigramAssocMeasures.likelihood_ratio)):,} pairs"
    else:
        found = f"{len(title_terms(scope, Reporter()).terms):,} terms"
    print(f"{time.process_time() - started:5.2f} s CPU, {len(scope.items):,} titles, {found}", end="")


def timings(folder, quarter):
    cases = {"cold": "all", "again": "all", f"new quarter {quarter}": quarter, "NLTK's finder": "nltk"}
    with tempfile.TemporaryDirectory() as cache:
        for name, case in cases.items():
            if case:
                measured = measure(sys.executable, __file__, folder, "--case", case, cache)
                print(f"{name:20} {measured.output}, {measured.megabytes:,.0f} MB")


def samples(folder, size, seed):
    catalog = Catalog.open(folder)
    known, lexicon = vocabulary(Scope(catalog), Reporter()), lexicon_of(catalog)
    phrases, spellings = Counter(), defaultdict(set)
    for form in known.forms:
        phrases[known.terms[form.term]] += form.spaced
        for word in map(folded, form.words):
            spellings[lexicon.key(word)].add(word)
    populations = {
        "terms bound across a space": [f"{term} ({uses})" for term, uses in phrases.items() if uses],
        "spelling merges": sorted("/".join(sorted(words)) for words in spellings.values() if len(words) > 1),
    }
    for name, population in populations.items():
        drawn = random.Random(seed).sample(population, min(size, len(population)))
        print(f"# {len(drawn)} of {len(population):,} {name}", *drawn, sep="\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("catalog")
    parser.add_argument("--quarter")
    parser.add_argument("--sample", type=int)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--case", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.case:
        run_case(options.catalog, *options.case)
    elif options.sample:
        samples(options.catalog, options.sample, options.seed)
    else:
        timings(options.catalog, options.quarter)
