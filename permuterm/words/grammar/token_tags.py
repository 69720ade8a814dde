"""The first tag of each token: what it may be, by the dictionary, the lists and its case."""

import re
from functools import cached_property

import numpy as np

from permuterm.model.arrays import Flags, Ints, after, before
from permuterm.words.grammar import dictionary
from permuterm.words.grammar.possessives import is_possessive
from permuterm.words.grammar.tags import is_among
from permuterm.words.grammar.word_classes import regions
from permuterm.words.lexicon import Lexicon
from permuterm.words.stopping import Roles
from permuterm.words.title_pieces import Kind
from permuterm.words.token_arrays import Text
from permuterm.words.tokens import DOT, SPACE
from permuterm.words.word_variants import WordList

_STOP_WORDS = {
    "o": "of",
    "T": "to",
    "t": "a all an any both each every her his its my no our some such the their these this those your",
    "c": "and but nor or versus vs",
    "b": "am are be been is was were",
    "m": "can cannot could may might must not shall should would",
    "s": "he i it she that they we what which who you",
    "h": "how why",
}
_TAG_OF_STOP_WORD = {word: tag for tag, words in _STOP_WORDS.items() for word in words.split()}
_CAMEL_CASE = re.compile("[a-z][A-Z]")
_NAMES = ("forename", "name", "surname", "rank", "prefix")
_ROMAN = re.compile("(?=.)X{0,3}(?:IX|IV|V?I{0,3})")
# With this share of so many titles in sentence case, one word in lower case shows that a title is too.
_HOUSE_STYLE, _LEAST_TITLES = 0.8, 20
_ABBREVIATED = ("dr", "mr", "mrs", "mt", "prof", "rev", "st")


