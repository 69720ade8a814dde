"""Decide which tokens are stopped: by the lists, the title's language, and capitals that mark a name."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.model.arrays import Flags, Ints, after, before, flags
from permuterm.words.lexicon import Lexicon
from permuterm.words.token_arrays import Text
from permuterm.words.tokens import DOT, SPACE, is_letter, is_number
from permuterm.words.word_variants import WordList

# Pronouns cannot follow an article, so THE WHO and THE US are names even in a title set in capitals.
_PRONOUNS = ("who", "us", "it")
_LONGEST_ACRONYM = 5
_SYMBOLS = frozenset(["Am", "As", "Be", "He", "In"])


@dataclass(frozen=True)
class Roles:
    """Whether each token is stopped, semi-stopped or neither."""

    stopped: Flags
    semi: Flags
    letter: Flags
    number: Flags
    foreign: Flags
    """Whether its line's stop words are those of a language other than English."""
    english: Flags
    """Whether its line has a stop word that is English alone."""


def roles(text: Text, words: WordList, lexicon: Lexicon, languages: pa.Array) -> Roles:
    """The role of each token. `languages` has each item's language code, or null."""
    statuses = [lexicon.status(key) for key in words.keys]
    english = flags(status == "stop" for status in statuses)[words.variant]
    letter, number = words.tokens_that(is_letter), words.tokens_that(is_number)
    ruled = flags(lexicon.decided((key,)) for key in words.keys)[words.variant]

    english_signs = text.in_line(english & ~number & ~words.tokens_in(lexicon.foreign_words))
    by_language, foreign = _by_language(text, words, lexicon, english & ~number, english_signs, languages)
    by_language |= english & number
    names = _names(text, words, lexicon) | _element_symbols(text, by_language)
    stopped = np.where(ruled, english, by_language & ~names)
    initial = letter & text.capitals & after(text.link == DOT)

    semi_words = np.zeros(len(words.words), bool)
    semi_words[words.word[flags(status == "semi-stop" for status in statuses)[words.variant]]] = True
    semi = semi_words[words.word] | (letter & ~ruled)
    return Roles(stopped | initial, semi, letter, number, foreign, english_signs > 0)


def _by_language(
    text: Text, words: WordList, lexicon: Lexicon, english: Flags, english_signs: Ints, languages: pa.Array
) -> tuple[Flags, Flags]:
    """Which tokens are stopped by the list of their title's language, and which are in a foreign title.

    A title may overrule its record's language, since databases translate titles.
    """
    unknown = languages.is_null().to_numpy(zero_copy_only=False)[text.item]
    stopped, foreign = np.zeros_like(english), np.zeros_like(english)
    for code, stoplist in lexicon.foreign.items():
        listed = words.tokens_in(stoplist)
        if not listed.any():
            continue
        sign = words.tokens_in(lexicon.signs[code])
        signs = text.in_line(sign)
        stated = pc.equal(languages, code).fill_null(False).to_numpy(zero_copy_only=False)[text.item]
        is_foreign = stated & (signs >= english_signs)
        is_foreign |= unknown & (english_signs == 0) & (signs > 1)
        quotes = (signs > 1) | (unknown & (english_signs == 0) & (text.in_line(sign & text.small) > 0))
        stopped |= (listed & (is_foreign | (signs > 2))) | (sign & quotes)
        foreign |= is_foreign & (signs > 0) & (english_signs < 2)
    # OR is gold in French, but a title that is partly in English has several English stop words.
    return stopped | (english & ~(foreign & ~words.tokens_in(("the", "of", "and")))), foreign


def _element_symbols(text: Text, stopped: Flags) -> Flags:
    """Which stop words are chemical symbols, as in "Uptake of As and Cd by rice"."""
    symbol = text.written(_SYMBOLS.__contains__) & (text.link >= SPACE)
    if not symbol.any():
        return symbol
    word = ~stopped & (text.link >= SPACE) & (text.length > 3)
    in_sentence = 2 * text.in_line(word & text.small) > text.in_line(word)
    ends_phrase = ~after(~stopped & (text.link >= SPACE))
    return symbol & in_sentence & (ends_phrase | (before(stopped) & text.written("As".__eq__)))


def _names(text: Text, words: WordList, lexicon: Lexicon) -> Flags:
    """Which stop words are names, as WHO is among ordinary words but not in "THE MAN WHO KNEW: a review"."""
    plain = ~text.shouted
    usually_small = words.count(plain & ~text.capitals) > words.count(plain & text.capitals)
    listed = words.tokens_in(lexicon.names)
    long = words.tokens_that(lambda word: len(word) > _LONGEST_ACRONYM and word.isalpha())
    short = words.tokens_that(lambda word: len(word) == 1)
    emphatic = text.capitals & ~listed & ~short & (usually_small[words.variant] | long)
    joined = text.link >= SPACE
    in_emphasis = (before(emphatic) & joined) | after(emphatic & joined)
    after_article = before(words.tokens_in(["the"])) & joined & words.tokens_in(_PRONOUNS)
    return listed & text.capitals & ((plain & ~in_emphasis) | after_article)
