"""Parsing an author's name as a reader types it, and finding the headings that match."""

import re

from permuterm.model.record import Name
from permuterm.names.author_headings import heading_key, surname_key
from permuterm.names.bodies import is_body
from permuterm.names.cited_authors import Author, author_of, listed_author
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import running_name

_SURELY_INITIALS = re.compile(r"[^\W\d_]|(?:-?[^\W\d_]\.)+[^\W\d_]?|[^\W\d_]-[^\W\d_]")
_MOST_INITIALS = 3


def readings(text: str, lists: NameLists) -> list[Author]:
    """The ways to read "Hirsch", "Hirsch JE", "de Wied, D." or "Eugene Garfield", the likeliest first."""
    name = " ".join(text.split())
    family, comma, given = name.partition(",")
    whole = author_of(Name(family, given.strip() or None), lists)
    authors = [whole]
    if name and not comma:
        words = name.split()
        parted = [
            listed_author(name, lists),
            listed_author(name.upper(), lists),
            author_of(running_name(words, lists), lists),
        ]
        if len(words) == 1 or is_body(name, lists):
            authors += parted
        elif _are_initials(words[-1], name):  # as one surname, "Li N" would be LIN
            authors = parted[:2]
        elif _SURELY_INITIALS.fullmatch(words[0]):
            authors = [parted[2], *parted[:2], whole]
        elif len(words[-1]) == 2:  # initials, as in "moed hf", or a name, as in "Van Le"
            authors = [parted[1], whole, *parted]
        else:
            authors += parted
    return [author for author in authors if author.surname]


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
