import pytest

from permuterm.names.page_ranges import normal_pages, parse_pages, split_pages

PII = "S0140-6736(20)30749-2"


@pytest.mark.parametrize(
    ("pages", "first", "last"),
    [
        ("347-56", "347", 356),
        ("347 – 356", "347", 356),
        ("12-9, 25-7", "12", 19),
        ("S12-S19", "S12", 0),
        ("e104", "e104", 0),
        ("Article 5", "5", 0),
        (PII, PII, 0),
        (None, "", 0),
    ],
)
def test_the_ends_of_a_range(pages, first, last):
    assert parse_pages(pages) == (first, last)


@pytest.mark.parametrize(
    ("typed", "held"), [("pp. 12 – 19", "12-19"), ("12--12", "12"), ("12-+", "12"), (PII, PII), ("-", None)]
)
def test_pages_as_a_record_holds_them(typed, held):
    assert normal_pages(typed) == held


def test_an_article_number_is_not_split_for_export():
    assert (split_pages("12-19"), split_pages(PII)) == (("12", "19"), (PII, ""))
