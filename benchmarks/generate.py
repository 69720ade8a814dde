"""Write an invented year of literature, as Web of Science plain text or JSON Lines.

    python benchmarks/generate.py 500000 year.txt.gz
    python benchmarks/generate.py 50000 year.jsonl.gz --seed 2

Words, phrases, names, periodicals, organizations and cited works are each drawn from a Pitman-Yor process,
which gives Zipf's law of frequencies and Heaps's law of growth: new ones never stop coming, ever more slowly.
The parameters were fitted to the counts of distinct values in the Lancet and NEJM titles (words, phrases,
names) and in the ecology export (the rest). The same seed and size give the same bytes.
"""

import argparse
import gzip
import json
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")

REFERENCES = 10
MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"]
ONSETS = [*"bcccddfghjkllmmnnppprrrsssttttvwz", "br", "ch", "cr", "gl", "ph", "pr", "sh", "st", "th", "tr"]
VOWELS = [*"aaaeeeeiiiooouy", "ea", "io"]
CODAS = ["", "", "", "", "", "l", "m", "n", "r", "s"]
ENDINGS = ["", "", "", "", "al", "ase", "ate", "ic", "in", "ine", "ity", "on", "osis", "tion", "um"]
INFLECTIONS = ["s", "s", "s", "ed", "ing", "al"]
LINKS = ["of", "of", "of", "in", "in", "and", "and", "of the", "for", "with", "on", "by", "in the", "to"]
COMMON_WORDS = ["study", "effect", "analysis", "method", "cell", "new", "system", "model", "tumor", "tumour"]
PARTICLES = ["de", "van", "von", "van der", "de la"]
COUNTRIES = ["USA"] * 8 + ["England", "Germany", "Japan", "Peoples R China"] * 2
COUNTRIES += ["France", "Canada", "Italy", "India", "Australia", "Sweden", "Netherlands", "Brazil", "Spain"]
TYPES = ["Article"] * 15 + ["Letter", "Letter", "Review", "Note", "Editorial Material"]
VARIANT_SHARE = 0.04  # of references, those written otherwise than their work usually is
CURRENT_SHARE = 0.02  # of cited works, those that are items of the same year


class Population(Generic[T]):
    """After n draws there are about strength / discount * ((1 + n / strength) ** discount - 1) members."""

    def __init__(
        self, make: Callable[[], T], discount: float, strength: float, chance: random.Random
    ) -> None:
        self.members: list[T] = []
        self._again: list[T] = []
        self._make, self._discount, self._strength, self._random = make, discount, strength, chance.random

    def draw(self) -> T:
        members, again = self.members, self._again
        point = self._random() * (len(again) + len(members) + self._strength)
        if point < len(again):
            member = again[int(point)]
        elif (place := int((point - len(again)) / (1 - self._discount))) < len(members):
            member = members[place]
        else:
            members.append(self._make())
            return members[-1]
        again.append(member)
        return member


class Person(NamedTuple):
    family: str
    initials: str


@dataclass
class Journal:
    title: str
    abbreviation: str
    founded: int
    prefix: str
    next_page: int = 1


@dataclass
class Item:
    title: str
    authors: list[Person]
    journal: Journal
    month: int
    volume: int
    pages: tuple[int, int]
    doi: str
    type: str
    addresses: list[str]
    references: list[str]


