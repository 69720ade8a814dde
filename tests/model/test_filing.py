import pytest

from permuterm.model.filing import filing_key, letter_group


def test_filing_order():
    filed = ["2", "2.5", "10", "ÅNGSTRÖM", "APPLE", "IL-2", "IL-10", "IL-A", "ILEUM", "LEMUR", "ŁÓDŹ", "LYNX"]
    filed += ["NEW YORK", "NEW-ZEALAND", "NEWARK", "ØRSTED", "OTTER", "ZINC", "ΩΜΕΓΑ", "МОСКВА", "東京"]
    assert sorted(set(filed), key=filing_key) == filed


def test_case_accents_and_hyphens_make_no_difference():
    assert filing_key("Szent-Györgyi") == filing_key("SZENT GYORGYI")


@pytest.mark.parametrize(
    ("text", "group"),
    [("21ST", "0–9"), ("Łódź", "L"), ("“quoted", "Q"), ("pH", "P"), ("Москва", "Cyrillic"), ("東京", "CJK")],
)
def test_letter_group(text, group):
    assert letter_group(text) == group
