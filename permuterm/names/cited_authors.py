"""First authors: read from a database's author field, and compared."""

import re
from functools import lru_cache
from sys import intern
from typing import NamedTuple

from rapidfuzz.distance import OSA

from permuterm.model.filing import fold
from permuterm.model.record import Name
from permuterm.names.author_headings import heading, surname_key
from permuterm.names.bodies import is_body
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import is_nobody, running_name
from permuterm.names.name_words import are_initials, is_forename, is_suffix

# In any case: "j.e.", "J.-P." or a lone letter.
_DOTTED_INITIALS = re.compile(r"(?:-?(?:[^\W\d_]\.?-|[^\W\d_]\.(?!-)|[^\W\d_]{2}\.))+[^\W\d_]?|[^\W\d_]")
_PLAIN = re.compile(r"([A-Z][A-Za-z]{3,}) ([A-Z]{1,2})")  # nine names in ten
_PLAIN_DOTTED = re.compile(r"([A-Z][A-Za-z]{3,}) ((?:[A-Z]\. ?){1,3})")  # most of the rest
_ROMANIZED = re.compile(r"\[[^\x00-\u024f]+ (.+)\]")  # a name in two scripts: "[王小岚 Wang Xiaolan]"
_CUT_SHORT = re.compile(r"(?<=[A-Z]{4})\.(?=[A-Z]{1,3}$)")  # the dot in a clipped name: "SZENTGYO.A"


class Author(NamedTuple):
    heading: str
    surname: str
    """The surname's key, or the whole name's for a body."""
    initials: str


NOBODY = Author("", "", "")


def author_of(name: Name, lists: NameLists) -> Author:
    text = heading(name, lists)
    if is_nobody(text, lists):
        return NOBODY
    family, _, initials = text.rpartition(" ") if name.given and " " in text else (text, "", "")
    return _author(text, family, initials)


def _author(heading: str, family: str, initials: str) -> Author:
    key = surname_key(family)
    return Author(heading, intern(key), intern(fold(initials))) if key else NOBODY


@lru_cache(maxsize=1 << 16)
def listed_author(text: str, lists: NameLists) -> Author:
    """Read a name that has the surname first and no comma: "van Raan A. F. J.", "Hesse Hermann", "*OECD"."""
    if plain := _PLAIN.fullmatch(text):
        return _author(text.upper(), plain[1], plain[2])
    if (plain := _PLAIN_DOTTED.fullmatch(text)) and plain[1].lower() not in lists.particles:
        initials = plain[2].replace(".", "").replace(" ", "")
        return _author(f"{plain[1].upper()} {initials}", plain[1], initials)
    if romanized := _ROMANIZED.fullmatch(text):
        text = romanized[1]
    if text.startswith("*") or is_body(text, lists):
        return author_of(Name(text.lstrip("*")), lists)
    words = _name_words(text, lists)
    if len(words) < 2:
        return author_of(Name(" ".join(words).rstrip(".")), lists)
    opens_with_initials = _are_initials(words[0], False, lists) and (
        "." in words[0] or _is_surname_after(words, lists)
    )
    if opens_with_initials and not _are_initials(words[-1], False, lists):
        return author_of(running_name(words, lists), lists)
    cut = _end_of_surname(words, text.isupper(), lists)
    return author_of(Name(" ".join(words[:cut]), " ".join(words[cut:]) or None), lists)


def _name_words(text: str, lists: NameLists) -> list[str]:
    words = _CUT_SHORT.sub(" ", text).split()
    words = [word for at, word in enumerate(words) if at == 0 or not is_suffix(word, lists)]
    if len(words) > 2 and words[-1] == "JR" and len(words[-2].strip(".")) == 1:
        words.pop()
    if len(words) > 2 and words[1].lower() in ("van", "von") and _are_initials(words[2], False, lists):
        words[:2] = words[1], words[0]  # "Raan van A. F. J."
    return words


def _is_surname_after(words: list[str], lists: NameLists) -> bool:
    """EP Murchison has initials first, where LEE Ivy and DE Wied have only capitals."""
    capitals = words[0].lower() in lists.particles and len(words[0]) > 1
    return len(words[0]) <= 2 and words[-1].istitle() and not capitals and not is_forename(words[-1], lists)


def _end_of_surname(words: list[str], capitals: bool, lists: NameLists) -> int:
    """How many of the words are the surname. `capitals` says that the whole name is in capitals."""
    cut = 1
    while (
        cut < len(words)
        and words[cut - 1].lower().strip(".'") in lists.particles
        and not (_are_initials(words[cut], capitals, lists) and cut == len(words) - 1)
        and not _DOTTED_INITIALS.fullmatch(words[cut])
        and not (cut == 1 and len(words) == 2 and words[0].istitle() and fold(words[1]) in lists.forenames)
    ):
        cut += 1
    first_initial = next(
        (at for at in range(cut, len(words)) if _are_initials(words[at], capitals, lists)), None
    )
    if first_initial is None:  # "Hesse Hermann", or "Ortega y Gasset Jose"
        forename = next((at for at in range(cut, len(words)) if is_forename(words[at], lists)), None)
        return forename or (cut if "y" not in words else len(words) - 1)
    # "Telecky Teresa M." has a forename where "Lauzon Guay J. S." has a second surname.
    forename = next((at for at in range(cut, first_initial) if is_forename(words[at], lists)), None)
    if forename:
        return forename
    middle_initial = (
        len(words) == 3 and first_initial == 2 == cut + 1 and len(words[-1]) == 2 and "." in words[-1]
    )
    return cut if middle_initial and not words[cut].lower().endswith(("ez", "es", "o")) else first_initial


def initials_agree(a: str, b: str) -> bool:
    """Whether one set of initials could be the other, given less fully."""
    return a.startswith(b) or b.startswith(a)


def drops_particle(short: Author, full: Author, lists: NameLists) -> bool:
    """Whether `short` is `full` without its particle, which may have become an initial: WIED DD, DEWIED D."""
    if len(short.surname) < 3 or not full.surname.endswith(short.surname):
        return False
    particle = full.surname[: -len(short.surname)]
    return bool(lists.particle_pattern.fullmatch(particle)) and initials_agree(
        short.initials[:1], full.initials
    )


def names_resemble(a: Author, b: Author) -> bool:
    """Whether two surnames could be one: misspelled, cut short, in part, or changed with the forename."""
    short, long = (a, b) if len(a.surname) <= len(b.surname) else (b, a)
    if len(short.surname) >= 3 and (
        long.surname.startswith(short.surname) or long.surname.endswith(short.surname)
    ):
        return True
    slips = 0 if len(long.surname) < 4 else 1 if len(long.surname) < 8 else 2
    if OSA.distance(a.surname, b.surname, score_cutoff=slips) <= slips:
        return True
    if a.initials[:1] == b.surname[0] != a.surname[0] and a.surname[0] in b.initials:
        return True
    if b.initials[:1] == a.surname[0] != b.surname[0] and b.surname[0] in a.initials:
        return True
    return any(word in b.heading for word in _long_words(a.heading)) if a.initials else False


@lru_cache(maxsize=1 << 14)
def _long_words(heading: str) -> list[str]:
    return [word for word in heading.replace("-", " ").split() if len(word) > 4]


def _are_initials(word: str, capitals: bool, lists: NameLists) -> bool:
    """Databases also write initials in lower case, and a lone letter is always one."""
    return are_initials(word, lists, capitals=capitals) or bool(_DOTTED_INITIALS.fullmatch(word))
