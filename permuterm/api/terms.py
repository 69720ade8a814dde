"""The term reports: lists, the dictionary of new terms and the history of a term."""

from typing import TYPE_CHECKING, Any, get_args

from permuterm.api.arguments import StrPath, Texts, check_choice, check_counts, joined, listed, period_of
from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import PermutermError, Reporter, UsageError
from permuterm.model.periods import Period
from permuterm.reports.terms.term_results import (
    ContextOrder,
    EntryOrder,
    Kind,
    Measure,
    Novelty,
    Side,
    TermHistory,
    TermList,
)

if TYPE_CHECKING:
    from permuterm.catalog.scope import Scope
    from permuterm.model.arrays import Flags
    from permuterm.reports.terms.history import HistoryRequest

_WIDEST_WINDOW, _MOST_COMPARED = 25, 12


def terms(
    catalog: StrPath,
    kind: Kind = "terms",
    *,
    period: str | None = None,
    new: bool = False,
    unseen: bool = False,
    against: str | None = None,
    journal: str | None = None,
    against_journal: str | None = None,
    sort: EntryOrder | None = None,
    everything: bool = False,
    min_items: int | None = None,
    limit: int | None = None,
    reporter: Reporter | None = None,
) -> TermList:
    """A list of the period's terms, phrases or pairs, or the dictionary of its new terms.

    `new` keeps those in at most one title of the year before, and `unseen` those in no earlier title,
    as the dictionary does by default.
    `against` names an earlier period, since which terms rose or fell. With any of these, and for the
    dictionary, the default period is the latest year. `min_items` is 1 by default, and 2 for pairs.

    `journal` keeps to one journal's titles. `against_journal` ranks terms by how far their rates differ in
    another; or, for new terms, counts that journal's earlier titles too.

    The dictionary has coinages, those that lasted first unless `sort` is "alphabet". With `everything` it has
    the other new words too.
    """
    from permuterm.catalog.scope import Scope
    from permuterm.reports.terms.journals import journals, titles_of
    from permuterm.reports.terms.term_counts import TermCounter
    from permuterm.reports.terms.term_lists import ListRequest, term_list

    check_choice("list", kind, get_args(Kind))
    check_counts(limit=limit, min_items=min_items)
    novelty: Novelty | None = "unseen" if unseen else "new" if new else None
    if kind == "dictionary":
        novelty = novelty or "unseen"
    if novelty and against:
        raise UsageError("new terms are not found by comparing two periods", hint="leave out --against")
    if (sort or everything) and kind != "dictionary":
        raise UsageError("only the dictionary can be sorted, or leaves words out", hint="list the dictionary")
    check_choice("order of entries", sort or "lasting", get_args(EntryOrder))
    if against and against_journal:
        raise UsageError("compare either two periods or two journals", hint="leave out --against")
    span, earlier = period_of(period), period_of(against)
    whole, reporter = Scope(Catalog.open(catalog)), reporter or Reporter()
    own, other = journals(whole, journal, against_journal)
    if span is None and (novelty or earlier):
        span = _latest_year(whole, titles_of(whole, own))
    scope = Scope(whole.catalog, span) if span else whole
    if span and earlier and (earlier.last, earlier.quarter or 4) >= (span.first, span.quarter or 1):
        raise UsageError(
            f"{earlier} does not end before {span} begins", hint="compare with an earlier period"
        )
    for omission in scope.omissions():
        reporter.warn(omission)
    least = min_items or (2 if kind == "pairs" else 1)
    request = ListRequest(
        kind, span, novelty, earlier, least, limit, own, other, sort or "lasting", everything
    )
    # Only later titles can show that a word lasted.
    return term_list(TermCounter(whole if kind == "dictionary" else scope, reporter), request)


def term_history(
    catalog: StrPath,
    term: Texts,
    *,
    period: str | None = None,
    versus: Texts = (),
    journal: str | None = None,
    against_journal: str | None = None,
    window: int = 4,
    side: Side = "both",
    measure: Measure = "logdice",
    sort: ContextOrder = "date",
    min_items: int | None = None,
    limit: int | None = 50,
    reporter: Reporter | None = None,
) -> TermHistory:
    """A word, phrase or pattern year by year, with its companions, and `limit` of its collocates and titles.

    Each text of `versus` is another term to set beside it, and `against_journal` is another journal to set
    beside `journal`. Collocates are within `window` words on that `side`, in `min_items` titles or more, and
    ranked by `measure`. `sort` is the order of the contexts.
    """
    from permuterm.reports.terms.history import HistoryRequest

    request = HistoryRequest(
        _queries(term, versus),
        period_of(period),
        journal=journal,
        against_journal=against_journal,
        window=window,
        side=side,
        measure=measure,
        sort=sort,
        min_items=min_items,
        limit=limit,
    )
    return _history(catalog, request, reporter or Reporter(), wait=True)


def served_history(
    catalog: StrPath,
    term: Texts,
    *,
    period: str | None = None,
    versus: Texts = (),
    wait: bool = True,
    reporter: Reporter | None = None,
    **options: Any,
) -> TermHistory:
    """`term_history` for the workbench, with any of its `options`. `wait` is as for `served_lookup`."""
    from permuterm.reports.terms.history import HistoryRequest

    request = HistoryRequest(_queries(term, versus), period_of(period), **options)
    return _history(catalog, request, reporter or Reporter(), wait)


def given(**options: object) -> dict[str, Any]:
    """The options that a front end was given, so that these functions supply the defaults of the rest."""
    return {name: value for name, value in options.items() if value is not None and value is not False}


def _queries(term: Texts, versus: Texts) -> list[str]:
    return list(dict.fromkeys([joined(term), *map(joined, listed(versus))]))


def _history(catalog: StrPath, request: "HistoryRequest", reporter: Reporter, wait: bool) -> TermHistory:
    from permuterm.reports.terms.history import history
    from permuterm.reports.terms.term_source import term_source

    check_counts(limit=request.limit, min_items=request.min_items)
    check_choice("side", request.side, get_args(Side))
    check_choice("measure", request.measure, get_args(Measure))
    check_choice("order of contexts", request.sort, get_args(ContextOrder))
    if not 1 <= request.window <= _WIDEST_WINDOW:
        raise UsageError(f"a window is of 1 to {_WIDEST_WINDOW} words, not {request.window}")
    if len(request.queries) * (2 if request.against_journal else 1) > _MOST_COMPARED:
        raise UsageError(f"a comparison may have {_MOST_COMPARED} terms, or half as many in two journals")
    return history(term_source(Catalog.open(catalog), reporter, wait), request, reporter)


def _latest_year(scope: "Scope", among: "Flags") -> Period:
    year = int(scope.items["filed_year"].fill_null(0).to_numpy()[among].max(initial=0))
    if not year:
        raise PermutermError("no record has a year, so no term is new, rising or falling")
    return Period(year, year)
