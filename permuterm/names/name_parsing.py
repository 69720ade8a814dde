"""Parsing one author's name, in any of the orders in which exports and people write it."""

import re
from functools import lru_cache

from permuterm.model.filing import fold
from permuterm.model.markup import plain_text
from permuterm.model.record import Name
from permuterm.names.author_headings import with_particles_moved
from permuterm.names.bodies import has_body_word, is_body
from permuterm.names.honours import without_honours
from permuterm.names.name_lists import NameLists
from permuterm.names.name_words import (
    are_initials,
    is_east_asian,
    is_given_name,
    is_one_surname,
    may_be_suffix,
)

# What is no part of a name: a number in brackets, "(Eds.)", "et al." or a star.
ASIDE = re.compile(r" ?(?:\((?:\d+|[Ee]ds?\.?|[Ee]ditors?|Hrsg\.)\)|,? et al\b\.?$|\*$)")
LONGEST_NAME = 1000  # characters; a longer string is no name, and is kept as it is
INNER_COMMA = "\ufe50"
"""The small comma, which our exports write within a body's name: other programs part a name at any other."""
_USUAL = re.compile(r"([A-Z][A-Za-z'-]{1,40}), ([A-Z][A-Za-z.-]{0,40}(?: [A-Z]\.?){0,4})")
_NICKNAME = re.compile(r" \([^()]*\)| \S+@\S+")  # or an e-mail address
_LEADING_INITIALS = re.compile(r"((?:[^\W\d_]\.[- ]?){1,4})(?=[^\W\d_]{2})")  # before a surname
_FILLER = "[]().,-–—_ "  # what people type into a field that must not be empty
# With a capital, these particles are more often a middle name, as in "Kim Il Sung".
_ALSO_GIVEN = ("ben", "bin", "al", "do", "sen", "il")


@lru_cache(maxsize=2**15)
def parse_name(text: str, lists: NameLists, *, running: bool | None = None) -> Name:
    """One name: "de Wied, David", "de Wied D", "David de Wied", "McRae, Jr., Tom" or that of a body.

    `running` is as for `without_honours`.
    """
    if usual := _plain_inverted(text, lists):
        return usual
    if len(text) > LONGEST_NAME:
        return Name(text)
    if text.endswith(",") and (INNER_COMMA in text or ",, " in text):  # EndNote doubles such a comma
        return Name(text.rstrip(",").replace(INNER_COMMA, ",").replace(",, ", ", "))
    text = ASIDE.sub("", plain_text(text))
    text = text if has_body_word(text, lists) else without_honours(text, lists, running)
    if is_nobody(text, lists):
        return Name("")
    parts = [part.strip() for part in text.replace("，", ",").split(",") if part.strip()]
    # EndNote marks a body with a closing comma.
    marked = len(parts) == 1 and text.endswith(",") and not ends_in_initials(parts[0], lists)
    if not parts or marked or is_body(text, lists):
        return Name(re.sub(r"(?<=[a-z]{3})\.$", "", text.rstrip(", ")))
    parts = [bare for part in parts if (bare := _NICKNAME.sub("", part))] or parts
    if len(parts) == 3 and parts[1] in ("I", "V"):  # Web of Science takes these initials for numerals
        parts.append(parts.pop(1))
    suffix = None
    if len(parts) > 2 or (len(parts) == 2 and " " in parts[0] and not parts[1].isupper()):
        suffix = next((part for part in reversed(parts[1:]) if may_be_suffix(part, lists)), None)
        if suffix:
            parts.remove(suffix)
    if len(parts) > 1:
        return Name(parts[0], " ".join(parts[1:]), suffix)
    return _without_comma(parts[0], suffix, lists)


def _plain_inverted(text: str, lists: NameLists) -> Name | None:
    """The name, if it is simply "Family, Given" in ASCII, as most are."""
    usual = _USUAL.fullmatch(text)
    return (
        Name(usual[1], usual[2]) if usual and usual[2].lower().strip(".") not in lists.legal_forms else None
    )


def parse_literal(literal: str, lists: NameLists) -> Name:
    """A name that its source keeps in one piece: a body's, unless it is plainly "Family, Given"."""
    name = parse_name(literal, lists)
    if literal.count(",") != 1 or not name.given or len(literal.split()) > 4:
        return Name(literal)
    plain = is_one_surname(name.family, lists) or is_given_name(name.given, lists)
    return name if plain and "&" not in literal else Name(literal)


def running_name(words: list[str], lists: NameLists, suffix: str | None = None) -> Name:
    """A name with its forenames first. The surname is the last word, or all from the first particle on."""
    if len(words) > 2 and _closes_name(words[-1], lists):
        words, suffix = words[:-1], words[-1]
    last = len(words) - 1 - (len(words) > 2 and fold(words[-1]) in lists.kinship_words)
    cut = next((at for at in range(last) if _opens_family(words, at, lists)), last)
    return Name(" ".join(words[cut:]), " ".join(words[:cut]) or None, suffix)


