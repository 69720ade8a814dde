"""Authors' names from the many ways in which exports write one name, and a list of them."""

import re

from permuterm.model.filing import fold
from permuterm.model.markup import plain_text
from permuterm.model.record import Name
from permuterm.names.author_headings import PARTICLES, initials
from permuterm.names.honours import without_honours

_PARTICLES = PARTICLES | {"av", "het", "'t"}
_NOBODY = frozenset(
    ["anonymous", "anon", "no author name available", "no authors listed", "no author", "unknown", "n/a"]
) | {"et al", "others", "and others", "author unknown", ""}
_SUFFIX = r"(?:[JS]n?r|JR\.|II|III|2nd|3rd|[4-9]th)\.?"
_ONLY_SUFFIX = re.compile(rf"{_SUFFIX}|IV|[JS]R")
_TRAILING_SUFFIX = re.compile(rf"(?<=\S),? ({_SUFFIX})$")
_ASIDE = re.compile(r" ?(?:\((?:\d+|[Ee]ds?\.?|[Ee]ditors?|Hrsg\.)\)|,? et al\b\.?$|\*$)")
_BODY = re.compile(
    r"""\b(?:academy|administration|agency|alliance|association|authority|board|bureau|center|centre|coalition
    |collaborat(?:ion|ive|ors)|college|commission|committee|company|consortium|corporation|council|department
    |editors|federation|foundation|government|group|grp|inc|initiative|institut[eo]?|investigators|laboratory
    |ltd|ministry|nations|network|office|organi[sz]ation|panel|programme|program|project|society|staff|study
    |survey|task\ force|team|trialists|union|universit\w+|working\ party)\b""",
    re.IGNORECASE | re.VERBOSE,
)
_USUAL = re.compile(r"([A-Z][A-Za-z'-]{1,40}), ((?!Inc|Ltd)[A-Z][A-Za-z.-]{0,40}(?: [A-Z]\.?){0,4})")
_NICKNAME = re.compile(r" \([^()]*\)| \S+@\S+")
_CONJUNCTION = re.compile(r",? (?:and|AND|&|und|et(?! al)) ")
_WITH = re.compile(r",? with (?:(?:[a-z]+ ){1,3}(?:by|from) )?")
LONGEST_LIST = 1_000_000  # characters in a list of names that is still split
_LONGEST = 1000  # beyond this a string is no name, and is kept as it is


def tidy_name(name: Name) -> Name | None:
    """`name` in plain text, with particles and suffix in their places; None if it stands for nobody."""
    family, given, suffix = name.family, name.given, name.suffix
    family, given, suffix = plain_text(family), plain_text(given or ""), plain_text(suffix or "")
    if not family:
        family, given = given, ""
    if not given.strip(".,"):
        return None if family.strip("[]().,-– ").lower() in _NOBODY else Name(family, None, suffix or None)
    if not suffix and (found := _TRAILING_SUFFIX.search(given)):
        given, suffix = given[: found.start()], found[1]
    elif not suffix and (found := _TRAILING_SUFFIX.search(family)):
        family, suffix = family[: found.start()], found[1]
    words = given.split()
    while len(words) > 1 and words[-1] in _PARTICLES and len(words[-1]) > 1:  # "Wied, David de"
        family = f"{words.pop()} {family}"
    return Name(family, " ".join(words), suffix or None)


