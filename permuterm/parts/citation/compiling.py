"""Compiling the Citation Index: cited headings and works in filing order, cut into blocks."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.indexes.cited_works import CitedWorks
from permuterm.indexes.compilation import Compilation
from permuterm.indexes.text_columns import blocks, encoded, filing_ranks, leading_number
from permuterm.model.alphabets import Alphabet
from permuterm.model.arrays import Ints, inverse
from permuterm.model.cross_references import Pointer
from permuterm.model.wording import Wording
from permuterm.names.journal_titles import abbreviated
from permuterm.names.name_lists import NameLists
from permuterm.parts.citation.short_form import has_short_form, short_details


class Section(IntEnum):
    """The sections of the index. Works with an author come first, by letter."""

    AUTHORED = 0
    ANONYMOUS = 1
    IDENTIFIERS = 2
    UNPARSED = 3


def group_of(section: int, heading: str, wording: Wording) -> str:
    """The letter group of a heading, or the name of its section."""
    return wording(f"groups.{Section(section).name.lower()}") if section else wording.alphabet.group(heading)


@dataclass(frozen=True)
class CitationBlock:
    """All that is needed to set the headings from `start` on, on any machine."""

    start: int
    headings: list[str]
    """An author; a source, for anonymous works; the whole reference, in the last two sections."""
    sections: list[int]
    pointers: dict[int, list[Pointer]]
    works: pa.Table
    """`number`, `heading`, `year`, `place`, and `item` and `label` for a work that is in the Source Index."""
    citations: pa.Table
    """`work` (a number) and `citing` (a row of `citing`), in printed order."""
    citing: pa.Table
    """`item`, `label`, `venue`, `volume`, `pages`, `year`, `type`, and in the short form `short`."""
    group_before: str
    """The letter group in which the block before this one ends."""


class CitationIndex:
    """Cited headings and cited works, each numbered in filing order."""

    def __init__(self, compilation: Compilation) -> None:
        scope, cited, locators = compilation.scope, compilation.works, compilation.locators
        self._wording = scope.wording
        works = cited.works
        section, text = _sections_and_headings(works)
        sources = [crossref.source for crossref in cited.crossrefs]
        texts, which = encoded(pa.concat_arrays([text, pa.array(sources, pa.string())]))
        ranks = filing_ranks(texts, scope.alphabet.author_key)
        keys = np.append(section, np.zeros(len(sources), np.int64)) * len(texts) + ranks[which]
        distinct, heading = np.unique(keys, return_inverse=True)
        self.sections, rank = np.divmod(distinct, max(len(texts), 1))
        self.headings = pa.array(texts, pa.string()).take(np.argsort(ranks)[rank])
        self.pointers = self._pointers(cited)

        order = _filing_order(works, heading[: len(works)], scope.alphabet)
        self.numbers: Ints = inverse(order)
        """The number of each row of `cited.works`."""
        self._heading = heading[order]

        number_of_row = np.full(len(scope.items) + 1, -1)  # the last stands for "no row"
        number_of_row[scope.rows] = locators.numbers
        labels = pa.array(locators.labels, pa.string()).take(locators.order)
        item = number_of_row[works["item"].fill_null(-1).to_numpy()][order]
        year, place = _year_and_place(works, section, scope.wording, scope.name_lists)
        self.works = pa.table(
            {
                "number": np.arange(len(works)),
                "heading": self._heading,
                "year": year.take(order),
                "place": place.take(order),
                "item": item,
                "label": labels.take(pa.array(item, mask=item < 0)),
            }
        )
        work = self.numbers[cited.citations["work"].to_numpy()].astype(np.int64)
        pairs = np.sort(work * len(labels) + number_of_row[cited.citations["item"].to_numpy()])
        self.cited, self.citing = np.divmod(pairs, len(labels))
        """Work and item numbers, a pair for each citation, in printed order."""

        self.items = _citing_items(compilation, labels)

    @property
    def authors(self) -> pa.Array:
        """The headings of the works that have an author, which come first."""
        return self.headings[: np.searchsorted(self.sections, Section.ANONYMOUS)]

    def references(self) -> pa.Array:
        """Each work in one line: its heading, year and place."""
        parts = self.headings.take(self.works["heading"]), self.works["year"], self.works["place"]
        return pc.utf8_rtrim_whitespace(pc.binary_join_element_wise(*parts, " "))

    def _pointers(self, cited: CitedWorks) -> dict[int, list[Pointer]]:
        authors = self.authors
        sources, targets = ([crossref[n] for crossref in cited.crossrefs] for n in (0, 1))
        from_, to = (
            pc.index_in(pa.array(texts, pa.string()), authors).to_pylist() for texts in (sources, targets)
        )
        found: defaultdict[tuple[int, str], set[tuple[str, int]]] = defaultdict(set)
        for crossref, source, target in zip(cited.crossrefs, from_, to, strict=True):
            if target is not None:
                found[source, crossref.kind].add((crossref.target, target))
        pointers: dict[int, list[Pointer]] = {}
        for (source, kind), named in sorted(found.items()):
            pointers.setdefault(source, []).append(Pointer(kind, sorted(named, key=lambda pair: pair[1])))
        return pointers

    def blocks(self) -> Iterator[CitationBlock]:
        size = len(self.headings)
        works_under = np.bincount(self._heading, minlength=size)
        for start, stop in blocks(
            2 * works_under + np.bincount(self._heading[self.cited], minlength=size) + 1
        ):
            first, last = np.searchsorted(self._heading, [start, stop])
            citations = slice(*np.searchsorted(self.cited, [first, last]))
            items, citing = np.unique(self.citing[citations], return_inverse=True)
            yield CitationBlock(
                start,
                self.headings[start:stop].to_pylist(),
                self.sections[start:stop].tolist(),
                {number: self.pointers[number] for number in range(start, stop) if number in self.pointers},
                self.works.take(np.arange(first, last)),  # a slice would be pickled with the whole table
                pa.table({"work": self.cited[citations], "citing": citing}),
                self.items.take(items),
                group_of(self.sections[start - 1], self.headings[start - 1].as_py(), self._wording)
                if start
                else "",
            )


def _citing_items(compilation: Compilation, labels: pa.Array) -> pa.Table:
    """A row of `CitationBlock.citing` for each item, in the order of their numbers."""
    scope, details = compilation.scope, ["volume", "pages", "year", "type"]
    rows = scope.rows[compilation.locators.order]
    held = scope.items.select(["venue", "venue_abbreviation", *details]).take(rows)
    venues = _abbreviated(pc.coalesce(held["venue_abbreviation"], held["venue"]), scope.name_lists)
    items = pa.table(
        {"item": np.arange(len(rows)), "label": labels, "venue": venues}
        | {name: held[name] for name in details}
    )
    if not has_short_form(compilation):
        return items
    return items.append_column("short", pa.array(short_details(compilation, items), pa.string()))


def _sections_and_headings(works: pa.Table) -> tuple[Ints, pa.Array]:
    """The section that each work files in, and its heading there."""
    named = pc.utf8_rtrim(pc.utf8_upper(pc.coalesce(works["source"], works["title"])), ". ")
    known = [~works["parsed"].to_numpy(), works["heading"].is_valid().to_numpy(), named.is_valid().to_numpy()]
    section = np.select(known, [Section.UNPARSED, Section.AUTHORED, Section.ANONYMOUS], Section.IDENTIFIERS)
    text = pc.if_else(
        section == Section.UNPARSED, works["text"], pc.coalesce(works["heading"], named, works["text"])
    )
    return section, text.combine_chunks().cast(pa.string())


def _year_and_place(
    works: pa.Table, section: Ints, wording: Wording, lists: NameLists
) -> list[pa.ChunkedArray]:
    """Each work's "1946" and "J CLIN ENDOCRINOL 6 117", less whatever its heading says already."""
    nothing = pa.scalar(None, pa.string())
    source, title, volume, page, doi = (
        works[f].cast(pa.string()) for f in ("source", "title", "volume", "page", "doi")
    )
    placed = pc.and_(source.is_valid(), pc.and_(volume.is_valid(), page.is_valid()))
    # Without a volume and a page, only a title or a DOI tells one work from the next.
    title = pc.if_else(
        pc.or_(placed, pc.and_(section == Section.ANONYMOUS, source.is_null())), nothing, title
    )
    title = pc.if_else(pc.equal(pc.utf8_upper(title), pc.utf8_upper(source)).fill_null(False), nothing, title)
    stopped = pc.replace_substring_regex(title, r"([^.?!。])$", r"\1.")
    title = pc.if_else(source.is_valid(), stopped, title)
    doi = pc.if_else(pc.or_(page.is_valid(), title.is_valid()), nothing, _worded(wording, "doi", "doi", doi))
    fields = [
        "",  # so that no row is all nulls
        title,
        pc.if_else(
            section == Section.ANONYMOUS,
            nothing,
            pc.if_else(placed, _abbreviated(source, lists), pc.utf8_upper(source)),
        ),
        volume,
        # A word space is too narrow to part two numbers.
        pc.if_else(
            volume.is_valid(),
            pc.binary_join_element_wise(" ", page, ""),
            _worded(wording, "cited_page", "page", page),
        ),
        doi,
    ]
    year = works["year"].cast(pa.string()).fill_null(wording("entries.no_date"))
    place = pc.utf8_slice_codeunits(pc.binary_join_element_wise(*fields, " ", null_handling="skip"), 1)
    return [pc.if_else(section >= Section.IDENTIFIERS, "", column) for column in (year, place)]


