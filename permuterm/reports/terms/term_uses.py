"""Finding where the titles use a word, a phrase or a pattern. Unlike in a look-up, words must be in order."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from permuterm.model.arrays import Flags, Ints, firsts, flags
from permuterm.model.diagnostics import PermutermError, UsageError
from permuterm.reports.terms.corpus import Corpus
from permuterm.words.casing import folded
from permuterm.words.lexicon import Lexicon
from permuterm.words.token_runs import Runs
from permuterm.words.tokens import BREAK, DOT, HYPHEN, SPACE, Token, is_unspaced, tokens
from permuterm.words.vocabulary import Vocabulary

_STAR = "\ua66e"  # a letter that no title has, so that a pattern is split into words as a title is
_QUALIFIER = re.compile(r"\s*\((word|acronym)\)$", re.IGNORECASE)
_MOST_WORDS, _MOST_STARS, _MOST_WRITINGS = 30, 3, 32
# A heading prints in capitals, so CARE still means the word where the acronym is this much rarer.
_RARE_ACRONYM = 20


class _Slot(NamedTuple):
    """One word of a phrase."""

    spellings: Flags
    link: int
    """The loosest link that it may have to the word before."""


@dataclass(frozen=True)
class Uses:
    runs: Runs
    """In the order of the corpus."""
    is_pattern: bool
    is_acronym: bool
    """Whether it is one acronym that is spelt like a word."""
    others: Runs
    """The uses of the same letters that case has told apart from these."""


class UseFinder:
    def __init__(self, corpus: Corpus, known: Vocabulary, lexicon: Lexicon) -> None:
        self._corpus, self._known, self._lexicon = corpus, known, lexicon
        self._letters = np.array([each.letters for each in corpus.spellings], np.int32)
        self._closed = {(first, second): whole for first, second, whole in corpus.compounds}

    def find(self, query: str) -> Uses:
        qualifier = _QUALIFIER.search(query)
        typed = _split(_QUALIFIER.sub("", query))
        is_pattern = any("*" in word.text for word in typed)
        writings = list(islice(self._writings(typed), _MOST_WRITINGS))
        for words in self._corrected(typed):
            writings += islice(self._writings(words), _MOST_WRITINGS)
        runs = self._runs(writings)
        if of_heading := self._of_heading(query, persons_only=len(runs.starts) > 0):
            runs = self._runs(writings + of_heading)
        wanted = self._in_case(runs, typed, qualifier[1].lower() if qualifier else None)
        found, others = runs.where(wanted), runs.where(~wanted)
        alone = len(typed) == 1 and not is_pattern
        is_acronym = alone and len(found.starts) > 0 and bool(self._are_acronyms(found.starts).all())
        if self._is_stopped(typed) and not is_acronym:
            raise PermutermError(
                f"“{query}” is stopped, so it is not counted",
                hint="a stop word counts within a phrase, as in “due to”" if alone else None,
            )
        return Uses(found, is_pattern, is_acronym, others)

    def _is_stopped(self, typed: list[Token]) -> bool:
        lexicon = self._lexicon
        if len(typed) > 1:
            return lexicon.rulings.get(lexicon.term(word.text for word in typed)) == "stop"
        key = lexicon.key(typed[0].text)
        is_name = key in lexicon.names and not lexicon.decided((key,)) and key.upper() in self._known.terms
        return lexicon.status(key) == "stop" and not is_name

    def _writings(self, typed: Sequence[Token], first: bool = True) -> Iterator[list[_Slot]]:
        """The words as they were typed, and then with compounds opened or closed."""
        if not typed:
            yield []
            return
        (text, link), lexicon = typed[0], self._lexicon
        link = BREAK if first else min(link, SPACE)
        word = self._word(text)
        openings = [([_Slot(self._spellings(text, word), link)], 1)]
        for (one, other), whole in self._closed.items():
            if whole == word and lexicon.key(text) not in lexicon.distinct:
                # "in patients" are no inpatients
                inner = HYPHEN if self._has_stop_word(one, other) else SPACE
                openings.append(([self._slot(one, link), self._slot(other, inner)], 1))
        following = self._word(typed[1].text) if len(typed) > 1 else None
        if word is not None and following is not None and (word, following) in self._closed:
            closed = [self._slot(self._closed[word, following], link)]
            if not self._has_stop_word(word, following):
                openings.append((closed, 2))
            elif typed[1].link == HYPHEN:
                openings = [([self._slot(word, link), self._slot(following, HYPHEN)], 2), (closed, 2)]
        for slots, taken in openings:
            yield from (slots + rest for rest in self._writings(typed[taken:], first=False))

    def _word(self, text: str) -> int | None:
        return None if "*" in text else self._corpus.find(self._lexicon.keys(text))

    def _slot(self, word: int | None, link: int) -> _Slot:
        return _Slot(self._letters == word, link)

    def _has_stop_word(self, *words: int) -> bool:
        return self._lexicon.has_stopped_end(tuple(self._corpus.words[word] for word in words))

    def _spellings(self, text: str, word: int | None) -> Flags:
        """Which of the corpus's spellings a typed word or pattern stands for."""
        spellings = self._corpus.spellings
        if is_unspaced(text):
            return flags(folded(text.strip("*")) in each.folded for each in spellings)
        if "*" not in text:
            return self._slot(word, BREAK).spellings
        pieces = [folded(piece) for piece in text.split("*")]
        fits = re.compile(".*".join(map(re.escape, pieces))).fullmatch
        found = flags(fits(each.folded) or fits(each.singular) for each in spellings)
        if pieces[0] and pieces[1:] == [""]:  # as in a look-up, tumour* finds TUMORAL; but *ise is not *ize
            start = self._lexicon.key(pieces[0])
            found |= flags(self._corpus.words[each.letters].startswith(start) for each in spellings)
        return found

    def _corrected(self, typed: list[Token]) -> Iterator[list[Token]]:
        """The phrases that an editor has filed with this one. A single word's key is corrected already."""
        lexicon = self._lexicon
        keys = lexicon.term(word.text for word in typed)
        target = lexicon.term(lexicon.corrections.get(keys, keys))
        sources = [source for source, words in lexicon.corrections.items() if lexicon.term(words) == target]
        for words in {target, *sources} - {keys}:
            yield [Token(word, SPACE) for word in words]

    def _of_heading(self, query: str, persons_only: bool) -> list[list[_Slot]]:
        """What titles write for a heading that is not in their words, as MORE, THOMAS is not."""
        if persons_only and "," not in query:
            return []
        wanted, corpus = query.upper(), self._corpus
        ranks = {rank for rank, term in enumerate(self._known.terms) if term.upper() == wanted}
        return [
            [self._slot(corpus.find([key]), BREAK) for key in form.keys]
            for form in self._known.forms
            if form.term in ranks and (form.is_person or not persons_only)
        ]

    def _runs(self, writings: list[list[_Slot]]) -> Runs:
        """Where any of them stands. Of two that begin together, the longer counts."""
        corpus, starts, lengths = self._corpus, [], []
        for slots in writings:
            found = np.flatnonzero(slots[0].spellings.take(corpus.spelling))
            found = found[found + len(slots) <= len(corpus.spelling)]
            for step, slot in enumerate(slots[1:], 1):
                at = found + step
                link = DOT if slot.link == SPACE and step == 1 else slot.link  # "E coli" finds "E. coli"
                joined = (corpus.link[at] >= link) & (corpus.line[at] == corpus.line[found])
                found = found[joined & slot.spellings[corpus.spelling[at]]]
            starts.append(found)
            lengths.append(np.full(len(found), len(slots)))
        runs = Runs(np.concatenate(starts), np.concatenate(lengths))
        runs = runs.where(np.lexsort((-runs.lengths, runs.starts)))
        return runs.where(firsts(runs.starts))

    def _are_acronyms(self, places: Ints) -> Flags:
        found: Flags = self._corpus.word[places] != self._corpus.letters[places]
        return found

    def _in_case(self, runs: Runs, typed: list[Token], qualifier: str | None) -> Flags:
        """Which runs have each word in the sense that its case, or a qualifier, asks for."""
        corpus, wanted = self._corpus, np.ones(len(runs.starts), bool)
        for text, _ in typed:
            if (word := self._word(text)) is None:
                continue
            places = runs.places()
            owners = np.repeat(np.arange(len(wanted)), runs.lengths)
            acronym = self._are_acronyms(places) & (corpus.letters[places] == word)
            has_any = np.isin(np.arange(len(wanted)), owners[acronym])
            own = corpus.word[places] == _acronym_number(corpus.words, folded(text).upper())
            has_own = np.isin(np.arange(len(wanted)), owners[own])
            as_acronym, as_word = int((wanted & has_own).sum()), int((wanted & ~has_any).sum())
            if qualifier:
                means_acronym = qualifier == "acronym"
            elif len(typed) == 1 and self._lexicon.status(self._lexicon.key(text)) == "stop":
                means_acronym = as_acronym > 0 and not self._lexicon.decided(self._lexicon.term([text]))
            else:
                means_acronym = _means_acronym(text, as_acronym, as_word)
            if qualifier or means_acronym or as_word:
                wanted &= has_own if means_acronym else ~has_any
        return wanted