def parse_name(text: str) -> Name:
    """One name: "de Wied, David", "de Wied D", "David de Wied", "McRae, Jr., Tom" or that of a body."""
    if usual := _USUAL.fullmatch(text):
        return Name(usual[1], usual[2])
    if len(text) > _LONGEST:
        return Name(text)
    text = _ASIDE.sub("", plain_text(text))
    text = text if _BODY.search(text) else without_honours(text)
    if text.strip("[]().,").lower() in _NOBODY:
        return Name("")
    parts = [part.strip() for part in text.split(",") if part.strip()]
    if (
        not parts
        or _is_body(parts)
        or (len(parts) == 1 and text.endswith(",") and not _ends_in_initials(parts[0]))
    ):
        # EndNote marks a body with a closing comma.
        return Name(re.sub(r"(?<=[a-z]{3})\.$", "", text.rstrip(", ")))
    parts = [bare for part in parts if (bare := _NICKNAME.sub("", part))] or parts
    if len(parts) == 3 and parts[1] in ("I", "V"):  # Web of Science takes these initials for numerals
        parts.append(parts.pop(1))
    suffix = None
    if len(parts) > 2 or (len(parts) == 2 and " " in parts[0] and not parts[1].isupper()):
        suffix = next((part for part in reversed(parts[1:]) if _ONLY_SUFFIX.fullmatch(part)), None)
        if suffix:
            parts.remove(suffix)
    if len(parts) > 1:
        return Name(parts[0], " ".join(parts[1:]), suffix)
    return _uninverted(parts[0], suffix)


def person(literal: str) -> Name:
    """A name that its source keeps in one piece: a body's, unless it is plainly "Family, Given"."""
    name = parse_name(literal)
    return name if literal.count(",") == 1 and name.given and len(literal.split()) <= 4 else Name(literal)


def fuller(short: Name, full: Name) -> Name:
    """Of two forms of one name, the full one. The short one says which is the family name of "Li Yang"."""
    if not short.given or fold(short.family) == fold(full.family) or full.given is None:
        return full
    return Name(full.given, full.family, full.suffix) if fold(short.family) == fold(full.given) else full


def short_form(name: Name) -> str:
    """A first author as a reference gives one: "de Wied D"."""
    return f"{name.family} {initials(name.given)}".strip() if name.given else name.family


def split_names(text: str, *, inverted: bool = False) -> list[Name]:
    """A list of names in one string. `inverted` settles "Curry Rogers, Kristina Ann" as one person."""
    if len(text) > LONGEST_LIST:
        return [Name(text)]  # to be rejected as one name past its limit, without the work of splitting it
    groups = [
        group.strip()
        for group in re.split(r"[;|\n]| / ", re.sub(r"&#?\w{2,8};", _decoded, text))
        if group.strip()
    ]
    if len(groups) > 1:
        groups[-1] = re.sub(r"^(?:and|&) ", "", groups[-1])
        return [parse_name(name) for group in groups for name in _contributors(group)]
    text = _ASIDE.sub("", " ".join("".join(groups).split()))
    if "," not in text and _BODY.search(text):
        return [parse_name(text)]
    if len(text) <= _LONGEST and not _BODY.search(text):
        text = without_honours(_WITH.sub(" and ", text))
    if text.endswith(".") and text.count(".") == 1:  # PubMed closes the list with it
        text = text[:-1] if text.count(",") > 1 or "," not in text else text
    runs = _CONJUNCTION.split(text)
    if _BODY.search(text) and not all(_USUAL.fullmatch(run) or _ends_in_initials(run) for run in runs[:-1]):
        runs = [text]  # the "and" may be part of a body's name
    # Beside a name in running order, commas part whole names: "Tom Reed, Ann Lo and Li Wei".
    inverted = inverted and all("," in run or _BODY.search(run) for run in runs)
    return [parse_name(name) for run in runs for name in _between_commas(run, inverted)]


def _contributors(text: str) -> list[str]:
    return [text] if " with " not in text or _BODY.search(text) else _WITH.split(text)


def _decoded(entity: re.Match[str]) -> str:
    return plain_text(entity[0]) or " "


def _between_commas(text: str, inverted: bool) -> list[str]:
    """Commas may part names from one another, family names from given names, or both at once."""
    names: list[str] = []
    parts = [part.strip() for part in text.split(",") if part.strip()]
    paired = _is_paired([part for part in parts if not _ONLY_SUFFIX.fullmatch(part)], inverted)
    wants_given = False
    for part in parts:
        if names and not (wants_given and part.isupper()) and _ONLY_SUFFIX.fullmatch(part):
            names[-1] += f", {part}"
        elif wants_given and (paired or _is_initials(part)):
            names[-1] += f", {part}"
            wants_given = False
        else:
            names.append(re.sub(r"^(?:and|&) ", "", part))
            wants_given = not _ends_in_initials(part)
    return names


