"""An author as a reader types the name, and the headings that answer to it."""

from permuterm.model.record import Name
from permuterm.names.author_headings import heading_key, surname_key
from permuterm.names.cited_authors import Author, author_of, listed_author, natural_name


def readings(text: str) -> list[Author]:
    """ "Hirsch", "Hirsch JE", "de Wied, D.", "Eugene Garfield": the likeliest reading first."""
    name = " ".join(text.split())
    family, comma, given = name.partition(",")
    authors = [author_of(Name(family, given.strip() or None))]
    if name and not comma:
        authors += [listed_author(name), listed_author(name.upper()), author_of(natural_name(name.split()))]
    return [author for author in authors if author.surname]


def fits(heading: str, author: Author) -> bool:
    """Fewer initials take in more: HIRSCH J finds HIRSCH JE, but not the reverse."""
    if not (key := surname_key(heading)).startswith(author.surname[:2]):
        return False
    surname, _, initials = heading_key(heading).partition(" ")
    is_body = not author.initials and key == author.surname
    return is_body or (surname == author.surname and initials.startswith(author.initials))
