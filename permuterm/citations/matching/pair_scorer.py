"""Scoring one pair of references, given what the whole collection says of them."""

import re
from collections.abc import Sequence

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
from permuterm.citations.matching.collection import Collection
from permuterm.citations.matching.evidence import Verdict, in_question, weigh
from permuterm.citations.matching.journal_aliases import JournalAliases
from permuterm.citations.matching.rules import PairContext
from permuterm.citations.matching.title_agreement import compare_titles, is_reworded, share_main_title
from permuterm.citations.reference import Reference, is_preprint_server, title_words
from permuterm.names.journal_matching import source_similarity
from permuterm.names.name_lists import NameLists

# A variant cited at most _RARE times may be a mistake for a work that is cited so many times as often.
_RARE, _LOPSIDED, _OVERWHELMING = 2, 10, 20
# Journals that number their articles afresh each month.
_MONTHLY = re.compile(r"(?i)JHEP|JCAP|JSTAT|J(?:ournal of)? (?:High Energy Phys|Cosmol|Stat\w* Mech).*")
_ADJOINING = 3  # pages
_ARTICLE_NUMBER = 6  # digits; such numbers run on from one paper to the next
_LONG_PAPER = 60  # pages
_LONG_TITLE = 7  # words

_NO_MATCH = Verdict(0, "")
_REPEAT = Verdict(0.99, "the same in every field")


class PairScorer:
    """Weighs nodes: `records` source items, and after them references, each cited by `counts` items."""

    def __init__(
        self, references: Sequence[Reference], counts: Sequence[int], records: int, collection: Collection
    ) -> None:
        self._references, self._counts, self._records = references, counts, records
        self._collection, self._lists, self._aliases = collection, collection.lists, collection.aliases

    def verdict(self, node: int, other: int, founder: int) -> Verdict:
        """How well `node` fits `other`, which is in the work that `founder` began."""
        a, b = self._references[node], self._references[other]
        if _plainly_differ(a, b, self._lists, self._aliases):
            return _NO_MATCH
        if other >= self._records and not a.identifiers and _same_fields(a, b) and a.parsed:
            return _REPEAT
        if not (a.located and b.located) or (a.title and b.title):
            a, b = aligned(a, b), aligned(b, a)
        fields = agreement(a, b, self._lists, self._aliases)
        if not in_question(fields):
            return _NO_MATCH
        return weigh(fields, self._context(a, b, fields, self._counts[node], founder))

    def _context(
        self, a: Reference, b: Reference, fields: Agreement, count: int, founder: int
    ) -> PairContext:
        """`a` is cited `count` times, and `b` is in the work that `founder` began."""
        lead = self._counts[founder] / max(count, 1) if count <= _RARE else 0
        lopsided = lead >= _LOPSIDED or founder < self._records
        book = self._collection.is_book(a) or self._collection.is_book(b)
        serial = bool(a.volume or b.volume or _names_only_a_server(a)) and not book
        same_range = a.last_page == b.last_page > 1
        opening = (self._has_opening_page(a) or self._has_opening_page(b)) and not same_range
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
            prolific=fields.author >= SLIP and self._collection.is_prolific(b),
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
        fields = agreement(aligned(reference, work), aligned(work, reference), self._lists, self._aliases)
        if reference.title:  # a conference paper and an article may have one title
            return (
                "source and page" if fields.source == fields.page == DIFFERENT and not variant.page else None
            )
        if fields.volume == DIFFERENT and not variant.volume:
            return "volume"
        is_book = self._collection.is_book(reference) or self._collection.is_book(variant)
        return "page" if fields.page == DIFFERENT and not variant.page and not is_book else None

    def _has_opening_page(self, reference: Reference) -> bool:
        return reference.page == "1" or (
            len(reference.page) == 1 and self._collection.is_regular_column(reference)
        )

    def _has_issue_for_volume(self, reference: Reference) -> bool:
        """Such a volume or its page is padded with zeros, or the source has too many volumes in the year."""
        padded = len(reference.volume) == 4 or "0" in (reference.volume[:1], reference.page[:1])
        if month_in(reference) and (padded or _MONTHLY.fullmatch(reference.source)):
            return True
        return len(reference.volume) <= 2 and self._collection.has_many_volumes(reference)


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
    if a.doi or a.volume != b.page or a.volume == b.volume:
        return False
    if not (a.page.isdecimal() and a.volume.isdecimal()):
        return False
    length = int(number_in(a.page)) - int(number_in(a.volume))
    return a.page == b.volume or (len(a.volume) > 2 and 0 < length < _LONG_PAPER)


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
