"""Binding tokens into one term: by the authors' hyphens, the lists, and phrases learnt from the titles."""

import math
from dataclasses import dataclass

import numpy as np

from permuterm.model.arrays import Flags, Ints, after, before, flags
from permuterm.words.lexicon import Lexicon
from permuterm.words.phrases import Collocation, Phrase, PhraseFinder, dice
from permuterm.words.stopping import Roles
from permuterm.words.token_arrays import Text
from permuterm.words.token_runs import Runs, distinct_runs, find_runs, runs_of, without_overlaps
from permuterm.words.tokens import BREAK, DOT, HYPHEN, SPACE
from permuterm.words.word_lists import Words
from permuterm.words.word_variants import WordList

# Where two phrases claim one word, a listed phrase wins, and otherwise the one with the higher Dice score.
_LISTED = 2.0
_DECIDED = 3.0
_LEAST_SHARE_HYPHENATED = 1 / 3
_LEAST_SHARE_UNAMBIGUOUS = 0.2
_LEAST_SHARE_OF_A_NAME = 2 / 3
_SUGGESTIONS = 300
# No hyphenated word ends in one of these, so a hyphen before one was typed for a dash.
_CLAUSE_OPENERS = ("an", "the", "and", "or", "but", "is", "are", "does", "what", "which", "why", "towards")


@dataclass(frozen=True)
class Binding:
    joined: Flags
    """Whether each token belongs to one term with the token before."""
    learnt: Flags
    """Whether it does so only because the two are often adjacent, or because a decision speaks of them."""
    near_misses: list[Ints]
    """For each frequent pair that was left apart, the places of its first word."""


def bind(text: Text, words: WordList, roles: Roles, lexicon: Lexicon) -> Binding:
    return _Binder(text, words, roles, lexicon).bind()


