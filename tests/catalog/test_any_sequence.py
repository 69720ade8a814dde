"""Any sequence of commands, against a model that knows which item each row describes.

SEQUENCES=1000 in the environment gives a longer search.
"""

import json
import os
import shutil
import tempfile
from collections import defaultdict
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

import permuterm
from permuterm.catalog.folder import Catalog

# The last two are different items that `add` takes for one, until the editor parts them.
ITEMS = {
    "kelp": ("Kelp forests under marine heat waves", "Okafor", 10),
    "tides": ("Tidal mixing in shallow northern fjords", "Marlow", 20),
    "gravel": ("Sediment on gravel beaches", "Svensson", 30),
    "column": ("Editorial", "Hale", 40),
    "eels": ("Eel traps of the lower river", "Ito", 50),
    "traps": ("Eel traps of the lower river: a survey", "Ito", 50),
}
TWINS = {"eels", "traps"}
VARIANTS = [{}, {"language": "en"}, {"month": 4}, {"publisher": "Roth"}]

files = st.lists(
    st.tuples(
        st.sampled_from(list(ITEMS)), st.sampled_from(VARIANTS), st.sampled_from([None, "1", "2", "3"])
    ),
    min_size=1,
    max_size=4,
)
choice = st.integers(0, 99)


def row(item, variant, stated_id):
    title, family, page = ITEMS[item]
    fields = {
        "title": title,
        "authors": [{"family": family, "given": "A"}],
        "keywords": [item],
        "id": stated_id,
    }
    return fields | {"venue": "Shore Science", "year": 2020, "volume": "3", "pages": str(page)} | variant


def pick(options, number):
    return options[number % len(options)]