def _means_acronym(text: str, as_acronym: int, as_word: int) -> bool:
    """Capitals mean the acronym, lower case the word, and "Aids" the commoner."""
    if text.isupper():
        return as_acronym * _RARE_ACRONYM > as_word
    return as_acronym > (0 if not as_word else as_word if text.istitle() else np.inf)


def _acronym_number(words: list[str], key: str) -> int:
    """The number of the word that is this acronym, or -1."""
    return words.index(key) if key.isupper() and key in words else -1


def _split(query: str) -> list[Token]:
    """The words of a query, with their stars."""
    starred = re.sub(r"\*+", _STAR, query.encode(errors="replace").decode())
    starred = re.sub(f"(.?){_STAR}(?=(.?))", _without_needless_star, starred)
    typed = [Token(text.replace(_STAR, "*"), link) for text, link in tokens(starred)]
    if not any(word.text.strip("*") for word in typed):
        hint = "give a word, a phrase or a pattern, as in: *ectomy"
        raise UsageError(f"there is no word in {query!r}", hint=hint)
    if len(typed) > _MOST_WORDS:
        raise UsageError(f"a term may have {_MOST_WORDS} words, and this has {len(typed):,}")
    if any(word.text.count("*") > _MOST_STARS for word in typed):
        raise UsageError(f"a word may have {_MOST_STARS} stars at most")
    return typed


def _without_needless_star(found: re.Match[str]) -> str:
    """A script without spaces is matched anywhere in a title, with or without a star."""
    return found[1] if is_unspaced(found[1]) or is_unspaced(found[2]) else found[0]
