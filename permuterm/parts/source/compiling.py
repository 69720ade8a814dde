"""Compiling the Source Index: authors' headings and items in filing order, cut into blocks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.indexes.compilation import Compilation
from permuterm.indexes.locators import preferred_headings
from permuterm.indexes.publication_details import published_in
from permuterm.indexes.text_columns import blocks, encoded, filing_ranks
from permuterm.model.arrays import Ints, firsts
from permuterm.model.cross_references import CrossReference

_FIELDS = ["title", "title_markup", "year", "volume", "issue", "pages", "doi", "type"]
_LINES_PER_ITEM = 6
# AL-, EL-, or an article that has taken the sound after it, as in AS-SAYYID.
_ARABIC_ARTICLE = re.compile(r"(?:[AE]L[- ]|[AE](SH|TH|DH|[DNRSTZ])-(?=\1))(?=\w{3})")


@dataclass(frozen=True)
class SourceBlock:
    """All that is needed to set the headings from `start` on, on any machine."""

    start: int
    headings: list[str]
    items: pa.Table
    """Rows of `SourceIndex.items`."""
    coauthored: pa.Table
    """A heading's number, and the locator and number of an item of which it is a later author."""
    variants: dict[int, tuple[str, int]]
    """For each heading that is another spelling of a name, the preferred heading and its number."""
    group_before: str
    """The letter group in which the block before this one ends."""


class SourceIndex:
    """Every author's heading, numbered in filing order, and the items in the order of their numbers."""

    def __init__(self, compilation: Compilation) -> None:
        scope, locators = compilation.scope, compilation.locators
        rows = scope.rows[locators.order]
        authors = scope.items["authors"].take(rows).combine_chunks()
        written, which = compilation.author_headings.of_rows(rows)
        own = [locators.headings[i] for i in locators.order.tolist()]
        preferred = _preferred(written, which, own)
        self._alphabet = alphabet = scope.alphabet
        variants = _without_articles(preferred) | {
            text: to
            for text, to in preferred.items()
            if text != to and alphabet.key(text) != alphabet.key(to)
        }

        texts, index = encoded(pa.array([*own, *map(preferred.__getitem__, written), *variants], pa.string()))
        ranks = filing_ranks(texts, scope.alphabet.author_key)
        self.headings = pa.array(texts, pa.string()).take(np.argsort(ranks))
        first_author, by_name, by_variant = np.split(ranks[index], [len(own), len(own) + len(written)])
        number = dict(zip(texts, ranks.tolist(), strict=True)) if variants else {}
        self._variants = {
            n: (to, number[to]) for n, to in zip(by_variant.tolist(), variants.values(), strict=True)
        }

        author = by_name[which]
        counts = pc.list_value_length(authors).fill_null(0).to_numpy()
        item = np.repeat(np.arange(len(own)), counts)
        later = ~firsts(item) & (author != first_author[item])
        pairs = np.unique(author[later].astype(np.int64) * len(own) + item[later])
        self._coauthor, self._coauthored = np.divmod(pairs, len(own))
        self._first_author = first_author
        self.author_count = len(np.unique(author))
        self.labels = pa.array(locators.author_labels, pa.string()).take(locators.order)

        self.items = pa.table(
            _own_columns(scope, rows)
            | {
                "number": np.arange(len(own)),
                "heading": first_author,
                "ordinal": np.array(locators.ordinals)[locators.order],
                "authors": pa.ListArray.from_arrays(
                    np.append(0, np.cumsum(counts)), self.headings.take(author)
                ),
            }
        )

    def crossrefs(self) -> Iterator[CrossReference]:
        headings, has_items = self.headings.to_pylist(), set(self._first_author.tolist())
        labels = self.labels.take(self._coauthored).to_pylist()
        for number, label in zip(self._coauthor.tolist(), labels, strict=True):
            yield CrossReference(headings[number], label, "see also" if number in has_items else "see")
        for number, (target, _) in sorted(self._variants.items()):
            yield CrossReference(headings[number], target, "see")

    def blocks(self) -> Iterator[SourceBlock]:
        size = len(self.headings)
        lines = _LINES_PER_ITEM * np.bincount(self._first_author, minlength=size)
        # Running text costs several times as much to set as a line of the Subject Index.
        for start, stop in blocks(3 * (lines + np.bincount(self._coauthor, minlength=size) + 1)):
            items = np.arange(*np.searchsorted(self._first_author, [start, stop]))
            later = slice(*np.searchsorted(self._coauthor, [start, stop]))
            coauthored = self._coauthored[later]
            yield SourceBlock(
                start,
                self.headings[start:stop].to_pylist(),
                self.items.take(items),  # a slice would be pickled with the whole table
                pa.table(
                    [self._coauthor[later], self.labels.take(coauthored), coauthored], ["n", "label", "item"]
                ),
                {number: to for number, to in self._variants.items() if start <= number < stop},
                self._alphabet.group(self.headings[start - 1].as_py()) if start else "",
            )


def _preferred(written: list[str], which: Ints, own: list[str]) -> dict[str, str]:
    """Like `preferred_headings`, except that the form which locators use always wins."""
    counts = np.bincount(which, minlength=len(written)).tolist()
    preferred = preferred_headings([*zip(written, counts, strict=True), *((text, 0) for text in set(own))])
    in_locators = {preferred[text]: text for text in own}
    return {text: in_locators.get(to, to) for text, to in preferred.items()}


def _without_articles(preferred: dict[str, str]) -> dict[str, str]:
    """A "see" from HARRAWI Y to AL-HARRAWI Y, since Arabic names are as often filed without the article."""
    found = ((_ARABIC_ARTICLE.match(to), to) for to in sorted(set(preferred.values())))
    return {bare: to for article, to in found if article and (bare := to[article.end() :]) not in preferred}


def _own_columns(scope: Scope, rows: Ints) -> dict[str, pa.Array | pa.ChunkedArray]:
    """The columns of `SourceIndex.items` that depend on each record alone."""
    items = scope.items
    held = items["references_held"].take(rows)
    stated = items["reference_count"].take(rows).cast(held.type)
    return {field: items[field].take(rows) for field in _FIELDS} | {
        "published_in": _published_in(scope, rows),
        "references": pc.coalesce(stated, pc.if_else(pc.greater(held, 0), held, None)),
        "code": items["code"].take(rows)
        if scope.settings.entries.codes
        else pa.nulls(len(rows), pa.string()),
        "address": pc.list_slice(items["addresses"], 0, 1).take(rows),
    }


def _published_in(scope: Scope, rows: Ints) -> pa.Array:
    """The periodical of each row as it is printed, or else its publisher."""
    fields = (
        scope.items[name].take(rows).fill_null("") for name in ("venue", "venue_abbreviation", "publisher")
    )
    distinct, which = encoded(pc.binary_join_element_wise(*fields, "\0"))
    names = (each.rsplit("\0", 2) for each in distinct)
    printed = [
        published_in(venue, short, publisher, scope.name_lists) or None for venue, short, publisher in names
    ]
    return pa.array(printed, pa.string()).take(which)
