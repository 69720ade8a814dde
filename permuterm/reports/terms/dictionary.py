"""The dictionary of new terms, "based on primordial sources" (Garfield 1976): the earliest title of each."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from permuterm.model.arrays import Flags, Ints, rows_of
from permuterm.reports.terms.concordance import Concordance
from permuterm.reports.terms.term_counts import TermCounter
from permuterm.reports.terms.term_results import TermCount


def entries(
    counter: TermCounter, ranks: Ints, counts: Sequence[TermCount], inside: Flags
) -> tuple[TermCount, ...]:
    """The counted terms in filing order, each with its variants and phrases in the period, and its source."""
    seniority, known = counter.dates.seniority, counter.vocabulary
    rows = np.argsort(seniority)[counter.terms.attested.least(seniority, len(seniority))[ranks]]
    variants, phrases = _in_use(counter, inside)
    forms, concordance = known.variants(), Concordance(counter.lexicon)
    found = {}
    for rank, count, row, record in zip(
        ranks.tolist(), counts, rows, counter.scope.records(rows), strict=True
    ):
        year = int(counter.dates.years[row]) or None
        found[rank] = replace(
            count,
            variants=tuple(text for text, _ in variants[rank].most_common() if text != count.term),
            phrases=tuple(text for text, _ in phrases[rank].most_common()),
            earliest=concordance.context(record, year, [count.term, *(form.text for form in forms[rank])]),
        )
    return tuple(found[rank] for rank in sorted(found))


def _in_use(counter: TermCounter, inside: Flags) -> tuple[dict[int, Counter[str]], dict[int, Counter[str]]]:
    """By term, the titles of the period that have each of its forms, and each longer term that holds it."""
    known = counter.vocabulary
    uses = np.bincount(known.form_numbers[inside[rows_of(known.form_offsets)]])
    variants: defaultdict[int, Counter[str]] = defaultdict(Counter)
    phrases: defaultdict[int, Counter[str]] = defaultdict(Counter)
    for number in np.flatnonzero(uses).tolist():
        form = known.forms[number]
        variants[form.term][form.text] += int(uses[number])
        for term in counter.inner_terms[number]:
            if term != form.term:
                phrases[term][known.terms[form.term]] += int(uses[number])
    return variants, phrases
