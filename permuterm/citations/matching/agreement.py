"""How far two references agree, field by field."""

import re
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from msgspec.structs import replace
from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from permuterm.citations.matching.journal_aliases import JournalAliases
from permuterm.citations.reference import Reference, title_words
from permuterm.names.cited_authors import Author, drops_particle, initials_agree, names_resemble
from permuterm.names.journal_matching import source_similarity
from permuterm.names.name_lists import NameLists


class Level(IntEnum):
    DIFFERENT = 0
    MISSING = 1
    """One reference or both lack the field."""
    CLOSE = 2
    """Alike enough for an error, but also for a neighbouring work."""
    SLIP = 3
    """A year off by one, a letter dropped from a page, a particle from a name."""
    SAME = 4


DIFFERENT, MISSING, CLOSE, SLIP, SAME = Level

LIKE_SOURCES = 0.75  # the similarity at which they differ only by a slip

_DIGITS = re.compile(r"\d{1,20}")
# What numbers the parts of a series. Titles that differ here differ, however alike the rest.
_NUMBERING = re.compile(r"\d+|[ivx]{1,4}")
_PART_NUMBERS = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5", "vi": "6", "vii": "7", "viii": "8"}
_ABOUT_ANOTHER = frozenset(
    {"comment", "comments", "correction", "corrigendum", "erratum", "reply", "response"}
)


class Agreement(NamedTuple):
    identifier: Level
    author: Level
    year: Level
    title: Level
    source: Level
    volume: Level
    page: Level


def agreement(
    a: Reference, b: Reference, lists: NameLists, aliases: JournalAliases | None = None
) -> Agreement:
    return Agreement(
        compare_identifiers(a, b),
        compare_authors(a.author, b.author, lists),
        _years(a.year, b.year),
        compare_titles(a.title, b.title),
        _sources(a, b, lists, aliases),
        _volumes(a, b),
        _pages(a, b),
    )


def compare_identifiers(a: Reference, b: Reference) -> Level:
    if not a.identifiers or not b.identifiers:
        return MISSING
    if not set(a.identifiers).isdisjoint(b.identifiers):
        return SAME
    schemes = {identifier.partition(":")[0] for identifier in a.identifiers}
    return (
        DIFFERENT if any(identifier.partition(":")[0] in schemes for identifier in b.identifiers) else MISSING
    )


def compare_authors(a: Author, b: Author, lists: NameLists) -> Level:
    if not a.surname or not b.surname:
        return MISSING
    if a.surname == b.surname:
        if initials_agree(a.initials, b.initials):  # but LEE J and LEE JH are often two people
            is_short = len(a.surname) <= 4 and a.initials and b.initials
            return SLIP if is_short and a.initials != b.initials else SAME
        return SLIP if set(a.initials) <= set(b.initials) or set(b.initials) <= set(a.initials) else CLOSE
    if drops_particle(a, b, lists) or drops_particle(b, a, lists):
        return SLIP
    if not names_resemble(a, b):
        return DIFFERENT
    # Short names are near one another by chance: WANG and YANG, LI and LIU.
    short, long = sorted((a.surname, b.surname), key=len)
    slipped = len(short) >= 5 and (short in long or OSA.distance(short, long, score_cutoff=1) == 1)
    return SLIP if slipped and initials_agree(a.initials[:1], b.initials) else CLOSE


def _years(a: int, b: int) -> Level:
    if not a or not b:
        return MISSING
    return SAME if a == b else SLIP if abs(a - b) == 1 else CLOSE if abs(a - b) <= 3 else DIFFERENT


def compare_titles(a: str, b: str) -> Level:
    if not a or not b:
        return MISSING
    first, second = title_words(a), title_words(b)
    short, long = sorted(("".join(first), "".join(second)), key=len)
    if short == long:
        return SAME if len(first) > 2 or len(short) > 15 else CLOSE  # "Editorial" names no work
    similarity = fuzz.ratio(short, long)
    within = _is_within(short, long) or _is_subtitle(a, second) or _is_subtitle(b, first)
    if similarity < 70 and not within and not is_reworded(first, second):
        return DIFFERENT
    marks = _marks(first), _marks(second)
    if marks[0] != marks[1] and (all(marks) or (marks[0] ^ marks[1]) & _ABOUT_ANOTHER):
        return DIFFERENT if similarity >= 90 else CLOSE
    if any(words[-1:] and words[-1] in _PART_NUMBERS for words in (first, second)) and marks[0] != marks[1]:
        return CLOSE
    if similarity >= 90 and not _word_replaced(first, second):
        return SAME
    return SLIP if within and not _word_replaced(first, second) else CLOSE


def _is_within(short: str, long: str) -> bool:
    """Whether one title is the other without its subtitle, or without stray words that were read into it."""
    if len(short) < 20:
        return False
    return fuzz.ratio(short, long[: len(short)]) >= 93 or (len(short) >= 30 and short in long)


def is_reworded(a: tuple[str, ...], b: tuple[str, ...]) -> bool:
    """Whether one title is made of most of the other's words, in any order, as when quoted from memory."""
    short, long = sorted(({word for word in words if len(word) > 3} for words in (a, b)), key=len)
    if len(short) < 4 or 5 * len(short) < 3 * len(long):
        return False
    letters = "".join(a if long.issubset(a) else b)
    return all(word in letters for word in short) and _marks(a) == _marks(b)


def _is_subtitle(title: str, words: tuple[str, ...]) -> bool:
    subtitle = title_words(title.partition(":")[2])
    return len(subtitle) > 4 and fuzz.ratio("".join(subtitle), "".join(words)) >= 93


