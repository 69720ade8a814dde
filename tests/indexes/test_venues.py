import pytest

from permuterm.indexes.venues import abbreviated, in_title_case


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
