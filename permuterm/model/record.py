"""The bibliographic record that every reader produces."""

from dataclasses import dataclass, field, fields

# Each type of item, and the letter printed after it. Articles are the rule, so they go unmarked.
TYPE_LETTERS = {
    "article": "",
    "abstract": "A",
    "book": "B",
    "correction": "C",
    "dataset": "D",
    "editorial": "E",
    "preprint": "F",
    "report": "G",
    "chapter": "H",
    "biography": "I",
    "legal": "J",
    "book review": "K",
    "letter": "L",
    "conference paper": "M",
    "note": "N",
    "patent": "P",
    "review": "R",
    "thesis": "T",
    "news": "W",
    "other": "X",
}
CONCERN_KINDS = ("correction", "retraction", "reply", "comment")


@dataclass(frozen=True, slots=True)
class Name:
    """A person, with any particle in `family` ("de Wied"), or a body, which has only `family`."""

    family: str
    given: str | None = None
    suffix: str | None = None
    orcid: str | None = None
    """As "0000-0002-1825-0097"."""


@dataclass(slots=True)
class ReviewedWork:
    """A book, or other work, that a review is about."""

    title: str
    authors: list[Name] = field(default_factory=list)
    details: str | None = None
    """Its imprint, extent and price, as the source gives them."""


@dataclass(frozen=True, slots=True)
class Concern:
    """The earlier item that an erratum, retraction, reply or comment is about."""

    kind: str
    """What the later item is: one of CONCERN_KINDS."""
    item: str
    """A DOI, an identifier such as "pmid:13054692", or else a reference as the source gives it."""


@dataclass(slots=True)
class Record:
    """One source item as its source describes it, in plain text. A missing value is None, never "".

    A new field goes last, with an empty default.
    """

    title: str
    authors: list[Name] = field(default_factory=list)
    venue: str | None = None
    venue_abbreviation: str | None = None
    issn: str | None = None
    publisher: str | None = None
    year: int | None = None
    month: int | None = None
    volume: str | None = None
    issue: str | None = None
    pages: str | None = None
    """"12-19", "12" or an article number such as "e104"."""
    doi: str | None = None
    """Lower case, from "10." on."""
    type: str | None = None
    """A key of TYPE_LETTERS."""
    language: str | None = None
    """The ISO 639-1 code of the language that the title is written in."""
    keywords: list[str] = field(default_factory=list)
    descriptors: list[str] = field(default_factory=list)
    """Controlled terms: MeSH, Emtree, subject headings."""
    addresses: list[str] = field(default_factory=list)
    identifiers: list[str] = field(default_factory=list)
    """Database identifiers as "scheme:value", such as "pmid:13054692"; see model.identifiers."""
    references: list[str] = field(default_factory=list)
    reference_count: int | None = None
    """How many references the source says the item has, whether or not it lists them."""
    id: str | None = None
    """The catalog's name for the item, or the `id` that a JSON Lines file gave it."""
    title_markup: str | None = None
    """The title as HTML with only <i>, <sub> and <sup>. None unless it has one of those."""
    day: int | None = None
    section: str | None = None
    """The journal's section, such as "Letters"."""
    reviewed: list[ReviewedWork] = field(default_factory=list)
    concerns: list[Concern] = field(default_factory=list)


# The stored columns, the exported columns and the JSON Lines reader are all worked out from Record.
FIELDS = [each.name for each in fields(Record)]
