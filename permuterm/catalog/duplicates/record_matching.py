"""Whether two records describe the same item.

Blank fields never agree, and no one field but a database identifier is enough: chapters share their book's
DOI, and letters share a title and a page.
"""

import re
from dataclasses import dataclass
from enum import IntEnum
from typing import Self

from rapidfuzz import fuzz

from permuterm.model.filing import fold
from permuterm.model.identifiers import SCHEMES
from permuterm.model.record import Name, Record
from permuterm.names.bodies import names_a_body
from permuterm.names.journal_matching import JournalMatch, compare_journals
from permuterm.names.name_lists import NameLists
from permuterm.names.page_ranges import first_page, parse_pages

OWN_ID = re.compile("r[0-9a-f]{10}")  # as the catalog makes them, and `export` gives them out

_WORD = re.compile(r"[^\W_]+")
_PUNCTUATION = bytes(code for code in range(128) if not chr(code).isalnum() and chr(code) not in "+#")  # C++
_OTHER_PUNCTUATION = re.compile(r"[^\w\x00-\x7f]")
_LABELLED = re.compile(r"(?!doi|https?|row)([a-z]+):\S+")  # an id from a database unknown to us: acl:P19-1001
_NUMERAL = re.compile(r"\d+|\b(?:[ivx]{1,4}\b|(?<=part )\w+)")
# A title with one of these words, and the same title without it, are two items.
_ABOUT_ANOTHER = frozenset(
    {"addendum", "comment", "comments", "commentary", "correction", "corrigendum", "discussion", "erratum"}
    | {"rejoinder", "replies", "reply", "respond", "responds", "response", "retraction"}
)
_TRANSLATION = re.compile(r"(?<=\S)[\s;.]+\[[^\[\]]{12,}\]\.?$")  # Scopus adds the original title so
_UNREVIEWED = ("dataset", "patent", "preprint", "report", "thesis")
_TELLING_WORDS = 5  # shorter titles recur: "Editorial", "Notes from the editor"
_SLIP, _RELATED = 90, 60  # RapidFuzz scores


class Verdict(IntEnum):
    """What is known of two records. From LIKELY up they are one item."""

    DIFFERENT = -1
    UNKNOWN = 0
    LIKELY = 1
    SAME_PLACE = 2
    SAME_DOI = 3
    SAME_IDENTIFIER = 4


def bare(text: str | None) -> bytes:
    """The letters and digits of a title or a name, without case or accents."""
    if not text:
        return b""
    folded = text.lower() if text.isascii() else _OTHER_PUNCTUATION.sub("", fold(text))
    return folded.encode().translate(None, _PUNCTUATION)


def title_key(title: str) -> bytes:
    return bare(_TRANSLATION.sub("", title) if "]" in title[-2:] else title)


def page_key(pages: str | None) -> bytes:
    return bare(first_page(pages)).lstrip(b"0").removeprefix(b"e")


def number_key(text: str | None) -> bytes:
    """A volume or an issue by its first number, so that "12 Suppl 3" is 12."""
    number = re.search(r"[1-9]\d*", text or "")
    return number[0].encode() if number else bare(text)


@dataclass(frozen=True, slots=True)
class ComparedRecord:
    """A record, and the forms in which it is compared."""

    record: Record
    title: bytes
    volume: bytes
    page: bytes
    identifiers: dict[str, set[str]]

    @classmethod
    def of(cls, record: Record) -> Self:
        identifiers: dict[str, set[str]] = {}
        for scheme, _, value in (each.lower().partition(":") for each in record.identifiers):
            if scheme in SCHEMES:
                identifiers.setdefault(scheme, set()).add(value)
        title, volume, page = title_key(record.title), number_key(record.volume), page_key(record.pages)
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
    authors, page = _same_author(a.record.authors, b.record.authors, lists), _agree(a.page, b.page)
    one_id = _agree(a.record.id, b.record.id)  # it may be no more than a row number
    if one_id and (
        OWN_ID.fullmatch(a.record.id or "") or (authors and page and a.record.year == b.record.year)
    ):
        return Verdict.SAME_IDENTIFIER
    if a.identifiers.keys() & b.identifiers.keys():
        # A column of "0", or a slip of the hand, may have given unrelated items one number.
        unrelated = authors is False and page is False and fuzz.ratio(a.title, b.title) < _RELATED
        return Verdict.DIFFERENT if unrelated else Verdict.SAME_IDENTIFIER
    if authors is False:
        return Verdict.DIFFERENT
    if _agree(a.record.doi, b.record.doi):
        return _under_one_doi(a, b, authors)
    if _contradictory(a, b):
        return Verdict.DIFFERENT
    return _without_doi(a, b, authors, lists)


