"""Whether two records describe the same item.

Blank fields never agree, and no one field but a database identifier is enough: chapters share their book's
DOI, and letters share a title and a page.
"""

import re
from dataclasses import dataclass
from enum import IntEnum
from typing import Self

from rapidfuzz import fuzz

from permuterm.catalog.duplicates.author_comparison import mostly_shared, other_forename, same_authors
from permuterm.catalog.duplicates.comparison_keys import (
    number_key,
    page_key,
    volume_key,
)
from permuterm.catalog.duplicates.title_comparison import (
    NEARLY_SAME,
    RELATED,
    SLIP,
    ComparedTitle,
    contrasted,
    only_slips,
    similarity,
    word_replaced,
)
from permuterm.model.identifiers import OAI, SCHEMES
from permuterm.model.record import Record
from permuterm.names.journal_matching import JournalMatch, compare_journals
from permuterm.names.name_lists import NameLists
from permuterm.names.page_ranges import parse_pages

OWN_ID = re.compile("r[0-9a-f]{10}")  # as the catalog makes them, and `export` gives them out

_LABELLED = re.compile(r"(?!doi|https?|oai:|row)([a-z]+):\S+")  # from a database unknown to us: acl:P19-1001
_ARTICLE_NUMBER = re.compile(r"[a-z]\d{4,}")  # with a capital, it is more likely an abstract's page
_QUALIFIER = re.compile(r" ?\[.*|\. ?Conference:.*")  # Ovid: "Trials [Electronic Resource]"
_NUMBERS = re.compile(r"\d{1,7}")
_UNREVIEWED = ("dataset", "patent", "preprint", "report", "thesis")


class Verdict(IntEnum):
    """What is known of two records. From LIKELY up they are one item."""

    DIFFERENT = -1
    UNKNOWN = 0
    LIKELY = 1
    SAME_PLACE = 2
    SAME_DOI = 3
    SAME_IDENTIFIER = 4


@dataclass(frozen=True, slots=True)
class ComparedRecord:
    """A record, and the forms in which it is compared."""

    record: Record
    title: ComparedTitle
    volume: bytes
    page: bytes
    identifiers: dict[str, set[str]]

    @classmethod
    def of(cls, record: Record) -> Self:
        identifiers: dict[str, set[str]] = {}
        for scheme, _, value in (each.lower().partition(":") for each in record.identifiers):
            if scheme in SCHEMES:
                identifiers.setdefault(scheme, set()).add(value)
        title, volume, page = (
            ComparedTitle.of(record.title),
            volume_key(record.volume),
            page_key(record.pages),
        )
        return cls(record, title, volume, page, identifiers)

    def numbered_apart(self, other: Self) -> bool:
        """Whether some database has one number for this and another for `other`."""
        ours, theirs = (_LABELLED.fullmatch(each.record.id or "") for each in (self, other))
        if ours and theirs and ours[1] == theirs[1] and ours[1] not in SCHEMES and ours[0] != theirs[0]:
            return True
        schemes = self.identifiers.keys() & other.identifiers.keys()
        return any(self.identifiers[scheme].isdisjoint(other.identifiers[scheme]) for scheme in schemes)


def compare(a: ComparedRecord, b: ComparedRecord, lists: NameLists) -> Verdict:
    if a.numbered_apart(b):
        return Verdict.DIFFERENT
    authors, page = same_authors(a.record.authors, b.record.authors, lists), _agree(a.page, b.page)
    one_id = _agree(a.record.id, b.record.id)  # it may be no more than a row number
    if one_id and (
        OWN_ID.fullmatch(a.record.id or "") or (authors and page and a.record.year == b.record.year)
    ):
        return Verdict.SAME_IDENTIFIER
    if a.identifiers.keys() & b.identifiers.keys() or _one_oai_item(a, b, authors, lists):
        # A column of "0", or a slip of the hand, may have given unrelated items one number.
        unrelated = authors is False and page is False and fuzz.ratio(a.title.key, b.title.key) < RELATED
        return Verdict.DIFFERENT if unrelated else Verdict.SAME_IDENTIFIER
    if authors is False and not (authors := _same_but_for_first_author(a, b)):
        return Verdict.DIFFERENT
    if _agree(a.record.doi, b.record.doi):
        return _under_one_doi(a, b, authors)
    if _other_date_volume_or_doi(a, b) or _erratum_elsewhere(a, b):
        return Verdict.DIFFERENT
    if not a.title.telling and other_forename(a.record.authors, b.record.authors):
        return Verdict.DIFFERENT
    venue, page = _same_venue(a.record, b.record, lists), _same_start(a, b, authors)
    if page is False:
        return Verdict.DIFFERENT
    if page and (_agree(a.volume, b.volume) or (venue and _agree(a.record.year, b.record.year))):
        return _at_one_place(a, b, authors, venue)
    return _by_title(a, b, authors, venue)


