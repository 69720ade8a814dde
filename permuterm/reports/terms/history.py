"""One term's history. It is read from the look-up index of the whole catalog, so it is as quick."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain

from permuterm.model.diagnostics import PermutermError
from permuterm.model.periods import Period
from permuterm.reports.lookup.index import Index
from permuterm.reports.lookup.query import Reading, matches, read_query
from permuterm.reports.lookup.search import search
from permuterm.reports.terms.contexts import Concordance
from permuterm.reports.terms.results import Companion, Context, TermHistory, Year

_COMPANIONS = 24


def history(index: Index, query: str, period: Period | None, limit: int | None) -> TermHistory:
    readings = [reading for reading in read_query(index, query) if reading.sought]
    holding = set(readings[0].terms).intersection(*(each.terms for each in readings)) if readings else set()
    rank = _term(index, query, holding)
    # A term is counted where it is written; words that are no term, wherever a title has them all.
    everywhere = matches(readings) & index.items_with(holding) if rank is not None else matches(readings)
    if not everywhere:
        raise _absent(index, query, readings)
    dated = sorted(everywhere, key=index.seniority.__getitem__)
    items = [item for item in dated if _within(period, index.years[item], index.quarters[item])]

    words = [reading.word.text for reading in readings]
    term = index.terms([rank])[rank] if rank is not None else " ".join(words).upper()
    variants = [form for form in index.forms(rank) if form != term] if rank is not None else []
    earliest, *contexts = _contexts(index, [dated[0], *_spaced(items, limit)], [term, *variants, *words])
    shared = Counter(chain.from_iterable(map(index.ranks_of, items)))
    own = set(chain.from_iterable(each.terms for each in readings)) if rank is None else holding
    titles = _titles(index, period)
    return TermHistory(
        term=term,
        period=str(period) if period else None,
        items=len(items),
        titles=titles.total(),
        first_year=earliest.year,
        earliest=earliest,
        variants=tuple(variants),
        phrases=_commonest(index, shared, (own - {rank}) & shared.keys(), len(items)),
        years=_years(Counter(index.years[item] for item in items), titles),
        companions=_commonest(index, shared, shared.keys() - own, len(items)),
        contexts=tuple(contexts),
    )


def _term(index: Index, query: str, holding: set[int]) -> int | None:
    """Of the terms that hold all the words, the one that is no more than them."""
    entry = index.word(index.keys("".join(keys[0] for keys in index.lexicon.query(query))))
    if "*" in query or entry is None:
        return None
    if entry.alone is not None:
        return entry.alone if entry.alone in holding else None
    length = len(index.lexicon.query(query))
    terms = index.terms(holding.intersection(entry.terms))
    closed = [rank for rank, text in terms.items() if text.count("-") + 1 == length]
    return min(closed, default=None)


def _absent(index: Index, query: str, readings: list[Reading]) -> PermutermError:
    if not readings:
        return PermutermError(f"“{query}” is stopped, so it is not counted")
    likely = " or ".join(f"“{each.query}”" for each in search(index, query, 0, 1).did_you_mean)
    return PermutermError(f"no title has “{query}”", hint=f"did you mean {likely}?" if likely else None)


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


def _contexts(index: Index, numbers: list[int], forms: list[str]) -> list[Context]:
    concordance = Concordance(index.lexicon)
    return [
        concordance.context(item.record, index.years[number] or None, forms)
        for number, item in zip(numbers, index.items(numbers), strict=True)
    ]


def _commonest(index: Index, shared: Counter[int], ranks: Iterable[int], total: int) -> tuple[Companion, ...]:
    leading = sorted(ranks, key=lambda rank: (-shared[rank], rank))[: 10 * _COMPANIONS]
    terms = index.terms(leading, primary_only=True)
    found = [Companion(terms[r], shared[r], round(100 * shared[r] / total, 1)) for r in leading if r in terms]
    return tuple(found[:_COMPANIONS])