class Literature:
    def __init__(self, year: int, seed: int) -> None:
        self.year, self.chance = year, random.Random(seed)
        self.current: list[str] = []
        self.words = Population(self._word, 0.45, 1900, self.chance)
        self.phrases = Population(self._phrase, 0.55, 700, self.chance)
        self.surnames = Population(self._surname, 0.75, 3800, self.chance)
        self.people = Population(self._person, 0.61, 33000, self.chance)
        self.journals = Population(self._journal, 0.50, 200, self.chance)
        self.covered = Population(self.journals.draw, 0.35, 170, self.chance)
        self.organizations = Population(self._organization, 0.63, 200, self.chance)
        self.departments = Population(lambda: f"Dept {self.words.draw()[:7].title()}", 0.5, 60, self.chance)
        self.works = Population(self._work, 0.75, 7000, self.chance)

    def items(self, count: int) -> Iterator[Item]:
        for number in range(count):
            journal = self.covered.draw()
            volume, first = self.year - journal.founded, journal.next_page
            journal.next_page += 1 + self._below(12)
            authors = [self.people.draw() for _ in range(1 + int(self.chance.expovariate(0.42)))]
            yield Item(
                title=self._title(),
                authors=authors,
                journal=journal,
                month=1 + 12 * number // count,
                volume=volume,
                pages=(first, journal.next_page - 1),
                doi=f"{journal.prefix}.{self.year}.{first}",
                type=self._pick(TYPES),
                addresses=[self._address() for _ in range(1 + self._below(2))],
                references=self._references(),
            )
            self.current.append(_citation(authors[0], self.year, journal, first, doi=True))

    def _below(self, limit: int) -> int:
        return int(self.chance.random() * limit)

    def _pick(self, choices: list[T]) -> T:
        return choices[int(self.chance.random() * len(choices))]

    def _stem(self) -> str:
        syllables = range(2 + (self.chance.random() < 0.25))
        return "".join(self._pick(ONSETS) + self._pick(VOWELS) + self._pick(CODAS) for _ in syllables)

    def _word(self) -> str:
        known, kind = self.words.members, self.chance.random()
        if len(known) < len(COMMON_WORDS):
            return COMMON_WORDS[len(known)]
        if kind < 0.15:
            return self._pick(known) + self._pick(INFLECTIONS)
        if kind < 0.18:  # IL-2, CD40
            return f"{self._stem()[:3].upper()}{self._pick(['', '-'])}{1 + self._below(40)}"
        stem, ending = self._stem(), self._pick(ENDINGS)
        return stem.rstrip("aeiouy") + ending if ending else stem

    def _phrase(self) -> str:
        return " ".join(self.words.draw() for _ in range(2 + (self.chance.random() < 0.15)))

    def _title(self) -> str:
        parts = []
        for place in range(1 + self._below(4) + self._below(3) + self._below(3)):
            if place and self.chance.random() < 0.55:
                parts.append(self._pick(LINKS))
            parts.append((self.phrases if self.chance.random() < 0.55 else self.words).draw())
        title = " ".join(parts)
        return title[0].upper() + title[1:]

    def _surname(self) -> str:
        kind, name = self.chance.random(), self._stem().title()
        if kind < 0.03:
            return f"{self._pick(PARTICLES)} {name}"
        if kind < 0.06:
            return f"{name}-{self._stem().title()}"
        return name.replace("o", "ö", 1) if kind < 0.08 else name

    def _person(self) -> Person:
        initials = "".join(self._pick(ONSETS)[0] for _ in range(1 + self._below(2)))
        return Person(self.surnames.draw(), initials.upper())

    def _journal(self) -> Journal:
        words = [self._stem() + self._pick(ENDINGS) for _ in range(1 + self._below(3))]
        kind, short = self._pick([("Journal of", "J"), ("Annals of", "ANN"), ("Acta", "ACTA")])
        abbreviation = " ".join([short, *(word[:6].upper() for word in words)])
        prefix = f"10.{5000 + self._below(400)}/j{len(self.journals.members)}"
        return Journal(
            f"{kind} {' '.join(words).title()}", abbreviation, self.year - 5 - self._below(90), prefix
        )

    def _organization(self) -> tuple[str, str]:
        city = self._stem().title()
        name = self._pick(["Univ {}", "{} Univ", "{} Inst Technol", "{} Gen Hosp", "{} Corp"]).format(city)
        return name, f"{city}, {self._pick(COUNTRIES)}"

    def _address(self) -> str:
        name, place = self.organizations.draw()
        return f"{name}, {self.departments.draw()}, {place}"

    def _work(self) -> str:
        kind = self.chance.random()
        if kind < CURRENT_SHARE and self.current:
            return self._pick(self.current)
        author, year = self.people.draw(), self.year - 1 - min(int(self.chance.expovariate(0.1)), 150)
        if kind > 0.8:  # a book or a report
            return f"{author.family} {author.initials}, {year}, {self._phrase().upper()[:20].strip()}"
        journal = self.journals.draw()
        return _citation(author, max(year, journal.founded + 1), journal, 1 + self._below(2500), kind < 0.65)

    def _references(self) -> list[str]:
        works: set[str] = set()
        while len(works) < REFERENCES:
            works.add(self.works.draw())
        return [
            self._variant(work) if self.chance.random() < VARIANT_SHARE else work for work in sorted(works)
        ]

    def _variant(self, work: str) -> str:
        """The reference without its DOI, and with one of the slips that real ones have."""
        author, year, source, *rest = work.partition(", DOI ")[0].split(", ")
        slip = self._below(8)
        if slip == 0:
            author = author.upper()
        elif slip == 1:
            author = author[: author.rindex(" ") + 2]
        elif slip == 2:
            author = author[:2] + author[3:]
        elif slip == 3:
            year = str(int(year) - 1)
        elif slip == 4:
            source = source.title()
        elif slip == 5:
            rest = rest[:1]
        elif slip == 6 and rest:
            rest[-1] += str(self._below(10))
        return ", ".join([author, year, source, *rest])