def _under_one_doi(a: ComparedRecord, b: ComparedRecord, authors: bool | None) -> Verdict:
    page, similarity = _agree(a.page, b.page), _title_similarity(a, b)
    if page is False:  # a corrected page, unless it is each part's "Introduction"
        same = authors and similarity >= _SLIP and _words(a) > 1
    elif authors:
        # Titles may be translations of each other, and each database words an erratum's in its own way.
        spanning = _same_range(a.record, b.record)
        same = similarity >= _RELATED or (
            page and (spanning or "correction" in (a.record.type, b.record.type))
        )
    else:
        same = similarity >= _SLIP and (page or _agree(a.volume, b.volume) is not False)
    return Verdict.SAME_DOI if same else Verdict.DIFFERENT


def _contradictory(a: ComparedRecord, b: ComparedRecord) -> bool:
    x, y = a.record, b.record
    if _agree(a.page, b.page) is False or _agree(a.volume, b.volume) is False:
        return True
    if x.year and y.year and abs(x.year - y.year) > 1:  # one year may part the online and printed dates
        return True
    # Two agencies, such as JSTOR and the publisher, may each give one article a DOI. One agency does not.
    return bool(x.doi and y.doi) and (_registrant(x) == _registrant(y) or not (a.page and b.page))


def _without_doi(a: ComparedRecord, b: ComparedRecord, authors: bool | None, lists: NameLists) -> Verdict:
    x, y = a.record, b.record
    year, venue, telling = _agree(x.year, y.year), _same_venue(x, y, lists), _words(a) >= _TELLING_WORDS
    issue = _agree(number_key(x.issue), number_key(y.issue))
    if _agree(a.page, b.page) and (_agree(a.volume, b.volume) or (year and venue)):
        if not (telling and authors) and (False in (year, issue, venue) or _other_month(x, y)):
            return Verdict.DIFFERENT  # a column that has the same page in every issue
        if bool(x.authors) != bool(y.authors) and not telling:
            return Verdict.UNKNOWN  # a signed letter, and the editor's note under the same heading
        needed = _SLIP if authors else 100
        same = _title_similarity(a, b) >= needed and (_same_long_range(x, y) or not _word_replaced(a, b))
        return Verdict.SAME_PLACE if same else Verdict.DIFFERENT
    ahead_of_print = telling and authors and venue and bool(a.volume) != bool(b.volume)
    if False in (venue, issue) or _other_kind(x, y) or _agree(x.doi, y.doi) is False:
        return Verdict.DIFFERENT
    if (year is False or _other_month(x, y)) and not ahead_of_print:
        return Verdict.DIFFERENT
    if a.title != b.title or not a.title:
        corrected = authors and year and _agree(x.id, y.id) and _title_similarity(a, b) >= _RELATED
        return Verdict.LIKELY if corrected else Verdict.UNKNOWN
    spanning = _same_range(x, y)
    enough = (year or _words(a) > 1) if authors else year and (spanning or (telling and (venue or x == y)))
    return Verdict.LIKELY if enough or (_agree(x.id, y.id) and (year or telling)) else Verdict.UNKNOWN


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