def doubt(a: ComparedRecord, b: ComparedRecord, lists: NameLists) -> str | None:
    """Why two records that are held apart may yet be one item, if the editor should be asked."""
    x, y, verdict = a.record, b.record, compare(a, b, lists)
    if verdict >= Verdict.LIKELY:
        return "they would be merged, but for another record or a correction"
    authors, alike = same_authors(x.authors, y.authors, lists), similarity(a.title, b.title)
    page = _agree(a.page, b.page)
    if a.numbered_apart(b):
        twins = authors and page is not False and alike == 100 and _agree(x.doi, y.doi)
        return "one DOI, title and author, but two numbers of one database" if twins else None
    if (
        _other_date_volume_or_doi(a, b)
        or _erratum_elsewhere(a, b)
        or _other_kind(x, y)
        or _same_venue(x, y, lists) is False
        or _other_issue(x, y)
    ):
        return None
    if page and _agree(a.volume, b.volume):
        if authors and alike >= RELATED:
            return "one author, volume and page, but the titles differ"
        spanning = alike >= NEARLY_SAME and a.title.telling and _same_long_range(x, y)
        return "one title, volume and range of pages, but the authors differ" if spanning else None
    if not (authors and alike >= SLIP and a.title.telling and b.title.telling):
        return None
    return (
        "one author and title, but the pages differ"
        if page is False
        else "one author, and much the same title"
    )


def _one_oai_item(a: ComparedRecord, b: ComparedRecord, authors: bool | None, lists: NameLists) -> bool:
    """Whether both have one OAI identifier, and it is no accident.

    Many OJS sites keep the repository name that they were installed with, so their identifiers collide.
    """
    if not any(each.startswith(f"{OAI}:") and each in b.record.identifiers for each in a.record.identifiers):
        return False
    return bool(authors) or _same_venue(a.record, b.record, lists) is not False or a.title.key == b.title.key


def _same_but_for_first_author(a: ComparedRecord, b: ComparedRecord) -> bool:
    """Whether all else shows that a source has garbled the first author's name, or left it out."""
    x, y = a.record, b.record
    same = (
        a.title.telling
        and a.title.key == b.title.key
        and _agree(a.volume, b.volume)
        and _same_long_range(x, y)
    )
    return bool(same) and mostly_shared(x.authors, y.authors, 0.5)


def _under_one_doi(a: ComparedRecord, b: ComparedRecord, authors: bool | None) -> Verdict:
    page, alike = _agree(a.page, b.page), similarity(a.title, b.title)
    if page is False:  # a corrected page, unless it is each part's "Introduction"
        same = authors and alike >= SLIP and a.title.length > 1
    elif authors:
        # Titles may be translations of each other, and each database words an erratum's in its own way.
        spanning = _same_range(a.record, b.record) and not contrasted(a.title, b.title)
        same = alike >= RELATED or (page and (spanning or "correction" in (a.record.type, b.record.type)))
    else:
        same = alike >= SLIP and (page or _agree(a.volume, b.volume) is not False)
    return Verdict.SAME_DOI if same else Verdict.DIFFERENT


def _other_date_volume_or_doi(a: ComparedRecord, b: ComparedRecord) -> bool:
    x, y = a.record, b.record
    if _agree(a.volume, b.volume) is False:
        return True
    if x.year and y.year and abs(x.year - y.year) > 1:  # one year may part the online and printed dates
        return True
    # Two agencies, such as JSTOR and the publisher, may each give one article a DOI. One agency does not.
    return _agree(x.doi, y.doi) is False and (_registrant(x) == _registrant(y) or not (a.page and b.page))


def _erratum_elsewhere(a: ComparedRecord, b: ComparedRecord) -> bool:
    """Whether only one is an erratum, and they are not known to begin on one page."""
    ours, theirs = (each.record.type == "correction" or each.title.is_erratum for each in (a, b))
    return ours != theirs and not _agree(a.page, b.page)


def _same_start(a: ComparedRecord, b: ComparedRecord, authors: bool | None) -> bool | None:
    """Whether both begin on one page, as far as sources agree on that. None if either does not say."""
    page = _agree(a.page, b.page)
    if page is not False or not (authors and a.title.telling and b.title.telling):
        return page
    if _is_unpaged(a, b) or _is_unpaged(b, a):
        return None
    if not _agree(a.volume, b.volume) or _other_issue(a.record, b.record):
        return False
    # One source has dropped the letter of C37-C42, or has one end of the range wrong.
    ours, theirs = _span(a.record), _span(b.record)
    if not (ours and theirs and (ours == theirs or max(ours[-1] - ours[0], theirs[-1] - theirs[0]) > 1)):
        return False  # one author's two letters may well follow each other
    overlap = (ours[0] <= theirs[-1] and theirs[0] <= ours[-1]) or ours[-1] == theirs[-1]
    return overlap and similarity(a.title, b.title) >= SLIP and not word_replaced(a.title, b.title)


