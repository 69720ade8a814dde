"""Compiling the Subject Index: terms in filing order, cut into blocks, and the query that pairs them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import duckdb
import numpy as np
import pyarrow as pa

from permuterm.catalog.sql import connect
from permuterm.entries.anchors import NONE
from permuterm.indexes.compilation import Compilation
from permuterm.indexes.heading_styles import styled_headings
from permuterm.indexes.text_columns import blocks, filing_ranks
from permuterm.model.arrays import Flags, Ints, ranges, rows_of, take_rows
from permuterm.model.cross_references import CrossReference, Pointer
from permuterm.model.diagnostics import PermutermError
from permuterm.model.settings.edition import EconomySettings
from permuterm.words.division import HEADING, HIDDEN

_WORTH_A_NOTE = 3  # items; a rarer semi-stop word gets no "co-term only" line

# `terms` has one row for each term of each item; `leads`, one for each item under each heading of the block.
# An inverted heading counts no `items`, and so has no co-terms.
_POSTINGS = f"""
with pairs as materialized (
    select a.term as "primary", b.term as coterm, a.item
    from leads a join terms b on a.item = b.item and a.term <> b.term
    where a.items > $rare and not exists (from never n where n.first = a.term and n.second = b.term)
), crowded as (
    select "primary", coterm from pairs group by all having $crowd > 0 and count(*) >= $crowd
), triples as (
    -- A third term is any other co-term that the item has under the same primary term.
    select a.*, b.coterm as third, count(*) over (partition by a."primary", a.coterm, b.coterm) as shared
    from (from pairs semi join crowded using ("primary", coterm)) a
    join pairs b on a."primary" = b."primary" and a.item = b.item and a.coterm <> b.coterm
), thirds as (
    select "primary", coterm, item, arg_max(third, shared * 4294967296 - third) as third
    from triples group by all
)
select "primary", coterm, coalesce(third, {NONE}) as third, item
from pairs left join thirds using ("primary", coterm, item)
union all
select term, {NONE}, {NONE}, item from leads a
where not exists (from pairs p where p."primary" = a.term and p.item = a.item)
order by all
"""


class Postings(NamedTuple):
    """One row for each item under each entry, in printed order. Terms are heading numbers, or NONE."""

    primary: Ints
    coterm: Ints
    third: Ints
    item: Ints


@dataclass(frozen=True)
class SubjectBlock:
    """All that is needed to make and set a range of headings, on any machine."""

    numbers: Ints
    """Of the headings that it prints."""
    headings: dict[int, str]
    """Those of the block, and every co-term under them."""
    labels: dict[int, str]
    """Locators by item number."""
    terms: pa.Table
    leads: pa.Table
    never: pa.Table
    pointers: dict[int, list[Pointer]]
    coterm_only: Flags
    """For each of `numbers`."""
    groups: list[str]
    """The letter group of each of `numbers`."""
    group_before: str
    """The letter group in which the block before this one ends."""

    def postings(self, economy: EconomySettings, memory_limit: str, scratch: Path) -> Postings:
        with connect(memory_limit, scratch, 1) as sql:
            for name in "terms", "leads", "never":
                sql.register(name, getattr(self, name))
            limits = {"rare": economy.rare_items, "crowd": economy.third_terms_from}
            try:
                return Postings(*map(np.asarray, sql.execute(_POSTINGS, limits).fetchnumpy().values()))
            except duckdb.OutOfMemoryException as error:
                message = "build.memory_limit leaves too little to sort the Subject Index, even on disk"
                raise PermutermError(message, hint="raise it, or use fewer --jobs") from error


class SubjectIndex:
    """Terms, and the words that only point to terms, numbered together in filing order."""

    def __init__(self, compilation: Compilation) -> None:
        terms, locators = compilation.terms, compilation.locators
        sources = (crossref.source for crossref in terms.crossrefs)
        texts = list(dict.fromkeys([*terms.terms, *sources, *terms.inversions]))
        self._filed_as, self.inversions = terms.filed_as, terms.inversions
        numbers = filing_ranks(
            texts, lambda text: compilation.scope.alphabet.key(self._filed_as.get(text, text))
        )
        self.headings = [texts[i] for i in np.argsort(numbers).tolist()]
        self._alphabet = compilation.scope.alphabet
        self.number = dict(zip(texts, numbers.tolist(), strict=True))
        self.labels = [locators.labels[i] for i in locators.order.tolist()]

        self.primary: Flags = np.zeros(len(texts), bool)
        self.primary[numbers[: len(terms.terms)]] = terms.primary
        never = numbers[np.array(sorted(terms.never), np.int64).reshape(-1, 2)]
        self.never = pa.table({"first": never[:, 0], "second": never[:, 1]})

        # The terms of each item, with items in Source Index order.
        offsets, places = take_rows(terms.offsets, np.arange(len(terms.ranks)), locators.order)
        shown = terms.uses[places] != HIDDEN
        self.terms: Ints = numbers[terms.ranks[places[shown]]]
        self.items: Ints = rows_of(offsets)[shown].astype(np.int32)
        self.heads: Flags = terms.uses[places[shown]] == HEADING
        """Whether the item stands under the term, which is otherwise only its co-term."""
        self.sizes: Ints = np.bincount(self.items, minlength=len(locators.order))
        self.starts: Ints = np.cumsum(self.sizes) - self.sizes
        self.item_counts: Ints = np.bincount(self.terms[self.heads], minlength=len(texts))
        self.lead_terms, self.lead_items = self._leads()
        """Each heading with each of its items, in the order of the headings."""
        self.primary[self.lead_terms] = True
        self._coterm_only = self._worth_a_note(compilation.scope.settings.words.noun_phrases)
        in_items = dict(
            zip(self.headings, np.bincount(self.terms, minlength=len(texts)).tolist(), strict=True)
        )
        self.printed = styled_headings(
            compilation.scope, compilation.reporter, self.headings, in_items, terms.inversions
        )
        """The headings in their case, with marks for emphasis."""
        self.pointers = self._pointers(terms.crossrefs)

    def _leads(self) -> tuple[Ints, Ints]:
        terms, items = self.terms[self.heads], self.items[self.heads]
        inverted = np.full(len(self.headings), NONE, terms.dtype)
        for heading, term in self.inversions.items():
            inverted[self.number[term]] = self.number[heading]
        twice = inverted[terms] != NONE
        terms, items = np.concatenate([terms, inverted[terms[twice]]]), np.concatenate([items, items[twice]])
        order = np.argsort(terms, kind="stable")
        return terms[order], items[order]

    def _worth_a_note(self, noun_phrases: bool) -> Ints:
        """The co-terms that are no headings. An indexer would not list them, but Garfield did."""
        counts = np.bincount(self.terms, minlength=len(self.headings))
        return np.flatnonzero((counts > 0) & ~self.primary & (not noun_phrases))

    def _pointers(self, crossrefs: list[CrossReference]) -> dict[int, list[Pointer]]:
        targets: defaultdict[tuple[int, str], list[int]] = defaultdict(list)
        for source, target, kind in crossrefs:
            targets[self.number[source], kind].append(self.number[target])
        printed = self._printed([number for number, _ in targets]).tolist()
        following = dict(pairwise(printed))
        pointers: dict[int, list[Pointer]] = {}
        for (number, kind_), to in sorted(targets.items()):
            if to != [following.get(number)]:  # the reader's eye is there already
                pointers.setdefault(number, []).append(Pointer(kind_, [(self.printed[n], n) for n in to]))
        return pointers

    def blocks(self) -> Iterator[SubjectBlock]:
        printed = self.listed()
        lines = (
            np.bincount(self.lead_terms, self.sizes[self.lead_items] - 1, minlength=len(self.headings)) + 1
        )
        for start, stop in blocks(lines[printed]):
            first, last = np.searchsorted(self.lead_terms, [printed[start], printed[stop - 1] + 1])
            group_before = self.group(printed[start - 1]) if start else ""
            yield self._block(printed[start:stop], slice(first, last), group_before)

    def listed(self) -> Ints:
        """The numbers of the headings that have a place in the alphabet."""
        return self._printed(list(self.pointers))

    def group(self, number: int) -> str:
        """The letter group of a heading."""
        heading = self.headings[number]
        return self._alphabet.group(self._filed_as.get(heading, heading))

    def _printed(self, pointing: list[int]) -> Ints:
        """Primary terms, cross-references, and the semi-stop words that a reader may well try."""
        counts = np.bincount(self.terms, minlength=len(self.headings))
        common = self._coterm_only[counts[self._coterm_only] >= _WORTH_A_NOTE].tolist()
        words = [number for number in common if self.headings[number][:2].isalpha()]
        return np.union1d(np.flatnonzero(self.primary), np.array([*pointing, *words], np.int64))

    def _block(self, numbers: Ints, leads: slice, group_before: str) -> SubjectBlock:
        items, terms = np.unique(self.lead_items[leads]), self.lead_terms[leads]
        rows = ranges(self.starts[items], self.sizes[items])
        return SubjectBlock(
            numbers,
            headings={n: self.printed[n] for n in np.union1d(self.terms[rows], numbers).tolist()},
            labels={n: self.labels[n] for n in items.tolist()},
            terms=pa.table({"item": self.items[rows], "term": self.terms[rows]}),
            leads=pa.table({"item": self.lead_items[leads], "term": terms, "items": self.item_counts[terms]}),
            never=self.never,
            pointers={n: self.pointers[n] for n in numbers.tolist() if n in self.pointers},
            coterm_only=np.isin(numbers, self._coterm_only),
            groups=list(map(self.group, numbers.tolist())),
            group_before=group_before,
        )
