"""The Journal of Informetrics, against the tables of Thor et al. 2016."""

import pytest


@pytest.fixture(scope="module")
def works(joi):
    return joi.works()


def citations(works, surname, year, source):
    chosen = [work for work in works if surname in (work["heading"] or "") and work["year"] == year]
    return sorted((work["citations"] for work in chosen if source in (work["source"] or "")), reverse=True)


@pytest.mark.parametrize(
    ("surname", "year", "source", "expected"),
    [
        ("HIRSCH", 2005, "NATL", [177]),
        ("GAR", 1955, "SCIENCE", [26]),
        ("JACSO", 2008, "ONLINE", [4, 4, 3, 2, 2]),
        ("SCHREIBER", 2012, "J ", [3, 2]),
        ("LEYDESDORFF", 2008, "J AM SOC", [10, 7, 2, 1]),
        ("PRICE", 1963, "LITTLE", [21]),
        ("SCHUBERT", 1986, "SCIENTOMETRICS", [22]),
    ],
)
def test_works_have_the_citations_that_the_paper_gives(works, surname, year, source, expected):
    assert citations(works, surname, year, source) == expected


def test_a_books_abbreviations_are_joined(works):
    assert citations(works, "EGGHE", 1990, "INTRO")[0] >= 23


def test_an_author_is_not_scattered(works):
    assert {work["heading"] for work in works if (work["heading"] or "").startswith("HIRSCH J")} == {
        "HIRSCH JE"
    }


def test_crexplorers_rule_gives_tables_1_and_2(joi):
    clusters = joi.groups("rule=crexplorer")
    [hirsch] = [texts for texts in clusters if any("V102, P16569" in text for text in texts)]
    [jacso] = [texts for texts in clusters if any("Jacso P, 2008, ONLINE" in text for text in texts)]
    assert len(hirsch) == 7
    assert sorted(text.split(", ")[4] for text in jacso) == ["P102", "P266", "P437", "P524", "P673"]
