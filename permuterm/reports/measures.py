"""Citation measures of an author, a journal or a topic, and ADS's follow-up queries (Accomazzi 2006)."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.citations.reference import is_preprint_server
from permuterm.indexes.text_columns import encoded, numbers
from permuterm.model.arrays import Ints
from permuterm.model.diagnostics import PermutermError, counted
from permuterm.names.author_headings import ANONYMOUS, heading_key
from permuterm.reports.selection import Selection, Selector
from permuterm.reports.work_search import record_as_reference

Kind = Literal["author", "journal", "words", "catalog"]

REFEREED_TYPES = ("article", "review", "note", "conference paper")
_SELF_CITATIONS: dict[Kind, str] = {
    "author": "from the author’s own items",
    "journal": "from the journal’s own items",
    "words": "from an item that shares an author with the item cited",
    "catalog": "from an item that shares an author with the item cited",
}


@dataclass(frozen=True, slots=True)
class Tally:
    citations: int
    citing_items: int
    h_index: int


@dataclass(frozen=True, slots=True)
class YearTally:
    """Citations by the year of the citing item."""

    year: int | None
    citations: int
    refereed: int
    without_self: int


@dataclass(frozen=True, slots=True)
class ImpactFactor:
    year: int
    citations: int
    """From the items of `year` to the journal's items of the two years before."""
    items: int
    """The refereed items of those two years."""
    value: float


@dataclass(frozen=True, slots=True)
class Ranked:
    text: str
    work: str | None
    record: str | None
    title: str | None
    count: int


@dataclass(frozen=True, slots=True)
class Measures:
    kind: Kind
    query: str
    names: tuple[str, ...]
    """The headings or titles that were taken for the author or journal."""
    basis: str
    """A sentence to show with the figures: they count only this catalog."""
    items: int
    other_works: int
    """Cited works of the author or journal that the catalog does not hold."""
    total: Tally
    refereed: Tally
    without_self: Tally
    self_citation_rule: str
    """What was taken for a self-citation."""
    by_year: tuple[YearTally, ...]
    impact_factors: tuple[ImpactFactor, ...]
    """Only a journal has them."""
    most_cited: tuple[Ranked, ...]
    most_useful: tuple[Ranked, ...]
    """Works, by how many of the items cite them."""
    most_instructive: tuple[Ranked, ...]
    """Items, by how many of the works they cite."""


def measure(selector: Selector, kind: Kind, query: str, limit: int | None = 10) -> Measures:
    scope, cited = selector.scope, selector.cited
    chosen = _select(selector, kind, query)
    items = _once_each(selector, chosen.items)
    work, item = selector.citing(chosen.works)
    refereed = is_refereed(scope.items)[item]
    own = np.isin(item, items) if kind in ("author", "journal") else _share_authors(selector, work, item)
    their_references = numbers(cited.citations["work"])[np.isin(numbers(cited.citations["item"]), items)]
    return Measures(
        kind=kind,
        query=query,
        names=chosen.names,
        basis=_basis(selector),
        items=len(items),
        other_works=cited.works["item"].take(chosen.works).null_count,
        total=_tally(work, item),
        refereed=_tally(work[refereed], item[refereed]),
        without_self=_tally(work[~own], item[~own]),
        self_citation_rule=_SELF_CITATIONS[kind],
        by_year=_by_year(numbers(scope.items["year"])[item], refereed, ~own),
        impact_factors=_impact_factors(selector, items, work, item) if kind == "journal" else (),
        most_cited=_ranked_works(selector, work, limit),
        most_useful=_ranked_works(selector, their_references, limit),
        most_instructive=_ranked_items(selector, item, limit),
    )


def h_index(citations: Ints) -> int:
    """The largest h for which h works have at least h citations each."""
    return int(np.sum(np.sort(citations)[::-1] > np.arange(len(citations))))


def is_refereed(items: pa.Table) -> np.ndarray:
    """Whether an item is refereed, going by its type.

    One of no stated type is refereed if it is in a journal.
    """
    venues, venue_of = encoded(items["venue"].fill_null(""))
    on_server = np.array([is_preprint_server(venue) for venue in venues], bool)[venue_of]
    typed = pc.is_in(items["type"], pa.array(REFEREED_TYPES)).to_numpy()
    untyped = pc.and_(items["type"].is_null(), items["periodical"].is_valid()).to_numpy()
    refereed: np.ndarray = (typed | untyped).astype(bool) & ~on_server
    return refereed