@lru_cache(maxsize=2**13)
def tidy_name(name: Name, lists: NameLists) -> Name | None:
    """`name` in plain text, with initials, particles and suffix in their places; None if it is nobody's."""
    family, given = plain_text(name.family), plain_text(name.given or "")
    suffix = plain_text(name.suffix or "")
    if not family.strip(_FILLER):
        family, given = given, ""
    if not given.strip(_FILLER):
        return None if is_nobody(family, lists) else Name(family, None, suffix or None)
    if not suffix:
        given, suffix = _split_suffix(given, lists)
    if not suffix:
        family, suffix = _split_suffix(family, lists)
    if (found := _LEADING_INITIALS.match(family)) and found[1].isupper():  # a middle initial, misplaced
        family, given = family[found.end() :], f"{given} {found[1].strip()}"
    return Name(*with_particles_moved(family, given, lists), suffix or None)


def is_nobody(text: str, lists: NameLists) -> bool:
    """Whether `text` is empty, or says that there is no author."""
    bare = fold(text).strip(_FILLER)
    return not bare or bare in lists.anonymous


def fuller(short: Name, full: Name) -> Name:
    """Of two forms of one name, the full one. The short one says which is the family name of "Li Yang"."""
    if not short.given or fold(short.family) == fold(full.family) or full.given is None:
        return full
    return Name(full.given, full.family, full.suffix) if fold(short.family) == fold(full.given) else full


def ends_in_initials(text: str, lists: NameLists) -> bool:
    """Whether `text` is a surname and then initials, with no comma: "van der Berg JH"."""
    *before, last = _split_suffix(text, lists)[0].split() or [""]
    if not before or not are_initials(last, lists):
        return False
    if "." in before[0] and are_initials(before[0], lists) and before[0] != "St.":
        return False
    return len(last) <= 3 or "." in last or not set(last[1:3]) & set("AEIOU") or not text.isupper()


def _closes_name(word: str, lists: NameLists) -> bool:
    """Whether a last word is a suffix. JR, SR and IV are more likely initials."""
    return may_be_suffix(word, lists) and word not in ("JR", "SR", "SR.") and word.lower().strip(".") != "iv"


def _split_suffix(text: str, lists: NameLists) -> tuple[str, str]:
    rest, _, last = text.rpartition(" ")
    rest = rest.removesuffix(",")
    return (rest, last) if rest and _closes_name(last, lists) else (text, "")


def _without_comma(text: str, suffix: str | None, lists: NameLists) -> Name:
    bare, last = _split_suffix(text, lists)
    # In "Ivanov II" they are initials, and in "Paulo Junior" the surname.
    if last and (" " in bare or (not last.isupper() and len(last) <= 4)):
        text, suffix = bare, last
    words = text.split()
    if is_east_asian(text):
        return Name(*words) if len(words) == 2 else Name(text)
    if len(words) == 1:
        glued = re.fullmatch(r"((?:[A-Z]\.-?)+)([^\W\d_]{2,}\S*)", text)
        if clipped := re.fullmatch(r"([A-Z'-]{5,})\.([A-Z]{1,3})", text):  # the old Science Citation Index
            return Name(clipped[1], clipped[2], suffix)
        return Name(glued[2], glued[1], suffix) if glued else Name(text, None, suffix)
    if ends_in_initials(text, lists) or words[-1] == "II":
        cut = len(words) - 1
        while cut > 1 and are_initials(words[cut - 1], lists) and len(words[cut - 1].strip(".")) == 1:
            cut -= 1
        given = " ".join(words[cut:])
        given = given if given.count(".") > 1 or len(given) < 3 else given.rstrip(".")
        return Name(" ".join(words[:cut]), given, suffix)
    if words[0].isupper() and words[0].isalpha() and len(words[0]) > 3 and not words[-1].isupper():
        cut = next(index for index, word in enumerate(words) if not word.isupper())  # "MARLOW Ida"
        return Name(" ".join(words[:cut]), " ".join(words[cut:]), suffix)
    return running_name(words, lists, suffix)


def _opens_family(words: list[str], at: int, lists: NameLists) -> bool:
    """Whether a word is a particle. With a capital, one that comes first is a given name: "Van Morrison"."""
    word = words[at]
    if len(word) == 1 or word.lower() not in lists.particles:
        return False
    if word.isupper() and not words[at + 1].isupper():  # the initials in "Adam DI Kramer"
        return False
    return word.islower() or (at > 0 and (word.lower() not in _ALSO_GIVEN or words[at - 1].endswith(".")))
