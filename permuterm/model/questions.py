"""The type of a review question, shared by the terminal, the browser and the tests."""

from dataclasses import dataclass
from typing import Literal

# What is decided about. Decisions on terms, works and people are the lines of the files in decisions/.
# Those on records are corrections, which the manifest holds.
Subject = Literal["terms", "works", "records", "people"]

# Each kind of question, and its subject.
KINDS: dict[str, Subject] = {
    "misspelling": "terms",
    "new term": "terms",
    "acronym": "terms",
    "semi-stop": "terms",
    "phrase": "terms",
    "like meaning": "terms",
    "doubtful pair": "works",
    "joined variant": "works",
    "possible duplicate": "records",
    "namesake": "people",
}


@dataclass(frozen=True, slots=True)
class Choice:
    """One answer, and the line that records it."""

    key: str
    """The key that picks it. "u" (undo), "n" (next) and "q" (quit) are the reviewer's own."""
    label: str
    line: str
    asks: str | None = None
    """If set, a prompt; the editor's reply is added to the end of `line`."""


@dataclass(frozen=True, slots=True)
class Question:
    subject: Subject
    kind: str
    """One of KINDS."""
    about: tuple[str, ...]
    """The terms, reference strings or records in question."""
    reason: str
    evidence: tuple[str, ...]
    """Titles, or variants with their counts."""
    choices: tuple[Choice, ...]
    pages: float | None = None
    """For a suggestion, the pages of the Subject Index that taking it would save."""
    lines: int = 0
    """About how many printed lines the answer bears on."""
    records: tuple[str, ...] = ()
    """The id of the record behind each line of `evidence`, if those are of records."""