def _is_unpaged(ours: ComparedRecord, theirs: ComparedRecord) -> bool:
    """Whether a record's pages say nothing of where the other's are."""
    if not ours.volume:  # a version that is online first counts its pages from 1
        return ours.page == b"1" and bool(theirs.volume)
    return (
        bool(_ARTICLE_NUMBER.fullmatch(ours.record.pages or "")) and (theirs.record.pages or "")[0].isdigit()
    )


def _span(record: Record) -> list[int]:
    """The first page and any last one, as plain numbers."""
    first, last = parse_pages("-".join(_NUMBERS.findall(record.pages or "")[:2]))
    return [int(page) for page in (first, last) if page]


def _at_one_place(a: ComparedRecord, b: ComparedRecord, authors: bool | None, venue: bool | None) -> Verdict:
    x, y = a.record, b.record
    if not (a.title.telling and authors) and (False in (_agree(x.year, y.year), venue) or _other_issue(x, y)):
        return Verdict.DIFFERENT  # a column that has the same page in every issue
    if bool(x.authors) != bool(y.authors) and not a.title.telling:
        return Verdict.UNKNOWN  # a signed letter, and the editor's note under the same heading
    alike, spanning = similarity(a.title, b.title), _same_long_range(x, y)
    if x.authors and y.authors and not authors and not spanning:
        return Verdict.UNKNOWN  # a person's letter, and a body's reply
    if authors and spanning and (a.title.translated or b.title.translated):
        same = alike >= RELATED
    else:  # short notes often share a page
        same = alike >= (SLIP if authors else 100) and (spanning or not word_replaced(a.title, b.title))
    return Verdict.SAME_PLACE if same else Verdict.DIFFERENT


def _by_title(a: ComparedRecord, b: ComparedRecord, authors: bool | None, venue: bool | None) -> Verdict:
    """The verdict where one record, or both, has no volume and page."""
    x, y = a.record, b.record
    year, telling = _agree(x.year, y.year), a.title.telling
    if venue is False or _agree(number_key(x.issue), number_key(y.issue)) is False:
        return Verdict.DIFFERENT
    if _other_kind(x, y) or _agree(x.doi, y.doi) is False:
        return Verdict.DIFFERENT
    in_one_journal = telling and authors and venue
    # One of them may have the date of appearing online.
    one_place = _agree(a.volume, b.volume) and (bool(a.page) != bool(b.page) or _agree(x.issue, y.issue))
    online_first = bool(a.volume) != bool(b.volume) or (year is False and one_place)
    if (year is False or _other_month(x, y)) and not (in_one_journal and online_first):
        return Verdict.DIFFERENT
    if a.title.key != b.title.key or not a.title.key:
        alike = similarity(a.title, b.title)
        slip = in_one_journal and alike >= NEARLY_SAME and only_slips(a.title, b.title)
        corrected = authors and year and _agree(x.id, y.id) and alike >= RELATED
        return Verdict.LIKELY if slip or corrected else Verdict.UNKNOWN
    spanning = _same_range(x, y)
    enough = (
        (year or a.title.length > 1) if authors else year and (spanning or (telling and (venue or x == y)))
    )
    return Verdict.LIKELY if enough or (_agree(x.id, y.id) and (year or telling)) else Verdict.UNKNOWN


def _other_issue(a: Record, b: Record) -> bool:
    return _agree(number_key(a.issue), number_key(b.issue)) is False or _other_month(a, b)


def _agree(a: object, b: object) -> bool | None:
    """Whether two values are equal, or None if either is blank."""
    return a == b if a and b else None


def _other_month(a: Record, b: Record) -> bool:
    return _agree(a.month, b.month) is False and not _agree(a.issue, b.issue)


def _registrant(record: Record) -> str:
    return (record.doi or "").partition("/")[0]


def _other_kind(a: Record, b: Record) -> bool:
    """Whether they are different kinds of item, as a paper and its preprint, report or supplement are."""
    if _agree(a.type, b.type) is not False:
        return False
    return not (a.venue and b.venue) or a.type in _UNREVIEWED or b.type in _UNREVIEWED


def _same_range(a: Record, b: Record) -> bool:
    return a.pages == b.pages and "-" in (a.pages or "")


def _same_long_range(a: Record, b: Record) -> bool:
    """Whether both have one range of three pages or more. Two items cannot both fill the pages between."""
    first, last = parse_pages(a.pages)
    return a.pages == b.pages and bool(last) and last > int(first) + 1


def _same_venue(a: Record, b: Record, lists: NameLists) -> bool | None:
    if _agree(a.issn, b.issn):
        return True
    ours, theirs = (
        [_QUALIFIER.sub("", name) or name for name in (r.venue, r.venue_abbreviation) if name] for r in (a, b)
    )
    return (
        any(compare_journals(x, y, lists) >= JournalMatch.LIKELY for x in ours for y in theirs)
        if ours and theirs
        else None
    )
