import pytest

from permuterm.indexes.abbreviations import abbreviated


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
