"""The dictionary of new terms, "based on primordial sources" (Garfield 1976): the earliest title of each."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from permuterm.model.arrays import Flags, Ints, rows_of
from permuterm.reports.terms.census import Census
from permuterm.reports.terms.contexts import Concordance
from permuterm.reports.terms.results import TermCount


def entries(census: Census, ranks: Ints, counts: Sequence[TermCount], inside: Flags) -> tuple[TermCount, ...]:
    """The counted terms in filing order, each with its variants and phrases in the period, and its source."""
    seniority, known = census.dates.seniority, census.vocabulary
    rows = np.argsort(seniority)[census.terms.attested.least(seniority, len(seniority))[ranks]]
    variants, phrases = _in_use(census, inside)
    forms, concordance = known.variants(), Concordance(census.lexicon)
    found = {}
    for rank, count, row, record in zip(
        ranks.tolist(), counts, rows, census.scope.records(rows), strict=True
    ):
        year = int(census.dates.years[row]) or None
        found[rank] = replace(
            count,
            variants=tuple(text for text, _ in variants[rank].most_common() if text != count.term),
            phrases=tuple(text for text, _ in phrases[rank].most_common()),
            earliest=concordance.context(record, year, [count.term, *(form.text for form in forms[rank])]),
        )
    return tuple(found[rank] for rank in sorted(found))


def _in_use(census: Census, inside: Flags) -> tuple[dict[int, Counter[str]], dict[int, Counter[str]]]:
    """By term, the titles of the period that have each of its forms, and each longer term that holds it."""
    known = census.vocabulary
    uses = np.bincount(known.form_numbers[inside[rows_of(known.form_offsets)]])
    variants: defaultdict[int, Counter[str]] = defaultdict(Counter)
    phrases: defaultdict[int, Counter[str]] = defaultdict(Counter)
    for number in np.flatnonzero(uses).tolist():
        form = known.forms[number]
        variants[form.term][form.text] += int(uses[number])
        for term in census.inner_terms[number]:
            if term != form.term:
                phrases[term][known.terms[form.term]] += int(uses[number])
    return variants, phrases
