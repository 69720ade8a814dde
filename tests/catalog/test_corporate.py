import pytest
from hypothesis import given
from hypothesis import strategies as st

from permuterm.indexes.postal_addresses import parse_addresses, short_address
from permuterm.parts.corporate.compiling import corporate_entries


@pytest.mark.parametrize(
    ("address", "short"),
    [
        ("Univ Lund, Dept Phys, S-22362 Lund, Sweden", "Univ Lund, Sweden"),
        ("UNIV LUND,DEPT PHYS,S-22362 LUND,SWEDEN", "UNIV LUND, Sweden"),
        ("Department of Physics, University of Lund, Lund, Sweden. k.lind@example.org", "Univ Lund, Sweden"),
        ("Shore Survey, Tidal Res Ctr, Salem, MA 01970 USA", "Shore Survey, USA"),
        ("SHORE COLL,SALEM,MA 01970", "SHORE COLL, USA"),
        ("Fjord Inst, Cambridge CB2 1EW, England", "Fjord Inst, United Kingdom"),
        ("Moth Ltd, Wuhan 430072, Peoples R China", "Moth Ltd, China"),
        ("Department of Surgery, Harbour Hospital, Atlanta, Georgia", "Harbour Hosp, USA"),
        ("Peat Museum, Tbilisi, Georgia", "Peat Museum, Georgia"),
        ("Peat Museum, Santa Fe, New Mexico", "Peat Museum, USA"),
        ("School of Law, University of California, Davis, CA 95616, United States", "Univ Calif Davis, USA"),
        ("Division of Cardiology, Salem University School of Medicine, Salem, Mass.", "Salem Univ, USA"),
        ("Department of Botany; University of Oslo; Oslo Norway", "Univ Oslo, Norway"),
        ("Department of Geology, Fjord Tech, Bergen, Norway", "Fjord Tech, Norway"),
        ("Moth Trust", "Moth Trust"),
        ("12 Quay St, Salem, MA 01970 USA.", "12 Quay St, Salem, MA 01970 USA"),
    ],
)
def test_short_addresses(address, short):
    assert short_address(address) == short


def test_one_organization_has_one_heading_whatever_the_source(desk):
    addresses = {
        "a": [
            "Univ Lund, Dept Phys, Lund, Sweden",
            "Univ Lund, Dept Phys, S-22362 Lund, Sweden",
            "Moth Trust",
        ],
        "b": ["Department of Physics, Lund University, Lund, Sweden; Washington Univ, St Louis, MO USA"],
        "c": ["University of Lund", "Univ Washington, Seattle, WA 98195 USA"],
    }
    desk.add(
        *({"id": name, "title": name, "year": 2010, "addresses": texts} for name, texts in addresses.items())
    )
    desk.add({"id": "0", "title": "Earlier", "year": 2009, "addresses": ["Univ Oslo, Oslo, Norway"]})
    assert corporate_entries(desk.scope("2010")) == [
        ("SWEDEN", "UNIV LUND", None, [2]),
        ("SWEDEN", "UNIV LUND", "DEPT PHYS", [0, 1]),
        ("USA", "UNIV WASHINGTON", None, [2]),
        ("USA", "WASHINGTON UNIV", None, [1]),
        ("", "MOTH TRUST", None, [0]),
    ]
    assert corporate_entries(desk.scope("2000")) == []


@given(
    st.lists(st.sampled_from(["University", "of", "Dept", ",", ";", "USA", "Lund", "12", "(", "@", "é", "-"]))
)
def test_any_text_gives_addresses_that_name_something(words):
    assert all(address.organization.strip() for address in parse_addresses(" ".join(words)))
