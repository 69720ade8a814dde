"""Compiling the keyword index: the titles under each primary term, each split at its keyword."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from permuterm.indexes.catalog_lexicon import lexicon_of
from permuterm.indexes.compilation import Compilation
from permuterm.indexes.text_columns import blocks
from permuterm.indexes.title_terms import vocabulary
from permuterm.model.cross_references import Pointer
from permuterm.model.style_marks import cut_marked, marked_title, unmarked
from permuterm.parts.subject.compiling import SubjectIndex
from permuterm.reports.terms.concordance import Concordance


class KwicLine(NamedTuple):
    """One title under one heading. The keyword is empty for a term from a field other than the title."""

    before: str
    keyword: str
    after: str
    locator: str
    item: int


class KwicHeading(NamedTuple):
    text: str
    number: int
    group: str
    pointers: list[Pointer]
    lines: list[KwicLine]


@dataclass(frozen=True)
class KwicBlock:
    """A range of headings, with all that is needed to set them on any machine."""

    headings: list[KwicHeading]
    group_before: str
    """The letter group in which the block before this one ends."""


class KwicIndex:
    """The keyword index.

    It has the Subject Index's primary terms and cross-references, under the same numbers.
    """

    def __init__(self, compilation: Compilation) -> None:
        scope = compilation.scope
        self.subjects = compilation.index(SubjectIndex)
        self._key = scope.alphabet.key
        self._rows = scope.rows[compilation.locators.order]
        self._titles: list[str] = scope.items["title"].take(self._rows).to_pylist()
        self._markups: list[str | None] = scope.items["title_markup"].take(self._rows).to_pylist()
        self._vocabulary = vocabulary(scope, compilation.reporter)
        self._concordance = Concordance(lexicon_of(scope.catalog, scope.settings))

    def blocks(self) -> Iterator[KwicBlock]:
        subjects, items = self.subjects, self._items_by_heading()
        numbers = sorted({*items, *subjects.pointers})
        for start, stop in blocks(np.array([1 + len(items[number]) for number in numbers])):
            group_before = subjects.group(numbers[start - 1]) if start else ""
            yield KwicBlock([self._heading(n, items[n]) for n in numbers[start:stop]], group_before)

    def _items_by_heading(self) -> defaultdict[int, list[int]]:
        subjects, items = self.subjects, defaultdict(list)
        for term, item in zip(subjects.lead_terms.tolist(), subjects.lead_items.tolist(), strict=True):
            items[term].append(item)
        return items

    def _heading(self, number: int, items: list[int]) -> KwicHeading:
        """One heading with its titles. As in Luhn's index, they file by the words that follow the keyword."""
        text = self.subjects.headings[number]
        term = self.subjects.inversions.get(text, text)
        lines = sorted(
            (self._line(term, item) for item in items), key=lambda line: self._key(unmarked(line.after))
        )
        return KwicHeading(
            self.subjects.printed[number],
            number,
            self.subjects.group(number),
            self.subjects.pointers.get(number, []),
            lines,
        )

    def _line(self, term: str, item: int) -> KwicLine:
        known, row = self._vocabulary, self._rows[item]
        own = known.form_numbers[known.form_offsets[row] : known.form_offsets[row + 1]].tolist()
        forms = [form.text for n in own if known.terms[(form := known.forms[n]).term] == term]
        pieces = list(self._concordance.split(self._titles[item], forms))
        before, keyword, after = cut_marked(marked_title(self._titles[item], self._markups[item]), pieces)
        return KwicLine(before, keyword, after, self.subjects.labels[item], item)