def _words(traits: ComparedRecord) -> int:
    title = traits.record.title
    return max(len(title.split()), sum(char >= "\u2e80" for char in title) // 2)  # Chinese has no spaces


def _title_similarity(a: ComparedRecord, b: ComparedRecord) -> float:
    """How alike the titles are, from 0 to 100. Parts of a series, and a paper and its erratum, score 0."""
    if a.title == b.title:
        return 100 if a.title or a.record.title == b.record.title else 0
    short, long = sorted((a, b), key=lambda traits: (len(traits.title), traits.title))
    texts = [" ".join(_WORD.findall(fold(traits.record.title))) for traits in (short, long)]
    if (set(texts[0].split()) ^ set(texts[1].split())) & _ABOUT_ANOTHER:
        return 0
    numerals = [set(_NUMERAL.findall(text)) for text in texts]
    if numerals[0] - numerals[1] and numerals[1] - numerals[0]:
        return 0
    if _words(short) > 1 and short.title and short.title in long.title:  # a subtitle or heading left off
        return _SLIP
    return fuzz.ratio(a.title, b.title)


def _same_range(a: Record, b: Record) -> bool:
    return a.pages == b.pages and "-" in (a.pages or "")


def _same_long_range(a: Record, b: Record) -> bool:
    """Whether both have one range of three pages or more. Two items cannot both fill the pages between."""
    first, last = parse_pages(a.pages)
    return a.pages == b.pages and bool(last) and last > int(first) + 1


def _word_replaced(a: ComparedRecord, b: ComparedRecord) -> bool:
    """Whether one title has a word where the other has a different one. Short notes often share a page."""

    def own(ours: ComparedRecord, theirs: ComparedRecord) -> list[str]:
        words = _WORD.findall(fold(_TRANSLATION.sub("", ours.record.title)))
        others = _WORD.findall(fold(theirs.record.title))
        return [
            word
            for word in words
            if word.isascii() and word.isalpha() and len(word) > 1 and word.encode() not in theirs.title
            if not any(_misspells(word, other) for other in others)
        ]

    return a.title != b.title and bool(own(a, b) and own(b, a))


def _misspells(a: str, b: str) -> bool:
    """Whether one word is a misspelling of the other.

    Short ones must have the same letters: Joan is not John.
    """
    return sorted(a) == sorted(b) or (max(len(a), len(b)) > 4 and fuzz.ratio(a, b) >= 80)


def _same_venue(a: Record, b: Record, lists: NameLists) -> bool | None:
    if _agree(a.issn, b.issn):
        return True
    ours, theirs = ([name for name in (r.venue, r.venue_abbreviation) if name] for r in (a, b))
    return (
        any(compare_journals(x, y, lists) >= JournalMatch.LIKELY for x in ours for y in theirs)
        if ours and theirs
        else None
    )


def _same_author(a: list[Name], b: list[Name], lists: NameLists) -> bool | None:
    """Whether the first authors are one. None if either is missing, or a body stands against a person."""
    if not a or not b:
        return None
    if _same_name(a[0], b[0]):
        return True
    if len(a) > 1 and len(b) > 1:  # one source has changed the order, or left out the group that leads
        common = {bare(name.family) for name in a} & {bare(name.family) for name in b}
        if len(common) >= max(2, 0.75 * max(len(a), len(b))):
            return True
    return None if names_a_body(a[0], lists) != names_a_body(b[0], lists) else False


def _same_name(a: Name, b: Name) -> bool:
    short, long = sorted((bare(a.family), bare(b.family)), key=len)
    words = [set(_WORD.findall(fold(f"{name.family} {name.given or ''}"))) for name in (a, b)]
    if words[0] == words[1]:  # family and given names divided differently
        return True
    # Sources drop particles and the second halves of surnames, and spell ö as o or oe.
    part = len(short) > 3 and (long.startswith(short) or long.endswith(short))
    if not (short == long or part or fuzz.ratio(short, long) >= 80):
        return False
    initials = [{word[0] for word in _WORD.findall(fold(name.given or ""))} for name in (a, b)]
    return not all(initials) or bool(initials[0] & initials[1])
