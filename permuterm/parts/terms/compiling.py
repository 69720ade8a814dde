"""The term reports that an edition prints."""

from permuterm.catalog.scope import Scope
from permuterm.model.diagnostics import Reporter
from permuterm.model.periods import Period
from permuterm.reports.terms.term_counts import TermCounter
from permuterm.reports.terms.term_lists import ListRequest, term_list
from permuterm.reports.terms.term_results import TermList

_TERMS, _PHRASES, _PAIRS, _CHANGES, _HEADWORDS = 105, 80, 80, 60, 600


def edition_reports(scope: Scope, reporter: Reporter) -> list[TermList]:
    """The commonest terms, phrases and pairs; and, given earlier titles, what changed and what is new."""
    counter, period = TermCounter(scope, reporter), scope.period
    requests = [
        ListRequest("terms", period, limit=_TERMS),
        ListRequest("phrases", period, min_items=2, limit=_PHRASES),
        ListRequest("pairs", period, min_items=2, limit=_PAIRS),
    ]
    dates = counter.dates
    if years := sorted(set(dates.years[dates.within(period)].tolist()) - {0}):
        whole = period or Period(years[0], years[-1])
        later, earlier = (
            (whole, _preceding(whole)) if dates.within(_preceding(whole)).any() else _halves(years)
        )
        if later != earlier:
            requests.append(ListRequest("terms", later, against=earlier, min_items=2, limit=_CHANGES))
        # Every term is new to a cumulation that begins with the catalog, so that gives its last year's.
        recent = whole if dates.before(whole).any() else Period(years[-1], years[-1], whole.quarter)
        if dates.before(recent).any():
            requests.append(ListRequest("dictionary", recent, "unseen", limit=_HEADWORDS, order="alphabet"))
    return [report for request in requests if (report := term_list(counter, request)).terms]


def _preceding(period: Period) -> Period:
    """The period of the same length that ends where this one begins."""
    if period.quarter:
        year = period.first - (period.quarter == 1)
        return Period(year, year, period.quarter - 1 or 4)
    return Period(2 * period.first - period.last - 1, period.first - 1)


def _halves(years: list[int]) -> tuple[Period, Period]:
    """The later years and the earlier. One year is both."""
    middle = len(years) // 2
    return Period(years[middle], years[-1]), Period(years[0], years[middle - 1])
