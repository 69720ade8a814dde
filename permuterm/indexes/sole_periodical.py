"""Telling whether a period is of one periodical, whose name then need not be repeated."""

import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.names.journal_matching import same_journal
from permuterm.names.journal_titles import in_title_case


def sole_periodical(scope: Scope) -> str:
    """The name of the one periodical that all the items are in, or "".

    An item that has no periodical's number, as a report has none, is in it if it gives that name or no name.
    """
    numbers = scope.items["periodical"].take(scope.rows)
    if pc.count_distinct(numbers).as_py() != 1:
        return ""
    (periodical,) = scope.periodicals()
    names = list(filter(None, [periodical.title, periodical.abbreviation]))
    others = scope.items["venue"].take(scope.rows).filter(numbers.is_null())
    if 2 * others.null_count > len(numbers) or not all(
        any(same_journal(venue, name, scope.name_lists) for name in names)
        for venue in pc.unique(others.drop_null()).to_pylist()
    ):
        return ""
    return in_title_case(periodical.title, scope.name_lists)
