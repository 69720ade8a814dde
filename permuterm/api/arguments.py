"""Checking the arguments that the library's functions share: paths, periods, settings, limits and lists."""

import os
from collections.abc import Collection, Iterable, Mapping
from typing import TYPE_CHECKING

from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import Reporter, UsageError
from permuterm.model.periods import Period
from permuterm.model.settings import Settings
from permuterm.model.settings.toml_file import assignments, with_overrides

if TYPE_CHECKING:
    from permuterm.catalog.scope import Scope

StrPath = str | os.PathLike[str]
Texts = str | Iterable[str]
Overrides = Mapping[str, object] | Texts


def listed(given: StrPath | int | Iterable[StrPath | int]) -> list[str]:
    """One text, path or number, or many, as a list of strings."""
    values = [given] if isinstance(given, str | os.PathLike | int) else given
    return [os.fspath(value) if isinstance(value, os.PathLike) else str(value) for value in values]


def joined(words: Texts) -> str:
    """Words, given together or apart, with one space between them."""
    return " ".join(" ".join(listed(words)).split())


def period_of(text: str | None) -> Period | None:
    """The period that an argument names.

    Only None means everything: "" is more likely a script's unset variable.
    """
    return None if text is None else Period.parse(str(text))  # a year may come as a number


def overridden(settings: Settings, overrides: Overrides) -> Settings:
    return with_overrides(
        settings, assignments(overrides) if isinstance(overrides, Mapping) else listed(overrides)
    )


def columns_of(texts: Iterable[str]) -> dict[str, str] | None:
    """The fields and headers in assignments such as title=Name, one to a line."""
    columns = {}
    for line in filter(str.strip, "\n".join(texts).splitlines()):
        field, _, header = map(str.strip, line.partition("="))
        if not field or not header:
            raise UsageError(f"the column {line!r} needs both a field and a header", hint="write title=Name")
        columns[field] = header
    return columns or None


def check_counts(**counts: int | None) -> None:
    for name, count in counts.items():
        if count is not None and count < 1:
            hint = "give 1 or more, or None for all" if name == "limit" else "give 1 or more"
            raise UsageError(f"a {name} of {count} would show nothing", hint=hint)


def check_choice(name: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise UsageError(f"there is no {name} {value!r}", hint=f"use one of {', '.join(choices)}")


def open_scope(catalog: StrPath, period: str | None, reporter: Reporter) -> "Scope":
    """A period of the catalog, with a warning of the records that it cannot place."""
    from permuterm.catalog.scope import Scope

    span = period_of(period)
    scope = Scope(Catalog.open(catalog), span)
    for omission in scope.omissions():
        reporter.warn(omission)
    return scope
