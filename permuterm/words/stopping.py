"""Decide which tokens are stopped: by the lists, the title's language, and capitals that mark a name."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.model.arrays import Flags, after, before, flags
from permuterm.words.lexicon import Lexicon
from permuterm.words.token_arrays import Text
from permuterm.words.tokens import DOT, SPACE, is_letter, is_number
from permuterm.words.word_variants import WordList

# Pronouns cannot follow an article, so THE WHO and THE US are names even in a title set in capitals.
_PRONOUNS = ("who", "us", "it")
_LONGEST_ACRONYM = 5


@dataclass(frozen=True)
class Roles:
    """Whether each token is stopped, semi-stopped or neither."""

    stopped: Flags
    semi: Flags
    letter: Flags
    number: Flags


def roles(text: Text, words: WordList, lexicon: Lexicon, languages: pa.Array) -> Roles:
    """The role of each token. `languages` has each item's language code, or null."""
    statuses = [lexicon.status(key) for key in words.keys]
    english = flags(status == "stop" for status in statuses)[words.variant]
    letter, number = words.tokens_that(is_letter), words.tokens_that(is_number)
    ruled = flags(lexicon.decided((key,)) for key in words.keys)[words.variant]

    by_language = _by_language(text, words, lexicon, english & ~number, languages) | (english & number)
    stopped = np.where(ruled, english, by_language & ~_names(text, words, lexicon))
    initial = letter & text.capitals & after(text.link == DOT)

    semi_words = np.zeros(len(words.words), bool)
    semi_words[words.word[flags(status == "semi-stop" for status in statuses)[words.variant]]] = True
    return Roles(stopped | initial, semi_words[words.word] | (letter & ~ruled), letter, number)


def _by_language(text: Text, words: WordList, lexicon: Lexicon, english: Flags, languages: pa.Array) -> Flags:
    """Which tokens are stopped by the list of their title's language.

    A title may overrule its record's language, since databases translate titles.
    """
    anywhere = frozenset().union(*lexicon.foreign.values())
    english_signs = text.in_line(english & ~words.tokens_in(anywhere))
    doubtful = words.tokens_in(lexicon.also_english | {word for word in anywhere if len(word) == 1})
    unknown = languages.is_null().to_numpy(zero_copy_only=False)[text.item]
    stopped, foreign = np.zeros_like(english), np.zeros_like(english)
    for code, stoplist in lexicon.foreign.items():
        listed = words.tokens_in(stoplist)
        sign = listed & ~doubtful
        signs = text.in_line(sign)
        stated = pc.equal(languages, code).fill_null(False).to_numpy(zero_copy_only=False)[text.item]
        is_foreign = stated & (signs >= english_signs)
        is_foreign |= unknown & (english_signs == 0) & (signs > 1)
        quotes = (signs > 1) | (unknown & (english_signs == 0) & (text.in_line(sign & text.small) > 0))
        stopped |= (listed & (is_foreign | (signs > 2))) | (sign & quotes)
        foreign |= is_foreign & (signs > 0) & (english_signs < 2)
    # OR is gold in French, but a title that is partly in English has several English stop words.
    return stopped | (english & ~(foreign & ~words.tokens_in(("the", "of", "and"))))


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
