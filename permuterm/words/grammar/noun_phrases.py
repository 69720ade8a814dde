"""Binding noun phrases, and dividing the long ones where the other titles and the keywords show the joints.

A *stretch* is a run of adjectives and nouns that ends in a noun. Every way of cutting it into parts has a
merit, the sum of those of its parts, and the best way is found for all stretches at once.
"""

import re

import numpy as np
from numpy.typing import NDArray

from permuterm.model.arrays import Flags, Ints, after, before, latest, run_lengths
from permuterm.words.grammar import dictionary
from permuterm.words.grammar.term_uses import is_significant_noun
from permuterm.words.grammar.units import Units
from permuterm.words.phrases import Phrase
from permuterm.words.token_runs import Runs, run_numbers, runs_of

Merits = NDArray[np.float64]

_LONGEST = 4  # units
# The merit of a part that nothing else in the catalog bears on, by its length. Two words always bind, three
# stay together unless the catalog shows a joint, and four are cut in the middle unless it shows that they are
# one.
_MERIT = {2: 1.0, 3: 1.5, 4: 1.0}
_ADJECTIVE_FIRST = 0.2
_LONE_ADJECTIVE = -0.4
_LONE_COMPOUND = -1.0  # an adjective that holds a noun, as LOW-DENSITY, and so would be a poor heading
_PER_DOUBLING_ALONE = 0.9  # of the other titles in which the part is a whole stretch
_PER_DOUBLING_WITHIN = 0.3  # of the other titles that have it at all
_ESTABLISHED = 3.0  # a long part that is often whole, however common its own parts are
_LEAST_FOR_ESTABLISHED = 3
_KEYWORD = 1.5
_WEAK = -0.15  # a vague word at either end that other phrases have, as ANALYSIS or HIGH
_BARRED = -9.0  # any other vague word there
_CUT_SHORT = -0.5  # a part that stops before its stretch does, and that is whole nowhere else
_DOUBTFUL_END = -0.6  # a last word that more likely qualifies the next, as one in -ing does
_NEVER = -1e9
_OFTEN_ALONE = 50
_MOST_PHRASES = 50  # that end in one noun; beyond that it is a heading with co-terms
_OF_PHRASE = re.compile("[NS] o(?: J)? [NS](?![ ='][JNSP])")  # quality of care
_AND_PHRASE = re.compile("N c N[ =][NS](?![ ='][JNSP])")  # library and information science


def bind_phrases(units: Units, keywords: list[Phrase]) -> Flags:
    """Whether each unit is in one noun phrase with the unit before."""
    joined = _with_stop_words(units, keywords)
    stretches = _Stretches(units, keywords)
    return joined | _without_crowds(units, stretches.best_division(), stretches.kinds)


def _with_stop_words(units: Units, keywords: list[Phrase]) -> Flags:
    """Bind the phrases that hold OF or AND, where they are keywords or recur."""
    tags, joined = units.tags, np.zeros(len(units), bool)
    keyword_length = np.zeros(len(units), np.int64)
    found = units.find_phrases(keywords)
    keyword_length[found.starts] = found.lengths
    unbound = units.find(units.lexicon.unbound).tails().flags(len(units))
    for pattern, may_open in (_OF_PHRASE, units.of_class("of")), (_AND_PHRASE, ~units.vague):
        runs = tags.find(pattern)
        runs = runs.where(runs.tails().any(~unbound))
        runs = runs.where(~(before(tags.among("JNSP")) & tags.after_gap(" ="))[runs.starts])
        numbers = run_numbers(units.words.word, units.in_tokens(runs))
        recurs = np.bincount(numbers, ~units.text.repeated[units.first[runs.starts]], 1)[numbers] > 1
        recurs &= may_open[runs.starts] & ~units.vague[runs.ends - 1]
        runs = runs.where(
            recurs | ((keyword_length[runs.starts] == runs.lengths) & ~units.vague[runs.starts])
        )
        tags.set(runs.places(), "Y")
        joined[runs.tails().places()] = True
    return joined


