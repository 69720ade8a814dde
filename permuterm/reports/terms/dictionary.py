"""The dictionary of new terms, "based on primordial sources" (Garfield 1976): the earliest title of each."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from permuterm.model.arrays import Flags, Ints
from permuterm.reports.terms.concordance import Concordance
from permuterm.reports.terms.headwords import Headwords
from permuterm.reports.terms.term_counts import Occurrences, TermCounter
from permuterm.reports.terms.term_results import TermCount
from permuterm.words.token_runs import Runs


def later_use(uses: Occurrences, years: Ints, later: Flags) -> dict[str, Ints]:
    """By headword, the later titles that have it, and the number of years that they fall in."""
    among = later[uses.rows]
    pairs = np.unique(uses.units[among].astype(np.int64) << 32 | years[uses.rows[among]])
    return {"items_after": uses.count(later), "years_after": np.bincount(pairs >> 32, minlength=uses.size)}


def entries(
    counter: TermCounter,
    headwords: Headwords,
    numbers: Ints,
    counts: Sequence[TermCount],
    among: Flags,
    inside: Flags,
) -> tuple[TermCount, ...]:
    """The counted headwords, each with its spellings and phrases in the period, and its earliest title.

    `among` flags the titles that count at all, and `inside` those of the period.
    """
    corpus, concordance = counter.corpus, Concordance(counter.lexicon)
    uses = [corpus.in_items(runs, among) for runs in map(headwords.uses, numbers.tolist())]
    rows = [int(corpus.item[runs.starts[0]]) for runs in uses]
    found = []
    for count, runs, row, record in zip(counts, uses, rows, counter.scope.records(rows), strict=True):
        current = corpus.in_items(runs, inside)
        term, *variants = _spellings(counter, current)
        words = corpus.written(runs.starts[0], runs.lengths[0])
        earliest = concordance.context(record, int(counter.dates.years[row]) or None, words)
        phrases = _phrases(counter, current)
        found.append(replace(count, term=term, variants=tuple(variants), phrases=phrases, earliest=earliest))
    return tuple(found)


def in_filing_order(counter: TermCounter, found: Sequence[TermCount]) -> tuple[TermCount, ...]:
    return tuple(sorted(found, key=lambda entry: (counter.scope.alphabet.key(entry.term), entry.term)))


def _spellings(counter: TermCounter, runs: Runs) -> list[str]:
    """The most used first; of equals, the shortest, which puts a singular before its plural."""
    uses = Counter(counter.corpus.spellings_of(runs))
    return sorted(uses, key=lambda text: (-uses[text], len(text), text))


def _phrases(counter: TermCounter, runs: Runs) -> tuple[str, ...]:
    """The longer terms under which the Subject Index has these uses, the most used first."""
    corpus, known, titles = counter.corpus, counter.vocabulary, set()
    for start, end in zip(runs.starts.tolist(), runs.ends.tolist(), strict=True):
        row, words = int(corpus.item[start]), corpus.letters[start:end].tolist()
        for number in known.form_numbers[known.form_offsets[row] : known.form_offsets[row + 1]].tolist():
            form = known.forms[number]
            own = [corpus.word_of_key.get(key) for key in form.keys]
            if own != words and any(own[at : at + len(words)] == words for at in range(len(own))):
                titles.add((row, form.term))
    uses = Counter(rank for _, rank in titles)
    return tuple(known.terms[rank] for rank in sorted(uses, key=lambda rank: (-uses[rank], rank)))
