"""Splitting a list of authors that is written as one string."""

import re

from permuterm.model.markup import plain_text
from permuterm.model.record import Name
from permuterm.names.bodies import has_body_word, is_body
from permuterm.names.honours import is_honour, without_honours
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import ASIDE, LONGEST_NAME, ends_in_initials, parse_name
from permuterm.names.name_words import are_initials, is_east_asian, is_given_word, may_be_suffix

LONGEST_LIST = 1_000_000  # characters; a longer list is not split, and so is rejected as one long name
_SEPARATOR = re.compile(r"[;|\n；、]| / ")
_CONJUNCTION = re.compile(r"(,? (?:and|AND|&|und|et(?! al)) )")
_WITH = re.compile(r",? with (?:(?:[a-z]+ ){1,3}(?:by|from) )?")  # as in "A. Lind with a preface by B. Moss"


def split_names(text: str, lists: NameLists, *, inverted: bool = False) -> list[Name]:
    """The names in a list. `inverted` settles "Curry Rogers, Kristina Ann" as one person."""
    if len(text) > LONGEST_LIST:
        return [Name(text)]
    groups = [
        each.strip() for each in _SEPARATOR.split(re.sub(r"&#?\w{2,8};", _decoded, text)) if each.strip()
    ]
    if len(groups) > 1:
        groups[-1] = re.sub(r"^(?:and|&) ", "", groups[-1])
        names = [name for group in groups for name in _contributors(group, lists)]
        running = _in_running_order(names, lists)
        return [parse_name(name, lists, running=running) for name in names]
    text = ASIDE.sub("", " ".join("".join(groups).split()))
    if names := _east_asian_names(text):
        return [parse_name(name, lists) for name in names]
    text, with_body = text.replace("，", ", "), has_body_word(text, lists)
    if len(text) <= LONGEST_NAME and not with_body:
        text = without_honours(_WITH.sub(" and ", text), lists, False if inverted else None)
    if text.endswith(".") and text.count(".") == 1:  # PubMed closes the list with it
        text = text[:-1] if text.count(",") > 1 or "," not in text else text
    runs = _around_bodies(text, lists) if with_body else _CONJUNCTION.split(text)[::2]
    # Beside a name in running order, commas part whole names: "Tom Reed, Ann Lo and Li Wei".
    inverted = inverted and all("," in run or has_body_word(run, lists) for run in runs)
    names = [name for run in runs for name in _between_commas(run, inverted, lists)]
    return [parse_name(name, lists, running=False) for name in names]


def _east_asian_names(text: str) -> list[str]:
    """The names between commas, if all are in Chinese, Japanese or Korean script and none is a half."""
    parts = [part.strip() for part in re.split("[,，]", text)]
    if len(parts) < 2 or not all(len(part) > 1 and is_east_asian(part) for part in parts):
        return []
    halves = len(parts) == 2 and "，" not in text and min(map(len, parts)) < 3  # 森川, 太朗
    return [] if halves else parts


def _in_running_order(names: list[str], lists: NameLists) -> bool | None:
    """Whether forenames come first in these names, if they show it between them."""
    with_letters = 0
    for name in names:
        before, *after = (part.strip() for part in name.split(","))
        if after and not (" " in before and all(is_honour(part, lists) for part in after)):
            return False
        with_letters += bool(after) and before.split()[0].lower() not in lists.particles
    whole = (" " in name and "," not in name and not ends_in_initials(name, lists) for name in names)
    return True if with_letters > 1 or (with_letters and any(whole)) else None


def _around_bodies(text: str, lists: NameLists) -> list[str]:
    """Split at each "and" that has a person beside it. Any other may be part of a body's name."""
    first, *rest = _CONJUNCTION.split(text)
    runs, before = [first], first
    for conjunction, run in zip(rest[::2], rest[1::2], strict=True):
        if _is_person(before, "," in text, lists) or _is_person(run, "," in text, lists):
            runs.append(run)
        else:
            runs[-1] += conjunction + run
        before = run
    return runs


def _is_person(text: str, in_list: bool, lists: NameLists) -> bool:
    """Whether `text` is, or `in_list` ends with, what is plainly a person's name."""
    words = text.split()
    if in_list and ends_in_initials(text, lists):
        return True
    if is_body(text, lists) or ends_in_initials(text, lists):  # "John D. and Ann Lind Foundation"
        return False
    return text.count(",") == 1 or (1 < len(words) <= 4 and is_given_word(words[0], lists))


def _contributors(text: str, lists: NameLists) -> list[str]:
    """One part of a list, split at any "with" that is not in a body's name."""
    return [text] if " with " not in text or has_body_word(text, lists) else _WITH.split(text)


def _decoded(entity: re.Match[str]) -> str:
    return plain_text(entity[0]) or " "


def _between_commas(text: str, inverted: bool, lists: NameLists) -> list[str]:
    """Commas may part names from one another, family names from given names, or both at once."""

    def is_tail(part: str) -> bool:
        return may_be_suffix(part, lists) or part.lower().strip(".") in lists.legal_forms

    names: list[str] = []
    parts = [part.strip() for part in text.split(",") if part.strip()]
    paired = _is_paired([part for part in parts if not is_tail(part)], inverted, lists)
    wants_given = False
    for part in parts:
        if names and not (wants_given and part.isupper()) and is_tail(part):
            names[-1] += f", {part}"
        elif wants_given and (paired or are_initials(part, lists)):
            names[-1] += f", {part}"
            wants_given = False
        else:
            names.append(re.sub(r"^(?:and|&) ", "", part))
            wants_given = not ends_in_initials(part, lists)
    return names


def _is_paired(parts: list[str], inverted: bool, lists: NameLists) -> bool:
    """Whether the parts are family and given names by turns."""
    if len(parts) % 2 or any(ends_in_initials(part, lists) for part in parts[::2]):
        return False
    if len(parts) == 2 and (inverted or ends_in_initials(parts[1], lists) or is_body(parts[0], lists)):
        return True
    return any(sum(word.lower() not in lists.particles for word in part.split()) <= 1 for part in parts)
