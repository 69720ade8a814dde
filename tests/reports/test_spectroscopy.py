import csv
import io
import itertools
import json
import statistics

import lxml.html
import pytest
from hypothesis import given
from hypothesis import strategies as st

from permuterm.api.analysis import rpys
from permuterm.api.catalog import add, init
from permuterm.api.export import export
from permuterm.api.render import render
from permuterm.model.diagnostics import PermutermError, Reporter, UsageError
from permuterm.plots.spectrogram import lay_out
from permuterm.reports.spectroscopy import Filters, Root, Spectrum, Year, spectrum_table
from tests.commands import command

SELYE = "Selye H, 1946, J CLIN ENDOCRINOL, V6, P117"
SELYE_AGAIN = "SELYE H., 1946, J CLIN ENDOCR, V6, P117"
LONG = "Long CNH, 1946, <b>FED PROC, V5, P461"
CANNON = "Cannon WB, 1944, AM J PHYSIOL, V140, P12"
INGLE = "Ingle DJ, 1947, ENDOCRINOLOGY, V41, P170"
UNDATED = "Sayers G, PHYSIOL REV IN PRESS"
PAPERS = [
    (1950, [SELYE, CANNON, UNDATED]),
    (1950, [SELYE, SELYE_AGAIN, LONG]),
    (1950, [SELYE_AGAIN, INGLE]),
    (1951, [SELYE, LONG]),
    (1951, [SELYE, INGLE]),
    (None, [SELYE]),
]


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stress")
    records = [
        {"title": f"Stress and the adrenal, part {n}", "year": year, "references": references}
        for n, (year, references) in enumerate(PAPERS)
    ]
    (folder / "in.jsonl").write_text("\n".join(map(json.dumps, records)), encoding="utf-8")
    add(init(folder / "catalog"), folder / "in.jsonl")
    return folder / "catalog"


def counts(spectrum):
    return {year.year: year.count for year in spectrum.years}


def test_a_paper_cites_a_work_once_and_empty_years_are_zero(catalog):
    spectrum = rpys(catalog)
    assert counts(spectrum) == {1944: 1, 1945: 0, 1946: 8, 1947: 2}
    assert (spectrum.items, spectrum.citations, spectrum.undated) == (6, 11, 1)
    assert "1 citation of undated works" in spectrum.basis


@pytest.mark.parametrize("window", [3, 5, 7])
def test_deviation_is_from_the_median_of_the_window(catalog, window):
    spectrum, reach = rpys(catalog, window=window), window // 2
    for year in spectrum.years:
        around = [counts(spectrum).get(year.year + step, 0) for step in range(-reach, reach + 1)]
        assert year.deviation == year.count - statistics.median(around)


def test_the_works_behind_a_peak(catalog):
    (peak,) = rpys(catalog).peaks
    selye, long = peak.works
    assert (peak.year, selye.heading, selye.citations, long.citations) == (1946, "SELYE H", 6, 2)
    assert (selye.share_of_year, selye.share_of_all) == (75, pytest.approx(100 * 6 / 11, abs=1e-4))
    assert selye.by_year == {1950: 3, 1951: 2}


def test_years_and_limit_only_crop(catalog):
    whole = rpys(catalog)
    assert rpys(catalog, years="1946-").years == whole.years[2:]
    assert rpys(catalog, years="-1945").years == whole.years[:2]
    assert rpys(catalog, years="1800").years == ()
    (year,) = rpys(catalog, years="1946", limit=1).years
    assert (year.works, year.count, year.cited_works) == (whole.years[2].works[:1], 8, 2)


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        ({"min_citations": 2}, {1946: 8, 1947: 2}),
        ({"min_share": 75}, {1944: 1, 1945: 0, 1946: 6, 1947: 2}),
        ({"without": SELYE_AGAIN}, {1944: 1, 1945: 0, 1946: 2, 1947: 2}),
        ({"without": ["Selye", "Cannon 1944"]}, {1946: 2, 1947: 2}),
        ({"citing": INGLE}, {1946: 2, 1947: 2}),
        ({"citing": INGLE, "without": INGLE}, {1946: 2}),
        ({"period": "1951"}, {1946: 3, 1947: 1}),
        ({"min_citations": 7}, {}),
    ],
)
def test_filters_choose_and_destroy_nothing(catalog, filters, expected):
    before = rpys(catalog)
    assert counts(rpys(catalog, **filters)) == expected
    assert rpys(catalog) == before


@pytest.mark.parametrize(
    "wrong", [{"window": 4}, {"window": 1}, {"min_share": 101}, {"years": "1960-1900"}, {"years": "soon"}]
)
def test_impossible_options_are_refused(catalog, wrong):
    with pytest.raises(UsageError):
        rpys(catalog, **wrong)


def test_a_work_that_nothing_cites_is_an_error(catalog):
    with pytest.raises(PermutermError, match="Darwin"):
        rpys(catalog, without="Darwin 1859")


