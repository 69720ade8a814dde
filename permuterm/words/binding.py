"""Decide which tokens join into one term: by the authors' hyphens, the lists, and what the titles teach."""

import math
from dataclasses import dataclass

import numpy as np

from permuterm.words.arrays import (
    Flags,
    Ints,
    Runs,
    after,
    before,
    distinct_runs,
    find_runs,
    flags,
    runs_of,
    without_overlaps,
)
from permuterm.words.lexicon import Lexicon
from permuterm.words.phrases import Collocation, collocations, dice
from permuterm.words.stopping import Roles
from permuterm.words.text import Text
from permuterm.words.tokens import BREAK, DOT, HYPHEN, SPACE
from permuterm.words.wordlist import WordList

Phrase = tuple[int, ...]

# Where two phrases claim one word, a listed phrase wins, and otherwise the one with the higher Dice score.
_LISTED = 2.0
_DECIDED = 3.0
_LEAST_SHARE_HYPHENATED = 1 / 3
_LEAST_SHARE_UNAMBIGUOUS = 0.2
_SUGGESTIONS = 300


@dataclass(frozen=True)
class Binding:
    joined: Flags
    """Whether each token belongs to one term with the token before."""
    near_misses: list[tuple[Phrase, Ints]]
    """Frequent pairs that were left apart, each with the places of its first word."""


def bind(text: Text, words: WordList, roles: Roles, lexicon: Lexicon) -> Binding:
    return _Binder(text, words, roles, lexicon).bind()