def _is_paired(parts: list[str], inverted: bool) -> bool:
    if len(parts) % 2 or any(map(_ends_in_initials, parts[::2])):
        return False
    if len(parts) == 2 and (inverted or _ends_in_initials(parts[1]) or _is_body(parts[:1])):
        return True
    return any(sum(word.lower() not in _PARTICLES for word in part.split()) <= 1 for part in parts)


def _is_body(parts: list[str]) -> bool:
    """Judged by its words, unless they stand as a person's do: "Center, David" or "Study E"."""
    if (
        len(parts) == 2
        and (_is_initials(parts[1]) or " " not in parts[0])
        and parts[1].lower()[:3] not in ("inc", "ltd")
    ):
        return len(parts[1].split()) > 2 and bool(_BODY.search(parts[1]))
    text = " ".join(parts)
    if len(text.split()) == 2 and _ends_in_initials(text):
        return False
    return bool(_BODY.search(text) or re.search(r"\w (?:of|for|on) \w.* \w", text) or text.startswith("The "))


def _is_initials(text: str) -> bool:
    """ "JE", "J.E.", "J.-P." or "Yu.A."."""
    letters = re.sub(r"[-. ‐]", "", text)
    if "." in text:
        return bool(re.fullmatch(r"(?:[^\W\d_]{1,2}(?:\.[- ‐]?|[- ‐]|$))+", text[:40])) and text[0].isupper()
    return letters.isalpha() and letters.isupper() and len(letters) <= 4


def _ends_in_initials(text: str) -> bool:
    *before, last = _TRAILING_SUFFIX.sub("", text).split() or [""]
    if (
        not before
        or not _is_initials(last)
        or ("." in before[0] and _is_initials(before[0]) and before[0] != "St.")
    ):
        return False
    return len(last) <= 3 or "." in last or not set(last[1:3]) & set("AEIOU") or not text.isupper()


def _uninverted(text: str, suffix: str | None) -> Name:
    if found := _TRAILING_SUFFIX.search(text):
        bare = text[: found.start()]
        if " " in bare or not found[1].isupper():  # in "Ivanov II" they are initials
            text, suffix = bare, found[1]
    words = text.split()
    if len(words) == 1:
        glued = re.fullmatch(r"((?:[A-Z]\.-?)+)([^\W\d_]{2,}\S*)", text)
        if clipped := re.fullmatch(r"([A-Z'-]{5,})\.([A-Z]{1,3})", text):  # the old Science Citation Index
            return Name(clipped[1], clipped[2], suffix)
        return Name(glued[2], glued[1], suffix) if glued else Name(text, None, suffix)
    if _ends_in_initials(text) or words[-1] == "II":
        cut = len(words) - 1
        while cut > 1 and _is_initials(words[cut - 1]) and len(words[cut - 1].strip(".")) == 1:
            cut -= 1
        given = " ".join(words[cut:])
        return Name(
            " ".join(words[:cut]),
            given if given.count(".") > 1 or len(given) < 3 else given.rstrip("."),
            suffix,
        )
    if words[0].isupper() and words[0].isalpha() and len(words[0]) > 3 and not words[-1].isupper():
        cut = next(index for index, word in enumerate(words) if not word.isupper())  # "MARLOW Ida"
        return Name(" ".join(words[:cut]), " ".join(words[cut:]), suffix)
    cut = next((index for index, word in enumerate(words[:-1]) if _opens_family(word, index)), len(words) - 1)
    return Name(" ".join(words[cut:]), " ".join(words[:cut]) or None, suffix)


def _opens_family(word: str, index: int) -> bool:
    """A capitalised particle that comes first is a given name: "Van Morrison", "Ben Okri"."""
    if len(word) == 1 or word.lower() not in _PARTICLES:
        return False
    return word.islower() or (
        index > 0 and word.lower() not in ("ben", "bin", "al", "do", "sen", "il", "mac")
    )
