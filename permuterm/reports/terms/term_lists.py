"""Frequency lists, new terms, and rising and falling terms."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from permuterm.model.arrays import Flags, Ints
from permuterm.model.diagnostics import Diagnostic, PermutermError
from permuterm.model.periods import Period
from permuterm.reports.terms.dictionary import entries
from permuterm.reports.terms.keyness import log_likelihood, log_ratio
from permuterm.reports.terms.term_counts import TermCounter, Units
from permuterm.reports.terms.term_results import Curve, Kind, Novelty, TermCount, TermList, Year, per_thousand

_CURVES = 8
_NEVER = 9999


@dataclass(frozen=True)
class Request:
    """Which list to make. New terms and comparisons need a period."""

    kind: Kind
    period: Period | None
    novelty: Novelty | None = None
    against: Period | None = None
    min_items: int = 1
    limit: int | None = None


def term_list(counter: TermCounter, request: Request) -> TermList:
    return _Lister(counter, request).finished()


class _Lister:
    def __init__(self, counter: TermCounter, request: Request) -> None:
        self.counter, self.request, self.dates = counter, request, counter.dates
        self.units: Units = getattr(counter, "terms" if request.kind == "dictionary" else request.kind)
        self.inside = self.dates.within(request.period)
        self.titles, self.items = int(self.inside.sum()), self.units.indexed.count(self.inside)
        self.first_years = self.units.attested.least(
            np.where(self.dates.years, self.dates.years, _NEVER), _NEVER
        )
        self.titles_before: int | None = None
        self.measures: dict[str, Any] = {}
        """By unit, the optional fields of TermCount that this list fills."""

    def finished(self) -> TermList:
        request = self.request
        if request.against:
            found = self._changing(request.against)
            shown, leading = (self._both_ends(found, limit) for limit in (request.limit, _CURVES))
            falling = self.measures["keyness"][leading] < 0
            leading[falling] = leading[falling][::-1]
        else:
            found = np.flatnonzero(self._new() if request.novelty else self._frequent())
            found = found[np.argsort(-self.items[found], kind="stable")]
            shown = found[: request.limit]
            leading = shown[self.units.primary[shown]][:_CURVES]
        counts = self._counts(shown)
        return TermList(
            kind=request.kind,
            period=str(request.period) if request.period else None,
            total_items=self.titles,
            novelty=request.novelty,
            against=str(request.against) if request.against else None,
            total_items_before=self.titles_before,
            min_items=request.min_items,
            terms=entries(self.counter, shown, counts, self.inside)
            if request.kind == "dictionary"
            else counts,
            found=len(found),
            curves=tuple(map(self._curve, leading, self._counts(leading))),
            growth=self._growth() if request.novelty else (),
        )

    def _frequent(self) -> Flags:
        frequent: Flags = self.units.listed & (self.items >= self.request.min_items)
        return frequent

    def _new(self) -> Flags:
        """Garfield's rule: primary terms that "occurred only once or not at all" the year before."""
        period = self.request.period
        assert period
        year_before, earlier = self.dates.year_before(period), self.dates.before(period)
        before, unseen = self.units.attested.count(year_before), self.units.attested.count(earlier) == 0
        self.titles_before, self.measures = int(year_before.sum()), {"items_before": before, "unseen": unseen}
        strict = self.request.novelty == "unseen"
        if self.titles and not (earlier if strict else year_before).any():
            message = f"the catalog has no titles from {'' if strict else 'the year '}before {period}"
            self.counter.reporter.warn(Diagnostic(f"{message}, so every term is new"))
        new: Flags = self._frequent() & self.units.primary & (unseen if strict else before <= 1)
        return new

    def _changing(self, against: Period) -> Ints:
        """The units whose rate has changed, from the most surely rising to the most surely falling."""
        earlier = self.dates.within(against)
        self.titles_before, before = int(earlier.sum()), self.units.indexed.count(earlier)
        for period, titles in (self.request.period, self.titles), (against, self.titles_before):
            if not titles:
                raise PermutermError(f"there are no titles in {period} to compare")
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
        names = self.counter.vocabulary.terms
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
        return Curve(name, self._by_year(self.dates.years[rows]))

    def _growth(self) -> tuple[Year, ...]:
        return self._by_year(self.first_years[self.units.listed & self.units.primary])

    def _by_year(self, years: Ints) -> tuple[Year, ...]:
        titles = np.bincount(self.dates.years)
        items = np.bincount(years, minlength=len(titles))
        return tuple(Year(y, int(items[y]), int(titles[y])) for y in np.flatnonzero(titles).tolist() if y)
