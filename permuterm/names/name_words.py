"""Tests on single words of a person's name: initials, suffixes, forenames, and scripts without initials."""

import re

from permuterm.model.filing import fold, in_capitals
from permuterm.names.name_lists import NameLists

# Capitals that can be said, and so are a name: ANNA.
_SYLLABLES = re.compile(r"[^AEIOU]{0,2}[AEIOUY]+(?:[^AEIOU]{1,2}[AEIOUY]*)?")
_DOTTED = re.compile(r"(?:[^\W\d_]{1,2}(?:\.[- ‐]?|[- ‐]|$))+")  # initials, of one or two letters each
# It begins with a letter proper, not with the sign for an ayn, and may hold vowel signs.
_GIVEN_WORD = re.compile(r"(?![ʰ-˿])[^\W\d_](?:[^\W\d_]|[\u0300-\u036f\u0590-\u1cff'’])*")
_SUPPLIED = re.compile(r"[\[\]]|(?<=\w)\((?=[a-z])")  # an editor's brackets, as in M[argit]
_EAST_ASIAN = re.compile(
    r"[\u3005\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af\uf900-\ufaff\U00020000-\U0003ffff ]+"
)
_MOST_INITIALS = 5


def initials(given: str, lists: NameLists, *, capitals: bool = False) -> str:
    """JE, from "Jorge E.", "J.-E." or "JE". With `capitals`, the source writes forenames in capitals too."""
    words = _GIVEN_WORD.findall(_SUPPLIED.sub("", given))
    while len(words) > 1 and (words[0] in lists.ranks.sure or words[0] == "Sir"):
        del words[0]
    if not all(word.islower() for word in words):
        words = [word for word in words if word not in lists.particles or len(word) == 1]
    return in_capitals("".join(w if _run_together(w, lists, capitals) else w[0] for w in words))


def are_initials(text: str, lists: NameLists, *, capitals: bool = False) -> bool:
    """Whether `text` is initials (AFJ, J.E., J.-P., Yu.A.) and no name (Anton, or among `capitals` IAN)."""
    if "." in text:
        return text.lstrip("-")[:1].isupper() and bool(_DOTTED.fullmatch(text.lstrip("-")[:40]))
    letters = re.sub(r"[- ‐]", "", text)
    return letters.isalpha() and _run_together(letters, lists, capitals)


def _run_together(word: str, lists: NameLists, capitals: bool) -> bool:
    """Whether a word is initials with no dots between them, as AFJ is."""
    if not word.isupper() or len(word) > _MOST_INITIALS:
        return False
    if len(word) <= 3:
        return not (capitals and word.lower() in lists.short_forenames)
    plain = fold(word).upper()
    if _SYLLABLES.fullmatch(plain):
        return False
    return len(word) == 4 or sum(map(plain.count, "AEIOUY")) <= (0 if capitals else 1)


def is_suffix(word: str, lists: NameLists) -> bool:
    """Jr., III and their like. JR, SR, II and IV may as well be initials, and Iv. is short for Ivanov."""
    return may_be_suffix(word, lists) and not (len(word) == 2 and word.isupper()) and word != "Iv."


def may_be_suffix(word: str, lists: NameLists) -> bool:
    return fold(word).strip(".,") in lists.suffixes


def is_forename(word: str, lists: NameLists) -> bool:
    """Whether a word is a forename that is seldom a surname. Jean-Paul counts as Jean does."""
    return fold(word).partition("-")[0] in lists.forenames


def may_be_forename(word: str, lists: NameLists) -> bool:
    return is_forename(word, lists) or fold(word) in lists.short_forenames


def is_given_name(text: str, lists: NameLists) -> bool:
    """Whether `text` is initials, or opens with a known forename."""
    return are_initials(text, lists) or may_be_forename(text.partition(" ")[0], lists)


def is_one_surname(text: str, lists: NameLists) -> bool:
    """Whether `text` is one word, with or without particles before it."""
    return all(word.lower() in lists.particles for word in text.split()[:-1])


def is_east_asian(text: str) -> bool:
    """Whether `text` is in Chinese, Japanese or Korean script, where the family name leads."""
    return not text.isascii() and bool(_EAST_ASIAN.fullmatch(text))


def is_given_word(word: str, lists: NameLists) -> bool:
    """Whether a word is a known forename, or initials that cannot be an acronym."""
    return may_be_forename(word, lists) or (are_initials(word, lists) and ("." in word or len(word) == 1))
