"""The term reports: lists, the dictionary of new terms and the history of a term."""

from typing import TYPE_CHECKING, get_args

from permuterm.api.arguments import StrPath, Texts, check_choice, check_counts, joined, period_of
from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import PermutermError, Reporter, UsageError
from permuterm.model.periods import Period
from permuterm.reports.terms.history import history
from permuterm.reports.terms.term_results import Kind, Novelty, TermHistory, TermList
from permuterm.search.index_cache import query_index

if TYPE_CHECKING:
    from permuterm.catalog.scope import Scope


def terms(
    catalog: StrPath,
    kind: Kind = "terms",
    *,
    period: str | None = None,
    new: bool = False,
    unseen: bool = False,
    against: str | None = None,
    min_items: int | None = None,
    limit: int | None = None,
    reporter: Reporter | None = None,
) -> TermList:
    """A list of the period's terms, phrases or pairs, or the dictionary of its new terms.

    `new` keeps those in at most one title of the year before, and `unseen` those in no earlier title,
    as the dictionary does by default.
    `against` names an earlier period, since which terms rose or fell. With any of these, and for the
    dictionary, the default period is the latest year. `min_items` is 1 by default, and 2 for pairs.
    """
    from permuterm.catalog.scope import Scope
    from permuterm.reports.terms.term_counts import TermCounter
    from permuterm.reports.terms.term_lists import Request, term_list

    check_choice("list", kind, get_args(Kind))
    check_counts(limit=limit, min_items=min_items)
    novelty: Novelty | None = "unseen" if unseen else "new" if new else None
    if kind == "dictionary":
        novelty = novelty or "unseen"
    if novelty and against:
        raise UsageError("new terms are not found by comparing two periods", hint="leave out --against")
    span, earlier = period_of(period), period_of(against)
    scope, reporter = Scope(Catalog.open(catalog), span), reporter or Reporter()
    if span is None and (novelty or earlier):
        scope = Scope(scope.catalog, span := _latest_year(scope))
    if span and earlier and (earlier.last, earlier.quarter or 4) >= (span.first, span.quarter or 1):
        raise UsageError(
            f"{earlier} does not end before {span} begins", hint="compare with an earlier period"
        )
    for omission in scope.omissions():
        reporter.warn(omission)
    request = Request(kind, span, novelty, earlier, min_items or (2 if kind == "pairs" else 1), limit)
    return term_list(TermCounter(scope, reporter), request)


def term_history(
    catalog: StrPath,
    term: Texts,
    *,
    period: str | None = None,
    limit: int | None = 50,
    reporter: Reporter | None = None,
) -> TermHistory:
    """A term year by year, with its companions and `limit` of its titles."""
    return served_history(catalog, term, period=period, limit=limit, reporter=reporter)


def served_history(
    catalog: StrPath,
    term: Texts,
    *,
    period: str | None = None,
    limit: int | None = 50,
    wait: bool = True,
    reporter: Reporter | None = None,
) -> TermHistory:
    """`term_history` for the workbench. `wait` is as for `served_lookup`."""
    check_counts(limit=limit)
    span, words = period_of(period), joined(term)
    opened, reporter = Catalog.open(catalog), reporter or Reporter()
    return query_index(opened, None, reporter, lambda index: history(index, words, span, limit), wait)


def _latest_year(scope: "Scope") -> Period:
    year = int(scope.items["filed_year"].fill_null(0).to_numpy().max(initial=0))
    if not year:
        raise PermutermError("no record has a year, so no term is new, rising or falling")
    return Period(year, year)
