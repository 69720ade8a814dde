"""Parsing an author's name as a reader types it, and finding the headings that match."""

import re

from permuterm.model.record import Name
from permuterm.names.author_headings import heading_key, surname_key
from permuterm.names.bodies import is_body
from permuterm.names.cited_authors import Author, author_of, listed_author
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import running_name

# "j", "j.e." or "j-p".
_SURELY_INITIALS = re.compile(r"[^\W\d_]|(?:-?[^\W\d_]\.)+[^\W\d_]?|[^\W\d_]-[^\W\d_]")
_MOST_INITIALS = 3


def readings(text: str, lists: NameLists) -> list[Author]:
    """The ways to read "Hirsch", "Hirsch JE", "de Wied, D." or "Eugene Garfield", the likeliest first."""
    return [author for author in _readings(" ".join(text.split()), lists) if author.surname]


def _readings(name: str, lists: NameLists) -> list[Author]:
    family, comma, given = name.partition(",")
    whole = author_of(Name(family, given.strip() or None), lists)
    if comma or not name:
        return [whole]
    words = name.split()
    surname_first, in_capitals = listed_author(name, lists), listed_author(name.upper(), lists)
    surname_last = author_of(running_name(words, lists), lists)
    if len(words) > 1 and not is_body(name, lists):
        if _are_initials(words[-1], name):  # as one surname, "Li N" would be LIN
            return [surname_first, in_capitals]
        if _SURELY_INITIALS.fullmatch(words[0]):
            return [surname_last, surname_first, in_capitals, whole]
        if len(words[-1]) == 2:  # initials, as in "moed hf", or a name, as in "Van Le"
            return [in_capitals, whole, surname_first, surname_last]
    return [whole, surname_first, in_capitals, surname_last]


def _are_initials(word: str, name: str) -> bool:
    stands_out = word.isupper() and len(word) <= _MOST_INITIALS and not name.isupper()
    return stands_out or _SURELY_INITIALS.fullmatch(word) is not None


def fits(heading: str, author: Author) -> bool:
    """Whether a heading matches.

    Fewer initials take in more: HIRSCH J finds HIRSCH JE, but not the reverse.
    """
    if not (key := surname_key(heading)).startswith(author.surname[:2]):
        return False
    surname, _, initials = heading_key(heading).partition(" ")
    # VAN ECK is the whole of "Vaneck", but LI N is not the whole of "Lin".
    may_be_whole = not 0 < len(initials) <= 2 or heading_key(heading) == heading_key(author.heading)
    is_whole_name = not author.initials and key == author.surname and may_be_whole
    return is_whole_name or (surname == author.surname and initials.startswith(author.initials))
