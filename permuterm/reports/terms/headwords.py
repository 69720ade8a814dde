"""What may be a headword of the dictionary: any word, and the compounds and phrases that recur."""

from collections import defaultdict
from functools import cached_property

import numpy as np

from permuterm.model.arrays import Ints, distinct_by_row, offsets_of, rows_of, take_rows
from permuterm.reports.terms.corpus import Corpus
from permuterm.reports.terms.term_counts import Occurrences, TermCounter, Units
from permuterm.words.grammar import dictionary
from permuterm.words.token_runs import Runs, distinct_runs, find_runs, runs_of
from permuterm.words.tokens import HYPHEN, SPACE

Words = tuple[int, ...]

_LEAST_USES_OF_PHRASE = 3
_LONGEST_PHRASE = 4


class Headwords:
    """Every candidate, with its uses. A word of the corpus keeps its number, and the phrases come after."""

    def __init__(self, counter: TermCounter) -> None:
        self.corpus: Corpus = counter.corpus
        self._counter = counter
        self._fixed = self._fixed_pairs()
        self.words: list[Words] = [(word,) for word in range(len(self.corpus.words))] + self._phrases()
        self.number = {words: number for number, words in enumerate(self.words)}
        runs, which = self._uses()
        self._runs = runs.where(
            np.lexsort((runs.starts, counter.dates.seniority[self.corpus.item[runs.starts]], which))
        )
        self._offsets = offsets_of(np.bincount(which, minlength=len(self.words)))

    def uses(self, headword: int) -> Runs:
        """In order of publication."""
        span = slice(self._offsets[headword], self._offsets[headword + 1])
        return Runs(self._runs.starts[span], self._runs.lengths[span])

    def fixed_pairs(self, word: int) -> list[int]:
        """The two-word headwords that account for every use of a word."""
        pairs = (self.number[pair] for pair in self._fixed.get(word, ()) if pair in self.number)
        return [pair for pair in pairs if len(self.uses(pair).starts) >= len(self.uses(word).starts)]

    @cached_property
    def units(self) -> Units:
        corpus, lexicon = self.corpus, self._counter.lexicon
        rows = corpus.item[self._runs.starts]
        offsets, numbers = distinct_by_row(rows, rows_of(self._offsets), len(self._counter.dates.years))
        used = Occurrences(rows_of(offsets), numbers, len(self.words))
        keys = [tuple(corpus.words[word] for word in words) for words in self.words]
        primary = np.array(
            [
                (lexicon.status(key[0]) if len(key) == 1 else lexicon.ruling(key) or "accept") == "accept"
                for key in keys
            ],
            bool,
        )
        names = ["-".join(key).upper() for key in keys]
        return Units(names, np.arange(len(keys)), None, primary, primary, used, used)

    def _fixed_pairs(self) -> dict[int, list[Words]]:
        """By either word, the pairs whose second is unknown and stands nowhere else: DIPYLIDIUM CANINUM."""
        corpus = self.corpus
        found: defaultdict[int, list[Words]] = defaultdict(list)
        previous = np.where(corpus.link == SPACE, np.roll(corpus.word, 1), -1)
        example = np.full(len(corpus.words), -1)
        example[corpus.word] = previous
        example[corpus.word[previous != example[corpus.word]]] = -1
        for word in np.flatnonzero(example >= 0).tolist():
            if corpus.words[word].isalpha() and not dictionary.is_known(corpus.words[word]):
                pair = int(example[word]), word
                for each in pair:
                    found[each].append(pair)
        return found

    def _phrases(self) -> list[Words]:
        """Hyphenated words and the Subject Index's phrases. One that is also written closed is that word."""
        corpus, known = self.corpus, self._counter.vocabulary
        chains = runs_of(corpus.link == HYPHEN)
        hyphenated, which = distinct_runs(corpus.word, chains.where(chains.lengths > 1))
        uses = defaultdict(int, zip(hyphenated, np.bincount(which).tolist(), strict=True))
        for form in known.forms:
            if (
                len(form.keys) > 1
                and not form.is_person
                and all(key in corpus.word_of_key for key in form.keys)
            ):
                uses[tuple(corpus.word_of_key[key] for key in form.keys)] += form.spaced
        for pairs in self._fixed.values():
            uses.update(dict.fromkeys(pairs, _LEAST_USES_OF_PHRASE))
        closed = {(first, second) for first, second, _ in corpus.compounds}
        return sorted(
            words
            for words, count in uses.items()
            if count >= _LEAST_USES_OF_PHRASE and len(words) <= _LONGEST_PHRASE and words not in closed
        )

    def _uses(self) -> tuple[Runs, Ints]:
        """Every use of a headword, and which headword each is."""
        corpus = self.corpus
        places = np.flatnonzero(~corpus.apparatus)
        found = [(Runs(places, np.ones(len(places), int)), corpus.word[places])]
        for sequences, link in zip(self._sequences(), (SPACE, HYPHEN), strict=True):
            if sequences:
                runs, which = find_runs(corpus.word, list(sequences), ~corpus.apparatus, corpus.link >= link)
                sizes = np.array([len(numbers) for numbers in sequences.values()])
                flat = np.array([number for numbers in sequences.values() for number in numbers])
                numbers = take_rows(offsets_of(sizes), flat, which)[1]
                found.append((runs.where(np.repeat(np.arange(len(which)), sizes[which])), numbers))
        starts, lengths = (np.concatenate([runs[part] for runs, _ in found]) for part in (0, 1))
        return Runs(starts, lengths), np.concatenate([numbers for _, numbers in found])

    def _sequences(self) -> tuple[dict[Words, set[int]], dict[Words, set[int]]]:
        """The headwords that each sequence of words is a use of, with any compound in it open or closed.

        The second table has the sequences that count only with a hyphen: "in-patient", but not "in patient".
        """
        corpus, lexicon = self.corpus, self._counter.lexicon
        owners: defaultdict[Words, set[int]] = defaultdict(set)
        opened: defaultdict[int, list[Words]] = defaultdict(list)
        hyphenated: defaultdict[Words, set[int]] = defaultdict(set)
        for first, second, whole in corpus.compounds:
            if lexicon.has_stopped_end((corpus.words[first], corpus.words[second])):
                hyphenated[first, second].add(whole)
            else:
                owners[first, second].add(whole)
                opened[whole].append((first, second))
        closed: dict[Words, int] = {(first, second): whole for first, second, whole in corpus.compounds}
        for number, words in enumerate(self.words[len(corpus.words) :], len(corpus.words)):
            owners[words].add(number)
            for place, word in enumerate(words):
                for pair in opened.get(word, ()):
                    owners[(*words[:place], *pair, *words[place + 1 :])].add(number)
                if (pair := words[place : place + 2]) in closed:
                    owners[(*words[:place], closed[pair], *words[place + 2 :])].add(number)
        return owners, hyphenated
