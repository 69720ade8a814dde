"""Which titles have which terms, and which pairs of terms: what all the lists are counted from."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import msgspec
import numpy as np

from permuterm.catalog.scope import Scope
from permuterm.indexes.catalog_lexicon import lexicon_of
from permuterm.indexes.item_dates import Dates
from permuterm.indexes.title_terms import cached_terms, vocabulary
from permuterm.model.arrays import Flags, Ints, distinct_by_row, offsets_of, rows_of, take_rows
from permuterm.model.diagnostics import Reporter
from permuterm.reports.terms.corpus import Corpus, corpus_of
from permuterm.reports.terms.word_sequences import contiguous_parts
from permuterm.words.division import HIDDEN
from permuterm.words.token_runs import find_runs
from permuterm.words.tokens import SPACE
from permuterm.words.vocabulary import text_of
from permuterm.words.word_variants import WordList


@dataclass(frozen=True)
class Occurrences:
    """Distinct pairs of a row and a *unit*, which is a term or a pair of terms."""

    rows: Ints
    units: Ints
    size: int
    """How many units there are."""

    def count(self, among: Flags) -> Ints:
        """For each unit, how many of the flagged rows have it."""
        return np.bincount(self.units[among[self.rows]], minlength=self.size)

    def only(self, among: Flags) -> "Occurrences":
        kept = among[self.rows]
        return Occurrences(self.rows[kept], self.units[kept], self.size)

    def least(self, values: Ints, default: int) -> Ints:
        """For each unit, the least of the values of its rows."""
        found = np.full(self.size, default, values.dtype)
        np.minimum.at(found, self.units, values[self.rows])
        return found


@dataclass(frozen=True)
class Units:
    """The things that one kind of list is about, in filing order."""

    names: list[str]
    terms: Ints
    """For each unit, its place in `names`; and for a pair, `coterms` has that of its second term."""
    coterms: Ints | None
    listed: Flags
    """Whether it belongs in this kind of list."""
    primary: Flags
    indexed: Occurrences
    """As the Subject Index has them."""
    attested: Occurrences
    """Within longer terms too: a word is not new because it stands alone for the first time."""


class TermCounter:
    """The units of each kind of list, for one scope. Each is worked out when it is first asked for."""

    def __init__(self, scope: Scope, reporter: Reporter) -> None:
        self.scope, self.reporter = scope, reporter
        self.lexicon = lexicon_of(scope.catalog, scope.settings)
        self.vocabulary = vocabulary(scope, reporter)
        self.dates = Dates(scope.items)

    @cached_property
    def corpus(self) -> Corpus:
        return corpus_of(self.scope, self.reporter)

    @cached_property
    def terms(self) -> Units:
        known = self.vocabulary
        return self._single(np.bincount(known.ranks[known.uses != HIDDEN], minlength=len(known.terms)) > 0)

    @cached_property
    def phrases(self) -> Units:
        """The terms that some title writes as separate words."""
        bound = np.zeros(len(self.vocabulary.terms), bool)
        bound[[form.term for form in self.vocabulary.forms if form.spaced]] = True
        return self._single(bound)

    @cached_property
    def pairs(self) -> Units:
        """The pairs that the Subject Index prints, each once."""
        known, base = self.vocabulary, max(len(self.vocabulary.terms), 1)
        offsets, ranks = offsets_of(known.counts_by_item()[0]), known.ranks[known.uses != HIDDEN]
        rows, codes = map(np.concatenate, zip(*_pairs(offsets, ranks, base), strict=True))
        distinct, units = np.unique(codes, return_inverse=True)
        first, second = np.divmod(distinct, base)
        never = [min(pair) * base + max(pair) for pair in known.never]
        printed = (known.primary[first] | known.primary[second]) & ~np.isin(distinct, never)
        leads = known.primary[first]
        first, second = np.where(leads, first, second), np.where(leads, second, first)
        occurrences = Occurrences(rows, units, len(distinct))
        return Units(known.terms, first, second, printed, known.primary[second], occurrences, occurrences)

    @cached_property
    def inner_terms(self) -> list[list[int]]:
        """For each form, its own term and those that stand within it."""
        forms = self.vocabulary.forms
        stopped = {self.lexicon.term([word]) for word in self.lexicon.stop_words()}
        term_of = {form.keys: form.term for form in forms if form.keys not in stopped}
        return [
            list({form.term, *(term_of[part] for part in contiguous_parts(form.keys) if part in term_of)})
            for form in forms
        ]

    def _single(self, listed: Flags) -> Units:
        """The single terms as units."""
        known = self.vocabulary
        indexed = Occurrences(rows_of(known.offsets), known.ranks, len(known.terms))
        return Units(
            known.terms, np.arange(len(listed)), None, listed, known.primary, indexed, self._attested
        )

    @cached_property
    def _attested(self) -> Occurrences:
        """Which titles have each term: alone, within a longer term, or as words that were left unbound."""
        known = self.vocabulary
        sizes = np.array(list(map(len, self.inner_terms)), int)
        inner = np.array([term for terms in self.inner_terms for term in terms], np.int32)
        _, terms = take_rows(offsets_of(sizes), inner, known.form_numbers)
        rows = np.repeat(rows_of(known.form_offsets), sizes[known.form_numbers])
        unbound = cached_terms(self.scope, "unbound-phrases", _Titles, self._unbound)
        rows, terms = np.concatenate([rows, unbound.rows]), np.concatenate([terms, unbound.terms])
        senses = cached_terms(self.scope, "acronym-titles", _Titles, self._usual_senses)
        kept = ~np.isin(terms, senses.terms)
        rows, terms = np.concatenate([rows[kept], senses.rows]), np.concatenate([terms[kept], senses.terms])
        offsets, terms = distinct_by_row(rows, terms, len(self.scope.items))
        return Occurrences(rows_of(offsets), terms, len(known.terms))

    def _usual_senses(self) -> "_Titles":
        """For each term that only case tells from another, as AIDS, the titles that have its usual sense."""
        corpus, known = self.corpus, self.vocabulary
        told_apart = {each.letters for each in corpus.spellings if each.word != each.letters}
        letters: defaultdict[int, set[int]] = defaultdict(set)
        for form in known.forms:
            letters[form.term].add(corpus.word_of_key.get(form.keys[0], -1) if len(form.keys) == 1 else -1)
        terms = {rank: own.pop() for rank, own in letters.items() if len(own) == 1 and own <= told_apart}
        places = np.flatnonzero(np.isin(corpus.letters, list(told_apart)))
        by_letters = _grouped(corpus.letters[places], places)
        wanted = np.isin(known.ranks, list(terms))
        indexed = _grouped(known.ranks[wanted], rows_of(known.offsets)[wanted])
        rows, ranks = [np.zeros(0, np.int32)], [np.zeros(0, np.int32)]
        for rank, titles in indexed.items():
            uses = by_letters[terms[rank]]
            if len(words := corpus.word[uses[np.isin(corpus.item[uses], titles)]]):
                rows.append(corpus.item[uses[corpus.word[uses] == np.bincount(words).argmax()]])
                ranks.append(np.full(len(rows[-1]), rank, np.int32))
        return _Titles(np.concatenate(rows), np.concatenate(ranks))

    def _unbound(self) -> "_Titles":
        """Where a phrase's words stand in order unbound, as RETINOIC-ACID's do in "13-cis-retinoic acid"."""
        text = text_of(self.scope.items, self.lexicon)
        words = WordList(text, self.lexicon)
        number = {word: n for n, word in enumerate(words.words)}
        term_of = {
            tuple(number[key] for key in form.keys): form.term
            for form in self.vocabulary.forms
            if len(form.keys) > 1 and not self.lexicon.has_stopped_end(form.keys)
        }
        runs, which = find_runs(words.word, list(term_of), np.ones(len(text.link), bool), text.link >= SPACE)
        return _Titles(text.item[runs.starts], np.array(list(term_of.values()), np.int32)[which])


class _Titles(msgspec.Struct):
    """Pairs of a row and a term that its title has."""

    rows: Ints
    terms: Ints


def _grouped(keys: Ints, values: Ints) -> dict[int, Ints]:
    order = np.argsort(keys, kind="stable")
    distinct, starts = np.unique(keys[order], return_index=True)
    return dict(zip(distinct.tolist(), np.split(values[order], starts[1:]), strict=False))


def _pairs(offsets: Ints, ranks: Ints, base: int) -> Iterator[tuple[Ints, Ints]]:
    """The rows and codes of the terms that are one place apart in a row, then two, and so on."""
    rows, places = rows_of(offsets), np.arange(len(ranks))
    for gap in range(1, int(np.diff(offsets).max(initial=1)) + 1):
        places = places[places + gap < offsets[rows[places] + 1]]
        yield rows[places], ranks[places].astype(np.int64) * base + ranks[places + gap]