class _Binder:
    def __init__(self, text: Text, words: WordList, roles: Roles, lexicon: Lexicon) -> None:
        self.text, self.words, self.roles, self.lexicon = text, words, roles, lexicon
        self.link = text.link.copy()
        self.frequencies: list[int] = np.bincount(words.word).tolist()
        self.plain = ~(roles.stopped | roles.letter | roles.number)
        self.letter_a = words.tokens_in(["a"])
        self.refused = set(map(words.find, lexicon.unbound))
        # The more titles there are, the more there is by chance, and the more evidence is asked for.
        self.least_uses = max(lexicon.settings.phrase_titles, round(math.sqrt(text.item_count) / 90))
        self.least_examples = 1 if text.item_count < 2000 else 2

    def bind(self) -> Binding:
        self._break_at_dashes()
        merits = self._compounds() | self._lettered()
        learnt = self._learnt()
        frequent = {phrase.words: phrase.dice for phrase in learnt if phrase.strong}
        listed, named = self._listed(), self._merits(self.lexicon.named_phrases, _DECIDED)
        only_frequent = (frequent | named).keys() - merits.keys() - listed.keys()
        merits |= frequent | listed | named
        phrases = [phrase for phrase in merits if phrase not in self.refused]
        runs, which = self._find(phrases)
        kept = without_overlaps(runs, np.array([merits[phrase] for phrase in phrases])[which], len(self.link))
        runs, is_frequent = (
            runs.where(kept),
            flags(phrase in only_frequent for phrase in phrases)[which[kept]],
        )
        joined = (self.link > SPACE) | runs.tails().flags(len(self.link))
        by_frequency = runs.where(is_frequent).tails().flags(len(self.link)) & (self.link <= SPACE)
        weak = [phrase for phrase in learnt if phrase.words not in merits]
        return Binding(joined, by_frequency, self._near_misses(weak, joined))

    def _break_at_dashes(self) -> None:
        """Unbind hyphens that stand for dashes, as databases write "Patents—a case study"."""
        last = (self.link == HYPHEN) & after(self.link == SPACE) & before(~self.roles.stopped)
        last &= self.roles.stopped
        article = self.letter_a & after(self.roles.semi & self.plain)
        self.link[last & (article | self.words.tokens_in(_CLAUSE_OPENERS))] = BREAK

    def _find(self, phrases: list[Phrase]) -> tuple[Runs, Ints]:
        """Where the phrases stand with a space in them. No match cuts a hyphenated word in two."""
        link, spaced = self.link, self.link == SPACE
        article = (
            self.letter_a & self.text.small & spaced & after(self.plain & spaced)
        )  # "Is hepatitis a risk?"
        after_initial = (link == DOT) & ~self.roles.stopped  # "E. coli"
        may_join = ((link >= SPACE) & ~article) | after_initial
        runs, which = find_runs(self.words.word, phrases, link <= SPACE, may_join)
        kept = ~np.append(link > SPACE, False)[runs.ends] & runs.tails().any(link <= SPACE)
        return runs.where(kept), which[kept]

    def _compounds(self) -> dict[Phrase, float]:
        """Make "h index" and "h-index" one term: bind the open form, or open a hyphen that few write."""
        roles, plain = self.roles, self.plain
        runs = runs_of(self.link > SPACE)
        runs = runs.where(runs.lengths > 1)
        compounds, which = distinct_runs(self.words.word, runs)
        hyphenated = np.bincount(which, minlength=len(compounds))
        spaced = np.bincount(self._find(compounds)[1], minlength=len(compounds))

        def some(marked: Flags) -> Flags:
            return np.bincount(which[marked], minlength=len(compounds)) > 0

        first, last = runs.starts, runs.ends - 1
        symbol = (roles.letter | roles.number) & ~roles.stopped
        designated = ((plain & ~roles.semi)[first] & symbol[last]) | (
            (symbol & roles.letter)[first] & plain[last]
        )
        usual = hyphenated >= np.maximum(_LEAST_SHARE_HYPHENATED * (hyphenated + spaced), self.least_examples)
        usual &= ~some(roles.stopped[first] | ~runs.any(plain))  # IN-PATIENT is not "in patients"
        binds = usual | some(designated & (runs.lengths == 2))

        refused = flags(compound in self.refused for compound in compounds)
        opened = (
            runs.where(refused[which] | ((~binds & (spaced > 0))[which] & ~runs.any(~plain))).tails().places()
        )
        self.link[opened[self.link[opened] == HYPHEN]] = SPACE
        return {
            compounds[index]: dice(compounds[index], int(hyphenated[index] + spaced[index]), self.frequencies)
            for index in np.flatnonzero(binds & (spaced > 0))
        }

    def _lettered(self) -> dict[Phrase, float]:
        """Pairs such as VITAMIN-A and T-CELL, learnt where the letter has only one word to belong to."""
        starts = self._clearly_lettered()
        pairs, which = distinct_runs(self.words.word, Runs(starts, np.full(len(starts), 2)))
        clear = np.bincount(which, minlength=len(pairs)).tolist()
        uses = np.bincount(self._find(pairs)[1], minlength=len(pairs)).tolist()
        return {
            pair: dice(pair, count, self.frequencies)
            for pair, count, total in zip(pairs, clear, uses, strict=True)
            if count >= max(_LEAST_SHARE_UNAMBIGUOUS * total, self.least_examples)
        }

    def _clearly_lettered(self) -> Ints:
        text, roles, spaced = self.text, self.roles, self.link == SPACE
        single = (self.link <= SPACE) & ~after(self.link > SPACE) & ~text.repeated
        letter, word = roles.letter & single, self.plain & single
        left, right, initial = before(self.plain) & spaced, after(word & spaced), after(self.link == DOT)
        # In "peripheral B and T cells" and "hepatitis B and C viruses" either word may own both letters.
        shared = before(before(letter & left) & roles.stopped) | after(after(letter & right) & roles.stopped)
        letter &= ~shared
        surname = self.words.proper[self.words.variant] & (text.length > 4)  # "Kaplan D"
        # A capital A among lower-case words is no article: "Cyclosporin A therapy".
        no_article = self.letter_a & text.in_sentence & after(text.small & ~roles.semi)
        article = self.letter_a & after(self.link == SPACE) & ~after(roles.stopped) & ~no_article
        follows = letter & text.capitals & left & before(word & ~surname) & (~right | no_article)
        follows &= ~(initial | article | self.words.tokens_in(["i"]))
        leads = letter & ~roles.stopped & ~left & right & ~(text.small & self.words.tokens_in(["s"]))
        genus = letter & initial & ~left & after(word & text.small & ~roles.semi)  # "E. coli"
        return np.concatenate([np.flatnonzero(follows) - 1, np.flatnonzero(leads | genus)])

    def _learnt(self) -> list[Collocation]:
        if not self.lexicon.settings.learn_phrases:
            return []
        roles, words, fresh = self.roles, self.words, ~self.text.repeated
        allowed = flags(word in self.lexicon.phrase_words for word in words.words)[words.word]
        ordinal = (
            roles.number & ~roles.stopped & words.tokens_that(lambda word: len(word) < 3 or word.isalpha())
        )
        eligible = (self.plain & (~roles.semi | allowed)) | ordinal
        finder = PhraseFinder(words.word[fresh], self.link[fresh], self.least_uses)
        # A name that mostly stands alone keeps its own heading: HUSSERL is not divided by EDMUND-HUSSERL.
        name_uses = np.bincount(
            words.word[fresh & words.proper[words.variant] & ~self.text.capitals], minlength=len(words.words)
        )
        return [
            phrase
            for phrase in finder.find(eligible[fresh], self.plain[fresh])
            if phrase.uses >= _LEAST_SHARE_OF_A_NAME * name_uses[phrase.words[-1]]
        ]

    def _listed(self) -> dict[Phrase, float]:
        lexicon = self.lexicon
        # A phrase that is stopped must be a term before that can happen to it.
        listed = [*lexicon.full_stop, *lexicon.semi_stop, *lexicon.phrases]
        decided = [d.term for d in lexicon.decisions if d.verb in ("bind", "stop", "semi-stop")]
        return self._merits(listed, _LISTED) | self._merits(decided, _DECIDED)

    def _merits(self, terms: list[Words], merit: float) -> dict[Phrase, float]:
        return {
            phrase: merit + len(phrase) / 100
            for term in terms
            if len(term) > 1 and (phrase := self.words.find(term))
        }

    def _near_misses(self, weak: list[Collocation], joined: Flags) -> list[Ints]:
        weak = [pair for pair in weak if pair.words not in self.refused]
        weak.sort(key=lambda pair: (-pair.uses * pair.dice, [self.words.words[word] for word in pair.words]))
        pairs = [pair.words for pair in weak[:_SUGGESTIONS]]
        alone = ~joined & ~after(joined)
        runs, which = find_runs(self.words.word, pairs, alone, alone & (self.link >= SPACE))
        return [runs.starts[which == index] for index in range(len(pairs))]
