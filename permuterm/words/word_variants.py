"""Gather the catalog's words: those that differ in case or accents, then in spelling, then in number."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np

from permuterm.model.arrays import Flags, Ints, flags
from permuterm.words.casing import folded, printed
from permuterm.words.lexicon import Lexicon
from permuterm.words.token_arrays import Text

# A word that is in lower case less often than this is a name or an acronym: WILLIAMS, SARS.
_LEAST_SHARE_IN_LOWER_CASE = 0.2
_PLURAL_THOUGH_CAPITALIZED = ("ians", "icans", "eans", "ities")  # CANADIANS, DISABILITIES


class WordList:
    """A *variant* is a folded word as some title has it. A *word* is the variants that file together."""

    def __init__(self, text: Text, lexicon: Lexicon) -> None:
        self._text, self._lexicon = text, lexicon
        self._passed: dict[Callable[[str], object], Flags] = {}
        self.variants, self._variant_of_form = _numbered(map(folded, text.forms))
        self.variant: Ints = self._variant_of_form[text.form]
        """The variant of each token."""
        self.uses: list[int] = self.count(np.ones(len(text.form), bool)).tolist()
        self.keys = [lexicon.key(variant) for variant in self.variants]
        """The key of each variant."""
        singular = self._singulars()
        self.plural = [key in singular for key in self.keys]
        self.words, word_of_variant = _numbered(singular.get(key, key) for key in self.keys)
        self.word_of_variant: list[int] = word_of_variant.tolist()
        self.word: Ints = word_of_variant[self.variant]
        """The word of each token."""
        self.word_of_key = dict(zip(self.keys, self.word_of_variant, strict=True))

    def count(self, marked: Flags) -> Ints:
        """How many of the marked tokens each variant has."""
        return np.bincount(self.variant[marked], minlength=len(self.variants))

    def tokens_in(self, variants: Iterable[str]) -> Flags:
        """Whether each token is one of some variants."""
        marked = np.zeros(len(self.variants), bool)
        marked[[self._number[variant] for variant in variants if variant in self._number]] = True
        return marked.take(self.variant)

    def tokens_filed_with(self, words: Iterable[str]) -> Flags:
        """Whether each token is one of some words, in either number and any spelling."""
        marked = np.zeros(len(self.variants), bool)
        marked[
            [n for word in words for key in self._lexicon.keys(word) for n in self._variants_of.get(key, ())]
        ] = True
        return marked.take(self.variant)

    @cached_property
    def _variants_of(self) -> dict[str, list[int]]:
        found = defaultdict(list)
        for variant, key in enumerate(self.keys):
            found[key].append(variant)
        return found

    @cached_property
    def _number(self) -> dict[str, int]:
        return {variant: number for number, variant in enumerate(self.variants)}

    @cached_property
    def proper(self) -> Flags:
        """Whether each variant is a name or an acronym, to judge by the case it is written in."""
        text = self._text
        marked = (text.capitals & ~text.shouted) | (text.in_sentence & text.written(str.istitle))
        return self.count(text.small) < _LEAST_SHARE_IN_LOWER_CASE * self.count(marked)

    @cached_property
    def in_mixed_case(self) -> list[bool]:
        """Whether each variant occurs in any title that is not set in capitals."""
        found: list[bool] = (self.count(~self._text.shouted) > 0).tolist()
        return found

    def tokens_that(self, test: Callable[[str], object]) -> Flags:
        """Whether each token's variant passes a test."""
        if test not in self._passed:
            self._passed[test] = flags(map(test, self.variants))
        return self._passed[test].take(self.variant)

    def find(self, words: Iterable[str]) -> tuple[int, ...] | None:
        """The numbers of the words of a term, if the catalog has them all."""
        found = []
        for word in words:
            keys = [key for key in self._lexicon.keys(word) if key in self.word_of_key]
            if not keys:
                return None
            found.append(self.word_of_key[keys[0]])
        return tuple(found)

    @cached_property
    def as_written(self) -> list[str]:
        """Each variant as it prints. Titles in capitals have a say only where there are no others."""
        text = self._text
        votes = np.bincount(text.form, np.where(text.shouted, 1e-6, 1), len(text.forms)).tolist()
        tally: defaultdict[tuple[int, str], float] = defaultdict(float)
        for variant, form, vote in zip(self._variant_of_form.tolist(), text.forms, votes, strict=True):
            tally[variant, printed(form)] += vote
        best = [(0.0, "")] * len(self.variants)
        for (variant, form), vote in tally.items():
            best[variant] = max(best[variant], (round(vote, 6), form))
        return [form for _, form in best]

    @cached_property
    def unified(self) -> list[str]:
        """Each variant as it prints in a heading: corrected, and in the chosen spelling."""
        uses = dict(zip(self.variants, self.uses, strict=True))
        chosen = {key: self._spelling(key, variants, uses) for key, variants in self._variants_of.items()}
        for term, target in self._lexicon.corrections.items():
            if len(term) == len(target) == 1:
                chosen[self._lexicon.term(target)[0]] = target[0]
        return [chosen[key] for key in self.keys]

    def _spelling(self, key: str, variants: list[int], uses: dict[str, int]) -> str:
        wanted = self._lexicon.settings.spelling
        if len(variants) == 1 and wanted not in ("british", "american"):
            return self.as_written[variants[0]]

        def merit(variant: int) -> tuple[bool, int, bool, str]:
            word = self.variants[variant]
            other_number = word.removesuffix("s") if word.endswith("s") else word + "s"
            as_wanted = wanted == ("american" if word == key else "british")
            return as_wanted, uses[word] + uses.get(other_number, 0), word == key, word

        best = max(variants, key=merit)
        word = self.variants[best]
        if wanted == "american" and word != key:
            return printed(key)
        if wanted == "british" and word == key and key not in self._lexicon.distinct:
            british = self._lexicon.spellings.british(key)
            return self.as_written[best] if british == key else printed(british)
        return self.as_written[best]

    def _singulars(self) -> dict[str, str]:
        """For each plural, its singular, where both occur."""
        lexicon, proper = self._lexicon, self.proper.tolist()
        present = set(self.keys)
        foreign = lexicon.foreign_words  # SANS and DANS are no plurals
        found = {}
        for variant, key in enumerate(self.keys):
            singulars = [singular for singular in lexicon.singulars(key) if singular in present]
            if (
                not singulars
                or key in foreign
                or "stop" in (lexicon.status(key), lexicon.status(singulars[0]))
            ):
                continue
            if not proper[variant] or key.endswith(_PLURAL_THOUGH_CAPITALIZED):
                found[key] = singulars[0]
        return {plural: singular for plural, singular in found.items() if singular not in found}


def _numbered(values: Iterable[str]) -> tuple[list[str], Ints]:
    numbers: dict[str, int] = {}
    numbered = [numbers.setdefault(value, len(numbers)) for value in values]
    return list(numbers), np.array(numbered, np.int32)
