import json

import pytest

import permuterm


@pytest.fixture(scope="session")
def catalog_of(tmp_path_factory):
    def catalog_of(records):
        folder = tmp_path_factory.mktemp("search")
        (folder / "records.jsonl").write_text("".join(json.dumps(each) + "\n" for each in records))
        permuterm.add(catalog := permuterm.init(folder / "catalog"), folder / "records.jsonl")
        return catalog

    return catalog_of
