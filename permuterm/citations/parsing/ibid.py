"""Spelling out references that depend on the one before: "ibid.", "idem" and a dash for the same author."""

import re

from permuterm.citations.parsing.asides import unlabelled
from permuterm.citations.parsing.author_list import take_authors
from permuterm.citations.parsing.parse import parse
from permuterm.names.name_lists import NameLists

# Cheap and generous, in the syntax that Python and Arrow share: it picks out the strings worth a closer look.
MAY_REPEAT = r"(?i)\b(?:ibid|ibidem|idem|ebd|ebenda|eadem)\b|\b(?:id|ders|dies|ead|ivi)\.|\bid at |\bivi,"
MAY_REPEAT += "|^.{0,8}(?:[_—–―-]{2}|—|―)|там же|он же|она же|同上"

_SAME_WORK = re.compile(r"(?i:ibid(?:em)?|ebd|ebenda|ivi(?=[,.])|id(?=\.? at |\.$)|там же|同上)\b\.?,?")
# A long dash, or "idem" and its like, in the place of the author.
SAME_AUTHOR = re.compile(
    r"(?:[_—–―-](?: ?[_—–―-])+|[—―]|(?i:idem|eadem|id\.|ead\.|ders\.|dies\.|она? же)(?=[ ,:.]))[.,:]? ?"
)
# After "ibid.", a volume and a page name another work in the same journal: " 35, 12 (1998)".
_NEW_VOLUME = re.compile(
    r" ?(?:\(?\d{4}\)?[,;]? ?)?(?:[Vv]ol\.? ?|V)?\d+\b(?![-–]).{0,12}?[,:)] ?(?:pp?\. ?|P)?[A-Z]?\d"
)


def spelled_out(text: str, previous: str, lists: NameLists) -> str:
    """The reference as it would read standing alone. `previous` is the one before it, itself spelled out."""
    body = unlabelled(text)
    before = parse(previous, lists)
    author = _written_out(before.author.heading, len(before.author.initials))
    if same := _SAME_WORK.match(body):
        if not (before.source and _NEW_VOLUME.match(body, same.end())):
            return previous  # at most another page of the same work
        return f"{author}, {before.source} {body[same.end() :].strip()}".lstrip(", ")
    if (same := SAME_AUTHOR.match(body)) and author:
        rest = body[same.end() :]
        body = f"{author} {rest}" if rest.startswith(("and ", "& ", "(")) else f"{author}, {rest}"
    elif not take_authors(body, lists)[0].heading:
        return text
    if before.source:  # "J. Quist, ibid. 35, 12 (1998)"
        body = re.sub(r"\b[Ii]bid(?:em)?\b\.?", lambda _: before.source, body, count=1)
    return text if text.endswith(body) else body


def _written_out(heading: str, initials: int) -> str:
    """A heading as a reference would write it: "MARLOW, I. K." from MARLOW IK."""
    if not initials:
        return heading
    surname, _, letters = heading.rpartition(" ")
    return f"{surname}, {' '.join(f'{letter}.' for letter in letters)}"


def leans_on_previous(text: str) -> bool:
    """Whether a reference opens with "ibid.", "idem" or a dash."""
    return bool(_SAME_WORK.match(text) or SAME_AUTHOR.match(text))
