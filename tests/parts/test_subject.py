from collections import Counter
from itertools import count, permutations

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from permuterm.api.catalog import add, init
from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.indexes import text_columns
from permuterm.model.diagnostics import Reporter
from permuterm.model.filing import filing_key
from permuterm.model.settings.toml_file import with_overrides
from permuterm.parts.export_rows import crossref_rows, entry_rows

SUBJECTS = ["KELP", "OTTER", "IL-2", "IL-10", "ŁÓDŹ", "ZINC"]
SEMI_STOPPED = ["METHOD", "REPORT"]


@pytest.fixture
def scope_of(tmp_path, jsonl):
    numbers = count()

    def scope_of(records, *overrides):
        folder = init(tmp_path / str(next(numbers)))
        add(folder, jsonl(*records))
        catalog = Catalog.open(folder)
        return Scope(catalog, settings=with_overrides(catalog.settings, overrides))

    return scope_of


def titled(titles):
    return [
        {
            "id": f"r{n}",
            "title": " and the ".join(words) or "The",
            "authors": [{"family": "Lind", "given": "A"}],
            "pages": str(n + 1),
        }
        for n, words in enumerate(titles)
    ]


def brute_force(titles, crowd):
    pairs = [
        (p, c, n) for n, words in enumerate(titles) for p, c in permutations(set(words), 2) if p in SUBJECTS
    ]
    pairs += [
        (words[0], None, n) for n, words in enumerate(titles) if len(set(words)) == 1 and words[0] in SUBJECTS
    ]
    for primary, coterm, n in pairs:
        fellows = [set(titles[m]) for p, c, m in pairs if (p, c) == (primary, coterm)]
        others = sorted(set(titles[n]) - {primary, coterm}, key=filing_key) * (len(fellows) >= crowd)
        yield primary, coterm, max(others, key=lambda t: sum(t in f for f in fellows), default=None), f"r{n}"


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.lists(st.sampled_from(SUBJECTS + SEMI_STOPPED), max_size=6), min_size=1, max_size=14))
def test_entries_are_those_of_brute_force(scope_of, monkeypatch, titles):
    monkeypatch.setattr(text_columns, "BLOCK_LINES", 20)
    rows = entry_rows(scope_of(titled(titles), "economy.third_terms_from=3"), Reporter())
    expected = sorted(brute_force(titles, 3), key=lambda row: [filing_key(cell or "") for cell in row])
    assert [(row["primary"], row["coterm"], row["third"], row["record"]) for row in rows] == expected


def test_a_pair_is_divided_from_ten_items_on_and_loses_none(scope_of):
    titles = (
        [["KELP", "OTTER", "ZINC", "ŁÓDŹ"]] * 3 + [["KELP", "OTTER", "ZINC"]] * 4 + [["KELP", "OTTER"]] * 3
    )

    def thirds(titles):
        rows = entry_rows(scope_of(titled(titles)), Reporter())
        return Counter(row["third"] for row in rows if (row["primary"], row["coterm"]) == ("KELP", "OTTER"))

    assert thirds(titles) == {"ZINC": 7, None: 3}
    assert thirds(titles[1:]) == {None: 9}


def test_a_rare_term_can_list_only_its_locators(scope_of):
    rows = entry_rows(
        scope_of(titled([["KELP", "OTTER"], ["KELP", "ZINC"]]), "economy.rare_items=1"), Reporter()
    )
    assert [(row["primary"], row["coterm"], row["locator"]) for row in rows] == [
        ("KELP", "OTTER", "LIND A 1"),
        ("KELP", "ZINC", "LIND A 2"),
        ("OTTER", None, "LIND A 1"),
        ("ZINC", None, "LIND A 2"),
    ]


def test_every_item_has_a_locator_of_its_own(scope_of):
    authors = [
        [("Glänzel", "W")],
        [("Glanzel", "W")],
        [],
        [],
        [("Group", None)],
        [("Group", None)],
        [("Group 1", None)],
    ]
    authors += [[("de Wied", "David"), ("Glaenzel", "W"), ("Ito", "R")]]
    records = [
        {
            "id": f"r{n}",
            "title": "Kelp",
            "year": 2020 - n,
            "authors": [{"family": f, "given": g} for f, g in names],
        }
        for n, names in enumerate(authors)
    ]
    scope = scope_of(records)
    assert [(row["locator"], row["record"]) for row in entry_rows(scope, Reporter())] == [
        *[
            ("ANON 1", "r3"),
            ("ANON 2", "r2"),
            ("DEWIED D", "r7"),
            ("GLÄNZEL W 1", "r1"),
            ("GLÄNZEL W 2", "r0"),
        ],
        *[("GROUP 1", "r5"), ("GROUP 2", "r4"), ("GROUP 1 1", "r6")],
    ]
    assert {(row["from"], row["kind"], row["to"]) for row in crossref_rows(scope, Reporter())} == {
        ("GLÄNZEL W", "see also", "DEWIED D"),
        ("ITO R", "see", "DEWIED D"),
        ("GLAENZEL W", "see", "GLÄNZEL W"),
    }
