"""Stepping over names in a form that no pattern knows, up to the year or the quoted title after them."""

import re

from permuterm.citations.parsing.name_forms import CAPITAL, NameForms
from permuterm.model.record import Name
from permuterm.names.bodies import is_body
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import running_name

# A title in quotes, or a year and a title.
_AFTER_NAMES = re.compile(
    r"(?<=[,.] )(?:(?:\d{4}[a-z]?\. )?[“\"]|\(?(?:\d{4}[a-z]?|n\.d\.)\)?[.,] (?=\D{10}))"
    r"|(?<=\w )\(\d{4}[a-z]?\)\.? (?=\D{10})"
)
_SIGN_OF_TITLE = re.compile(r"[\d:“\"?]|\w{3}\. (?!and |& )\w{3}")  # the last is the end of a sentence
_SIGN_OF_NAMES = re.compile(rf"\b{CAPITAL}\.|\bet al\b")
_LAST_SURNAME = re.compile(r",? (?:and|&) \S+ $")
_END_OF_FIRST = re.compile(r"[;&]| and | et\b|(?<=\w\.), ")
_LIST_WORDS = ("and", "et", "al", "und", "eds", "ed")
_WORDS_PER_STRAY = 8  # a list of names has at most one word in lower case among so many
_LONGEST_SURNAME = 3  # words


def past_irregular_names(text: str, at: int, forms: NameForms) -> int | None:
    """Where the year or the quoted title begins, if there are only names from `at` up to it."""
    found = _AFTER_NAMES.search(text, at)
    between = text[at : found.start()] if found else ""
    if not found or not _has_only_names(between, forms):
        return None
    quoted = found[0][-1] in '“"'
    # After a full stop the words may be a title, unless they are a list and a title in quotes follows.
    if ". " in text[max(at - 1, 0) : at + 2] and not (quoted and re.search(r", |\band ", between)):
        return None
    listed = _SIGN_OF_NAMES.search(between) or (at and _LAST_SURNAME.match(between))
    return found.start() if quoted or listed else None


def first_irregular_name(names: str, lists: NameLists) -> Name | None:
    """The person who opens a list such as "Marlow, ivy & Quist, J." or "B. Marlow et. al."."""
    first = _END_OF_FIRST.split(names, maxsplit=1)[0].strip(" ,")
    if not first or is_body(first, lists):
        return None
    family, _, given = first.partition(", ")
    name = Name(family, given.partition(",")[0]) if given else running_name(first.rstrip(".").split(), lists)
    return name if name.given and len(name.family.split()) <= _LONGEST_SURNAME else None


def _has_only_names(text: str, forms: NameForms) -> bool:
    if _SIGN_OF_TITLE.search(text) or not (words := re.findall(r"[^\s,;.&()]+", text)):
        return False
    lower = (word for word in words if word.islower() and len(word) > 1)
    strays = [word for word in lower if word not in forms.lists.particles and word not in _LIST_WORDS]
    return _WORDS_PER_STRAY * len(strays) <= len(words) and forms.ordinary_words.isdisjoint(strays)
