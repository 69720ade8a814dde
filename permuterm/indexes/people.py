"""Which authors are one person: by ORCID, by forenames, and by the editors' decisions."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from permuterm.catalog.removal import find_record
from permuterm.catalog.scope import Scope
from permuterm.indexes.text_columns import encoded
from permuterm.model.arrays import Ints, offsets_of
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.model.record import Name
from permuterm.names.people_decisions import PersonDecision, read_person_decisions
from permuterm.names.written_names import WrittenName, parse_written, written_name

_QUALIFIED = re.compile(r"(.*?)\s*\(([^()]+)\)")
_ORCID = re.compile(r"\d{4}(?:-\d{3}[\dX]){3}")

Key = tuple[str, str, str]


class Signature(NamedTuple):
    """A name as an item gives it."""

    name: WrittenName
    identity: str
    """An ORCID, an editor's qualifier, or ""."""


@dataclass(eq=False)
class Person:
    uses: Counter[Signature]
    identity: str = ""
    renamed: WrittenName | None = None
    qualifier: str = ""
    """What is printed to tell it from a namesake."""
    may_be: list["Person"] = field(default_factory=list)
    """The people whom its name fits, if there are several."""

    @property
    def name(self) -> WrittenName:
        """The fullest. Databases drop accents but never add them, so a form with them is the owner's."""
        return (
            self.renamed or max(self.uses, key=lambda each: (_merit(each.name), self.uses[each], each)).name
        )

    @property
    def heading(self) -> str:
        return self.name.inverted + f" ({self.qualifier})" * bool(self.qualifier)

    @property
    def keys(self) -> set[Key]:
        return {signature.name.key for signature in self.uses}


