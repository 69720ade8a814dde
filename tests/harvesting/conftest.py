import pytest

import permuterm
from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.harvesting import client
from permuterm.harvesting.services import service_table
from tests.harvesting.loopback import ISSN, Loopback


@pytest.fixture
def server(monkeypatch):
    server = Loopback(25)
    for name in list(service_table.ADDRESSES):  # so that no slip in a test can reach a real service
        monkeypatch.setitem(service_table.ADDRESSES, name, f"{server.url}/no-endpoint-was-given")
    for variable in "CROSSREF_API_KEY", "OPENALEX_API_KEY", "PERMUTERM_MAILTO":
        monkeypatch.delenv(variable, raising=False)
    yield server
    server.close()


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The seconds of each pause, none of which is really made."""
    waits = []
    monkeypatch.setattr(client, "sleep", waits.append)
    return waits


class Journal:
    """A catalog, and the server that it harvests from."""

    def __init__(self, folder, server):
        self.folder, self.server = permuterm.init(folder), server

    def first(self, service="crossref", **options):
        if service == "oai":
            return self.again(oai=f"{self.server.url}/index.php/creek/oai", **options)
        return self.again(issn=ISSN, source=service, endpoint=self.server.url, **options)

    def again(self, **options):
        reporter = permuterm.Reporter()
        harvested = permuterm.harvest(self.folder, reporter=reporter, **options)
        self.warnings = "\n".join(map(str, reporter.warnings))
        return harvested

    @property
    def scope(self):
        return Scope(Catalog.open(self.folder))

    def titles(self):
        return sorted(self.scope.items["title"].to_pylist())

    def record(self, number):
        records = self.scope.records(self.scope.rows)
        return next(record for record in records if record.pages.startswith(f"{10 * number + 1}-"))

    def is_as_served(self):
        return self.titles() == sorted(each.title for each in self.server.papers.values() if not each.deleted)


@pytest.fixture
def journal(tmp_path, server):
    return Journal(tmp_path / "creek", server)


@pytest.fixture(params=["crossref", "openalex", "oai"])
def service(request):
    return request.param
