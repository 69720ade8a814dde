"""Scoring one pair of references, given what the whole collection says of them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from permuterm.citations.matching.agreement import (
    LIKE_SOURCES,
    Agreement,
    agreement,
    aligned,
    compare_authors,
    compare_identifiers,
    month_in,
    number_in,
    page_cut,
    pages_apart,
)
from permuterm.citations.matching.agreement_level import CLOSE, DIFFERENT, MISSING, SAME, SLIP
from permuterm.citations.matching.evidence import Verdict, in_question, weigh
from permuterm.citations.matching.journal_aliases import JournalAliases
from permuterm.citations.matching.monographs import monographs
from permuterm.citations.matching.rules import PairContext
from permuterm.citations.matching.title_agreement import compare_titles, is_reworded, share_main_title
from permuterm.citations.reference import Reference, is_preprint_server, title_words
from permuterm.names.journal_matching import source_similarity
from permuterm.names.name_lists import NameLists

# A variant cited at most _RARE times may be a mistake for a work that is cited so many times as often.
_RARE, _LOPSIDED, _OVERWHELMING = 2, 10, 20
_COLUMN_YEARS = 4
_MANY_VOLUMES = 5  # in a year
_MONTHLY = re.compile(r"(?i)JHEP|JCAP|JSTAT|J(?:ournal of)? (?:High Energy Phys|Cosmol|Stat\w* Mech).*")
_ADJOINING = 3  # pages
_ARTICLE_NUMBER = 6  # digits; such numbers run on from one paper to the next
_LONG_TITLE = 7  # words
_PROLIFIC = 20  # references of one year under one surname and first initial

_NO_MATCH = Verdict(0, "")
_REPEAT = Verdict(0.99, "the same in every field")


class PairScorer:
    """Weighs nodes: `records` source items, and after them references, each cited by `counts` items."""

    def __init__(
        self,
        references: Sequence[Reference],
        counts: Sequence[int],
        records: int,
        lists: NameLists,
        journal_names: Iterable[tuple[str, str]] = (),
    ) -> None:
        """`journal_names` are the pairs of names that the records give for one journal."""
        self._lists = lists
        self.aliases = JournalAliases(references, journal_names, lists)
        self._references, self._counts, self._records = references, counts, records
        self.books = monographs(references[records:], counts[records:], lists)
        self._regular_columns = _regular_columns(references)

    def verdict(self, node: int, other: int, founder: int) -> Verdict:
        """How well `node` fits `other`, which is in the work that `founder` began."""
        a, b = self._references[node], self._references[other]
        if _plainly_differ(a, b, self._lists, self.aliases):
            return _NO_MATCH
        if other >= self._records and not a.identifiers and _same_fields(a, b) and a.parsed:
            return _REPEAT
        if not (a.located and b.located) or (a.title and b.title):
            a, b = aligned(a, b), aligned(b, a)
        fields = agreement(a, b, self._lists, self.aliases)
        if not in_question(fields):
            return _NO_MATCH
        return weigh(fields, self._context(a, b, fields, self._counts[node], founder))

    def _context(
        self, a: Reference, b: Reference, fields: Agreement, count: int, founder: int
    ) -> PairContext:
        """`a` is cited `count` times, and `b` is in the work that `founder` began."""
        lead = self._counts[founder] / max(count, 1) if count <= _RARE else 0
        lopsided = lead >= _LOPSIDED or founder < self._records
        book = self._is_book(a) or self._is_book(b)
        serial = bool(a.volume or b.volume or _names_only_a_server(a)) and not book
        same_range = a.last_page == b.last_page > 1
        opening = (self._opens(a) or self._opens(b)) and not same_range
        return PairContext(
            rare=count <= _RARE,
            lopsided=lopsided,
            book=book,
            preprint=a.preprint != b.preprint,
            opening_page=opening,
            high_page=len(a.page) > 2 or (len(a.page) == 2 and not (a.volume and b.volume)) or same_range,
            serial=serial,
            incomplete=MISSING in (fields.volume, fields.page),
            singled_out=not serial or fields.volume >= SLIP or (fields.page >= SLIP and not opening),
            page_slip=lead >= _OVERWHELMING or (lopsided and page_cut(a, b)),
            pages_adjoin=_pages_adjoin(a, b),
            initials_differ=not (a.page or b.page) and a.author.initials != b.author.initials,
            unsigned=not (a.author.surname or b.author.surname),
            transposed=_transposed(a, b),
            monthly=a.volume != b.volume and (self._has_issue_for_volume(a) or self._has_issue_for_volume(b)),
            online_first=_is_online_first(a, b) or _is_online_first(b, a),
            prolific=fields.author >= SLIP and self._is_prolific(b),
            short_title=fields.title == CLOSE and share_main_title(a.title, b.title),
            long_title=fields.title == SAME and len(title_words(a.title)) >= _LONG_TITLE,
            reworded=fields.title == CLOSE and is_reworded(title_words(a.title), title_words(b.title)),
            two_forms=a.form != b.form and all(r.form or r.source or r.volume or r.page for r in (a, b)),
        )

    def conflict(self, reference: Reference, variant: Reference, work: Reference) -> str | None:
        """A field in which the work contradicts a reference, and which the matching `variant` lacks."""
        if not variant.identifiers and compare_identifiers(reference, work) == DIFFERENT:
            return "identifier"
        if not variant.title and compare_titles(reference.title, work.title) == DIFFERENT:
            return "title"
        if reference.form and not (variant.form or work.form) and (work.source or work.page):
            return "form"
        if variant.located:
            return None
        fields = agreement(aligned(reference, work), aligned(work, reference), self._lists, self.aliases)
        if reference.title:  # a conference paper and an article may have one title
            return (
                "source and page" if fields.source == fields.page == DIFFERENT and not variant.page else None
            )
        if fields.volume == DIFFERENT and not variant.volume:
            return "volume"
        is_book = self._is_book(reference) or self._is_book(variant)
        return "page" if fields.page == DIFFERENT and not variant.page and not is_book else None

    def _opens(self, reference: Reference) -> bool:
        return reference.page == "1" or (
            len(reference.page) == 1 and _place(reference) in self._regular_columns
        )

    def _has_issue_for_volume(self, reference: Reference) -> bool:
        """Such a volume or its page is padded with zeros, or the source has too many volumes in the year."""
        padded = len(reference.volume) == 4 or "0" in (reference.volume[:1], reference.page[:1])
        if month_in(reference) and (padded or _MONTHLY.fullmatch(reference.source)):
            return True
        return len(reference.volume) <= 2 and (reference.source.lower(), reference.year) in self._many_volumes

    @cached_property
    def _many_volumes(self) -> set[tuple[str, int]]:
        """The sources and years with so many low volumes that those must be issues."""
        volumes: defaultdict[tuple[str, int], set[int]] = defaultdict(set)
        for each in self._references:
            if 0 < len(each.volume) <= 2 and each.volume.isdecimal():
                volumes[each.source.lower(), each.year].add(int(each.volume))
        return {dated for dated, found in volumes.items() if len(found) >= _MANY_VOLUMES and min(found) <= 12}

    def _is_prolific(self, reference: Reference) -> bool:
        names, name = self._dated_names, _dated_name(reference)
        return bool(names.searchsorted(name, "right") - names.searchsorted(name) >= _PROLIFIC)

    @cached_property
    def _dated_names(self) -> np.ndarray:
        """Sorted hashes, since a dictionary of them would be as large as the references."""
        return np.sort(np.fromiter(map(_dated_name, self._references), np.int64, len(self._references)))

    def _is_book(self, reference: Reference) -> bool:
        return (reference.author.surname, reference.source) in self.books


def _dated_name(reference: Reference) -> int:
    return hash((reference.author.surname, reference.author.initials[:1], reference.year))


def _regular_columns(references: Sequence[Reference]) -> set[tuple[str, str, str]]:
    """The places where an author writes on one early page year after year, as editors do."""
    dated = {(_place(each), each.year) for each in references if len(each.page) == 1 and each.volume}
    return {place for place, years in Counter(place for place, _ in dated).items() if years >= _COLUMN_YEARS}


def _place(reference: Reference) -> tuple[str, str, str]:
    return reference.author.surname, reference.source[:4].lower(), reference.page


def _same_fields(a: Reference, b: Reference) -> bool:
    return (
        (a.page, a.volume, a.year, a.identifiers, a.form) == (b.page, b.volume, b.year, b.identifiers, b.form)
        and a.author[1:] == b.author[1:]
        and a.source.lower() == b.source.lower()
        and a.title.lower() == b.title.lower()
    )


def _names_only_a_server(reference: Reference) -> bool:
    """Whether it names a preprint server and no title, as "Wang S, 2023, arXiv" does."""
    return not reference.title and is_preprint_server(reference.source)


def _pages_adjoin(a: Reference, b: Reference) -> bool:
    """Pages with letters are left out, since a supplement's abstracts do adjoin."""
    if not (a.page.isdecimal() and b.page.isdecimal()) or (a.last_page and b.last_page):
        return False
    return len(a.page) < _ARTICLE_NUMBER and 0 < (pages_apart(a, b) or 0) <= _ADJOINING