def _marks(words: tuple[str, ...]) -> set[str]:
    numbers = {_PART_NUMBERS.get(word, word) for word in words if _NUMBERING.fullmatch(word)}
    return numbers | _ABOUT_ANOTHER.intersection(words[:2])


def _word_replaced(a: tuple[str, ...], b: tuple[str, ...]) -> bool:
    """Whether each title has a word that the other lacks in any spelling, as "in mice" and "in rats" do."""

    def has_own_word(words: tuple[str, ...], other: tuple[str, ...]) -> bool:
        letters = "".join(other)
        return any(
            len(word) > 3 and word not in letters and fuzz.partial_ratio(word, letters) < 76 for word in words
        )

    return has_own_word(a, b) and has_own_word(b, a)


def _sources(a: Reference, b: Reference, lists: NameLists, aliases: JournalAliases | None) -> Level:
    if a.source and a.source == b.source:
        return SAME
    similarity = source_similarity(a.source, b.source, lists) if a.source and b.source else None
    if similarity is not None and similarity < 1 and aliases and aliases.link(a.source, b.source):
        return SAME
    # Where one reference has no title, its source may be the title of a book that the other gives in full.
    for bare, titled in (a, b), (b, a):
        if bare.source and not bare.title and titled.title and not bare.located:
            similarity = max(similarity or 0, source_similarity(bare.source, titled.title, lists))
        if similarity != 1 and titled.title and _is_miscut(bare, titled):
            return SAME
    if similarity is None:
        return MISSING
    return (
        SAME
        if similarity == 1
        else SLIP
        if similarity >= LIKE_SOURCES
        else CLOSE
        if similarity >= 0.5
        else DIFFERENT
    )


def _is_miscut(bare: Reference, titled: Reference) -> bool:
    """Whether all that `bare` says is the end of what `titled` says, and so is a source with a stop in it."""
    words = title_words(bare.title) + title_words(bare.source)
    whole = title_words(titled.title) + title_words(titled.source)
    return bool(titled.source) and 2 < len(words) < len(whole) and whole[-len(words) :] == words


def aligned(a: Reference, b: Reference) -> Reference:
    """`a`, read again where its style leaves a field's place in doubt and `b` settles it.

    A lone number, as in "Shore Life 209 (2004)", may be a volume or a page. And in a style without titles,
    the first part of a source's name may pass for one.
    """
    if a.volume and not a.page and a.volume == b.page != b.volume and not b.volume:
        a = replace(a, volume="", page=a.volume)
    elif a.page and not a.volume and not a.last_page and a.page == b.volume and not b.page and b.title:
        a = replace(a, volume=a.page, page="")
    if a.title and b.title and (a.page or a.volume) and _is_miscut(a, b) and a.title[:9] != b.title[:9]:
        a = replace(a, title="", source=f"{a.title} {a.source}".strip())
    return a


@lru_cache(maxsize=1 << 16)
def number_in(text: str) -> str:
    """The digits by which a volume or page files: 131 for S131, 12 for 12A, 136179 for e0136179."""
    found = _DIGITS.search(text)
    return found[0].lstrip("0") or "0" if found else text.lower()


def _volumes(a: Reference, b: Reference) -> Level:
    if not a.volume or not b.volume:
        return MISSING
    if a.volume == b.volume:
        return SAME
    first, second = number_in(a.volume), number_in(b.volume)
    if first == second or month_in(a) == month_in(b) != 0:
        return SLIP
    return CLOSE if OSA.distance(first, second, score_cutoff=1) <= 1 else DIFFERENT


def month_in(reference: Reference) -> int:
    """The month for which the volume may stand, as 03 does, and 1003 in 2010; or else 0."""
    volume = reference.volume
    if len(volume) == 4 and volume.startswith(f"{reference.year % 100:02}"):
        volume = volume[2:]
    return int(volume) if len(volume) <= 2 and volume.isdecimal() and int(volume) <= 12 else 0


def _pages(a: Reference, b: Reference) -> Level:
    if not a.page or not b.page:
        return SAME if _numbers_doi(a.page, b) or _numbers_doi(b.page, a) else MISSING
    if a.page == b.page or a.page.lower() == b.page.lower():
        return SAME
    first, second = number_in(a.page), number_in(b.page)
    if first == second:  # S131 for 131 is a slip, but S131 and L131 are two places
        if a.last_page and b.last_page and a.last_page != b.last_page:
            return DIFFERENT
        return SLIP if a.page.isdecimal() or b.page.isdecimal() else CLOSE
    if page_cut(a, b):
        return CLOSE
    mistyped = len(first) > 2 and OSA.distance(first, second, score_cutoff=1) <= 1
    return CLOSE if mistyped or pages_apart(a, b) == 1 else DIFFERENT


def pages_apart(a: Reference, b: Reference) -> int | None:
    first, second = number_in(a.page), number_in(b.page)
    return abs(int(first) - int(second)) if first.isdecimal() and second.isdecimal() else None


def page_cut(a: Reference, b: Reference) -> bool:
    """Whether one page is the other with digits lost (165 for 16569), or is a later page of its range."""
    first, second = number_in(a.page), number_in(b.page)
    if first == second or not (first.isdecimal() and second.isdecimal()):
        return False
    (low, last), (high, _) = sorted([(int(first), a.last_page), (int(second), b.last_page)])
    short, long = str(low), str(high)
    lost = long.startswith(short) or (
        len(long) > len(short) and OSA.distance(short, long, score_cutoff=1) == 1
    )
    return high <= last or (low >= 10 and lost)


def _numbers_doi(page: str, other: Reference) -> bool:
    """Whether the page is an article number, and the other's DOI ends with it."""
    return len(number_in(page)) >= 4 and other.doi.endswith(number_in(page))
