"""Titles of journals and books, matched with their abbreviations."""

import re
from enum import IntEnum
from functools import lru_cache

from rapidfuzz.distance import OSA

from permuterm.model.filing import fold
from permuterm.model.months import MONTHS
from permuterm.names.journal_titles import abbreviated_word
from permuterm.names.name_lists import NameLists

_WORD = re.compile(r"[^\W_]+")
_RUN_TOGETHER = re.compile(r"(?:[A-Z][a-z]{0,2}&?){2,5}")  # ApJ, PhRvL
_DATE = re.compile(rf"({MONTHS})\.? ?[0-3]?\d$", re.IGNORECASE)  # of a newspaper: "TIMES MAR 3"
_CUT_LENGTH = 18  # Web of Science cuts a title off at about twenty characters
_MOST_WORDS = 16  # of a title that are compared
_PLACE = re.compile(r"(?<=\w) ?\([^()]*\)$")  # Nature (London)


_QUALIFIER = re.compile(r"(?<=\w) *(?:\(.*\)| : .*| = .*)$")  # Lancet (London, England)
_NUMBER = re.compile(r"\d+")
_LONGEST = 300  # characters of a title that are compared
_LIKELY, _SHARED_OPENING = 0.8, 0.5  # similarities
_LEAST_SLIPPED = 7  # letters; a shorter title with one letter changed is another title


class JournalMatch(IntEnum):
    """How far two titles, with nothing else to go by, are one journal's."""

    DIFFERENT = 0
    LIKELY = 1
    """One may be the other's acronym, or lack its subtitle, or be misspelled."""
    SAME = 2
    """They agree word for word, in full or abbreviated."""


@lru_cache(maxsize=1 << 14)
def compare_journals(a: str, b: str, lists: NameLists) -> JournalMatch:
    """Whether two titles are one journal's. J ECOL is not J ECOL APPL, nor Gene Genetics."""
    ours, theirs = set(_NUMBER.findall(a)), set(_NUMBER.findall(b))
    if ours - theirs and theirs - ours:  # the proceedings of two meetings
        return JournalMatch.DIFFERENT
    a, b = unqualified(a), unqualified(b)
    first, second = journal_key(a, lists), journal_key(b, lists)
    if first == second:
        return JournalMatch.SAME
    similarity = source_similarity(a, b, lists)
    if similarity == 1 and len(first) == len(second) > 1 and not any(map(_misspells, first, second)):
        return JournalMatch.SAME
    return JournalMatch.LIKELY if similarity >= _LIKELY else JournalMatch.DIFFERENT


def same_journal(a: str, b: str, lists: NameLists) -> bool:
    return compare_journals(a, b, lists) == JournalMatch.SAME


def journal_key(title: str, lists: NameLists) -> tuple[str, ...]:
    """Equal for titles that differ only in case, punctuation and minor words."""
    return source_words(title.upper(), lists) or (title,)


def unqualified(title: str) -> str:
    """The title without the place, subtitle or parallel title that a cataloguer adds."""
    return _QUALIFIER.sub("", title[:_LONGEST])


def _misspells(a: str, b: str) -> bool:
    """Of two words that correspond, whether neither abbreviates the other: NEUROL and NEURAL."""
    return a != b and len(a) == len(b)


@lru_cache(maxsize=1 << 17)
def source_words(source: str, lists: NameLists) -> tuple[str, ...]:
    """The words that an abbreviation would keep."""
    if not source.isupper() and len(source) <= 6 and _RUN_TOGETHER.fullmatch(source):
        source = re.sub("(?=[A-Z])", " ", source)
    words = _WORD.findall(
        fold(_PLACE.sub("", source)).replace("'", " ").replace("united states of america", "usa")
    )
    # A closing letter names a series, as in PHYS REV D; an opening "A" is an article, except in A&A.
    last = len(words) - 1
    kept = [
        word
        for at, word in enumerate(words)
        if (at == last and len(word) == 1) or not (word in lists.minor_words or (word == "a" and last > 1))
    ]
    return tuple((kept or words)[:_MOST_WORDS])


@lru_cache(maxsize=1 << 17)
def source_similarity(a: str, b: str, lists: NameLists) -> float:
    """1 if one title is the other or abbreviates it; otherwise the share of their words that correspond."""
    first, second = source_words(a, lists), source_words(b, lists)
    if not first or not second:
        return 0.0
    months = [found[1].lower()[:3] for source in (a, b) if (found := _DATE.search(source))]
    if len(set(months)) > 1:  # two days' newspapers
        return 0.0
    if "".join(first) == "".join(second) or _is_acronym(first, second) or _is_acronym(second, first):
        return 1.0
    numbers = [{word for word in words if word.isdecimal()} for words in (first, second)]
    if numbers[0] - numbers[1] and numbers[1] - numbers[0]:  # WERKE 3 and WERKE 5
        return 0.0
    if len(first) > len(second) or (len(first) == len(second) and a > b):
        a, first, second = b, second, first
    shared = _shared_words(first, second)
    if shared == len(second) == 1:
        return 1.0 if _same_single_word(first[0], second[0], lists) else _SHARED_OPENING
    if shared == len(second):
        return 1.0
    if shared == len(first) and all(map(_correspond, first, second)):
        cut_off = len(a) >= _CUT_LENGTH and a.isupper()
        # A subtitle or a place may follow a title, but NATURE is not NATURE GENETICS.
        return 1.0 if cut_off or len(first) >= 4 else _LIKELY if len(first) > 1 else _SHARED_OPENING
    return min(2 * shared / (len(first) + len(second)), 0.9)


def _same_single_word(a: str, b: str, lists: NameLists) -> bool:
    """Whether two titles of one word agree. ISO 4 never cuts one, so only a listed abbreviation counts."""
    short, long = sorted((a, b), key=len)
    slipped = len(short) >= _LEAST_SLIPPED and OSA.distance(short, long, score_cutoff=1) <= 1
    return slipped or len(short) >= _CUT_LENGTH or abbreviated_word(long, lists) == short


def _is_acronym(short: tuple[str, ...], long: tuple[str, ...]) -> bool:
    if len(short) > 1 or len(long) < 2 or len(short[0]) < 2:
        return False
    letters = "".join(word[0] for word in long)
    return short[0] == letters or (len(short[0]) > 3 and letters.startswith(short[0]))


def _shared_words(short: tuple[str, ...], long: tuple[str, ...]) -> int:
    shared = start = 0
    for word in short:
        at = next((at for at in range(start, len(long)) if _correspond(word, long[at])), None)
        if at is not None:
            shared, start = shared + 1, at + 1
    return shared


def _correspond(a: str, b: str) -> bool:
    """Whether one word is the other cut short (SCI), contracted (NATL, HDB) or misspelled."""
    if a[0] != b[0]:
        return False
    short, long = (a, b) if len(a) <= len(b) else (b, a)
    if short[0].isdigit():
        return short.rstrip("stndrh") == long.rstrip("stndrh")
    if long.startswith(short):
        return True
    if len(short) <= 4 and (short[-1] == long[-1] or not set(short[1:]) & set("aeiou")):
        letters = iter(long)
        return all(letter in letters for letter in short)
    return len(short) > 4 and OSA.distance(short, long, score_cutoff=1) <= 1


def stands_for(acronym: str, title: str, lists: NameLists) -> bool:
    """Whether a word of four capitals or more is a title's initials, as PNAS is."""
    words = source_words(title, lists)
    fitting = 3 < len(acronym) <= len(words) <= len(acronym) + 1  # the title may end with a country
    return fitting and acronym.isupper() and _is_acronym(source_words(acronym, lists), words)