def test_a_catalog_without_references_says_so(tmp_path, jsonl):
    add(init(tmp_path / "c"), jsonl("A title alone"))
    spectrum = rpys(tmp_path / "c", reporter=(reporter := Reporter()))
    assert spectrum.years == () and "no citations" in str(reporter.warnings[0])
    assert list(export(tmp_path / "c", "rpys")) == []
    with pytest.raises(PermutermError, match="no citations"):
        render(tmp_path / "c", spectrum, format="svg")


def test_tables(catalog):
    assert list(export(catalog, "rpys"))[2] == {"year": 1946, "count": 8, "median": 1, "deviation": 7}
    assert [row["citations"] for row in spectrum_table(rpys(catalog), "peaks")[1]] == [6, 2]
    assert [row["year"] for row in spectrum_table(rpys(catalog), "works")[1]] == [1944, 1946, 1946, 1947]


def test_the_command_takes_the_format_from_the_file(catalog, tmp_path):
    command(catalog, "rpys", "--list", "histories", "--years", "1946", "--out", tmp_path / "h.csv")
    first = next(csv.DictReader(io.StringIO((tmp_path / "h.csv").read_text(encoding="utf-8-sig"))))
    assert (first["text"], first["1950"], first["1951"]) == (SELYE, "3", "2")
    assert "SELYE H 1946 J CLIN ENDOCRINOL 6 117" in command(catalog, "rpys")
    assert json.loads(command(catalog, "rpys", "--json"))["citations"] == rpys(catalog).citations


@pytest.mark.parametrize(("format", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG")])
def test_pictures_are_the_same_every_time(catalog, format, start):
    picture = render(catalog, rpys(catalog), format=format)
    assert picture.startswith(start) and picture == render(catalog, rpys(catalog), format=format)


def test_the_peak_is_labelled(catalog):
    import pypdfium2

    page = pypdfium2.PdfDocument(render(catalog, rpys(catalog), format="pdf"))[0]
    assert "SELYE H 1946" in page.get_textpage().get_text_range()


def test_the_report_keeps_references_as_text(catalog):
    page = lxml.html.fromstring(render(catalog, rpys(catalog, without="Cannon"), format="html"))
    assert "<b>FED PROC" in page.text_content()
    assert "leaves out “Cannon”" in page.find(".//figcaption").text_content()


@given(
    st.dictionaries(
        st.integers(1750, 2020) | st.integers(1995, 2020),
        st.tuples(st.integers(1, 20_000), st.integers(0, 60)),
        min_size=1,
        max_size=40,
    ),
    st.sampled_from([(210, 110), (410, 180)]),
)
def test_labels_never_collide(cited, size):
    years = []
    for year in range(min(cited), max(cited) + 1):
        count, letters = cited.get(year, (0, 0))
        root = Root("w", "", "", "X" * letters, *[None] * 6, count, 100, 1, {})
        years.append(Year(year, count, 0, count, 20_001 - count if count else None, 1, (root,)))
    spectrum = Spectrum(tuple(years), 1, 1, 0, "", Filters())
    across, up, labels = lay_out(spectrum, lambda text: 3.5 * len(text), *size)
    assert spectrum.peaks[0].year in labels
    for label in labels.values():
        assert label.left >= -1e-6 and label.x <= size[0] and label.y + 7 <= size[1]
        assert all(up(y.count) < label.y for y in years if label.left <= across(y.year) <= label.x)
    for a, b in itertools.permutations(labels.values(), 2):
        if a.left <= b.x <= a.x:  # b and its leader stand under a
            assert b.y + 7 < a.y


def test_joi_agrees_with_thor(joi_files, tmp_path):
    add(init(tmp_path), joi_files)
    years = {year.year: year for year in rpys(tmp_path, limit=None).years}
    assert (min(years), max(years)) == (1781, 2015)
    assert years[1926].count == 14 and {work.heading for work in years[1926].works} == {"LOTKA AJ"}
    assert (years[1934].works[0].heading, years[1934].works[0].share_of_year) == ("BRADFORD SC", 80)
    assert (years[1955].count, years[1955].deviation, years[1955].works[0].citations) == (34, 22, 26)
    assert (years[1986].works[0].citations, years[1986].works[0].share_of_year) == (22, 18.64)
    assert all(years[year].peak for year in (1926, 1934, 1955, 1963, 1976))


def test_a_classic_makes_a_peak_of_a_small_rise(tmp_path, jsonl):
    def others(n):
        years = [year for year in range(1857, 1862) if year != 1859 or n < 8]
        return [f"Other{n} A, {year}, J SHORE, V{n + 1}, P{year - 1800 + 7 * n}" for year in years]

    folder = init(tmp_path / "classic")
    items = (
        {"title": f"Item {n}", "references": [*others(n), "Lind C, 1859, ORIGIN KELP"]} for n in range(14)
    )
    add(folder, jsonl(*items))
    assert [(peak.year, peak.count, peak.median) for peak in rpys(folder).peaks] == [(1859, 22, 14)]
