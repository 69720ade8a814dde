"""An author's name finds the same items and works however it is typed."""

import pytest

from permuterm.api.alerts import alerts, watch
from permuterm.api.analysis import measures
from permuterm.api.catalog import add, init
from permuterm.api.cited import cited
from tests.invented import write_records

MOEN = ["Moen H", "Moen H.", "moen h", "MOEN H", "H Moen", "H. Moen", "Moen, H"]


def paper(title, family, given, *references):
    authors = [{"family": family, "given": given}]
    return {"title": title, "authors": authors, "year": 2010, "references": list(references)}


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    folder = tmp_path_factory.mktemp("authors")
    records = [
        paper("Counting kelp", "Moen", "H. F."),
        paper("Tides", "Ueda", "K", "Moen H, 1990, FJORD RES, V3, P1", "Li N, 1991, SEA LETT, V4, P9"),
        paper("Storms", "Roth", "B", "Moen HF, 2001, SEA LETT, V14, P70", "Lin T, 1980, ICE, V8, P2"),
        paper("Sea ice", "Li", "N. K.", "Moen HFK, 1975, POLAR NOTES, V1, P5"),
        paper("Fog", "Lin", "T"),
        paper("Sleet", "Van Le", "T"),
    ]
    add(catalog := init(folder / "catalog"), write_records(folder / "records.jsonl", records))
    return catalog


@pytest.mark.parametrize(
    ("name", "items", "years"),
    [
        *((name, 1, {1975, 1990, 2001}) for name in MOEN),
        *((name, 1, {1975, 2001}) for name in ["Moen HF", "moen hf", "MOEN HF", "Moen H F", "Moen H.F."]),
        *((name, 1, {1991}) for name in ["Li N", "li n", "N. Li"]),
        ("Lin", 1, {1980}),
    ],
)
def test_initials_are_not_read_as_the_end_of_the_surname(catalog, name, items, years):
    found = measures(catalog, author=name)
    assert (found.items, found.total.citations) == (items, len(years))
    assert {work.year for work in cited(catalog, name).works} == years


def test_a_surname_may_end_in_a_short_word(catalog):
    assert measures(catalog, author="Van Le").items == 1


def test_an_alert_takes_one_initial(catalog):
    watch(catalog, "Moen", authors="Moen H")
    (alert,) = alerts(catalog, everything=True)
    assert {each.record.title for each in alert.clippings} == {"Counting kelp", "Tides", "Storms", "Sea ice"}