class People:
    """The authors of every row of `scope.items`."""

    def __init__(self, scope: Scope, reporter: Reporter) -> None:
        self._scope, self._reporter = scope, reporter
        self._decisions = read_person_decisions(scope.catalog.decisions("people"))
        authors = scope.items["authors"].combine_chunks()
        self.offsets = offsets_of(pc.list_value_length(authors).fill_null(0).to_numpy())
        fields = (
            pc.list_flatten(authors).field(name).fill_null("")
            for name in ("family", "given", "suffix", "orcid")
        )
        distinct, which = encoded(pc.binary_join_element_wise(*fields, "\0"))
        signatures, which = [self._signature(*each.rsplit("\0", 3)) for each in distinct], which.copy()
        for place, signature in self._identified(signatures, which):
            which[place] = len(signatures)
            signatures.append(signature)
        uses: Counter[Signature] = Counter()
        for signature, count in zip(
            signatures, np.bincount(which, minlength=len(signatures)).tolist(), strict=True
        ):
            uses[signature] += count

        self.people = self._decided(self._by_forenames(_by_identity(+uses)))
        _qualify_namesakes(self.people)
        number = {signature: n for n, person in enumerate(self.people) for signature in person.uses}
        self.numbers: Ints = np.array([number.get(signature, -1) for signature in signatures], int)[which]
        """Row i has the people numbers[offsets[i]:offsets[i + 1]], in the order of its authors."""

    def of_row(self, row: int) -> list[int]:
        return list(dict.fromkeys(self.numbers[self.offsets[row] : self.offsets[row + 1]].tolist()))

    def _signature(self, family: str, given: str, suffix: str, orcid: str) -> Signature:
        return Signature(
            written_name(Name(family, given or None, suffix or None), self._scope.name_lists), orcid
        )

    def _typed(self, text: str) -> Signature:
        found = _QUALIFIED.fullmatch(text)
        return Signature(
            parse_written(found[1] if found else text, self._scope.name_lists), found[2] if found else ""
        )

    def _identified(self, signatures: list[Signature], which: Ints) -> Iterator[tuple[int, Signature]]:
        """The places among all authors whose names an editor has given anew, and those names."""
        for decision in (each for each in self._decisions if each.verb == "identify"):
            record, old, new = decision.parts
            try:
                row = pc.index(
                    self._scope.items["id"], find_record(self._scope.catalog.stored, record)[0]
                ).as_py()
            except PermutermError as error:
                self._idle(decision, error.diagnostic.message)
                continue
            name, own = self._typed(old).name, range(*self.offsets[row : row + 2]) if row >= 0 else ()
            found = [
                n
                for n in own
                if (each := signatures[which[n]].name).key[0] == name.key[0] and each.fits(name)
            ]
            if len(found) == 1:
                yield found[0], self._typed(new)
            elif row >= 0:
                self._idle(decision, f"record {record} has no one author {old}")

    def _by_forenames(self, people: list[Person]) -> list[Person]:
        """Join each name without an ORCID to the person whom it fits, if it fits only one."""
        kept = {self._typed(each.parts[0]).name.key for each in self._decisions if each.verb == "keep person"}
        pairs = (each.parts for each in self._decisions if each.verb == "part people")
        apart = {frozenset(self._typed(part).name.key for part in parts) for parts in pairs}
        by_surname: defaultdict[tuple[str, str], list[tuple[WrittenName, Person]]] = defaultdict(list)
        found = []
        named = [(person.name, person) for person in people]
        for name, person in sorted(
            named, key=lambda pair: (not pair[1].identity, [-n for n in _fullness(pair[0])], pair[0])
        ):
            key = name.key
            others = by_surname[key[0], key[1][:1]]
            fitting = (
                []
                if person.identity or key in kept
                else [
                    other
                    for full, other in others
                    if name.fits(full) and not (apart and any({key, own} in apart for own in other.keys))
                ]
            )
            fitting = [other for other in fitting if key in other.keys] or fitting
            if len(fitting) == 1:
                fitting[0].uses += person.uses
                continue
            person.may_be = fitting
            found.append(person)
            if not fitting and not (person.identity and not _ORCID.fullmatch(person.identity)):
                others.append((name, person))
        return found

    def _decided(self, people: list[Person]) -> list[Person]:
        for decision in self._decisions:
            if decision.verb == "identify":
                continue
            first = self._called(people, decision, decision.parts[0])
            if first and decision.verb == "rename person":
                first.renamed, first.qualifier = self._typed(decision.parts[1])
            elif first and decision.verb == "join people":
                second = self._called(people, decision, decision.parts[1])
                if second and second is not first:
                    second.renamed, second.uses = second.name, second.uses + first.uses
                    people.remove(first)
        return people

    def _called(self, people: list[Person], decision: PersonDecision, text: str) -> Person | None:
        name, identity = self._typed(text)
        key = name.key
        found = [each for each in people if key in each.keys or (each.renamed and each.renamed.key == key)]
        exact = [
            each
            for each in found
            if identity in (each.identity, each.qualifier) and (identity or not each.identity)
        ]
        if len(found := exact or found) == 1:
            return found[0]
        if found or self._scope.period is None:  # an earlier period may well lack the person
            self._idle(
                decision,
                f"{text} is several people; add an ORCID in brackets"
                if found
                else f"there is no author {text}",
            )
        return None

    def _idle(self, decision: PersonDecision, why: str) -> None:
        self._reporter.warn(decision.line.error(f"{why}, so this line does nothing").diagnostic)


def _by_identity(uses: Counter[Signature]) -> list[Person]:
    """A person for each ORCID, and for each name without one."""
    people: dict[object, Person] = {}
    for signature, count in uses.items():
        name, identity = signature
        key = identity if _ORCID.fullmatch(identity) else (name.key, identity)
        people.setdefault(key, Person(Counter(), identity)).uses[signature] = count
    return list(people.values())


def _qualify_namesakes(people: list[Person]) -> None:
    keys = [person.name.key for person in people]
    counts = Counter(keys)
    for person, key in zip(people, keys, strict=True):
        if not person.qualifier and (counts[key] > 1 or not _ORCID.fullmatch(person.identity)):
            person.qualifier = person.identity


def _fullness(name: WrittenName) -> tuple[int, int, int]:
    parts = name.parts
    return sum(len(part) > 1 for part in parts), len(parts), len(name.suffix)


def _merit(name: WrittenName) -> tuple[object, ...]:
    text = name.inverted
    return (
        sum(map(len, name.parts)),
        len(name.suffix),
        not text.isascii(),
        name.surname != name.surname.capitalize(),
    )