def _is_online_first(early: Reference, printed: Reference) -> bool:
    """Whether `early` is a year sooner, and unpaged or paged from 1, as papers are before their issue."""
    if early.year != printed.year - 1 or not printed.located or printed.page == "1":
        return False
    return not early.volume and early.page in ("", "1")


def _transposed(a: Reference, b: Reference) -> bool:
    """Whether volume and page were swapped, or the first and last pages were written as volume and page."""
    if (
        a.doi
        or a.volume != b.page
        or a.volume == b.volume
        or not (a.page.isdecimal() and a.volume.isdecimal())
    ):
        return False
    return a.page == b.volume or (
        len(a.volume) > 2 and 0 < int(number_in(a.page)) - int(number_in(a.volume)) < 60
    )


def _plainly_differ(a: Reference, b: Reference, lists: NameLists, aliases: JournalAliases) -> bool:
    """A quick rejection of the commonest candidates: an author's other papers, and strangers."""
    if a.identifiers and not set(a.identifiers).isdisjoint(b.identifiers):
        return False
    if a.title and b.title:
        return False
    if not (a.volume and a.page and b.volume and b.page):
        return compare_authors(a.author, b.author, lists) == DIFFERENT
    if number_in(a.page) != number_in(b.page) and a.volume != b.page:
        same_volume = a.year == b.year and number_in(a.volume) == number_in(b.volume)
        if not same_volume or (a.doi and b.doi):
            return True
        return source_similarity(a.source, b.source, lists) < LIKE_SOURCES and not aliases.link(
            a.source, b.source
        )
    return (
        a.author.surname != b.author.surname
        and a.source[:1].lower() != b.source[:1].lower()
        and a.year != b.year
    )
