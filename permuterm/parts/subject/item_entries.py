"""The Subject Index of a journal: each item once under a heading, with its other terms beside it."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from permuterm.entries.anchors import ITEM, NONE, headings_of
from permuterm.entries.entry_model import Entries, Paragraph, Role, Span
from permuterm.entries.paragraph_builder import ParagraphBuilder
from permuterm.indexes.compilation import Compilation
from permuterm.indexes.item_notes import Place
from permuterm.indexes.text_columns import blocks
from permuterm.model.cross_references import Pointer
from permuterm.parts.authors.compiling import AuthorIndex
from permuterm.parts.part_types import EntryOptions
from permuterm.parts.place_spans import COMMA, places_spans
from permuterm.parts.subject.compiling import SubjectIndex

_LINES_PER_ITEM = 6  # running text costs several times as much to set as a pair
_LEAST_IN_DIVISION = 2


class ItemLine(NamedTuple):
    """The items that have the same other terms."""

    terms: tuple[str, ...]
    places: list[tuple[Place, int]]
    """Each with the anchor that it leads to."""


class Division(NamedTuple):
    """The lines under one co-term of a crowded heading, or with no co-term a line by itself."""

    coterm: str
    lines: list[ItemLine]


class ItemHeading(NamedTuple):
    text: str
    number: int
    group: str
    pointers: list[Pointer]
    divisions: list[Division]


@dataclass(frozen=True)
class ItemBlock:
    headings: list[ItemHeading]
    group_before: str


class ItemSubjects:
    """Items are named by their numbers, and terms by theirs, which are in filing order."""

    def __init__(self, compilation: Compilation) -> None:
        self._index, self._notes = compilation.index(SubjectIndex), compilation.notes
        self._settings, self._places = compilation.scope.settings, compilation.locators.order.tolist()
        self._links = _links(compilation)
        self._never = {
            (first, second) for first, second in zip(*self._index.never.to_pydict().values(), strict=True)
        }

    def blocks(self) -> Iterator[ItemBlock]:
        index = self._index
        numbers = index.listed()
        starts, ends = (
            np.searchsorted(index.lead_terms, numbers, side).tolist() for side in ("left", "right")
        )
        for start, stop in blocks(1 + _LINES_PER_ITEM * np.subtract(ends, starts)):
            headings = [
                self._heading(int(numbers[n]), index.lead_items[starts[n] : ends[n]].tolist())
                for n in range(start, stop)
            ]
            yield ItemBlock(headings, index.group(numbers[start - 1]) if start else "")

    def _heading(self, number: int, items: list[int]) -> ItemHeading:
        index, places = self._index, {self._places[item] for item in items}
        items = [item for item in items if self._notes.originals.get(self._places[item]) not in places]
        items.sort(key=lambda item: self._notes.order(self._places[item]))
        terms = {item: self._others(number, item) for item in items}
        shared = Counter(term for own in terms.values() for term in own)
        leading = self._leading_terms(terms, shared)
        by_first: defaultdict[int, list[int]] = defaultdict(list)
        for item in items:
            terms[item] = self._in_order(terms[item], leading[item])
            by_first[leading[item]].append(item)
        crowded = 0 < self._settings.entries.divide_from <= len({tuple(own) for own in terms.values()})
        divisions = []
        for first, own in sorted(by_first.items()):
            if crowded and first != NONE and len({tuple(terms[item]) for item in own}) >= _LEAST_IN_DIVISION:
                divisions.append(Division(index.printed[first], self._lines(own, terms, skip=1)))
            else:
                divisions += [Division("", [line]) for line in self._lines(own, terms, skip=0)]
        return ItemHeading(
            index.printed[number], number, index.group(number), index.pointers.get(number, []), divisions
        )

    def _in_order(self, terms: list[int], first: int) -> list[int]:
        return sorted(terms, key=lambda term: (term != first, not self._index.primary[term], term))

    def _others(self, number: int, item: int) -> list[int]:
        index = self._index
        if index.item_counts[number] <= self._settings.economy.rare_items:  # an inverted heading has none
            return []
        own = index.terms[index.starts[item] : index.starts[item] + index.sizes[item]].tolist()
        return [term for term in own if term != number and (number, term) not in self._never]

    def _leading_terms(self, terms: dict[int, list[int]], shared: Counter[int]) -> dict[int, int]:
        """The term that each item files under: that which it shares with most others, or its serial."""
        primary, leading = self._index.primary, {}
        serials = defaultdict(list)
        for item in terms:
            serials[self._notes.first_parts.get(self._places[item], self._places[item])].append(item)
        for parts in serials.values():
            common = set.intersection(*(set(terms[part]) for part in parts))
            for part in parts:
                choices = [
                    term for term in common or terms[part] if not self._index.headings[term][0].isdigit()
                ]
                leading[part] = min(
                    choices, key=lambda term: (not primary[term], -shared[term], term), default=NONE
                )
        return leading

    def _lines(self, items: list[int], terms: dict[int, list[int]], skip: int) -> list[ItemLine]:
        """One line for each list of terms, in filing order; but a serial's parts follow its first."""
        first_of: dict[int, list[int]] = {}
        by_terms: dict[tuple[int, ...], tuple[list[int], list[tuple[Place, int]]]] = {}
        for item in items:
            place, own = self._places[item], terms[item][skip:]
            key = first_of.setdefault(self._notes.first_parts.get(place, place), own)
            by_terms.setdefault(tuple(own), (key, []))[1].append(
                (self._notes.place(place), self._links[place])
            )
        ordered = sorted(by_terms.items(), key=lambda pair: (bool(pair[0]), pair[1][0]))
        return [
            ItemLine(tuple(self._index.printed[term] for term in own), places) for own, (_, places) in ordered
        ]