class _Binder:
    def __init__(self, text: Text, words: WordList, roles: Roles, lexicon: Lexicon) -> None:
        self.text, self.words, self.roles, self.lexicon = text, words, roles, lexicon
        self.link = text.link.copy()
        self.frequencies: list[int] = np.bincount(words.word).tolist()
        self.plain = ~(roles.stopped | roles.letter | roles.number)
        self.refused = {words.find(term) for term, bound in lexicon.phrases.items() if not bound}

    def bind(self) -> Binding:
        merits = self._compounds() | self._lettered()
        learnt = self._learnt()
        merits |= {phrase.words: phrase.dice for phrase in learnt if phrase.strong}
        merits |= self._listed()
        phrases = [phrase for phrase in merits if phrase not in self.refused]
        runs, which = self._find(phrases)
        runs = without_overlaps(runs, np.array([merits[phrase] for phrase in phrases])[which], len(self.link))
        joined = self.link > SPACE
        joined[Runs(runs.starts + 1, runs.lengths - 1).places()] = True
        return Binding(joined, self._near_misses([c for c in learnt if c.words not in merits], joined))

    def _find(self, phrases: list[Phrase]) -> tuple[Runs, Ints]:
        """Where the phrases stand with a space in them. No match cuts a hyphenated word in two."""
        link, word, roles = self.link, self.words.word, self.roles
        article = self._a & self.text.small & after(self.plain & (link == SPACE))  # "Is hepatitis a risk?"
        # E. coli, but not "vitamin D. Coli..."
        may_join = ((link >= SPACE) & ~(article & (link == SPACE))) | ((link == DOT) & ~roles.stopped)
        runs, which = find_runs(word, phrases, link <= SPACE, may_join)
        whole = ~np.append(link > SPACE, False)[runs.ends]
        spaced = Runs(runs.starts + 1, runs.lengths - 1).any(link <= SPACE)
        return runs.where(whole & spaced), which[whole & spaced]

    @property
    def _a(self) -> Flags:
        return self.roles.letter & self.words.tokens_that("a".__eq__)

    def _compounds(self) -> dict[Phrase, float]:
        """Make "h index" and "h-index" one term: bind the open form, or open a hyphen that few authors write."""
        runs = runs_of(self.link > SPACE)
        runs = runs.where(runs.lengths > 1)
        compounds, which = distinct_runs(self.words.word, runs)

        def count(marked: Flags) -> Ints:
            return np.bincount(which[marked], minlength=len(compounds))

        hyphenated = np.bincount(which, minlength=len(compounds))
        spaced = np.bincount(self._find(compounds)[1], minlength=len(compounds))
        first, last = runs.starts, runs.ends - 1
        content = self.plain & ~self.roles.semi
        symbol = (self.roles.letter | self.roles.number) & ~self.roles.stopped
        designated = (content[first] & symbol[last]) | (
            symbol[first] & self.roles.letter[first] & self.plain[last]
        )
        usual = hyphenated >= _LEAST_SHARE_HYPHENATED * (hyphenated + spaced)
        usual &= (
            count(self.roles.stopped[first] | ~runs.any(self.plain)) == 0
        )  # IN-PATIENT is not "in patients"
        binds = usual | (count(designated & (runs.lengths == 2)) > 0)

        refused = flags(compound in self.refused for compound in compounds)
        opens = refused[which] | ((~binds & (spaced > 0))[which] & ~runs.any(~self.plain))
        inner = Runs(first + 1, runs.lengths - 1).where(opens).places()
        self.link[inner[self.link[inner] == HYPHEN]] = SPACE
        return {
            compounds[index]: dice(compounds[index], int(hyphenated[index] + spaced[index]), self.frequencies)
            for index in np.flatnonzero(binds & (spaced > 0))
        }

    def _lettered(self) -> dict[Phrase, float]:
        """Pairs such as VITAMIN-A and T-CELL, learnt where the letter has only one word to belong to."""
        text, link, roles = self.text, self.link, self.roles
        single = (link <= SPACE) & ~after(link > SPACE)
        letter, word = roles.letter & single, self.plain & single
        left, right = before(word) & (link == SPACE), after(word & (link == SPACE))
        in_series = before(before(letter) & ~word) | after(after(letter) & ~word)  # "B and T cells"
        initial = after(link == DOT)
        pronoun = self.words.tokens_that("i".__eq__)
        no_article = self._a & text.in_sentence & after(text.small & ~roles.semi)  # "Cyclosporin A therapy"
        follows = (
            letter & text.capitals & ~pronoun & ~initial & left & (~right | no_article) & ~after(link > SPACE)
        )
        follows &= ~(self._a & after(link == SPACE) & ~right & ~after(roles.stopped))  # "A 5 year study"
        leads = letter & ~roles.stopped & right & ~before(word & after(link == SPACE))
        genus = letter & initial & ~left & after(word & text.small)  # E. coli
        starts = np.concatenate(
            [np.flatnonzero(follows & ~in_series) - 1, np.flatnonzero((leads & ~in_series) | genus)]
        )
        pairs, which = distinct_runs(self.words.word, Runs(starts, np.full(len(starts), 2)))
        clear = np.bincount(which, minlength=len(pairs)).tolist()
        uses = np.bincount(self._find(pairs)[1], minlength=len(pairs)).tolist()
        return {
            pair: dice(pair, count, self.frequencies)
            for pair, count, total in zip(pairs, clear, uses, strict=True)
            if count >= _LEAST_SHARE_UNAMBIGUOUS * total
        }

    def _learnt(self) -> list[Collocation]:
        settings, roles = self.lexicon.settings, self.roles
        if not settings.learn_phrases:
            return []
        allowed = flags(word in self.lexicon.phrase_words for word in self.words.words)[self.words.word]
        ordinal = roles.number & self.words.tokens_that(
            lambda word: word.isalpha() or (word.isdigit() and len(word) < 3)
        )
        eligible = (self.plain & (~roles.semi | allowed)) | (ordinal & ~roles.stopped)
        # The more titles there are, the more pairs recur by chance.
        least = max(settings.phrase_titles, round(math.sqrt(self.text.item_count) / 75))
        return collocations(self.words.word, self.link, eligible, self.plain, least)

    def _listed(self) -> dict[Phrase, float]:
        lexicon = self.lexicon
        # A phrase that is stopped or corrected must be a term before that can happen to it.
        listed = [*lexicon.full_stop, *lexicon.semi_stop, *lexicon.phrases]
        decided = [d.term for d in lexicon.decisions if d.verb in ("bind", "stop", "semi-stop", "correct")]
        decided += [d.target for d in lexicon.decisions if d.verb == "correct"]
        return {
            phrase: merit + len(phrase) / 100
            for merit, terms in ((_LISTED, listed), (_DECIDED, decided))
            for term in terms
            if len(term) > 1 and (phrase := self.words.find(term))
        }

    def _near_misses(self, weak: list[Collocation], joined: Flags) -> list[tuple[Phrase, Ints]]:
        weak = [pair for pair in weak if pair.words not in self.refused]
        weak.sort(key=lambda pair: (-pair.uses * pair.dice, [self.words.words[word] for word in pair.words]))
        pairs = [pair.words for pair in weak[:_SUGGESTIONS]]
        alone = ~joined & ~after(joined)
        runs, which = find_runs(self.words.word, pairs, alone, alone & (self.link > BREAK))
        return [(pair, runs.starts[which == index]) for index, pair in enumerate(pairs)]
