"""The periodicals that a catalog covers, each with a number that it keeps for good (Garfield 1955)."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import pyarrow as pa

from permuterm.catalog.storage.manifest import PeriodicalNames
from permuterm.catalog.storage.segments import Rows, distinct_rows
from permuterm.model.alphabets import Alphabet
from permuterm.model.filing import filing_key
from permuterm.names.journal_matching import (
    JournalMatch,
    compare_journals,
    journal_key,
    same_journal,
    unqualified,
)
from permuterm.names.name_lists import NameLists

_NAMING = ["venue", "venue_abbreviation", "issn"]
_SERIAL_ONLY_IF_NUMBERED = ("conference paper", "chapter")
_NOT_SERIAL = ("book", "dataset", "legal", "patent", "report", "thesis")

Naming = tuple[str | None, str | None, str | None]


@dataclass(frozen=True, slots=True)
class Periodical:
    number: int
    title: str
    abbreviation: str | None
    issn: str | None
    items: int


class PeriodicalRegister:
    """The numbered periodicals. It is only ever added to."""

    def __init__(self, entries: list[PeriodicalNames], lists: NameLists) -> None:
        self._lists = lists
        self.entries: list[PeriodicalNames] = []
        self._by_issn: dict[str, int] = {}
        self._by_name: dict[tuple[str, ...], int] = {}
        self._by_initials: dict[str, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
        for entry in entries:
            self._enter(len(self.entries) + 1, entry.names, entry.issns)

    def numbers(self, records: pa.Table) -> pa.Array:
        """The number of each record's periodical. New ones are numbered in filing order."""
        stated, which = distinct_rows(records.select(["type", "volume", *_NAMING]))
        namings = [
            (venue, abbreviation, issn)
            if _is_name(venue or abbreviation) and _is_serial(kind, volume, issn)
            else None
            for kind, volume, venue, abbreviation, issn in stated
        ]
        first_new = len(self.entries)
        found = {
            naming: self._number(naming) for naming in sorted(filter(None, set(namings)), key=_fullest_first)
        }
        new = sorted(range(first_new, len(self.entries)), key=lambda at: _filed(self.entries[at].names[0]))
        renumbered = {at + 1: number for number, at in enumerate(new, first_new + 1)}
        self.entries[first_new:] = [self.entries[at] for at in new]
        numbers = [renumbered.get(found[naming], found[naming]) if naming else None for naming in namings]
        return pa.array(numbers, pa.int32()).take(which)

    def _number(self, naming: Naming) -> int:
        *given, issn = naming
        names = [name for name in given if name]
        known = [self._by_name.get(journal_key(name, self._lists)) for name in names]
        number = (
            self._by_issn.get(issn or "") or next(filter(None, known), None) or self._abbreviated(names, issn)
        )
        return self._enter(number or len(self.entries) + 1, names, [issn] if issn else [])

    def _abbreviated(self, names: list[str], issn: str | None) -> int | None:
        """The one periodical that `names` fit word for word. If J Neurol could be two, it is neither."""
        fitting = {
            number
            for name in map(unqualified, names)
            for number, others in self._by_initials[_initials(name, self._lists)].items()
            if not (issn and self.entries[number - 1].issns)
            and all(same_journal(name, each, self._lists) for each in others)
        }
        return fitting.pop() if len(fitting) == 1 else None

    def _enter(self, number: int, names: list[str], issns: list[str]) -> int:
        if number > len(self.entries):
            self.entries.append(PeriodicalNames([], []))
        entry = self.entries[number - 1]
        for name in names:
            if journal_key(name, self._lists) not in self._by_name or not entry.names:
                self._by_name.setdefault(journal_key(name, self._lists), number)
                self._by_initials[_initials(unqualified(name), self._lists)][number].append(unqualified(name))
                entry.names.append(name)
        for issn in issns:
            if issn not in self._by_issn:
                self._by_issn[issn] = number
                entry.issns.append(issn)
        return number


def _is_name(venue: str | None) -> bool:
    return venue is not None and "://" not in venue  # trial registers give a link in its place


def _is_serial(kind: str | None, volume: str | None, issn: str | None) -> bool:
    if kind in _SERIAL_ONLY_IF_NUMBERED:
        return bool(issn or (volume and kind != "chapter"))
    return kind not in _NOT_SERIAL


def _fullest_first(naming: Naming) -> tuple[object, ...]:
    """A sort key: records with several names for their periodical first, and long titles before short."""
    return naming.count(None), -len(naming[0] or ""), [name or "" for name in naming]


def filing_title(title: str) -> str:
    return title[4:] if title[:4].lower() == "the " else title


def _filed(name: str, key: Callable[[str], str] = filing_key) -> tuple[str, str]:
    return key(filing_title(name)), name


def _initials(name: str, lists: NameLists) -> str:
    return "".join(word if word[0].isdigit() else word[0] for word in journal_key(name, lists))


def covered(items: pa.Table, rows: Rows, lists: NameLists, alphabet: Alphabet) -> list[Periodical]:
    """The periodicals of `rows`, named as `items` name them, so that later imports change nothing."""
    counts = Counter(items["periodical"].take(rows).drop_null().to_pylist())
    forms: dict[tuple[int, str], Counter[str]] = defaultdict(Counter)
    for group in items.group_by(["periodical", *_NAMING]).aggregate([([], "count_all")]).to_pylist():
        for name in _NAMING:
            if group[name]:
                forms[group["periodical"], name][group[name]] += group["count_all"]
    found = [
        _named(lists, number, count, *(forms[number, name] for name in _NAMING))
        for number, count in counts.items()
    ]
    return sorted(found, key=lambda periodical: (_filed(periodical.title, alphabet.key), periodical.number))


def _named(
    lists: NameLists,
    number: int,
    items: int,
    titles: Counter[str],
    abbreviations: Counter[str],
    issns: Counter[str],
) -> Periodical:
    usual = _usual(titles) or _usual(abbreviations) or ""
    abbreviation = _usual(abbreviations)
    if (
        abbreviation
        and len(titles) > 2
        and not any(compare_journals(abbreviation, title, lists) >= JournalMatch.LIKELY for title in titles)
    ):
        usual = abbreviation  # a series, whose volumes have titles of their own
    forms = [title for title in titles if same_journal(title, usual, lists)] or [usual]
    title = max(forms, key=lambda form: (_size(form, lists), not form.isupper(), titles[form], form))
    shorter = Counter({form: titles[form] for form in forms if _size(form, lists) < _size(title, lists)})
    title, abbreviation = title.partition(" : ")[0], abbreviation or _usual(shorter)
    if abbreviation and filing_key(abbreviation) == filing_key(title):
        abbreviation = None
    return Periodical(number, title, abbreviation, _usual(issns), items)


def _size(name: str, lists: NameLists) -> int:
    return len("".join(journal_key(unqualified(name), lists)))


def _usual(forms: Counter[str]) -> str | None:
    return max(forms, key=lambda form: (forms[form], form), default=None)
