"""The periodicals that a catalog covers, each with a number that it keeps for good (Garfield 1955)."""

from collections import Counter, defaultdict
from dataclasses import dataclass

import pyarrow as pa

from permuterm.catalog.segments import Rows
from permuterm.model.filing import filing_key

NAMING = ["venue", "venue_abbreviation", "issn"]


@dataclass(frozen=True, slots=True)
class Periodical:
    number: int
    title: str
    abbreviation: str | None
    issn: str | None
    items: int


def covered(items: pa.Table, rows: Rows) -> list[Periodical]:
    """The periodicals of `rows`, named as `items` name them, so that later imports change nothing."""
    counts = Counter(items["periodical"].take(rows).drop_null().to_pylist())
    forms: dict[tuple[int, str], Counter[str]] = defaultdict(Counter)
    for group in items.group_by(["periodical", *NAMING]).aggregate([([], "count_all")]).to_pylist():
        for name in NAMING:
            if group[name]:
                forms[group["periodical"], name][group[name]] += group["count_all"]
    found = []
    for number, count in counts.items():
        titles, abbreviations, issns = (forms[number, name] for name in NAMING)
        title = _fullest(titles or abbreviations)
        abbreviation = _usual(
            abbreviations or Counter({t: n for t, n in titles.items() if _size(t) < _size(title)})
        )
        found.append(Periodical(number, title, abbreviation, _usual(issns), count))
    return sorted(found, key=lambda periodical: (filing_key(periodical.title), periodical.number))


def _size(name: str) -> int:
    return len(filing_key(name).removeprefix("the ").replace(" and ", " "))


def _fullest(forms: Counter[str]) -> str:
    return max(forms, key=lambda form: (_size(form), not form.isupper(), forms[form], form), default="")


def _usual(forms: Counter[str]) -> str | None:
    return max(forms, key=lambda form: (forms[form], form), default=None)