def _citation(author: Person, year: int, journal: Journal, page: int, doi: bool) -> str:
    text = f"{' '.join(author)}, {year}, {journal.abbreviation}, V{year - journal.founded}, P{page}"
    return f"{text}, DOI {journal.prefix}.{year}.{page}" if doi else text


def as_wos(item: Item, year: int, accession: str) -> str:
    fields = {
        "PT": ["J"],
        "AU": [", ".join(author) for author in item.authors],
        "TI": [item.title],
        "SO": [item.journal.title.upper()],
        "DT": [item.type],
        "C1": [f"{address}." for address in item.addresses],
        "CR": item.references,
        "NR": [str(len(item.references))],
        "J9": [item.journal.abbreviation],
        "PD": [MONTHS[item.month - 1]],
        "PY": [str(year)],
        "VL": [str(item.volume)],
        "IS": [str(item.month)],
        "BP": [str(item.pages[0])],
        "EP": [str(item.pages[1])],
        "DI": [item.doi],
        "UT": [f"WOS:{accession}"],
    }
    return "".join(f"{tag} " + "\n   ".join(lines) + "\n" for tag, lines in fields.items()) + "ER\n\n"


def as_jsonl(item: Item, year: int, accession: str) -> str:
    record = {
        "title": item.title,
        "authors": [{"family": family, "given": initials} for family, initials in item.authors],
        "venue": item.journal.title,
        "venue_abbreviation": item.journal.abbreviation,
        "year": year,
        "month": item.month,
        "volume": str(item.volume),
        "issue": str(item.month),
        "pages": "{}-{}".format(*item.pages),
        "doi": item.doi,
        "type": item.type.split()[0].lower(),
        "addresses": item.addresses,
        "identifiers": [f"wos:{accession}"],
        "references": item.references,
    }
    return json.dumps(record, ensure_ascii=False) + "\n"


def generate(path: Path, count: int, year: int = 1979, seed: int = 1) -> None:
    """Write `count` items to a gzipped file: JSON Lines if its name has .jsonl, else Web of Science text."""
    jsonl = ".jsonl" in path.suffixes
    write = as_jsonl if jsonl else as_wos
    with path.open("wb") as raw, gzip.GzipFile("", "wb", compresslevel=1, fileobj=raw, mtime=0) as file:
        file.write(b"" if jsonl else b"FN Clarivate Analytics Web of Science\nVR 1.0\n")
        for number, item in enumerate(Literature(year, seed).items(count)):
            file.write(write(item, year, f"{seed:03}{year}{number:08}").encode())
        file.write(b"" if jsonl else b"EF\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("count", type=int, help="how many items")
    parser.add_argument("path", type=Path, help="NAME.txt.gz or NAME.jsonl.gz")
    parser.add_argument("--year", type=int, default=1979)
    parser.add_argument("--seed", type=int, default=1)
    generate(**vars(parser.parse_args()))
