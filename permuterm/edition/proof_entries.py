"""What each paragraph of a proof is about: the terms, person and items that an editor may decide on."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from permuterm.edition.page_paragraphs import Box, PageParagraph, page_paragraphs
from permuterm.edition.proof_pages import MadeUpPage
from permuterm.entries.anchors import ITEM, NONE, headings_of
from permuterm.entries.paragraph_builder import with_curly_apostrophes
from permuterm.indexes.catalog_lexicon import decisions_of
from permuterm.indexes.compilation import Compilation
from permuterm.indexes.item_notes import printed_title
from permuterm.model.part_table import Part
from permuterm.model.style_marks import unmarked
from permuterm.names.people_decisions import read_person_decisions
from permuterm.parts.authors.compiling import AuthorIndex
from permuterm.parts.place_spans import without_full_stop
from permuterm.parts.subject.compiling import SubjectIndex

_MOST_ITEMS = 50  # of those that are listed for one heading


@dataclass(frozen=True, slots=True)
class ProofName:
    """A term or a person."""

    printed: str
    name: str | None
    """What a decision calls it. None for words that are no term, and only lead to one."""


@dataclass(frozen=True, slots=True)
class ProofItem:
    record: str
    title: str
    locator: str


@dataclass(frozen=True, slots=True)
class ProofEntry:
    """A heading, or a paragraph under one."""

    part: str
    text: str
    heading: str
    is_heading: bool
    boxes: tuple[Box, ...]
    items: tuple[ProofItem, ...] = ()
    item_count: int = 0
    """Of all its items, of which only the first are listed."""
    terms: tuple[ProofName, ...] = ()
    """In an index of title words: the heading, and then the other terms that the paragraph prints."""
    refers_to: tuple[ProofName, ...] = ()
    """Those of `terms` that its cross-references lead to."""
    inverted_at: str | None = None
    """The noun that an inverted heading opens with. Striking its cross-reference strikes that form."""
    people: tuple[ProofName, ...] = ()
    """In the Author Index: the person of the heading, or those whom it refers to."""
    joined: tuple[str, ...] = ()
    """The other names that have been taken for that person's, and that a decision can part from it."""


