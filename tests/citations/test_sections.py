import pytest

from tests.shipped_lists import references_in

BODY = "Contents\nReferences\n\n1. Introduction\nFjords mix (Marlow, 1997), as the references\nshow.\n\n"
FIRST = "Marlow, I. K., and Roth, U. (1997). Tidal mixing in shallow fjords. J. Mar. Res., 34, 347-356."
SECOND = "van der Berg, J. (1999). Salt wedges. Cambridge, MA: Shore Press."
THIRD = "Food and Water Council (2001). Nitrate in wells."
WRAPPED = [
    "Marlow, I. K., and\nRoth, U. (1997). Tidal mixing in shal-\nlow fjords.\nJ. Mar. Res., 34, 347-\n356.",
    "van der Berg, J. (1999). Salt wedges.\nCambridge, MA: Shore Press.",
    THIRD,
]


@pytest.mark.parametrize(
    "section",
    [
        "\n".join([FIRST, SECOND, THIRD]),
        "\n".join(WRAPPED),
        "\n\n".join(WRAPPED),
        "\n".join(reference.replace("\n", "\n    ") for reference in WRAPPED),
        "\n".join(f"- {reference}" for reference in WRAPPED),
        f"{WRAPPED[0]}\n\n12\n\fREFERENCES\n{WRAPPED[1]}\n{THIRD}",
    ],
)
@pytest.mark.parametrize("title", ["References", "## 7. LITERATURE CITED"])
def test_the_section_is_found_and_split(title, section):
    paper = f"{BODY}{title}\n{section}\n\nAppendix A\nQuist, J. (2000) gave us the data.\n"
    assert references_in(paper) == [FIRST, SECOND, THIRD]


def test_a_numbered_list_needs_no_heading_and_a_volume_is_no_label():
    paper = (
        BODY + "1. I. Marlow, J. Mar. Res.\n34. 347 (1997).\n2. J. Quist, ibid. (1998).\n3. U. Roth (1999).\n"
    )
    assert references_in(paper) == [
        "1. I. Marlow, J. Mar. Res. 34. 347 (1997).",
        "2. J. Quist, ibid. (1998).",
        "3. U. Roth (1999).",
    ]


def test_a_pasted_list_has_a_reference_to_a_line():
    lines = [
        "10.5555/jmr.347",
        "PMID: 13054692",
        "Roth U, 2008, ONLINE REV, V32, P102",
        "Ito R, SHORE SCI IN PRESS",
        "1976, PHYS LETT, V12, P88",
        FIRST,
        "arXiv:1202.3861",
    ]
    assert references_in("\r\n".join(lines)) == lines


def test_an_empty_text_has_none():
    assert references_in("\n \n") == references_in("References\n") == []
