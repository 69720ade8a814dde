"""Author headings, with particles fused to the surname (Garfield 1981)."""

import re

from permuterm.model.record import Name

ANONYMOUS = "ANON"

# Table 1 of Garfield 1981, a word at a time, so that DE LA and VAN DER follow from their parts.
PARTICLES = frozenset(
    {
        "al",
        "ben",
        "bin",
        "d",
        "da",
        "das",
        "de",
        "del",
        "dela",
        "della",
        "den",
        "der",
        "di",
        "do",
        "dos",
        "du",
    }
    | {"el", "il", "l", "la", "le", "mac", "mc", "o", "saint", "sainte", "sen", "st", "ste", "ten", "ter"}
    | {"van", "vander", "von", "zum"}
)


def heading(name: Name) -> str:
    """The form under which an author files: DELATOURS G, SZENT-GYORGYI A, WORLD HEALTH ORGANIZATION."""
    if not name.given:
        return " ".join(name.family.upper().split())
    return f"{_surname(name.family)} {initials(name.given)}".strip()


def initials(given: str) -> str:
    """JE, from "Jorge E.", "J.-E." or "JE"."""
    words = re.findall(r"[^\W\d_]+", given)
    return "".join(word if word.isupper() and len(word) <= 3 else word[0] for word in words).upper()


def _surname(family: str) -> str:
    *before, last = re.sub(r"['’.]", " ", family).split() or [family]
    return ("".join(word if word.lower() in PARTICLES else f"{word} " for word in before) + last).upper()
