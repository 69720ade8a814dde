"""One term's history. It is read from the look-up index of the whole catalog, so it is as quick."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain

from permuterm.model.periods import Period
from permuterm.reports.terms.concordance import Concordance
from permuterm.reports.terms.term_results import Companion, TermHistory, Variant, Year
from permuterm.reports.terms.term_uses import items_by_form, uses_of
from permuterm.search.lookup_index import Index

_COMPANIONS = 24


def history(index: Index, query: str, period: Period | None, limit: int | None) -> TermHistory:
    concordance = Concordance(index.lexicon)
    uses = uses_of(index, concordance, query)
    dated = sorted(uses.items, key=index.seniority.__getitem__)
    items = [item for item in dated if _within(period, index.years[item], index.quarters[item])]
    numbers, forms = [dated[0], *_spaced(items, limit)], [uses.term, *uses.forms, *query.split()]
    earliest, *contexts = (
        concordance.context(item.record, index.years[number] or None, forms)
        for number, item in zip(numbers, index.items(numbers), strict=True)
    )
    shared = Counter(chain.from_iterable(map(index.ranks_of, items)))
    titles = _titles(index, period)
    return TermHistory(
        term=uses.term,
        period=str(period) if period else None,
        items=len(items),
        total_items=titles.total(),
        first_year=earliest.year,
        earliest=earliest,
        variants=_variants(index, items_by_form(index, uses), set(items)),
        phrases=_commonest(index, shared, uses.phrases & shared.keys(), len(items), limit),
        years=_years(Counter(index.years[item] for item in items), titles),
        companions=_commonest(index, shared, shared.keys() - uses.own, len(items), _COMPANIONS),
        contexts=tuple(contexts),
    )


def _variants(index: Index, by_form: dict[str, set[int]], inside: set[int]) -> tuple[Variant, ...]:
    variants = [
        Variant(form, len(items & inside), index.years[min(items, key=index.seniority.__getitem__)] or None)
        for form, items in by_form.items()
    ]
    return tuple(sorted(variants, key=lambda variant: -variant.items))


def _within(period: Period | None, year: int, quarter: int) -> bool:
    return period is None or (period.first <= year <= period.last and period.quarter in (None, quarter))


def _titles(index: Index, period: Period | None) -> Counter[int]:
    titles: Counter[int] = Counter()
    for year, quarter, count in index.titles_by_quarter():
        if _within(period, year, quarter):
            titles[year] += count
    return titles


def _years(items: Counter[int], titles: Counter[int]) -> tuple[Year, ...]:
    return tuple(Year(year, items[year], titles[year]) for year in sorted(titles) if year)


def _spaced(items: list[int], limit: int | None) -> list[int]:
    if limit is None or len(items) <= limit:
        return items
    return [items[step * (len(items) - 1) // max(limit - 1, 1)] for step in range(limit)]


def _commonest(
    index: Index, shared: Counter[int], ranks: Iterable[int], total: int, limit: int | None
) -> tuple[Companion, ...]:
    leading = sorted(ranks, key=lambda rank: (-shared[rank], rank))[: limit and 10 * limit]
    terms = index.terms(leading, primary_only=True)
    found = [Companion(terms[r], shared[r], round(100 * shared[r] / total, 1)) for r in leading if r in terms]
    return tuple(found[:limit])
