import random

import pytest

from permuterm.api.catalog import add, init
from tests.invented import invented_records, write_records


@pytest.fixture(scope="session")
def invented_file(tmp_path_factory):
    """150 items of 2014 and 2015 that cite one another."""
    return write_records(
        tmp_path_factory.mktemp("invented") / "items.jsonl", invented_records(random.Random(1), 150)
    )


@pytest.fixture
def catalog(tmp_path, invented_file):
    folder = init(tmp_path / "catalog")
    add(folder, invented_file)
    return folder


@pytest.fixture
def plain(monkeypatch):
    """As where Pango is missing. It also spares tests of other things the time that WeasyPrint takes."""
    for module in "typeset.html_documents", "typeset.front_matter", "edition.build", "writers.pdf":
        monkeypatch.setattr(f"permuterm.{module}.weasyprint_works", lambda: False)
