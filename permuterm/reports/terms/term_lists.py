"""Frequency lists, new terms, and rising and falling terms."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from permuterm.model.arrays import Flags, Ints
from permuterm.model.diagnostics import Diagnostic, PermutermError
from permuterm.model.periods import Period
from permuterm.reports.terms.coinages import CoinageClassifier
from permuterm.reports.terms.dictionary import entries, in_filing_order, later_use
from permuterm.reports.terms.headwords import Headwords
from permuterm.reports.terms.journals import Journal, titles_of
from permuterm.reports.terms.keyness import log_likelihood, log_ratio
from permuterm.reports.terms.term_counts import TermCounter, Units
from permuterm.reports.terms.term_results import (
    Curve,
    EntryOrder,
    Kind,
    Novelty,
    TermCount,
    TermList,
    Year,
    per_thousand,
)
from permuterm.reports.terms.year_counts import by_year

_CURVES = 8
_NEVER = 9999  # a year after any other


@dataclass(frozen=True)
class ListRequest:
    """Which list to make. New terms and comparisons need a period."""

    kind: Kind
    period: Period | None
    novelty: Novelty | None = None
    against: Period | None = None
    min_items: int = 1
    limit: int | None = None
    journal: Journal | None = None
    against_journal: Journal | None = None
    order: EntryOrder = "lasting"
    everything: bool = False
    """Whether the dictionary keeps what it does not take for coinages."""


def term_list(counter: TermCounter, request: ListRequest) -> TermList:
    if request.kind == "dictionary":
        return _DictionaryMaker(counter, request).make()
    return _ListMaker(counter, request, getattr(counter, request.kind)).make()


class _ListMaker:
    def __init__(self, counter: TermCounter, request: ListRequest, units: Units) -> None:
        self.counter, self.request, self.dates, self.units = counter, request, counter.dates, units
        self.among = titles_of(counter.scope, request.journal)
        """The journal's titles. `inside` has those of the period, and `other` the other journal's."""
        self.other = titles_of(counter.scope, request.against_journal or request.journal)
        self.inside = self.among & self.dates.within(request.period)
        self.titles, self.items = int(self.inside.sum()), units.indexed.count(self.inside)
        years = np.where(self.among & (self.dates.years > 0), self.dates.years, _NEVER)
        self.first_years = units.attested.least(years, _NEVER)
        self.titles_before: int | None = None
        self.measures: dict[str, Any] = {}
        """By unit, the optional fields of TermCount that this list fills."""

    def make(self) -> TermList:
        request = self.request
        if not request.novelty and (request.against or request.against_journal):
            found = self._changing()
            shown, leading = (self._both_ends(found, limit) for limit in (request.limit, _CURVES))
            falling = self.measures["keyness"][leading] < 0
            leading[falling] = leading[falling][::-1]
        else:
            found = np.flatnonzero(self._new() if request.novelty else self._frequent())
            found = found[np.argsort(-self.items[found], kind="stable")]
            shown = found[: request.limit]
            leading = shown[self.units.primary[shown]][:_CURVES]
        curves = tuple(map(self._curve, leading, self._counts(leading)))
        return self._report(self._counts(shown), len(found), curves)

    def _report(self, terms: tuple[TermCount, ...], found: int, curves: tuple[Curve, ...]) -> TermList:
        request = self.request
        return TermList(
            kind=request.kind,
            period=str(request.period) if request.period else None,
            total_items=self.titles,
            novelty=request.novelty,
            against=str(request.against) if request.against else None,
            total_items_before=self.titles_before,
            min_items=request.min_items,
            terms=terms,
            found=found,
            curves=curves,
            growth=self._growth() if request.novelty else (),
            journal=request.journal.name if request.journal else None,
            against_journal=request.against_journal.name if request.against_journal else None,
        )

    def _frequent(self) -> Flags:
        frequent: Flags = self.units.listed & (self.items >= self.request.min_items)
        return frequent

    def _new(self) -> Flags:
        """Garfield's rule: primary terms that "occurred only once or not at all" the year before."""
        period = self.request.period
        assert period
        either = self.among | self.other
        year_before, earlier = either & self.dates.year_before(period), either & self.dates.before(period)
        before, unseen = self.units.attested.count(year_before), self.units.attested.count(earlier) == 0
        self.titles_before, self.measures = int(year_before.sum()), {"items_before": before, "unseen": unseen}
        strict = self.request.novelty == "unseen"
        if self.titles and not (earlier if strict else year_before).any():
            whose = self.request.journal.name if self.request.journal else "the catalog"
            message = f"{whose} has no titles from {'' if strict else 'the year '}before {period}"
            self.counter.reporter.warn(Diagnostic(f"{message}, so every term is new"))
        used = self.units.attested.count(self.inside) > 0  # "HEARING AIDS" may be indexed under the acronym
        new: Flags = self._frequent() & self.units.primary & used & (unseen if strict else before <= 1)
        return new

    def _changing(self) -> Ints:
        """The units whose rate differs, from the most surely higher to the most surely lower."""
        request = self.request
        against = request.against or request.period
        earlier = self.other & self.dates.within(against)
        self.titles_before, before = int(earlier.sum()), self.units.indexed.count(earlier)
        for journal, period, titles in (
            (request.journal, request.period, self.titles),
            (request.against_journal or request.journal, against, self.titles_before),
        ):
            if not titles:
                whose = f" of {journal.name}" if journal else ""
                raise PermutermError(f"there are no titles{whose} in {period} to compare")
        table = self.items, self.titles, before, self.titles_before
        keyness = log_likelihood(*table)
        self.measures = {
            "items_before": before,
            "per_thousand_before": np.round(1000 * before / self.titles_before, 3),
            "keyness": np.round(keyness, 3),
            "log_ratio": np.round(log_ratio(*table), 3),
        }
        enough = np.maximum(self.items, before) >= self.request.min_items
        found = np.flatnonzero(self.units.listed & self.units.primary & enough & (keyness != 0))
        return found[np.argsort(-self.measures["keyness"][found], kind="stable")]

    def _both_ends(self, found: Ints, limit: int | None) -> Ints:
        """Half rising and half falling, as far as there are so many of each."""
        if limit is None or len(found) <= limit:
            return found.copy()
        rising = int((self.measures["keyness"][found] > 0).sum())
        falling = min(len(found) - rising, max(limit // 2, limit - rising))
        return np.concatenate([found[: limit - falling], found[len(found) - falling :]])

    def _counts(self, units: Ints) -> tuple[TermCount, ...]:
        names = self.units.names
        columns = {name: values[units].tolist() for name, values in self.measures.items()}
        columns |= {
            "term": [names[rank] for rank in self.units.terms[units].tolist()],
            "items": self.items[units].tolist(),
            "first_year": [year if year != _NEVER else None for year in self.first_years[units].tolist()],
            "primary": self.units.primary[units].tolist(),
        }
        columns["per_thousand"] = [per_thousand(items, self.titles) for items in columns["items"]]
        if self.units.coterms is not None:
            columns["coterm"] = [names[rank] for rank in self.units.coterms[units].tolist()]
        rows = zip(*columns.values(), strict=True)
        return tuple(TermCount(**dict(zip(columns, row, strict=True))) for row in rows)

    def _curve(self, unit: int, count: TermCount) -> Curve:
        rows = self.units.indexed.rows[self.units.indexed.units == unit]
        name = f"{count.term} + {count.coterm}" if count.coterm else count.term
        own = self._by_year(self.dates.years[rows[self.among[rows]]], self.among)
        if self.request.novelty or not self.request.against_journal:
            return Curve(name, own)
        return Curve(name, own, self._by_year(self.dates.years[rows[self.other[rows]]], self.other))

    def _growth(self) -> tuple[Year, ...]:
        """For each year, how many units were first seen in it."""
        return self._by_year(self.first_years[self.units.listed & self.units.primary], self.among)

    def _by_year(self, years: Ints, among: Flags) -> tuple[Year, ...]:
        last = self.request.period.last if self.request.period else _NEVER
        return tuple(each for each in by_year(years, self.dates.years[among]) if each.year <= last)


class _DictionaryMaker(_ListMaker):
    def __init__(self, counter: TermCounter, request: ListRequest) -> None:
        self.headwords = Headwords(counter)
        super().__init__(counter, request, self.headwords.units)

    def make(self) -> TermList:
        request, period = self.request, self.request.period
        assert period
        new = np.flatnonzero(self._new())
        classifier = CoinageClassifier(self.counter, self.headwords, set(new.tolist()))
        omissions = np.full(len(self.items), None, object)
        omissions[new] = [classifier.omission(headword) for headword in new.tolist()]
        left_out = omissions[new].astype(bool)
        found = new if request.everything else new[~left_out]
        later_titles = (self.dates.years > 0) & ~self.dates.before(period) & ~self.dates.within(period)
        later_titles &= (self.dates.years > period.last) | (self.dates.quarters > 0)
        later = later_use(self.units.attested, self.dates.years, self.among & later_titles)
        self.measures |= later | {"left_out": omissions}
        merit = {
            n: (-later["years_after"][n], -later["items_after"][n] - self.items[n]) for n in found.tolist()
        }
        ranked = sorted(merit, key=lambda n: (omissions[n] is not None, merit[n], self.units.names[n]))
        shown = np.array(ranked[: request.limit], int)
        terms = entries(self.counter, self.headwords, shown, self._counts(shown), self.among, self.inside)
        curves = tuple(map(self._curve, shown[:_CURVES], terms))
        if request.order == "alphabet":
            terms = in_filing_order(self.counter, terms)
        return replace(
            self._report(terms, len(found), curves), order=request.order, left_out=int(left_out.sum())
        )