class _Stretches:
    def __init__(self, units: Units, keywords: list[Phrase]) -> None:
        self.units, tags = units, units.tags
        self.noun, self.adjective = tags.among("NSPF"), tags.among("JE")
        self.kinds = run_numbers(units.words.word, units.runs)
        """A number for each unit, the same for units of the same words."""
        self.fresh = ~units.text.repeated[units.first]
        self.keywords = units.find_phrases(keywords)
        self.inner = self._inner()
        """Whether each unit is in one stretch with the unit before."""
        alone = np.bincount(self.kinds[~self.inner & ~after(self.inner)], minlength=self.kinds.max() + 1)
        self.subject = (
            tags.among("PF") | units.tokens.acronym[units.first] | (alone[self.kinds] > _OFTEN_ALONE)
        )
        """Whether each unit is a name, or is so often alone that a vague word would only scatter it."""
        self.may_bind = units.tokens.phrase_word[units.last]

    def _inner(self) -> Flags:
        units, tags = self.units, self.units.tags
        member = self.noun | self.adjective
        inner = member & before(member) & tags.after_gap(" ='")
        eponym = units.of_class("eponym") | units.of_class("place")
        kinds = self.kinds.max(initial=0) + 1
        alone = np.bincount(self.kinds[tags.among("P") & ~after(inner)], minlength=kinds)[self.kinds] > 0
        # A thing may be named after someone who is no subject here: BONELLI'S EAGLE.
        obscure = tags.among("P") & ~alone & ~units.words.tokens_that(dictionary.is_name)[units.first]
        thing = self.noun & ~units.vague & ~units.words.tokens_that(dictionary.is_abstract)[units.last]
        owned = (
            (before(tags.among("PF")) & eponym) | before(units.of_class("group")) | (before(obscure) & thing)
        )
        inner &= ~tags.after_gap("'") | owned
        # A plural seldom qualifies a noun, nor does a noun an adjective.
        inner &= ~(before(tags.among("S")) & tags.after_gap(" ") & ~self._in_keyword())
        inner &= ~(before(self.noun) & self.adjective & tags.after_gap(" ") & ~self._in_keyword())
        # Titles in capitals drop the possessive: HEGEL PHENOMENOLOGY.
        owner = tags.among("P") & units.text.shouted[units.first]
        inner &= ~(before(owner) & (before(alone) | ~thing)) | eponym | tags.among("P")
        refused = units.find(units.lexicon.unbound)
        inner[refused.where(refused.lengths > 1).ends - 1] = False
        return inner

    def _in_keyword(self) -> Flags:
        return self.keywords.tails().flags(len(self.units))

    def best_division(self) -> Flags:
        """Whether each unit is in one part with the unit before."""
        size = len(self.inner)
        depth = np.arange(size) - latest(~self.inner)
        merits = self._merits(depth)
        best, length = merits[1].copy(), np.ones(size, np.int64)
        steps = [np.flatnonzero(self.inner)]
        while len(ends := steps[-1][depth[steps[-1]] == len(steps)]):
            options = [
                merits[n][ends] + (best[ends - n] if n <= len(steps) else 0)
                for n in range(1, min(len(steps) + 1, _LONGEST) + 1)
            ]
            best[ends], length[ends] = np.max(options, axis=0), np.argmax(options, axis=0) + 1
            steps.append(steps[-1][depth[steps[-1]] > len(steps)])
        joined, ends = self.inner.copy(), np.flatnonzero(self.inner & ~after(self.inner))
        while len(ends):
            starts = ends + 1 - length[ends]
            joined[starts] = False
            ends = starts[self.inner[starts]] - 1
        return joined

    def _merits(self, depth: Ints) -> dict[int, Merits]:
        """For each length, the merit of the part of that length that ends at each unit."""
        units, size = self.units, len(depth)
        merits = {1: np.where(self.adjective & ~units.vague, _LONE_ADJECTIVE, 0.0)}
        merits[1][self.adjective & units.runs.any(is_significant_noun(units)) & (units.runs.lengths > 1)] = (
            _LONE_COMPOUND
        )
        # A stretch is still whole without the vague words at its edges: "new citation index methods".
        opens = ~self.inner | before(units.vague & ~self.inner & ~units.tags.among("E"))
        closes = ~after(self.inner) | after(units.vague & ~after(self.inner))
        compounds = np.flatnonzero((units.runs.lengths > 1) & ~units.vague & (self.noun | self.adjective))
        within, alone = self._others(
            self.kinds[compounds], compounds, (opens & closes & self.noun)[compounds]
        )
        merits[1][compounds] += np.where(alone > 0, _MERIT[2] + _evidence(within, alone), 0)
        ends, numbers = np.flatnonzero(self.inner), self.kinds.astype(np.int64)
        earlier = numbers[ends - 1]
        for length in range(2, _LONGEST + 1):
            starts = ends + 1 - length
            _, which = np.unique(earlier * (numbers.max(initial=0) + 1) + numbers[ends], return_inverse=True)
            within, alone = self._others(which, ends, opens[starts] & closes[ends])
            keyword = np.isin(starts, self.keywords.starts[self.keywords.lengths == length])
            merit = _MERIT[length] + _ADJECTIVE_FIRST * self.adjective[starts] + _KEYWORD * keyword
            merit += _evidence(within, alone)
            merit += self._vagueness(starts, ends, within) * ~keyword
            merit += _CUT_SHORT * (~closes[ends] & (alone == 0) & ~keyword)
            merit += _ESTABLISHED * ((length > 2) & (alone >= _LEAST_FOR_ESTABLISHED))
            merit += (
                _DOUBTFUL_END
                * (units.tokens.among("GAW")[units.last] & ~closes & ~units.tags.after_gap("="))[ends]
            )
            merit[~self.noun[ends]] = _NEVER
            merits[length] = np.full(size, _NEVER)
            merits[length][ends] = merit
            longer = np.append(self.inner, False)[ends + 1]
            ends, earlier = ends[longer] + 1, which[longer].astype(np.int64)
        return merits

    def _others(self, parts: Ints, ends: Ints, whole: Flags) -> tuple[Merits, Merits]:
        """For each part, how many other titles have it, and how many have it as a whole stretch."""
        fresh = self.fresh[ends]
        within = np.maximum(np.bincount(parts, fresh, 1)[parts] - 1, 0)
        return within, np.minimum(np.bincount(parts, fresh & whole, 1)[parts] - (fresh & whole), within)

    def _vagueness(self, starts: Ints, ends: Ints, others: Merits) -> Merits:
        """What a part loses by vague words, unless enough other titles have it."""
        vague, listed = self.units.vague, self.may_bind
        named = self.units.tags.among("PF")[ends - 1] & self.units.of_class("eponym")[ends]
        barred = (
            vague[ends]
            & ~listed[ends]
            & ~named
            & (self.adjective[ends - 1] | ((ends > starts + 1) & (others < 2)))
        )
        barred |= vague[ends] & ~listed[ends] & ~named & self.subject[ends - 1] & (others < 2)
        barred |= (
            vague[starts]
            & ~listed[starts]
            & (others < 1)
            & ~(self.noun[starts] & ~vague[ends] & (ends == starts + 1))
        )
        barred |= ~Runs(starts, ends + 1 - starts).any(~vague) & (others < 1) & ~(self.noun & listed)[
            starts
        ] | (vague[starts] & vague[ends] & ~listed[ends] & (others < 2))
        weak = ((vague[ends] & (ends > starts + 1)) | (vague[starts] & self.adjective[starts])) & (others < 1)
        return np.where(barred, _BARRED, np.where(weak, _WEAK, 0.0))


