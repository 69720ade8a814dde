"""How far two titles agree, and whether a database's short form stands for a title."""

import re

from rapidfuzz import fuzz

from permuterm.citations.matching.agreement_level import CLOSE, DIFFERENT, MISSING, SAME, SLIP, Level
from permuterm.citations.reference import title_words
from permuterm.names.journal_matching import source_similarity
from permuterm.names.name_lists import NameLists

# Similarities of letters, out of 100: for titles that may be one, for titles that are, for a part of a title
# that is the other, and for a word that is in the other title in some spelling.
_LIKE_TITLES, _SAME_TITLES, _SAME_PART, _SAME_WORD = 70, 90, 93, 76
_SUBTITLE = re.compile(r"(?<=\w{3})[:.?] ")
# Web of Science leaves these out of a book's title, besides the minor words of journals' names.
_LEFT_OUT = re.compile(
    r"(?i) (?:about|against|among|as|between|beyond|how|into|is|its|or|over|their|through|towards?|what)(?= )"
)
# What numbers the parts of a series. Titles that differ here differ, however alike the rest.
_NUMBERING = re.compile(r"\d+|[ivx]{1,4}")
_PART_NUMBERS = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5", "vi": "6", "vii": "7", "viii": "8"}
_ABOUT_ANOTHER = frozenset(
    {"comment", "comments", "correction", "corrigendum", "erratum", "reply", "response"}
)


def compare_titles(a: str, b: str) -> Level:
    if not a or not b:
        return MISSING
    first, second = title_words(a), title_words(b)
    short, long = sorted(("".join(first), "".join(second)), key=len)
    if short == long:
        return SAME if len(first) > 2 or len(short) > 15 else CLOSE  # "Editorial" names no work
    similarity = fuzz.ratio(short, long)
    within = _is_within(short, long) or _is_subtitle(a, second) or _is_subtitle(b, first)
    if similarity < _LIKE_TITLES and not within and not is_reworded(first, second):
        return DIFFERENT
    marks = _series_marks(first), _series_marks(second)
    if marks[0] != marks[1] and (all(marks) or (marks[0] ^ marks[1]) & _ABOUT_ANOTHER):
        return DIFFERENT if similarity >= _SAME_TITLES else CLOSE
    if any(words[-1:] and words[-1] in _PART_NUMBERS for words in (first, second)) and marks[0] != marks[1]:
        return CLOSE
    if similarity >= _SAME_TITLES and not _word_replaced(first, second):
        return SAME
    return SLIP if within and not _word_replaced(first, second) else CLOSE


def _is_within(short: str, long: str) -> bool:
    """Whether one title is the other without its subtitle, or without stray words that were read into it."""
    if len(short) < 20:
        return False
    return fuzz.ratio(short, long[: len(short)]) >= _SAME_PART or (len(short) >= 30 and short in long)


def is_reworded(a: tuple[str, ...], b: tuple[str, ...]) -> bool:
    """Whether one title is made of most of the other's words, in any order, as when quoted from memory."""
    short, long = sorted(({word for word in words if len(word) > 3} for words in (a, b)), key=len)
    if len(short) < 4 or 5 * len(short) < 3 * len(long):
        return False
    letters = "".join(a if long.issubset(a) else b)
    return all(word in letters for word in short) and _series_marks(a) == _series_marks(b)


def _is_subtitle(title: str, words: tuple[str, ...]) -> bool:
    subtitle = title_words(title.partition(":")[2])
    return len(subtitle) > 4 and fuzz.ratio("".join(subtitle), "".join(words)) >= _SAME_PART


def _series_marks(words: tuple[str, ...]) -> set[str]:
    """What tells a title from others like it: its numbers, and an opening word such as "Erratum"."""
    numbers = {_PART_NUMBERS.get(word, word) for word in words if _NUMBERING.fullmatch(word)}
    return numbers | _ABOUT_ANOTHER.intersection(words[:2])


def _word_replaced(a: tuple[str, ...], b: tuple[str, ...]) -> bool:
    """Whether each title has a word that the other lacks in any spelling, as "in mice" and "in rats" do."""

    def has_own_word(words: tuple[str, ...], other: tuple[str, ...]) -> bool:
        letters = "".join(other)
        return any(
            len(word) > 3 and word not in letters and fuzz.partial_ratio(word, letters) < _SAME_WORD
            for word in words
        )

    return has_own_word(a, b) and has_own_word(b, a)


def share_main_title(a: str, b: str) -> bool:
    """Whether one title is the other, or the other without its subtitle."""
    return any(
        title_words(short) == title_words(_SUBTITLE.split(long)[0]) for short, long in ((a, b), (b, a))
    )


def as_indexed(title: str) -> str:
    """The title without the words that a database's short form would lack."""
    return _LEFT_OUT.sub("", title)


def short_form_similarity(short: str, title: str, lists: NameLists) -> float:
    """How nearly `short` abbreviates the title, or else its subtitle."""
    subtitles = [part for part in _SUBTITLE.split(title, maxsplit=1)[1:] if part.count(" ") > 2]
    return max(source_similarity(short, form, lists) for form in {title, as_indexed(title), *subtitles})