def _select(selector: Selector, kind: Kind, query: str) -> Selection:
    if kind == "catalog":
        held = np.flatnonzero(numbers(selector.cited.works["item"]) >= 0)
        return Selection(np.arange(len(selector.scope.items)), held)
    chosen = {"author": selector.author, "journal": selector.journal, "words": selector.words}[kind](query)
    if not len(chosen.items) and not len(chosen.works):
        what, hint = {
            "author": ("no item or cited work is by", "write the surname and then any initials: Hirsch JE"),
            "journal": ("no item or cited work is in", "write it as `cited` shows it, or as its items do"),
            "words": ("no title has the words", "`permuterm lookup` suggests others"),
        }[kind]
        raise PermutermError(f"{what} {query!r}", hint=hint)
    return chosen


def _once_each(selector: Selector, items: Ints) -> Ints:
    """The items, with a preprint and its published version counted as one."""
    preprints = selector.cited.unified.preprints
    final = np.arange(len(selector.scope.items))
    final[numbers(preprints["item"])] = numbers(preprints["published"])
    return np.unique(final[items])


def _basis(selector: Selector) -> str:
    scope = selector.scope
    citing = len(selector.cited.citations["item"].unique())
    items = counted(len(scope.rows), "item") + (f" of {scope.period.in_words}" if scope.period else "")
    return f"These figures count only this catalog: the references of {citing:,} of its {items}."


def _tally(work: Ints, item: Ints) -> Tally:
    return Tally(len(work), len(np.unique(item)), h_index(np.unique(work, return_counts=True)[1]))


def _share_authors(selector: Selector, work: Ints, item: Ints) -> np.ndarray:
    written, which, owners = selector.authorship
    cited_item = numbers(selector.cited.works["item"])[work]
    wanted = np.isin(owners, np.concatenate([item, cited_item]))
    authors: defaultdict[int, set[str]] = defaultdict(set)
    for row, name in zip(owners[wanted].tolist(), which[wanted].tolist(), strict=True):
        if written[name] != ANONYMOUS:
            authors[row].add(heading_key(written[name]))
    pairs = zip(item.tolist(), cited_item.tolist(), strict=True)
    return np.array([not authors[a].isdisjoint(authors[b]) for a, b in pairs], bool)


def _by_year(years: Ints, refereed: np.ndarray, independent: np.ndarray) -> tuple[YearTally, ...]:
    tallies = [Counter(part.tolist()) for part in (years, years[refereed], years[independent])]
    return tuple(
        YearTally(year if year > 0 else None, *(tally[year] for tally in tallies))
        for year in sorted(tallies[0], key=lambda year: (year < 0, year))
    )


def _impact_factors(selector: Selector, items: Ints, work: Ints, item: Ints) -> tuple[ImpactFactor, ...]:
    """Each year's impact factor.

    Only citations of items held count, so that both sides of the fraction agree.
    """
    scope, years = selector.scope, numbers(selector.scope.items["year"])
    cited_item = numbers(selector.cited.works["item"])[work]
    ages = years[item] - years[cited_item]
    recent = Counter(years[item][(cited_item >= 0) & (ages >= 1) & (ages <= 2)].tolist())
    citable = Counter(years[items[is_refereed(scope.items)[items]]].tolist())
    return tuple(
        ImpactFactor(year, recent[year], published, round(recent[year] / published, 3))
        for year in np.unique(years[numbers(selector.cited.citations["item"])]).tolist()
        if year > 2 and (published := citable[year - 1] + citable[year - 2])
    )


def _commonest(values: Ints, limit: int | None) -> list[tuple[int, int]]:
    distinct, counts = np.unique(values, return_counts=True)
    order = np.argsort(-counts, kind="stable")[:limit]
    return list(zip(distinct[order].tolist(), counts[order].tolist(), strict=True))


def _ranked_works(selector: Selector, work: Ints, limit: int | None) -> tuple[Ranked, ...]:
    ranking = _commonest(work, limit)
    rows = pa.array([row for row, _ in ranking], pa.int64())
    described = selector.cited.works.select(["text", "work", "record", "title"]).take(rows).to_pylist()
    return tuple(Ranked(**fields, count=count) for fields, (_, count) in zip(described, ranking, strict=True))


def _ranked_items(selector: Selector, item: Ints, limit: int | None) -> tuple[Ranked, ...]:
    scope = selector.scope
    ids, titles = scope.items["id"], scope.items["title"]
    return tuple(
        Ranked(record_as_reference(scope, row), None, ids[row].as_py(), titles[row].as_py(), count)
        for row, count in _commonest(item, limit)
    )
