"""The vocabulary of a set of items: its terms, how titles write them, and which items have them."""

from collections.abc import Callable

import msgspec
import numpy as np
import pyarrow as pa

from permuterm.model.arrays import Flags, Ints, distinct_by_row, offsets_of, rows_of
from permuterm.words.binding import Binding, bind
from permuterm.words.division import COTERM, HEADING, HIDDEN, Division, by_lists
from permuterm.words.furniture import is_furniture
from permuterm.words.grammar.analysis import by_grammar
from permuterm.words.grammar.hyphens import with_dashes
from permuterm.words.grammar.possessives import with_possessives
from permuterm.words.item_decisions import added_headings, struck_headings
from permuterm.words.lexicon import Lexicon
from permuterm.words.lines import lines_of
from permuterm.words.restated_terms import restated_by_keywords
from permuterm.words.stopping import roles
from permuterm.words.term_forms import Form, FormMaker, written_forms
from permuterm.words.term_headings import HeadingChooser, Term
from permuterm.words.term_names import TermNames
from permuterm.words.title_pieces import Kind
from permuterm.words.token_arrays import Text, read_text
from permuterm.words.token_runs import runs_of
from permuterm.words.tokens import BREAK, SPACE
from permuterm.words.word_variants import WordList

STEPS = 4


class NearMiss(msgspec.Struct, frozen=True):
    """Two terms that are often adjacent, but were not bound."""

    first: int
    second: int
    items: list[int]


class Vocabulary(msgspec.Struct, frozen=True):
    terms: list[str]
    """Printed forms, in filing order."""
    primary: Flags
    """Whether a term is a heading for any item."""
    offsets: Ints
    ranks: Ints
    """Item i has the distinct terms ranks[offsets[i]:offsets[i + 1]], ascending."""
    uses: Ints
    """For each of `ranks`, whether the item has the term as a heading, as a co-term or only for look-up."""
    forms: list[Form]
    """In the order of their terms."""
    form_offsets: Ints
    form_numbers: Ints
    """Each item's forms, in the same way."""
    never: list[tuple[int, int]]
    see_also: list[tuple[str, int]]
    see: list[tuple[str, int]]
    filed_as: dict[str, str]
    """The headings that an editor has filed under other words."""
    acronyms: list[tuple[int, list[str]]]
    """Each acronym that may stand for several things, and those."""
    names: Ints
    """The terms that are the names of people, places or works."""
    near_misses: list[NearMiss]
    overlong: list[tuple[int, int]]
    """Each item that has more terms than the limit, and how many it has."""
    furniture: Ints
    """The items that have no headings because they are furniture."""

    def item_counts(self) -> Ints:
        """How many items have each term."""
        return np.bincount(self.ranks, minlength=len(self.terms))

    def counts_by_item(self) -> tuple[Ints, Ints]:
        """How many printed terms each item has, and how many of them are headings."""
        rows, size = rows_of(self.offsets), len(self.offsets) - 1
        return np.bincount(rows[self.uses != HIDDEN], minlength=size), np.bincount(
            rows[self.uses == HEADING], minlength=size
        )

    def variants(self) -> list[list[Form]]:
        """The forms of each term, the most used first."""
        found: list[list[Form]] = [[] for _ in self.terms]
        for form in self.forms:
            found[form.term].append(form)
        return found


def text_of(items: pa.Table, lexicon: Lexicon, furniture: Flags | None = None) -> Text:
    """The tokens of all that is indexed."""
    text = read_text(lines_of(items, lexicon.settings, furniture, added_headings(items, lexicon)), len(items))
    return with_dashes(with_possessives(text)) if lexicon.settings.noun_phrases else text


def learn(
    items: pa.Table, lexicon: Lexicon, advance: Callable[[int], None] = lambda amount: None
) -> Vocabulary:
    """Find the terms of `items`, a table of records."""
    omits = lexicon.settings.furniture == "omit"
    furniture = is_furniture(items, lexicon.stoplists) if omits else np.zeros(len(items), bool)
    text = text_of(items, lexicon, furniture)
    advance(1)
    words = WordList(text, lexicon)
    token_roles = roles(text, words, lexicon, items["language"].combine_chunks().cast(pa.string()))
    advance(1)
    binding = bind(text, words, token_roles, lexicon)
    if lexicon.settings.noun_phrases and len(text.form):
        division = by_grammar(items, text, words, token_roles, binding, lexicon)
    else:
        division = by_lists(text, token_roles, binding)
    advance(1)
    vocabulary = _assemble(items, text, words, binding, division, lexicon)
    advance(1)
    return msgspec.structs.replace(vocabulary, furniture=np.flatnonzero(furniture))