class TokenTags:
    """Each array has a value for each token. `tags` explains the letters."""

    def __init__(
        self,
        text: Text,
        words: WordList,
        roles: Roles,
        lexicon: Lexicon,
        classes: dict[str, set[str]],
        stated_foreign: Flags,
    ) -> None:
        self._text, self._words, self._roles, self._classes = text, words, roles, classes
        self.capitalized = text.written(lambda form: form[0].isupper())
        self.acronym = text.written(_is_acronym) & ~text.shouted & (text.kind != Kind.PERSON)
        """Whether it is in capitals among words that are not."""
        self.marked = self._marked()
        """Whether it has a capital that only a name would have, since its line is in sentence case."""
        self.english = self._english(stated_foreign)
        """Whether it is of English running text."""
        self.phrase_word = words.tokens_filed_with(lexicon.phrase_words)
        self.codes: Ints = _codes([dictionary.tag_of(variant) for variant in words.variants])[words.variant]
        self._tag_by_case()
        self._tag_by_lists()
        self._tag_eras()
        self._tag_parts_of_names()
        self._set(~self.english, "x")

    def among(self, tags: str) -> Flags:
        return is_among(self.codes, tags)

    def of_class(self, name: str) -> Flags:
        """Whether each token is in a class of word-classes.txt."""
        if name in _NAMES:  # PETERS is no forename
            return self._words.tokens_in(self._classes[name])
        return self._words.tokens_filed_with(self._classes[name])

    @cached_property
    def particle(self) -> Flags:
        return self._words.tokens_in(self._classes["particle"])

    @cached_property
    def spaced(self) -> Flags:
        """Whether only a space stands before it, or the full stop of a word such as "Dr."."""
        text = self._text
        abbreviated = self._words.tokens_in(_ABBREVIATED) & text.followed_by(". ".__eq__)
        same_line = np.diff(text.line, prepend=-1) == 0
        spaced: Flags = (text.link == SPACE) | (before(abbreviated) & same_line)
        return spaced

    def _set(self, chosen: Flags, tag: str) -> None:
        self.codes[chosen] = ord(tag)

    def _marked(self) -> Flags:
        text = self._text
        word = (text.link >= SPACE) & ~self._roles.stopped & ~self.acronym & ~self._roles.number
        small = word & text.small & (text.length > 3)
        words, smalls = text.in_line(word), text.in_line(small)
        in_sentence = 3 * smalls >= words
        judged = (
            (np.diff(text.line, prepend=-1) != 0) & (text.kind == Kind.TITLE) & ~text.shouted & (words > 1)
        )
        if in_sentence[judged].sum() >= max(_LEAST_TITLES, _HOUSE_STYLE * judged.sum()):
            in_sentence |= smalls > 0  # "Pauper letters and the Old Poor Law"
        marked: Flags = self.capitalized & word & in_sentence & ~text.shouted
        return marked

    def _english(self, stated_foreign: Flags) -> Flags:
        """Where a title's stop words do not tell its language, the dictionary does."""
        text, roles = self._text, self._roles
        known = text.in_line(self._words.tokens_that(dictionary.is_known) | roles.number)
        size = text.in_line(np.ones(len(text.form), bool))
        latin = 2 * text.in_line(text.written(lambda form: form[0] < "\u0370")) > size
        likely = np.where(stated_foreign[text.item], 2 * known > size, (size < 4) | (3 * known >= size))
        english: Flags = (text.kind == Kind.TITLE) & ~roles.foreign & latin & (roles.english | likely)
        return english

    def _tag_by_case(self) -> None:
        """Tell names from nouns."""
        text, words, capital = self._text, self._words, self.capitalized
        common = words.tokens_that(dictionary.is_common)
        never_small = (words.count(text.small) == 0)[words.variant]
        strange = ~words.tokens_that(dictionary.is_known) & ~words.tokens_that(dictionary.is_abstract)
        self._set(self.among("P") & ~capital, "N")
        self._set(capital & strange & never_small & self.among("NS"), "P")
        self._set(self.marked & ~common & ~self.among("A"), "P")
        self._set(capital & self.of_class("forename") & (~common | self._before_a_name("P")), "F")
        self._set(self.of_class("name") & ~self._before_a_name("PF"), "P")
        self._set((text.written(_CAMEL_CASE.search) & ~self.among("PF")) | self.acronym, "N")

    def _before_a_name(self, tags: str) -> Flags:
        name = self.among(tags) | (self.capitalized & self.of_class("surname")) | self._initial
        return after(self.spaced & name)

    @cached_property
    def _initial(self) -> Flags:
        return self._roles.letter & self._text.capitals & after(self._text.link == DOT)

    def _tag_by_lists(self) -> None:
        words, roles, spaced = self._words, self._roles, self.spaced
        auxiliary = self.among("G") & after(self.among("DJR"))  # "being tested"
        self._set(self.of_class("noun") & ~self.among("F") & ~auxiliary, "N")
        self._set(self.of_class("adjective") & after(spaced & ~roles.stopped), "J")
        vague = roles.semi & ~self.phrase_word
        self._set(vague & self.among("JDA"), "q")
        self._set(vague & self.among("GH"), "V")
        self._set(roles.letter, "N")
        self._set(roles.number, "#")
        self._set(self.among("#q") & after(words.tokens_filed_with(["century"]) & spaced), "J")
        stop_codes = _codes([_TAG_OF_STOP_WORD.get(variant, "p") for variant in words.variants])
        self.codes[roles.stopped] = stop_codes[words.variant[roles.stopped]]
        self._set(roles.semi & self.among("B") & before(self.among("T")) & spaced & after(spaced), "V")
        # A word that is a verb in most writing may be a noun in this catalog's field.
        as_noun, as_verb = (words.count(before(self.among(tags)) & spaced) for tags in ("tJo", "Tms"))
        self._set(self.among("W") & (as_noun > as_verb)[words.variant], "B")
        noun = (as_noun > 2 * as_verb + 1)[words.variant] & ~after(self.among("t"))
        self._set(noun & self.among("B") & ~before(self.among("Tms")), "N")
        self._set(noun & self.among("Z") & ~before(self.among("s")), "S")

    def _tag_eras(self) -> None:
        """An era only qualifies a place, under which readers look: LIVERPOOL, VICTORIAN."""
        era = self.of_class("era") & ~before(self.among("F"))
        if era.any():
            region = self._words.tokens_in(regions())
            era &= after(
                self.spaced & self.capitalized & (region | (self.among("P") & ~before(self.among("F"))))
            )
            self._set(era, "J")
            self.marked &= ~era

    def _tag_parts_of_names(self) -> None:
        text, capital, spaced = self._text, self.capitalized, self.spaced
        after_forename = before(self.among("F")) & spaced
        middle_initial = self._roles.letter & text.capitals & after_forename & after(spaced & self.among("P"))
        self._set(text.written(_ROMAN.fullmatch) & after_forename, "X")
        self._set(self._initial | middle_initial, "I")
        self._set(after_forename & self.particle & ~self.among("I") & after(capital & spaced), "d")

        listed, free = self.of_class("surname"), capital & ~self.among("PFIXd") & ~self.acronym
        in_name = before(self.among("FId")) & (text.link >= DOT)
        # An everyday word with more capitals after it is part of a thing's name: "Victoria Water Works".
        runs_on = self._words.tokens_that(dictionary.is_common) & after(spaced & (capital | self.acronym))
        shown = (text.followed_by(is_possessive) | (self.marked & ~runs_on)) & ~self.of_class("place")
        self._set(in_name & free & (listed | shown), "U")
        self._set(before(in_name & self.among("PU")) & spaced & free & listed & ~text.shouted, "U")
        before_name = capital & after(self.among("PFI") & spaced)
        self._set(before_name & self.of_class("rank") & ~self.among("U"), "r")
        self._set(before_name & self.of_class("prefix"), "v")


def _is_acronym(form: str) -> bool:
    return 1 < len(form) < 9 and form.removesuffix("s").isupper()


def _codes(tags: list[str]) -> Ints:
    return np.frombuffer("".join(tags).encode(), np.uint8)
