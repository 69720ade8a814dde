"""The types that report how an import read its tables and which records it merged."""

from dataclasses import dataclass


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
    """What --column said of a table with this header."""

    header: list[str]
    columns: dict[str, str]
