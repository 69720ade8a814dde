"""Selecting the items and cited works of an author, a journal or some title words."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.indexes.cited_works import CitedWorks, cited_works
from permuterm.indexes.locators import author_headings
from permuterm.indexes.text_columns import encoded, numbers
from permuterm.model.arrays import Ints
from permuterm.model.diagnostics import Reporter
from permuterm.names.cited_authors import Author
from permuterm.names.journal_matching import source_words
from permuterm.reports.author_query import fits, readings
from permuterm.reports.journal_query import is_name_of, periodical_named
from permuterm.search.index_cache import matching_ids


@dataclass(frozen=True)
class Selection:
    items: Ints
    """Rows of `scope.items`."""
    works: Ints
    """Rows of `cited.works`: those of `items` that are cited, and any that the catalog does not hold."""
    names: tuple[str, ...] = ()
    """The headings or titles that were taken for the author or journal."""


class Selector:
    def __init__(self, scope: Scope, reporter: Reporter) -> None:
        self.scope, self._reporter = scope, reporter

    @cached_property
    def cited(self) -> CitedWorks:
        return cited_works(self.scope, self._reporter)

    def author(self, text: str) -> Selection:
        """Items with this author in any place, and other cited works, which name only their first.

        As in `cited`, a heading that has been corrected finds its works too.
        """
        written, which, owners = self.authorship
        cited_headings, cited_as, work = self._cited_headings
        for author in readings(text, self.scope.name_lists):
            signed = _fitting(written, author)
            others = np.unique(work[np.isin(cited_as, _fitting(cited_headings, author))])
            filed = self.cited.works["heading"].take(others).drop_null().to_pylist()
            if names := {written[n] for n in signed}.union(filed):
                return self._selection(owners[np.isin(which, signed)], others, names)
        return self._selection(np.zeros(0, np.int64))

    def journal(self, text: str) -> Selection:
        """By title, abbreviation or ISSN. Its cited works count even where the catalog does not hold them."""
        number = periodical_named(self.scope, text)
        items = np.flatnonzero(numbers(self.scope.items["periodical"]) == number)
        titles = self.scope.catalog.manifest.periodicals[number - 1].names if len(items) else [text]
        sources, source_of = encoded(self.cited.works["source"].fill_null(""))
        initials = {word[0] for title in titles for word in source_words(title, self.scope.name_lists)[:1]}
        same = [
            n
            for n, source in enumerate(sources)
            if (source_words(source, self.scope.name_lists) or " ")[0][0] in initials
            and any(is_name_of(title, source, self.scope.name_lists) for title in titles)
        ]
        others = np.flatnonzero(np.isin(source_of, same) & (self._held < 0))
        names = {sources[n] for n in np.unique(source_of[others])} | set(titles[:1] if len(items) else [])
        return self._selection(items, others, {name.upper() for name in names})

    def words(self, text: str) -> Selection:
        return self._selection(self.titled(text))

    def titled(self, text: str, plain: bool = False) -> Ints:
        """The rows of the items that a look-up finds. With `plain`, no word is an operator."""
        ids = self.scope.items["id"]
        found = pa.array(matching_ids(self.scope.catalog, None, text, self._reporter, plain), ids.type)
        return np.flatnonzero(pc.is_in(ids, found).to_numpy())

    def citing(self, works: Ints) -> tuple[Ints, Ints]:
        """The work and the citing item of each citation of `works`."""
        work, item = numbers(self.cited.citations["work"]), numbers(self.cited.citations["item"])
        wanted = np.isin(work, works)
        return work[wanted], item[wanted]

    @cached_property
    def authorship(self) -> tuple[list[str], Ints, Ints]:
        """The distinct headings; and for each author of each item, which heading and which row."""
        authors = self.scope.items["authors"]
        written, which = author_headings(pc.list_flatten(authors), self.scope.name_lists)
        return written, which, np.repeat(np.arange(len(authors)), numbers(pc.list_value_length(authors), 0))

    @cached_property
    def _held(self) -> Ints:
        """For each cited work its row of the items, or -1."""
        return numbers(self.cited.works["item"])

    @cached_property
    def _cited_headings(self) -> tuple[list[str], Ints, Ints]:
        """The headings under which works not held are filed or cited; and pairs of heading and work."""
        works, variants = self.cited.works, self.cited.unified.variants
        variant_of = pc.index_in(variants["work"], pa.array(self.cited.unified_rows, variants["work"].type))
        work = np.concatenate([np.arange(len(works)), numbers(variant_of)])
        texts = pa.chunked_array([*works["heading"].chunks, *variants["heading"].chunks], pa.string())
        wanted = np.isin(work, np.flatnonzero(self._held < 0))
        return *encoded(texts.filter(wanted).fill_null("")), work[wanted]

    def _selection(self, items: Ints, others: Ints | None = None, names: set[str] | None = None) -> Selection:
        """The items with their cited works.

        A published preprint brings in its paper, to which its citations go.
        """
        preprints = self.cited.unified.preprints
        papers = numbers(preprints["published"])[np.isin(numbers(preprints["item"]), items)]
        works = np.flatnonzero(np.isin(self._held, np.concatenate([items, papers])))
        works = works if others is None else np.union1d(works, others)
        return Selection(np.unique(items), works, tuple(sorted(names or ())))


def _fitting(headings: list[str], author: Author) -> list[int]:
    return [n for n, heading in enumerate(headings) if fits(heading, author)]
