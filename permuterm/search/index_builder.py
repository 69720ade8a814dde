"""Make the look-up index of a period from the same terms, locators and cited works as its edition."""

import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate, pairwise, starmap
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import msgspec
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.sql import connect
from permuterm.indexes.cited_works import times_cited
from permuterm.indexes.compilation import Compilation
from permuterm.indexes.title_terms import vocabulary
from permuterm.model.arrays import Ints, offsets_of, rows_of, take_rows
from permuterm.model.garbage_collection import no_collection
from permuterm.model.record import FIELDS
from permuterm.names.author_headings import ANONYMOUS
from permuterm.search.citation_tables import citation_rows
from permuterm.search.field_tables import field_rows
from permuterm.search.lookup_index import SCHEMA, Index
from permuterm.search.title_tables import TitleWords, long_form_rows
from permuterm.words.casing import folded
from permuterm.words.lexicon import Lexicon
from permuterm.words.stems import stem
from permuterm.words.term_forms import Form
from permuterm.words.term_headings import may_close
from permuterm.words.tokens import tokens
from permuterm.words.word_lists import read_list

_BATCH = 16_384
Rows = Iterator[tuple[Any, ...]]


def make_index(compilation: Compilation, lexicon: Lexicon) -> Index:
    builder = IndexBuilder(compilation, lexicon)
    database = sqlite3.connect(":memory:", check_same_thread=False)
    database.executescript(SCHEMA)
    with (
        compilation.reporter.stage("Indexing for look-up", len(builder.order)) as advance,
        database,
        no_collection(),
    ):
        for table, rows in (*builder.word_tables().items(), *_ranking_tables(builder, compilation)):
            _fill(database, table, rows)
        for rows in builder.items():
            advance(_fill(database, "item", rows))
        _fill(database, "list", iter([("omissions", msgspec.json.encode(compilation.scope.omissions()))]))
        database.execute("CREATE INDEX item_by_id ON item (id)")
    return Index(database, lexicon, compilation.scope.name_lists)


def _ranking_tables(builder: "IndexBuilder", compilation: Compilation) -> Iterator[tuple[str, Rows]]:
    """The tables that the site's search has no use for."""
    keys = sorted({key for form, _ in builder.forms for key in form.keys})
    yield "stem", ((key, stem(key)) for key in keys if key.isalpha() and key.isascii())
    lines = [f"{line}\n".encode() for line in builder.title_words.lines()]
    asking = read_list("asking-words.txt", builder.scope.catalog.stoplists)
    lists = {
        "titles": b"".join(lines),
        "title_starts": _stored(list(accumulate(map(len, lines), initial=0))),
        "asking_words": " ".join(builder.lexicon.key(line.text.strip()) for line in asking).encode(),
    }
    yield "list", iter(lists.items())
    if compilation.has_references:
        yield from citation_rows(compilation.works, builder.rows).items()


def _fill(database: sqlite3.Connection, table: str, rows: Rows) -> int:
    columns = len(database.execute(f"PRAGMA table_info({table})").fetchall())
    return database.executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * columns)})", rows).rowcount


