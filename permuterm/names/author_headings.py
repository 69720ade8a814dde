"""Author headings, with particles fused to the surname (Garfield 1981)."""

import re
from functools import lru_cache

from permuterm.model.filing import fold, in_capitals
from permuterm.model.record import Name

ANONYMOUS = "ANON"


def wordset(words: str) -> frozenset[str]:
    """A word list, written as running text."""
    return frozenset(words.split())


# Table 1 of Garfield 1981 a word at a time, so that DE LA and VAN DER follow from their parts; then its kin.
PARTICLES = wordset(
    """al ben bin d da das de dela della den der di do dos du el il l la le mac mc o saint sainte sen st ste
    ten ter van vander von zum
    abu af dal dalla degli dei del delle dello des ibn las les lo los op t te vanden ver vom zu zur"""
)
SUFFIXES = wordset("jr jnr sr snr junior ii iii iv 2nd 3rd 4th")

_ABBREVIATED_PARTICLE = re.compile(r"^v\. ?(d\. ?)?(?=\w\w)", re.IGNORECASE)
_HYPHEN = re.compile(r"\s*[-‐‑‒–—]+\s*")
_NOT_IN_SURNAME = re.compile(r"[.,;*†‡'’‘`´ʼ]")
_GIVEN_WORD = re.compile(r"[^\W\d_](?:[^\W\d_]|[\u0300-\u036f\u0590-\u1cff'’])*")  # with vowel signs
_TITLE = re.compile(r"^(?:(?:Dr|Prof|Mrs?|Sir|Rev)\.? )+")
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
# AE, OE or UE for an umlaut. Near the end of a name they are seldom that: XUE is not XU, nor BAEK BAK.
_SPELLED_UMLAUT = re.compile(r"(?<=[aou])(?<!qu)e(?=[^aeiouy][a-z])(?!ng$)")
# Short forenames, which in capitals look like initials.
_SHORT_FORENAMES = wordset(
    "ADA ALI AMY ANA ANN BEN BOB DAN DON EVA GUY HUI IAN IDA JAN JAY JIM JOE JON JUN KAI KEN KIM LEE LEO MAX "
    "PAT RAY ROB RON ROY SAM SUE TED TIM TOM UDO UTE UWE WEI YAN"
)
_SYLLABLES = re.compile(r"[^AEIOU]{0,2}[AEIOUY]+(?:[^AEIOU]{1,2}[AEIOUY]*)?")


@lru_cache(maxsize=1 << 16)
def heading(name: Name) -> str:
    """The form under which an author files: DELATOURS G, SZENT-GYORGYI A, WORLD HEALTH ORGANIZATION."""
    if not name.given:
        words = name.family.split()
        is_surname = len(words) > 1 and all(word.lower() in PARTICLES for word in words[:-1])
        return surname(name.family) if is_surname else in_capitals(" ".join(words))
    given = name.given.replace(",", " ").split()
    if len(given) > 1 and is_suffix(given[-1]):
        given.pop()
    family = name.family
    # Catalogues write "Broglie, Louis de". A capital marks a forename instead: "Nguyen, Thi Van".
    while len(given) > 1 and given[-1].rstrip("'’") in PARTICLES and len(given[-1]) > 1:
        family = f"{given.pop()} {family}"
    return f"{surname(family)} {initials(' '.join(given), capitals=family.isupper())}".strip()


def surname(family: str) -> str:
    """A family name in capitals, its particles fused to the word after them and any "Jr." left off."""
    if family.isalpha():
        return in_capitals(family)
    family = _ABBREVIATED_PARTICLE.sub(lambda found: "vander " if found[1] else "von ", family.strip())
    words = _HYPHEN.sub("-", family).replace(",", " ").replace(".", ". ").split()
    if len(words) > 1 and is_suffix(words[-1]):
        words.pop()
    words = [bare for word in words if (bare := _NOT_IN_SURNAME.sub("", word))] or [family]
    return in_capitals("".join(w if w.lower() in PARTICLES else f"{w} " for w in words[:-1]) + words[-1])


def initials(given: str, *, capitals: bool = False) -> str:
    """JE, from "Jorge E.", "J.-E." or "JE". With `capitals`, the source writes forenames in capitals too."""
    words = _GIVEN_WORD.findall(_TITLE.sub("", given))
    if not all(word.islower() for word in words):
        words = [word for word in words if word not in PARTICLES or len(word) == 1]
    return in_capitals("".join(word if are_initials(word, capitals=capitals) else word[0] for word in words))


def are_initials(word: str, *, capitals: bool = False) -> bool:
    """Whether a word is initials run together (AFJ) and not a name (Anton, or among `capitals` IAN)."""
    if not word.isupper() or len(word) > 5:
        return False
    if len(word) <= 3:
        return not (capitals and word in _SHORT_FORENAMES)
    return not _SYLLABLES.fullmatch(word) and (
        not capitals or not set(word) & set("AEIOUY") or len(word) == 4
    )


def is_suffix(word: str) -> bool:
    """Jr., III and their like. JR, SR, II and IV without a full stop may as well be initials."""
    return word.lower().strip(".,") in SUFFIXES and not (len(word) == 2 and word.isupper())


def surname_key(family: str) -> str:
    """Equal for the ways of writing one surname: Schröder, Schroder and Schroeder; Van Eck and VANECK."""
    letters = fold(family)
    if not letters.isalnum():
        letters = _NOT_ALPHANUMERIC.sub("", letters)
    return _SPELLED_UMLAUT.sub("", letters)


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
