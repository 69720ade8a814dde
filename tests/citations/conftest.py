import itertools
from collections import defaultdict

import pytest

from permuterm.api.catalog import add, init
from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.indexes.cited_works import cited_works
from permuterm.model.diagnostics import Reporter
from permuterm.model.periods import Period
from permuterm.model.settings.toml_file import with_overrides


class Library:
    """A catalog, and short ways to ask what it makes of its references."""

    def __init__(self, folder):
        self.folder = folder
        self.reporter = Reporter()

    def scope(self, *settings, period=None):
        catalog = Catalog.open(self.folder)
        overrides = [f"citations.{setting}" for setting in settings]
        return Scope(catalog, period and Period.parse(period), with_overrides(catalog.settings, overrides))

    def cited(self, *settings, period=None):
        return cited_works(self.scope(*settings, period=period), self.reporter)

    def works(self, *settings, period=None):
        return self.cited(*settings, period=period).works.to_pylist()

    def groups(self, *settings):
        found = defaultdict(set)
        for row in self.cited(*settings).references.to_pylist():
            found[row["work"]].add(row["text"])
        return sorted(found.values(), key=sorted)

    def decide(self, *lines):
        for line in lines:
            Catalog.open(self.folder).decide("works", line)


@pytest.fixture
def library(tmp_path, jsonl):
    """Make a catalog. A string, or a list of them, stands for an item with those references."""
    numbers = itertools.count()

    def as_record(item):
        if isinstance(item, dict):
            return item
        number = next(numbers)
        references = [item] if isinstance(item, str) else item
        author = {"family": f"Citer{number}", "given": "A"}
        return {"title": f"Citing item {number}", "authors": [author], "year": 2022, "references": references}

    def library(*items):
        folder = tmp_path / f"catalog-{next(numbers)}"
        init(folder)
        add(folder, jsonl(*map(as_record, items)))
        return Library(folder)

    return library


@pytest.fixture(scope="session")
def joi(tmp_path_factory, joi_files):
    folder = tmp_path_factory.mktemp("joi") / "catalog"
    init(folder)
    add(folder, joi_files)
    return Library(folder)
