import pytest

from permuterm.api.catalog import add, init
from permuterm.api.export import export
from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.model.diagnostics import Reporter
from permuterm.model.periods import Period


class Desk:
    """A new catalog, and short ways to fill it and look at it."""

    def __init__(self, path, jsonl):
        self.path, self.jsonl = init(path), jsonl
        self.warnings = ""

    def add(self, *records, **options):
        return self.add_files(self.jsonl(*records), **options)

    def add_files(self, *files, **options):
        reporter = Reporter()
        added = add(self.path, files, reporter=reporter, **options)
        self.warnings = "\n".join(map(str, reporter.warnings))
        return added

    def scope(self, period=None):
        return Scope(Catalog.open(self.path), period and Period.parse(period))

    def records(self, period=None):
        return sorted(export(self.path, "records", period=period), key=lambda record: record["title"])

    def titles(self, period=None):
        return [record["title"] for record in self.records(period)]

    def stored(self):
        return {file.name: file.read_bytes() for file in (self.path / "store").glob("[!.]*")}


@pytest.fixture
def new_desk(tmp_path, jsonl):
    return lambda: Desk(tmp_path / f"catalog-{len(list(tmp_path.glob('catalog-*')))}", jsonl)


@pytest.fixture
def desk(new_desk):
    return new_desk()


@pytest.fixture
def paper():
    """One journal article, with any fields changed. None leaves a field out."""

    def paper(by="Lind, K", **changes):
        names = [
            dict(zip(("family", "given"), name.split(", "), strict=False)) for name in by.split("; ") if name
        ]
        fields = {"title": "Tidal mixing in shallow northern fjords", "authors": names, "year": 2010}
        fields |= {"venue": "Journal of Marine Research", "volume": "3", "pages": "1-9"}
        return {name: value for name, value in (fields | changes).items() if value is not None}

    return paper
