"""Author headings, with particles fused to the surname (Garfield 1981), and the keys that compare them."""

import re
from functools import lru_cache

from permuterm.model.filing import fold, in_capitals
from permuterm.model.record import Name
from permuterm.names.bodies import names_a_body
from permuterm.names.name_lists import NameLists
from permuterm.names.name_words import initials, is_east_asian, is_suffix

ANONYMOUS = "ANON"

_ABBREVIATED_PARTICLE = re.compile(r"^v\. ?(d\. ?)?(?=\w\w)", re.IGNORECASE)  # "v. Fenne" or "v.d. Fenne"
_HYPHEN = re.compile(r"\s*[-‐‑‒–—]+\s*")
_NOT_IN_SURNAME = re.compile(r"[.,;*†‡'’‘`´ʼʹʺ]")  # the last two stand for Cyrillic's soft and hard signs
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
# AE, OE or UE for an umlaut. Near the end of a name they are seldom that: XUE is not XU, nor BAEK BAK.
SPELLED_UMLAUT = re.compile(r"(?<=[aou])(?<!qu)e(?=[^aeiouy][a-z])(?!ng$)")


@lru_cache(maxsize=1 << 16)
def heading(name: Name, lists: NameLists) -> str:
    """The form under which an author files: DELATOURS G, SZENT-GYORGYI A, WORLD HEALTH ORGANIZATION."""
    if is_east_asian(whole := name.family + (name.given or "")):
        return whole.replace(" ", "")
    if not name.given:
        is_surname = " " in name.family.strip() and not names_a_body(name, lists)
        return surname(name.family, lists) if is_surname else in_capitals(" ".join(name.family.split()))
    given = name.given.replace(",", " ").split()
    if len(given) > 1 and is_suffix(given[-1], lists):
        given.pop()
    family, forenames = with_particles_moved(name.family, " ".join(given), lists)
    return f"{surname(family, lists)} {initials(forenames, lists, capitals=family.isupper())}".strip()


def short_form(name: Name, lists: NameLists) -> str:
    """An author as a reference gives one: "de Wied D"."""
    if not name.given or is_east_asian(name.family + name.given):
        return name.family + (name.given or "")
    return f"{name.family} {initials(name.given, lists, capitals=name.family.isupper())}".strip()


def with_particles_moved(family: str, given: str, lists: NameLists) -> tuple[str, str]:
    """Move particles from the end of a given name to the family name, as in "Broglie, Louis de".

    One with a capital is a forename instead: "Nguyen, Thi Van".
    """
    words = given.split()
    while len(words) > 1 and words[-1].strip("'’") in lists.particles and len(words[-1]) > 1:
        family = f"{words.pop()} {family}"
    return family, " ".join(words)


def surname(family: str, lists: NameLists) -> str:
    """A family name in capitals, its particles fused to the word after them and any "Jr." left off."""
    if family.isalpha() and (family.isascii() or not _NOT_IN_SURNAME.search(family)):
        return in_capitals(family)
    family = _ABBREVIATED_PARTICLE.sub(lambda found: "vander " if found[1] else "von ", family.strip())
    words = _HYPHEN.sub("-", family).replace(",", " ").replace(".", ". ").split()
    if len(words) > 1 and is_suffix(words[-1], lists):
        words.pop()
    words = [bare for word in words if (bare := _NOT_IN_SURNAME.sub("", word))] or [family]
    return in_capitals(
        "".join(w if w.lower() in lists.particles else f"{w} " for w in words[:-1]) + words[-1]
    )


def surname_key(family: str) -> str:
    """Equal for the ways of writing one surname: Schröder, Schroder and Schroeder; Van Eck and VANECK."""
    letters = fold(family)
    if not letters.isalnum():
        letters = _NOT_ALPHANUMERIC.sub("", letters)
    return SPELLED_UMLAUT.sub("", letters)


@lru_cache(maxsize=1 << 16)
def heading_key(heading: str) -> str:
    """Equal for headings that are one name written two ways, such as GLÄNZEL W and GLAENZEL W.

    Initials count, and stay apart from the surname: HIRSCH J is not HIRSCH JE, nor LI NA LIN A.
    """
    words = heading.split()
    cut = max(len(words) - 1, 1)
    while cut > 1 and len(words[cut - 1]) == len(words[cut]) == 1:
        cut -= 1
    key = f"{surname_key(''.join(words[:cut]))} {_NOT_ALPHANUMERIC.sub('', fold(''.join(words[cut:])))}"
    return key.strip() or heading
