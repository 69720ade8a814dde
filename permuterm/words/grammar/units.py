"""The units of every title: its words, and the compounds that hyphens and lists have bound."""

from collections.abc import Iterable

import numpy as np

from permuterm.model.arrays import Flags, Ints, after, before
from permuterm.words.binding import Binding
from permuterm.words.grammar.possessives import is_possessive
from permuterm.words.grammar.tags import Tags
from permuterm.words.grammar.token_tags import TokenTags
from permuterm.words.lexicon import Lexicon
from permuterm.words.phrases import Phrase
from permuterm.words.stopping import Roles
from permuterm.words.token_arrays import Text
from permuterm.words.token_runs import Runs, find_runs, runs_of
from permuterm.words.tokens import BREAK, DOT, HYPHEN, SPACE
from permuterm.words.word_lists import Words
from permuterm.words.word_variants import WordList


class Units:
    """Its own arrays have a value for each unit.

    Those of `text`, `words`, `roles` and `tokens` are by token.
    """

    def __init__(
        self, text: Text, words: WordList, roles: Roles, tokens: TokenTags, binding: Binding, lexicon: Lexicon
    ) -> None:
        self.text, self.words, self.roles, self.tokens, self.lexicon = text, words, roles, tokens, lexicon
        # To the grammar a frequent phrase is only evidence, unless it ends in a number: INTERLEUKIN 6.
        frequent = binding.learnt & tokens.english & ~roles.number
        self.runs = runs_of(binding.joined & ~frequent)
        self.first, self.last = self.runs.starts, self.runs.ends - 1
        self.vague = ~self.runs.any(~(roles.semi | roles.stopped))
        """Whether it is too general to be a heading alone."""
        self.tags = Tags(self._gaps(frequent)[self.first], tokens.codes[self.last])
        self._tag_compounds()
        self._tag_commonplaces()

    def __len__(self) -> int:
        return len(self.first)

    def of_class(self, name: str) -> Flags:
        """Whether each unit is one word, of that class."""
        single: Flags = self.runs.lengths == 1
        return self.tokens.of_class(name)[self.first] & single

    def in_tokens(self, runs: Runs) -> Runs:
        """Runs of units as runs of tokens."""
        starts = self.first[runs.starts]
        return Runs(starts, self.last[runs.ends - 1] + 1 - starts)

    def find(self, terms: Iterable[Words]) -> Runs:
        """Where some terms of several words stand in English text, without cutting a unit in two."""
        phrases = [found for term in terms if len(term) > 1 and (found := self.words.find(term))]
        return self.find_phrases(phrases)

    def find_phrases(self, phrases: list[Phrase]) -> Runs:
        """The same, given the numbers of their words."""
        runs, _ = find_runs(self.words.word, phrases, self.tokens.english, self.text.link >= SPACE)
        starts, ends = np.searchsorted(self.first, runs.starts), np.searchsorted(self.last, runs.ends - 1)
        whole = (np.append(self.first, -1)[starts] == runs.starts) & (self.last[ends] == runs.ends - 1)
        return Runs(starts, ends + 1 - starts).where(whole)

    def _gaps(self, in_phrase: Flags) -> Ints:
        """The character for the gap before each token."""
        text = self.text
        kinds = {
            "'": (text.link >= SPACE) & before(text.followed_by(is_possessive)),
            "=": in_phrase,
            " ": (text.link >= SPACE) | self.tokens.spaced,
            ".": text.link == DOT,
            ",": (text.link == BREAK) & before(text.followed_by(", ".__eq__)),
        }
        return np.select(list(kinds.values()), list(map(ord, kinds)), ord("|"))

    def _tag_compounds(self) -> None:
        """A unit of several words is a noun or an adjective, whatever its last word would be alone."""
        tags, roles, first, last = self.tags, self.roles, self.first, self.last
        compound = (self.runs.lengths > 1) & ~tags.among("x")
        found = self.find(term for term, bound in self.lexicon.phrases.items() if bound)
        listed = found.where(found.lengths == 1).flags(len(self))
        before_noun = after(tags.after_gap(" =") & tags.among("JANSBZHGDP"))
        lettered = roles.letter[first] & self.tokens.among("NSBZ")[last] & ~roles.letter[last]  # E-RESEARCH
        self.vague &= (
            ~listed
            & ~(compound & lettered & ~before_noun)
            & ~(compound & ~self.runs.any(~self.tokens.phrase_word) & ~before_noun)
        )

        # MULTI-AUTHOR and HIRSCH-TYPE end in nouns, but before another they are adjectives.
        affix = roles.semi & ~roles.number & ~roles.letter
        affixed = affix[last] | affix[first] | self.tokens.among("JAq#")[first]
        adjective = tags.among("JDRVqp") | (before_noun & affixed & (self.text.link[last] == HYPHEN))
        forename = tags.among("F") & self.tokens.among("F")[first]
        tags.set(compound & ~forename & ~tags.among("PSZA"), "N")
        tags.set(compound & tags.among("Z"), "S")
        tags.set(compound & adjective & ~listed, "J")
        tags.set(compound & self.vague & (adjective | before_noun), "q")

    def _tag_commonplaces(self) -> None:
        """Mark the phrases of the semi-stop list, as CASE STUDY, and the likes of "the nature of"."""
        found = self.find(self.lexicon.semi_stop)
        listed = found.starts[found.lengths == 1]
        self.vague[listed] = True
        self.tags.set(listed, "Y")
        self.tags.set(listed[self.roles.stopped[self.first[listed]]], "R")  # IN THE LIGHT OF
        self.vague &= ~(self.tags.among("J") & self.roles.number[self.first])  # 21ST CENTURY
        self.vague |= self.of_class("subject") & after(self.tags.among("o"))
