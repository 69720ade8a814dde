"""An index that is patched after a change answers just as one that is made from nothing."""

import random
import shutil
from contextlib import suppress

import pytest

import permuterm
from permuterm.catalog.folder import Catalog
from permuterm.model.periods import Period
from permuterm.search import index_base, index_cache
from permuterm.search.index_file import IndexFile
from tests.invented import invented_records, write_records

QUERIES = [
    *("kelp", "storm lichen", "kelps", "stom", "quokka", "k* NOT tide", "*alith", "NOT zinc", "who guide"),
    *('"kelp and storm"', '"of rottnest"', "RNA", "ribo nucleic acid", "die Alge", "year:2015", "year:2016-"),
    *("author:lind", "author:nunez", "author:zed*", "journal:shore", "journal:mud", "type:review"),
    *("10.5555/shore.3", "1-1-31", "1-1-41", "1-1-999", "1-1-51.2"),
]
LIND = {"authors": [{"family": "Lind", "given": "A"}], "year": 2014, "venue": "Mud Letters"}
ARRIVALS = [
    {
        "id": "quokka",
        "title": "Quokkas of Rottnest",
        "references": ["Ito A, 2014, SHORE SCI, V1, P1"],
        **LIND,
    },
    {"id": "guide", "title": "A guide from WHO to kelp", "year": 2015},
    {
        "id": "die",
        "title": "Die Alge und der Sturm",
        "year": 2015,
        "authors": [{"family": "Nunez", "given": "A"}],
    },
    {"id": "r2", "title": "Peat and zinc", "doi": "10.5555/shore.2", "authors": [{"family": "Zedd"}]},
]
ACRONYMS = [
    {"id": f"rna{n}", "title": title.format(n), **LIND}
    for n, title in enumerate(["RNA in pool {}"] * 6 + ["Ribo nucleic acid of reef {}"] * 6)
]


def changes(catalog):
    """Change the catalog in every way, and pause after each."""
    yield permuterm.decide(catalog, "stop storm")
    yield permuterm.add(catalog, write_records(catalog.parent / "more.jsonl", ARRIVALS))
    yield permuterm.edit(catalog, "r3", {"title": "Quokka kelp", "pages": "999", "authors.1": "Zedler, B"})
    yield permuterm.edit(catalog, "r6", {"filed": "2015", "references": None})
    yield permuterm.remove(catalog, ["r0", "rna0", "rna1"])
    yield permuterm.join(catalog, "r4", "r5")
    yield permuterm.decide(catalog, "correct LICHEN -> KELP")
    yield permuterm.remove(catalog, imports="last")
    yield permuterm.remove(catalog, "r0", restore=True)
    yield permuterm.remove(catalog, corrections=1)


def answers(catalog, period=None):
    found = [permuterm.lookup(catalog, query, period=period, limit=None) for query in QUERIES]
    found.append(permuterm.lookup(catalog, "storms on quokkas by Lind", ranked=True, period=period))
    for name in "r1", "r3", "r5", "r6", "r59", "guide":
        with suppress(permuterm.PermutermError):
            found.append(permuterm.related(catalog, name, period=period))
    return found


def from_nothing(catalog, period=None):
    copy = shutil.copytree(catalog, catalog.with_name("copy"), ignore=shutil.ignore_patterns("cache"))
    found = answers(copy, period)
    index_cache._OPEN.discard(Catalog.open(copy), period and Period.parse(period))
    shutil.rmtree(copy)
    return found


def latest(catalog):
    """The base of the index that was made last, if it is a patch, and the ids of the records in it."""
    file = IndexFile.open(
        max(catalog.glob("cache/lookup/*/*.sqlite"), key=lambda f: f.stat().st_mtime_ns).parent
    )
    return file.value("base").decode(), [name for (name,) in file.rows("SELECT id FROM record")]


@pytest.fixture
def catalog(tmp_path):
    records = [*invented_records(random.Random(1), 60), *ACRONYMS]
    permuterm.add(
        folder := permuterm.init(tmp_path / "catalog"), write_records(tmp_path / "a.jsonl", records)
    )
    return folder


@pytest.mark.parametrize(
    ("period", "setting"),
    [(None, ""), ("2015", "[words]\nnoun_phrases = false"), (None, "[entries]\nnamesakes = true")],
)
def test_a_patched_index_answers_as_a_new_one_does(catalog, monkeypatch, period, setting):
    monkeypatch.setattr(index_base, "_MOST_CHANGED", 1)
    (catalog / "permuterm.toml").write_text(setting)
    answers(catalog, period)
    for _ in changes(catalog):
        assert answers(catalog, period) == from_nothing(catalog, period)
        assert latest(catalog)[0]


def test_a_patch_holds_only_the_records_that_changed(catalog):
    permuterm.lookup(catalog, "kelp")
    permuterm.edit(catalog, "r3", {"title": "Quokkas"})
    assert permuterm.lookup(catalog, "quokka").found == 1
    assert latest(catalog)[1] == ["r3"]


def test_a_large_change_makes_a_whole_index(catalog):
    permuterm.lookup(catalog, "kelp")
    permuterm.remove(catalog, [f"r{n}" for n in range(30)])
    permuterm.lookup(catalog, "kelp")
    base, ids = latest(catalog)
    assert (base, len(ids)) == ("", 42)


@pytest.mark.parametrize("harm", [shutil.rmtree, lambda entry: (entry / "index.sqlite").write_bytes(b"")])
def test_a_patch_whose_base_is_lost_is_made_again(catalog, harm):
    permuterm.lookup(catalog, "kelp")
    permuterm.decide(catalog, "stop storm")
    before = answers(catalog)
    index_cache._OPEN.discard(Catalog.open(catalog), None)
    harm(catalog / "cache" / "lookup" / latest(catalog)[0])
    assert answers(catalog) == before
