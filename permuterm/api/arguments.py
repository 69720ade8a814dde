"""What the library's functions take alike: paths, periods, limits, choices, and one text or many."""

import os
from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

from permuterm.catalog.store import Catalog
from permuterm.model.diagnostics import Reporter, UsageError
from permuterm.model.periods import Period

if TYPE_CHECKING:
    from permuterm.catalog.scope import Scope

StrPath = str | os.PathLike[str]
Texts = str | Iterable[str]


def listed(given: StrPath | int | Iterable[StrPath | int]) -> list[str]:
    """One text, path or number, or many, as a list of strings."""
    values = [given] if isinstance(given, str | os.PathLike | int) else given
    return [os.fspath(value) if isinstance(value, os.PathLike) else str(value) for value in values]


def joined(words: Texts) -> str:
    """Words, given together or apart, with one space between them."""
    return " ".join(" ".join(listed(words)).split())


def period_of(text: str | None) -> Period | None:
    """Only None means everything. An empty period is more likely a script's unset variable."""
    return None if text is None else Period.parse(str(text))  # a year may come as a number


def check_counts(**counts: int | None) -> None:
    for name, count in counts.items():
        if count is not None and count < 1:
            raise UsageError(f"a {name} of {count} would show nothing", hint="give 1 or more")


def check_choice(name: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise UsageError(f"there is no {name} {value!r}", hint=f"use one of {', '.join(choices)}")


def open_scope(catalog: StrPath, period: str | None, reporter: Reporter) -> "Scope":
    """A period of the catalog, with a warning of the records that it cannot place."""
    span = period_of(period)
    scope = Catalog.open(catalog).scope(span)
    for omission in scope.omissions():
        reporter.warn(omission)
    return scope
