"""The vocabulary of a set of items: its terms, how titles write them, and which items have them."""

from collections.abc import Callable

import msgspec
import numpy as np
import pyarrow as pa

from permuterm.model.arrays import Flags, Ints, distinct_by_row, offsets_of
from permuterm.model.filing import filing_key
from permuterm.words.binding import Binding, bind
from permuterm.words.lexicon import Lexicon
from permuterm.words.stopping import Roles, roles
from permuterm.words.term_headings import HeadingChooser, Term, Written
from permuterm.words.token_arrays import Text, read_text
from permuterm.words.token_runs import Runs, distinct_runs, runs_of
from permuterm.words.tokens import BREAK, SPACE
from permuterm.words.word_lists import Words
from permuterm.words.word_variants import WordList

STEPS = 4
_SEMI, _STOPPED = 1, 2  # the two low bits of a token, under the number of its variant


class Form(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """One way in which titles write a term."""

    text: str
    term: int
    uses: int
    spaced: int
    """How many of those uses were bound across a space."""
    closing: int
    """How many of them end a title or a clause, as subjects often do and qualifiers seldom."""
    keys: Words
    """The key that each of its words files under."""
    leads: Words
    """For each of its words, the heading of that word if it should lead a reader here, or else ""."""


class NearMiss(msgspec.Struct, frozen=True):
    """Two terms that are often adjacent, but were not bound."""

    first: int
    second: int
    items: list[int]


class Vocabulary(msgspec.Struct, frozen=True):
    terms: list[str]
    """Printed forms, in filing order."""
    primary: Flags
    offsets: Ints
    ranks: Ints
    """Item i has the distinct terms ranks[offsets[i]:offsets[i + 1]], ascending."""
    forms: list[Form]
    """In the order of their terms."""
    form_offsets: Ints
    form_numbers: Ints
    """Each item's forms, in the same way."""
    never: list[tuple[int, int]]
    see_also: list[tuple[str, int]]
    near_misses: list[NearMiss]
    overlong: list[tuple[int, int]]
    """Each item that has more terms than the limit, and how many it has."""

    def item_counts(self) -> Ints:
        """How many items have each term."""
        return np.bincount(self.ranks, minlength=len(self.terms))

    def variants(self) -> list[list[Form]]:
        """The forms of each term, the most used first."""
        found: list[list[Form]] = [[] for _ in self.terms]
        for form in self.forms:
            found[form.term].append(form)
        return found


def learn(
    items: pa.Table, lexicon: Lexicon, advance: Callable[[int], None] = lambda amount: None
) -> Vocabulary:
    """Find the terms of `items`, which has `language` and the columns that the settings name as sources."""
    text = read_text(items, lexicon.settings.sources)
    advance(1)
    words = WordList(text, lexicon)
    token_roles = roles(text, words, lexicon, items["language"].combine_chunks().cast(pa.string()))
    advance(1)
    binding = bind(text, words, token_roles, lexicon)
    advance(1)
    vocabulary = _assemble(text, words, token_roles, binding, lexicon)
    advance(1)
    return vocabulary


def _assemble(text: Text, words: WordList, roles: Roles, binding: Binding, lexicon: Lexicon) -> Vocabulary:
    runs = runs_of(binding.joined)
    written, which = _written_forms(words, roles, runs)
    spaced = np.bincount(which[runs.any(binding.joined & (text.link <= SPACE))], minlength=len(written))
    closing = np.bincount(which[np.append(text.link == BREAK, True)[runs.ends]], minlength=len(written))
    namer = HeadingChooser(words, lexicon)
    terms = sorted(namer.terms(written), key=lambda term: (filing_key(term.heading), term.heading))
    forms, renumbered = _forms(terms, written, spaced.tolist(), closing.tolist(), words, lexicon)

    kept = renumbered[which] >= 0
    starts, numbers = runs.starts[kept], renumbered[which[kept]]
    ranks = np.array([form.term for form in forms], np.int32)[numbers]
    near_misses = _near_misses(binding, text, starts, ranks)
    within, overlong = _within_limit(text.item[starts], ranks, text.item_count, lexicon.settings.max_terms)
    item = text.item[starts[within]]

    rank_of_key = {term.key: rank for rank, term in enumerate(terms)}

    def rank(term: Words) -> int:
        return rank_of_key.get(namer.key_of(term), -1)

    never = {(rank(first), rank(second)) for first, second in lexicon.never}
    sources = [(source, rank(source), rank(target)) for source, target in lexicon.see_also]
    return Vocabulary(
        [term.heading for term in terms],
        np.array([term.status == "accept" for term in terms], bool),
        *distinct_by_row(item, ranks[within], text.item_count),
        forms,
        *distinct_by_row(item, numbers[within], text.item_count),
        never=sorted(pair for pair in never if -1 not in pair),
        see_also=[
            (terms[known].heading if known >= 0 else "-".join(source), target)
            for source, known, target in sources
            if target >= 0
        ],
        near_misses=near_misses,
        overlong=overlong,
    )


def _written_forms(words: WordList, roles: Roles, runs: Runs) -> tuple[list[Written], Ints]:
    """The distinct runs of variants and their roles, since WHO is stopped in some titles only."""
    sequences, which = distinct_runs(
        words.variant * 4 + roles.semi * np.int8(_SEMI) + roles.stopped * np.int8(_STOPPED), runs
    )
    written = [
        Written(
            tuple([value // 4 for value in sequence]),
            tuple([not value & (_SEMI | _STOPPED) for value in sequence]),
            all(value & _STOPPED for value in sequence),
            uses,
        )
        for sequence, uses in zip(sequences, np.bincount(which).tolist(), strict=True)
    ]
    return written, which


def _forms(
    terms: list[Term],
    written: list[Written],
    spaced: list[int],
    closing: list[int],
    words: WordList,
    lexicon: Lexicon,
) -> tuple[list[Form], Ints]:
    """The forms in a fixed order, and the new number of each written form, or -1 if it is stopped."""
    alone = {term.key[0]: term.heading for term in terms if len(term.key) == 1}
    keys = [words.words[word] for word in words.word_of_variant]
    headings = [alone.get(key, unified) for key, unified in zip(keys, words.unified, strict=True)]
    # FACTOR is a co-term only, but a reader may well look for IMPACT-FACTOR there.
    nouns = [key in lexicon.phrase_words for key in keys]
    forms: list[Form] = []
    renumbered = np.full(len(written), -1, np.int32)
    for rank, term in enumerate(terms):
        own = []
        for number in term.forms:
            variants, significant, _, uses = written[number]
            leads = [headings[v] if leading else "" for v, leading in zip(variants, significant, strict=True)]
            if spaced[number] and nouns[variants[-1]]:
                leads[-1] = headings[variants[-1]]
            text, own_keys = (
                "-".join([words.as_written[v] for v in variants]),
                tuple([keys[v] for v in variants]),
            )
            own.append(
                (Form(text, rank, uses, spaced[number], closing[number], own_keys, tuple(leads)), number)
            )
        own.sort(key=lambda pair: (-pair[0].uses, pair[0].text, pair[0].leads, pair[0].closing))
        for form, number in own:
            renumbered[number] = len(forms)
            forms.append(form)
    return forms, renumbered


def _near_misses(binding: Binding, text: Text, starts: Ints, ranks: Ints) -> list[NearMiss]:
    rank_at = np.full(len(text.item) + 1, -1, np.int32)
    rank_at[starts] = ranks
    found = []
    for places in binding.near_misses:
        places = places[(rank_at[places] >= 0) & (rank_at[places + 1] >= 0)]
        if len(places) > 1:
            first, second = rank_at[places[0] : places[0] + 2].tolist()
            found.append(NearMiss(first, second, sorted(set(text.item[places].tolist()))))
    return found


def _within_limit(
    item: Ints, ranks: Ints, item_count: int, limit: int
) -> tuple[Flags, list[tuple[int, int]]]:
    """Which occurrences are among their item's first `limit` terms, since n terms make n² entries."""
    within = np.ones(len(item), bool)
    overlong = []
    counts = np.bincount(item, minlength=item_count)
    if counts.max(initial=0) > limit:
        order, offsets = np.argsort(item, kind="stable"), offsets_of(counts)
        for row in np.flatnonzero(counts > limit).tolist():
            places = order[offsets[row] : offsets[row + 1]]
            distinct = list(dict.fromkeys(ranks[places].tolist()))
            if len(distinct) > limit:
                within[places] = np.isin(ranks[places], distinct[:limit])
                overlong.append((row, len(distinct)))
    return within, overlong