class IndexBuilder:
    """The rows of the index. The search of the HTML edition is written from the same rows."""

    def __init__(self, compilation: Compilation, lexicon: Lexicon) -> None:
        self.scope, self.terms, self.lexicon = compilation.scope, compilation.terms, lexicon
        self.labels = compilation.locators.labels
        self.stopped = {lexicon.key(word) for word in lexicon.stop_words()}
        known = vocabulary(self.scope, compilation.reporter)
        rank = {text: rank for rank, text in enumerate(self.terms.terms)}
        self.forms = [(form, rank[text]) for form in known.forms if (text := known.terms[form.term]) in rank]

        self._defined = {
            folded(known.terms[n]): long[0].lower().replace("-", " ") for n, long in known.acronyms
        }

        self.lengths = self._lengths()
        self.cited, self.entries = _citations(compilation)
        self.order = self._by_merit()
        """For each item number, its place in `scope.rows`."""
        self.rows = self.scope.rows[self.order]
        self.offsets, self.ranks = take_rows(self.terms.offsets, self.terms.ranks, self.order)
        by_term = rows_of(self.offsets)[np.argsort(self.ranks, kind="stable")]
        self.postings = np.split(by_term, offsets_of(np.bincount(self.ranks))[1:-1])

    @cached_property
    def title_words(self) -> TitleWords:
        return TitleWords(self.scope.items["title"].take(self.rows).combine_chunks())

    def _lengths(self) -> Ints:
        """Each title's indexed words. PRELEUKEMIA is two if it is ever hyphenated: LEUKEMIA finds it."""
        words = [0] * len(self.terms.terms)
        for form, rank in self.forms:
            words[rank] = max(words[rank], sum(key not in self.stopped for key in form.keys))
        return np.diff(offsets_of(np.array(words, int)[self.terms.ranks])[self.terms.offsets])

    def _by_merit(self) -> Ints:
        """The items in order of merit.

        A short title is more nearly about each word, and a cited item leads on to others.
        """
        rows, items = self.scope.rows, self.scope.items
        merit = np.sqrt(1 + self.cited[rows]) / np.maximum(self.lengths, 1)
        year, month = (items[name].fill_null(0).to_numpy()[rows] for name in ("year", "month"))
        return np.lexsort((-month, -year, -merit))

    def items(self) -> Iterator[Rows]:
        """The rows of the items, in batches.

        DuckDB writes the records, since Python objects cost several times more.
        """
        items, texts = self.scope.items, self.scope.references()["text"].combine_chunks()
        references = pa.LargeListArray.from_arrays(offsets_of(items["references_held"].to_numpy()), texts)
        items = items.append_column("references", references)
        fields = ", ".join(f'"{name}"' for name in FIELDS)
        query = f"SELECT number, id, code, json_array({fields})::VARCHAR FROM batch"
        memory = self.scope.settings.build.memory_limit
        with TemporaryDirectory() as scratch, connect(memory, Path(scratch), threads=1) as duckdb:
            for start in range(0, len(self.rows), _BATCH):
                batch = items.take(self.rows[start : start + _BATCH])
                duckdb.register("batch", batch.append_column("number", [start + np.arange(len(batch))]))
                yield starmap(self._item, duckdb.sql(query).fetchall())

    def _item(self, number: int, id_: str, code: str | None, record: str) -> tuple[Any, ...]:
        row, locator = int(self.rows[number]), self.labels[self.order[number]]
        return number, id_, locator, code, int(self.cited[row]), *self.entries.get(row, (None, None)), record

    def word_tables(self) -> dict[str, Rows]:
        terms = zip(self.terms.terms, self.terms.primary.tolist(), strict=True)
        terms_of, spellings = self._terms_by_word(), self._spellings()
        written = dict.fromkeys(text for (text, _), _ in spellings.most_common())
        lists = {"offsets": self.offsets, "ranks": self.ranks, "lengths": self.lengths[self.order]}
        stored = {name: _stored(value) for name, value in lists.items()}
        return {
            "term": ((n, text, primary, self._items([n])) for n, (text, primary) in enumerate(terms)),
            "word": self._words(terms_of),
            "spelling": ((text, key, uses) for (text, key), uses in sorted(spellings.items())),
            "bond": self._bonds(),
            "related": self._related(terms_of),
            "field": field_rows(self.scope, self.rows),
            "long_form": long_form_rows(
                self.title_words.acronyms(), [form for form, _ in self.forms], self._defined, self.stopped
            ),
            "list": iter((stored | {"spellings": " ".join(written).encode()}).items()),
        }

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
        alone = self._lone_terms()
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
            yield from ((closed[pair], rank) for pair in pairwise(form.keys) if pair in closed)
            yield from ((part, rank) for key in form.keys for part in opened.get(key, ()))

    def _compounds(self, form: Form) -> list[tuple[str, ...]]:
        """The pairs of a form's words that other titles may close up: its own two, or two with a hyphen."""
        if len(form.keys) == 2:
            return [form.keys]
        if not self.lexicon.settings.noun_phrases or "-" not in form.text:
            return []
        pairs = zip(pairwise(form.keys), pairwise(form.words), strict=True)
        return [keys for keys, words in pairs if "-".join(words) in form.text]

    def _lone_terms(self) -> dict[str, int]:
        """For each word that is a term by itself, that term."""
        return {form.keys[0]: rank for form, rank in self.forms if len(form.keys) == 1}

    def _words(self, terms_of: dict[str, set[int]]) -> Rows:
        alone = self._lone_terms()
        plain = self._plain_uses(self.lexicon.names.union(*self.lexicon.foreign.values()) & terms_of.keys())
        for key, ranks in sorted(terms_of.items()):
            yield key, _stored(sorted(ranks)), self._items(ranks), alone.get(key), _stored(plain.get(key, []))

    def _plain_uses(self, words: frozenset[str]) -> dict[str, Ints]:
        """The items whose titles have each of these words, which only some titles stop: WHO, DIE."""
        if "title" not in self.scope.settings.words.sources or not words:
            return {}
        titles = self.scope.items["title"].take(self.rows).combine_chunks()
        split = pc.split_pattern_regex(titles, r"[^\pL\pN]+")
        written = pc.list_flatten(split).dictionary_encode()
        place = {word: n for n, word in enumerate(sorted(words))}
        which = np.array([place.get(folded(word), -1) for word in written.dictionary.to_pylist()], int)
        which, items = which[written.indices.to_numpy()], pc.list_parent_indices(split).to_numpy()
        which, items = which[which >= 0], items[which >= 0]
        return {word: np.unique(items[which == n]) for word, n in place.items()}

    def _spellings(self) -> Counter[tuple[str, str]]:
        uses: Counter[tuple[str, str]] = Counter()
        for form, _ in self.forms:
            for text, key in zip(map(folded, form.words), form.keys, strict=True):
                uses[text, key] += form.uses
        return uses

    def _bonds(self) -> Rows:
        phrases = {pair for form, _ in self.forms if form.spaced for pair in self._stopped_ends(form)}
        bonds = defaultdict(set)
        for form, rank in self.forms:
            for pair in phrases.intersection(pairwise(form.keys)):
                bonds[pair].add(rank)
        for pair, ranks in sorted(bonds.items()):
            yield *pair, self._items(ranks)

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

    def _items(self, ranks: Iterable[int]) -> bytes:
        lists = [self.postings[rank] for rank in ranks]
        return _stored(lists[0] if len(lists) == 1 else np.unique(np.concatenate(lists)))


def _citations(compilation: Compilation) -> tuple[Ints, dict[int, tuple[str, str]]]:
    """Each row's times cited; and for each that is cited, its entry in the Citation Index and its work."""
    if not compilation.has_references:
        return np.zeros(len(compilation.scope.items), int), {}
    cited, entries = compilation.works, {}
    held: pa.Table = cited.works.filter(pc.is_valid(cited.works["item"]))
    for work in held.sort_by("citations").to_pylist():
        parts = work["heading"] or ANONYMOUS, work["year"], work["source"], work["volume"], work["page"]
        entries[work["item"]] = " ".join(str(part) for part in parts if part), work["work"]
    for pair in cited.unified.preprints.to_pylist():
        if pair["published"] in entries:
            entries[pair["item"]] = entries[pair["published"]]
    return times_cited(compilation.scope, cited), entries


def _stored(numbers: Ints | list[int]) -> bytes:
    return np.asarray(numbers, np.intc).tobytes()
