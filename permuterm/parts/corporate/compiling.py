"""Compiling the Corporate Index: a period's items under the country and organization of their authors."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.indexes.compilation import Compilation
from permuterm.indexes.countries import USA
from permuterm.indexes.postal_addresses import Address, parse_addresses
from permuterm.indexes.text_columns import blocks
from permuterm.model.filing import fold

_WORD = re.compile(r"[^\W_]+")


class CorporateEntry(NamedTuple):
    country: str
    """Empty where none can be recognised. Those entries come last."""
    organization: str
    unit: str | None
    items: list[int]
    """Ascending positions in `scope.rows`."""


def corporate_entries(scope: Scope) -> list[CorporateEntry]:
    """The entries, in capitals and in filing order. An item stands under every address that it has."""
    items = _items_by_address(scope)
    countries = _only_countries(items)
    entries: dict[tuple[str, str, str], set[int]] = defaultdict(set)
    spellings: dict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
    for (organization, unit, country), positions in items.items():
        country = country or countries.get(_key(organization), "")
        body = country, _organization_key(organization, country)
        entry = *body, _key(unit or "")
        entries[entry] |= positions
        spellings[body][organization.upper()] += len(positions)
        spellings[entry][(unit or "").upper()] += len(positions)
    usual = {key: max(forms, key=lambda form: (forms[form], form)) for key, forms in spellings.items()}
    found = [
        CorporateEntry(entry[0].upper(), usual[entry[:2]], usual[entry] or None, sorted(positions))
        for entry, positions in entries.items()
    ]
    return sorted(found, key=partial(_filing, cache(scope.alphabet.key)))


def _items_by_address(scope: Scope) -> dict[Address, set[int]]:
    lists = scope.items["addresses"].take(scope.rows).combine_chunks()
    texts = pc.dictionary_encode(lists.flatten())
    parsed = list(map(parse_addresses, texts.dictionary.to_pylist()))
    items = defaultdict(set)
    for position, text in zip(
        pc.list_parent_indices(lists).to_pylist(), texts.indices.to_pylist(), strict=True
    ):
        for address in parsed[text]:
            items[address].add(position)
    return items


def _only_countries(items: dict[Address, set[int]]) -> dict[str, str]:
    """For addresses that leave their country out: that of each university which is given only one."""
    found = defaultdict(set)
    for organization, _, country in items:
        if country and "univ" in _key(organization).split():
            found[_key(organization)].add(country)
    return {name: countries.pop() for name, countries in found.items() if len(countries) == 1}


@lru_cache(maxsize=2**16)
def _key(name: str) -> str:
    return " ".join(_WORD.findall(fold(name)))


def _organization_key(name: str, country: str) -> str:
    # Lund Univ is Univ Lund, but in America Washington Univ is not Univ Washington.
    words = _key(name).split()
    return " ".join(words if country in (USA, "") else sorted(words, key=lambda word: word != "univ"))


def _filing(key: Callable[[str], str], entry: CorporateEntry) -> tuple[object, ...]:
    headings = entry.country, entry.organization, entry.unit or ""
    return not entry.country, *((key(heading), heading) for heading in headings)


@dataclass(frozen=True)
class CorporateBlock:
    entries: list[CorporateEntry]
    """With their items as numbers, ascending."""
    labels: dict[int, str]
    group_before: str


def corporate_blocks(compilation: Compilation) -> Iterator[CorporateBlock]:
    entries, locators = corporate_entries(compilation.scope), compilation.locators
    names = [(entry.country, entry.organization) for entry in entries]
    starts = [n for n, name in enumerate(names) if not n or name != names[n - 1]]
    lines = np.add.reduceat([2 + len(entry.items) for entry in entries], starts) if entries else np.zeros(0)
    numbers, bounds = locators.numbers.tolist(), [*starts, len(entries)]
    for start, stop in blocks(lines):
        chosen = entries[bounds[start] : bounds[stop]]
        yield CorporateBlock(
            [entry._replace(items=sorted(numbers[i] for i in entry.items)) for entry in chosen],
            {numbers[i]: locators.labels[i] for entry in chosen for i in entry.items},
            (entries[bounds[start] - 1].country or compilation.scope.wording("groups.no_country"))
            if start
            else "",
        )
