"""Keeping a report to the titles of one journal."""

from typing import NamedTuple

import numpy as np

from permuterm.catalog.scope import Scope
from permuterm.indexes.text_columns import numbers
from permuterm.model.arrays import Flags
from permuterm.model.diagnostics import PermutermError, UsageError
from permuterm.reports.journal_query import periodical_named


class Journal(NamedTuple):
    name: str
    number: int


def journals(scope: Scope, name: str | None, against: str | None) -> tuple[Journal | None, Journal | None]:
    """The journal that a report is for, and the one that it is compared with."""
    if against is not None and name is None:
        raise UsageError("there is no journal to compare with the other", hint="name both journals")
    own, other = (None if text is None else journal_named(scope, text) for text in (name, against))
    if own and own == other:
        raise UsageError(f"“{name}” and “{against}” are both {own.name}")
    return own, other


def titles_of(scope: Scope, journal: Journal | None) -> Flags:
    """Whether each item is the journal's. With no journal, all are."""
    if journal is None:
        return np.ones(len(scope.items), bool)
    found: Flags = numbers(scope.items["periodical"]) == journal.number
    return found


def journal_named(scope: Scope, text: str) -> Journal:
    if not (number := periodical_named(scope, text) if text.strip() else 0):
        hint = "give its title, abbreviation or ISSN; `permuterm status` lists the periodicals"
        raise PermutermError(f"the catalog has no journal “{text}”", hint=hint)
    return Journal(scope.catalog.manifest.periodicals[number - 1].names[0], number)