def _evidence(within: Merits, alone: Merits) -> Merits:
    return _PER_DOUBLING_ALONE * np.log2(1 + alone) + _PER_DOUBLING_WITHIN * np.log2(1 + within)


def _without_crowds(units: Units, joined: Flags, kinds: Ints) -> Flags:
    """Take the last noun off its rarer phrases, where it has too many for cross-references."""
    compound_adjective = units.tags.among("J") & (units.runs.lengths > 1)
    for _ in range(2):  # what is left of a phrase may end in a crowded noun too
        runs = runs_of(joined)
        runs = runs.where((runs.lengths > 1) & ~units.vague[runs.ends - 1])
        _, example, which, uses = np.unique(
            run_numbers(kinds, runs), return_index=True, return_inverse=True, return_counts=True
        )
        heads = kinds[runs.ends[example] - 1]
        order = np.lexsort((-uses, heads))
        first = np.diff(heads[order], prepend=-1) != 0
        place = np.arange(len(order)) - latest(first)
        dropped = np.zeros(len(order), bool)
        dropped[order] = (run_lengths(first) > _MOST_PHRASES) & ((place >= _MOST_PHRASES) | (uses[order] < 2))
        last = runs.ends[dropped[which]] - 1
        joined[last[~compound_adjective[last - 1]]] = False
    return joined
