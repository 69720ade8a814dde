"""Parsing an author's name as a reader types it, and finding the headings that match."""

from permuterm.model.record import Name
from permuterm.names.author_headings import heading_key, surname_key
from permuterm.names.cited_authors import Author, author_of, listed_author
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import running_name


def readings(text: str, lists: NameLists) -> list[Author]:
    """The ways to read "Hirsch", "Hirsch JE", "de Wied, D." or "Eugene Garfield", the likeliest first."""
    name = " ".join(text.split())
    family, comma, given = name.partition(",")
    authors = [author_of(Name(family, given.strip() or None), lists)]
    if name and not comma:
        authors += [
            listed_author(name, lists),
            listed_author(name.upper(), lists),
            author_of(running_name(name.split(), lists), lists),
        ]
    return [author for author in authors if author.surname]


def fits(heading: str, author: Author) -> bool:
    """Whether a heading matches.

    Fewer initials take in more: HIRSCH J finds HIRSCH JE, but not the reverse.
    """
    if not (key := surname_key(heading)).startswith(author.surname[:2]):
        return False
    surname, _, initials = heading_key(heading).partition(" ")
    is_whole_name = not author.initials and key == author.surname
    return is_whole_name or (surname == author.surname and initials.startswith(author.initials))
