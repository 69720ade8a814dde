"""Judging whether a word that is new to the titles is a coinage, or something that a dictionary leaves out.

The evidence is general dictionaries of English, lists of places, the catalog's authors, and how the titles
themselves write the word. No list is of any field's terms.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from functools import cache, cached_property
from itertools import pairwise
from string import ascii_lowercase

import numpy as np
import pyarrow.compute as pc

from permuterm.model.arrays import Ints
from permuterm.reports.terms.corpus import Case
from permuterm.reports.terms.headwords import Headwords
from permuterm.reports.terms.term_counts import TermCounter
from permuterm.reports.terms.term_results import Omission
from permuterm.reports.terms.word_sequences import contiguous_parts
from permuterm.words.casing import folded
from permuterm.words.grammar import dictionary
from permuterm.words.misspellings import likely_slips
from permuterm.words.tokens import HYPHEN, SPACE, is_unspaced
from permuterm.words.word_lists import read_classes

# How many different contexts a name, a symbol or a phrase needs to count as a term. Titles are not counted
# instead, since letters to a journal repeat an article's title.
_CONTEXTS_OF_NAME, _CONTEXTS_OF_SYMBOL, _CONTEXTS_OF_PHRASE = 3, 6, 6
_SHORTEST = 5  # letters, for a word that has no other evidence
_BEFORE_PLACES = ("in", "from", "at", "to")
# Any word may take one of these, or a prefix below, without becoming a new term.
_FREE_ENDINGS = (
    *("s", "es", "ed", "ing", "er", "est", "ly", "ally", "ness", "less", "able", "ability", "ful", "ish"),
    *("like", "wide", "al", "ism", "ist", "ize", "ization", "ity", "ment", "ship", "hood"),
)
_LATIN_NOUN = re.compile(r"\w+(?:a|um|us|is|es|o|x)")
# The second word of a species' name.
_LATIN_EPITHET = re.compile(
    r"\w{3,}(?:um|ae|ii|ic[au]s?|at[au]s?|os[au]s?|ensis|[ai]lis|aris|ans|oides|ina|eta|are|i)"
)
_FREE_PREFIX = re.compile("un|non|re|de|dis|mis|over|under|out|pre|post|anti|pro|co|semi|sub|multi|inter")
_NOUNS, _NOT_NOUNS, _ADJECTIVE = "NS", "DJRV", "J"  # tags of `dictionary.tag_of`
_LEAST_STEM = 4  # letters
_ENDING = 4  # letters
_RARE_ENDING = 1e-4  # as a share of the names
_LONG = 8  # letters; an unknown word of this length is more often a term than a name
_SYMBOL_SHARE = 0.25  # of a phrase's tokens
_LEAST_SHARE_OF_RAREST_WORD = 0.2  # of its uses, for a phrase to be more than the sum of its words


class CoinageClassifier:
    """Tells the coinages among the `new` headwords from the rest."""

    def __init__(self, counter: TermCounter, headwords: Headwords, new: Collection[int]) -> None:
        self._counter, self._headwords, self._new = counter, headwords, new
        self._corpus, self._lexicon = headwords.corpus, counter.lexicon

    def omission(self, headword: int) -> Omission | None:
        """Why the dictionary leaves it out, or None if it does not."""
        words = self._headwords.words[headword]
        keys = tuple(self._corpus.words[word].lower() for word in words)
        if self._lexicon.decided(keys) or is_unspaced(keys[0]):  # an editor has accepted it
            return None
        return self._of_word(headword) if len(words) == 1 else self._of_phrase(headword, keys)

    def _of_word(self, word: int) -> Omission | None:
        corpus, uses = self._corpus, self._headwords.uses(word)
        key, places = corpus.words[word], uses.starts[uses.lengths == 1]
        cases, contexts = np.bincount(corpus.case[places], minlength=len(Case)), self._count_contexts(word)
        lower = cases[Case.LOWER] + cases[Case.EPITHET]
        spellings = {
            key.lower(),
            *(corpus.spellings[n].folded for n in set(corpus.spelling[places].tolist())),
        }
        if self._is_fragment(word) or any(map(self._is_binomial, self._headwords.fixed_pairs(word))):
            return "part of a term"
        if not key.isalpha() or key.isupper() or cases[Case.SYMBOL] > lower:
            if contexts < _CONTEXTS_OF_SYMBOL * (2 if key.isupper() else 1):  # trials are named as words
                return "identifier"
            return None if key.isupper() or not any(map(dictionary.is_common, spellings)) else "ordinary word"
        if any(map(dictionary.is_common, spellings)):
            return "ordinary word"
        if any(dictionary.is_known(each) or each in _places() for each in spellings):
            return "ordinary word" if lower else "name"
        if not cases[Case.LOWER] and self._is_name(key, places, cases[Case.NAME] > 0, contexts):
            return "name"
        if contexts < _CONTEXTS_OF_NAME:
            if any(map(self._is_derived, spellings)):
                return "ordinary word"
            if key in self._slips or (contexts == 1 and any(map(dictionary.is_common, _slips_of(key)))):
                return "misspelling"
            if len(key) < _SHORTEST or cases[Case.EPITHET] > cases[Case.LOWER]:
                return "part of a term"
        return None

    def _of_phrase(self, headword: int, keys: tuple[str, ...]) -> Omission | None:
        corpus, words = self._corpus, self._headwords.words[headword]
        uses = self._headwords.uses(headword)
        hyphenated = 2 * (corpus.link[uses.starts + 1] == HYPHEN).sum() > len(uses.starts)
        is_symbol = (
            not "".join(keys).isalpha() or (corpus.case[uses.places()] == Case.SYMBOL).mean() > _SYMBOL_SHARE
        )
        contexts = self._count_contexts(headword)
        if self._is_binomial(headword):
            return None
        if self._is_fragment(headword):
            return "part of a term"
        if self._holds_new_term(headword) or self._lexicon.has_stopped_end(keys):
            return "free phrase"
        if is_symbol and hyphenated and not any(map(dictionary.is_common, filter(str.isalpha, keys))):
            return "identifier" if contexts < _CONTEXTS_OF_SYMBOL else None
        if is_symbol or (hyphenated and len(words) > 2) or contexts < _CONTEXTS_OF_PHRASE:
            return "free phrase"
        if any(dictionary.is_name(key) or key in _places() for key in keys) or " ".join(keys) in _places():
            return "name"
        if (
            any(self._lexicon.status(key) != "accept" for key in keys)
            or dictionary.tag_of(keys[-1]) in _NOT_NOUNS
        ):
            return "free phrase"
        if len(words) > 2 and any(pair in self._headwords.number for pair in pairwise(words)):
            return "free phrase"
        if not all(map(dictionary.is_known, keys)):  # the technical word is the term: INTRAVENOUS ALTEPLASE
            return "free phrase"
        rarest = min(len(self._headwords.uses(word).starts) for word in words)
        return "free phrase" if len(uses.starts) < _LEAST_SHARE_OF_RAREST_WORD * rarest else None

    def _is_binomial(self, headword: int) -> bool:
        """Whether it is a noun and a word that only ever follows it, as many species, signs and drugs are."""
        corpus, words = self._corpus, self._headwords.words[headword]
        if headword not in self._headwords.fixed_pairs(words[-1]) or words[-1] not in self._new:
            return False
        first, second = (corpus.words[word] for word in words)
        starts = self._headwords.uses(headword).starts
        cases = set(corpus.case[starts + 1].tolist())
        if not (first + second).isalpha() or min(len(first), len(second)) < _SHORTEST:
            return False
        if Case.SYMBOL in cases | set(corpus.case[starts].tolist()) or Case.NAME in cases:
            return False
        if (
            dictionary.is_known(second)
            or self._is_derived(second)
            or not self._people.isdisjoint([first, second])
        ):
            return False
        if dictionary.tag_of(first) not in _NOUNS or self._lexicon.status(first) != "accept":
            return False
        if Case.EPITHET in cases or _LATIN_EPITHET.fullmatch(second):
            return not dictionary.is_common(first) or bool(_LATIN_NOUN.fullmatch(first))
        both_new = words[0] in self._new and not dictionary.is_known(first) and not self._is_derived(first)
        return (
            both_new
            and dictionary.tag_of(second) != _ADJECTIVE
            and all(map(self._looks_like_a_word, (first, second)))
        )

    def _count_contexts(self, headword: int) -> int:
        """How many different pairs of words it stands between. Punctuation hides the word beyond it."""
        corpus, uses = self._corpus, self._headwords.uses(headword)
        ends = uses.ends % len(corpus.link)  # the first token follows nothing, so it serves for the end
        left = np.where(corpus.link[uses.starts] >= SPACE, corpus.word[uses.starts - 1], -1)
        right = np.where(corpus.link[ends] >= SPACE, corpus.word[ends], -1)
        return len(set(zip(left.tolist(), right.tolist(), strict=True)))

    def _is_fragment(self, headword: int) -> bool:
        """Whether most of its uses are within one longer hyphenated word, as COVID's are in COVID-19."""
        corpus, uses = self._corpus, self._headwords.uses(headword)
        ends = uses.ends % len(corpus.link)
        following = corpus.word[ends[corpus.link[ends] == HYPHEN]].tolist()
        preceding = corpus.word[uses.starts[corpus.link[uses.starts] == HYPHEN] - 1].tolist()
        partners = Counter(word for word in following if not corpus.words[word].isalpha())
        partners.update(word for word in preceding if len(corpus.words[word]) < _LONG)
        if corpus.words[self._headwords.words[headword][-1]].endswith(("ed", "ing")):
            return 2 * len(preceding) > len(uses.starts)  # X-ELUTING, whatever X is
        return 2 * max(partners.values(), default=0) > len(uses.starts)

    def _holds_new_term(self, headword: int) -> bool:
        """Whether a part of it is new and stands by itself. The phrase is then listed in that entry."""
        words, number = self._headwords.words[headword], self._headwords.number
        inner = {number[part] for part in contiguous_parts(words) if part != words and part in number}
        uses = len(self._headwords.uses(headword).starts)
        return any(
            each in self._new
            and not self._is_fragment(each)
            and len(self._headwords.uses(each).starts) >= uses
            for each in inner
        )

    def _is_name(self, key: str, places: Ints, is_capitalized: bool, contexts: int) -> bool:
        """Whether a word that is never in lower case is a name. One as current as ZIKA has become a term."""
        corpus = self._corpus
        if key in self._people or key.removesuffix("s") in self._people:
            return True
        follows = places[corpus.link[places] == SPACE] - 1
        placed = sum(corpus.words[word] in _BEFORE_PLACES for word in corpus.word[follows].tolist())
        if contexts >= _CONTEXTS_OF_NAME:
            return 2 * placed > len(places) and not self._looks_like_a_word(key)
        owns = any(corpus.gaps[gap].startswith("'") for gap in corpus.gap[places].tolist())
        ends = (places + 1) % len(corpus.link)
        following = {corpus.words[word] for word in corpus.word[ends[corpus.link[ends] >= SPACE]].tolist()}
        is_eponym = (
            dictionary.tag_of(key) != _ADJECTIVE and len(key) < _LONG + 2 and following & self._named_things
        )
        is_place = placed == len(places) and not following and not self._ends_as_words_do(key)
        signs = is_capitalized, owns, is_eponym, is_place, self._is_beside_a_name(places)
        return any(signs) or not self._looks_like_a_word(key)

    def _is_beside_a_name(self, places: Ints) -> bool:
        corpus = self._corpus
        ends = (places + 1) % len(corpus.link)
        beside = np.concatenate([places[corpus.link[places] == SPACE] - 1, ends[corpus.link[ends] == SPACE]])
        keys = (corpus.words[word] for word in corpus.word[beside].tolist())
        return any(len(key) > 3 and key in self._people and not dictionary.is_common(key) for key in keys)

    def _looks_like_a_word(self, key: str) -> bool:
        """Whether its shape is a word's and not a name's, which is all that Title Case leaves to go by."""
        as_word, as_name = self._shares_of_ending(key)
        return as_word > as_name or (len(key) >= _LONG and as_name < _RARE_ENDING)

    def _ends_as_words_do(self, key: str) -> bool:
        as_word, as_name = self._shares_of_ending(key)
        return as_word > as_name

    def _shares_of_ending(self, key: str) -> tuple[float, float]:
        """The shares of the words, and of the names, that end as it does."""
        words, names = self._endings
        ending = key[-_ENDING:] if words[key[-_ENDING:]] + names[key[-_ENDING:]] else key[1 - _ENDING :]
        return words[ending] / max(words.total(), 1), names[ending] / max(names.total(), 1)

    @cached_property
    def _endings(self) -> tuple[Counter[str], Counter[str]]:
        corpus, sizes = self._corpus, (_ENDING, _ENDING - 1)
        lower = {corpus.spellings[n].folded for n in np.unique(corpus.spelling[corpus.case == Case.LOWER])}
        words, names = (
            Counter(word[-size:] for word in some for size in sizes if len(word) > size)
            for some in (lower, (self._people | _places()) - lower)
        )
        return words, names

    @cached_property
    def _named_things(self) -> set[str]:
        """The nouns that are named after people and places, as SYNDROME and RIVER are."""
        classes = read_classes(self._lexicon.stoplists)
        return classes["eponym"] | classes["place"]

    def _is_derived(self, word: str) -> bool:
        """Whether it is two everyday words, or one with endings or a prefix that any word may take."""
        stems = {self._lexicon.key(word)}
        for _ in range(2):
            stems |= {stem for each in stems for stem in _without_ending(each)}
        stems |= {stem[found.end() :] for stem in stems if (found := _FREE_PREFIX.match(stem))}
        cuts = range(_LEAST_STEM, len(word) - _LEAST_STEM + 1)
        return any(len(stem) >= _LEAST_STEM and dictionary.is_common(stem) for stem in stems) or any(
            word[cut - 1] != "o" and dictionary.is_common(word[:cut]) and dictionary.is_common(word[cut:])
            for cut in cuts
        )

    @cached_property
    def _slips(self) -> set[str]:
        counts = np.bincount(self._corpus.word).tolist()
        uses = {key: count for key, count in zip(self._corpus.words, counts, strict=False) if count}
        return {slip.word for slip in likely_slips(uses)}

    @cached_property
    def _people(self) -> frozenset[str]:
        """The surnames and forenames of the catalog's authors. A body has no forename, and is not taken."""
        scope = self._counter.scope
        authors = scope.items["authors"].combine_chunks().flatten()
        authors = authors.filter(pc.is_valid(authors.field("given")))
        names = (name for part in ("family", "given") for name in authors.field(part).unique().to_pylist())
        return scope.name_lists.forenames.union(*(re.split(r"[ \-]", folded(name)) for name in names))


def _slips_of(word: str) -> Iterator[str]:
    """The words that a long word is one slip from. An ending is spared, since another makes another word."""
    for cut in range(len(word) - 1 if len(word) >= _LONG else 0):
        start, rest = word[:cut], word[cut:]
        yield from (start + rest[1:], start + rest[1] + rest[0] + rest[2:])
        yield from (start + letter + end for letter in ascii_lowercase for end in (rest, rest[1:]))


def _without_ending(word: str) -> Iterator[str]:
    """What may have taken one of the free endings: BONING gives BON and BONE."""
    for stem in (word.removesuffix(ending) for ending in _FREE_ENDINGS if word.endswith(ending)):
        yield from (stem, stem + "e", stem[:-1] if stem[-1:] == stem[-2:-1] else re.sub("i$", "y", stem))


@cache
def _places() -> frozenset[str]:
    """The folded names of the countries and of all their divisions."""
    import pycountry  # takes a tenth of a second

    names = (each.name for each in (*pycountry.countries, *pycountry.subdivisions))
    return frozenset(word for name in names for word in [folded(name), *re.findall(r"\w+", folded(name))])
