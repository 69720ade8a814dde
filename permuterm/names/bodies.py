"""Whether an author is a body or a person: the one test for records, references and look-up."""

import re
from functools import cache, lru_cache
from itertools import groupby

from permuterm.model.filing import fold
from permuterm.model.record import Name
from permuterm.names.name_lists import NameLists
from permuterm.names.name_words import (
    are_initials,
    is_given_name,
    is_given_word,
    is_one_surname,
    may_be_forename,
)

_MOST_LONG_WORDS = 6  # in a person's name that has no known forename


@lru_cache(maxsize=1 << 16)
def is_body(text: str, lists: NameLists) -> bool:
    """Whether a written name is a body's.

    It is if it has a telling word, unless it stands as a person's name does: "Center, David" or "Study E".
    """
    parts, words = [part.strip() for part in text.split(",") if part.strip()], text.replace(",", " ").split()
    if len(words) < 2:
        return False
    if fold(words[-1]).strip(".") in lists.legal_forms:
        return True
    if len(parts) == 2 and (is_one_surname(parts[0], lists) or is_given_name(parts[1], lists)):
        return len(parts[1].split()) > 2 and has_body_word(parts[1], lists)
    if _is_surname_and_initials(words, lists):
        return False
    sure, doubtful = (len(pattern.findall(fold(text))) for pattern in _patterns(lists))
    if sure or doubtful > 1 or _is_linked(words, lists):
        return True
    if doubtful:
        return len(words) > 3 or not any(is_given_word(word, lists) for word in words)
    return len(parts) == 1 and (_is_acronym_spelled_out(words) or _is_too_long(words, lists))


def has_body_word(text: str, lists: NameLists) -> bool:
    """Whether any word of `text`, which may be a list of names, could mark a body."""
    folded = fold(text)
    return any(pattern.search(folded) for pattern in _patterns(lists))


def names_a_body(name: Name, lists: NameLists) -> bool:
    """Whether a parsed name is a body's: it has no given name, and is more than a surname."""
    return not name.given and not is_one_surname(name.family, lists)


@cache
def _patterns(lists: NameLists) -> list[re.Pattern[str]]:
    """For the sure words, and for the doubtful ones."""

    def written(text: str) -> str:
        return re.escape(text).replace(r"\*", r"[^\W\d_]{0,30}")

    def pattern(entries: frozenset[str]) -> re.Pattern[str]:
        # Grouped by their first letters, so that few are tried at each word.
        groups = (
            f"{written(first)}(?:{'|'.join(written(entry[1:]) for entry in group)})"
            for first, group in groupby(sorted(entries), lambda entry: entry[:1])
        )
        return re.compile(rf"\b(?:{'|'.join(groups) or '(?!)'})\b")

    return [pattern(lists.body_words.sure | lists.legal_forms), pattern(lists.body_words.doubtful)]


def _is_surname_and_initials(words: list[str], lists: NameLists) -> bool:
    last = words[-1].strip(".")
    return (len(words) <= 3 and len(last) <= 2 and last.isupper()) or all(
        are_initials(word, lists) for word in words[1:]
    )


def _is_linked(words: list[str], lists: NameLists) -> bool:
    """Whether it opens with "The", or has a word such as "of" between two others."""
    capitals = all(map(str.isupper, filter(str.isalpha, words)))
    inner = (fold(word) for word in words[1:-1] if word.islower() or capitals)
    return words[0] in ("The", "THE") or not lists.linking_words.isdisjoint(inner)


def _is_acronym_spelled_out(words: list[str]) -> bool:
    """As in "WHO (World Hlth Org)"."""
    return len(words) > 3 and words[1].startswith("(") and len(words[0]) > 1 and words[0].isupper()


def _is_too_long(words: list[str], lists: NameLists) -> bool:
    long = [
        word for word in words if len(word) > 3 and "." not in word and word.lower() not in lists.particles
    ]
    return len(long) > _MOST_LONG_WORDS and not any(may_be_forename(word, lists) for word in long)
