"""The types that report on an import: how it read its tables, what it merged and what it harvested."""

from dataclasses import dataclass, field

from permuterm.model.diagnostics import Diagnostic


@dataclass(frozen=True, slots=True)
class TableRead:
    """What was made of the columns of one table or sheet."""

    file: str
    fields: dict[str, tuple[str, ...]]
    """The headers that were taken for each field."""
    unread: tuple[str, ...]
    """The headers of the other columns that hold anything."""


@dataclass(frozen=True, slots=True)
class Merge:
    """A record that was read as a duplicate of another."""

    file: str
    line: int
    title: str
    record: str
    """The id of the item that it went into."""
    other_title: str | None
    """The title that the item had until then, if that differs by more than case and punctuation."""


@dataclass(frozen=True, slots=True)
class ColumnChoice:
    """What the editor said of the columns of a table with this header."""

    header: list[str]
    columns: dict[str, str]
    ignored: list[str] = field(default_factory=list)
    """The headers of the columns that are not to be read."""


@dataclass(frozen=True, slots=True)
class SourceRead:
    """What a harvest had from one journal at one service."""

    name: str
    since: str | None
    """The day from which changes were asked for, or None if all records were."""
    listed: int
    """The records that it sent, with any that it marked as deleted."""
    total: int | None
    """How many it said there were."""


@dataclass(frozen=True, slots=True)
class Harvested:
    """What a `harvest` did."""

    number: int | None
    """The import's number, or None if nothing had changed."""
    sources: tuple[SourceRead, ...]
    added: int
    corrected: int
    withdrawn: dict[str, str]
    """The id and title of each record that its source has deleted."""
    restored: dict[str, str]
    """Those that had been deleted and have come back."""
    described: int
    """The bare references that were looked up and found."""
    not_found: int
    bare_references: int
    """The distinct bare references among the records fetched, if none were to be looked up."""
    rejections: tuple[Diagnostic, ...]