def _assemble(
    items: pa.Table, text: Text, words: WordList, binding: Binding, division: Division, lexicon: Lexicon
) -> Vocabulary:
    runs = runs_of(division.joined)
    written, which = written_forms(words, division, runs)
    spaced = np.bincount(which[runs.any(division.joined & (text.link <= SPACE))], minlength=len(written))
    closing = np.bincount(which[np.append(text.link == BREAK, True)[runs.ends]], minlength=len(written))
    chooser = HeadingChooser(words, division, lexicon)
    names = TermNames(chooser.terms(written), chooser, lexicon)
    terms = names.terms
    forms, renumbered = FormMaker(terms, words, lexicon).forms(written, spaced.tolist(), closing.tolist())

    kept = renumbered[which] >= 0
    starts, numbers = runs.starts[kept], renumbered[which[kept]]
    ranks = np.array([form.term for form in forms], np.int32)[numbers]
    near_misses = _near_misses(binding, text, starts, ranks)
    within, overlong = _within_limit(text.item[starts], ranks, text.item_count, lexicon.settings.max_terms)
    starts, ranks, numbers = starts[within], ranks[within], numbers[within]
    item = text.item[starts]

    uses = _uses(division.use[starts], text.kind[starts], ranks, terms, names)
    if lexicon.settings.noun_phrases:
        uses[restated_by_keywords(item, numbers, text.kind[starts], forms)] = HIDDEN
    for row, rank in struck_headings(items, lexicon, names.ranks):
        uses[(item == row) & (ranks == rank)] = HIDDEN
    offsets, own_ranks, own_uses = _by_item(item, ranks, uses, text.item_count)
    never = {(names.rank(first), names.rank(second)) for first, second in lexicon.never}
    return Vocabulary(
        [term.heading for term in terms],
        np.bincount(ranks[uses == HEADING], minlength=len(terms)) > 0,
        offsets,
        own_ranks,
        own_uses,
        forms,
        *distinct_by_row(item, numbers, text.item_count),
        never=sorted(pair for pair in never if -1 not in pair),
        see_also=names.references(lexicon.see_also),
        see=names.references(lexicon.see),
        filed_as=names.filed_as,
        acronyms=[
            (rank, [names.heading(long_form) for long_form in long_forms])
            for short, long_forms in division.doubtful_ties.items()
            if (rank := names.rank(short)) >= 0
        ],
        names=_names(division, starts, ranks),
        near_misses=near_misses,
        overlong=overlong,
        furniture=np.zeros(0, np.int64),
    )


def _uses(by_grammar: Ints, kinds: Ints, ranks: Ints, terms: list[Term], names: TermNames) -> Ints:
    """The use of each occurrence, once the lists and the editors have had their say."""
    most = np.array([HEADING if term.status == "accept" else COTERM for term in terms], np.int8)
    uses: Ints = np.minimum(by_grammar, most[ranks])
    uses[np.isin(ranks, names.accepted) & (kinds != Kind.APPARATUS)] = HEADING
    uses[kinds == Kind.ADDED] = HEADING
    return uses


def _names(division: Division, starts: Ints, ranks: Ints) -> Ints:
    if division.named is None:
        return np.zeros(0, np.int64)
    return np.flatnonzero(2 * np.bincount(ranks, division.named[starts]) >= np.maximum(np.bincount(ranks), 1))


def _by_item(item: Ints, ranks: Ints, uses: Ints, item_count: int) -> tuple[Ints, Ints, Ints]:
    """Offsets, each item's distinct terms, and the best use that it has of each."""
    offsets, codes = distinct_by_row(item, ranks * np.int32(3) + uses, item_count)
    rows, (ranks, uses) = rows_of(offsets), np.divmod(codes, 3)
    best = np.append((np.diff(ranks) != 0) | (np.diff(rows) != 0), True)[: len(ranks)]
    return offsets_of(np.bincount(rows[best], minlength=item_count)), ranks[best], uses[best].astype(np.int8)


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
