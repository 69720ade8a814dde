"""Compiling the Subject Index: terms in filing order, cut into blocks, and the query that pairs them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import duckdb
import numpy as np
import pyarrow as pa

from permuterm.catalog.sql import connect
from permuterm.entries.anchors import NONE
from permuterm.indexes.compilation import Compilation
from permuterm.indexes.text_columns import blocks, filing_ranks
from permuterm.model.arrays import Flags, Ints, ranges
from permuterm.model.cross_references import Pointer
from permuterm.model.diagnostics import PermutermError
from permuterm.model.settings.edition import EconomySettings

_WORTH_A_NOTE = 3  # items; a rarer semi-stop word gets no "co-term only" line

# `terms` has one row for each term of each item; `leads`, those rows with a primary term of the block.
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
        texts = list(dict.fromkeys([*terms.terms, *(crossref.source for crossref in terms.crossrefs)]))
        numbers = filing_ranks(texts, compilation.scope.alphabet.key)
        self.headings = [texts[i] for i in np.argsort(numbers).tolist()]
        self._alphabet = compilation.scope.alphabet
        self.number = dict(zip(texts, numbers.tolist(), strict=True))
        self.labels = [locators.labels[i] for i in locators.order.tolist()]

        self.primary: Flags = np.zeros(len(texts), bool)
        self.primary[numbers[: len(terms.terms)]] = terms.primary
        self._coterm_only = np.sort(numbers[: len(terms.terms)][~terms.primary])
        never = numbers[np.array(sorted(terms.never), np.int64).reshape(-1, 2)]
        self._never = pa.table({"first": never[:, 0], "second": never[:, 1]})

        # The terms of each item, with items in Source Index order.
        self.sizes: Ints = np.diff(terms.offsets)[locators.order]
        self.starts: Ints = np.cumsum(self.sizes) - self.sizes
        self.terms: Ints = numbers[terms.ranks[ranges(terms.offsets[locators.order], self.sizes)]]
        self.items: Ints = np.repeat(np.arange(len(self.sizes), dtype=np.int32), self.sizes)
        self.item_counts: Ints = np.bincount(self.terms, minlength=len(texts))

        targets: defaultdict[tuple[int, str], list[int]] = defaultdict(list)
        for source, target, kind in terms.crossrefs:
            targets[self.number[source], kind].append(self.number[target])
        self.pointers: dict[int, list[Pointer]] = {}
        for (number, kind_), to in sorted(targets.items()):
            pointer = Pointer(kind_, [(self.headings[n], n) for n in to])
            self.pointers.setdefault(number, []).append(pointer)

    def blocks(self) -> Iterator[SubjectBlock]:
        leads = np.flatnonzero(self.primary[self.terms])
        leads = leads[np.argsort(self.terms[leads], kind="stable")]
        lead_terms, printed = self.terms[leads], self._printed()
        lines = np.bincount(lead_terms, self.sizes[self.items[leads]] - 1, minlength=len(self.headings)) + 1
        for start, stop in blocks(lines[printed]):
            first, last = np.searchsorted(lead_terms, [printed[start], printed[stop - 1] + 1])
            group_before = self.group(printed[start - 1]) if start else ""
            yield self._block(printed[start:stop], leads[first:last], group_before)

    def group(self, number: int) -> str:
        """The letter group of a heading."""
        return self._alphabet.group(self.headings[number])

    def _printed(self) -> Ints:
        """Primary terms, cross-references, and the semi-stop words that a reader may well try."""
        common = self._coterm_only[self.item_counts[self._coterm_only] >= _WORTH_A_NOTE].tolist()
        words = [number for number in common if self.headings[number][:2].isalpha()]
        return np.union1d(np.flatnonzero(self.primary), np.array([*self.pointers, *words], np.int64))

    def _block(self, numbers: Ints, leads: Ints, group_before: str) -> SubjectBlock:
        items, terms = np.unique(self.items[leads]), self.terms[leads]
        rows = ranges(self.starts[items], self.sizes[items])
        return SubjectBlock(
            numbers,
            headings={n: self.headings[n] for n in np.union1d(self.terms[rows], numbers).tolist()},
            labels={n: self.labels[n] for n in items.tolist()},
            terms=pa.table({"item": self.items[rows], "term": self.terms[rows]}),
            leads=pa.table({"item": self.items[leads], "term": terms, "items": self.item_counts[terms]}),
            never=self._never,
            pointers={n: self.pointers[n] for n in numbers.tolist() if n in self.pointers},
            coterm_only=np.isin(numbers, self._coterm_only),
            groups=list(map(self.group, numbers.tolist())),
            group_before=group_before,
        )