class CatalogMachine(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp())
        self.catalog = permuterm.init(self.folder / "catalog")
        self.imports = {}  # by number: its items, and the imports that it replaced
        self.in_force = []
        self.corrections = {}  # by number: a kind, an item, and a new title or another item
        self.withdrawn = set()
        self.ids = {}

    def teardown(self):
        shutil.rmtree(self.folder)

    def groups(self, without=None):
        """For each item, all the items of its record, with the one whose id it has first."""
        standing = [each for number, each in self.corrections.items() if number != without]
        groups = {item: (item,) for item in ITEMS} | dict.fromkeys(TWINS, tuple(sorted(TWINS)))
        for kind, ours, theirs in standing:
            if kind == "join" and theirs not in groups[ours]:
                groups |= dict.fromkeys(joined := groups[ours] + groups[theirs], joined)
            elif kind == "part" and theirs in groups[ours]:
                rest = tuple(item for item in groups[ours] if item != theirs)
                groups |= dict.fromkeys(rest, rest) | {theirs: (theirs,)}
        return groups

    @property
    def present(self):
        return sorted({item for number in self.in_force for item in self.imports[number][0]})

    @property
    def printed(self):
        return [item for item in self.present if item not in self.withdrawn]

    @property
    def plain(self):
        """The items in print whose ids the model can follow."""
        return [item for item in self.printed if item not in TWINS]

    def store(self, rows, name, replaced):
        (self.folder / name).write_text("".join(json.dumps(row(*each)) + "\n" for each in rows))
        items = {item for item, _, _ in rows}
        if number := permuterm.add(self.catalog, self.folder / name, replace=replaced).number:
            self.imports[number] = items, replaced
            self.in_force = [*(each for each in self.in_force if each not in replaced), number]
        else:
            groups = self.groups()
            assert all(set(groups[item]) & set(self.present) for item in items)

    @initialize(rows=files)
    def begin(self, rows):
        self.store(rows, "a.jsonl", [])

    @rule(rows=files, name=st.sampled_from(["a.jsonl", "b.jsonl"]))
    def add(self, rows, name):
        self.store(rows, name, [])

    @precondition(lambda self: self.in_force)
    @rule(rows=files, which=choice)
    def replace(self, rows, which):
        self.store(rows, "a.jsonl", [pick(self.in_force, which)])

    @precondition(lambda self: self.in_force)
    @rule(which=choice)
    def undo_import(self, which):
        permuterm.remove(self.catalog, imports=(number := pick(self.in_force, which)))
        self.in_force = sorted({*self.in_force, *self.imports[number][1]} - {number})

    @precondition(lambda self: self.plain)
    @rule(which=choice)
    def edit(self, which):
        item, turn = pick(self.plain, which), len(Catalog.open(self.catalog).manifest.corrections)
        changes = {"title": f"Number {turn} rewritten", "pages": 500 + turn, "authors": ""}
        number = permuterm.edit(self.catalog, self.ids[item], changes).number
        self.corrections[number] = "edit", self.groups()[item][0], changes["title"]

    @precondition(lambda self: len({self.ids.get(item) for item in self.plain}) > 1)
    @rule(which=choice, other=choice)
    def join(self, which, other):
        ours = pick(self.plain, which)
        theirs = pick([item for item in self.plain if self.ids[item] != self.ids[ours]], other)
        number = permuterm.join(self.catalog, self.ids[ours], self.ids[theirs]).number
        self.corrections[number] = "join", self.groups()[ours][0], self.groups()[theirs][0]

    def partable(self):
        groups = self.groups()
        return [item for item in self.printed if item != groups[item][0] and groups[item][0] in self.present]

    @precondition(partable)
    @rule(which=choice)
    def part(self, which):
        item = pick(self.partable(), which)
        (details,) = permuterm.edit(self.catalog, self.ids[item]).records
        sources = [each.number for each in details.sources if each.title == ITEMS[item][0]]
        number = permuterm.part(self.catalog, self.ids[item], sources=sources).number
        self.corrections[number] = "part", self.groups()[item][0], item

    @precondition(lambda self: self.corrections)
    @rule(which=choice)
    def undo_correction(self, which):
        number = pick(list(self.corrections), which)
        if any(len({item in self.withdrawn for item in group}) > 1 for group in self.groups(number).values()):
            with pytest.raises(permuterm.PermutermError, match="which is withdrawn"):
                permuterm.remove(self.catalog, corrections=number)
        else:
            permuterm.remove(self.catalog, corrections=number)
            del self.corrections[number]

    @precondition(lambda self: self.printed)
    @rule(which=choice)
    def withdraw(self, which):
        permuterm.remove(self.catalog, self.ids[item := pick(self.printed, which)])
        self.withdrawn |= set(self.groups()[item])

    @precondition(lambda self: self.withdrawn & set(self.present))
    @rule(which=choice)
    def restore(self, which):
        item = pick(sorted(self.withdrawn & set(self.present)), which)
        permuterm.remove(self.catalog, self.ids[item], restore=True)
        self.withdrawn -= set(self.groups()[item])

    @invariant()
    def no_record_is_lost_doubled_or_revived(self):
        versions, held = Catalog.open(self.catalog).stored.versions, defaultdict(set)
        for name, (item,) in zip(versions["id"].to_pylist(), versions["keywords"].to_pylist(), strict=True):
            held[name].add(item)
        groups = self.groups()
        expected = {frozenset(groups[item]).intersection(self.present) for item in self.present}
        assert sorted(map(sorted, held.values())) == sorted(map(sorted, expected))
        self.ids = {item: name for name, items in held.items() for item in items}

        exported = {record["id"]: record for record in permuterm.export(self.catalog, "records")}
        assert exported.keys() == {self.ids[item] for item in self.printed}
        assert len({record["code"] for record in exported.values()}) == len(exported)
        for item in self.plain:
            edits = [c[2] for c in self.corrections.values() if c[0] == "edit" and c[1] in groups[item]]
            assert exported[self.ids[item]]["title"] in (
                edits[-1:] or [ITEMS[each][0] for each in groups[item]]
            )


TestAnySequence = CatalogMachine.TestCase
TestAnySequence.settings = settings(
    max_examples=int(os.environ.get("SEQUENCES", 20)),
    phases=[Phase.generate],
    stateful_step_count=20,
    suppress_health_check=list(HealthCheck),
)
