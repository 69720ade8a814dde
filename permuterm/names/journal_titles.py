"""A journal's title as it is printed: abbreviated, or given back its case."""

import re
from functools import cache, lru_cache

from permuterm.names.name_lists import NameLists, any_of

_SHORT_ENOUGH = 22  # characters in a title that is not abbreviated
_LONGEST_ENDING = 5  # letters that may follow the listed beginning of a word
_OLOGY = re.compile(r"(?<=\w\wol)og(?:y|ie|ia|ica|ical|ists?)$")
_LETTERS = re.compile(r"[^\W\d_]+(?:'S\b)?")


@lru_cache(maxsize=2**16)
def in_title_case(name: str, lists: NameLists) -> str:
    """Journal of Informetrics, from a source that has it only in capitals. Any other name stays as it is."""

    def cased(found: re.Match[str]) -> str:
        word = found[0].lower()
        if listed := lists.capitals.get(word):
            return listed.capitalize() if listed.islower() and not found.start() else listed
        is_acronym = len(word) <= 3 or set(word).isdisjoint("aeiouy")
        return found[0] if is_acronym else word.capitalize()

    return _LETTERS.sub(cased, name) if name.isupper() and name.isascii() else name


@lru_cache(maxsize=2**16)
def abbreviated(name: str, lists: NameLists) -> str:
    """J CLIN ENDOCRINOL, from "Journal of Clinical Endocrinology" or "J. Clin. Endocrinol."."""
    words = name.replace(".", " ").split()
    if len(words) > 1 and len(name) > _SHORT_ENOUGH:
        # A last "A" names a series, and is no article.
        kept = [word for word in words[:-1] if word.lower() not in lists.minor_words and word != "&"]
        words = [abbreviated_word(word.lower().rstrip(",:"), lists) for word in [*kept, words[-1]]]
    return " ".join(words).upper()


def abbreviated_word(word: str, lists: NameLists) -> str:
    """The abbreviation of a word in lower case, or the word if it has none."""
    if _OLOGY.search(word):
        return _OLOGY.sub("", word)
    found = _beginnings(lists).match(word)
    fits = found and len(word) - len(found[0]) <= _LONGEST_ENDING and word.isalpha()
    return lists.abbreviations[found[0]] if found and fits else word


@cache
def _beginnings(lists: NameLists) -> re.Pattern[str]:
    return re.compile(any_of(frozenset(lists.abbreviations)))