class EntryReader:
    """Reads the pages of one compilation. An item is named by its place in `scope.rows`."""

    def __init__(self, compilation: Compilation) -> None:
        self._compilation, self._scope = compilation, compilation.scope

    def entries(self, page: MadeUpPage) -> list[ProofEntry]:
        return [
            self._entry(each.section.part, paragraph)
            for each in page.sections
            for paragraph in page_paragraphs(each)
        ]

    def names(self, part: Part) -> list[ProofName]:
        """All the terms or people that have entries in an index."""
        if part == "authors":
            numbers = (heading.person for heading in self._authors.headings)
            return [self._person(number) for number in numbers if number is not None]
        if part in ("subject", "kwic"):
            return list(map(self._term, np.flatnonzero(self._subjects.item_counts).tolist()))
        return []

    def _entry(self, part: Part, paragraph: PageParagraph) -> ProofEntry:
        entry = ProofEntry(
            part, paragraph.text, paragraph.heading, paragraph.is_heading, tuple(paragraph.boxes)
        )
        if part in ("subject", "kwic"):
            return self._of_terms(entry, paragraph)
        if part == "authors":
            return self._of_people(entry, paragraph)
        if part == "reviewed":
            return self._with_items(entry, self._located(paragraph, self._reviews))
        if part == "issues":
            return self._with_items(entry, self._titled(paragraph))
        return self._with_items(entry, self._linked(paragraph))

    def _of_terms(self, entry: ProofEntry, paragraph: PageParagraph) -> ProofEntry:
        index, target, locators = self._subjects, headings_of(entry.part), self._compilation.locators
        number = int(target.numbers(paragraph.heading_anchor))
        under = locators.order[index.lead_items[index.lead_terms == number]].tolist()
        referred = [n for n in target.numbers(np.array(paragraph.links, int)).tolist() if n != NONE]
        if paragraph.is_heading:
            items = under
            coterms = self._printed_in(paragraph.text.removeprefix(paragraph.heading), items)
        elif (items := self._linked(paragraph) or self._located(paragraph, under)) or referred:
            coterms = self._printed_in(paragraph.text, items)
        else:  # its locators stand above it or under it
            coterms = self._printed_in(paragraph.text, under)
            items = [place for place in under if set(coterms) <= set(self._terms_of(place))]
        terms = dict.fromkeys(map(self._term, [number, *coterms, *referred]))
        refers_to = tuple(map(self._term, referred))
        heading = index.headings[number]
        noun = heading.partition(", ")[0] if heading in index.inversions else None
        return replace(
            self._with_items(entry, items), terms=tuple(terms), refers_to=refers_to, inverted_at=noun
        )

    def _printed_in(self, text: str, items: list[int]) -> list[int]:
        """Those terms of some items that a text has."""
        terms = {term for place in items for term in self._terms_of(place)}
        return _in_order_of(text, {term: unmarked(self._subjects.printed[term]) for term in terms})

    def _terms_of(self, place: int) -> list[int]:
        index, number = self._subjects, self._compilation.locators.numbers[place]
        terms: list[int] = index.terms[index.starts[number] :][: index.sizes[number]].tolist()
        return terms

    def _of_people(self, entry: ProofEntry, paragraph: PageParagraph) -> ProofEntry:
        heading = self._authors.headings[int(headings_of("authors").numbers(paragraph.heading_anchor))]
        if heading.see:
            return replace(entry, people=tuple(map(self._person, heading.see)))
        under = self._items_of_people[heading.person]
        entry = self._with_items(entry, under if entry.is_heading else self._located(paragraph, under))
        if heading.person is None:
            return entry
        return replace(entry, people=(self._person(heading.person),), joined=self._joined(heading.person))

    def _term(self, number: int) -> ProofName:
        """An inverted heading stands for its term, and a renamed one is called as it was."""
        index = self._subjects
        term = index.inversions.get(index.headings[number], index.headings[number])
        name = self._unprinted.get(term, term) if index.number[term] in self._used_terms else None
        return ProofName(unmarked(index.printed[index.number[term]]), name)

    def _person(self, number: int) -> ProofName:
        heading = self._compilation.people.people[number].heading
        return ProofName(heading, self._unrenamed.get(heading, heading))

    def _joined(self, number: int) -> tuple[str, ...]:
        """A name with an ORCID is that person's whatever the editor decides."""
        person = self._compilation.people.people[number]
        names = {each.name.key: each.name.inverted for each in sorted(person.uses) if not each.identity}
        own = person.name.key, *(each.name.key for each in person.uses if each.identity)
        called = self._person(number).name
        return tuple(name for key, name in names.items() if key not in own and name != called)

    def _with_items(self, entry: ProofEntry, places: list[int]) -> ProofEntry:
        labels = self._compilation.locators.labels
        items = tuple(ProofItem(self._ids[n], self._titles[n], labels[n]) for n in places[:_MOST_ITEMS])
        return replace(entry, items=items, item_count=len(places))

    def _linked(self, paragraph: PageParagraph) -> list[int]:
        numbers = ITEM.numbers(np.array(paragraph.links, int))
        places: list[int] = self._compilation.locators.order[numbers[numbers != NONE]].tolist()
        return places

    def _located(self, paragraph: PageParagraph, among: Iterable[int]) -> list[int]:
        """The items whose locators a paragraph prints. Those of a journal link to no entry of their own."""
        labels = self._compilation.locators.labels
        return _in_order_of(paragraph.text, {place: labels[place] for place in among})

    def _titled(self, paragraph: PageParagraph) -> list[int]:
        pages = self._compilation.page_locators
        return [
            place
            for place in self._items_of_issues[paragraph.heading]
            if paragraph.text.endswith(_spaced(pages.pages(place)))
            and _spaced(without_full_stop(self._titles[place])) in paragraph.text
        ]

    @property
    def _subjects(self) -> SubjectIndex:
        return self._compilation.index(SubjectIndex)

    @property
    def _authors(self) -> AuthorIndex:
        return self._compilation.index(AuthorIndex)

    @cached_property
    def _used_terms(self) -> set[int]:
        return set(np.unique(self._subjects.terms).tolist())

    @cached_property
    def _ids(self) -> list[str]:
        ids: list[str] = self._scope.items["id"].take(self._scope.rows).to_pylist()
        return ids

    @cached_property
    def _titles(self) -> list[str]:
        table = self._scope.items.select(["title", "title_markup"]).take(self._scope.rows)
        return list(map(unmarked, map(printed_title, *table.to_pydict().values())))

    @cached_property
    def _reviews(self) -> list[int]:
        return [place for place in range(len(self._ids)) if self._compilation.notes.books(place)]

    @cached_property
    def _items_of_people(self) -> dict[object, list[int]]:
        return self._grouped(lambda n: self._compilation.people.of_row(int(self._scope.rows[n])) or [None])

    @cached_property
    def _items_of_issues(self) -> dict[object, list[int]]:
        return self._grouped(lambda n: [self._compilation.page_locators.issue(n)])

    def _grouped(self, keys: Callable[[int], Iterable[object]]) -> dict[object, list[int]]:
        groups = defaultdict(list)
        for place in np.argsort(self._compilation.page_locators.seniority).tolist():
            for key in keys(place):
                groups[key].append(place)
        return groups

    @cached_property
    def _unprinted(self) -> dict[str, str]:
        decisions = decisions_of(self._scope.catalog)
        return _first_names((" ".join(each.term), each.text) for each in decisions if each.verb == "print")

    @cached_property
    def _unrenamed(self) -> dict[str, str]:
        decisions = read_person_decisions(self._scope.catalog.decisions("people"))
        return _first_names(
            (each.parts[0], each.parts[1]) for each in decisions if each.verb == "rename person"
        )


def _first_names(renamings: Iterable[tuple[str, str]]) -> dict[str, str]:
    """From each new name to the one that it first replaced."""
    first: dict[str, str] = {}
    for old, new in renamings:
        first.setdefault(new, first.get(old, old))
    return first


def _in_order_of(text: str, names: dict[int, str]) -> list[int]:
    """The keys of the names that stand whole in a text, and not only inside a longer one."""
    text = with_curly_apostrophes(text)
    present = {key: spaced for key, name in names.items() if (spaced := _spaced(name)) in text}
    if not present:
        return []
    longest_first = sorted(present.values(), key=len, reverse=True)
    found = re.findall(rf"(?<![\w-])(?:{'|'.join(map(re.escape, longest_first))})(?![\w–-])", text)
    return [key for name in dict.fromkeys(found) for key, own in present.items() if own == name]


def _spaced(text: str) -> str:
    return " ".join(with_curly_apostrophes(text).split())
