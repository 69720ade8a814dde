"""References are parsed and matched in tasks, and the works do not depend on how those are cut."""

import json
import shutil

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from permuterm.api.catalog import add
from permuterm.citations import unify
from permuterm.citations.matching import blocking_keys, partitions
from permuterm.citations.parsing.parse import parse
from permuterm.citations.reference_table import to_references, to_table
from permuterm.indexes.unification import unification
from permuterm.model.diagnostics import Reporter
from permuterm.workers import start_workers
from tests.citations.test_unification import CASES, TITLED, WORK
from tests.shipped_lists import LISTS

TEXTS = [
    text
    for case in json.loads((CASES / "cases.json").read_bytes())
    for work in case.get("works", ())
    for text in work
]
PAPER = {"title": "Tidal mixing in shallow fjords", "authors": ["Marlow, I. K."], "year": 1997}


def tables(library, workers):
    found = unification(library.scope(), workers)
    return [getattr(found, name).to_pylist() for name in ("variants", "works", "doubts", "preprints")]


@pytest.fixture
def citing(library):
    """Every shared case, a preprint with its paper, and decisions on references far apart."""
    made = library(
        *({"title": f"Citing {n}", "year": 2020, "references": TEXTS[n::3]} for n in range(3)),
        PAPER | {"venue": "Journal of Marine Research", "volume": "34", "pages": "347-356"},
        PAPER | {"venue": "arXiv", "year": 1996, "type": "preprint", "references": [WORK, TITLED]},
    )
    lines = [f"different {WORK} | {TITLED}", f"extract {TEXTS[1]}", f"same {TEXTS[0]} | {TEXTS[-1]}"]
    (made.folder / "decisions/works.txt").write_text("\n".join(lines), encoding="utf-8")
    return made


def test_a_table_gives_back_its_references():
    references = [parse(text, LISTS) for text in [*TEXTS, ""]]
    assert to_references(to_table(references)) == references


@given(st.lists(st.tuples(st.integers(0, 11), st.integers(0, 11)), max_size=14))
def test_connected_nodes_are_those_of_brute_force(pairs):
    sets = [{node} for node in range(12)]
    for first, second in pairs:
        union = sets[first] | sets[second]
        sets = [union if node in union else each for node, each in enumerate(sets)]
    first, second = np.array(pairs, np.int32).reshape(-1, 2).T
    assert partitions.connected(first, second, 12).tolist() == list(map(min, sets))


@pytest.mark.parametrize("jobs", [1, 2])
def test_small_tasks_in_any_process_give_the_same_works(citing, monkeypatch, jobs):
    with start_workers(Reporter(), 1) as workers:
        whole = tables(citing, workers)
    assert whole[3] and len(whole[1]) < len(whole[0])
    shutil.rmtree(citing.folder / "cache")
    for module, name in (partitions, "PARTITION"), (blocking_keys, "BATCH"), (unify, "BATCH"):
        monkeypatch.setattr(module, name, 7)
    with start_workers(Reporter(), jobs) as workers:
        assert tables(citing, workers) == whole


def test_only_new_references_are_parsed_after_an_import(citing, jsonl, monkeypatch):
    parsed = []
    monkeypatch.setattr(unify, "parse", lambda text, lists: parsed.append(text) or parse(text, lists))
    with start_workers(Reporter(), 1) as workers:
        tables(citing, workers)
        for page in range(10):  # more than the cache keeps apart
            parsed.clear()
            new = f"Quill A, 2001, J TIDES, V3, P{page}1"
            add(
                citing.folder,
                jsonl({"title": f"Late paper {page}", "year": 2021 + page, "references": [WORK, new]}),
            )
            found = tables(citing, workers)
            assert parsed == [new]
        shutil.rmtree(citing.folder / "cache")
        assert tables(citing, workers) == found
