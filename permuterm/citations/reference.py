"""The type of a parsed reference.

Millions are held at once, so a missing field is "" or 0 and values are shared.
"""

import re
from functools import lru_cache
from sys import intern

import msgspec

from permuterm.citations.cited_identifiers import arxiv_of_doi, normal_identifier
from permuterm.model.filing import fold
from permuterm.model.record import Name
from permuterm.names.cited_authors import NOBODY, Author, author_of
from permuterm.names.name_lists import NameLists
from permuterm.names.page_ranges import parse_pages

_PREPRINT_SERVER = re.compile(r"r[xχ]iv|preprint|\be-?print|\bssrn\b|research square|^corr\b", re.IGNORECASE)
_ROMAN = re.compile(r"(C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})")
_ROMAN_VALUES = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100}
_LETTERED_RANGE = re.compile(r"(\d?[A-Za-z]{1,2})(\d{1,5})[-–]\1?(\d{1,5})")  # "S12-S15"
_WORD = re.compile(r"[^\W_]+")


class Reference(msgspec.Struct, gc=False):
    """What one string, or one of the catalog's records, says of a work."""

    author: Author = NOBODY
    """The first author."""
    year: int = 0
    source: str = ""
    """The journal or proceedings. Web of Science puts a book's title here too."""
    volume: str = ""
    page: str = ""
    last_page: int = 0
    title: str = ""
    identifiers: tuple[str, ...] = ()
    """As "scheme:value", DOIs first."""
    form: str = ""
    """"report" or "thesis", if the reference says so: neither is the paper that later bore its title."""

    @property
    def doi(self) -> str:
        first = self.identifiers[0] if self.identifiers else ""
        return first[4:] if first.startswith("doi:") else ""

    @property
    def located(self) -> bool:
        """Whether it points at one place in a serial."""
        return bool(self.volume and self.page)

    @property
    def parsed(self) -> bool:
        """Whether it gives an identifier, a source by itself, or two of who, when and what."""
        if self.identifiers or (self.source and not self.title):
            return True
        return bool(self.author.heading) + bool(self.year) + bool(self.title or self.volume) >= 2

    @property
    def exactness(self) -> int:
        """How exact it is, which decides the order of matching: from 0, which comes first, to 10."""
        if self.identifiers and (self.author.heading or self.located):
            return 0 if self.page else 1
        if self.located:
            return 2 if self.author.heading else 4
        if self.title and self.author.heading:
            return 3 if self.year and (self.page or self.volume) else 5 if self.year else 9
        if not self.year:
            return 9 if len(self.identifiers) > 1 else 10
        return 8 if not self.author.heading else 6 if self.volume or self.page else 7

    @property
    def preprint(self) -> bool:
        if self.source:
            return is_preprint_server(self.source)
        return any(identifier.startswith("arxiv:") for identifier in self.identifiers)


def describe_record(
    lists: NameLists,
    author: Name | None,
    venue: str | None,
    year: int | None,
    volume: str | None,
    pages: str | None,
    title: str,
    doi: str | None,
    identifiers: list[str],
    kind: str | None,
) -> Reference:
    """A source item as a Reference, with every field that it has."""
    known = [normal_identifier(identifier) for identifier in identifiers]
    if doi:
        known.insert(0, arxiv_of_doi(doi) or f"doi:{doi}")
    source = venue or ""
    if kind == "preprint" and not is_preprint_server(source):
        source = f"{source} preprint".strip()
    place = intern(source), intern(normal_volume(volume or "")), *page_range(pages or "")
    form = kind if kind in ("report", "thesis") else ""
    return Reference(
        author_of(author, lists) if author else NOBODY, year or 0, *place, title, tuple(known), form
    )


@lru_cache(maxsize=1 << 14)
def is_preprint_server(source: str) -> bool:
    return bool(_PREPRINT_SERVER.search(source))


@lru_cache(maxsize=1 << 14)
def normal_volume(volume: str) -> str:
    """The volume, in Arabic numerals if it was in Roman."""
    if not volume or not _ROMAN.fullmatch(volume.upper()):
        return volume
    values = [_ROMAN_VALUES[letter] for letter in volume.upper()]
    return str(
        sum(-value if value < after else value for value, after in zip(values, [*values[1:], 0], strict=True))
    )


def page_range(pages: str) -> tuple[str, int]:
    """`parse_pages`, with the first page as a shared string, and a last page for a supplement's too."""
    first, last = parse_pages(pages)
    if not last and (lettered := _LETTERED_RANGE.fullmatch(pages)):
        last = parse_pages(f"{lettered[2]}-{lettered[3]}").last
    return intern(first), last


@lru_cache(maxsize=1 << 15)
def title_words(title: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(fold(title)))
