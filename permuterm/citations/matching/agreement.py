"""How far two references agree, field by field."""

import re
from functools import lru_cache
from typing import NamedTuple

from msgspec.structs import replace
from rapidfuzz.distance import OSA

from permuterm.citations.matching.agreement_level import CLOSE, DIFFERENT, MISSING, SAME, SLIP, Level
from permuterm.citations.matching.journal_aliases import JournalAliases
from permuterm.citations.matching.title_agreement import compare_titles, short_form_similarity
from permuterm.citations.reference import Reference, title_words
from permuterm.names.cited_authors import Author, drops_particle, initials_agree, names_resemble
from permuterm.names.journal_matching import source_similarity
from permuterm.names.name_lists import NameLists

LIKE_SOURCES = 0.75  # the similarity at which they differ only by a slip

_CLOSE_SOURCES = 0.5
_REPORT_NUMBER = re.compile(r"[A-Z]*\d{5,}[A-Z\d]* ")  # what follows is one name or another for its publisher
_DIGITS = re.compile(r"\d{1,20}")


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


def _sources(a: Reference, b: Reference, lists: NameLists, aliases: JournalAliases | None) -> Level:
    level = _source_names(a, b, lists, aliases)
    # A book's name alone fits the whole book better than a chapter in it.
    in_part = any(
        part.title and part.source and not (part.volume or bare.title or bare.page) and bare.author.surname
        for bare, part in ((a, b), (b, a))
    )
    return min(level, SLIP) if in_part and a.year else level


def _source_names(a: Reference, b: Reference, lists: NameLists, aliases: JournalAliases | None) -> Level:
    if a.source and a.source == b.source:
        return SAME
    if (code := _REPORT_NUMBER.match(a.source)) and b.source.startswith(code[0]):
        return SAME
    similarity = source_similarity(a.source, b.source, lists) if a.source and b.source else None
    if similarity is not None and similarity < 1 and aliases and aliases.link(a.source, b.source):
        return SAME
    # Where one reference has no title, its source may be the title of a book that the other gives in full.
    for bare, titled in (a, b), (b, a):
        if bare.source and not bare.title and titled.title and not bare.located:
            similarity = max(similarity or 0, short_form_similarity(bare.source, titled.title, lists))
        if similarity != 1 and titled.title and _is_miscut(bare, titled):
            return SAME
    if similarity is None:
        return MISSING
    if similarity == 1:
        return SAME
    return SLIP if similarity >= LIKE_SOURCES else CLOSE if similarity >= _CLOSE_SOURCES else DIFFERENT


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
        return SAME if _ends_doi(a.page, b) or _ends_doi(b.page, a) else MISSING
    if a.page == b.page or a.page.lower() == b.page.lower():
        return SAME
    first, second = number_in(a.page), number_in(b.page)
    if first == second:  # S131 for 131 is a slip, but S131 and L131 are two places
        if a.last_page and b.last_page and a.last_page != b.last_page:
            return DIFFERENT
        return SLIP if a.page.isdecimal() or b.page.isdecimal() else CLOSE
    if page_cut(a, b):
        return CLOSE
    # Any two short numbers are a keystroke apart, unless a digit was lost.
    telling = (len(first) > 2 or len(first) != len(second)) and "1" not in (first, second)
    mistyped = telling and OSA.distance(first, second, score_cutoff=1) <= 1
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


def _ends_doi(page: str, other: Reference) -> bool:
    """Whether the page is an article number, and the other's DOI ends with it."""
    return len(number_in(page)) >= 4 and other.doi.endswith(number_in(page))