def _worded(wording: Wording, message: str, name: str, values: pa.ChunkedArray) -> pa.ChunkedArray:
    """Each value set in a message of the wording that has one placeholder, `name`."""
    before, _, after = wording(f"entries.{message}", **{name: "\0"}).partition("\0")
    return pc.binary_join_element_wise(before, values, after, "")


def _abbreviated(sources: pa.ChunkedArray, lists: NameLists) -> pa.Array:
    names, which = encoded(sources)
    return pa.array(map(partial(abbreviated, lists=lists), names), pa.string()).take(which)


def _filing_order(works: pa.Table, heading: Ints, alphabet: Alphabet) -> Ints:
    sources, which = encoded(pc.coalesce(works["source"], works["title"]))
    keys = {
        "heading": heading,
        "year": works["year"],
        "source": _tied_ranks(sources, alphabet)[which],
        "volume": leading_number(works["volume"]),
        "page": leading_number(works["page"]),
        "text": works["text"],
    }
    order: Ints = pc.sort_indices(pa.table(keys), [(key, "ascending") for key in keys]).to_numpy()
    return order.astype(np.int64)


def _tied_ranks(texts: list[str], alphabet: Alphabet) -> Ints:
    """Filing ranks in which texts that differ only in case or punctuation are equal."""
    ranks: Ints = pc.rank(pa.array(map(alphabet.key, texts), pa.string()), tiebreaker="dense").to_numpy()
    return ranks
