import pytest

from permuterm.indexes.publication_details import abbreviated, details, in_title_case
from permuterm.indexes.record_text import place_of
from permuterm.model.record import Record
from permuterm.model.wording import english


@pytest.mark.parametrize(
    ("name", "short"),
    [
        ("Journal of Clinical Endocrinology", "J CLIN ENDOCRINOL"),
        ("J. Clin. Endocrinol.", "J CLIN ENDOCRINOL"),
        ("Journal of the American Society for Information Science", "J AM SOC INFORM SCI"),
        ("Journal of Physical Chemistry A", "J PHYS CHEM A"),
        ("Electroencephalography", "ELECTROENCEPHALOGRAPHY"),
        ("Research Policy", "RESEARCH POLICY"),
    ],
)
def test_only_long_names_are_cut(name, short):
    assert abbreviated(name) == short


@pytest.mark.parametrize(
    "name",
    ["Journal of Informetrics", "IEEE Transactions on Magnetics", "BMC Ecology", "New Phytologist", "eLife"],
)
def test_a_name_in_capitals_is_given_back_its_case(name):
    assert in_title_case(name.upper() if name != "eLife" else name) == name


@pytest.mark.parametrize(
    ("pages", "printed"),
    [
        ("12-19", "12–19"),
        ("S12-9, 25-7; discussion 28-30", "S12–9, 25–7; discussion 28–30"),
        ("7:1-7:20", "7:1–7:20"),
        ("S0140-6736(20)30749-2", "S0140-6736(20)30749-2"),
        ("S0140-6736(20)", "S0140-6736(20)"),
    ],
)
def test_only_a_range_of_pages_gets_a_dash(pages, printed):
    assert details("2", "7", pages, 1971, english()) == f"2(7):{printed}, 1971"


def test_a_look_up_names_the_periodical_as_the_source_index_does():
    record = Record("Kelp", venue="JOURNAL OF INFORMETRICS", pages="1-9")
    assert place_of(record) == "Journal of Informetrics pp.\N{NO-BREAK SPACE}1–9"
