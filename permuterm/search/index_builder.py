"""The rows of the look-up index that depend on the terms, which are those of the period's edition."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property
from itertools import chain, pairwise

import numpy as np
import pyarrow as pa

from permuterm.indexes.cited_works import times_cited
from permuterm.indexes.compilation import Compilation
from permuterm.indexes.title_terms import vocabulary
from permuterm.model.arrays import Ints, distinct_by_row, offsets_of, rows_of, take_rows
from permuterm.search.field_tables import field_rows, keyed_rows
from permuterm.search.record_tables import RecordTables
from permuterm.search.stored_numbers import Rows as Rows
from permuterm.search.stored_numbers import stored, stored_rows
from permuterm.search.title_tables import ShortWords, TitleWords, long_form_rows
from permuterm.words.casing import folded
from permuterm.words.lexicon import Lexicon
from permuterm.words.term_forms import Form
from permuterm.words.term_headings import may_close
from permuterm.words.tokens import tokens


class IndexBuilder:
    """The rows of the index. The search of the HTML edition is written from the same rows."""

    def __init__(self, compilation: Compilation, lexicon: Lexicon) -> None:
        self.scope, self.terms, self.lexicon = compilation.scope, compilation.terms, lexicon
        self.stopped = {lexicon.key(word) for word in lexicon.stop_words()}
        known = vocabulary(self.scope, compilation.reporter)
        rank = {text: rank for rank, text in enumerate(self.terms.terms)}
        self.forms = [(form, rank[text]) for form in known.forms if (text := known.terms[form.term]) in rank]

        self._defined = {
            folded(known.terms[n]): long[0].lower().replace("-", " ") for n, long in known.acronyms
        }

        self.lengths = self._lengths()
        self.cited = np.zeros(len(self.scope.items), np.int64)
        if compilation.has_references:
            self.cited = times_cited(self.scope, compilation.works)
        self.order = self._by_merit()
        """For each item number, its place in `scope.rows`."""
        self.rows = self.scope.rows[self.order]
        self.offsets, self.ranks = take_rows(self.terms.offsets, self.terms.ranks, self.order)
        self._postings = distinct_by_row(self.ranks, rows_of(self.offsets), len(self.terms.terms))
        self.records = RecordTables(self.scope, lexicon, self.rows)

    @property
    def title_words(self) -> TitleWords:
        return self.records.title_words

    def _lengths(self) -> Ints:
        """Each title's indexed words. PRELEUKEMIA is two if it is ever hyphenated: LEUKEMIA finds it."""
        words = [0] * len(self.terms.terms)
        for form, rank in self.forms:
            if len(keys := form.keys) > words[rank]:
                own = keys if self.stopped.isdisjoint(keys) else [k for k in keys if k not in self.stopped]
                words[rank] = max(words[rank], len(own))
        return np.diff(offsets_of(np.array(words, int)[self.terms.ranks])[self.terms.offsets])

    def _by_merit(self) -> Ints:
        """The items in order of merit.

        A short title is more nearly about each word, and a cited item leads on to others.
        """
        rows, items = self.scope.rows, self.scope.items
        merit = np.sqrt(1 + self.cited[rows]) / np.maximum(self.lengths, 1)
        year, month = (items[name].fill_null(0).to_numpy()[rows] for name in ("year", "month"))
        return np.lexsort((-month, -year, -merit))

    def word_tables(self) -> dict[str, Rows]:
        """The tables that the site's search has."""
        fields = field_rows(self.scope, self.rows, self.records.slots, with_former_codes=True)
        return self.term_tables(self.title_words.short_words, self.records.plain_uses) | {"field": fields}

    def term_tables(self, short_words: ShortWords, plain_uses: pa.Table) -> dict[str, Rows]:
        """The arguments tell of the titles of all the items. `plain_uses` names those by number."""
        terms, terms_of = self.terms, self._terms_by_word()
        numbers, postings = range(len(terms.terms)), stored_rows(*self._postings)
        return {
            "term": zip(numbers, terms.terms, terms.primary.tolist(), postings, strict=True),
            "word": self._words(terms_of, dict(keyed_rows(plain_uses))),
            "spelling": ((*pair, self.spellings[pair]) for pair in sorted(self.spellings)),
            "bond": self._bonds(),
            "related": self._related(terms_of),
            "long_form": long_form_rows(
                short_words.acronyms(), [form for form, _ in self.forms], self._defined, self.stopped
            ),
        }

    def lists(self) -> dict[str, bytes]:
        written = dict.fromkeys(text for (text, _), _ in self.spellings.most_common())
        lists = {"offsets": self.offsets, "ranks": self.ranks, "lengths": self.lengths[self.order]}
        return {name: stored(each) for name, each in lists.items()} | {
            "spellings": " ".join(written).encode()
        }

    @cached_property
    def spellings(self) -> Counter[tuple[str, str]]:
        """The uses of each folded word under each key."""
        written: defaultdict[tuple[str, str], int] = defaultdict(int)
        for form, _ in self.forms:
            for pair in zip(form.words, form.keys, strict=True):
                written[pair] += form.uses
        uses: defaultdict[tuple[str, str], int] = defaultdict(int)
        for (word, key), count in written.items():
            uses[folded(word), key] += count
        return Counter(uses)

    def _terms_by_word(self) -> dict[str, set[int]]:
        terms_of: defaultdict[str, set[int]] = defaultdict(set)
        closed: defaultdict[str, set[int]] = defaultdict(set)
        for form, rank in self.forms:
            for key in form.keys:
                terms_of[key].add(rank)
            if len(form.keys) > 1:  # so that "hindex" and "il2" find H-INDEX and IL-2
                for parts in form.keys, *self._compounds(form):
                    closed["".join(parts)].add(rank)
        if self.lexicon.corrections:  # an editor's heading may have words that no title has
            for rank, term in enumerate(self.terms.terms):
                for keys in self.lexicon.query(term):
                    terms_of[next(filter(terms_of.__contains__, keys), keys[0])].add(rank)
        terms_of.update({key: ranks for key, ranks in closed.items() if key not in terms_of})
        for key, rank in list(self._open_and_closed(terms_of)):
            terms_of[key].add(rank)
        return terms_of

    def _open_and_closed(self, terms_of: dict[str, set[int]]) -> Iterator[tuple[str, int]]:
        """Words, each with a term that holds its other form: HEALTH-CARE and HEALTHCARE find the same."""
        alone = self._lone_terms
        closed = {
            keys: word
            for form, rank in self.forms
            for keys in self._compounds(form)
            if not (word := "".join(keys)).isdigit()
            and word not in self.lexicon.distinct
            and (
                alone.get(word, rank) == rank or (keys != form.keys and may_close(keys))
            )  # T-ALL is not TALL
        }
        opened = {word: keys for keys, word in closed.items()}
        for form, rank in self.forms:
            if len(form.keys) > 1 and not closed.keys().isdisjoint(pairwise(form.keys)):
                yield from ((closed[pair], rank) for pair in pairwise(form.keys) if pair in closed)
            if not opened.keys().isdisjoint(form.keys):
                yield from ((part, rank) for key in form.keys for part in opened.get(key, ()))

    def _compounds(self, form: Form) -> list[tuple[str, ...]]:
        """The pairs of a form's words that other titles may close up: its own two, or two with a hyphen."""
        if len(form.keys) == 2:
            return [form.keys]
        if not self.lexicon.settings.noun_phrases or "-" not in form.text:
            return []
        pairs = zip(pairwise(form.keys), pairwise(form.words), strict=True)
        return [keys for keys, words in pairs if "-".join(words) in form.text]

    @cached_property
    def _lone_terms(self) -> dict[str, int]:
        """For each word that is a term by itself, that term."""
        return {form.keys[0]: rank for form, rank in self.forms if len(form.keys) == 1}

    def _words(self, terms_of: dict[str, set[int]], plain: dict[str, bytes]) -> Rows:
        keys = sorted(terms_of)
        for key, (ranks, items) in zip(keys, self._listed([terms_of[key] for key in keys]), strict=True):
            yield key, ranks, items, self._lone_terms.get(key), plain.get(key, b"")

    def _bonds(self) -> Rows:
        stopped = [(form, rank) for form, rank in self.forms if not self.stopped.isdisjoint(form.keys)]
        phrases = {pair for form, _ in stopped if form.spaced for pair in self._stopped_ends(form)}
        bonds = defaultdict(set)
        for form, rank in stopped:
            for pair in phrases.intersection(pairwise(form.keys)):
                bonds[pair].add(rank)
        pairs = sorted(bonds)
        for pair, (_, items) in zip(pairs, self._listed([bonds[pair] for pair in pairs]), strict=True):
            yield *pair, items

    def _stopped_ends(self, form: Form) -> Iterator[tuple[str, ...]]:
        if form.keys[0] in self.stopped:
            yield form.keys[:2]
        if form.keys[-1] in self.stopped:
            yield form.keys[-2:]

    def _related(self, terms_of: dict[str, set[int]]) -> Rows:
        """The cross-references that lead beyond what a word finds by itself."""
        keys = {self.terms.terms[rank]: form.keys[0] for form, rank in self.forms if len(form.keys) == 1}
        rank = {text: rank for rank, text in enumerate(self.terms.terms)}
        pairs = {
            (keys.get(each.source) or self.lexicon.key(each.source), each.target)
            for each in self.terms.crossrefs
            if (each.kind == "see also" or self.lexicon.see)
            and (each.source in keys or len(tokens(each.source)) == 1)
        }
        return ((key, term) for key, term in sorted(pairs) if rank[term] not in terms_of.get(key, ()))

    def _listed(self, groups: list[Collection[int]]) -> Iterator[tuple[bytes, bytes]]:
        """The ranks of each group of terms, and the items that have any of them."""
        owners = rows_of(offsets_of(np.fromiter(map(len, groups), np.int64)))
        ranks = np.fromiter(chain.from_iterable(groups), np.int32)
        offsets, items = take_rows(*self._postings, ranks)
        by_group = distinct_by_row(np.repeat(owners, np.diff(offsets)), items, len(groups))
        return zip(
            stored_rows(*distinct_by_row(owners, ranks, len(groups))), stored_rows(*by_group), strict=True
        )