def _links(compilation: Compilation) -> list[int]:
    """For each place in `scope.rows`, the anchor of the entry that gives its title."""
    parts = compilation.scope.settings.edition.parts
    if "source" in parts:
        anchors: list[int] = ITEM.anchor(compilation.locators.numbers).tolist()
        return anchors
    if "authors" in parts:
        return compilation.index(AuthorIndex).first_authors()
    return [NONE] * len(compilation.scope.rows)


def item_entries(block: ItemBlock, options: EntryOptions) -> Entries:
    builder, target, postings = ParagraphBuilder(options.wording), headings_of("subject"), 0
    for heading in block.headings:
        builder.heading(heading.text, heading.group, target.anchor(heading.number))
        divisions = list(heading.divisions)
        postings += sum(len(line.places) for division in divisions for line in division.lines)
        # A line with no other terms, or the only line, runs on after the heading.
        if divisions and not divisions[0].coterm and (len(divisions) == 1 or not divisions[0].lines[0].terms):
            line = divisions.pop(0).lines[0]
            builder.run_on(
                [
                    Span(Role.TEXT, ": ") if _words(line) else Span(Role.TEXT, " ") if line.terms else COMMA,
                    *_spans(line, options),
                ]
            )
        for division in divisions:
            _add_division(builder, division, options)
        see = [span for _, span in builder.cross_reference(0, heading.pointers, target, after_text=False)]
        if see and heading.divisions:
            builder.paragraph(Paragraph.CROSS_REFERENCE, see)
        elif see:
            builder.run_on([Span(Role.TEXT, " "), *see])
    return builder.entries(block.group_before, postings)


def _add_division(builder: ParagraphBuilder, division: Division, options: EntryOptions) -> None:
    lines = list(division.lines)
    if not division.coterm:
        builder.paragraph(Paragraph.SUBENTRY, _spans(lines[0], options))
        return
    builder.paragraph(Paragraph.SUBENTRY, [Span(Role.TERM, division.coterm)], is_label=True)
    if not lines[0].terms:
        builder.run_on([COMMA, *_spans(lines.pop(0), options)])
    for line in lines:
        builder.paragraph(Paragraph.SUB_SUBENTRY, _spans(line, options), depth=2)


def _words(line: ItemLine) -> list[str]:
    return [term for term in line.terms if not _is_date(term)]


def _is_date(term: str) -> bool:
    return term[:4].isdigit() and term.strip("0123456789-s") == ""


def _spans(line: ItemLine, options: EntryOptions) -> list[Span]:
    """ "Otmoor; riots (1830), 41:113–140". Dates are in brackets, lest they be taken for pages."""
    dates = ", ".join(term.replace("-", "–") for term in line.terms if _is_date(term))
    text = " ".join(filter(None, ["; ".join(_words(line)), dates and f"({dates})"]))
    spans = [Span(Role.TEXT, text), COMMA] if text else []
    return spans + places_spans(line.places, options.wording)
