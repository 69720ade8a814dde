"""Which ids are one record, once imports have joined records and the editor has joined and parted them.

Every version keeps an id of its own for good. A record is a group of those ids, and goes by one of them. So
undoing a join leaves each version, even one that was imported afterwards, with the item that it describes.
"""

from collections.abc import Iterable
from itertools import product

from permuterm.catalog.storage.manifest import Correction, Grouping, Import, Manifest, Part


class RecordIdentity:
    """Replays the joins and parts in force, in the order in which they were made.

    An import never joins what the editor has parted.
    """

    def __init__(self, manifest: Manifest) -> None:
        self.owners: dict[str, str] = {}
        """The record that each id belongs to, for all but those that are their record's."""
        self._members: dict[str, list[str]] = {}
        self._apart: list[tuple[str, str]] = []
        for part in manifest.corrections:
            if isinstance(part, Part) and part.undone and part.origin:
                self._join(part.origin, part.other)
        groupings = [each for each in manifest.standing if isinstance(each, Grouping)]
        for step in sorted([*manifest.in_force, *manifest.replaced, *groupings], key=_time):
            if isinstance(step, Import):
                for joined, kept in step.joins.items():
                    if {self.record_of(kept), self.record_of(joined)} not in self.apart():
                        self._join(kept, joined)
            elif isinstance(step, Part):
                self._part(step)
            else:
                self._join(step.record, step.other)

    def record_of(self, name: str) -> str:
        return self.owners.get(name, name)

    def ids_of(self, record: str) -> list[str]:
        """The ids in a record, its own first."""
        return self._members.get(record, [record])

    def apart(self) -> set[frozenset[str]]:
        """The pairs of records that the editor has said are different."""
        return {frozenset(map(self.record_of, pair)) for pair in self._apart}

    def _join(self, kept: str, other: str) -> None:
        ours, theirs = self.record_of(kept), self.record_of(other)
        if ours != theirs:
            self._regroup([ours, theirs], [[*self.ids_of(ours), *self.ids_of(theirs)]])
            self._apart = [(a, b) for a, b in self._apart if self.record_of(a) != self.record_of(b)]

    def _part(self, part: Part) -> None:
        for record in dict.fromkeys(map(self.record_of, part.ours)):
            ids = self.ids_of(record)
            leaving = [name for name in ids if name in part.theirs]
            self._regroup([record], [[name for name in ids if name not in leaving], leaving])
        self._apart += product(part.ours, part.theirs)

    def _regroup(self, records: list[str], groups: list[list[str]]) -> None:
        for record in records:
            self._members.pop(record, None)
        for record, *others in filter(None, groups):
            self._members[record] = [record, *others]
            self.owners.pop(record, None)
            self.owners |= dict.fromkeys(others, record)


def _time(step: Import | Grouping) -> tuple[int, int]:
    return (step.number, 0) if isinstance(step, Import) else (step.last_import, step.number)


def corrected_ids(corrections: Iterable[Correction]) -> set[str]:
    """Every id that these corrections name."""
    return {
        name
        for each in corrections
        for name in ([*each.ours, *each.theirs] if isinstance(each, Grouping) else [each.record])
    }
