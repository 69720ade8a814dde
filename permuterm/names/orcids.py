"""ORCIDs: finding them in text, and giving them to the authors they belong to."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from permuterm.model.filing import fold
from permuterm.model.record import Name
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.names.name_splitting import split_names

_NUMBER = r"(?<![\d-])(000[09])[- ]?(\d{4})[- ]?(\d{4})[- ]?(\d{3}[\dXx])(?![\d-])"
_ORCID = re.compile(_NUMBER)
# An ORCID with the label, address and brackets that it may have.
_AFTER_NAME = re.compile(
    rf"[ ,/:]?[(<\[]?(?i:orcid(?: id)?:? ?)?(?:https?://)?(?:orcid\.org/)?{_NUMBER}[)>\]]?"
)
# A semicolon, or the space after an ORCID.
_BETWEEN_ENTRIES = re.compile(r";(?! ?ORCID)| (?<=-\d{3}[\dX] )(?=\D)")
_OPENING_SEPARATOR = re.compile(r"^[\s;,]*(?:and |& )?")


@lru_cache(maxsize=2**12)
def normal_orcid(text: str | None) -> str | None:
    """The first ORCID in `text`, as 0000-0002-1825-0097, if its check digit is right."""
    if not (found := _ORCID.search(text or "")):
        return None
    number = "".join(found.groups()).upper()
    total = 2 * int(number[:-1], 13)  # the digits are weighted by powers of 2, and 13 is 2 modulo 11
    return "-".join(found.groups()).upper() if "0123456789X"[(12 - total % 11) % 11] == number[-1] else None


def written_orcids(text: str) -> list[str]:
    """All that has the form of an ORCID in `text`, whether or not it is valid."""
    return [found[0] for found in _ORCID.finditer(text)]


def without_orcid(text: str) -> tuple[str, str | None]:
    """One name without the ORCID that is written after it, and that ORCID."""
    return (_AFTER_NAME.sub("", text), normal_orcid(text)) if "000" in text else (text, None)


def names_with_orcids(text: str, lists: NameLists, *, inverted: bool = False) -> list[Name]:
    """`split_names`, where a name may have its ORCID after it: "Lind, Anna (0000-0002-1825-0097)"."""
    names: list[Name] = []
    start = 0
    for found in _AFTER_NAME.finditer(text) if "000" in text else ():
        run = _OPENING_SEPARATOR.sub("", text[start : found.start()])
        if before := split_names(run, lists, inverted=inverted):
            names += [*before[:-1], with_orcid(before[-1], normal_orcid(found[0]))]
        start = found.end()
    rest = _OPENING_SEPARATOR.sub("", text[start:]) if start else text
    return names + (split_names(rest, lists, inverted=inverted) if rest else [])


def with_orcid(name: Name, orcid: str | None) -> Name:
    return Name(name.family, name.given, name.suffix, orcid)


def with_orcids(authors: list[Name], others: Iterable[Name]) -> list[Name]:
    """`authors`, each given the ORCID of the one among `others` who alone has that surname and initial."""
    known, own = defaultdict(set), {name.orcid for name in authors}
    for name in others:
        if name.orcid and name.orcid not in own:
            known[_key(name)].add(name.orcid)
    if not known:
        return authors
    keys = [None if name.orcid else _key(name) for name in authors]
    return [
        with_orcid(name, min(known[key])) if key and len(known[key]) == 1 == keys.count(key) else name
        for name, key in zip(authors, keys, strict=True)
    ]


def with_orcids_in_order(authors: list[Name], orcids: list[str | None]) -> list[Name]:
    """`authors` with a list of ORCIDs that has a place for each. Any other list is ignored."""
    if len(orcids) != len(authors):
        return authors
    return [with_orcid(name, orcid) if orcid else name for name, orcid in zip(authors, orcids, strict=True)]


def _key(name: Name) -> tuple[str, str]:
    family = fold(name.family)
    return family if family.isalpha() else "".join(filter(str.isalpha, family)), fold(name.given or "")[:1]


def listed_orcids(text: str | None, lists: NameLists) -> list[Name]:
    """The names that have ORCIDs in a list such as Web of Science's: "Lind, Anna/0000-0002-1825-0097; …"."""
    entries = _BETWEEN_ENTRIES.split(text) if text else ()
    return [name for entry in entries if (name := _listed_name(entry.lstrip(" "), lists))]


@lru_cache(maxsize=2**14)
def _listed_name(entry: str, lists: NameLists) -> Name | None:
    name, orcid = without_orcid(entry)
    return with_orcid(parse_name(name.strip("; "), lists), orcid) if orcid else None
